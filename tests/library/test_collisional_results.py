"""What is made from results whose bodies collide."""

from pathlib import Path

import numpy as np
import pytest
from library.collisional import LAW, cascade, embryos, growth, result_of
from matplotlib.figure import Figure
from pytest import approx
from sweep_configs import plan_of

import diskstir
from diskstir.analysis.selection import one_batch
from diskstir.cli import main
from diskstir.physics.constants import EARTH_MASS, G
from diskstir.sweeps.combined import combine
from diskstir.sweeps.fits import fit_study, fits_page
from diskstir.sweeps.overview import draw_overview
from diskstir.sweeps.study import open_study

pytestmark = pytest.mark.filterwarnings("ignore::diskstir.RangeWarning")
PLACED = growth(embryos(0.95, 1.05))


def test_a_placed_body_has_the_escape_speed_of_its_grown_mass():
    result = result_of(PLACED)
    embryo = result.isel(time=-1, annulus=0, batch=-1)
    mass = float(embryo["body_mass"])
    radius = np.cbrt(mass / (4 / 3 * np.pi * 1.5))
    assert mass > 2e25
    assert diskstir.impact_speed(embryo) == approx(np.sqrt(2 * G * mass / radius) / 100, rel=1e-4)
    largest = diskstir.largest_body(result).isel(time=-1)
    assert (largest, largest["largest_mass"]) == approx((radius / 1e5, mass))
    assert diskstir.largest_body(result, per_annulus=True)[-1, 0] == approx(radius / 1e5)


def test_fractions_of_the_largest_bodies_add_up_to_one():
    result = result_of(growth(annuli=1)).copy(deep=True)
    result["number"][-1, 0, -3:] = [5, 0.25, 0.25]
    result["body_mass"][-1, 0, -3:] = [1e26, 2e26, 8e26]
    assert diskstir.largest_body(result)["largest_mass"][-1] == approx(3e26)


def test_the_mass_account_closes():
    account = diskstir.mass_account(result_of(cascade()))
    np.testing.assert_allclose(account["total"], 0.1 * EARTH_MASS, rtol=1e-10)
    assert account["mass_lost_small"][-1] > 0.1 * account["total"][-1]


def test_the_size_distribution_is_that_of_the_starting_law():
    mass = diskstir.size_distribution(result_of(cascade())).isel(time=0)
    inside = mass.where((mass["radius"] > 3e-3) & (mass["radius"] < 0.3), drop=True)
    expected = 0.1 * EARTH_MASS * np.log(10) * inside["radius"] ** 0.5 / (2 * (1 - 1e-3**0.5))
    np.testing.assert_allclose(inside, expected, rtol=0.015)


def test_a_run_that_fragments_lends_its_law():
    result = result_of(cascade(strength=LAW)).isel(time=-1, annulus=0, batch=[3, 12])
    threshold = 1e6 * (result["body_mass"] / (4 / 3 * np.pi * 1.5)) ** (-0.3 / 3)
    speed = diskstir.shattering_speed(result, fraction=0.5)
    np.testing.assert_allclose(speed, np.sqrt(8 * threshold) / 100)
    phi = (100 * diskstir.impact_speed(result)) ** 2 / 8 / threshold
    np.testing.assert_allclose(diskstir.ejected_fraction(result), phi / (1 + phi))
    same = diskstir.DisruptionLaw(**LAW, gravity=0, gravity_slope=1)
    np.testing.assert_allclose(diskstir.ejected_fraction(result, law=same), phi / (1 + phi))


def test_named_laws():
    result = result_of(growth(collisions=None, end="20 yr", density="3 g/cm3"))
    basalt = 3.5e7 * 1e6**-0.38 + 0.3 * 3 * 1e6**1.36
    speed = diskstir.shattering_speed(result, fraction=0.5, law="Basalt")
    assert speed.item() == approx(np.sqrt(8 * basalt) / 100)
    speed = 100 * diskstir.shattering_speed(result, fraction=0.5, law="krivov2018").item()
    assert speed**2 / 8 == approx(5e6 * (speed / 3e5) ** 0.5 * (1e4**-0.36 + 10**1.38))
    with pytest.raises(diskstir.InputError, match="did you mean 'basalt'"):
        diskstir.stirring_front(result, law="basal")


def test_the_smallest_bodies_are_those_that_are_there():
    result = result_of(cascade())
    radius = one_batch(result, "belt")["radius"].squeeze()
    assert 7e-4 < radius[0] < 1.5e-3 and 1e-5 < radius[-1] < 2e-5
    assert diskstir.shattering_time(result).item() == 0


def test_a_swarms_name_finds_the_grid_that_it_shares():
    big = {"name": "big", "count": 1000, "radius": "100 km", "e": 1e-3, "i": 1e-3}
    result = result_of(growth(big, end="20 yr"))
    assert one_batch(result, "big").identical(one_batch(result))


def test_the_lifetime_of_a_thin_bin_comes_with_a_warning():
    with pytest.warns(diskstir.RangeWarning, match="mass_account"):
        diskstir.disk_lifetime(result_of(cascade()))


