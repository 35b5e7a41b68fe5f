"""What the processes of one run do together."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from diskstir.solver.disk import Array

T = TypeVar("T")


class Communicator:
    """A single process; `MpiCommunicator` overrides it for several."""

    rank = 0
    size = 1

    def share(self, values: Array, bounds: NDArray[np.int64]) -> None:
        """Complete `values` in place, of which rank r has filled `values[bounds[r]:bounds[r+1]]`.

        `values` is C-contiguous, with any number of dimensions. A rank's part may be empty.
        """

    def on_first_rank(self, task: Callable[[], T]) -> T:
        """Do `task` on rank 0 alone; every rank gets its value, or its DiskstirError."""
        return task()

    def gather(self, value: T) -> list[T]:
        """Every rank's value, on every rank."""
        return [value]

    @contextmanager
    def abort_on_error(self) -> Iterator[None]:
        """Let no rank wait for one that has failed inside this block."""
        yield
