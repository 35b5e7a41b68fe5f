"""An annulus's batches joined into a few groups, which stand for them as stirring bodies.

Small bodies hardly stir, and act on large ones only through their summed mass and their speeds.
A group keeps Σ n m and Σ n m², and joins only batches that are alike or that matter little
(group_members.py). Every batch is still stirred on its own.
"""

from typing import NamedTuple

import numpy as np

from diskstir.physics import orbits, radial_kernel
from diskstir.physics.elementary import exp, log
from diskstir.physics.radial_kernel import ZONE
from diskstir.solver import group_members
from diskstir.solver.compilation.vector_math import inline_formulae, inlined, leaf, subroutine
from diskstir.solver.disk import Array
from diskstir.solver.neighbours import other_bodies_share
from diskstir.solver.pairs import LANES, MASS, Sources
from diskstir.solver.scrambling import Scrambling

inline_formulae(orbits, radial_kernel)

FEWEST_BATCHES = 21
"""A run with fewer batches, and no mass grid, is summed batch by batch."""
GROUP_ERROR = 5e-4
"""The error that one group may make at the default tolerance, as a share of a body's rates."""


class Stirrers(NamedTuple):
    """The stirring bodies, as cells or as groups, annulus after annulus."""

    cells: Array
    sources: Sources
    scrambled: Scrambling
    swarm: Array
    others: Array
    """Each one's `other_bodies_share`."""


class Groups(NamedTuple):
    """The groups of a disk. The last slot of `stirrers` is spare."""

    stirrers: Stirrers
    starts: np.ndarray
    """The slot at which each annulus starts: (annuli + 1,)."""
    first_batch: np.ndarray
    """The batch of each group's first member."""


@inlined
def blank_stirrers(cells: Array) -> Stirrers:
    """Stirrers at these `cells`, with no bodies yet."""
    size = cells.shape[1]
    return Stirrers(
        cells,
        Sources(np.ones(size), np.ones(size), np.zeros(size)),
        Scrambling(np.ones(size), np.ones(size), np.zeros(size)),
        np.ones(size),
        np.ones(size),
    )


@subroutine
def stirring_others(
    sources: Sources, mass: Array, edges: Array, on_grid: int, star_mass: float
) -> Array:
    """`other_bodies_share` of every cell, within the reach of close encounters."""
    annuli = len(edges) - 1
    batches = (len(mass) - LANES) // annuli
    number = sources.number[: annuli * batches].reshape(annuli, batches)
    others, windows = np.ones(len(mass)), np.zeros(on_grid)
    for j in range(annuli if on_grid else 0):
        own_mass, e_squared = mass[j * batches :], sources.e_squared[j * batches :]
        for k in range(on_grid):
            hill = group_members.hill(2 * own_mass[k], star_mass)
            edge, width = radial_kernel.close_zone(np.sqrt(2 * e_squared[k]) / hill, ZONE)
            windows[k] = (edge + width) * hill * (edges[j] + edges[j + 1])
        shares = other_bodies_share(number, edges, j, windows)
        for k in range(on_grid):
            others[j * batches + k] = shares[k]
    return others


@subroutine
def grouped(
    each: Stirrers, in_swarm: Array, dispersion: Array, allowed: float, star_mass: float
) -> Groups:
    """The cells as groups. Those not `in_swarm` stay alone, and empty ones are left out.

    The members are chosen by their `dispersion`, (2, annuli, batches). An integrator holds that
    still while it tries others, so the rates are smooth within a step.
    """
    _, annuli, batches = dispersion.shape
    firsts, stops = np.empty(len(in_swarm), np.int64), np.empty(len(in_swarm), np.int64)
    starts, rows = np.zeros(annuli + 1, np.int64), np.empty((group_members.ROWS, batches))
    for j in range(annuli):
        own, slot = slice(j * batches, (j + 1) * batches), starts[j]
        number, mass, is_swarm = each.sources.number[own], each.cells[MASS][own], in_swarm[own]
        others = each.others[own]
        for k in range(batches):
            rows[group_members.HELD, k] = number[k] * mass[k] * is_swarm[k]
            rows[group_members.MASS, k], rows[group_members.OTHERS, k] = mass[k], others[k]
            rows[group_members.E_SQUARED, k] = dispersion[0, j, k]
            rows[group_members.I_SQUARED, k] = dispersion[1, j, k]
        group_members.weigh(rows, number, star_mass)
        starts[j + 1] = slot + group_members.cut(rows, number, allowed, firsts[slot:], stops[slot:])

    size = starts[-1] + LANES
    groups = blank_stirrers(np.ones((len(each.cells), size)))
    for j in range(annuli):
        for slot in range(starts[j], starts[j + 1]):
            first, stop = j * batches + firsts[slot], j * batches + stops[slot]
            copy_cell(each, first, groups, slot)
            if stop > first + 1:
                _fill_group(each, first, stop, groups, slot)
    for padding in range(starts[-1], size):
        copy_cell(each, len(in_swarm) - 1, groups, padding)
        firsts[padding] = -1
    return Groups(groups, starts, firsts)


@leaf
def copy_cell(cells: Stirrers, cell: int, into: Stirrers, slot: int) -> None:
    """Copy all that describes one cell's bodies."""
    for row in range(len(cells.cells)):
        into.cells[row, slot] = cells.cells[row, cell]
    into.sources.e_squared[slot] = cells.sources.e_squared[cell]
    into.sources.i_squared[slot] = cells.sources.i_squared[cell]
    into.sources.number[slot] = cells.sources.number[cell]
    into.scrambled.bulk_e_squared[slot] = cells.scrambled.bulk_e_squared[cell]
    into.scrambled.e_factor[slot] = cells.scrambled.e_factor[cell]
    into.scrambled.continuum[slot] = cells.scrambled.continuum[cell]
    into.others[slot] = cells.others[cell]


@leaf
def _fill_group(cells: Stirrers, first: int, stop: int, groups: Stirrers, slot: int) -> None:
    total = squares = e_sum = i_sum = bulk_sum = continuum = others = 0.0
    for cell in range(np.uint64(first), np.uint64(stop)):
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
        groups.scrambled.e_factor[slot] = exp(0.1 * log(bulk_sum / total))
        groups.scrambled.continuum[slot] = continuum / squares
        groups.others[slot] = others / squares
