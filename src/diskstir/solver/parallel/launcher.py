"""What an MPI launcher or srun has told this process, read without starting MPI."""

import os
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

# (size, rank) variables. mpiexec's come first: inside a Slurm job, it is the one that counts.
_VARIABLES = (
    ("OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_RANK"),
    ("MV2_COMM_WORLD_SIZE", "MV2_COMM_WORLD_RANK"),
    ("PMI_SIZE", "PMI_RANK"),
    ("SLURM_STEP_NUM_TASKS", "SLURM_PROCID"),
)
_MPIEXEC_MARKS = ("MPI_LOCALNRANKS", "OMPI_COMM_WORLD_SIZE", "MV2_COMM_WORLD_SIZE")
_RANK_ONLY_VARIABLES = ("PMIX_RANK", "PALS_RANKID", "ALPS_APP_PE", "PMI_ID")


@dataclass(frozen=True)
class Launch:
    """A process's place among those that were started with it.

    Attributes
    ----------
    size
        The number of processes, or None if only MPI can tell.
    rank
        This process's index, from 0.
    """

    size: int | None
    rank: int


def detect_launch(environment: Mapping[str, str] = os.environ) -> Launch:
    """Return this process's place among those that a launcher started.

    Parameters
    ----------
    environment
        The process's environment variables.

    Returns
    -------
    The size and rank, which are 1 and 0 without a launcher.
    """
    by_mpiexec = any(name in environment for name in _MPIEXEC_MARKS)
    if not by_mpiexec and _typed_in_slurm_shell(environment):
        return Launch(1, 0)
    for size, rank in _VARIABLES:
        if environment.get(size, "").isdecimal() and environment.get(rank, "").isdecimal():
            # mpiexec may start its ranks through a step of one task on each node.
            if size.startswith("SLURM") and environment[size] == "1" and by_mpiexec:
                break
            return Launch(int(environment[size]), int(environment[rank]))
    for rank in _RANK_ONLY_VARIABLES:
        if environment.get(rank, "").isdecimal():
            return Launch(None, int(environment[rank]))
    return Launch(1, 0)


def forget_launcher() -> None:
    """Make this process one that no launcher started."""
    for name in (*(name for pair in _VARIABLES for name in pair), *_RANK_ONLY_VARIABLES):
        os.environ.pop(name, None)


def _typed_in_slurm_shell(environment: Mapping[str, str]) -> bool:
    """A shell from `srun --pty` has a whole step's variables, but what is typed in it runs once."""
    task = environment.get("SLURM_TASK_PID")
    if "SLURM_PTY_PORT" not in environment or task == str(os.getpid()):
        return False
    if any(map(os.isatty, (0, 1, 2))):
        return True
    # nohup and setsid take the terminal from a command, but the shell, which is Slurm's task, keeps
    # it. The tasks of an srun that is typed in the shell inherit SLURM_PTY_PORT, and have none.
    with suppress(OSError):
        return Path(f"/proc/{task}/fd/0").readlink().is_relative_to("/dev/pts")
    return False
