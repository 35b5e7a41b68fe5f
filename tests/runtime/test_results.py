import json
import shutil
import subprocess
import sys
from pathlib import Path

import astropy.units as u
import netCDF4
import numpy as np
import pytest
import xarray as xr
from astropy.constants import G
from runtime.disks import METHODS, small_run

import diskstir
from diskstir.errors import InputError
from diskstir.simulation import run_to_file, simulate
from diskstir.storage.layout import REQUIRED, VARIABLES
from diskstir.storage.results import open_result, save_result

FORMAT_1 = Path(__file__).parent / "data" / "format1.nc"
CELL = ("time", "annulus", "batch")

pytestmark = pytest.mark.filterwarnings("ignore::diskstir.errors.RangeWarning")


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    output = tmp_path_factory.mktemp("result") / "résultat 1.nc"
    run_to_file(small_run(), output)
    return output


@pytest.fixture
def result(path):
    return xr.load_dataset(path)


def quantity(variable, like):
    return variable.broadcast_like(like).values * u.Unit(variable.units)


def test_plain_xarray_finds_the_promised_layout(result):
    promised = {
        "time": (("time",), u.yr),
        "a": (("annulus",), u.au),
        "width": (("annulus",), u.au),
        "mass": (("batch",), u.g),
        "radius": (("batch",), u.km),
        "e": (CELL, u.one),
        "i": (CELL, u.rad),
        "number": (CELL, u.one),
        "velocity": (CELL, u.m / u.s),
        "scale_height": (CELL, u.au),
        "surface_density": (CELL, u.g / u.cm**2),
    }
    for name, (dimensions, unit) in promised.items():
        assert (result[name].dims, u.Unit(result[name].units)) == (dimensions, unit)
        assert result[name].dtype == np.float64
    assert all({"units", "long_name"} <= set(each.attrs) for each in result.variables.values())
    assert result.time.values.tolist() == [0, 1e5, 3e6, 1e8]
    assert result.population.values.tolist() == ["swarm", "swarm", "ring", "embryos"]
    assert result.placed.values.tolist() == [0, 0, 0, 1]


def test_derived_variables_agree_with_astropy_s_units(result):
    a, width, mass, star, velocity, height, density = (
        quantity(result[name], result.e)
        for name in (
            "a",
            "width",
            "mass",
            "star_mass",
            "velocity",
            "scale_height",
            "surface_density",
        )
    )
    e, i, number = result.e.values, result.i.values, result.number.values
    speed = np.sqrt((5 / 8 * e**2 + i**2 / 2) * G * star / a)
    assert u.allclose(velocity, speed, rtol=1e-12, equal_nan=True)
    assert u.allclose(height, i * a, rtol=1e-12, equal_nan=True)
    assert u.allclose(density, number * mass / (2 * np.pi * a * width), rtol=1e-12)


def test_nan_marks_exactly_the_empty_cells(result):
    assert (result.number == 0).any()
    for name in ("e", "i", "velocity", "scale_height"):
        assert (result[name].isnull() == (result.number == 0)).all()


def test_what_left_the_grid_is_accounted_for():
    result = simulate(small_run(**METHODS["spreading"]))
    lost = result.mass_lost_inner + result.mass_lost_outer
    total = (result.number * result.mass).sum("annulus") + lost
    assert lost.max() > 0
    np.testing.assert_allclose(total, total[0].broadcast_like(total), rtol=1e-12)


def test_the_dataset_in_memory_is_the_file(result):
    in_memory = simulate(small_run())
    in_memory.attrs["wall_time"] = result.wall_time
    xr.testing.assert_identical(in_memory, result)


def test_the_attributes_are_enough_to_repeat_the_run(result):
    xr.testing.assert_equal(simulate(json.loads(result.attrs["run"])), result)
    assert (result.format_version, result.ranks, result.resumes) == (1, 1, 0)
    assert result.diskstir_version == diskstir.__version__
    assert 0 < result.steps < result.evaluations
    assert result.wall_time > 0


def test_a_saved_dataset_opens_as_it_was(result, tmp_path):
    save_result(result, tmp_path / "copy.nc")
    xr.testing.assert_identical(open_result(tmp_path / "copy.nc"), result)


@pytest.mark.parametrize("read", [open_result, xr.load_dataset])
@pytest.mark.parametrize("dimension", ["batch", "run"])
def test_joined_results_keep_their_longest_names(tmp_path, read, dimension):
    parts = []
    for name in ("ring", "ring_outer_é"):
        ring = small_run()["populations"][1] | {"name": name}
        run_to_file(small_run(populations=[ring]), tmp_path / "part.nc")
        parts.append(read(tmp_path / "part.nc"))
    joined = xr.concat(parts, dimension, data_vars="all", coords="different", compat="equals")
    save_result(joined, tmp_path / "joined.nc")
    again = open_result(tmp_path / "joined.nc")
    assert again.population.values.ravel().tolist() == ["ring", "ring_outer_é"]
    xr.testing.assert_equal(again, joined)


def test_what_a_user_adds_or_selects_is_saved_as_it_is(result, tmp_path):
    extended = result.isel(time=-1, batch=0).assign(
        hot=result.e.isel(time=-1, batch=0) > 0.01,
        observed=np.datetime64("2020-01-01", "ns"),
        label=("annulus", list("abcdefg")),
        none=("empty", np.zeros(0, dtype=np.float32)),
    )
    save_result(extended, tmp_path / "copy.nc")
    xr.testing.assert_identical(xr.load_dataset(tmp_path / "copy.nc"), extended)


