"""A single large body stirs a belt only where its conjunctions are scrambled."""

import json

import numpy as np
import pytest
from made_disks import batch_rms, evolve, make_run, population, starting_rates
from paper.folders import CONFIG
from pytest import approx

from diskstir.analysis.validity import range_warnings, starting_warnings
from diskstir.inputs.discretise import build_disk
from diskstir.inputs.documents import read_document
from diskstir.inputs.run import load_run
from diskstir.physics.constants import AU
from diskstir.physics.orbits import orbital_frequency

REFERENCES = CONFIG / "nbody" / "planets"
# Ranges in au that N-body leaves cold, clear of the strongest resonances.
QUIET = {
    "far_neptune": [(50, 70), (70, 90), (90, 130)],
    "near_neptune": [(41, 44), (44, 47), (49, 54)],
    "earth": [(1.17, 1.2), (1.22, 1.3), (1.32, 1.4)],
    "outer_saturn": [(20, 30), (30, 36)],
    "jupiter": [(53, 63), (63, 75)],
    "two_planets": [(27, 44), (45, 52)],
}
CHAOTIC = {"earth": (1.02, 1.04), "outer_saturn": (53, 56), "jupiter": (35, 37)}


def reference(name, **changes):
    run = load_run(read_document(REFERENCES / f"{name}.yaml") | changes)
    return run, json.loads((REFERENCES / f"{name}.json").read_text())


def warnings_of(run):
    history, disk = evolve(run)
    return "\n".join(range_warnings(disk, run.settings(), history))


def belt(inner, outer, **keys):
    amount = keys or {"count": 1e6, "radius": "1 km"}
    return population("belt", between=[f"{inner} au", f"{outer} au"], **amount)


def rms_between(disk, count, e, inner, outer):
    held = (disk.a > inner * AU) & (disk.a < outer * AU) & (np.array(count) > 0)
    return np.sqrt(np.average(np.array(e, float)[held] ** 2, weights=np.array(count)[held]))


@pytest.mark.parametrize("spreading", [False, True])
@pytest.mark.parametrize("name", QUIET)
def test_a_massless_belt_is_as_cold_as_in_n_body(name, spreading):
    run, direct = reference(name, spreading=spreading)
    history, disk = evolve(run)
    for zone in QUIET[name]:
        model = rms_between(disk, history.number[-1, :, 0], history.e[-1, :, 0], *zone)
        assert model == approx(rms_between(disk, direct["count"], direct["e"], *zone), rel=0.5)
    if name in CHAOTIC:
        assert rms_between(disk, direct["count"], direct["e"], *CHAOTIC[name]) > 0.05
        assert rms_between(disk, disk.number[:, 0], history.e[-1, :, 0], *CHAOTIC[name]) > 0.05


@pytest.mark.parametrize(
    ("name", "error"),
    [("heavy_belt_earth", 0.09), ("light_belt_earth", 0.33), ("heavy_belt_neptune", 0.3)],
)
def test_a_belt_that_scatters_itself_is_heated_through_the_resonances(name, error):
    run, direct = reference(name, spreading=True)
    assert batch_rms(evolve(run)[0], "e")[1:] == approx(
        direct["populations"]["belt"]["e"], rel=error
    )


@pytest.mark.parametrize("annuli", [20, 150])
@pytest.mark.parametrize(
    "planets",
    [
        {"at": ["1 au"], "mass": "1 Mearth"},
        {"at": ["5 au", "30 au"], "mass": "1 Mjup"},
        {"at": ["290 au"], "mass": "1 Mjup"},
        {"count": 1, "between": ["10 au", "40 au"], "mass": "1 Mjup"},
        {"count": 3, "between": ["2 au", "10 au"], "mass": "1 Mearth"},
    ],
    ids=str,
)
@pytest.mark.parametrize("amount", [{}, {"total_mass": "10 Mearth", "radius": "200 km"}], ids=str)
def test_distant_planets_change_nothing(planets, annuli, amount):
    def final_e(*others):
        populations = [belt(100, 130, **amount), *others]
        return evolve(make_run(0.9, 300, annuli, populations, [1e8], spacing="log"))[0].e[-1, :, 0]

    np.testing.assert_allclose(final_e(population("planets", **planets)), final_e(), rtol=2e-3)


