"""A mass grid's batches joined into a few groups, which stand for them as stirring bodies.

Most of a cascade's batches hardly stir, and act on large bodies only through their summed mass
and their speeds. A group keeps Σ n m and Σ n m², and joins only batches that are alike or that
matter little. Every batch is still stirred on its own.
"""

from typing import NamedTuple

import numpy as np

from diskstir.physics import orbits, radial_kernel
from diskstir.physics.radial_kernel import ZONE
from diskstir.solver.compilation.vector_math import inline_formulae, inlined, subroutine
from diskstir.solver.disk import Array
from diskstir.solver.neighbours import other_bodies_share
from diskstir.solver.pairs import LANES, MASS, Sources
from diskstir.solver.scrambling import Scrambling

inline_formulae(orbits, radial_kernel)

GROUPS = 12
"""In each annulus."""
_LIGHT = 0.01
"""Bodies below this share of the mass-weighted mean mass count as alike in mass."""
_MASS_SCALE = 1 / 3
"""The rates change with about this power of a body's mass, at a given Σ n m²."""


class Stirrers(NamedTuple):
    """The stirring bodies, with `batches` cells to each annulus."""

    batches: int
    cells: Array
    sources: Sources
    scrambled: Scrambling
    swarm: Array
    others: Array
    """Each cell's `other_bodies_share`."""


@subroutine
def stirring_others(cells: Stirrers, edges: Array, on_grid: int, star_mass: float) -> Array:
    """`other_bodies_share` of every cell, within the reach of close encounters."""
    batches, annuli = cells.batches, len(edges) - 1
    number = cells.sources.number[: annuli * batches].reshape(annuli, batches)
    others, windows = np.ones(len(cells.swarm)), np.zeros(on_grid)
    for j in range(annuli):
        for k in range(on_grid):
            cell = j * batches + k
            hill = orbits.hill_factor(2 * cells.cells[MASS, cell], star_mass)
            edge, width = radial_kernel.close_zone(
                np.sqrt(2 * cells.sources.e_squared[cell]) / hill, ZONE
            )
            windows[k] = (edge + width) * hill * (edges[j] + edges[j + 1])
        shares = other_bodies_share(number, edges, j, windows)
        for k in range(on_grid):
            others[j * batches + k] = shares[k]
    return others


@subroutine
def grouped(cells: Stirrers, on_grid: int, wanted: int, star_mass: float) -> Stirrers:
    """The first `on_grid` batches of each annulus as `wanted` groups, then its placed ones."""
    batches, slots = cells.batches, wanted + cells.batches - on_grid
    annuli = (len(cells.swarm) - LANES) // batches
    size = annuli * slots + LANES
    groups = Stirrers(
        slots,
        np.ones((len(cells.cells), size)),
        Sources(np.ones(size), np.ones(size), np.zeros(size)),
        Scrambling(np.ones(size), np.ones(size), np.zeros(size)),
        np.ones(size),
        np.ones(size),
    )
    for j in range(annuli):
        start = j * batches
        firsts = _first_members(cells, start, on_grid, wanted, star_mass)
        for group in range(wanted):
            copy_cell(cells, start, groups, j * slots + group)
            first, stop = start + firsts[group], start + firsts[group + 1]
            _fill_group(cells, first, stop, groups, j * slots + group)
        for placed in range(slots - wanted):
            copy_cell(cells, start + on_grid + placed, groups, j * slots + wanted + placed)
    for padding in range(annuli * slots, size):
        copy_cell(groups, annuli * slots - 1, groups, padding)
    return groups


@inlined
def copy_cell(cells: Stirrers, cell: int, into: Stirrers, slot: int) -> None:
    """Copy all that describes one cell's bodies."""
    for row in range(len(cells.cells)):
        into.cells[row, slot] = cells.cells[row, cell]
    for row in range(3):
        into.sources[row][slot] = cells.sources[row][cell]
        into.scrambled[row][slot] = cells.scrambled[row][cell]
    into.others[slot] = cells.others[cell]


