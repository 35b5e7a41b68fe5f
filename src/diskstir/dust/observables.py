"""The dust's luminosity, mass, spectrum and thickness, for any result."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
import xarray as xr

from diskstir.analysis.derived import labelled
from diskstir.analysis.each_run import collisional_run, for_each_run
from diskstir.dust.cells import Dust, Request
from diskstir.dust.emission import star_flux
from diskstir.dust.grains import WAVELENGTHS, BlackBodyGrains, GrainsSource, as_grains
from diskstir.errors import InputError
from diskstir.inputs import limits
from diskstir.inputs.arguments import prefix_errors, quantity_argument
from diskstir.inputs.fields import as_list
from diskstir.inputs.units import RADIUS, SKY_DISTANCE, WAVELENGTH
from diskstir.physics.constants import MICRON, PARSEC
from diskstir.physics.starlight import aspect_ratio
from diskstir.wording import length

if TYPE_CHECKING:
    from astropy.units import Quantity

_USUAL_WAVELENGTHS = 10 ** (np.arange(81) / 20) * MICRON
_NEAREST = 1e-3 * PARSEC


def fractional_luminosity(
    result: xr.Dataset,
    *,
    grains: GrainsSource = "simple",
    extrapolate: bool = False,
    luminosity: "str | Quantity | None" = None,
    temperature: "str | Quantity | None" = None,
) -> xr.DataArray:
    """Return the share of the star's light that the disk absorbs and emits again.

    L_dust / L★ = Σ N ⟨Q_abs⟩ s² / 4a² over all cells, for a disk that is optically thin.

    Parameters
    ----------
    result
        A result, a sweep's combined dataset, or a selection from one.
    grains
        ``"simple"``, ``"blackbody"``, a table of optical constants or its file, or a kind of
        grain such as ``SimpleGrains(slope=2)``.
    extrapolate
        Whether to continue the cascade from the mass grid's lower edge to the blow-out size.
    luminosity, temperature
        The star's, with their units. They default to those in the run.

    Returns
    -------
    A plain number, along ``time``.

    Warns
    -----
    RangeWarning
        If the disk is optically thick, or if the run lacks the sizes that would give the light.
    """
    request = Request(as_grains(grains), extrapolate, luminosity, temperature)

    def compute(run: xr.Dataset) -> xr.DataArray:
        dust = Dust(run, request)
        absorbing = dust.cross_section * dust.per_cell(dust.emission.absorption)
        shares = dust.counted(absorbing / (4 * np.pi * dust.a[:, None] ** 2), "luminosity")
        return xr.DataArray(shares.sum(axis=(1, 2)), dims="time")

    values = for_each_run(result, compute)
    request.warn()
    return labelled(values, "fractional_luminosity", "1", "fractional luminosity")


def dust_mass(
    result: xr.Dataset,
    *,
    largest: "str | Quantity" = "1 cm",
    extrapolate: bool = False,
    luminosity: "str | Quantity | None" = None,
) -> xr.DataArray:
    """Return the mass in bodies up to a radius. A bin that spans this radius counts in part.

    Parameters
    ----------
    result
        A result, a sweep's combined dataset, or a selection from one.
    largest
        The largest radius that counts as dust, with its unit.
    extrapolate, luminosity
        As for `fractional_luminosity`.

    Returns
    -------
    Grams, along ``time``.
    """
    limit = quantity_argument("largest", largest, RADIUS)
    request = Request(BlackBodyGrains(), extrapolate, luminosity)

    def compute(run: xr.Dataset) -> xr.DataArray:
        dust, stored = Dust(run, request), collisional_run(run.attrs["run"])
        share = np.where(dust.radius <= limit * (1 + 1e-9), 1.0, 0.0)
        if stored and (grid := stored.mass_grid):
            share = np.clip(0.5 + 3 * np.log(limit / dust.radius) / np.log(grid.mass_ratio), 0, 1)
        return xr.DataArray(dust.counted(dust.mass * share, "dust mass").sum((1, 2)), dims="time")

    values = for_each_run(result, compute)
    if not (values > 0).any():
        request.messages.setdefault("missing", f"the run has no bodies of up to {length(limit)}")
    request.warn()
    return labelled(values, "dust_mass", "g", f"mass in bodies of up to {length(limit)}")


def sed(
    result: xr.Dataset,
    *,
    wavelengths: "str | Quantity | Sequence[str | Quantity] | None" = None,
    distance: "str | Quantity",
    grains: GrainsSource = "simple",
    extrapolate: bool = False,
    luminosity: "str | Quantity | None" = None,
    temperature: "str | Quantity | None" = None,
) -> xr.DataArray:
    """Return the spectrum of the dust's thermal light, F_ν = Σ N Q_abs π s² B_ν(T) / d².

    Parameters
    ----------
    result
        A result, a sweep's combined dataset, or a selection from one.
    wavelengths
        One or several, with their units. By default they run from 1 µm to 1 cm.
    distance
        The star's distance from the observer, with its unit.
    grains, extrapolate, luminosity, temperature
        As for `fractional_luminosity`.

    Returns
    -------
    Jy, along ``time`` and ``wavelength`` (µm), without the star. If the star has a temperature,
    the coordinate ``star_flux`` holds its flux as a black body.
    """
    chosen, far = _USUAL_WAVELENGTHS, distance_argument(distance)
    if wavelengths is not None:
        with prefix_errors("wavelengths"):
            listed = as_list(wavelengths, limits.TABLE_ROWS)
        chosen = np.array([wavelength_argument(each, "wavelengths") for each in listed])
    request = Request(as_grains(grains), extrapolate, luminosity, temperature)

    def compute(run: xr.Dataset) -> xr.DataArray:
        dust = Dust(run, request)
        flux = xr.DataArray(dust.spectrum(chosen, far), dims=("time", "wavelength"))
        star = star_flux(
            chosen, dust.star_value("luminosity"), dust.star.temperature or np.nan, far
        )
        attributes = {"units": "Jy", "long_name": "flux density of the star"}
        return flux.assign_coords(star_flux=("wavelength", star, attributes))

    values = labelled(for_each_run(result, compute), "sed", "Jy", "flux density")
    request.warn()
    microns = [WAVELENGTH.number(each) for each in chosen]
    axis = "wavelength", microns, {"units": "um", "long_name": "wavelength"}
    return values.assign_coords(wavelength=axis).transpose(..., "wavelength")


def observed_aspect_ratio(
    result: xr.Dataset,
    *,
    wavelength: "str | Quantity",
    grains: GrainsSource = "simple",
    extrapolate: bool = False,
    luminosity: "str | Quantity | None" = None,
    temperature: "str | Quantity | None" = None,
) -> xr.DataArray:
    """Return the aspect ratio of the light at one wavelength, (Σ F h² / Σ F)^½ with h = i / √2.

    A warp that planets force counts too, about the mean plane of the light.

    Parameters
    ----------
    result
        A result, a sweep's combined dataset, or a selection from one.
    wavelength
        With its unit.
    grains, extrapolate, luminosity, temperature
        As for `fractional_luminosity`.

    Returns
    -------
    A plain number, along ``time``. Select an annulus first to have its own.
    """
    chosen = wavelength_argument(wavelength)
    request = Request(as_grains(grains), extrapolate, luminosity, temperature)

    def compute(run: xr.Dataset) -> xr.DataArray:
        dust = Dust(run, request)
        flux = dust.cell_flux(chosen, PARSEC)
        with np.errstate(invalid="ignore"):
            share = flux / flux.sum((1, 2), keepdims=True)
        tilt = dust.forced_i[..., None]
        warp = np.abs(tilt - (share * tilt).sum((1, 2), keepdims=True))
        heights = aspect_ratio(np.hypot(np.nan_to_num(dust.i), warp))
        squared = (share * heights**2).sum((1, 2))
        return xr.DataArray(np.sqrt(squared), dims="time")

    values = for_each_run(result, compute)
    request.warn()
    return labelled(values, "observed_aspect_ratio", "1", f"aspect ratio at {length(chosen)}")


def wavelength_argument(value: "str | Quantity", name: str = "wavelength") -> float:
    """Read a wavelength, in cm."""
    wavelength = quantity_argument(name, value, WAVELENGTH)
    if not WAVELENGTHS[0] / 10 <= wavelength <= 1e3 * WAVELENGTHS[-1]:
        raise InputError(f"{name}: {length(wavelength)} is far from any light of dust")
    return wavelength


def distance_argument(value: "str | Quantity") -> float:
    """Read a star's distance from the observer, in cm."""
    distance = quantity_argument("distance", value, SKY_DISTANCE)
    if distance < _NEAREST:
        raise InputError("distance: is the star's distance from the observer, such as '10 pc'")
    return distance
