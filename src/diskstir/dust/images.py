"""The dust resolved: its radial profile, and its image on the sky."""

import math
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np
import xarray as xr

from diskstir.analysis.derived import labelled
from diskstir.analysis.each_run import for_each_run
from diskstir.analysis.selection import time_index
from diskstir.dust.cells import Dust, Request
from diskstir.dust.grains import GrainsSource, as_grains
from diskstir.dust.observables import distance_argument, wavelength_argument
from diskstir.dust.rings import Beam, Rings, View
from diskstir.errors import InputError
from diskstir.inputs.arguments import prefix_errors
from diskstir.inputs.fields import as_list
from diskstir.inputs.numbers import parse_integer, split_number
from diskstir.inputs.units import ANGLE, SKY_DISTANCE, WAVELENGTH
from diskstir.physics.constants import AU, PARSEC
from diskstir.wording import length

if TYPE_CHECKING:
    from astropy.units import Quantity

ARCSECOND = math.pi / 180 / 3600
_OF_ONE_RUN = ("time", "annulus", "a", "batch")
_PROFILE_BINS = 400
_SAME_ORBITS = 0.2
"""The step in ln e and ln i within which cells are drawn as one ring."""
_MOST_PIXELS = 4096


def brightness_profile(
    result: xr.Dataset,
    *,
    wavelength: "str | Quantity",
    grains: GrainsSource = "simple",
    extrapolate: bool = False,
    luminosity: "str | Quantity | None" = None,
    temperature: "str | Quantity | None" = None,
) -> xr.DataArray:
    """Return the surface brightness of the disk seen face on, against the distance from the star.

    Each cell's light is spread over its annulus, and further by a Gaussian of σ = e a / √2.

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
    Jy/arcsec², along ``time`` and ``separation`` (au). It is the same from any distance.
    """
    chosen = wavelength_argument(wavelength)
    request = Request(as_grains(grains), extrapolate, luminosity, temperature)
    edges = _profile_edges(result)

    def compute(run: xr.Dataset) -> xr.DataArray:
        rings = _rings(Dust(run, request), chosen, PARSEC)
        binned = [each.flux_between(edges * AU) for each in rings]
        # From 1 pc, an au is an arcsecond.
        return xr.DataArray(binned / np.diff(np.pi * edges**2), dims=("time", "separation"))

    name = f"surface brightness at {length(chosen)}"
    values = labelled(for_each_run(result, compute), "brightness_profile", "Jy/arcsec2", name)
    request.warn()
    axis = {"units": "au", "long_name": "distance from the star"}
    middles = "separation", (edges[1:] + edges[:-1]) / 2, axis
    return values.assign_coords(separation=middles).transpose(..., "separation")


def sky_image(
    result: xr.Dataset,
    *,
    wavelength: "str | Quantity",
    distance: "str | Quantity",
    inclination: "str | Quantity" = "0 deg",
    position_angle: "str | Quantity" = "0 deg",
    beam: "str | Quantity | Sequence[str | Quantity] | None" = None,
    time: "str | Quantity | None" = None,
    pixels: int = 257,
    size: "str | Quantity | None" = None,
    grains: GrainsSource = "simple",
    extrapolate: bool = False,
    luminosity: "str | Quantity | None" = None,
    temperature: "str | Quantity | None" = None,
) -> xr.DataArray:
    """Return an optically thin image of the dust's thermal light, without the star.

    Parameters
    ----------
    result
        A result, or one run selected from a sweep's combined dataset.
    wavelength, distance
        The wavelength, and the star's distance from the observer, with their units.
    inclination
        The disk's tilt, with its unit: 0 is face on and 90 degrees edge on.
    position_angle
        The direction of the long axis, east of north, with its unit. A planet's longitudes count
        from this direction.
    beam
        The full width at half maximum of a Gaussian beam, such as ``"0.5 arcsec"``, or the three
        of its long axis, short axis and position angle. By default there is none.
    time
        A stored time, with its unit. The default is the last.
    pixels
        The number of pixels on each side.
    size
        The width of the field, as an angle. By default it holds the whole disk.
    grains, extrapolate, luminosity, temperature
        As for `fractional_luminosity`.

    Returns
    -------
    Jy/pixel, along ``north`` and ``east``, the offsets from the star in arcsec. East is to the
    left, as on the sky. The attributes record the view, and `save_fits` writes it all.
    """
    chosen, far = wavelength_argument(wavelength), distance_argument(distance)
    tilt = angle_argument("inclination", inclination)
    if not 0 <= tilt <= math.pi * (1 + 1e-9):
        raise InputError("inclination: must be from 0 to 180 deg")
    view = View(far, tilt, angle_argument("position_angle", position_angle))
    blur, count = _beam(beam), _pixel_count(pixels)
    width = None if size is None else _width("size", size)
    request = Request(as_grains(grains), extrapolate, luminosity, temperature)
    if axes := [str(name) for name in result["number"].dims if name not in _OF_ONE_RUN]:
        raise InputError(f"an image needs one run; select it along {', '.join(axes)} with .sel()")
    now = _at_time(result, time)

    def compute(run: xr.Dataset) -> xr.DataArray:
        (rings,) = _rings(Dust(run, request), chosen, far)
        field = width or 2 * (rings.reach / far + (2 * blur.major if blur else 0))
        if not field > 0:
            raise InputError("nothing shines at this time and wavelength")
        if blur and blur.major > field:
            raise InputError("beam: is wider than the whole field; raise size")
        values = rings.image(view, field / count, count, blur)
        if values.sum() < 0.99 * rings.flux.sum():
            held = values.sum() / rings.flux.sum()
            request.messages["field"] = f"the field holds only {held:.0%} of the flux; raise size"
        offsets = (np.arange(count) - (count - 1) / 2) * field / count / ARCSECOND
        axes = {
            name: (name, sign * offsets, {"units": "arcsec", "long_name": f"offset to the {name}"})
            for name, sign in (("north", 1), ("east", -1))
        }
        return xr.DataArray(values, axes, ("north", "east"))

    image = labelled(for_each_run(now, compute), "sky_image", "Jy/pixel", "flux density")
    request.warn()
    image.attrs |= {
        "wavelength_um": WAVELENGTH.number(chosen),
        "distance_pc": SKY_DISTANCE.number(far),
        "inclination_deg": math.degrees(view.inclination),
        "position_angle_deg": math.degrees(view.position_angle),
    }
    if blur:
        image.attrs |= {f"beam_{key}_deg": math.degrees(x) for key, x in blur._asdict().items()}
    return image


