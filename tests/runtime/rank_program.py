"""Started by mpiexec: `rank_program.py SCENARIO FOLDER`."""

import sys
from contextlib import suppress
from pathlib import Path

from runtime.disks import signal_at, small_run

from diskstir.simulation import run_to_file, simulate
from diskstir.solver.parallel.startup import connect
from diskstir.stopping import Stopped


def every_run(folder):
    """Make each run in the folder; then stop one on the last rank alone."""
    communicator = connect()
    for run in sorted(folder.glob("*.json")):
        run_to_file(run, run.with_suffix(f".{communicator.size}.nc"), communicator=communicator)
    progress = signal_at(5) if communicator.rank == communicator.size - 1 else None
    with suppress(Stopped):
        run_to_file(
            small_run(),
            folder / f"stopped.{communicator.size}.nc",
            communicator=communicator,
            progress=progress,
        )


def own_runs(folder):
    """A user's MPI program, whose ranks each call the library with a run of their own."""
    from mpi4py import MPI

    sizes = MPI.COMM_WORLD.allgather(simulate(small_run(3 + MPI.COMM_WORLD.rank)).sizes["annulus"])
    assert sizes == [3, 4]


def crash(folder):
    communicator = connect()

    def fail(progress):
        if communicator.rank == 1 and progress.steps == 3:
            raise MemoryError("no room on this node")

    run_to_file(small_run(), folder / "out.nc", communicator=communicator, progress=fail)


if __name__ == "__main__":
    globals()[sys.argv[1]](Path(sys.argv[2]))
