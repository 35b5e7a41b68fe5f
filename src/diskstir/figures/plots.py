"""Plots of any result, drawn on the caller's axes or on a new figure."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from diskstir.analysis import derived
from diskstir.analysis.averages import disk_rms
from diskstir.analysis.front import shattering_time
from diskstir.analysis.selection import (
    CELL,
    annulus_index,
    holds_bodies,
    one_batch,
    one_run,
    time_index,
)
from diskstir.analysis.strength import Law
from diskstir.errors import InputError
from diskstir.figures import style
from diskstir.inputs import limits
from diskstir.inputs.fields import as_list
from diskstir.inputs.text import closest, shown
from diskstir.wording import figure, years

if TYPE_CHECKING:
    from astropy.units import Quantity

_MOST_CURVES = 7
_LOG_RATIO = 4
_MOST_DECADES = 4
_LONGEST_NAME = 24
_UNIT_LABELS = {"g/cm2": "g cm$^{-2}$", "m/s": "m s$^{-1}$"}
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
    result = _with_quantity(result, quantity)
    bodies = one_batch(result, batch)
    if times is None:
        indices = _some_times(result.sizes["time"])
    else:
        indices = [time_index(result, time) for time in as_list(times, limits.TIMES)]
    ax = ax or _new_axes()
    for order, (index, line) in enumerate(zip(indices, _line_styles(len(indices)), strict=True)):
        label = years(float(result["time"][index]))
        draw_curve(ax, result["a"], bodies["shown"].isel(time=index), label, line, order)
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
    result = _with_quantity(result, quantity)
    later = result.isel(time=result["time"].values > 0)
    if a is None:
        later["shown"] = disk_rms(later, later["shown"]).assign_attrs(later["shown"].attrs)
        title = "rms over all bodies"
    else:
        later = later.isel(annulus=annulus_index(result, a))
        title = f"at {figure(float(later['a']), 4)} au"
    chosen = _some_batches(result) if batch is None else [batch]
    ax = ax or _new_axes()
    for order, (one, line) in enumerate(zip(chosen, _line_styles(len(chosen)), strict=True)):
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
    law: Law | None = None,
    speed: "str | Quantity | None" = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw the `shattering_time`, in years, against the semimajor axis.

    Parameters
    ----------
    result
        A result, or one run selected from a sweep's combined dataset.
    batch
        A batch's index or a population's name. The default is the smallest bodies.
    fraction
        The share of the colliding mass that an impact must eject. The default is 0.2.
    law
        A `Strength` or a `DisruptionLaw`. The default is ``Strength()``.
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
    ax = ax or _new_axes()
    draw_curve(ax, result["a"], time, "shattering begins", {}, 0)
    ax.axhline(float(result["time"][-1]), label="end of the run", **style.THRESHOLD)
    half = result["width"].values / 2
    ax.set_xlim(float(result["a"][0]) - half[0], float(result["a"][-1]) + half[-1])
    if time.isnull().all():
        ax.text(0.5, 0.3, "shattering speed is not reached", ha="center", transform=ax.transAxes)
    if not (time == 0).any():
        ax.set_yscale("log")
    label_axes(ax, DISTANCE_LABEL, "time (yr)", _batch_label(time))
    return ax


def draw_curve(
    ax: Axes, x: ArrayLike, y: ArrayLike, label: str, line: dict[str, Any], order: int
) -> None:
    """Draw a line, with markers on the points that have no neighbour to join."""
    y = np.asarray(y, dtype=float)
    known = np.pad(np.isfinite(y), 1)
    alone = known[1:-1] & ~known[:-2] & ~known[2:]
    markers = {"marker": "os^Dv"[order % 5], "markevery": alone.tolist()} if alone.any() else {}
    # A legend drops labels that begin with an underscore.
    ax.plot(np.asarray(x), y, label=f" {label}" if label[0] == "_" else label, **line, **markers)


def label_axes(ax: Axes, x_label: str, y_label: str, title: str) -> None:
    """Label the axes, and take a log scale if the values span a wide range."""
    values = np.concatenate([np.asarray(line.get_ydata(), dtype=float) for line in ax.lines])
    positive = values[np.isfinite(values) & (values > 0)]
    if len(positive) and positive.max() > _LOG_RATIO * positive.min() and not (values < 0).any():
        ax.set_yscale("log", nonpositive="mask")
        # A ring's wings would otherwise squeeze everything else into a line.
        peaks = [np.nanmax(np.append(line.get_ydata(), 0.0)) for line in ax.lines]
        floor = min(peak for peak in peaks if peak > 0) / 10**_MOST_DECADES
        if positive.min() < floor:
            ax.set_ylim(floor, 3 * positive.max())
    elif len(positive) == np.isfinite(values).sum() > 0 and np.ptp(positive) < 1e-6 * positive[0]:
        # Autoscaling would blow the rounding of a constant up to the whole panel.
        ax.set_ylim(0.5 * positive[0], 1.5 * positive[0])
    ax.set(xlabel=x_label, ylabel=y_label, title=title)
    ax.legend(loc="center left", bbox_to_anchor=(1, 0.5), frameon=False)


def axis_label(values: xr.DataArray) -> str:
    """Return a variable's long name and unit."""
    name = style.literal(str(values.attrs.get("long_name", "")))
    units = values.attrs.get("units", "1")
    return name if units == "1" else f"{name} ({_UNIT_LABELS.get(units, style.literal(units))})"


