"""The combined file, the fits and the overview, on runs made in this process."""

import json
from pathlib import Path

import numpy as np
import pytest
import xarray as xr
from sweep_configs import ROOT, base, plan_of

from diskstir.analysis.selection import one_batch
from diskstir.cli import main
from diskstir.errors import InputError
from diskstir.simulation import simulate
from diskstir.storage.results import save_result
from diskstir.sweeps.combined import combine
from diskstir.sweeps.fits import fit_study, fits_page
from diskstir.sweeps.overview import draw_overview
from diskstir.sweeps.study import open_study

pytestmark = pytest.mark.filterwarnings("ignore::diskstir.errors.RangeWarning")
X = {"scale": "populations.swarm.surface_density.value", "values": [10, 1, 100]}
RADIUS = {"key": "populations.swarm.radius", "values": ["200 km", "100 km"]}


def run_study(folder, **config):
    plan = plan_of(folder, results=str(folder), **config)
    for path, key in plan.runs("my").items():
        save_result(simulate(plan.simulations[key].run), path)
    Path(plan.index("my")).write_text(plan.staged[plan.studies["my"].staged_index])
    return open_study(folder / "runs/my")


def results_of(study):
    return {member.name: member.open() for member in study.members}


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    axes = {"x": X, "radius": RADIUS, "coulomb": ["collisionless", "collisional"]}
    return run_study(tmp_path_factory.mktemp("study"), axes=axes)


def test_runs_are_found_by_their_values(study):
    assert (study.axes["radius"].values, study.axes["radius"].unit) == ((100, 200), "km")
    assert [m["x"] for m in study.select(radius="1e5 m", coulomb="collisional")] == [1, 10, 100]
    assert study.one(radius=200, x=10, coulomb="collisional").open()["radius"].item() == 200
    with pytest.raises(InputError, match="has 4 runs"):
        study.one(x=1)
    with pytest.raises(InputError, match="no axis y"):
        study.select(y=1)


def test_the_combined_file_holds_each_run_at_its_coordinates(study, tmp_path):
    assert main(["study", "combine", study.members[0].path.parent, tmp_path / "all.nc"]) == 0
    combined = xr.load_dataset(tmp_path / "all.nc")
    assert combined["e"].dims == ("coulomb", "radius_axis", "x", "time", "annulus", "batch")
    assert all({"units", "long_name"} <= v.attrs.keys() for v in combined.variables.values())
    for member in study.members:
        own = combined.sel(coulomb=member["coulomb"], radius_axis=member["radius"], x=member["x"])
        assert own["run_name"] == member.name
        for name, variable in member.open().variables.items():
            np.testing.assert_array_equal(own[name], variable, err_msg=name)


def test_runs_of_other_sizes_and_times_are_padded_and_zipped_axes_share_a_dimension(tmp_path):
    axes = {
        "grid.annuli": [3, 2],
        "times": ["1 Myr", "2 Myr"],
        "populations.swarm.sizes": [["1 km"], ["1 km", "9 km"]],
    }
    study = run_study(tmp_path, axes=axes, zip=True, set={"populations.swarm.radius": None})
    save_result(combine(study), tmp_path / "all.nc")
    combined = xr.load_dataset(tmp_path / "all.nc")
    assert combined["time"].values.tolist() == [0, 1e6, 2e6]
    second = combined.isel(grid_annuli_and_swarm_sizes_and_times=0)
    assert (second["grid_annuli"], second["times"]) == (2, 2e6)
    own = study.one(grid_annuli=2).open()
    np.testing.assert_array_equal(second["e"][[0, 2], :2], own["e"])
    assert second["e"][1].isnull().all() and second["e"][:, 2].isnull().all()
    assert len(draw_overview(study, results_of(study)).axes) == 3


def assert_same_study(opened, study):
    assert (opened.name, opened.axes, opened.groups) == (study.name, study.axes, study.groups)
    for member, own in zip(opened.members, study.members, strict=True):
        assert (member.name, member.values) == (own.name, own.values)
        result, expected = member.open(), own.open()
        assert result.attrs["run"] == expected.attrs["run"]
        for name, variable in expected.variables.items():
            assert result[name].dims == variable.dims
            np.testing.assert_array_equal(result[name], variable, err_msg=name)


