"""The closed forms of sections 2 and 3.1, at the paper's own arguments."""

import math

from diskstir.physics import lifetime, shattering, starlight
from diskstir.physics.bodies import body_mass
from diskstir.physics.constants import AU, KM, METRE, SOLAR_MASS, YEAR
from diskstir.physics.orbits import (
    orbital_frequency,
    random_speed,
    random_speed_squared,
    scale_height,
)


def speed_coefficient(e: float, i: float) -> float:
    """V / V_K for these e and i."""
    return math.sqrt(random_speed_squared(e**2, i**2))


def mass_of_body(radius: float, density: float) -> float:
    """The mass in g of a sphere with a radius in km and a density in g/cm³."""
    return body_mass(radius * KM, density)


def impact_coefficient() -> float:
    """The number in front of eq. (4), whose mass factor is 2 for equal bodies."""
    return shattering.shattering_speed(1.0, strength=1.0, kinetic_fraction=1.0) / 2


def impact_exponent() -> float:
    """d ln V_I / d ln f_ej in eq. (5)."""
    return math.log2(shattering.shattering_speed(1.0) / shattering.shattering_speed(0.5))


def impact_speed(fraction: float) -> float:
    """The speed in m/s at which small equal bodies eject a fraction of their mass."""
    return shattering.shattering_speed(fraction) / METRE


def speed_for_impact(fraction: float) -> float:
    """The speed in m/s of each of two small equal bodies that eject a fraction of their mass."""
    return impact_speed(fraction) / shattering.relative_speed(1.0, 1.0)


def binding_factor(radius: float, density: float) -> float:
    """The factor by which their own gravity raises two equal bodies' shattering speed."""
    strength = shattering.binding_energy(2 * mass_of_body(radius, density), density)
    return shattering.shattering_speed(1.0, strength=strength) / shattering.shattering_speed(1.0)


def height_coefficient(inclination_ratio: float) -> float:
    """H Ω / V for a given i/e."""
    height = scale_height(inclination_ratio, AU) * orbital_frequency(SOLAR_MASS, AU)
    return height / random_speed(1.0, inclination_ratio, SOLAR_MASS, AU)


def nebula_lifetime(
    star_mass: float, distance: float, radius: float, density: float, fraction: float
) -> float:
    """Eq. (8) in Myr, for a star's mass in M☉."""
    body = radius * KM, density, fraction
    return lifetime.nebula_lifetime(star_mass * SOLAR_MASS, distance * AU, *body) / (1e6 * YEAR)


def covering_fraction(star_mass: float, distance: float, speed: float) -> float:
    """H / 2a at a relative speed in m/s."""
    height = lifetime.height_from_speed(speed * METRE, star_mass * SOLAR_MASS, distance * AU)
    return starlight.covering_fraction(height, distance * AU)


def thermal_ratio(
    star_mass: float, distance: float, speed: float, optical_depth: float, albedo: float
) -> float:
    """L_th / L★."""
    height = lifetime.height_from_speed(speed * METRE, star_mass * SOLAR_MASS, distance * AU)
    return starlight.thermal_luminosity_ratio(optical_depth, albedo, height, distance * AU)