def population_label(name: object) -> str:
    """Return a population's name, shortened to fit a legend."""
    text = str(name)
    return style.literal(text if len(text) <= _LONGEST_NAME else text[: _LONGEST_NAME - 1] + "…")


def _batch_label(bodies: xr.Dataset | xr.DataArray) -> str:
    return f"{population_label(bodies['population'].item())}, {figure(float(bodies['radius']))} km"


def _with_quantity(result: xr.Dataset, quantity: str | xr.DataArray) -> xr.Dataset:
    """The run without padding, with the quantity as its variable `shown`."""
    run = one_run(result)
    stored = [str(name) for name in run.data_vars if {*run[name].dims} == {*CELL}]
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


def _some(count: int, most: int = _MOST_CURVES) -> list[int]:
    """Evenly spread indices, with the last and, if there is room, the first."""
    return sorted(set(np.linspace(count - 1, 0, min(count, most)).round().astype(int).tolist()))


def _some_times(count: int) -> list[int]:
    """The first index, and others at one stride back from the last."""
    stride = max(math.ceil((count - 2) / (_MOST_CURVES - 2)), 1)
    return [0, *range(count - 1, 0, -stride)[::-1]]


def _some_batches(result: xr.Dataset) -> list[int]:
    """Of the batches with bodies, every population's ends come before those between them."""
    filled = np.flatnonzero(holds_bodies(result))
    if not len(filled):
        return [0]
    names = result["population"].values[filled]
    is_border = np.concatenate([[True], names[1:] != names[:-1], [True]])
    is_end = is_border[:-1] | is_border[1:]
    ends, middles = filled[is_end], filled[~is_end]
    chosen = ends[_some(len(ends))].tolist()
    return sorted(chosen + middles[_some(len(middles), _MOST_CURVES - len(chosen))].tolist())


def _line_styles(count: int) -> list[dict[str, Any]]:
    """Ordered colours and line styles; a lone curve takes the axes' next colour."""
    if count == 1:
        return [{}]
    return [
        {"color": colour, "linestyle": style.LINE_STYLES[order % 3]}
        for order, colour in enumerate(style.ordered_colours(count))
    ]


def _new_axes() -> Axes:
    from matplotlib import pyplot

    with style.styled():
        return pyplot.subplots(figsize=(5.6, 3.4), layout="constrained")[1]
