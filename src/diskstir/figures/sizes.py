"""Plots of a result's sizes, drawn on the caller's axes or on a new figure."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from diskstir.analysis.derived import bodies_of
from diskstir.analysis.masses import cell_mass, largest_body, size_distribution
from diskstir.analysis.selection import annulus_index, one_run
from diskstir.figures.curves import (
    MOST_CURVES,
    axis_label,
    draw_curve,
    label_axes,
    length_label,
    line_styles,
    new_axes,
    time_curves,
)
from diskstir.figures.plots import some_indices, with_quantity
from diskstir.physics.constants import EARTH_MASS, KM
from diskstir.wording import figure

if TYPE_CHECKING:
    from astropy.units import Quantity

_MASS_DECADES = 9
_LEAST_NUMBER = 0.1
_ROUND_SIZES = 10.0 ** np.arange(-4, 12, 3)
"""1 µm, 1 mm, 1 m and so on, in cm."""


def plot_size_distribution(
    result: xr.Dataset,
    *,
    times: "str | Quantity | Sequence[str | Quantity] | None" = None,
    a: "str | Quantity | None" = None,
    cumulative: bool | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw the mass in each decade of radius, or the number of larger bodies, at several times.

    Parameters
    ----------
    result
        A result, or one run selected from a sweep's combined dataset.
    times
        Stored times, with their units. By default, up to seven are spread over the run.
    a
        A semimajor axis with its unit, for that annulus alone. The default is the whole disk.
    cumulative
        Whether to draw the number of bodies above each radius, placed ones included. That is the
        default for a result without a mass grid.
    ax
        The axes to draw on. By default, pyplot makes a new figure.

    Returns
    -------
    The axes.
    """
    run, title = _at(one_run(result), a)
    curves = time_curves(run, times)
    if cumulative or (cumulative is None and "body_mass" not in run):
        ax = ax or new_axes()
        for index, (label, line, order) in curves:
            now = run.isel(time=index)
            radius, number = _by_size(now, bodies_of(now)[1] / KM, now["number"].sum("annulus"))
            steps = line | {"drawstyle": "steps-pre"}
            draw_curve(ax, radius, number[::-1].cumsum()[::-1], label, steps, order)
        return _finish(ax, "number of bodies of this size or more", title, _LEAST_NUMBER)
    mass = size_distribution(run) / EARTH_MASS
    ax = ax or new_axes()
    for index, look in curves:
        filled = mass[index].values > 0
        draw_curve(ax, run["radius"][filled], mass[index][filled], *look)
    floor = float(mass.max()) / 10**_MASS_DECADES
    return _finish(ax, r"mass per decade of radius ($M_\oplus$)", title, floor)


def plot_by_size(
    result: xr.Dataset,
    quantity: str | xr.DataArray = "velocity",
    *,
    times: "str | Quantity | Sequence[str | Quantity] | None" = None,
    a: "str | Quantity | None" = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw a quantity against the bodies' radius, at several times. Stars mark placed bodies.

    Parameters
    ----------
    result
        A result, or one run selected from a sweep's combined dataset.
    quantity
        The name of a stored or derived variable, or a DataArray made from the result.
    times
        Stored times, with their units. By default, up to seven are spread over the run.
    a
        A semimajor axis with its unit. The default is the rms over the disk, weighted by mass.
    ax
        The axes to draw on. By default, pyplot makes a new figure.

    Returns
    -------
    The axes.
    """
    run, title = _at(with_quantity(result, quantity), a)
    curves, is_placed = time_curves(run, times), run["placed"].values == 1
    ax = ax or new_axes()
    for index, look in curves:
        now = run.isel(time=index)
        radius, rms = bodies_of(now)[1] / KM, _mean(now, now["shown"] ** 2) ** 0.5
        swarm, placed = (
            _by_size(now.isel(batch=which), radius.isel(batch=which), rms.isel(batch=which))
            for which in (~is_placed, is_placed)
        )
        draw_curve(ax, swarm[0], swarm[1], *look)
        ax.plot(*placed, "*", color=ax.lines[-1].get_color(), markersize=7)
    return _finish(ax, axis_label(run["shown"]), title)


def plot_largest_body(
    result: xr.Dataset, *, a: "str | Quantity | None" = None, ax: Axes | None = None
) -> Axes:
    """Draw the radius of the `largest_body`, in km, against time.

    Parameters
    ----------
    result
        A result, or one run selected from a sweep's combined dataset.
    a
        A semimajor axis with its unit. By default, up to seven annuli are drawn.
    ax
        The axes to draw on. By default, pyplot makes a new figure.

    Returns
    -------
    The axes.
    """
    run, _ = _at(one_run(result), a)
    radius = largest_body(run, per_annulus=True).isel(time=run["time"].values > 0)
    filled = np.flatnonzero(radius.notnull().any("time"))
    chosen = filled[some_indices(len(filled), MOST_CURVES)] if len(filled) else [0]
    ax = ax or new_axes()
    for order, (index, line) in enumerate(zip(chosen, line_styles(len(chosen)), strict=True)):
        label = f"{figure(float(run['a'][index]))} au"
        draw_curve(ax, radius["time"], radius.isel(annulus=index), label, line, order)
    ax.set_xscale("log")
    label_axes(ax, "time (yr)", "radius (km)", "the largest body")
    return ax


def _at(run: xr.Dataset, a: "str | Quantity | None") -> tuple[xr.Dataset, str]:
    if a is None:
        return run, "the whole disk"
    run = run.isel(annulus=[annulus_index(run, a)])
    return run, f"at {figure(run['a'].item(), 4)} au"


def _mean(now: xr.Dataset, values: xr.DataArray) -> xr.DataArray:
    held = cell_mass(now)
    return (held * values).sum("annulus") / held.sum("annulus").where(held.any("annulus"))


def _by_size(
    now: xr.Dataset, radius: xr.DataArray, values: xr.DataArray
) -> tuple[np.ndarray, np.ndarray]:
    """The filled batches' mean radii, rising, and their values."""
    mean = _mean(now, radius).values
    order = mean.argsort()[: np.isfinite(mean).sum()]
    return mean[order], values.values[order]


def _finish(ax: Axes, y_label: str, title: str, floor: float | None = None) -> Axes:
    ax.set_xscale("log")
    label_axes(ax, "radius", y_label, title)
    if floor is not None and np.isfinite(ax.dataLim.intervaly).all():
        least, most = ax.dataLim.intervaly
        ax.set(yscale="log", ylim=(max(least / 3, min(floor, most / 10)), 3 * most))
    low, high = np.multiply(ax.get_xlim(), KM)
    ticks = _ROUND_SIZES[(low <= _ROUND_SIZES) & (high >= _ROUND_SIZES)]
    if len(ticks) > 2:
        ax.set_xticks(ticks / KM, [length_label(tick) for tick in ticks])
        ax.set_xticks([], minor=True)
    else:
        ax.set_xlabel("radius (km)")
    return ax
