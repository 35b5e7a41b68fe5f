"""Runs with `planets`, against N-body integrations, closed forms and conservation laws."""

import json
import warnings
from pathlib import Path

import numpy as np
import pytest
from made_disks import make_run, population

import diskstir
from diskstir.inputs.discretise import build_disk
from diskstir.physics.constants import AU, SOLAR_MASS, YEAR
from diskstir.physics.secular import mustill_wyatt_time
from diskstir.solver.evolution import Evolution
from diskstir.solver.processes.planets.rings import Rings

CASES = json.loads((Path(__file__).parent / "data" / "secular_nbody.json").read_text("utf-8"))
DUST = population(count=1e6, radius="1 km")
JUPITER = {"mass": "1 Mjup", "a": "15 au", "e": 0.1, "i": 0.03}
NO_STIRRING = {
    f"{speed}_velocity_{term}": False
    for speed in ("high", "low")
    for term in ("stirring", "friction")
}


def simulate(run):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", diskstir.RangeWarning)
        return diskstir.simulate(run)


def with_annuli(run, factor):
    return run | {"grid": run["grid"] | {"annuli": round(run["grid"]["annuli"] * factor)}}


def thirds(result, name, coherent=True):
    """The rms in each third of the bodies, at each time after the start."""
    squares = result[name].isel(batch=0) ** 2 + (result[f"{name}_coherent"] ** 2 if coherent else 0)
    rows = []
    for number, values in zip(result.number.values[1:, :, 0], squares.values[1:], strict=True):
        below = np.append(0, number.cumsum()) / number.sum()
        weights = [3 * np.diff(np.clip(below, k / 3, (k + 1) / 3)) for k in range(3)]
        rows.append(weights @ np.nan_to_num(values))
    return np.sqrt(rows)


def planet_vectors(result):
    return (result.planet_e * np.exp(1j * result.planet_pericentre)).values[1:]


@pytest.mark.parametrize(
    ("case", "name", "allowed"),
    [
        *[
            (case, x, 0.08)
            for case in ("inner_jupiter", "outer_planet", "between_two")
            for x in "ei"
        ],
        ("eccentric", "e", 0.08),
        # Runs warn of both: the first planet is beyond linear theory, the others near their 3:1.
        ("eccentric", "i", 0.15),
        ("two_inner", "i", 0.15),
    ],
)
def test_a_massless_belt_meets_nbody_in_each_third(case, name, allowed):
    result = simulate(CASES[case]["run"])
    np.testing.assert_allclose(thirds(result, name), CASES[case][name], rtol=allowed)
    assert bool(result.warnings) == (case in ("eccentric", "two_inner"))


def test_a_heavy_belt_and_its_planet_meet_nbody():
    case = CASES["heavy_belt"]
    result = simulate(case["run"])
    for name in "ei":
        found, expected = (np.linalg.norm(x, axis=1) for x in (thirds(result, name), case[name]))
        np.testing.assert_allclose(found, expected, rtol=0.12)
    assert np.abs(planet_vectors(result) - np.array(case["planets"]) @ [1, 1j]).max() < 0.01


@pytest.mark.parametrize("case", ["inner_jupiter", "heavy_belt", "outer_planet"])
def test_doubling_the_annuli_changes_little(case):
    coarse, fine = (simulate(with_annuli(CASES[case]["run"], factor)) for factor in (1, 2))
    for name in "ei":
        for coherent in (True, False):
            found = thirds(fine, name, coherent)
            np.testing.assert_allclose(found, thirds(coarse, name, coherent), rtol=0.05)
    assert np.abs(planet_vectors(fine) - planet_vectors(coarse)).max() < 1e-3


