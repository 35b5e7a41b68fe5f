"""Quantities that follow from a result, for each time, annulus and batch."""

import warnings

import numpy as np
import xarray as xr

from diskstir.analysis.run_strength import with_law
from diskstir.analysis.selection import CELL, one_batch
from diskstir.analysis.strength import (
    CASCADE_FRACTION,
    Bodies,
    LawSource,
    collision_speed,
)
from diskstir.errors import RangeWarning
from diskstir.inputs.arguments import number_argument, prefix_errors
from diskstir.inputs.numbers import parse_number
from diskstir.physics import lifetime, shattering, starlight
from diskstir.physics.bodies import body_mass
from diskstir.physics.constants import AU, KM, METRE, YEAR
from diskstir.physics.orbits import random_speed


def relative_speed(result: xr.Dataset, *, partner: int | str | None = None) -> xr.DataArray:
    """Return the speed at which bodies approach each other, V_kl = (V_k² + V_l²)^½.

    Parameters
    ----------
    result
        A result, a sweep's combined dataset, or a selection from one.
    partner
        The batch that every batch collides with: an index, or a population's name for its
        smallest bodies. By default, each batch collides with itself.

    Returns
    -------
    The speed in m/s, for each time, annulus and batch.
    """
    speed = shattering.relative_speed(result["velocity"], _partner(result, partner)["velocity"])
    return labelled(speed, "relative_speed", "m/s", "relative speed")


def impact_speed(result: xr.Dataset, *, partner: int | str | None = None) -> xr.DataArray:
    """Return the speed at impact, V_I = (V_kl² + V_e²)^½, with the mutual escape speed V_e.

    Parameters
    ----------
    result
        A result, a sweep's combined dataset, or a selection from one.
    partner
        The batch that every batch collides with: an index, or a population's name for its
        smallest bodies. By default, each batch collides with itself.

    Returns
    -------
    The speed in m/s, for each time, annulus and batch.
    """
    pair = result, _partner(result, partner)
    speeds = [each["velocity"] * METRE for each in pair]
    speed = collision_speed(speeds[0], speeds[1], *map(bodies_of, pair))
    return labelled(speed / METRE, "impact_speed", "m/s", "impact speed")


def shattering_speed(
    result: xr.Dataset,
    *,
    fraction: float = CASCADE_FRACTION,
    law: LawSource | None = None,
    partner: int | str | None = None,
) -> xr.DataArray:
    """Return the impact speed at which collisions become destructive.

    Parameters
    ----------
    result
        A result, a sweep's combined dataset, or a selection from one.
    fraction
        The share of the colliding mass that an impact must eject. The default is 0.2.
    law
        A `Strength`, a `DisruptionLaw` or a law's name, such as ``"basalt"``. The default is the
        run's own if it fragments, and otherwise ``Strength()``.
    partner
        The batch that every batch collides with: an index, or a population's name for its
        smallest bodies. By default, each batch collides with itself.

    Returns
    -------
    The speed in m/s, along ``batch``; on a mass grid, for each time and annulus too.
    """
    fraction = number_argument("fraction", fraction, at_most=1)
    pair = bodies_of(result), bodies_of(_partner(result, partner))
    speed = with_law(result, law, lambda chosen: chosen.speed(fraction, *pair))
    return labelled(speed / METRE, "shattering_speed", "m/s", "shattering speed")


def ejected_fraction(
    result: xr.Dataset, *, law: LawSource | None = None, partner: int | str | None = None
) -> xr.DataArray:
    """Return f_ej, the share of the colliding mass that one impact ejects.

    Parameters
    ----------
    result
        A result, a sweep's combined dataset, or a selection from one.
    law
        A `Strength`, a `DisruptionLaw` or a law's name, such as ``"basalt"``. The default is the
        run's own if it fragments, and otherwise ``Strength()``.
    partner
        The batch that every batch collides with: an index, or a population's name for its
        smallest bodies. By default, each batch collides with itself.

    Returns
    -------
    A number from 0 to 1, for each time, annulus and batch.
    """
    impact = impact_speed(result, partner=partner) * METRE
    pair = bodies_of(result), bodies_of(_partner(result, partner))
    fraction = with_law(result, law, lambda chosen: chosen.fraction(impact, *pair))
    return labelled(fraction, "ejected_fraction", "1", "ejected fraction")


def total_eccentricity(result: xr.Dataset) -> xr.DataArray:
    """Return the rms of the orbits' own eccentricities, (e² + e_coherent²)^½.

    Parameters
    ----------
    result
        A result, a sweep's combined dataset, or a selection from one.

    Returns
    -------
    A plain number, for each time, annulus and batch.
    """
    return labelled(_total(result, "e"), "total_eccentricity", "1", "total eccentricity")


def total_inclination(result: xr.Dataset) -> xr.DataArray:
    """Return the rms of the orbits' own inclinations, (i² + i_coherent²)^½.

    Parameters
    ----------
    result
        A result, a sweep's combined dataset, or a selection from one.

    Returns
    -------
    Radians, for each time, annulus and batch.
    """
    return labelled(_total(result, "i"), "total_inclination", "rad", "total inclination")


def total_velocity(result: xr.Dataset) -> xr.DataArray:
    """Return the rms speed relative to circular orbits, with the motion that planets force.

    Neighbouring orbits share the coherent part, so impacts are at `relative_speed` instead.

    Parameters
    ----------
    result
        A result, a sweep's combined dataset, or a selection from one.

    Returns
    -------
    The speed in m/s, for each time, annulus and batch.
    """
    orbits = _total(result, "e"), _total(result, "i"), result["star_mass"], result["a"] * AU
    return labelled(random_speed(*orbits) / METRE, "total_velocity", "m/s", "total velocity")


