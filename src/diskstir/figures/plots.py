"""Plots of any result, drawn on the caller's axes or on a new figure."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from diskstir.analysis import derived
from diskstir.analysis.averages import disk_rms
from diskstir.analysis.front import first_stirred_by, shattering_time
from diskstir.analysis.selection import (
    CELL,
    FORCED,
    annulus_index,
    holds_bodies,
    one_batch,
    one_run,
)
from diskstir.analysis.strength import LawSource
from diskstir.errors import InputError
from diskstir.figures import style
from diskstir.figures.curves import (
    MOST_CURVES,
    axis_label,
    draw_curve,
    label_axes,
    length_label,
    line_styles,
    new_axes,
    population_label,
    time_curves,
)
from diskstir.inputs.text import closest, shown
from diskstir.physics.constants import KM
from diskstir.wording import figure

if TYPE_CHECKING:
    from astropy.units import Quantity

DISTANCE_LABEL = "semimajor axis (au)"


def plot_profile(
    result: xr.Dataset,
    quantity: str | xr.DataArray = "velocity",
    *,
    batch: int | str | None = None,
    times: "str | Quantity | Sequence[str | Quantity] | None" = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw a quantity against the semimajor axis, for one batch at several times.

    Parameters
    ----------
    result
        A result, or one run selected from a sweep's combined dataset.
    quantity
        The name of a stored or derived variable, or a DataArray made from the result.
    batch
        A batch's index or a population's name. The default is the smallest bodies.
    times
        Stored times, with their units. By default, up to seven are spread over the run.
    ax
        The axes to draw on. By default, pyplot makes a new figure.

    Returns
    -------
    The axes.
    """
    result = with_quantity(result, quantity)
    bodies = one_batch(result, batch)
    curves = time_curves(result, times)
    ax = ax or new_axes()
    for index, look in curves:
        draw_curve(ax, result["a"], bodies["shown"].isel(time=index), *look)
    label_axes(ax, DISTANCE_LABEL, axis_label(bodies["shown"]), _batch_label(bodies))
    return ax


