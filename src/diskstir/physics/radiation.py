"""What starlight and a stellar wind do to a grain: push it, drag it and warm it. All in cgs.

The forces are those of Burns, Lamy & Soter (1979).
"""

import numpy as np

from diskstir.physics.constants import (
    BOLTZMANN,
    PLANCK,
    SOLAR_MASS,
    SPEED_OF_LIGHT,
    STEFAN_BOLTZMANN,
    YEAR,
    G,
)
from diskstir.physics.orbits import Real

SOLAR_WIND_RATE = 2e-14 * SOLAR_MASS / YEAR
SOLAR_WIND_SPEED = 4e7
BLOWOUT_BETA = 0.5
"""A grain that is set free on a circular orbit is unbound from this β on."""


def beta(
    radius: Real,
    density: Real,
    star_mass: Real,
    luminosity: Real,
    *,
    efficiency: Real = 1.0,
    wind: Real = 0.0,
    wind_speed: Real = SOLAR_WIND_SPEED,
) -> Real:
    """Return the outward force on a grain over gravity, β = 3 (Q_pr L/c + Ṁ v_w) / (16π G M ρ s).

    Parameters
    ----------
    radius
        The grain's radius s, in cm.
    density
        Its bulk density ρ, in g/cm³.
    star_mass
        M, in g.
    luminosity
        L, in erg/s.
    efficiency
        Q_pr, the efficiency of radiation pressure, averaged over the star's spectrum.
    wind
        The star's rate of mass loss Ṁ, in g/s. The grain takes up the wind that hits it.
    wind_speed
        v_w, in cm/s.

    Returns
    -------
    β, dimensionless.
    """
    thrust = efficiency * luminosity / SPEED_OF_LIGHT + wind * wind_speed
    return 3 * thrust / (16 * np.pi * G * star_mass * density * radius)


def blowout_radius(
    density: Real,
    star_mass: Real,
    luminosity: Real,
    *,
    efficiency: Real = 1.0,
    wind: Real = 0.0,
    wind_speed: Real = SOLAR_WIND_SPEED,
) -> Real:
    """Return the radius at which β = ½, s = 3 (Q_pr L/c + Ṁ v_w) / (8π G M ρ).

    Parameters
    ----------
    density, star_mass, luminosity, efficiency, wind, wind_speed
        As for `beta`.

    Returns
    -------
    The radius, in cm. Smaller fragments leave the system.
    """
    forces = {"efficiency": efficiency, "wind": wind, "wind_speed": wind_speed}
    return beta(1.0, density, star_mass, luminosity, **forces) / BLOWOUT_BETA


def drag_drift(
    a: Real,
    radius: Real,
    density: Real,
    luminosity: Real,
    *,
    efficiency: Real = 1.0,
    wind: Real = 0.0,
) -> Real:
    """Return the drift of a circular orbit, da/dt = −3 (Q_pr L/c² + Ṁ) / (8π ρ s a).

    The first term is Poynting-Robertson drag, −2βGM/(c a), and the second is the wind's. Neither
    depends on the star's mass or the wind's speed.

    Parameters
    ----------
    a
        The distance from the star, in cm.
    radius, density, luminosity, efficiency, wind
        As for `beta`.

    Returns
    -------
    da/dt in cm/s, which is negative. A grain reaches the star after a / (2 |da/dt|).
    """
    mass_flow = efficiency * luminosity / SPEED_OF_LIGHT**2 + wind
    return -3 * mass_flow / (8 * np.pi * density * radius * a)


def blackbody_temperature(a: Real, luminosity: Real) -> Real:
    """Return the temperature of a black sphere in starlight, T = (L / 16π σ a²)^¼.

    Parameters
    ----------
    a
        The distance from the star, in cm.
    luminosity
        L, in erg/s.

    Returns
    -------
    The temperature, in K.
    """
    return (luminosity / (16 * np.pi * STEFAN_BOLTZMANN * a**2)) ** 0.25


def planck(wavelength: Real, temperature: Real) -> Real:
    """Return a black body's intensity, B_ν = (2hc/λ³) / (exp(hc/λkT) − 1).

    Parameters
    ----------
    wavelength
        λ, in cm.
    temperature
        T, in K.

    Returns
    -------
    B_ν, in erg s⁻¹ cm⁻² Hz⁻¹ sr⁻¹.
    """
    x = PLANCK * SPEED_OF_LIGHT / (wavelength * BOLTZMANN * temperature)
    return 2 * PLANCK * SPEED_OF_LIGHT / wavelength**3 * np.exp(-x) / -np.expm1(-x)
