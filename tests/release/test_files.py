"""Files that release 95679f0 wrote open whole."""

import json

import pytest
import xarray as xr
from release.interface import DATA

import diskstir
from diskstir.cli import main
from diskstir.sweeps.study import open_study

FILES = ["ring.nc", "ring_nbody.nc", "uneven.nc", "runs/uneven/shape-many.nc"]


def assert_holds(result, path):
    with xr.open_dataset(path) as stored:
        for name, variable in stored.variables.items():
            xr.testing.assert_identical(result[name].variable, variable)
        assert stored.attrs.keys() <= result.attrs.keys()


@pytest.mark.parametrize("name", FILES)
def test_a_file_opens_and_is_saved_with_all_that_it_holds(name, tmp_path):
    result = diskstir.open_result(DATA / name)
    assert_holds(result, DATA / name)
    diskstir.save_result(result, tmp_path / "copy.nc")
    assert_holds(diskstir.open_result(tmp_path / "copy.nc"), DATA / name)


@pytest.mark.parametrize("name", FILES)
def test_the_command_describes_it(name, capsys):
    assert main(["summary", DATA / name]) == 0
    assert "rms e" in capsys.readouterr().out


def test_a_stored_run_can_be_loaded_again():
    stored = json.loads(diskstir.open_result(DATA / "ring.nc").attrs["run"])
    resolved = diskstir.load_run(stored).resolved()
    assert all(resolved[key] == stored[key] for key in ("model", "spreading", "grid", "times"))


def test_a_studys_folder_opens():
    study = open_study(DATA / "runs/uneven")
    assert len(study.select()) == 3
    assert_holds(study.one(shape="few").open(), DATA / "runs/uneven/shape-few.nc")


def test_an_nbody_result_can_be_summarised(tmp_path):
    assert main(["validate", "summarise", DATA / "ring_nbody.nc", "-o", tmp_path / "a.json"]) == 0
    assert json.loads((tmp_path / "a.json").read_text())["populations"]["ring"]["count"] == [60, 60]