def aspect_ratio(result: xr.Dataset) -> xr.DataArray:
    """Return h = i / √2, the Gaussian standard deviation of height over distance.

    With planets, i is the `total_inclination`, so heights count from the belt's starting plane.

    Parameters
    ----------
    result
        A result, a sweep's combined dataset, or a selection from one.

    Returns
    -------
    A plain number, for each time, annulus and batch.
    """
    return labelled(
        starlight.aspect_ratio(_total(result, "i")), "aspect_ratio", "1", "aspect ratio"
    )


def intercepted_starlight(result: xr.Dataset) -> xr.DataArray:
    """Return H / 2a, the starlight that a radially opaque layer as thick as a batch would take.

    Parameters
    ----------
    result
        A result, a sweep's combined dataset, or a selection from one.

    Returns
    -------
    A share of the star's light, for each time, annulus and batch.
    """
    covered = starlight.covering_fraction(_layer_height(result), result["a"])
    return labelled(covered, "intercepted_starlight", "1", "intercepted starlight")


def luminosity_ratios(result: xr.Dataset, *, optical_depth: float, albedo: float) -> xr.Dataset:
    """Return the light of a dust layer as thick as a batch, over the light of the star.

    Parameters
    ----------
    result
        A result, a sweep's combined dataset, or a selection from one.
    optical_depth
        The layer's radial optical depth τ, up to 1.
    albedo
        The grains' albedo ω, from 0 to 1.

    Returns
    -------
    A dataset of the plain numbers ``thermal``, τ(1 − ω) H/2a, and ``scattered``, τω H/2a.
    """
    depth = number_argument("optical_depth", optical_depth, at_most=1)
    with prefix_errors("albedo"):
        albedo = parse_number(albedo)
    if albedo != 0:
        albedo = number_argument("albedo", albedo, at_most=1)
    layer = depth, albedo, _layer_height(result), result["a"]
    ratios = {
        "thermal": starlight.thermal_luminosity_ratio(*layer),
        "scattered": starlight.scattered_luminosity_ratio(*layer),
    }
    return xr.Dataset(
        {name: labelled(ratios[name], name, "1", f"{name} luminosity ratio") for name in ratios}
    )


def disk_lifetime(result: xr.Dataset, *, law: LawSource | None = None) -> xr.DataArray:
    """Return the time in which a batch would grind itself away.

    This is eq. (7) of Kenyon & Bromley (2001), with the batch's own surface density, the ejected
    fraction at its impact speed, and H = 0.64 V_kl / Ω. On a mass grid a batch is only a thin
    slice of the sizes, so this warns; `mass_account` gives the mass that such a run has lost.

    Parameters
    ----------
    result
        A result, a sweep's combined dataset, or a selection from one.
    law
        A `Strength`, a `DisruptionLaw` or a law's name, such as ``"basalt"``. The default is the
        run's own if it fragments, and otherwise ``Strength()``.

    Returns
    -------
    Years, for each time, annulus and batch.
    """
    if "body_mass" in result:
        message = (
            "disk_lifetime lets each bin of the mass grid hit only itself, so it is far longer "
            "than the disk lasts; see mass_account"
        )
        warnings.warn(message, RangeWarning, stacklevel=2)
    mass, radius = bodies_of(result)
    speed = relative_speed(result) * METRE
    with np.errstate(divide="ignore", over="ignore"):
        seconds = lifetime.disk_lifetime(
            lifetime.height_from_speed(speed, result["star_mass"], result["a"] * AU),
            speed,
            result["surface_density"],
            radius,
            mass / body_mass(radius, 1.0),
            ejected_fraction(result, law=law),
        )
    return labelled(seconds / YEAR, "disk_lifetime", "yr", "disk lifetime")


BY_NAME = {
    function.__name__: function
    for function in (
        relative_speed,
        impact_speed,
        ejected_fraction,
        total_eccentricity,
        total_inclination,
        total_velocity,
        aspect_ratio,
        intercepted_starlight,
        disk_lifetime,
    )
}
"""The quantities that need nothing but the result."""


def labelled(values: xr.DataArray, name: str, units: str, long_name: str) -> xr.DataArray:
    """Return `values` under a new name and attributes, with dimensions in the usual order."""
    values = values.transpose(..., *CELL, missing_dims="ignore").rename(name)
    values.attrs = {"units": units, "long_name": long_name}
    return values


def bodies_of(result: xr.Dataset) -> Bodies:
    """Return the mass in g and the radius in cm of each batch's bodies, or of each cell's."""
    if "body_mass" not in result:
        return result["mass"], result["radius"] * KM
    mass = result["body_mass"].fillna(result["mass"])
    return mass, np.cbrt(mass / result["mass"]) * result["radius"] * KM


def _total(result: xr.Dataset, name: str) -> xr.DataArray:
    if f"{name}_coherent" not in result:
        return result[name]
    # In a sweep, a run without planets is padded with NaN.
    return (result[name] ** 2 + result[f"{name}_coherent"].fillna(0.0) ** 2) ** 0.5


def _layer_height(result: xr.Dataset) -> xr.DataArray:
    """The scale height about each annulus's own plane, since a tilt takes no more starlight."""
    if "i_coherent" not in result:
        return result["scale_height"]
    tilt = (result["i_cos"] ** 2 + result["i_sin"] ** 2).fillna(0.0)
    return (_total(result, "i") ** 2 - tilt) ** 0.5 * result["a"]


def _partner(result: xr.Dataset, partner: int | str | None) -> xr.Dataset:
    return result if partner is None else one_batch(result, partner).reset_coords()