def test_a_combined_file_opens_as_the_study_that_it_was_made_from(study, tmp_path):
    save_result(combine(study), tmp_path / "all.nc")
    assert_same_study(open_study(tmp_path / "all.nc"), study)
    with pytest.raises(InputError, match="one run, not a study"):
        open_study(study.members[0].path)


def test_a_combined_file_of_the_release_opens_whole():
    stored = ROOT / "tests/release/data"
    assert_same_study(open_study(stored / "uneven.nc"), open_study(stored / "runs/uneven"))


def test_variables_and_dimensions_that_only_some_runs_hold_are_kept(tmp_path):
    study = run_study(tmp_path, axes={"planet": {"key": "grid.annuli", "values": [2, 3, 4]}})
    for member, planets in zip(study.members[1:], (["b"], ["b", "long name"]), strict=True):
        result = member.open().assign_coords(planet_name=("planet", planets))
        result["forced"] = (result["e"].isel(batch=0).variable * 2).copy()
        save_result(result, member.path)
    save_result(combine(study), tmp_path / "all.nc")
    combined = xr.load_dataset(tmp_path / "all.nc")
    assert combined["planet_name"].values.tolist() == [["", ""], ["b", ""], ["b", "long name"]]
    assert combined["forced"].sel(planet_axis=2).isnull().all()
    forced = combined["forced"].sel(planet_axis=3)[:, :3]
    np.testing.assert_array_equal(forced, study.one(planet=3).open()["forced"])


def test_fits_recover_a_known_law_for_each_fixed_case(study):
    results = results_of(study)
    for member in study.members:
        level = 3.0 if member["coulomb"] == "collisional" else 5.0
        results[member.name]["velocity"][-1] = level * member["x"] ** 0.4 * member["radius"] ** -2
    fits = [fit for fit in fit_study(study, results) if fit.quantity == "velocity"]
    assert [fit.fixed["coulomb"] for fit in fits] == ["collisional", "collisionless"]
    for fit, level in zip(fits, (3, 5), strict=True):
        assert fit.pivots == {"radius": 100, "x": 10}
        assert fit.law.amplitude.value == pytest.approx(level * 10**0.4 / 100**2)
        assert [power.value for power in fit.law.exponents.values()] == pytest.approx([-2, 0.4])


def test_stirred_speed_rises_as_the_fourth_root_of_the_surface_density(study, tmp_path):
    """Dispersion-dominated stirring gives V ∝ (Σ t)^¼, but for the Coulomb logarithm."""
    files = [tmp_path / "fits.json", tmp_path / "fits.html"]
    assert main(["study", "fit", study.members[0].path.parent, *files]) == 0
    fits = json.loads(files[0].read_text())["fits"]
    assert len(fits) == 6 and all(len(fit["points"]) == 6 for fit in fits)
    assert [fit["exponents"]["x"]["value"] for fit in fits] == pytest.approx([0.25] * 6, abs=0.03)


def test_the_overview_draws_the_runs(study):
    results = results_of(study)
    figure = draw_overview(study, results)
    assert len(figure.axes) == 9
    row = study.select(radius=100, coulomb="collisional")
    for line, member in zip(figure.axes[7].lines, row, strict=True):
        np.testing.assert_array_equal(
            line.get_ydata(), one_batch(results[member.name])["velocity"][-1]
        )


def test_a_study_without_axes_has_summaries_too(tmp_path):
    study = run_study(tmp_path)
    assert combine(study)["e"].dims == ("time", "annulus", "batch")
    assert "No axis" in fits_page(study, fit_study(study, results_of(study)))
    assert len(draw_overview(study, results_of(study)).axes) == 2


def test_a_population_name_stays_text_in_the_pages(tmp_path):
    run = base()
    run["populations"][0] |= {"name": "<script>$x$", "e": 0.4}
    study = run_study(tmp_path, base=run, axes={"star.mass": ["1 Msun", "2 Msun"]})
    assert main(["study", "times", tmp_path / "times.html", tmp_path / "runs/my"]) == 0
    fits = fits_page(study, fit_study(study, results_of(study)))
    for page in (fits, (tmp_path / "times.html").read_text()):
        assert "&lt;script&gt;" in page and "<script" not in page
