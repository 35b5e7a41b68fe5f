"""A job for each belt, and a change reruns exactly the belts that it touches."""

import shutil

import pytest
import yaml
from checkout import Checkout
from inference.sample_belts import COARSE, HEADER, read_rows, write_catalogue

import diskstir
from diskstir.cli import main
from diskstir.inference.plan import BeltJobs
from diskstir.sweeps.plan import Plan
from diskstir.sweeps.reading import read_config

OPTIONS = {"disk_mass": "100 Mearth", **COARSE}
FIRST, SECOND, BAD = "AU Fake,1.5,50,80,40,0.03,", "b,1,50,80,40,0.04,30", "c,1,old,80,40,,"
GATHERING = ["draw the overview of the belts", "tabulate the belts"]
OUT = "results/sweeps/my/infer"


def belt_jobs(*names):
    return [f"{verb} the belt {name}" for name in names for verb in ("solve", "draw")]


def write_config(folder, rows, **options):
    write_catalogue(folder, *rows, header=f"{HEADER},disk_mass_mearth")
    config = {"infer": {"catalogue": "belts.csv", **OPTIONS, **options}}
    (folder / "my.yaml").write_text(yaml.safe_dump(config))
    return folder / "my.yaml"


def planned(folder, rows, **options):
    plan = Plan(read_config([write_config(folder, rows, **options)]))
    return plan, BeltJobs(plan)


def jobs_for(checkout, rows, *arguments):
    write_config(checkout.root, rows)
    jobs = checkout.jobs("infer", *arguments, "--configfile", "my.yaml")
    return [job for job in jobs if not job.startswith("the belts are in")]


@pytest.fixture(scope="module")
def checkout(tmp_path_factory):
    checkout = Checkout(tmp_path_factory.mktemp("belts"))
    expected = [*belt_jobs("AU-Fake", "b"), *GATHERING, "compile_kernels"]
    assert jobs_for(checkout, [FIRST, BAD, SECOND]) == sorted(expected)
    return checkout


def test_the_workflow_writes_what_the_library_does(checkout, tmp_path):
    out, table = checkout.root / OUT, tmp_path / "belts.csv"
    diskstir.infer_catalogue(checkout.root / "belts.csv", output=table, runs=tmp_path, **OPTIONS)
    assert (out / "belts.csv").read_text() == table.read_text()
    assert (out / "runs/AU Fake.yaml").read_text() == (tmp_path / "AU Fake.yaml").read_text()


def test_an_edited_row_reruns_that_belt_alone_and_order_and_spelling_nothing(checkout):
    rows = [SECOND.replace("0.04", "0.05"), FIRST.replace("50", "0.05 Gyr"), BAD]
    assert jobs_for(checkout, rows, "-n") == sorted([*belt_jobs("b"), *GATHERING])


def test_an_option_changes_the_tasks_of_the_belts_that_use_it(tmp_path):
    def changed(**options):
        new = planned(tmp_path, [FIRST, SECOND], **options)[1].tasks
        return [belt for belt in new if new[belt] != old[belt]]

    old = planned(tmp_path, [FIRST, SECOND])[1].tasks
    assert changed(disk_mass="10 Mearth") == ["AU-Fake"]
    assert changed(q=3.6) == ["AU-Fake", "b"]
    assert changed(q="7/2", smallest=None) == []


def test_the_config_maps_a_catalogues_own_names(tmp_path):
    def tasks(row, **options):
        return planned(tmp_path, [row], **options)[1].tasks

    swapped = {"radius_au": "width_au", "width_au": "radius_au"}
    assert tasks(FIRST.replace("80,40", "40,80"), columns=swapped) == tasks(FIRST)


def test_a_removed_row_takes_its_files_along(checkout, tmp_path):
    out = shutil.copytree(checkout.root / OUT, tmp_path / "infer")
    written = (out / "runs/AU Fake.yaml").stat().st_mtime_ns
    plan, jobs = planned(tmp_path, [FIRST])
    (index := tmp_path / "index.json").write_text(plan.staged[jobs.index])
    assert main(["belts", "table", index, out / ".solved", out / "belts.csv", out / "x.html"]) == 0
    assert [row["name"] for row in read_rows(out / "belts.csv")] == ["AU Fake"]
    assert list(out.rglob("b.*")) == []
    assert (out / "runs/AU Fake.yaml").stat().st_mtime_ns == written
