"""A disk cut into annuli and mass batches: what the solver starts from."""

from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]


class Planet(NamedTuple):
    """A planet's mass and its orbit at t = 0, in cgs and radians."""

    name: str
    mass: float
    a: float
    e: float
    i: float
    pericentre: float
    node: float


@dataclass(frozen=True)
class Disk:
    """Plain cgs numbers. Batches follow the populations, small to large within each."""

    star_mass: float
    edges: Array
    """The annuli's borders, rising: (annuli + 1,)."""
    population: tuple[str, ...]
    """Each batch's population."""
    mass: Array
    radius: Array
    e: Array
    i: Array
    """One body's mass and radius, and the starting rms e and i: (batches,). On a mass grid the
    first two are nominal, and e and i are given for each cell: (annuli, batches)."""
    number: Array
    """Bodies at t = 0, fractions allowed: (annuli, batches)."""
    placed: tuple[Array, ...]
    """Each batch's individually placed semimajor axes; empty for a swarm."""
    mean_mass: Array | None = None
    """On a mass grid, the mean mass of each cell's bodies at t = 0: (annuli, batches)."""
    planets: tuple[Planet, ...] = ()
    blown_out: Array | float = 0.0
    """Each annulus's mass in grains that lie below the mass grid from the start."""
    drag: Array | None = None
    """With drag, each batch's −a da/dt, which is the same at every a: (batches,)."""

    @property
    def body_mass(self) -> Array:
        """The mean mass of each cell's bodies at t = 0: (annuli, batches)."""
        return np.tile(self.mass, (len(self.a), 1)) if self.mean_mass is None else self.mean_mass

    @property
    def a(self) -> Array:
        """The annuli's midpoints."""
        return (self.edges[1:] + self.edges[:-1]) / 2

    @property
    def width(self) -> Array:
        return np.diff(self.edges)

    @property
    def area(self) -> Array:
        return 2 * np.pi * self.a * self.width

    @property
    def is_placed(self) -> NDArray[np.bool_]:
        """Which batches hold individually placed bodies."""
        return np.array([len(positions) > 0 for positions in self.placed])

    def annulus_of(self, a: Array) -> NDArray[np.intp]:
        """The annulus that holds each semimajor axis; the outer edge belongs to the last."""
        return np.clip(np.searchsorted(self.edges, a, side="right") - 1, 0, len(self.edges) - 2)
