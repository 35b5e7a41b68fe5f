"""Individual bodies: drawn from a run's populations, and binned back onto its grid."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from diskstir.errors import InputError
from diskstir.inputs.amounts import bodies_per_annulus
from diskstir.inputs.discretise import starting_batches
from diskstir.inputs.population import Population
from diskstir.inputs.run import Run
from diskstir.inputs.text import shown
from diskstir.solver.disk import Array, Disk
from diskstir.solver.history import Forced, History
from diskstir.solver.settings import MassGrid

MOST_BODIES = 2000
TRACERS = 400
"""How many massless bodies stand for the swarms, if these are numerous and light."""
_LIGHT = 1e-3
"""The most that such swarms may weigh, over the lightest planet or placed body."""
_FINE_ANNULI = 4096


@dataclass(frozen=True)
class Bodies:
    """Osculating orbits in cgs. An unbound body has a negative a, and an absorbed one NaN."""

    batch: NDArray[np.intp]
    """Each body's batch in the run at t = 0: (bodies,)."""
    time: Array
    a: Array
    e: Array
    i: Array
    """(times, bodies)."""
    mass: Array | None = None
    """If bodies merge, their masses, with 0 for one that has been absorbed: (times, bodies)."""
    weight: Array | None = None
    """If there are tracers, how many real bodies each body stands for: (bodies,)."""
    angles: Array | None = None
    """If there are planets, the longitudes of pericentre and node: (times, 2, bodies)."""
    planets: np.ndarray | None = None
    """The planets' e exp(iϖ) and i exp(iΩ): (times, 2, planets)."""

    @property
    def number(self) -> Array:
        """How many real bodies each stands for at each time."""
        return np.where(np.isnan(self.a), 0.0, 1.0 if self.weight is None else self.weight)

    def masses(self, disk: Disk) -> Array:
        """Each body's mass at each time."""
        constant = np.broadcast_to(disk.mass[self.batch], self.a.shape)
        return constant if self.mass is None else self.mass


@dataclass(frozen=True)
class Start:
    """The bodies at t = 0, with what only their integration needs: (bodies,) each."""

    bodies: Bodies
    mass: Array
    radius: Array
    is_placed: NDArray[np.bool_]
    is_tracer: NDArray[np.bool_]


def draw_bodies(run: Run, random: np.random.Generator) -> Bodies:
    """Return the orbits of `draw_start`."""
    return draw_start(run, random).bodies


def draw_start(run: Run, random: np.random.Generator) -> Start:
    """Draw the bodies at t = 0, with as little sampling noise as their number allows.

    Each holds an equal share of its batch's radial distribution. e and i are Rayleigh
    distributed, and scaled so that each batch has exactly the run's rms values.
    """
    disk = starting_batches(run)
    traced = _needs_tracers(run, disk)
    counts = _tracer_counts(disk) if traced else _whole_counts(disk)
    owners = {population.name: population for population in run.populations}
    a = [
        placed if len(placed) else _spread_out(owners[name], disk.edges, count, random)
        for name, placed, count in zip(disk.population, disk.placed, counts, strict=True)
    ]
    e, i = (
        np.concatenate([_rayleigh(*pair, random) for pair in zip(rms, counts, strict=True)])
        for rms in (disk.e, disk.i)
    )
    if e.max() >= 1:
        raise InputError("the starting rms e is so high that a body drawn from it is unbound")
    own = np.repeat(np.arange(len(counts)), counts)
    mass, is_placed, batch = disk.mass[own], disk.is_placed[own], own
    if grid := run.mass_grid:
        after_grid = grid.batches + np.cumsum(disk.is_placed) - 1
        batch = np.where(is_placed, after_grid[own], _batch_on(grid, mass))
    bodies = Bodies(
        *(batch, np.zeros(1), np.concatenate(a)[None], e[None], i[None]),
        mass=mass[None] if grid else None,
        weight=(disk.number.sum(axis=0) / counts)[own] if traced else None,
    )
    return Start(bodies, mass, disk.radius[own], is_placed, traced & ~is_placed)


