"""A catalogue's belts, solved one by one or in several processes, with the same results."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from types import ModuleType

from diskstir.errors import DiskstirError
from diskstir.inference.assumptions import Assumptions
from diskstir.inference.entry import Entry
from diskstir.inference.files import check_run_files, run_file_name, write_run_file
from diskstir.inference.region import allowed_region
from diskstir.inference.result import Inference
from diskstir.inference.solve import solve_entry

OVERVIEW = "_overview"
"""No belt's file name begins with an underscore."""


@dataclass(frozen=True)
class Outputs:
    """The folder for run files, and the figures' format."""

    folder: Path | None = None
    figures: str | None = None

    def figure(self, stem: str) -> Path | None:
        """Return the path of a figure, or None if none is wanted."""
        if self.folder is None or self.figures is None:
            return None
        return self.folder / "figures" / f"{stem}.{self.figures}"


def solve_entries(
    entries: Sequence[Entry], assumptions: Assumptions, outputs: Outputs, jobs: int
) -> Iterator[Inference]:
    """Each entry's result in turn, once its files are written. The overview is drawn last."""
    if outputs.folder:
        check_run_files(outputs.folder, [entry.stem for entry in entries if entry.belt])
    work = partial(_solve_and_save, assumptions=assumptions, outputs=outputs)
    jobs = min(jobs, sum(entry.belt is not None for entry in entries))
    results = []
    for result in map(work, entries) if jobs <= 1 else _in_processes(work, entries, jobs):
        results.append(result)
        yield result
    if path := outputs.figure(OVERVIEW):
        from diskstir.figures.style import save
        from diskstir.inference.overview import plot_catalogue

        save(plot_catalogue(results), path)


def _solve_and_save(entry: Entry, assumptions: Assumptions, outputs: Outputs) -> Inference:
    result = solve_entry(entry, assumptions)
    if outputs.folder:
        write_run_file(outputs.folder, entry.stem, result)
        result.run_file = run_file_name(entry.stem) if result.run else ""
    if (path := outputs.figure(entry.stem)) and not entry.belt:
        path.unlink(missing_ok=True)
    elif path:
        from diskstir.figures.style import save
        from diskstir.inference.region_figure import draw_region

        save(draw_region(result, allowed_region(result)), path)
    return result


def _in_processes(
    work: Callable[[Entry], Inference], entries: Sequence[Entry], jobs: int
) -> Iterator[Inference]:
    pool = ProcessPoolExecutor(jobs, initializer=_follow_parent)
    try:
        with _main_module_hidden():
            results = pool.map(work, entries)
        yield from results
    except BrokenProcessPool:
        raise DiskstirError("a worker process was killed; try fewer jobs") from None
    finally:
        pool.shutdown(cancel_futures=True)


@contextmanager
def _main_module_hidden() -> Iterator[None]:
    """Keep workers from importing the user's script, which then needs no `__main__` guard.

    Where processes are spawned and not forked, each would otherwise run the script again.
    """
    script, sys.modules["__main__"] = sys.modules["__main__"], ModuleType("__main__")
    try:
        yield
    finally:
        sys.modules["__main__"] = script


def _follow_parent() -> None:
    """Leave Ctrl-C to the parent, and end with it, however it ends."""

    def wait() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=wait, daemon=True).start()
