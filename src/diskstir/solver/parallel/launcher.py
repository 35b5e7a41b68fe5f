"""What an MPI launcher or srun has told this process, read without starting MPI."""

import os
from collections.abc import Mapping
from dataclasses import dataclass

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
    size: int | None
    """The number of processes started together; None if only MPI can tell."""
    rank: int


def detect_launch(environment: Mapping[str, str] = os.environ) -> Launch:
    """This process's place among those started with it; one of one without a launcher."""
    by_mpiexec = any(name in environment for name in _MPIEXEC_MARKS)
    # A shell from `srun --pty` has a whole step's variables, but what is typed in it runs once.
    if "SLURM_PTY_PORT" in environment and not by_mpiexec and any(map(os.isatty, (0, 1, 2))):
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
