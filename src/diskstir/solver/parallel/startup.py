"""Joining the ranks that a launcher started."""

from diskstir.errors import InputError
from diskstir.solver.parallel.communicator import Communicator
from diskstir.solver.parallel.launcher import detect_launch
from diskstir.wording import counted


def connect() -> Communicator:
    """The ranks that a launcher started, or this process alone, in which case MPI is not loaded.

    Raises InputError unless MPI joins as many ranks as were started.
    """
    launch = detect_launch()
    communicator = Communicator()
    if launch.size != 1:
        started = f"{launch.size or 'several'} processes were started"
        try:
            from diskstir.solver.parallel.mpi import MpiCommunicator
        except (ImportError, RuntimeError) as error:
            raise InputError(
                f"{started}, but MPI cannot be loaded ({str(error).splitlines()[0]}). Install "
                "diskstir's extra `mpich`, or `mpi` to use the site's own library"
            ) from error
        communicator = MpiCommunicator()
        if launch.size not in (None, communicator.size) or launch.rank >= communicator.size:
            raise InputError(
                f"{started}, but MPI joins only {communicator.size} of them as ranks: the "
                "launcher does not match the MPI library. With the mpich wheel, use its own "
                "mpiexec or `srun --mpi=pmi2`; for independent runs, pass --no-mpi"
            )
    return communicator


def check_rank_count(communicator: Communicator, expected_ranks: int | None) -> None:
    """Raise InputError unless the run has the ranks that the user expects, if any are named."""
    if expected_ranks not in (None, communicator.size):
        raise InputError(
            f"--ranks is {expected_ranks}, but the command runs on "
            f"{counted(communicator.size, 'rank', 'ranks')}; start it with "
            f"`mpiexec -n {expected_ranks}` or `srun --mpi=pmi2 -n {expected_ranks}`"
        )
