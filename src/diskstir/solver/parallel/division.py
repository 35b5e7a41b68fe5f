"""Work on the annuli, divided among the ranks and their threads."""

import time
from collections import deque
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise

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

    def __init__(
        self, annuli: int, communicator: Communicator, threads: int, pieces: int = 1
    ) -> None:
        """Each thread's share is cut into `pieces`, which go to whichever thread is free."""
        self._communicator, self._most_threads = communicator, min(threads, annuli)
        self._pieces = pieces
        self._cost = np.ones(annuli)
        self._calls = 0

    def fill(
        self,
        task: Callable[[int, int], None],
        out: Array,
        work: Array,
        is_needed: NDArray[np.bool_] | bool = True,
    ) -> None:
        """Complete `out` on every rank, where `task(start, stop)` fills `out[start:stop]`.

        `work` is a view into `out`, (annuli, entries). The task counts each annulus's work in it,
        and spends no time on those that are not needed.
        """
        communicator = self._communicator
        if communicator.size == self._most_threads == 1:
            task(0, len(out))
            return
        is_needed = np.broadcast_to(is_needed, len(out))
        cost = self._cost * is_needed
        bounds = balanced_bounds(cost, communicator.size)
        first, last = bounds[communicator.rank : communicator.rank + 2].tolist()

        def timed(start: int, stop: int) -> None:
            started = time.perf_counter()
            task(start, stop)
            seconds = time.perf_counter() - started
            # The time goes to the other ranks with the results, in place of the count.
            counted = (work[start:stop].sum(axis=1) + 1) * is_needed[start:stop]
            work[start:stop, 0] = counted * (seconds / max(counted.sum(), 1))

        threads = min(int(cost[first:last].sum() / _SECONDS_PER_THREAD), self._most_threads)
        if threads <= 1 or not self._calls:
            timed(first, last)
        else:
            cuts = first + np.unique(balanced_bounds(cost[first:last], threads * self._pieces))
            _in_threads(timed, deque(pairwise(cuts.tolist())), threads)
        communicator.share(out, bounds)
        self._calls += 1
        # The first call also loads or compiles the kernels.
        self._cost += (
            (1.0 if self._calls <= 2 else _LEARNING) * is_needed * (work[:, 0] - self._cost)
        )


def _in_threads(
    task: Callable[[int, int], None], ranges: deque[tuple[int, int]], threads: int
) -> None:
    """No thread outlives the call, so the process can fork at any other moment."""

    def work_through() -> None:
        while True:
            try:
                start, stop = ranges.popleft()
            except IndexError:
                return
            task(start, stop)

    with ThreadPoolExecutor(threads - 1) as pool:
        others = [pool.submit(work_through) for _ in range(threads - 1)]
        work_through()
        for other in others:
            other.result()


def balanced_bounds(work: Array, parts: int) -> NDArray[np.int64]:
    """Where to cut the annuli so that each part has about the same work: (parts + 1,)."""
    middles = np.cumsum(work) - work / 2
    bounds = np.searchsorted(middles, np.arange(parts + 1) * (work.sum() / parts))
    bounds[0], bounds[-1] = 0, len(work)
    return bounds.astype(np.int64)
