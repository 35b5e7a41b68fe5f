"""What a run has stored at its output times."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np

from diskstir.solver.disk import Array, Disk
from diskstir.solver.processes.planets.profile import profile
from diskstir.solver.processes.planets.rings import Rings
from diskstir.solver.state import Coherent, State


class Forced(NamedTuple):
    """What planets have done. After time, the first three have an axis for e and i."""

    planets: np.ndarray
    """The planets' complex vectors: (times, 2, planets)."""
    mean: np.ndarray
    """Each annulus's mean vector: (times, 2, annuli)."""
    rms: Array
    """The rms size of its coherent vectors."""
    given: Array
    """The random e that has come from secular forcing, and from scattering: (times, 2, annuli)."""

    @classmethod
    def of(cls, disk: Disk, states: Sequence[Coherent]) -> "Forced":
        """The history of these states."""
        rings = Rings(disk)
        mean, squares = zip(*(profile(rings, state) for state in states), strict=True)
        return cls(
            np.array([state.planets for state in states]),
            np.array(mean),
            np.sqrt(squares),
            np.sqrt(np.maximum([state.given for state in states], 0.0)),
        )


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
    forced: Forced | None = None
    """Only in a run with planets."""

    @classmethod
    def of(
        cls, disk: Disk, times: Sequence[float], states: Sequence[State], steps: int, count: int
    ) -> Self:
        """The history of `states`, which took so many steps and evaluations."""
        number = np.array([state.number for state in states])
        rms = np.sqrt([state.dispersion for state in states])
        rms = np.where(number[:, None] > 0, rms, np.nan)
        lost = np.array([state.lost for state in states]) / disk.mass
        moving: dict[str, Any] = {}
        if disk.mean_mass is not None:
            moving["body_mass"] = np.array([state.mass for state in states])
            moving["ground"] = np.array([state.ground for state in states])
        coherent = [state.coherent for state in states if state.coherent]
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
            forced=Forced.of(disk, coherent) if coherent else None,
            **moving,
        )
