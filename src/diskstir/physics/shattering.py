"""Collisions between two bodies: the paper's eqs. (1)-(5), and Q*_D laws. All in cgs."""

import numpy as np

from diskstir.physics.bodies import body_radius
from diskstir.physics.constants import G
from diskstir.physics.orbits import Real

TENSILE_STRENGTH = 2e6
"""S₀ of small icy bodies, in erg/g."""
KINETIC_FRACTION = 0.05
"""f_KE, the part of the impact energy that the fragments carry off."""
VELOCITY_SLOPE = 2.25
"""α_V, the slope of the fragments' speed distribution."""


def relative_speed(speed_k: Real, speed_l: Real) -> Real:
    """Return the rms relative speed of two batches, V_kl = (V_k² + V_l²)^½.

    Parameters
    ----------
    speed_k
        One batch's rms random speed, in cm/s.
    speed_l
        The other's, in cm/s.

    Returns
    -------
    V_kl, in cm/s.
    """
    return np.hypot(speed_k, speed_l)


def impact_speed(relative: Real, escape: Real) -> Real:
    """Return the speed at contact, V_I = (V_kl² + V_e²)^½.

    Parameters
    ----------
    relative
        The relative speed far apart, in cm/s.
    escape
        The mutual escape speed, in cm/s.

    Returns
    -------
    V_I, in cm/s.
    """
    return np.hypot(relative, escape)


def collision_energy(mass_k: Real, mass_l: Real, impact: Real) -> Real:
    """Return the collision energy per mass, Q_c = m_k m_l V_I² / 4(m_k + m_l)²: eq. (1).

    Parameters
    ----------
    mass_k
        The mass of one body, in g.
    mass_l
        The mass of the other, in g.
    impact
        The impact speed V_I, in cm/s.

    Returns
    -------
    Q_c, in erg/g.
    """
    return 0.25 * mass_k * mass_l * impact**2 / (mass_k + mass_l) ** 2


def fragmentation_energy(
    fraction: Real,
    strength: Real = TENSILE_STRENGTH,
    kinetic_fraction: Real = KINETIC_FRACTION,
    velocity_slope: Real = VELOCITY_SLOPE,
) -> Real:
    """Return the energy per mass that ejects a given share of the mass: eq. (2).

    Q_f = S α_V f_ej^(1 + 2/α_V) / (f_KE (α_V − 2))

    Parameters
    ----------
    fraction
        f_ej, the share of the colliding mass that is ejected.
    strength
        The strength S, in erg/g.
    kinetic_fraction
        f_KE, the share of the impact energy that the fragments carry off.
    velocity_slope
        α_V, the slope of the fragments' speed distribution.

    Returns
    -------
    Q_f, in erg/g.
    """
    share = velocity_slope / (kinetic_fraction * (velocity_slope - 2))
    return strength * share * fraction ** (1 + 2 / velocity_slope)


def fraction_faster_than(speed: Real, slowest: Real, velocity_slope: Real = VELOCITY_SLOPE) -> Real:
    """Return the share of the fragments' mass above a speed, f(>v) = (v / v_c)^−α_V: eq. (3).

    Parameters
    ----------
    speed
        v, in cm/s.
    slowest
        The slowest fragments' speed v_c, in cm/s.
    velocity_slope
        α_V, the slope of the fragments' speed distribution.

    Returns
    -------
    The share, which is 1 below v_c.
    """
    return np.maximum(speed / slowest, 1.0) ** -velocity_slope


def binding_energy(pair_mass: Real, density: Real, strength: Real = TENSILE_STRENGTH) -> Real:
    """Return S = S₀ + (3/5) G m / r, for two bodies merged into one uniform sphere.

    Parameters
    ----------
    pair_mass
        m_k + m_l, in g.
    density
        The bulk density, in g/cm³.
    strength
        The tensile strength S₀, in erg/g.

    Returns
    -------
    S, in erg/g.
    """
    return strength + 0.6 * G * pair_mass / body_radius(pair_mass, density)


