"""All that changes as a disk evolves."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any, Self

import numpy as np

from diskstir.solver.disk import Array, Disk


@dataclass(frozen=True)
class Coherent:
    """The motion that planets force. Each array holds eccentricities first, then inclinations.

    Vectors are the complex numbers e exp(iϖ) and i exp(iΩ).
    """

    planets: np.ndarray
    """The planets' vectors: (2, planets)."""
    rings: np.ndarray
    """The vector in the middle of each of the belt's `Rings`: (2, rings)."""
    free: np.ndarray
    """The part of it that precesses at the ring's own rate."""
    mixed: np.ndarray
    """The free part that has become random, while its phase is still known."""
    winding: Array
    """The radians by which that part turns over a unit of ln a."""
    blur: Array
    """The radians of that winding which the random epicycles span, but at least one."""
    peak: Array
    """The largest size that each ring's vector has had."""
    given: Array
    """The random e² that each annulus has got from secular forcing, and from scattering by the
    planets: (2, annuli)."""


@dataclass(frozen=True)
class State:
    """The disk at one moment, in cgs. Its arrays are never changed in place.

    A cell is one batch in one annulus. An empty cell has a `number` of zero, and still holds a
    positive mass and dispersion, so that it can fill.
    """

    number: Array
    """The bodies in each cell, fractions allowed: (annuli, batches)."""
    mass: Array
    """The mean mass of a cell's bodies: (annuli, batches)."""
    dispersion: Array
    """The mean e² and i²: (2, annuli, batches)."""
    lost: Array
    """The mass that has spread over the grid's inner and outer edge: (2, batches)."""
    ground: Array
    """The mass that each annulus has ground to below the mass grid: (annuli,)."""
    dragged: Array
    """The mass that drag has carried over the inner edge: (batches,)."""
    variance: Array
    """The mean square change in a that goes with the stirring so far: (batches,)."""
    coherent: Coherent | None = None
    """Only in a run with planets."""

    @property
    def cell_mass(self) -> Array:
        """The mass of all the bodies in each cell."""
        return self.number * self.mass

    @classmethod
    def initial(cls, disk: Disk) -> Self:
        """The state at t = 0."""
        annuli, batches = disk.number.shape
        return cls(
            number=np.array(disk.number, dtype=float, order="C"),
            mass=np.array(disk.body_mass, order="C"),
            dispersion=np.array(
                [np.broadcast_to(rms**2, (annuli, batches)) for rms in (disk.e, disk.i)]
            ),
            lost=np.zeros((2, batches)),
            ground=np.zeros(annuli) + disk.blown_out,
            dragged=np.zeros(batches),
            variance=np.zeros(batches),
        )

    def arrays(self) -> dict[str, Array]:
        """The fields by name, from which `from_arrays` makes the state again."""
        arrays = {name: value for name, value in vars(self).items() if name != "coherent"}
        return arrays | (vars(self.coherent) if self.coherent else {})

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, Array]) -> Self:
        """The state that has these `arrays`."""
        own: dict[str, Any] = dict(arrays)
        coherent = {
            field.name: own.pop(field.name) for field in fields(Coherent) if field.name in own
        }
        return cls(**own, coherent=Coherent(**coherent) if coherent else None)