@pytest.mark.parametrize("annuli", [3, 41, 401])
@pytest.mark.parametrize("planet_a", [5, 600])
def test_speeds_rise_when_orbits_cross_on_any_grid(annuli, planet_a):
    expected = mustill_wyatt_time(60 * AU, SOLAR_MASS, 1e-3 * SOLAR_MASS, planet_a * AU, 0.1) / YEAR
    planet = {"mass": "0.001 Msun", "a": f"{planet_a} au", "e": 0.1}
    times = expected * np.array([0.5, 0.9, 1.1, 30])
    run = make_run(59, 61, annuli, [DUST], times, planets=[planet], terms=NO_STIRRING)
    middle = simulate(run).isel(annulus=annuli // 2, batch=0)
    forced = 1.25 * 0.1 * min(planet_a / 60, 60 / planet_a)
    assert middle.e[1] == pytest.approx(1e-3, rel=1e-6)
    assert middle.e[2] < 2e-3 < middle.e[3]
    assert [middle.e[4], middle.e_coherent[4]] == pytest.approx([forced, forced], rel=0.03)


@pytest.mark.parametrize("mass", ["1e-6 Mearth", "0.3 Mearth", "30 Mearth"])
def test_the_angular_momentum_deficit_is_kept(mass):
    planets = [JUPITER, {"mass": "10 Mearth", "a": "150 au", "e": 0.05, "node": "1 rad", "i": 0.1}]
    belt = population(total_mass=mass, radius="1 km")
    run = make_run(
        40, 80, 200, [belt], np.geomspace(1e5, 1e9, 9), planets=planets, terms=NO_STIRRING
    )
    result = simulate(run).isel(batch=0)
    for name in "ei":
        own = (result[name] ** 2 + result[f"{name}_coherent"] ** 2) * result.number * result.mass
        planet = result[f"planet_{name}"] ** 2 * result.planet_mass * np.sqrt(result.planet_a)
        deficit = (own * np.sqrt(result.a)).sum("annulus") + planet.sum("planet")
        np.testing.assert_allclose(deficit, deficit[0], rtol=2e-4)

    # On the solver's own rings it holds to rounding.
    disk = build_disk(run)
    evolution, rings = Evolution(disk, run.settings()), Rings(disk)
    while not evolution.finished:
        evolution.step()
    momentum = rings.totals((disk.number * disk.mass)[:, 0]) * np.sqrt(rings.a)
    start, end = (
        np.abs(state.coherent.planets) ** 2 @ [each.mass * each.a**0.5 for each in disk.planets]
        + (np.abs(state.coherent.rings) ** 2 + rings.means(state.dispersion[..., 0], disk.width))
        @ momentum
        for state in (evolution.outputs[0], evolution.state)
    )
    assert end == pytest.approx(start, rel=1e-5)


def test_a_fast_precession_neither_sets_the_step_nor_aliases():
    planets = [JUPITER | {"a": "5 au", "mass": "5 Mjup"}]
    result = simulate(make_run(40, 60, 10, [DUST], [1e10], planets=planets, terms=NO_STIRRING))
    end = result.isel(time=-1, batch=0)
    assert result.steps < 20
    np.testing.assert_allclose(end.e_coherent, 1.25 * 0.1 * 5 / end.a, rtol=0.03)
    np.testing.assert_allclose(end.e, end.e_coherent, rtol=0.03)
    np.testing.assert_allclose([end.i, end.i_coherent], 0.03, rtol=0.03)


def test_a_heavy_belt_resists_crossing():
    light, heavy = (
        simulate(make_run(60, 70, 8, [belt], [3e8], planets=[JUPITER], terms=NO_STIRRING))
        for belt in (DUST, population(total_mass="10 Mearth", radius="1 km"))
    )
    assert light.e[-1].min() > 0.02
    assert heavy.e[-1].max() < 1.1e-3


@pytest.mark.parametrize("spreading", [False, True])
def test_a_planet_scatters_as_a_placed_body_does(spreading):
    belt, keys = DUST | {"between": ["30.5 au", "36 au"]}, {"times": [1e4], "spreading": spreading}
    placed = population("b", 1e-6, 1e-6, at=["30.1 au"], mass="1 Mearth")
    expected = simulate(make_run(28, 38, 40, [belt, placed], **keys)).e[-1, :, 0]
    planets = [{"mass": "1 Mearth", "a": "30.1 au"}]
    found = simulate(make_run(28, 38, 40, [belt], planets=planets, **keys))
    assert expected.max() > 0.01
    assert found.sizes["batch"] == 1
    np.testing.assert_allclose(found.e[-1, 10:32, 0], expected[10:32], rtol=0.02)
    if not spreading:
        off_grid = simulate(make_run(30.5, 38, 30, [belt], planets=planets, **keys))
        np.testing.assert_allclose(off_grid.e[-1, :22, 0], expected[10:32], rtol=0.02)


def test_a_distant_planet_on_a_circle_changes_nothing():
    belt = population(total_mass="1 Mearth", radius="100 km")
    alone = simulate(make_run(60, 80, 10, [belt], [1e7]))
    beside = simulate(
        make_run(60, 80, 10, [belt], [1e7], planets=[{"mass": "1 Mjup", "a": "5 au"}])
    )
    np.testing.assert_allclose(beside.e, alone.e, rtol=1e-3)
    assert beside.e_coherent.max() == 0
    assert "e_coherent" not in alone
    assert "planets" not in json.loads(alone.run)


def test_crossing_orbits_grind_a_belt_as_a_stirred_start_would():
    cold = population(e=1e-4, i=5e-5, total_mass="1e-3 Mearth", radius="1 km")
    keys = {"times": [5e6, 3e8], "collisions": {"outcome": "fragment", "smallest": "10 m"}}
    cases = (cold, None), (cold, [JUPITER]), (cold | {"e": 0.03, "i": 0.03}, None)
    results = [simulate(make_run(60, 64, 2, [belt], planets=x, **keys)) for belt, x in cases]
    alone, forced, hot = (each.mass_lost_small.sum("annulus").values for each in results)
    assert forced[1] == pytest.approx(alone[1], rel=0.01)
    assert forced[2] == pytest.approx(hot[2], rel=0.1)
    assert forced[2] > 2 * alone[2]
    np.testing.assert_allclose(results[1].e[-1, :, 0], results[2].e[-1, :, 0], rtol=0.05)


@pytest.mark.parametrize(
    ("planets", "words"),
    [
        ([{"a": "32 au"}], "strong 2:1 resonance of planet 'b'"),
        ([{"a": "35 au", "mass": "17 Mearth"}], "mean-motion resonances with planet 'b'"),
        ([{"a": "5 au", "e": 0.5}], "beyond linear secular theory"),
        ([{"a": "95 au", "e": 0.24}], "the planets force the eccentricity e above"),
        ([{"a": "10 au", "e": 0.2}, {"a": "12 au", "e": 0.1}], "planets 'b' and 'c' cross"),
        ([{"a": "5 au"}, {"a": "8.1 au"}], "near their 2:1 resonance"),
        ([{"a": "50 au"}], "the chaotic zone of planet 'b'"),
        ([{"a": "2 au", "mass": "50 Mjup"}], "times the star's mass"),
    ],
)
def test_the_limits_of_the_theory_are_warned_of(planets, words):
    planets = [{"mass": "1 Mjup"} | planet for planet in planets]
    assert words in simulate(make_run(42, 60, 18, [DUST], [1e5, 1e6], planets=planets)).warnings


def test_an_eccentric_placed_body_is_pointed_to_planets():
    placed = population("b", 0.1, 1e-3, at=["15 au"], mass="1 Mjup")
    run = make_run(14, 60, 23, [DUST | {"between": ["40 au", "60 au"]}, placed])
    assert "list it under planets" in simulate(run).warnings


@pytest.mark.parametrize(("mass", "is_warned"), [(1e-6, False), (1, True), (300, False)])
def test_breaking_waves_are_warned_of(mass, is_warned):
    belt = population("belt", total_mass=f"{mass} Mearth", radius="1 km")
    planets = [{"mass": "1 Mjup", "a": "15 au", "e": 0.1}]
    result = simulate(make_run(50, 90, 20, [belt], [3e8], planets=planets))
    assert ("waves, which break" in result.attrs["warnings"]) == is_warned
