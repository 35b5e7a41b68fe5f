"""From a run's description to its result: in memory, or in a file with checkpoints and ranks."""

import json
import os
import time
import warnings
from collections.abc import Callable
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from diskstir.analysis.validity import range_warnings, size_warnings
from diskstir.atomic import WriteError, check_writable
from diskstir.errors import InputError, RangeWarning, SolverError
from diskstir.inputs.discretise import build_disk
from diskstir.inputs.run import RunSource, load_run
from diskstir.physics.constants import YEAR
from diskstir.progress import Progress, ProgressCallback, work_fraction
from diskstir.solver.disk import Disk
from diskstir.solver.evolution import Evolution
from diskstir.solver.parallel.communicator import Communicator
from diskstir.solver.parallel.cores import thread_count
from diskstir.solver.settings import Settings
from diskstir.stopping import CHECKPOINT_SECONDS, Stopped, StopSignals
from diskstir.storage.checkpoint import Checkpoint, CheckpointFile
from diskstir.storage.layout import Result, format_version, result_values
from diskstir.storage.netcdf import write_netcdf
from diskstir.storage.provenance import code_attributes

if TYPE_CHECKING:
    import xarray as xr

_INPUT_SUFFIXES = (".yaml", ".yml", ".json", ".csv")


def simulate(
    run: RunSource, *, progress: ProgressCallback | None = None, threads: int | None = None
) -> "xr.Dataset":
    """Evolve a disk in this process, and return the dataset that `diskstir run` would write.

    MPI is never used, so each rank of an MPI program can make runs of its own.

    Parameters
    ----------
    run
        The path of a run file, a mapping with the same keys, or the result of `load_run`.
    progress
        A function that is called with a `Progress` after each step.
    threads
        The most threads to use; the result is the same on any number. The default is
        ``OMP_NUM_THREADS`` or else eight, and one in a worker of a pool or under an MPI launcher.
        A run never takes more than the cores that its process or job has been given.

    Returns
    -------
    xarray.Dataset
        The disk at each output time. Every variable has a ``units`` attribute.

    Raises
    ------
    InputError
        If the run is not valid.
    SolverError
        If the integration cannot go on.

    Warns
    -----
    RangeWarning
        For each way in which the run leaves the range of its model.
    """
    from diskstir.storage.results import as_dataset

    simulation = _Simulation(_Setup.of(run), Communicator(), progress, thread_count(threads))
    while not simulation.evolution.finished:
        simulation.step()
    result = simulation.result()
    for message in _warnings_of(result):
        warnings.warn(message, RangeWarning, stacklevel=2)
    return as_dataset(result)


def run_to_file(
    run: RunSource,
    output: str | os.PathLike[str],
    *,
    communicator: Communicator | None = None,
    checkpoint_seconds: float = CHECKPOINT_SECONDS,
    progress: ProgressCallback | None = None,
    notify: Callable[[str], None] = lambda message: None,
    threads: int | None = None,
) -> list[str]:
    """Evolve a disk into a NetCDF file, going on from its checkpoint if it has one.

    Parameters
    ----------
    run
        The path of a run file, a mapping with the same keys, or the result of `load_run`.
    output
        The file to write.
    communicator
        The ranks that share the run, all of which make this call. Rank 0 alone touches files.
    checkpoint_seconds
        The wall time between checkpoints.
    progress
        A function that is called with a `Progress` after each step.
    notify
        A function that rank 0 calls with messages about checkpoints.
    threads
        The most threads of each rank, as for `simulate`.

    Returns
    -------
    list of str
        The run's range warnings.

    Raises
    ------
    Stopped
        After SIGTERM, SIGINT or SIGHUP, once a checkpoint is written.
    """
    communicator = communicator or Communicator()
    target = Path(output).expanduser()
    with communicator.abort_on_error(), StopSignals() as signals:
        _check_same_command(communicator, run, target)
        setup = communicator.on_first_rank(lambda: _prepare(run, target))
        threads = min(communicator.gather(thread_count(threads)))
        simulation = _Simulation(setup, communicator, progress, threads)
        writer = _OutputWriter(simulation, target, notify)
        writer.resume()
        while not simulation.evolution.finished:
            writer.step()
            # Until now there was nothing to save, and compiling should stay interruptible.
            signals.catch()
            writer.after_step(signals.received, checkpoint_seconds)
        return communicator.on_first_rank(writer.finish)


@dataclass(frozen=True)
class _Setup:
    disk: Disk
    settings: Settings
    resolved: str
    warnings: list[str]

    @classmethod
    def of(cls, source: RunSource) -> "_Setup":
        run = load_run(source)
        return cls(build_disk(run), run.settings(), json.dumps(run.resolved()), size_warnings(run))


@dataclass
class _Counters:
    first_step: float = 0.0
    seconds: float = 0.0
    resumes: int = 0


