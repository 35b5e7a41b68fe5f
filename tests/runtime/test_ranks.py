import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
import xarray as xr
from runtime.disks import (
    DISKSTIR,
    METHODS,
    MPIEXEC,
    assert_same_result,
    call,
    names_in,
    small_run,
    stop_at,
    write_run,
)

from diskstir.simulation import run_to_file

pytestmark = pytest.mark.skipif(not Path(MPIEXEC).exists(), reason="needs the mpich extra")

HERE = Path(__file__).parent
# Seven annuli divide by neither 2 nor 3; one and two leave ranks without any.
RUNS = {name: small_run(**method) for name, method in METHODS.items()} | {
    "one-annulus": small_run(1),
    "two-annuli": small_run(2, **METHODS["spreading"]),
    "wide": small_run(41, grid={"inner": "30 au", "outer": "150 au", "annuli": 41}),
    "resumed": small_run(),
}


def scenario(ranks, name, folder):
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    program = (sys.executable, HERE / "rank_program.py", name, folder)
    return call(MPIEXEC, "-n", ranks, *program, env=environment)


# Three ranks on two cores spend their time waiting for each other.
@pytest.fixture(scope="module", params=[2, pytest.param(3, marks=pytest.mark.slow)])
def ranks(request):
    return request.param


@pytest.fixture(scope="module")
def folder(tmp_path_factory, ranks):
    """Every run on one rank and on `ranks`; `resumed` starts from a checkpoint of one rank."""
    folder = tmp_path_factory.mktemp("ranks")
    for name, run in RUNS.items():
        run_to_file(write_run(folder, run, f"{name}.json"), folder / f"{name}.1.nc")
    stop_at(5, RUNS["resumed"], folder / f"resumed.{ranks}.nc")
    done = scenario(ranks, "every_run", folder)
    assert done.returncode == 0, done.stderr
    return folder


@pytest.mark.parametrize("name", RUNS)
def test_any_rank_count_gives_the_result_of_one(folder, name, ranks):
    path = folder / f"{name}.{ranks}.nc"
    result = xr.load_dataset(path)
    assert (result.ranks, result.resumes) == (ranks, name == "resumed")
    assert_same_result(path, folder / f"{name}.1.nc", rtol=0)


def test_a_signal_to_one_rank_stops_all_and_one_rank_can_resume(folder, ranks):
    path, steps = folder / f"stopped.{ranks}.nc", []
    assert not path.exists()
    run_to_file(small_run(), path, progress=lambda now: steps.append(now.steps))
    assert steps[0] == 6
    assert_same_result(path, folder / "kb2001.1.nc", rtol=0)


def test_sigterm_to_mpiexec_leaves_a_checkpoint(tmp_path):
    run = write_run(tmp_path, small_run(times={"start": "1 kyr", "stop": "1 Gyr", "count": 5000}))
    command = [MPIEXEC, "-n", "2", DISKSTIR, "run", run, "-o", tmp_path / "out.nc", "--ranks", "2"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        process.stderr.readline()
        process.stderr.readline()
        process.send_signal(signal.SIGTERM)
        assert process.stderr.read().count("checkpoint saved") == 1
    assert names_in(tmp_path) == ["out.nc.checkpoint", "run.json"]


def test_a_failure_on_one_rank_ends_all(tmp_path):
    done = scenario(2, "crash", tmp_path)
    assert done.returncode != 0
    assert "rank 1 of 2 failed: no room on this node" in done.stderr
    assert names_in(tmp_path) == []


def test_the_library_leaves_a_user_s_mpi_program_alone(tmp_path):
    done = scenario(2, "own_runs", tmp_path)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize(
    ("run", "flags", "cause"),
    [
        (small_run(), ["--ranks", 3], "--ranks is 3, but the command runs on 2 ranks"),
        (small_run(modle="kb2001"), [], "modle"),
    ],
    ids=["rank count", "bad run file"],
)
def test_a_refusal_is_given_once_and_nothing_is_written(tmp_path, run, flags, cause):
    words = ["run", write_run(tmp_path, run), "-o", tmp_path / "new" / "out.nc", *flags]
    done = call(MPIEXEC, "-n", 2, DISKSTIR, *words)
    assert done.returncode == 2
    assert done.stderr.count("error:") == len(done.stderr.splitlines()) == 1
    assert cause in done.stderr
    assert names_in(tmp_path) == ["run.json"]


def test_ranks_with_different_files_are_refused_unless_they_run_alone(tmp_path):
    write_run(tmp_path, small_run())
    farm = (MPIEXEC, "-n", 2, "sh", "-c", '"$0" run run.json -o $PMI_RANK.nc $1', DISKSTIR)
    assert "pass --no-mpi" in call(*farm, cwd=tmp_path).stderr
    assert names_in(tmp_path) == ["run.json"]
    assert call(*farm, "--no-mpi", cwd=tmp_path).returncode == 0
    assert xr.load_dataset(tmp_path / "1.nc").ranks == 1


def test_copies_that_mpi_does_not_join_are_refused(tmp_path):
    as_srun_without_mpi = os.environ | {"SLURM_STEP_NUM_TASKS": "2", "SLURM_PROCID": "1"}
    words = ["run", write_run(tmp_path, small_run()), "-o", tmp_path / "out.nc"]
    done = call(DISKSTIR, *words, env=as_srun_without_mpi)
    assert done.returncode == 2
    assert "2 processes were started, but MPI joins only 1" in done.stderr
    assert names_in(tmp_path) == ["run.json"]
