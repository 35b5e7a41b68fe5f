"""The mass grid that all swarms share when bodies merge or break, and their start on it."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from diskstir.inputs import limits
from diskstir.inputs.amounts import bodies_per_annulus
from diskstir.inputs.collisions import BLOWOUT, DEFAULT_MASS_RATIO, Collisions
from diskstir.inputs.population import Population
from diskstir.inputs.sections import InvalidKeyError
from diskstir.inputs.star import Star
from diskstir.inputs.units import RADIUS
from diskstir.physics.bodies import body_mass, body_radius
from diskstir.physics.size_distribution import mean_body_mass, power_law_pieces
from diskstir.solver.disk import Array
from diskstir.solver.settings import MassGrid

_SMALLEST_FRAGMENT = 0.1  # cm
_SMALLEST_GRAIN = 1e-7  # cm, for a star that expels nothing
_ROUNDING = 1e-9


class GridBodies(NamedTuple):
    """The swarms' bodies in each cell of the mass grid: (annuli, batches)."""

    number: Array
    mass: Array
    """One body's mean mass in g; the batch's own where there are none."""
    e: Array
    i: Array
    """Weighted by mass. An empty cell has those of the nearest bodies."""
    below: Array
    """Each annulus's mass in bodies below the grid."""


def mass_grid(
    collisions: Collisions, swarms: Sequence[Population], edges: Array, star: Star
) -> MassGrid:
    """The grid from the smallest size up to one body that would hold the whole of the swarms."""
    if not swarms:
        raise InvalidKeyError("outcome", "needs a swarm; placed bodies do not hit one another")
    masses = np.array([bodies_per_annulus(s, edges).sum(axis=0) @ s.batch_mass for s in swarms])
    density = float(masses.sum() / (masses / [swarm.density for swarm in swarms]).sum())
    if len({swarm.density for swarm in swarms}) == 1:
        density = swarms[0].density
    ratio = collisions.mass_ratio or DEFAULT_MASS_RATIO[collisions.outcome]
    lightest = min(swarms, key=lambda swarm: swarm.batch_mass[0])
    lowest = min(s.batch_mass[0] / (1 if _is_law(s) else math.sqrt(ratio)) for s in swarms)
    if collisions.smallest == BLOWOUT:
        radius = max(star.blowout_radius(density), _SMALLEST_GRAIN)
        lowest = body_mass(radius, density)
        if all(swarm.batch_mass[-1] <= lowest for swarm in swarms):
            size = RADIUS.format(float(f"{radius:.4g}"))
            raise InvalidKeyError("smallest", f"all the bodies are below the blow-out size, {size}")
    elif collisions.smallest:
        lowest = body_mass(collisions.smallest, density)
        if lowest > lightest.batch_mass[0] * (1 + _ROUNDING):
            size = RADIUS.format(float(f"{body_radius(lightest.batch_mass[0], density):.4g}"))
            raise InvalidKeyError(
                "smallest", f"is above the smallest bodies of {lightest.name!r}, {size}"
            )
    elif collisions.outcome == "fragment":
        lowest = min(lowest, body_mass(_SMALLEST_FRAGMENT, density))
    heaviest = max(masses.sum(), *(swarm.batch_mass[-1] for swarm in swarms))
    batches = math.floor(math.log(heaviest / lowest, ratio) + _ROUNDING) + 2
    if batches > limits.BATCHES:
        problem = f"gives {batches:,} batches, above the limit of {limits.BATCHES:,}"
        raise InvalidKeyError("mass_ratio", f"{problem}; raise it, or raise smallest")
    return MassGrid(float(lowest), ratio, batches, density)


def grid_bodies(grid: MassGrid, swarms: Sequence[Population], edges: Array) -> GridBodies:
    """Put the swarms on the grid, keeping the number and the mass of their bodies."""
    number, mass, e_sum, i_sum = np.zeros((4, len(edges) - 1, grid.batches))
    below = np.zeros(len(mass))
    for swarm in swarms:
        shares, body = _pieces(swarm, grid)
        place = np.log(body / grid.lowest) / math.log(grid.mass_ratio) + _ROUNDING
        cells: Any = np.s_[:, np.clip(place.astype(int), 0, grid.batches - 1)]
        pieces = np.outer(bodies_per_annulus(swarm, edges) @ swarm.batch_mass, shares)
        below += pieces[:, place < 0].sum(axis=1)
        pieces[:, place < 0] = 0.0
        np.add.at(number, cells, pieces / body)
        for total, value in ((mass, 1.0), (e_sum, swarm.e**2), (i_sum, swarm.i**2)):
            np.add.at(total, cells, pieces * value)
    mean_mass = np.divide(mass, number, out=np.tile(grid.masses, (len(mass), 1)), where=mass > 0)
    annulus, batch = _nearest_held(mass > 0)
    e, i = (np.sqrt(total[annulus, batch] / mass[annulus, batch]) for total in (e_sum, i_sum))
    return GridBodies(number, mean_mass, e, i, below)


def _is_law(swarm: Population) -> bool:
    return bool(swarm.sizes and swarm.sizes.continuous and len(swarm.batch_mass) > 1)


def _pieces(swarm: Population, grid: MassGrid) -> tuple[Array, Array]:
    """The shares of a swarm's mass that go to single batches, and their bodies' mean masses."""
    if not (_is_law(swarm) and swarm.sizes and swarm.sizes.q is not None):
        return swarm.batch_shares, swarm.batch_mass
    first, last = swarm.batch_mass[[0, -1]]
    inside = grid.edges[(grid.edges > first * (1 + 1e-6)) & (grid.edges < last * (1 - 1e-6))]
    cuts = np.concatenate([[first], inside, [last]])
    means = [mean_body_mass(*ends, swarm.sizes.q) for ends in pairwise(cuts)]
    return power_law_pieces(cuts, swarm.sizes.q), np.array(means)


def _nearest_held(is_held: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For each cell, the nearest annulus with bodies, and the nearest batch that they are in."""

    def nearest(held: np.ndarray) -> np.ndarray:
        places = np.flatnonzero(held)
        return places[np.searchsorted((places[1:] + places[:-1]) / 2, np.arange(len(held)))]

    annulus = nearest(is_held.sum(axis=1))
    return annulus[:, None], np.array([nearest(is_held[j]) for j in annulus])
