import os
import pty
import re
import subprocess
import sys
from contextlib import suppress

import numpy as np
import pytest
from runtime.disks import DISKSTIR, call, names_in, small_run, write_run

from diskstir.cli import main
from diskstir.errors import RangeWarning
from diskstir.progress import TimeLeft
from diskstir.simulation import simulate
from diskstir.storage.results import open_result

HOT = small_run(populations=[small_run()["populations"][0] | {"e": 0.4, "i": 0.2}])

WHAT_A_RUN_LOADS = """
import os, sys
from diskstir.cli import main
assert main(sys.argv[1:]) == 0
heavy = {"astropy", "matplotlib", "mpi4py", "pandas", "rich", "scipy.linalg", "xarray"}
print(*sorted(heavy & set(sys.modules)))
print(os.environ["OPENBLAS_NUM_THREADS"])
"""


@pytest.fixture
def words(tmp_path):
    return ["run", str(write_run(tmp_path, small_run())), "-o", str(tmp_path / "out.nc")]


@pytest.fixture
def no_computation(monkeypatch):
    monkeypatch.setattr("diskstir.simulation.Evolution", lambda *_: pytest.fail("it computed"))


def test_a_log_gets_a_few_plain_timed_lines(words, capsys):
    assert main(words) == 0
    output, log = capsys.readouterr()
    lines = log.splitlines()
    assert not output
    assert 4 <= len(lines) <= 16
    assert all(re.fullmatch(r"\[\d\d:\d\d:\d\d +\d+\.\d s\] [^\x1b\r]+", line) for line in lines)
    assert "100%" in log
    assert re.search(r"about [\d.]+ (s|min) remaining", log)
    assert "wrote" in lines[-1]


def test_a_terminal_gets_a_bar(words):
    screen, terminal = pty.openpty()
    shown = b""
    with subprocess.Popen([DISKSTIR, *words], stderr=terminal, env=os.environ | {"TERM": "xterm"}):
        os.close(terminal)
        with suppress(OSError):
            while chunk := os.read(screen, 4096):
                shown += chunk
    os.close(screen)
    assert re.search(r"━+.*100%.*wrote", shown.decode(), re.DOTALL)


def test_progress_rises_evenly_though_the_steps_grow():
    seen = []
    with pytest.warns(RangeWarning):
        simulate(small_run(), progress=seen.append)
    fractions = np.array([progress.fraction for progress in seen])
    assert (np.diff(fractions) > 0).all()
    assert (fractions[-1], seen[-1].time) == (1, pytest.approx(1e8))
    assert np.abs(fractions - np.linspace(0, 1, len(seen))).max() < 0.3


def test_a_range_warning_reaches_the_library_the_log_and_the_file(tmp_path, capsys):
    with pytest.warns(RangeWarning) as caught:
        simulate(HOT)
    messages = [str(warning.message) for warning in caught]
    assert caught[0].filename == __file__
    assert main(["run", write_run(tmp_path, HOT), "-o", tmp_path / "out.nc", "--quiet"]) == 0
    assert capsys.readouterr().err.splitlines() == [f"warning: {each}" for each in messages]
    assert open_result(tmp_path / "out.nc").warnings.splitlines() == messages


def test_a_plain_run_in_a_slurm_job_starts_light_with_one_thread(words):
    assert main(words) == 0  # compiling does load SciPy
    job = {"SLURM_JOB_ID": "7", "SLURM_NTASKS": "4", "SLURM_PROCID": "0"}
    environment = os.environ | job | {"OPENBLAS_NUM_THREADS": "4"}
    done = call(sys.executable, "-c", WHAT_A_RUN_LOADS, *words, env=environment)
    assert done.stdout.split() == ["1"], done.stderr


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["-o", "run.json"], "would replace the run file"),
        (["-o", "link.nc"], "would replace the run file"),
        (["-o", "sigma.csv"], "the name of an input"),
        (["-o", "."], "it is a folder"),
        (["-o", "run.json/out.nc"], "Not a directory"),
        (["-o", "out.nc", "--ranks", "2"], "--ranks is 2, but the command runs on 1 rank;"),
        (["-o", "out.nc", "--checkpoint-every", "nan"], "--checkpoint-every"),
    ],
)
def test_a_refusal_comes_before_the_computation(
    tmp_path, monkeypatch, capsys, no_computation, flags, cause
):
    monkeypatch.chdir(tmp_path)
    before = write_run(tmp_path, small_run()).read_text()
    (tmp_path / "link.nc").symlink_to("run.json")
    assert main(["run", "run.json", *flags]) != 0
    assert cause in capsys.readouterr().err
    assert names_in(tmp_path) == ["link.nc", "run.json"]
    assert (tmp_path / "run.json").read_text() == before


def test_a_launcher_without_mpi4py_is_refused(words, monkeypatch, capsys, no_computation):
    monkeypatch.setitem(sys.modules, "mpi4py", None)
    monkeypatch.setenv("PMI_SIZE", "2")
    monkeypatch.setenv("PMI_RANK", "0")
    assert main(words) == 2
    assert "2 processes were started, but MPI cannot be loaded" in capsys.readouterr().err


def test_the_time_left_follows_the_recent_pace():
    estimate, now = TimeLeft(), 0.0
    assert estimate.seconds(0.0, now) is None
    for percent in range(1, 71):
        now += 1.0 if percent <= 50 else 4.0
        seconds = estimate.seconds(percent / 100, now)
    assert seconds == pytest.approx(30 * 4.0)
