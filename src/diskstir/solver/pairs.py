"""What the models' pair sums share: the layout of cells, and the output of one evaluation.

A cell is one batch in one annulus. Cells are numbered annulus by annulus, so the neighbours of
an annulus are one contiguous run that a loop can vectorise.
"""

import copy
from abc import ABC, abstractmethod
from functools import cached_property
from typing import ClassVar, NamedTuple, Self

import numpy as np

from diskstir.physics import bodies, encounters, integrals, orbits
from diskstir.physics.elementary import choose
from diskstir.physics.orbits import Real, hill_factor, orbital_frequency
from diskstir.solver.compilation.vector_math import inline_formulae, inlined
from diskstir.solver.disk import Array, Disk
from diskstir.solver.settings import Settings
from diskstir.solver.state import State

inline_formulae(bodies, encounters, integrals, orbits)

# The channels of an evaluation, (annuli, batches, CHANNELS).
RATE_E = 0  # de²/dt
RATE_I = 1  # di²/dt
HEATING = 2  # the viscous part of d(e² + i²)/dt
WORK = 3  # pairs summed, by which the annuli are divided
DRIFT = 4  # d⟨Δz⟩/dt, with z = 1/a; this and the next two are there only with spreading
VARIANCE = 5  # d⟨Δz²⟩/dt
ENERGY_DRIFT = 6  # the speed in z at which e² moves, beyond that of its bodies
CHANNELS = 7
# Runs with collisions need two more: the share of e² and of i² that friction takes in a second.
FRICTION_E, FRICTION_I = CHANNELS, CHANNELS + 1

LANES = 8
"""Runs of cells are padded to a multiple of this, since a scalar remainder would cost as much as
the whole vector loop."""

# The rows of `PairModel.cells`.
A, HALF_WIDTH, OMEGA, MASS, RADIUS, PER_AREA = range(6)


class Sources(NamedTuple):
    """The stirring bodies, cell by cell, with the padding that a `CellRange` needs."""

    e_squared: Array
    i_squared: Array
    number: Array


class CellRange(NamedTuple):
    """Consecutive cells. Unsigned indices spare a loop numba's handling of negative ones."""

    start: np.uint64
    stop: np.uint64
    padded_stop: np.uint64


class Hottest(NamedTuple):
    """Each annulus's largest e² and i² among its occupied cells, or zero."""

    e_squared: Array
    i_squared: Array


class Target(NamedTuple):
    """The cell that is being stirred, and its e² and i²."""

    cell: int
    e_squared: float
    i_squared: float


class PairModel(ABC):
    """The rates of a disk, as sums over pairs of cells."""

    runs_in_threads: ClassVar[bool] = False
    """Whether several threads may call `evaluate` at once, and would gain by it."""
    # A user's model need not call the constructor below.
    _on_mass_grid = False

    def __init__(self, disk: Disk, settings: Settings) -> None:
        self.disk, self._on_mass_grid = disk, disk.mean_mass is not None
        self.swarm = self._per_cell(1.0 - disk.is_placed)
        """One for a cell of a swarm, zero for one of placed bodies."""
        omega = orbital_frequency(disk.star_mass, disk.a)
        by_annulus = [row[:, None] for row in (disk.a, disk.width / 2, omega)]
        rows = [*by_annulus, disk.mass, disk.radius, 1 / disk.area[:, None]]
        self.cells = np.array([self._per_cell(row) for row in rows])

    @cached_property
    def hill(self) -> Array:
        """χ of each batch with each cell."""
        hill = hill_factor(self.disk.mass[:, None] + self.disk.mass, self.disk.star_mass)
        return np.array([self._per_cell(row) for row in hill])

    @cached_property
    def inverse_hill(self) -> Array:
        return 1 / self.hill

    @abstractmethod
    def evaluate(
        self, own: Array, others: Array, number: Array, start: int, stop: int, out: Array
    ) -> None:
        """Fill `out[start:stop]` with the channels of those annuli's occupied cells.

        `own` and `others` hold e² and i², (2, annuli, batches), of the stirred and the stirring
        bodies. They differ only while the integrator takes derivatives. A cell's result must not
        depend on `start` and `stop`, so that any number of ranks or threads gives the same bits.
        """

    def at(self, state: State) -> Self:
        """The model for a step from `state`, whose bodies may have grown."""
        if not self._on_mass_grid:
            return self
        grown = copy.copy(self)
        grown.cells = self.cells.copy()
        grown.cells[MASS] = self._per_cell(state.mass)
        return grown

    def _per_cell(self, values: Real) -> Array:
        flat = np.broadcast_to(values, self.disk.number.shape).ravel()
        return np.pad(flat, (0, LANES), mode="edge")


@inlined
def padded_sources(others: Array, number: Array, cells: Array) -> Sources:
    """e², i² and the number of bodies of every cell, with the padding that `cell_run` needs."""
    size = cells.shape[1]
    e_squared, i_squared, count = np.ones(size), np.ones(size), np.zeros(size)
    annuli, batches = number.shape
    for annulus in range(annuli):
        for batch in range(batches):
            cell = annulus * batches + batch
            e_squared[cell] = others[0, annulus, batch]
            i_squared[cell] = others[1, annulus, batch]
            count[cell] = number[annulus, batch]
    return Sources(e_squared, i_squared, count)


@inlined
def cell_run(first: int, last: int, batches: int) -> CellRange:
    """The cells of annuli `first` to `last`."""
    return padded_range(first * batches, (last + 1) * batches)


@inlined
def padded_range(begin: int, end: int) -> CellRange:
    """The cells from `begin` up to `end`."""
    return CellRange(np.uint64(begin), np.uint64(end), np.uint64(end + (begin - end) % LANES))


@inlined
def stirring_bodies(cell: int, other: int, run: CellRange, count: Array, swarm: Array) -> float:
    """The bodies of `other` that stir `cell`: none in the padding, and no placed body itself."""
    bodies = count[other] - choose(other == np.uint64(cell), 1 - swarm[cell], 0.0)
    return choose(other < run.stop, bodies, 0.0)


@inlined
def pair_half_width(own: float, other: float) -> float:
    """Half the range of separations that a pair of cells stands for; the same from either side."""
    return (own + other) * choose(own * other > 0, 0.5, 1.0)


@inlined
def hottest(own: Array, others: Array, number: Array) -> Hottest:
    """Each annulus's largest e² and i² among its occupied cells, or zero."""
    e_squared, i_squared = np.zeros(len(number)), np.zeros(len(number))
    for j in range(number.shape[0]):
        for batch in range(number.shape[1]):
            if number[j, batch] > 0:
                e_squared[j] = max(e_squared[j], own[0, j, batch], others[0, j, batch])
                i_squared[j] = max(i_squared[j], own[1, j, batch], others[1, j, batch])
    return Hottest(e_squared, i_squared)