def angle_argument(name: str, value: "str | Quantity") -> float:
    """Read an angle in rad. It needs a unit, as a bare number would more likely mean degrees."""
    with prefix_errors(name):
        number, unit = split_number(value)
        if number and not unit:
            raise InputError(f"needs a unit, as in '{number:g} deg' or '{number:g} arcsec'")
        return ANGLE.parse(value)


def _profile_edges(result: xr.Dataset) -> np.ndarray:
    """Even bins in au that cover the grid, and the reach of its most eccentric orbits."""
    inner, outer = (result["a"] + side * result["width"] / 2 for side in (-1, 1))
    e = [result[name].fillna(0).max() for name in ("e", "e_coherent") if name in result]
    spread = min(3 * float(sum(e)), 1.0)
    low, high = float(inner.min()) * (1 - spread), float(outer.max()) * (1 + spread)
    margin = 0.02 * (high - low)
    return np.linspace(max(low - margin, 0), high + margin, _PROFILE_BINS + 1)


def _width(name: str, value: "str | Quantity") -> float:
    if not 0 < (angle := angle_argument(name, value)) < 0.5:
        raise InputError(f"{name}: must be a small angle above zero, such as '2 arcsec'")
    return angle


def _beam(beam: "str | Quantity | Sequence[str | Quantity] | None") -> Beam | None:
    if beam is None:
        return None
    with prefix_errors("beam"):
        parts = as_list(beam, 3)
    if len(parts) == 1:
        parts = [parts[0], parts[0], 0]
    if len(parts) == 2:
        raise InputError("beam: needs one width, or the long and short axes and a position angle")
    major, minor = (_width("beam", part) for part in parts[:2])
    if minor > major:
        raise InputError("beam: the long axis comes first")
    return Beam(major, minor, angle_argument("beam", parts[2]))


def _pixel_count(pixels: int) -> int:
    with prefix_errors("pixels"):
        if not 2 <= (count := parse_integer(pixels)) <= _MOST_PIXELS:
            raise InputError(f"must be from 2 to {_MOST_PIXELS}, not {count}")
        return count


def _at_time(result: xr.Dataset, time: "str | Quantity | None") -> xr.Dataset:
    if "time" not in result.dims:
        if time is not None:
            time_index(result["time"].expand_dims("time"), time)
        return result
    # A run of a sweep may end before the others.
    stored = result["number"].notnull().any({*result["number"].dims} - {"time"}).values
    result = result.isel(time=stored)
    return result.isel(time=-1 if time is None else time_index(result, time))


def _rings(dust: Dust, wavelength: float, distance: float) -> Iterator[Rings]:
    """At each time, a ring for those cells of an annulus that have much the same e and i."""
    fluxes, slopes = dust.cell_flux(wavelength, distance), dust.flux_slope(wavelength)
    for t, flux in enumerate(fluxes):
        shines = flux > 1e-9 * flux.sum()
        flux, e, i, slope = (x[shines] for x in (flux, dust.e[t], dust.i[t], slopes[t]))
        levels = np.log(np.maximum([e, i], 1e-30)) // _SAME_ORBITS
        kinds, ring = np.unique([shines.nonzero()[0], *levels], axis=1, return_inverse=True)
        total, *sums = (np.bincount(ring.ravel(), flux * x) for x in (1, e**2, i**2, slope))
        j, (e_squared, i_squared, slope) = kinds[0].astype(int), sums / total
        orbits = np.sqrt(e_squared), np.sqrt(i_squared), dust.forced_e[t, j], dust.forced_i[t, j]
        yield Rings(total.astype(float), dust.a[j], dust.width[j], *orbits, slope)
