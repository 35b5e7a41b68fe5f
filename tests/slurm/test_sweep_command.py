"""`diskstir sweep` with a cluster's profile, after a closed terminal, and with a stale lock."""

import os
import re
import shutil
import signal
import subprocess

import pytest
import xarray as xr
from runtime.disks import DISKSTIR, call, small_run, write_run
from slurm.checkout import ROOT, slow_run, wait_until_stepping


def sweep(folder, *words):
    done = call(DISKSTIR, "sweep", "my.json", "-o", "out", *words, cwd=folder)
    return done.returncode, done.stdout + done.stderr


@pytest.mark.parametrize(
    ("options", "ranks"),
    [
        pytest.param(["--profile", "site", "--config", "summaries=false"], 5, id="the profile's"),
        pytest.param(["--config=max_ranks=3", "--profile", "site"], 3, id="the user's"),
        pytest.param(["--jobs", "9"], 1, id="--jobs without a cluster"),
    ],
)
def test_a_dry_run_shows_the_ranks_that_the_job_would_take(tmp_path, options, ranks):
    write_run(tmp_path, {"base": small_run(), "ranks": 7}, "my.json")
    shutil.copytree(ROOT / "profiles/slurm", tmp_path / "site")
    with (tmp_path / "site/config.yaml").open("a") as profile:
        profile.write("config: {max_ranks: 5}\n")
    status, text = sweep(tmp_path, "--cores", 1, "--", "-np", *options, "--", "runs")
    assert status == 0, text
    assert f"my/my on {ranks} rank" in text
    assert re.findall(r"(?:pmi2|mpiexec) -n (\d+)", text) == ([str(ranks)] if ranks > 1 else [])


def start_long_sweep(folder, ranks):
    """Start a sweep on a terminal of its own, and return once it is computing."""
    write_run(folder, {"base": slow_run(2000), "ranks": ranks}, "my.json")
    window, terminal = os.openpty()
    words = [DISKSTIR, "sweep", "my.json", "-o", "out", "--cores", "2", "--", "runs", "--retries=2"]
    streams = dict.fromkeys(("stdin", "stdout", "stderr"), terminal)
    process = subprocess.Popen(words, cwd=folder, start_new_session=True, **streams)
    os.close(terminal)
    wait_until_stepping(folder / "out", process)
    return process, window


def test_a_closed_terminal_leaves_a_checkpoint_and_no_lock(tmp_path):
    process, window = start_long_sweep(tmp_path, ranks=2)
    os.close(window)
    os.killpg(process.pid, signal.SIGHUP)
    assert process.wait(timeout=120) != 0
    assert list(tmp_path.glob("out/.store/*.checkpoint"))
    assert not list(tmp_path.glob(".snakemake/locks/*"))
    status, text = sweep(tmp_path, "--cores", 1, "--", "runs")
    assert status == 0, text
    assert xr.load_dataset(tmp_path / "out/runs/my/my.nc").resumes == 1


def test_the_unlock_flag_frees_the_folder_of_a_killed_sweep(tmp_path):
    process, window = start_long_sweep(tmp_path, ranks=1)
    os.killpg(process.pid, signal.SIGKILL)
    process.wait()
    os.close(window)
    assert list(tmp_path.glob(".snakemake/locks/*"))
    assert sweep(tmp_path, "--unlock")[0] == 0
    assert not list(tmp_path.glob(".snakemake/locks/*"))
