"""`diskstir infer`, from a file and from flags."""

import subprocess
import sys

import pytest
import xarray as xr
from inference.sample_belts import (
    BELT,
    COARSE,
    COARSE_FLAGS,
    read_rows,
    thickness_at,
    write_catalogue,
)
from sweep_configs import ROOT

import diskstir
from diskstir.cli import main
from diskstir.inference.catalogue import read_catalogue
from diskstir.inference.result import COLLISIONAL_COLUMNS, COLUMNS, VALIDITY_FLAGS

ROWS = [
    "AU Fake,1.5,50,80,40,0.03",
    "broken,1.5,old,80,40,0.03",
    "../../=cmd,1,500,60,150,0.05",
    "=$a_$,1,50,80,40,",
    "au fake,1.5,50,80,40,0.0001",
]
BELT_FLAGS = [word for key in BELT for word in (f"--{key.replace('_', '-')}", BELT[key])]


def infer(folder, *flags):
    files = ["-o", folder / "out.csv", "--runs", folder / "a" / "runs"]
    return main(["infer", *flags, *files, *COARSE_FLAGS])


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("catalogue")
    assert infer(folder, write_catalogue(folder, *ROWS), "--disk-mass", "100 Mearth", "-j", 2) == 0
    return folder


def test_every_row_is_answered_in_order(folder):
    good, bad, wide, flat, thin = rows = read_rows(folder / "out.csv")
    assert [row["name"] for row in rows] == ["AU Fake", "broken", "../../=cmd", "'=$a_$", "au fake"]
    assert float(good["largest_radius_km"]) > float(good["one_zone_radius_km"]) > 0
    assert bad["flags"] == "bad_row" and "line 3: age_myr" in bad["notes"]
    assert "no_aspect_ratio" in flat["flags"]
    assert {"no_solution", "duplicate_name"} <= set(thin["flags"].split())
    assert all(float(row["shattering_mass_mearth"]) > 0 for row in (good, wide, flat, thin))


def test_files_stay_inside_the_folder(folder):
    runs = folder / "a" / "runs"
    outside = {path.name for path in folder.rglob("*.*") if not path.is_relative_to(runs)}
    assert outside == {"belts.csv", "out.csv"}
    named = {row["run_file"] for row in read_rows(folder / "out.csv")} - {""}
    assert {path.name for path in runs.glob("*.yaml")} == named and "AU Fake.yaml" in named
    figures = {path.name for path in (runs / "figures").iterdir()}
    assert len(figures) == 5 and {"AU Fake.png", "au fake-2.png", "_overview.png"} < figures


@pytest.mark.parametrize(("row", "radius", "aspect_ratio"), [(0, 80, 0.03), (2, 60, 0.05)])
def test_the_run_file_gives_the_aspect_ratio_back(folder, tmp_path, row, radius, aspect_ratio):
    run_file = folder / "a" / "runs" / read_rows(folder / "out.csv")[row]["run_file"]
    assert main(["run", run_file, "-o", tmp_path / "run.nc", "-q"]) == 0
    with xr.open_dataset(tmp_path / "run.nc") as result:
        assert thickness_at(result, radius) == pytest.approx(aspect_ratio, rel=1e-3)


def test_python_in_one_process_writes_the_same_files(folder, tmp_path):
    files = {"output": tmp_path / "out.csv", "runs": tmp_path}
    diskstir.infer_catalogue(folder / "belts.csv", disk_mass="100 Mearth", **files, **COARSE)
    assert (tmp_path / "out.csv").read_bytes() == (folder / "out.csv").read_bytes()
    assert (tmp_path / "AU Fake.yaml").read_text() == (folder / "a/runs/AU Fake.yaml").read_text()


def test_flags_give_the_same_belt_and_an_old_solution_does_not_linger(folder, tmp_path, capsys):
    flags = [*BELT_FLAGS, "--name", "AU Fake", "--figures", "none"]
    assert infer(tmp_path, *flags) == 0
    assert read_rows(tmp_path / "out.csv") == read_rows(folder / "out.csv")[:1]
    assert "one-zone formula, C_e = 40" in capsys.readouterr().out
    assert infer(tmp_path, *flags, "--aspect-ratio", "1e-4") == 0
    assert list((tmp_path / "a" / "runs").iterdir()) == []


UNGUARDED = """
import multiprocessing, diskstir
multiprocessing.set_start_method("spawn", force=True)
results = diskstir.infer_catalogue("belts.csv", jobs=2, shattering_speed="1 cm/s")
print([one.name for one in results])
"""


def test_a_script_needs_no_main_guard_where_workers_are_spawned(tmp_path):
    write_catalogue(tmp_path, "a,1,50,80,40,", "b,1,50,80,40,")
    (tmp_path / "script.py").write_text(UNGUARDED)
    assert subprocess.check_output([sys.executable, "script.py"], cwd=tmp_path) == b"['a', 'b']\n"


def test_the_flag_and_the_argument_map_a_catalogues_own_names(folder, tmp_path):
    path = write_catalogue(tmp_path, ROWS[0], header="Star,M,t,radius_au,width_au,aspect_ratio")
    names = {"name": "Star", "star_mass_msun": "M", "age_myr": "t"}
    flags = [f"--column={ours}={theirs}" for ours, theirs in names.items()]
    assert infer(tmp_path, path, *flags, "--disk-mass", "100 Mearth", "--figures", "none") == 0
    assert read_rows(tmp_path / "out.csv") == read_rows(folder / "out.csv")[:1]
    (result,) = diskstir.infer_catalogue(path, columns=names, shattering_speed="1 cm/s")
    assert (result.name, result.star_mass_msun) == ("AU Fake", 1.5)


def test_nothing_of_the_users_is_replaced(tmp_path, capsys):
    catalogue, mine = write_catalogue(tmp_path, ROWS[0]), tmp_path / "AU Fake.yaml"
    mine.write_text("mine")
    assert main(["infer", catalogue, "-o", catalogue]) == 2
    assert main(["infer", catalogue, "--runs", tmp_path]) == 2
    errors = capsys.readouterr().err
    assert "would replace the catalogue" in errors and "is not an earlier solution" in errors
    assert mine.read_text() == "mine" and ROWS[0] in catalogue.read_text()


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ([], "give a CSV file"),
        (["x.csv", "--disk-mass", "100"], "--disk-mass: '100' needs a unit"),
        (["x.csv", "--age", "5 Myr"], "--age: describes one belt"),
        (["--age", "5 Myr"], "--radius: this flag is missing"),
        (["x.csv"], "x.csv: cannot be read"),
        ([*BELT_FLAGS, "--figures", "gif"], "--figures: 'gif' is not one of"),
    ],
)
def test_bad_flags_stop_before_any_output(tmp_path, capsys, flags, message):
    assert infer(tmp_path, *flags) == 2
    assert message in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == []


def test_a_catalogue_of_bad_rows_fails_but_gives_its_reasons(tmp_path):
    assert infer(tmp_path, write_catalogue(tmp_path, ROWS[1])) == 2
    assert read_rows(tmp_path / "out.csv")[0]["flags"] == "bad_row"


def test_the_example_is_labelled_and_the_docs_name_every_column():
    example = ROOT / "config/examples/made_up_belts.csv"
    read = read_catalogue(example, {})
    assert not read.warnings and all(one.belt.name.startswith("made-up") for one in read.entries)
    page = (ROOT / "docs/infer.md").read_text(encoding="utf-8")
    assert [
        word
        for word in (*COLUMNS, *COLLISIONAL_COLUMNS, *VALIDITY_FLAGS)
        if f"`{word}`" not in page
    ] == []
