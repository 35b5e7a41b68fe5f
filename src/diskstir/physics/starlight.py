"""The starlight that a disk intercepts, as in section 3.1 of the paper."""

import numpy as np

from diskstir.physics.orbits import Real


def aspect_ratio(i: Real) -> Real:
    """Return the standard deviation of height over distance, h = i / √2.

    Parameters
    ----------
    i
        The rms inclination, in rad.

    Returns
    -------
    h, dimensionless.
    """
    return i / np.sqrt(2)


def covering_fraction(height: Real, a: Real) -> Real:
    """Return the share of the star's sky that the disk covers, H / 2a.

    Parameters
    ----------
    height
        The scale height H, in any unit.
    a
        The distance from the star, in the same unit.

    Returns
    -------
    The share, dimensionless.
    """
    return height / (2 * a)


def thermal_luminosity_ratio(optical_depth: Real, albedo: Real, height: Real, a: Real) -> Real:
    """Return the share of starlight that the disk reradiates, L_th / L★ = τ (1 − ω) H / 2a.

    Parameters
    ----------
    optical_depth
        The radial optical depth τ.
    albedo
        The albedo ω, from 0 to 1.
    height
        The scale height H, in any unit.
    a
        The distance from the star, in the same unit.

    Returns
    -------
    The ratio, dimensionless.
    """
    return optical_depth * (1 - albedo) * covering_fraction(height, a)


def scattered_luminosity_ratio(optical_depth: Real, albedo: Real, height: Real, a: Real) -> Real:
    """Return the share of starlight that the disk scatters, L_sc / L★ = τ ω H / 2a.

    Parameters
    ----------
    optical_depth
        The radial optical depth τ.
    albedo
        The albedo ω, from 0 to 1.
    height
        The scale height H, in any unit.
    a
        The distance from the star, in the same unit.

    Returns
    -------
    The ratio, dimensionless.
    """
    return optical_depth * albedo * covering_fraction(height, a)
