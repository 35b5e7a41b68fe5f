"""Individual bodies: drawn from a run's populations, and binned back onto its grid."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from diskstir.errors import InputError
from diskstir.inputs.amounts import bodies_per_annulus
from diskstir.inputs.discretise import build_disk
from diskstir.inputs.population import Population
from diskstir.inputs.run import Run
from diskstir.inputs.text import shown
from diskstir.solver.disk import Array, Disk
from diskstir.solver.history import History

MOST_BODIES = 2000
_FINE_ANNULI = 4096


@dataclass(frozen=True)
class Bodies:
    """Osculating heliocentric orbits in cgs. An unbound body has a negative a."""

    batch: NDArray[np.intp]
    """Each body's batch in the run: (bodies,)."""
    time: Array
    a: Array
    e: Array
    i: Array
    """(times, bodies)."""


def draw_bodies(run: Run, random: np.random.Generator) -> Bodies:
    """Draw the bodies at t = 0, with as little sampling noise as their number allows.

    Each holds an equal share of its batch's radial distribution. e and i are Rayleigh
    distributed, and scaled so that each batch has exactly the run's rms values.
    """
    disk = build_disk(run)
    counts = _whole_counts(disk)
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
    batch = np.repeat(np.arange(len(counts)), counts)
    return Bodies(batch, np.zeros(1), np.concatenate(a)[None], e[None], i[None])


def bin_bodies(bodies: Bodies, disk: Disk, steps: int) -> History:
    """Return numbers and rms values by annulus and batch; unbound bodies are lost outwards."""
    # The first and last rows take what lies off the grid.
    row = np.searchsorted(disk.edges, np.where(bodies.a > 0, bodies.a, np.inf), side="right")
    row[bodies.a == disk.edges[-1]] -= 1
    cell = (np.arange(len(bodies.time))[:, None], row, bodies.batch)

    def total(values: Array | float) -> Array:
        sums = np.zeros((len(bodies.time), len(disk.edges) + 1, len(disk.mass)))
        np.add.at(sums, cell, values)
        return sums

    number = total(1.0)
    on_grid = number[:, 1:-1]
    with np.errstate(invalid="ignore"):
        e, i = (np.sqrt(total(x**2)[:, 1:-1] / on_grid) for x in (bodies.e, bodies.i))
        moved = total((bodies.a - bodies.a[0]) ** 2)[:, 1:-1].sum(axis=1) / on_grid.sum(axis=1)
    lost_inner, lost_outer = number[:, 0], number[:, -1]
    return History(bodies.time, e, i, on_grid, lost_inner, lost_outer, np.sqrt(moved), steps, steps)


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
