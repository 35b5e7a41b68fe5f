"""How soon bodies would collide, which no model here lets them do. All in cgs."""

import numpy as np

from diskstir.physics.bodies import escape_speed
from diskstir.physics.lifetime import collision_rate
from diskstir.physics.orbits import hill_factor, kepler_speed, random_speed, scale_height
from diskstir.physics.shattering import impact_speed, relative_speed
from diskstir.solver.disk import Array, Disk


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
    a, width = disk.a[:, np.newaxis], disk.width[:, np.newaxis]
    speed = np.nan_to_num(random_speed(e, i, disk.star_mass, a))
    height = np.nan_to_num(scale_height(i, a))
    rate = np.zeros_like(number)
    for k, is_placed in enumerate(disk.is_placed):
        pair_mass, pair_radius = disk.mass[k] + disk.mass, disk.radius[k] + disk.radius
        hill = hill_factor(pair_mass, disk.star_mass)
        approach = np.hypot(
            relative_speed(speed[:, [k]], speed), hill * kepler_speed(disk.star_mass, a)
        )
        thickness = np.hypot(np.hypot(height[:, [k]], height), hill * a)
        focusing = (impact_speed(approach, escape_speed(pair_mass, pair_radius)) / approach) ** 2
        partners = number * np.minimum(1, disk.mass / disk.mass[k])
        partners[:, k] = np.maximum(partners[:, k] - is_placed, 0)
        each = collision_rate(1.0, partners, pair_radius, approach, thickness, a, width)
        rate[:, k] = (focusing * each).sum(axis=1)
    with np.errstate(divide="ignore", over="ignore"):
        return np.where(number > 0, 1 / rate, np.nan)
