"""What a run has stored at its output times."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from diskstir.solver.disk import Array, Disk
from diskstir.solver.state import State


@dataclass(frozen=True)
class History:
    """Plain cgs numbers; time is the first axis of each."""

    time: Array
    e: Array
    i: Array
    """rms values, NaN where there are no bodies: (times, annuli, batches)."""
    number: Array
    lost_inner: Array
    lost_outer: Array
    """Bodies that have spread over each edge of the grid, counted at their batch's nominal mass:
    (times, batches)."""
    spread: Array
    """The rms distance that Jacobi's integral ties to the stirring so far: (times, batches)."""
    steps: int
    evaluations: int
    body_mass: Array | None = None
    """On a mass grid, the mean mass of each cell's bodies: (times, annuli, batches)."""
    ground: Array | None = None
    """On a mass grid, the mass that has been ground to below it: (times, annuli)."""

    @classmethod
    def of(
        cls, disk: Disk, times: Sequence[float], states: Sequence[State], steps: int, count: int
    ) -> Self:
        """The history of `states`, which took so many steps and evaluations."""
        number = np.array([state.number for state in states])
        rms = np.sqrt([state.dispersion for state in states])
        rms = np.where(number[:, None] > 0, rms, np.nan)
        lost = np.array([state.lost for state in states]) / disk.mass
        moving = {}
        if disk.mean_mass is not None:
            moving["body_mass"] = np.array([state.mass for state in states])
            moving["ground"] = np.array([state.ground for state in states])
        return cls(
            time=np.array(times[: len(states)]),
            e=rms[:, 0],
            i=rms[:, 1],
            number=number,
            lost_inner=lost[:, 0],
            lost_outer=lost[:, 1],
            spread=np.sqrt([state.variance for state in states]),
            steps=steps,
            evaluations=count,
            **moving,
        )
