"""What a run has stored at its output times."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np

from diskstir.solver.disk import Array, Disk
from diskstir.solver.processes.planets.profile import stored_profile
from diskstir.solver.processes.planets.rings import Rings
from diskstir.solver.state import State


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
    dragged: Array | None = None
    """With drag, the mass that it has carried over the inner edge: (times, batches)."""

    @classmethod
    def of(
        cls, disk: Disk, times: Sequence[float], states: Sequence[State], steps: int, count: int
    ) -> Self:
        """The history of `states`, which took so many steps and evaluations."""
        number = np.array([state.number for state in states])
        squares, forced = np.array([state.dispersion for state in states]), None
        if disk.planets:
            squares, forced = _with_forcing(disk, states, squares)
        rms = np.where(number[:, None] > 0, np.sqrt(squares), np.nan)
        lost = np.array([state.lost for state in states]) / disk.mass
        optional: dict[str, Any] = {}
        if disk.mean_mass is not None:
            optional["body_mass"] = np.array([state.mass for state in states])
            optional["ground"] = np.array([state.ground for state in states])
        if disk.drag is not None:
            optional["dragged"] = np.array([state.dragged for state in states])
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
            forced=forced,
            **optional,
        )


def _with_forcing(disk: Disk, states: Sequence[State], random: Array) -> tuple[Array, Forced]:
    """The random e² and i² as they are stored, and the coherent motion."""
    rings, coherent = Rings(disk), [state.coherent for state in states if state.coherent]
    profiles, factors = zip(*(stored_profile(rings, state) for state in states), strict=True)
    forced = Forced(
        planets=np.array([each.planets for each in coherent]),
        mean=np.array([each.mean for each in profiles]),
        rms=np.sqrt([each.mean_square for each in profiles]),
        given=np.sqrt(np.maximum([each.given for each in coherent], 0.0)),
    )
    return random * np.array(factors)[..., None], forced
