"""How far a run has come."""

import math
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias


@dataclass(frozen=True)
class Progress:
    """What a `progress` callback is given after each step."""

    time: float
    """The simulated time reached, in yr."""
    end_time: float
    """The run's last time, in yr."""
    steps: int
    fraction: float
    """A rough share of the work that is done, rising from 0 to 1."""


ProgressCallback: TypeAlias = Callable[[Progress], object]


def work_fraction(time: float, first_step: float, end_time: float) -> float:
    """ln(1 + t/t₁) / ln(1 + t_end/t₁): steps grow with time, so work is even in log t."""
    if time >= end_time:
        return 1.0
    return math.log1p(time / first_step) / math.log1p(end_time / first_step)


class TimeLeft:
    """Estimates the wall time that a run still needs, from its recent pace."""

    def __init__(self) -> None:
        self._marks: deque[tuple[float, float]] = deque()

    def seconds(self, fraction: float, now: float) -> float | None:
        """The estimate at the wall time `now`, in s; None until there is a pace to go by."""
        marks = self._marks
        marks.append((now, fraction))
        # Early steps say little about late ones, so only the last tenth of the run counts.
        while len(marks) > 2 and marks[1][1] < fraction - 0.1:
            marks.popleft()
        then, before = marks[0]
        return (1 - fraction) * (now - then) / (fraction - before) if fraction > before else None