def bin_bodies(bodies: Bodies, disk: Disk, steps: int, grid: MassGrid | None = None) -> History:
    """Return numbers and rms values by annulus and batch; unbound bodies are lost outwards.

    Merging bodies need the run's mass `grid`. Beside planets, an annulus's mean vectors count as
    coherent, and e and i are the rms about them.
    """
    # The first and last rows take what lies off the grid.
    row = np.searchsorted(disk.edges, np.where(bodies.a > 0, bodies.a, np.inf), side="right")
    row[bodies.a == disk.edges[-1]] -= 1
    mass, batch, times = bodies.masses(disk), bodies.batch, np.arange(len(bodies.time))[:, None]
    if grid:
        batch = np.where(disk.is_placed[batch], batch, _batch_on(grid, mass))

    def total(values: np.ndarray) -> np.ndarray:
        sums = np.zeros((len(times), len(disk.edges) + 1, len(disk.mass)), values.dtype)
        np.add.at(sums, (times, row, batch), bodies.number * np.nan_to_num(values))
        return sums

    def mean(values: np.ndarray, axis: int | tuple[()] = ()) -> np.ndarray:
        with np.errstate(invalid="ignore"):
            return total(values)[:, 1:-1].sum(axis) / number.sum(axis)

    number = total(np.ones(1))[:, 1:-1]
    random, forced = [bodies.e, bodies.i], None
    if bodies.angles is not None and bodies.planets is not None:
        vectors = [size * np.exp(1j * bodies.angles[:, kind]) for kind, size in enumerate(random)]
        means = np.stack([mean(vector, axis=2) for vector in vectors], axis=1)
        padded = np.pad(means, ((0, 0), (0, 0), (1, 1)))
        random = [abs(vector - padded[times, kind, row]) for kind, vector in enumerate(vectors)]
        forced = Forced(bodies.planets, means, abs(means), np.full(means.shape, np.nan))
    lost = total(mass / disk.mass[batch])
    return History(
        bodies.time,
        e=np.sqrt(mean(random[0] ** 2)),
        i=np.sqrt(mean(random[1] ** 2)),
        number=number,
        lost_inner=lost[:, 0],
        lost_outer=lost[:, -1],
        spread=np.sqrt(mean((bodies.a - bodies.a[0]) ** 2, axis=1)),
        steps=steps,
        evaluations=steps,
        body_mass=np.nan_to_num(mean(mass)) if grid else None,
        ground=np.zeros(number.shape[:2]) if grid else None,
        forced=forced,
    )


def _batch_on(grid: MassGrid, mass: Array) -> NDArray[np.intp]:
    # A sum of equal masses must not fall below an edge by rounding.
    return np.searchsorted(grid.edges[1:-1], mass * (1 + 1e-9), side="right")


def _needs_tracers(run: Run, disk: Disk) -> bool:
    number = disk.number.sum(axis=0)
    large = [*disk.mass[disk.is_placed], *(planet.mass for planet in disk.planets)]
    if run.collisions or not large or np.rint(number).sum() <= MOST_BODIES:
        return False
    return bool(0 < (number * disk.mass)[~disk.is_placed].sum() < _LIGHT * min(large))


def _tracer_counts(disk: Disk) -> NDArray[np.intp]:
    each = max(TRACERS // np.count_nonzero(~disk.is_placed), 1)
    return np.array([len(placed) or each for placed in disk.placed])


def _whole_counts(disk: Disk) -> NDArray[np.intp]:
    exact = disk.number.sum(axis=0)
    counts = np.rint(exact)
    if counts.sum() > MOST_BODIES:
        raise InputError(
            f"{counts.sum():,.6g} bodies are above the limit of {MOST_BODIES:,} for N-body; "
            "use a narrower ring, or fewer and heavier bodies"
        )
    for name, count, number in zip(disk.population, counts, exact, strict=True):
        if count == 0:
            raise InputError(f"a batch of {shown(name)} holds {number:.2g} bodies, not a whole one")
    return counts.astype(np.intp)


def _spread_out(
    population: Population, edges: Array, count: int, random: np.random.Generator
) -> Array:
    inner, outer = population.between or (edges[0], edges[-1])
    fine = np.geomspace(inner, outer, _FINE_ANNULI + 1)
    enclosed = np.append(0.0, np.cumsum(bodies_per_annulus(population, fine)[:, 0]))
    share = (np.arange(count) + random.random(count)) / count
    return np.interp(share * enclosed[-1], enclosed, fine)


def _rayleigh(rms: float, count: int, random: np.random.Generator) -> Array:
    values = random.rayleigh(size=count)
    return values * rms / np.sqrt(np.mean(values**2))
