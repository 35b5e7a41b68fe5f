"""Estimates of how often and how hard bodies collide, for the warnings. All in cgs."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from diskstir.analysis.strength import Bodies
from diskstir.physics.bodies import escape_speed
from diskstir.physics.lifetime import collision_rate
from diskstir.physics.orbits import hill_factor, kepler_speed, random_speed, scale_height
from diskstir.physics.shattering import impact_speed
from diskstir.solver.disk import Array, Disk


class Impacts(NamedTuple):
    """What one body meets."""

    rate: Array
    """Collisions per second with each single partner."""
    speed: Array
    escape: Array
    """The impact speed and the mutual escape speed."""


def impacts(
    star_mass: float, a: Array, width: Array, one: Bodies, other: Bodies, e: Array, i: Array
) -> Impacts:
    """Return the impacts of two bodies in an annulus, whose relative orbit has the rms e and i."""
    pair_mass, pair_radius = one[0] + other[0], one[1] + other[1]
    hill, escape = hill_factor(pair_mass, star_mass), escape_speed(pair_mass, pair_radius)
    approach = np.hypot(random_speed(e, i, star_mass, a), hill * kepler_speed(star_mass, a))
    thickness = np.hypot(scale_height(i, a), hill * a)
    speed = impact_speed(approach, escape)
    rate = collision_rate(1.0, 1.0, pair_radius, approach, thickness, a, width)
    return Impacts(rate * (speed / approach) ** 2, speed, escape)


def batch_impacts(
    disk: Disk, e: Array, i: Array, number: Array, bodies: Bodies
) -> Iterator[tuple[int, Bodies, Array, Impacts]]:
    """Yield each filled batch with its bodies, its partners' numbers and its impacts."""
    a, width = disk.a[:, np.newaxis], disk.width[:, np.newaxis]
    e, i, is_placed = np.nan_to_num(e), np.nan_to_num(i), disk.is_placed
    for k in np.flatnonzero(number.any(axis=0)).tolist():
        own, partners = (bodies[0][..., [k]], bodies[1][..., [k]]), number.copy()
        partners[:, k] = np.maximum(partners[:, k] - is_placed[k], 0)
        orbit = np.hypot(e[:, [k]], e), np.hypot(i[:, [k]], i)
        yield k, own, partners, impacts(disk.star_mass, a, width, own, bodies, *orbit)


def collision_time(disk: Disk, e: Array, i: Array, number: Array) -> Array:
    """Return the time in which a body meets its own mass or more.

    1/t_k = Σ_l min(1, m_l/m_k) (1 + V_e²/V_kl²) × eq. (6) for one body k, over the batches of its
    annulus. H is the pair's, (H_k² + H_l²)^½. The Hill velocity and the Hill radius are added in
    quadrature to V_kl and H, as the star's tide bounds the focusing in a cold disk.

    Parameters
    ----------
    disk
        The grid and the batches.
    e, i
        The rms eccentricity, and inclination in rad: (annuli, batches).
    number
        The number of bodies in each cell.

    Returns
    -------
    Seconds, (annuli, batches); NaN where there are no bodies.
    """
    rate = np.zeros_like(number)
    for k, own, partners, hits in batch_impacts(disk, e, i, number, (disk.mass, disk.radius)):
        rate[:, k] = (hits.rate * partners * np.minimum(1, disk.mass / own[0])).sum(axis=1)
    with np.errstate(divide="ignore", over="ignore"):
        return np.where(number > 0, 1 / rate, np.nan)
