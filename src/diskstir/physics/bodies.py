"""Spherical bodies. All in cgs."""

import numpy as np

from diskstir.physics.constants import G
from diskstir.physics.orbits import Real


def body_mass(radius: Real, density: Real) -> Real:
    """Return the mass of a sphere, m = (4π/3) ρ r³.

    Parameters
    ----------
    radius
        The body's radius, in cm.
    density
        The bulk density, in g/cm³.

    Returns
    -------
    The mass, in g.
    """
    return 4 * np.pi / 3 * density * radius**3


def body_radius(mass: Real, density: Real) -> Real:
    """Return the radius of a sphere, r = (3m / 4πρ)^⅓.

    Parameters
    ----------
    mass
        The body's mass, in g.
    density
        The bulk density, in g/cm³.

    Returns
    -------
    The radius, in cm.
    """
    return (mass / body_mass(1.0, density)) ** (1 / 3)


def escape_speed(pair_mass: Real, pair_radius: Real) -> Real:
    """Return the mutual escape speed, V_e = (2G (m_k + m_l) / (r_k + r_l))^½.

    Parameters
    ----------
    pair_mass
        m_k + m_l, in g.
    pair_radius
        r_k + r_l, in cm.

    Returns
    -------
    The speed, in cm/s.
    """
    return np.sqrt(2 * G * pair_mass / pair_radius)
