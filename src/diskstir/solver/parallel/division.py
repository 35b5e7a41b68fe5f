"""Work on the annuli, divided among the ranks and their threads."""

import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from numpy.typing import NDArray

from diskstir.solver.disk import Array
from diskstir.solver.parallel.communicator import Communicator

_SECONDS_PER_THREAD = 5e-4
"""A thread with less to do than this would not pay for its start."""
_LEARNING = 0.3
"""The weight of the latest timing in each annulus's cost."""


class Division:
    """Cuts one task that comes again and again into ranges of annuli that take equally long.

    The cuts follow the clock, so they differ from run to run. The task must therefore give each
    annulus the same bits whatever range it lies in.
    """

    def __init__(self, annuli: int, communicator: Communicator, threads: int) -> None:
        self._communicator, self._most_threads = communicator, min(threads, annuli)
        self._cost = np.ones(annuli)
        self._threads = 1
        self._calls = 0

    def fill(self, task: Callable[[int, int], None], out: Array, work: Array) -> None:
        """Complete `out` on every rank, where `task(start, stop)` fills `out[start:stop]`.

        `work` is a view into `out`, (annuli, entries). The task counts each annulus's work in it.
        """
        communicator, threads = self._communicator, self._threads
        if communicator.size == self._most_threads == 1:
            task(0, len(out))
            return
        bounds = balanced_bounds(self._cost, communicator.size * threads)
        own = bounds[communicator.rank * threads :][: threads + 1].tolist()

        def timed(part: int) -> None:
            start, stop, started = own[part], own[part + 1], time.perf_counter()
            task(start, stop)
            seconds = time.perf_counter() - started
            # The time goes to the other ranks with the results, in place of the count.
            counted = work[start:stop].sum(axis=1) + 1
            work[start:stop, 0] = counted * (seconds / max(counted.sum(), 1))

        if threads == 1:
            timed(0)
        else:
            # No thread outlives the call, so the process can fork at any other moment.
            with ThreadPoolExecutor(threads - 1) as pool:
                others = pool.map(timed, range(1, threads))
                timed(0)
                list(others)
        communicator.share(out, bounds[::threads])
        self._learn(work[:, 0])

    def _learn(self, seconds: Array) -> None:
        self._calls += 1
        # The first call also loads or compiles the kernels.
        weight = 1.0 if self._calls <= 2 else _LEARNING
        self._cost = weight * seconds + (1 - weight) * self._cost
        worthwhile = self._cost.sum() / (_SECONDS_PER_THREAD * self._communicator.size)
        self._threads = max(min(int(worthwhile), self._most_threads), 1)


def balanced_bounds(work: Array, parts: int) -> NDArray[np.int64]:
    """Where to cut the annuli so that each part has about the same work: (parts + 1,)."""
    middles = np.cumsum(work) - work / 2
    bounds = np.searchsorted(middles, np.arange(parts + 1) * (work.sum() / parts))
    bounds[-1] = len(work)
    return bounds.astype(np.int64)
