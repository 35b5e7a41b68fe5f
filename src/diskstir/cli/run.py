"""`diskstir run`: one run into one file, alone or under a launcher."""

import gc
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from diskstir.cli.progress import Reporter, open_reporter
from diskstir.errors import InputError
from diskstir.solver.parallel.cores import thread_count
from diskstir.stopping import CHECKPOINT_SECONDS, Stopped
from diskstir.wording import counted

_THREAD_VARIABLES = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")


def command(
    run_file: Annotated[Path, typer.Argument(help="The run, in YAML or JSON.")],
    output: Annotated[Path, typer.Option("--output", "-o", help="The NetCDF file to write.")],
    ranks: Annotated[
        int | None,
        typer.Option(min=1, help="Fail unless the launcher has started this many MPI ranks."),
    ] = None,
    threads: Annotated[
        int | None,
        typer.Option(
            min=1,
            help="The most threads to use, within the cores that the process has been given. "
            "The default is OMP_NUM_THREADS or else 8, and 1 under a launcher.",
        ),
    ] = None,
    checkpoint_every: Annotated[
        float, typer.Option(metavar="SECONDS", help="Wall time between checkpoints.")
    ] = CHECKPOINT_SECONDS,
    no_mpi: Annotated[
        bool, typer.Option("--no-mpi", help="Run alone, even if a launcher started this process.")
    ] = False,
    quiet: Annotated[bool, typer.Option("--quiet", "-q", help="Show no progress.")] = False,
) -> None:
    """Evolve a disk and write the result as NetCDF. Also runs under mpiexec or srun.

    A run that was stopped resumes from OUTPUT.checkpoint when the command is repeated.
    """
    if not checkpoint_every >= 0:
        raise InputError(f"--checkpoint-every must be 0 seconds or more, not {checkpoint_every}")
    # Before the block below sets OMP_NUM_THREADS, and before the launcher is forgotten.
    threads = thread_count(threads)
    with _quick_start():
        from diskstir.simulation import run_to_file
        from diskstir.solver.parallel.launcher import forget_launcher
        from diskstir.solver.parallel.startup import check_rank_count, connect

    if no_mpi:
        forget_launcher()
    communicator = connect()
    with open_reporter(quiet) if communicator.rank == 0 else Reporter() as reporter:
        try:
            with communicator.abort_on_error():
                check_rank_count(communicator, ranks)
            warnings = run_to_file(
                run_file,
                output,
                communicator=communicator,
                checkpoint_seconds=checkpoint_every,
                progress=reporter.progress,
                notify=reporter.say,
                threads=threads,
            )
        except Stopped as stop:
            reporter.say(str(stop))
            raise typer.Exit(stop.exit_code) from stop
        for warning in warnings:
            reporter.say(f"warning: {warning}")
        reporter.done(f"wrote {output} on {counted(communicator.size, 'rank', 'ranks')}")


@contextmanager
def _quick_start() -> Iterator[None]:
    """Settings for the libraries that the block loads, unless the process already has them."""
    if "numpy" in sys.modules:
        yield
        return
    # The libraries' own threads would fight the solver for cores, and reorder sums.
    os.environ.update(dict.fromkeys(_THREAD_VARIABLES, "1"))
    # Nobody else sees the temporary file, and NFS and Lustre often refuse locks.
    os.environ.setdefault("HDF5_USE_FILE_LOCKING", "FALSE")
    # Modules live as long as the process, so searching them for garbage only costs time.
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()
