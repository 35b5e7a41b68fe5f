"""Several ranks: the one module that knows mpi4py. Importing it starts MPI."""

import math
import sys
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from mpi4py import MPI
from numpy.typing import NDArray

from diskstir.errors import DiskstirError
from diskstir.solver.disk import Array
from diskstir.solver.parallel.communicator import Communicator, T

# How long a failed rank waits to learn whether all have failed, before it aborts the rest.
_GRACE_SECONDS = 1.0
_LEAST_SPIN_SECONDS = 1e-4
_LONGEST_NAP_SECONDS = 1e-3


class MpiCommunicator(Communicator):
    def __init__(self) -> None:
        self._work = MPI.COMM_WORLD
        # Failures meet on a communicator of their own, as healthy ranks may be in any call.
        self._failures, request = self._work.Idup()
        _wait(request)
        self.rank = self._work.rank
        self.size = self._work.size
        self._shared_at = time.thread_time()

    def share(self, values: Array, bounds: NDArray[np.int64]) -> None:
        offsets = bounds * math.prod(values.shape[1:])
        layout = (np.diff(offsets), offsets[:-1])
        request = self._work.Iallgatherv(MPI.IN_PLACE, [values, layout, MPI.DOUBLE])
        # Ranks with a core each arrive within a small share of the time they have computed.
        _wait(request, spin=(time.thread_time() - self._shared_at) / 4)
        self._shared_at = time.thread_time()

    def on_first_rank(self, task: Callable[[], T]) -> T:
        value: Any = None
        failure = None
        if self.rank == 0:
            try:
                value = task()
            except DiskstirError as error:
                failure = error
        _wait(self._work.Ibarrier())
        value, failure = self._work.bcast((value, failure))
        if failure is not None:
            raise failure
        return value

    def gather(self, value: T) -> list[T]:
        _wait(self._work.Ibarrier())
        return self._work.allgather(value)

    @contextmanager
    def abort_on_error(self) -> Iterator[None]:
        try:
            yield
        except BaseException as error:
            if not _wait(self._failures.Ibarrier(), limit=_GRACE_SECONDS):
                self._abort(error)
            raise

    def _abort(self, error: BaseException) -> None:
        try:
            if not isinstance(error, DiskstirError):
                traceback.print_exception(error)
            cause = str(error) or type(error).__name__
            print(f"error: rank {self.rank} of {self.size} failed: {cause}", file=sys.stderr)
            sys.stderr.flush()
            time.sleep(0.1)  # launchers drop the output that they have not yet passed on
        finally:
            self._work.Abort(1)


def _wait(request: MPI.Request, *, spin: float = 0.0, limit: float = math.inf) -> bool:
    """Poll for `spin` seconds, then nap between polls. Returns false after `limit` seconds.

    MPI's own waits hold the core throughout, which stalls ranks that have to share one.
    """
    start = time.monotonic()
    while not request.Test():
        waited = time.monotonic() - start
        if waited > limit:
            return False
        if waited > spin + _LEAST_SPIN_SECONDS:
            time.sleep(min(waited / 8, _LONGEST_NAP_SECONDS))
    return True
