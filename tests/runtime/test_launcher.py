import os
import subprocess
import sys

import pytest

from diskstir.solver.parallel.launcher import Launch, detect_launch

BATCH_JOB = {"SLURM_JOB_ID": "7", "SLURM_NTASKS": "4", "SLURM_PROCID": "0"}
STEP = BATCH_JOB | {"SLURM_STEP_NUM_TASKS": "4", "SLURM_PROCID": "3"}
HYDRA = {"PMI_SIZE": "2", "PMI_RANK": "1", "MPI_LOCALNRANKS": "2"}


@pytest.mark.parametrize(
    ("environment", "expected"),
    [
        pytest.param({}, Launch(1, 0), id="no launcher"),
        pytest.param(BATCH_JOB, Launch(1, 0), id="a plain command in a job of four tasks"),
        pytest.param(STEP, Launch(4, 3), id="srun"),
        pytest.param(STEP | {"PMIX_RANK": "3"}, Launch(4, 3), id="srun with pmix"),
        pytest.param(HYDRA, Launch(2, 1), id="mpiexec"),
        pytest.param(STEP | HYDRA, Launch(2, 1), id="mpiexec inside a step"),
        pytest.param(
            {"OMPI_COMM_WORLD_SIZE": "8", "OMPI_COMM_WORLD_RANK": "5"}, Launch(8, 5), id="Open MPI"
        ),
        pytest.param({"PALS_RANKID": "2"}, Launch(None, 2), id="a launcher that gives no size"),
        pytest.param({"PMI_SIZE": "", "PMI_RANK": ""}, Launch(1, 0), id="empty variables"),
    ],
)
def test_the_launcher_is_recognised(environment, expected):
    assert detect_launch(environment) == expected


def test_an_interactive_slurm_shell_is_no_launcher(monkeypatch):
    shell = STEP | {"SLURM_PTY_PORT": "1234"}
    monkeypatch.setattr("os.isatty", lambda descriptor: True)
    assert detect_launch(shell) == Launch(1, 0)
    assert detect_launch(shell | HYDRA) == Launch(2, 1)
    monkeypatch.setattr("os.isatty", lambda descriptor: False)
    assert detect_launch(shell) == Launch(4, 3)  # the tasks of an srun typed in that shell


@pytest.mark.skipif(sys.platform != "linux", reason="Slurm's nodes run Linux")
def test_a_command_that_nohup_has_taken_off_the_slurm_shell_s_terminal_runs_alone(monkeypatch):
    monkeypatch.setattr("os.isatty", lambda descriptor: False)
    window, terminal = os.openpty()
    for stdin, expected in ((terminal, Launch(1, 0)), (subprocess.DEVNULL, Launch(4, 3))):
        with subprocess.Popen(["sleep", "60"], stdin=stdin) as task:
            found = detect_launch(STEP | {"SLURM_PTY_PORT": "1", "SLURM_TASK_PID": str(task.pid)})
            task.kill()
        assert found == expected
    os.close(window)
    os.close(terminal)


def test_a_command_that_is_itself_the_task_of_srun_pty_joins_the_others(monkeypatch):
    monkeypatch.setattr("os.isatty", lambda descriptor: True)
    task = {"SLURM_PTY_PORT": "1", "SLURM_TASK_PID": str(os.getpid())}
    assert detect_launch(STEP | task) == Launch(4, 3)
