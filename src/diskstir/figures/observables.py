"""Plots of what a telescope sees, drawn on the caller's axes or on a new figure."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.patches import Ellipse

from diskstir.errors import InputError
from diskstir.figures import style
from diskstir.figures.curves import (
    axis_label,
    draw_curve,
    label_axes,
    length_label,
    new_axes,
    time_curves,
)
from diskstir.physics.constants import EARTH_MASS, MICRON
from diskstir.wording import years

if TYPE_CHECKING:
    from astropy.units import Quantity

_DECADES = {"wavelength": 4, "separation": 2}
"""How far the plot reaches below the lowest curve's peak."""


def plot_observable(
    values: xr.DataArray,
    *,
    times: "str | Quantity | Sequence[str | Quantity] | None" = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw a history, a spectrum, a brightness profile or an image of one run.

    Parameters
    ----------
    values
        What `fractional_luminosity`, `dust_mass`, `observed_aspect_ratio`, `sed`,
        `brightness_profile` or `sky_image` returned.
    times
        For a spectrum or a profile, stored times with their units. By default, up to seven are
        spread over the run.
    ax
        The axes to draw on. By default, pyplot makes a new figure.

    Returns
    -------
    The axes.
    """
    if not isinstance(values, xr.DataArray):
        raise InputError("this draws what a function such as sed returns, and not a whole result")
    others = [str(name) for name in values.dims if name != "time"]
    if others not in ([], ["wavelength"], ["separation"], ["north", "east"]):
        raise InputError(f"this draws one run; select it along {others[0]} with .sel()")
    ax = ax or new_axes()
    if len(others) == 2:
        _draw_image(ax, values)
        return ax
    values = values if "time" in values.dims else values.expand_dims("time")
    values = values.dropna("time", how="all")
    label = axis_label(values).replace(" um", " µm")
    if others:
        _draw_curves(ax, values.sortby(others[0]), others[0], label, times)
        return ax
    if values.attrs.get("units") == "g":
        values, label = values / EARTH_MASS, label.replace("(g)", r"($M_\oplus$)")
    later = values.isel(time=values["time"].values > 0)
    draw_curve(ax, later["time"], later, "", {}, 0)
    ax.set_xscale("log")
    label_axes(ax, "time (yr)", label, "")
    return ax


def _draw_curves(
    ax: Axes,
    values: xr.DataArray,
    axis: str,
    label: str,
    times: "str | Quantity | Sequence[str | Quantity] | None",
) -> None:
    curves = time_curves(values, times)
    for index, look in curves:
        draw_curve(ax, values[axis], values.isel(time=index), *look)
    shown = values.isel(time=[index for index, _ in curves])
    top = peak = float(shown.max())
    if "star_flux" in values.coords and values["star_flux"].notnull().all():
        ax.plot(values[axis], values["star_flux"], label="star", **style.THRESHOLD)
        top = max(peak, float(values["star_flux"].max()))
    label_axes(ax, axis_label(values[axis]), label, "")
    if axis == "wavelength":
        ax.set_xscale("log")
    if peak > 0:
        peaks = shown.max(axis)
        floor = float(peaks.where(peaks > 1e-6 * peak).min()) / 10 ** _DECADES[axis]
        ax.set(yscale="log", ylim=(floor, 3 * top))
        seen = values[axis].values[(shown > floor).any("time").values]
        if axis == "separation" and len(seen) > 1:
            ax.set_xlim(max(seen[0] - 0.1 * np.ptp(seen), 0), seen[-1] + 0.1 * np.ptp(seen))


def _draw_image(ax: Axes, image: xr.DataArray) -> None:
    east, north, view = image["east"].values, image["north"].values, image.attrs
    pixel = north[1] - north[0]
    extent = east[0] + pixel / 2, east[-1] - pixel / 2, north[0] - pixel / 2, north[-1] + pixel / 2
    area, unit = pixel**2, "arcsec$^{-2}$"
    if "beam_major_deg" in view:
        major, minor = 3600 * view["beam_major_deg"], 3600 * view["beam_minor_deg"]
        area, unit = pixel**2 * 4 * math.log(2) / (math.pi * major * minor), "beam$^{-1}$"
        corner = extent[0] - major, extent[2] + major
        ax.add_patch(Ellipse(corner, minor, major, angle=-view["beam_angle_deg"], color="white"))
    drawn = ax.imshow(1e3 * image / area, origin="lower", extent=extent, cmap="inferno", vmin=0)
    ax.figure.colorbar(drawn, ax=ax, label=f"surface brightness (mJy {unit})")
    ax.plot(0, 0, "+", color="white")
    ax.tick_params(color="white")
    title = length_label(view["wavelength_um"] * MICRON)
    if "time" in image.coords:
        title += f", at {years(float(image['time']))}"
    ax.set(xlabel=axis_label(image["east"]), ylabel=axis_label(image["north"]), title=title)