def plot_evolution(
    result: xr.Dataset,
    quantity: str | xr.DataArray = "velocity",
    *,
    a: "str | Quantity | None" = None,
    batch: int | str | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw a quantity against time, for one batch or several.

    Parameters
    ----------
    result
        A result, or one run selected from a sweep's combined dataset.
    quantity
        The name of a stored or derived variable, or a DataArray made from the result.
    a
        A semimajor axis, with its unit. The default is the rms over all of a batch's bodies.
    batch
        A batch's index or a population's name. By default, up to seven batches are drawn.
    ax
        The axes to draw on. By default, pyplot makes a new figure.

    Returns
    -------
    The axes.
    """
    result = with_quantity(result, quantity)
    later = result.isel(time=result["time"].values > 0)
    if a is None:
        later["shown"] = disk_rms(later, later["shown"]).assign_attrs(later["shown"].attrs)
        title = "rms over all bodies"
    else:
        later = later.isel(annulus=annulus_index(result, a))
        title = f"at {figure(float(later['a']), 4)} au"
    chosen = _some_batches(result) if batch is None else [batch]
    ax = ax or new_axes()
    for order, (one, line) in enumerate(zip(chosen, line_styles(len(chosen)), strict=True)):
        bodies = one_batch(later, one)
        draw_curve(ax, later["time"], bodies["shown"], _batch_label(bodies), line, order)
    ax.set_xscale("log")
    label_axes(ax, "time (yr)", axis_label(later["shown"]), title)
    return ax


def plot_front(
    result: xr.Dataset,
    *,
    batch: int | str | None = None,
    fraction: float | None = None,
    law: LawSource | None = None,
    speed: "str | Quantity | None" = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw the `shattering_time`, in years, against the semimajor axis.

    With planets, its colour shows which process came first, as `first_stirred_by` finds it.

    Parameters
    ----------
    result
        A result, or one run selected from a sweep's combined dataset.
    batch
        A batch's index or a population's name. The default is the smallest bodies.
    fraction
        The share of the colliding mass that an impact must eject. The default is 0.2.
    law
        A `Strength`, a `DisruptionLaw` or a law's name, such as ``"basalt"``. The default is the
        run's own if it fragments, and otherwise ``Strength()``.
    speed
        A threshold on the random velocity itself, such as ``"100 m/s"``, in place of `fraction`
        and `law`.
    ax
        The axes to draw on. By default, pyplot makes a new figure.

    Returns
    -------
    The axes.
    """
    result = one_run(result)
    time = shattering_time(result, batch=batch, fraction=fraction, law=law, speed=speed)
    ax = ax or new_axes()
    if "e_coherent" in result:
        first = first_stirred_by(result, batch=batch, fraction=fraction, law=law, speed=speed)
        ax.plot(result["a"], time, color="0.75", linewidth=0.8)
        for order, name in enumerate(sorted(set(first.values) - {""})):
            draw_curve(ax, result["a"], time.where(first == name), name, {}, order)
    else:
        draw_curve(ax, result["a"], time, "shattering begins", {}, 0)
    ax.axhline(float(result["time"][-1]), label="end of the run", **style.THRESHOLD)
    half = result["width"].values / 2
    ax.set_xlim(float(result["a"][0]) - half[0], float(result["a"][-1]) + half[-1])
    if time.isnull().all():
        ax.text(0.5, 0.3, "shattering speed is not reached", ha="center", transform=ax.transAxes)
    if not (time == 0).any():
        ax.set_yscale("log")
    label_axes(ax, DISTANCE_LABEL, "time (yr)", _batch_label(one_batch(result, batch)))
    return ax


def _batch_label(bodies: xr.Dataset) -> str:
    name, radius = population_label(bodies["population"].item()), bodies["radius"]
    if "body_mass" not in bodies:
        return f"{name}, {figure(float(radius.min()))} km"
    if radius.ndim:
        return f"{name}, smallest bodies"
    return name if bodies["placed"] else f"{name}, {length_label(float(radius) * KM)}"


def with_quantity(result: xr.Dataset, quantity: str | xr.DataArray) -> xr.Dataset:
    """Return the run without padding, with the quantity as its variable `shown`."""
    run = one_run(result)
    stored = [str(name) for name in run.data_vars if {*run[name].dims} == {*CELL}]
    stored += [name for name in FORCED if name in run]
    if isinstance(quantity, xr.DataArray):
        if not {"time", "annulus"} <= {*quantity.dims} <= {*result["e"].dims}:
            raise InputError("quantity: needs the dimensions time and annulus, and may have batch")
        return one_run(result.assign(shown=quantity))
    if quantity in stored:
        return run.assign(shown=run[quantity])
    if quantity in derived.BY_NAME:
        return run.assign(shown=derived.BY_NAME[quantity](run))
    known = [*stored, *derived.BY_NAME]
    guess = closest(quantity, known)
    advice = f"did you mean '{guess}'?" if guess else f"choose from {', '.join(known)}"
    raise InputError(f"quantity: {shown(quantity)} is unknown; {advice}")


def some_indices(count: int, most: int = MOST_CURVES) -> list[int]:
    """Return evenly spread indices, with the last and, if there is room, the first."""
    return sorted(set(np.linspace(count - 1, 0, min(count, most)).round().astype(int).tolist()))


def _some_batches(result: xr.Dataset) -> list[int]:
    """Of the batches with bodies, every population's ends come before those between them."""
    filled = np.flatnonzero(holds_bodies(result))
    if not len(filled):
        return [0]
    if "body_mass" in result:
        is_placed = result["placed"].values[filled] == 1
        bins, placed = filled[~is_placed], filled[is_placed]
        placed = placed[some_indices(len(placed), 3)]
        return [
            *bins[some_indices(len(bins), MOST_CURVES - len(placed))].tolist(),
            *placed.tolist(),
        ]
    names = result["population"].values[filled]
    is_border = np.concatenate([[True], names[1:] != names[:-1], [True]])
    is_end = is_border[:-1] | is_border[1:]
    ends, middles = filled[is_end], filled[~is_end]
    chosen = ends[some_indices(len(ends))].tolist()
    return sorted(chosen + middles[some_indices(len(middles), MOST_CURVES - len(chosen))].tolist())
