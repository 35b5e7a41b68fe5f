"""A change to a sweep's config reruns exactly the jobs that it touches."""

import json
import os
import shutil

import pytest
import xarray as xr
import yaml
from checkout import Checkout, jobs_in
from sweep_configs import base, write_config

OUT = "results/sweeps/my"
DERIVED = [
    "list the runs of my",
    "combine the runs of my",
    "fit power laws to my",
    "draw the overview of my",
    "tabulate the run times",
    f"write {OUT}/report.html",
]
DRAWING = ["draw the overview of my", f"write {OUT}/report.html"]
CASES = {"1": {}, "2": {"star.mass": "2 Msun"}, "3": {"star.mass": "3 Msun"}}


def config(cases=CASES, **more):
    return {"base": base(), "axes": {"m": {"cases": cases}}, **more}


def runs(*labels):
    simulated = [f"simulate my/m-{label} on 1 rank(s)" for label in labels]
    return simulated + copies(*labels)


def copies(*labels):
    return [f"copy to {OUT}/runs/my/m-{label}.nc" for label in labels]


def backwards(value):
    if isinstance(value, dict):
        return {key: backwards(value[key]) for key in sorted(value, reverse=True)}
    return [backwards(item) for item in value] if isinstance(value, list) else value


@pytest.fixture(scope="module")
def checkout(tmp_path_factory):
    """With the sweep finished, by the command, from a file that Snakemake could not read."""
    checkout = Checkout(tmp_path_factory.mktemp("reruns"))
    (checkout.root / "my.yaml").write_text(yaml.safe_dump(config()), encoding="utf-16")
    done = checkout.call("diskstir", "sweep", "my.yaml", "--cores", "1")
    assert jobs_in(done.stderr + done.stdout) == sorted(
        [*runs(1, 2, 3), *DERIVED, "compile_kernels"]
    )
    assert "Traceback" not in done.stderr
    return checkout


def jobs_for(checkout, content, *arguments):
    write_config(checkout.root / "my.yaml", content)
    return checkout.jobs(*arguments, "--configfile", "my.yaml")


def test_a_sweep_has_its_own_folder_and_none_of_the_papers_studies(checkout):
    results = checkout.root / "results"
    files = [path.relative_to(results) for path in results.rglob("*") if path.is_file()]
    assert sorted(str(path) for path in files if not {".store", "logs"} & set(path.parts)) == [
        f"sweeps/my/{name}"
        for name in (
            "combined/my.nc",
            "figures/my_overview.pdf",
            "figures/my_overview.png",
            "fits/my_power_laws.html",
            "fits/my_power_laws.json",
            "report.html",
            "run_times.html",
            *(f"runs/my/m-{label}.nc" for label in CASES),
            "runs/my/study.json",
        )
    ]


def test_the_hashes_cover_all_that_the_jobs_imported(checkout):
    missed = checkout.imports_not_hashed()
    assert missed.keys() >= {"run", "study combine", "study fit", "study plot", "study times"}
    assert not any(missed.values()), missed


def test_the_report_opens_on_the_fit_and_the_overview(checkout):
    page = (checkout.root / OUT / "report.html").read_text()
    assert "Velocity of swarm at the end of my" in page and 'alt=\\"my_overview\\"' in page


def test_another_sweep_into_the_same_folder_is_refused(checkout):
    write_config(checkout.root / "other.yaml", config({"4": {}}))
    done = checkout.call("diskstir", "sweep", "other.yaml", "-o", OUT, check=False)
    assert done.returncode != 0 and "holds the results of my.yaml" in done.stderr
    assert len(list((checkout.root / OUT).glob("runs/my/*.nc"))) == len(CASES)


def test_no_change_reruns_nothing(checkout):
    assert jobs_for(checkout, config(), "-n") == []


def test_comments_key_order_spelling_and_file_dates_rerun_nothing(checkout):
    lines = yaml.safe_dump(backwards(config()), sort_keys=False)
    for old, new in {"e: 0.001": "e: 1e-3  # rms", "1 Gyr": "1000 Myr", "2 Msun": "2M☉"}.items():
        assert old in lines
        lines = lines.replace(old, new)
    for source in ("physics/orbits.py", "figures/style.py"):
        os.utime(checkout.root / "src/diskstir" / source)
    for folder in ("physics", "inputs", "figures"):
        (notebook := checkout.root / "src/diskstir" / folder / ".ipynb_checkpoints").mkdir()
        (notebook / "notes-checkpoint.py").write_text("x = 1")
    assert jobs_for(checkout, "\ufeff# A comment.\n" + lines, "-n") == []


