"""All that changes as a disk evolves."""

from dataclasses import dataclass, fields
from typing import Self

import numpy as np

from diskstir.solver.disk import Array, Disk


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
    variance: Array
    """The mean square change in a that goes with the stirring so far: (batches,)."""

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
            ground=np.zeros(annuli),
            variance=np.zeros(batches),
        )

    def arrays(self) -> dict[str, Array]:
        """The fields by name, from which `State(**arrays)` makes the state again."""
        return {field.name: getattr(self, field.name) for field in fields(self)}
