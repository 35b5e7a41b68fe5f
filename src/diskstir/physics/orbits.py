"""Keplerian orbits, and the speeds and heights of a swarm with rms e and i. All in cgs."""

from typing import Any, TypeAlias

import numpy as np

from diskstir.physics.constants import G

Real: TypeAlias = Any
"""A float or an array of them; the formulae are also compiled for scalars."""

HORIZONTAL_SHARE = 5 / 8
VERTICAL_SHARE = 1 / 2


def orbital_frequency(star_mass: Real, a: Real) -> Real:
    """Return the Keplerian orbital frequency, Ω = (G M★ / a³)^½.

    Parameters
    ----------
    star_mass
        The star's mass, in g.
    a
        The semimajor axis, in cm.

    Returns
    -------
    Ω, in rad/s.
    """
    return np.sqrt(G * star_mass / a**3)


def kepler_speed(star_mass: Real, a: Real) -> Real:
    """Return the speed of a circular orbit, V_K = Ω a.

    Parameters
    ----------
    star_mass
        The star's mass, in g.
    a
        The semimajor axis, in cm.

    Returns
    -------
    V_K, in cm/s.
    """
    return orbital_frequency(star_mass, a) * a


def hill_factor(pair_mass: Real, star_mass: Real) -> Real:
    """Return the mutual Hill radius over the semimajor axis, χ = ((m_k + m_l) / 3M★)^⅓.

    Parameters
    ----------
    pair_mass
        m_k + m_l, in g.
    star_mass
        The star's mass, in g.

    Returns
    -------
    χ, dimensionless.
    """
    return (pair_mass / (3 * star_mass)) ** (1 / 3)


def random_speed_squared(e_squared: Real, i_squared: Real) -> Real:
    """Return a swarm's mean square random speed, (V / V_K)² = (5/8) e² + (1/2) i².

    Parameters
    ----------
    e_squared
        The mean square eccentricity.
    i_squared
        The mean square inclination, in rad².

    Returns
    -------
    The squared speed, in units of V_K².
    """
    return HORIZONTAL_SHARE * e_squared + VERTICAL_SHARE * i_squared


def random_speed(e: Real, i: Real, star_mass: Real, a: Real) -> Real:
    """Return a swarm's rms random speed, V = (h² + v²)^½ = ((5/8) e² + (1/2) i²)^½ V_K.

    Parameters
    ----------
    e
        The rms eccentricity.
    i
        The rms inclination, in rad.
    star_mass
        The star's mass, in g.
    a
        The semimajor axis, in cm.

    Returns
    -------
    V, in cm/s.
    """
    return np.sqrt(random_speed_squared(e * e, i * i)) * kepler_speed(star_mass, a)


def scale_height(i: Real, a: Real) -> Real:
    """Return a swarm's scale height, H = √2 v / Ω = i a.

    Parameters
    ----------
    i
        The rms inclination, in rad.
    a
        The semimajor axis, in any unit.

    Returns
    -------
    H, in the unit of `a`.
    """
    return i * a
