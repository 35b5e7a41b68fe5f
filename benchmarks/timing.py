"""Medians of repeated calls and of whole processes."""

import json
import os
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median
from typing import NamedTuple

import netCDF4

from diskstir.inputs.discretise import build_disk
from diskstir.inputs.run import Run
from diskstir.solver.evolution import Evolution
from diskstir.solver.history import History

BIN = Path(sys.executable).parent


class Process(NamedTuple):
    seconds: float
    solver_seconds: float
    megabytes: float


def seconds_of(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def median_seconds(*actions: Callable[[], object], repeats: int) -> list[float]:
    """Each action's median, taken in turns so that a drift of the machine hits all alike."""
    rounds = [[seconds_of(action) for action in actions] for _ in range(repeats)]
    return [median(column) for column in zip(*rounds, strict=True)]


def run_process(run: Run, folder: Path, ranks: int = 1, command: str = "run") -> Process:
    source, output = folder / "run.json", folder / "out.nc"
    source.write_text(json.dumps(run.resolved()))
    launcher = [BIN / "mpiexec", "-n", str(ranks)] if ranks > 1 else []
    start = time.perf_counter()
    with (folder / "log").open("w") as log:
        arguments = [*launcher, BIN / "diskstir", command, source, "-o", output]
        one_thread = os.environ | {"OMP_NUM_THREADS": "1"}
        process = subprocess.Popen(arguments, stdout=log, stderr=log, env=one_thread)
        _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    if status:
        raise RuntimeError((folder / "log").read_text())
    with netCDF4.Dataset(output) as result:
        return Process(seconds, result.wall_time, usage.ru_maxrss / 1024)


def median_processes(folder: Path, *jobs: tuple[Run, int], repeats: int) -> list[Process]:
    """Medians for each (run, ranks), taken in turns."""
    rounds = [[run_process(run, folder, ranks) for run, ranks in jobs] for _ in range(repeats)]
    by_job = zip(*rounds, strict=True)
    return [Process(*map(median, zip(*samples, strict=True))) for samples in by_job]


def evolved(evolution: Evolution) -> Evolution:
    while not evolution.finished:
        evolution.step()
    return evolution


def solve(run: Run) -> History:
    return evolved(Evolution(build_disk(run), run.settings())).history()