def test_a_large_result_is_compressed_without_loss(tmp_path):
    run = small_run(60, times={"start": "1 kyr", "stop": "1 Myr", "count": 100})
    run_to_file(run, tmp_path / "out.nc")
    stored = open_result(tmp_path / "out.nc")
    assert (tmp_path / "out.nc").stat().st_size < stored.nbytes / 2
    xr.testing.assert_equal(stored, simulate(run))


def test_a_locked_file_is_called_locked(path, tmp_path):
    held = shutil.copy(path, tmp_path / "held.nc")
    hold = "import netCDF4, sys; f = netCDF4.Dataset(sys.argv[1], 'a'); print(flush=True); input()"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "env": {}}
    with subprocess.Popen([sys.executable, "-c", hold, held], **pipes) as holder:
        holder.stdout.readline()
        with pytest.raises(InputError, match="locked by a program"):
            open_result(held)
        holder.communicate(b"\n")
    assert open_result(held).sizes["annulus"] == 7


def test_a_run_replaces_a_file_that_a_notebook_holds_open(path, result, tmp_path):
    held = Path(shutil.copy(path, tmp_path / "out.nc"))
    with xr.open_dataset(held) as notebook:
        run_to_file(small_run(annuli=3), held)
        assert open_result(held).sizes["annulus"] == 3
        xr.testing.assert_equal(notebook, result)


def test_format_1_always_opens():
    old = open_result(FORMAT_1)
    assert old.format_version == 1
    assert dict(old.e.sizes) == {"time": 4, "annulus": 7, "batch": 4}
    assert old.e.sel(time=0).max() == pytest.approx(1e-3)
    assert diskstir.load_run(json.loads(old.attrs["run"])).model == "kb2001"


def test_format_2_always_opens():
    """A cascade with drag and a planet, which holds every variable of that format."""
    path = FORMAT_1.with_name("format2.nc")
    old, stored = open_result(path), xr.load_dataset(path)
    assert old.format_version == 2
    for name, variable in stored.variables.items():
        assert (variable.dims, variable.attrs["units"]) == VARIABLES[name][:2]
        np.testing.assert_array_equal(old[name], variable)
    assert float(old.e_coherent[-1, 1]) == pytest.approx(0.043013, rel=1e-4)
    assert float(diskstir.fractional_luminosity(old)[-1]) == pytest.approx(3.411e-5, rel=1e-3)
    assert diskstir.load_run(json.loads(old.attrs["run"])).planets[0].name == "b"


def test_the_layout_keeps_all_that_format_1_holds_and_demands_no_more():
    assert set(REQUIRED) == set(xr.load_dataset(FORMAT_1).variables)
    for name, variable in xr.load_dataset(FORMAT_1).variables.items():
        assert (variable.dims, variable.attrs["units"]) == VARIABLES[name][:2]


@pytest.mark.parametrize("version", [3, "3", 10])
def test_a_newer_format_is_refused(path, tmp_path, version):
    newer = shutil.copy(path, tmp_path / "newer.nc")
    with netCDF4.Dataset(newer, "a") as file:
        file.format_version = version
        file.renameVariable("e", "eccentricity")
    with pytest.raises(InputError, match=rf"newer\.nc.*format version {version}.*upgrade"):
        open_result(newer)


def test_what_is_no_result_is_refused_with_its_cause(path, result, tmp_path):
    (tmp_path / "text.nc").write_text("model: kb2001")
    (tmp_path / "empty.nc").touch()
    (tmp_path / "cut.nc").write_bytes(path.read_bytes()[:5000])
    (tmp_path / "folder.nc").mkdir()
    xr.Dataset({"e": 1.0}).to_netcdf(tmp_path / "other.nc")
    result.drop_vars("i").to_netcdf(tmp_path / "part.nc")
    causes = {
        "missing": "No such file",
        "text": "not a NetCDF file",
        "empty": "not a NetCDF file",
        "cut": "damaged",
        "folder": "not a file",
        "other": "not a diskstir result",
        "part": "lacks i",
    }
    for name, cause in causes.items():
        with pytest.raises(InputError, match=rf"{name}\.nc: .*{cause}"):
            open_result(tmp_path / f"{name}.nc")


def test_the_manual_lists_every_variable_and_attribute(result):
    page = (Path(__file__).parents[2] / "docs" / "output.md").read_text(encoding="utf-8")
    rows = [[cell.strip() for cell in line.split("|")[1:4]] for line in page.splitlines()]
    for name, (dimensions, units, _) in VARIABLES.items():
        assert [f"`{name}`", ", ".join(dimensions), f"`{units}`"] in rows
    assert [name for name in result.attrs if f"`{name}`" not in page] == []


@pytest.mark.parametrize("method", ["kb2001", "cascade"])
def test_a_result_opens_as_xarray_opens_it_also_when_a_user_has_packed_it(tmp_path, method):
    plain, packed = tmp_path / "plain.nc", tmp_path / "packed.nc"
    run_to_file(small_run(**METHODS[method] | {"times": ["1 kyr"]}), plain)
    packing = {"dtype": "int32", "scale_factor": 1e-8, "_FillValue": -1}
    xr.load_dataset(plain).to_netcdf(packed, encoding={"e": packing})
    for path in (plain, packed):
        ours, theirs = open_result(path), xr.load_dataset(path, decode_times=False)
        xr.testing.assert_identical(ours, theirs)
        types = [{name: x.dtype for name, x in each.variables.items()} for each in (ours, theirs)]
        assert types[0] == types[1]