def test_the_rank_count_reruns_nothing(checkout):
    assert jobs_for(checkout, config(ranks=2), "-n") == []


def test_one_more_value_reruns_the_new_run(checkout):
    cases = {"0.5": {"star.mass": "0.5 Msun"}} | CASES
    assert jobs_for(checkout, config(cases), "-n") == sorted(runs(0.5) + DERIVED)


def test_two_swapped_keys_rerun_the_run_that_holds_them(checkout):
    swapped = {"populations.swarm.e": 0.0005, "populations.swarm.i": 0.001}
    assert jobs_for(checkout, config(CASES | {"1": swapped}), "-n") == sorted(runs(1) + DERIVED)


def test_two_swapped_cases_trade_their_stored_runs(checkout):
    cases = CASES | {"2": CASES["3"], "3": CASES["2"]}
    assert jobs_for(checkout, config(cases), "-n") == sorted(copies(2, 3) + DERIVED)


def test_plot_style_reruns_the_figure_even_under_an_old_date(checkout):
    with checkout.edited("src/diskstir/figures/style.py", "#0072B2", "#0072B3", keep_date=True):
        assert jobs_for(checkout, config(), "-n") == DRAWING


@pytest.mark.parametrize("source", ["physics/orbits.py", "analysis/collisions.py"])
def test_the_source_of_a_simulation_reruns_all_and_compiles_first(checkout, source):
    with checkout.edited(f"src/diskstir/{source}", "\n\n", "\n\nEDIT = 1\n", keep_date=True):
        jobs = jobs_for(checkout, config(), "-n")
    assert jobs == sorted([*runs(1, 2, 3), *DERIVED, "compile_kernels"])


def test_a_change_is_seen_without_snakemakes_own_records(checkout):
    records = checkout.root / ".snakemake"
    aside = records.rename(checkout.root / "aside")
    try:
        changed = config(CASES | {"2": {"star.mass": "2.5 Msun"}})
        assert set(jobs_for(checkout, changed, "-n")) >= {*runs(2), *DERIVED}
    finally:
        shutil.rmtree(records)
        aside.rename(records)


def test_a_bad_run_stops_the_workflow_before_any_job(checkout):
    cases = {"0.5": {"star.mass": "0.5 Msun"}, "9": {"star.mas": "9 Msun"}}
    write_config(checkout.root / "bad.yaml", config(cases))
    done = checkout.call("snakemake", "--configfile", "bad.yaml", check=False)
    assert done.returncode != 0
    assert done.stderr.endswith(
        "error: bad.yaml: at m = '9': star.mas: unknown key; did you mean 'mass'?\n"
    )
    assert "Traceback" not in done.stderr
    assert not (checkout.root / "results/sweeps/bad").exists()


def test_a_forced_or_deleted_run_is_computed_again_and_no_other(checkout):
    out = checkout.root / OUT
    index = json.loads((out / "runs/my/study.json").read_text())
    forced, deleted, _ = stored = [out / f".store/{run['key']}.nc" for run in index["runs"]]
    before = [xr.load_dataset(path).wall_time for path in stored]
    deleted.unlink()
    jobs = jobs_for(checkout, config(), "runs", "--forcerun", forced.relative_to(checkout.root))
    assert jobs == sorted([*runs(1, 2), "list the runs of my", "tabulate the run times"])
    after = [xr.load_dataset(out / f"runs/my/m-{label}.nc").wall_time for label in CASES]
    assert [old == new for old, new in zip(before, after, strict=True)] == [False, False, True]


def test_a_removed_value_leaves_the_folder_and_the_fits(checkout):
    """Last, as it changes the results."""
    out = checkout.root / OUT
    kept = (out / "runs/my/m-1.nc").stat().st_mtime_ns
    jobs = jobs_for(checkout, config({"1": {}, "3": CASES["3"]}), "contents")
    assert jobs == sorted(DERIVED[:-1])
    assert sorted(path.name for path in out.glob("runs/my/*.nc")) == ["m-1.nc", "m-3.nc"]
    assert (out / "runs/my/m-1.nc").stat().st_mtime_ns == kept
    fits = json.loads((out / "fits/my_power_laws.json").read_text())["fits"]
    assert {point["run"] for fit in fits for point in fit["points"]} == {"m-1", "m-3"}
    assert xr.load_dataset(out / "combined/my.nc")["m"].values.tolist() == [1, 3]
    assert not (out / "report.html").exists()