@inlined
def _fill_group(cells: Stirrers, first: int, stop: int, groups: Stirrers, slot: int) -> None:
    total = squares = e_sum = i_sum = bulk_sum = continuum = others = 0.0
    for cell in range(first, stop):
        mass = cells.sources.number[cell] * cells.cells[MASS, cell]
        square = mass * cells.cells[MASS, cell]
        total, squares = total + mass, squares + square
        e_sum += mass * cells.sources.e_squared[cell]
        i_sum += mass * cells.sources.i_squared[cell]
        bulk_sum += mass * cells.scrambled.bulk_e_squared[cell]
        continuum += square * cells.scrambled.continuum[cell]
        others += square * cells.others[cell]
    groups.sources.number[slot] = 0.0
    if e_sum > 1e-250 and squares > 1e-250:
        groups.cells[MASS, slot] = mass = squares / total
        groups.sources.number[slot] = total / mass
        groups.sources.e_squared[slot] = e_sum / total
        groups.sources.i_squared[slot] = i_sum / total
        groups.scrambled.bulk_e_squared[slot] = bulk_sum / total
        groups.scrambled.e_factor[slot] = (bulk_sum / total) ** 0.1
        groups.scrambled.continuum[slot] = continuum / squares
        groups.others[slot] = others / squares


@subroutine
def _first_members(
    cells: Stirrers, start: int, on_grid: int, wanted: int, star_mass: float
) -> np.ndarray:
    """The batch at which each group of an annulus starts, and `on_grid` for those left over.

    Neighbours are joined, by Ward's rule, where that adds least to the weighted variance.
    """
    held = np.flatnonzero(cells.sources.number[start : start + on_grid] > 0)
    weight, place = _weights_and_places(cells, start + held, star_mass)
    count = len(held)
    following, previous, cost = np.arange(1, count + 1), np.arange(-1, count - 1), np.empty(count)
    for n in range(count):
        cost[n] = _joining_cost(weight, place, n, n + 1)
    for _ in range(count - wanted):
        n = int(np.argmin(cost))
        gone = following[n]
        share = weight[gone] / (weight[n] + weight[gone])
        for axis in range(3):
            place[n, axis] += share * (place[gone, axis] - place[n, axis])
        weight[n] += weight[gone]
        following[n], cost[gone] = following[gone], np.inf
        if following[n] < count:
            previous[following[n]] = n
        cost[n] = _joining_cost(weight, place, n, following[n])
        if previous[n] >= 0:
            cost[previous[n]] = _joining_cost(weight, place, previous[n], n)
    firsts, n = np.full(wanted + 1, on_grid), 0
    for group in range(min(count, wanted)):
        firsts[group], n = held[n], following[n]
    return firsts


@inlined
def _weights_and_places(cells: Stirrers, held: np.ndarray, star_mass: float) -> tuple[Array, Array]:
    """Each batch's shares of the stirring, the mass and the friction, and its ln m, e² and i²."""
    count, mass, sources = len(held), cells.cells[MASS], cells.sources
    parts, sums, place = np.empty((count, 3)), np.zeros(3), np.empty((count, 3))
    weight = np.full(count, 1e-100)
    if count == 0:
        return weight, place
    slowest = sources.e_squared[held[-1]] + orbits.hill_factor(mass[held[-1]], star_mass) ** 2
    for n, cell in enumerate(held):
        parts[n, 0] = sources.number[cell] * mass[cell]
        parts[n, 1] = parts[n, 0] * mass[cell]
        parts[n, 2] = parts[n, 0] / (sources.e_squared[cell] + slowest) ** 2
        for part in range(3):
            sums[part] += parts[n, part]
    light = _LIGHT * sums[1] / (sums[0] + 1e-300)
    for n, cell in enumerate(held):
        for part in range(3):
            weight[n] += parts[n, part] / (sums[part] + 1e-300)
        place[n, 0] = _MASS_SCALE * np.log(mass[cell] + light)
        place[n, 1], place[n, 2] = np.log(sources.e_squared[cell]), np.log(sources.i_squared[cell])
    return weight, place


@inlined
def _joining_cost(weight: Array, place: Array, first: int, second: int) -> float:
    if second >= len(weight):
        return np.inf
    distance = 0.0
    for axis in range(3):
        distance += (place[first, axis] - place[second, axis]) ** 2
    return distance * weight[first] * (weight[second] / (weight[first] + weight[second]))