def test_a_count_of_one_does_not_stir_itself():
    rates, _, _ = starting_rates(make_run(10, 40, 30, [population(count=1, mass="1 Mjup")]))
    np.testing.assert_array_equal(rates, 0.0)


def test_conjunctions_within_the_chaotic_zone_give_the_known_kick():
    tracer = population(at=["1.00022 au"], mass="1e10 g", e=1e-6, i=1e-6)
    moon = population("moon", at=["1 au"], mass="1e20 g", e=1e-6, i=1e-6)
    rates, disk, _ = starting_rates(make_run(0.999, 1.001, 20, [tracer, moon]))
    own, other = disk.placed[0][0], disk.placed[1][0]
    kick = 2.24 * 1e20 / disk.star_mass * (other / (own - other)) ** 2
    shear = orbital_frequency(disk.star_mass, other) - orbital_frequency(disk.star_mass, own)
    assert rates[0, :, 0].max() == approx(kick**2 * shear / (2 * np.pi), rel=0.01, abs=0)


def test_an_eccentric_planet_stirs_the_belt_that_it_crosses():
    planet = population("planet", at=["30 au"], mass="1 Mearth", e=0.25, i=0.01)
    history, _ = evolve(make_run(28, 40, 12, [belt(34, 38), planet], [1e7]))
    assert np.nanmin(history.e[-1, :, 0]) > 0.01


def test_resonances_are_warned_about_where_the_belt_holds_them():
    assert "resonances with 'planet' at 30 au matter between 34 and" in warnings_of(
        reference("near_neptune")[0]
    )
    assert warnings_of(reference("far_neptune")[0]) == ""


@pytest.mark.parametrize("name", ["far_neptune", "near_neptune"])
def test_the_papers_model_warns_that_it_overstates(name):
    assert "kb2001 overstates" in warnings_of(reference(name, model="kb2001")[0])


@pytest.mark.parametrize("spreading", [False, True])
def test_scattered_bodies_are_warned_about(spreading):
    assert "scatters the bodies" in warnings_of(reference("earth", spreading=spreading)[0])


@pytest.mark.parametrize(("key", "word"), [("e", "eccentricity"), ("i", "inclination")])
def test_secular_forcing_is_warned_about_once_it_has_had_time(key, word):
    def warned(time):
        planet = population("planet", at=["5 au"], mass="1 Mjup", **{key: 0.1})
        return warnings_of(make_run(4, 70, 33, [belt(50, 70), planet], [time]))

    assert f"the {word} of 'planet' at 5 au would force the belt" in warned(1e8)
    assert warned(1e4) == ""


def test_planets_that_share_an_annulus_are_warned_about():
    planets = [population(at=["10 au", "14 au"], mass="10 Mearth")]
    assert "share an annulus" in starting_warnings(build_disk(make_run(9, 99, 9, planets)))[0]
    assert starting_warnings(build_disk(make_run(9, 99, 90, planets))) == []


@pytest.mark.parametrize(("count", "is_warned"), [(1, False), (3, True), (300, False)])
def test_a_few_counted_giants_are_warned_about(count, is_warned):
    giants = population(count=count, between=["10 au", "30 au"], mass="1 Mearth")
    assert ("place them with at" in warnings_of(make_run(9, 40, 31, [giants]))) == is_warned


@pytest.mark.parametrize("name", ["fig13", "fig14"])
def test_the_papers_model_does_not_warn_where_the_swarm_scrambles_the_phases(name):
    run = load_run(read_document(CONFIG / "nbody" / f"{name}.yaml") | {"model": "kb2001"})
    assert "overstates" not in warnings_of(run)