def shattering_speed(
    fraction: Real,
    mass_k: Real = 1.0,
    mass_l: Real = 1.0,
    strength: Real = TENSILE_STRENGTH,
    kinetic_fraction: Real = KINETIC_FRACTION,
    velocity_slope: Real = VELOCITY_SLOPE,
) -> Real:
    """Return the impact speed at which Q_c = Q_f, and a given share of the mass is ejected.

    For α_V = 2.25 this is eq. (4), V_I = 6 (f_ej^(17/9) S / f_KE)^½ (m_k + m_l) / (m_k m_l)^½. The
    defaults give eq. (5), whose 800 m/s is 759 m/s before rounding.

    Parameters
    ----------
    fraction
        f_ej, the share of the colliding mass that is ejected.
    mass_k
        The mass of one body, in g.
    mass_l
        The mass of the other, in g.
    strength
        The strength S, in erg/g.
    kinetic_fraction
        f_KE, the share of the impact energy that the fragments carry off.
    velocity_slope
        α_V, the slope of the fragments' speed distribution.

    Returns
    -------
    V_I, in cm/s.
    """
    needed = fragmentation_energy(fraction, strength, kinetic_fraction, velocity_slope)
    return np.sqrt(needed / collision_energy(mass_k, mass_l, 1.0))


def ejected_fraction(
    impact: Real,
    mass_k: Real = 1.0,
    mass_l: Real = 1.0,
    strength: Real = TENSILE_STRENGTH,
    kinetic_fraction: Real = KINETIC_FRACTION,
    velocity_slope: Real = VELOCITY_SLOPE,
) -> Real:
    """Return the share of the mass that an impact ejects, by inverting eq. (4).

    Parameters
    ----------
    impact
        The impact speed V_I, in cm/s.
    mass_k
        The mass of one body, in g.
    mass_l
        The mass of the other, in g.
    strength
        The strength S, in erg/g.
    kinetic_fraction
        f_KE, the share of the impact energy that the fragments carry off.
    velocity_slope
        α_V, the slope of the fragments' speed distribution.

    Returns
    -------
    f_ej, at most 1.
    """
    for_all = fragmentation_energy(1.0, strength, kinetic_fraction, velocity_slope)
    ratio = collision_energy(mass_k, mass_l, impact) / for_all
    return np.minimum(ratio ** (1 / (1 + 2 / velocity_slope)), 1.0)


def disruption_threshold(
    radius: Real, strength: Real, strength_slope: Real, gravity: Real, gravity_slope: Real
) -> Real:
    """Return the energy per mass that disperses half a body, Q*_D = Q_s r^b_s + Q_g r^b_g.

    Parameters
    ----------
    radius
        The body's radius, in the unit to which Q_s and Q_g refer.
    strength
        Q_s, in erg/g.
    strength_slope
        b_s.
    gravity
        Q_g, in erg/g.
    gravity_slope
        b_g.

    Returns
    -------
    Q*_D, in erg/g.
    """
    return strength * radius**strength_slope + gravity * radius**gravity_slope


def disruption_speed(fraction: Real, mass_k: Real, mass_l: Real, threshold: Real) -> Real:
    """Return the impact speed that ejects the share f_ej = Q / 2Q*_D of the mass.

    Q = m_k m_l V_I² / 2(m_k + m_l)² is the centre-of-mass energy per mass, twice eq. (1). Equal
    bodies lose half their mass at V_I = (8 Q*_D)^½.

    Parameters
    ----------
    fraction
        f_ej, the share of the colliding mass that is ejected.
    mass_k
        The mass of one body, in g.
    mass_l
        The mass of the other, in g.
    threshold
        Q*_D, in erg/g.

    Returns
    -------
    V_I, in cm/s.
    """
    return np.sqrt(fraction * threshold / collision_energy(mass_k, mass_l, 1.0))


def disrupted_fraction(impact: Real, mass_k: Real, mass_l: Real, threshold: Real) -> Real:
    """Return the share of the mass that an impact ejects, f_ej = Q / 2Q*_D.

    This is the inverse of `disruption_speed`.

    Parameters
    ----------
    impact
        The impact speed V_I, in cm/s.
    mass_k
        The mass of one body, in g.
    mass_l
        The mass of the other, in g.
    threshold
        Q*_D, in erg/g.

    Returns
    -------
    f_ej, at most 1.
    """
    return np.minimum(collision_energy(mass_k, mass_l, impact) / threshold, 1.0)