def test_the_summary_is_short_and_has_the_true_mass(tmp_path, capsys):
    result = result_of(cascade())
    diskstir.save_result(result, tmp_path / "belt.nc")
    assert main(["summary", tmp_path / "belt.nc"]) == 0
    lines = capsys.readouterr().out.splitlines()
    masses = [float(line[12:].split()[0]) for line in lines if line[:5] in ("total", "lost ")]
    assert sum(masses) == approx(0.1, rel=1e-3)
    assert len(lines) < 20 and any(line.startswith("largest body") for line in lines)


@pytest.mark.parametrize("kind", ["overview", "sizes", "cumulative", "speeds", "largest"])
def test_each_kind_of_plot(tmp_path, kind):
    diskstir.save_result(result_of(PLACED), tmp_path / "grown.nc")
    assert main(["plot", tmp_path / "grown.nc", "--kind", kind]) == 0
    assert (tmp_path / "grown.png").stat().st_size > 10_000


def test_the_cumulative_plot_starts_at_the_number_of_all_bodies():
    result = result_of(PLACED)
    ax = diskstir.plot_size_distribution(result, cumulative=True, ax=Figure().subplots())
    counts = ax.lines[-1].get_ydata()
    assert (counts[0], counts[-1]) == approx((float(result["number"][-1].sum()), 2))


def study_of(folder, base, axes):
    plan = plan_of(folder, results=str(folder), base=base, axes=axes)
    for path, key in plan.runs("my").items():
        diskstir.save_result(result_of(plan.simulations[key].run.resolved()), path)
    Path(plan.index("my")).write_text(plan.staged[plan.studies["my"].staged_index])
    study = open_study(folder / "runs/my")
    return study, {member.name: member.open() for member in study.members}


def test_a_sweep_of_strength_is_fitted_and_drawn(tmp_path):
    axis = {"key": "collisions.strength.strength", "values": ["1e6 erg/g", "4e6 erg/g"]}
    study, results = study_of(tmp_path, cascade(strength=LAW), {"strength": axis})
    fits = fit_study(study, results)
    exponents = {fit.quantity: fit.law.exponents["strength"].value for fit in fits}
    assert exponents["mass"] > 0.1 and exponents["velocity"] == approx(0, abs=1e-9)
    assert "largest_body (km)" in fits_page(study, fits)
    assert len(draw_overview(study, results).axes) == 5


@pytest.fixture(scope="module")
def mixed(tmp_path_factory):
    cases = {
        "none": {"collisions": None, "times": ["10 Myr"]},
        "bounce": {"collisions": "bounce", "grid.annuli": 2},
        "merge": {"collisions": {"outcome": "merge", "mass_ratio": 8}},
        "ice": {"collisions.strength": "ice", "star.luminosity": "2 Lsun"},
        "fragment": {"times": ["1 Myr", "100 Myr"]},
    }
    return study_of(tmp_path_factory.mktemp("mixed"), cascade(), {"kind": {"cases": cases}})


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        *((name, {}) for name in ("impact_speed", "ejected_fraction", "shattering_time")),
        *((name, {}) for name in ("stirring_front", "largest_body", "fractional_luminosity")),
        ("ejected_fraction", {"law": "basalt", "partner": "belt"}),
        ("largest_body", {"per_annulus": True}),
        ("dust_mass", {"largest": "10 m"}),
        ("sed", {"wavelengths": ["70 um", "1 mm"], "distance": "10 pc"}),
        ("observed_aspect_ratio", {"wavelength": "1 mm"}),
    ],
    ids=str,
)
def test_a_combined_file_gives_what_each_runs_own_does(mixed, name, arguments):
    study, results = mixed
    function, sweep = getattr(diskstir, name), combine(study)
    whole = function(sweep, **arguments)
    for member in study.members:
        own, kind = function(results[member.name], **arguments), member["kind"]
        for padded in (whole.sel(kind=kind), function(sweep.sel(kind=kind), **arguments)):
            padded = padded.sel(time=own["time"]) if "time" in own.dims else padded
            unpadded = padded.isel({axis: slice(size) for axis, size in own.sizes.items()})
            np.testing.assert_allclose(unpadded, own, rtol=1e-10)


def test_a_sweep_of_outcomes_is_summarised(mixed, tmp_path, capsys):
    study, results = mixed
    diskstir.save_result(sweep := combine(study), tmp_path / "all.nc")
    totals = diskstir.mass_account(sweep)["total"]
    np.testing.assert_allclose([totals.min(), totals.max()], 0.1 * EARTH_MASS, rtol=1e-10)
    assert diskstir.size_distribution(sweep).sel(kind="bounce").isnull().all()
    assert len(draw_overview(study, results).axes) == 5
    assert main(["summary", tmp_path / "all.nc"]) == 0
    assert "largest (km)" in capsys.readouterr().out
    for member in study.members:
        assert main(["summary", tmp_path / "all.nc", "--run", member.name]) == 0
        selected = capsys.readouterr().out.splitlines()
        assert main(["summary", member.path]) == 0
        assert capsys.readouterr().out.splitlines()[4:] == selected[4:]