class _Simulation:
    """An evolution with its clock and its progress."""

    def __init__(
        self,
        setup: _Setup,
        communicator: Communicator,
        progress: ProgressCallback | None,
        threads: int,
    ) -> None:
        self.setup, self.communicator = setup, communicator
        self._progress = progress
        self._counters = _Counters()
        self._started = time.monotonic()
        self.evolution = Evolution(setup.disk, setup.settings, communicator, threads)

    def step(self) -> None:
        self.evolution.step()
        now, end, counters = self.evolution.time, self.setup.settings.times[-1], self._counters
        counters.first_step = counters.first_step or float(now)
        if self._progress:
            fraction = work_fraction(now, counters.first_step, end)
            self._progress(Progress(now / YEAR, end / YEAR, self.evolution.steps, fraction))

    def checkpoint(self) -> Checkpoint:
        counters = asdict(self._counters) | {"seconds": self._seconds()}
        return Checkpoint(self.evolution.snapshot(), self.evolution.outputs, counters)

    def restore(self, checkpoint: Checkpoint) -> None:
        self.evolution.restore(checkpoint.snapshot, checkpoint.outputs)
        self._counters = _Counters(**checkpoint.counters)
        self._counters.resumes += 1

    def result(self) -> Result:
        disk, settings, history = self.setup.disk, self.setup.settings, self.evolution.history()
        values = result_values(disk, history)
        attributes: dict[str, str | int | float] = {
            "format_version": format_version(values),
            "model": settings.model,
            "run": self.setup.resolved,
            **code_attributes(),
            "ranks": self.communicator.size,
            "steps": int(history.steps),
            "evaluations": int(history.evaluations),
            "wall_time": self._seconds(),
            "resumes": self._counters.resumes,
            "warnings": "\n".join(self.setup.warnings + range_warnings(disk, settings, history)),
        }
        return Result(values, attributes)

    def _seconds(self) -> float:
        return self._counters.seconds + time.monotonic() - self._started


class _OutputWriter:
    """Keeps a simulation's work on disk: its checkpoints, and at last its result."""

    def __init__(
        self, simulation: _Simulation, target: Path, notify: Callable[[str], None]
    ) -> None:
        self._simulation, self._target, self._notify = simulation, target, notify
        self._communicator = simulation.communicator
        self._file = CheckpointFile(target, simulation.setup.disk, simulation.setup.settings)
        self._saved_at = time.monotonic()

    def resume(self) -> None:
        if checkpoint := self._communicator.on_first_rank(lambda: self._file.load(self._notify)):
            self._simulation.restore(checkpoint)
            if self._communicator.rank == 0:
                self._notify(f"resuming from {self._file.path} at {self._moment()}")

    def step(self) -> None:
        """Make a step; a run that cannot go on keeps what it has reached."""
        try:
            self._simulation.step()
        except SolverError as error:
            if not self._simulation.evolution.steps:
                raise
            saved = self._communicator.on_first_rank(self._save)
            raise SolverError(f"{error}; {saved}") from error

    def after_step(self, signal_number: int, interval: float) -> None:
        """Save if it is time to, and stop if any rank was told to: all after the same step."""
        communicator = self._communicator
        if self._simulation.evolution.finished:
            return
        signals = np.full(communicator.size, float(signal_number))
        communicator.share(signals, np.arange(communicator.size + 1, dtype=np.int64))
        if stop := int(signals.max()):
            raise Stopped(stop, communicator.on_first_rank(self._save))
        # Every rank holds the whole state, so the others need not know of a timed checkpoint.
        if communicator.rank == 0 and time.monotonic() - self._saved_at >= interval:
            try:
                self._file.save(self._simulation.checkpoint())
            except WriteError as error:
                self._notify(f"{error}; going on without this checkpoint")
            self._saved_at = time.monotonic()

    def finish(self) -> list[str]:
        result = self._simulation.result()
        try:
            write_netcdf(result.contents(), self._target)
        except WriteError as error:
            raise WriteError(f"{error}; {self._save()}") from error
        self._file.remove()
        return _warnings_of(result)

    def _save(self) -> str:
        try:
            self._file.save(self._simulation.checkpoint())
        except WriteError as error:
            return f"no new checkpoint was saved ({error})"
        return f"checkpoint saved at {self._moment()}, from which the same command resumes"

    def _moment(self) -> str:
        return f"t = {self._simulation.evolution.time / YEAR:.4g} yr"


def _prepare(run: RunSource, target: Path) -> _Setup:
    setup = _Setup.of(run)
    check_writable(target)
    if isinstance(run, str | os.PathLike) and target.exists() and target.samefile(run):
        raise InputError(f"{target}: the output would replace the run file; choose another name")
    if target.suffix.lower() in _INPUT_SUFFIXES:
        raise InputError(f"{target}: this is the name of an input; let the output end in .nc")
    return setup


def _check_same_command(communicator: Communicator, run: RunSource, target: Path) -> None:
    source = os.fspath(run) if isinstance(run, str | os.PathLike) else None
    if len(set(communicator.gather((source, str(target))))) > 1:
        raise InputError(
            "the ranks were given different files, but they share one run; "
            "for independent runs under one launcher, pass --no-mpi"
        )


def _warnings_of(result: Result) -> list[str]:
    return str(result.attributes["warnings"]).splitlines()
