"""The bodies of a run's cells, on plain arrays, so that a run's warnings need no xarray."""

from typing import TYPE_CHECKING

import numpy as np

from diskstir.analysis.strength import Bodies
from diskstir.solver.disk import Array, Disk

if TYPE_CHECKING:
    from diskstir.solver.history import History


def true_bodies(disk: Disk, history: "History") -> Bodies:
    """Return the mass in g and the radius in cm of each cell's bodies: (times, annuli, batches)."""
    mass = disk.mass if history.body_mass is None else history.body_mass
    mass = np.broadcast_to(mass, history.number.shape)
    return mass, disk.radius * np.cbrt(mass / disk.mass)


def heaviest_numbers(number: Array, mass: Array, count: Array | float) -> Array:
    """Return how many of each cell's bodies are among the heaviest `count` along the last axis."""
    order = np.argsort(-mass, axis=-1)
    counted = np.minimum(np.take_along_axis(number, order, -1).cumsum(axis=-1), count)
    taken = np.empty(number.shape)
    np.put_along_axis(taken, order, np.diff(counted, prepend=0), -1)
    return taken
