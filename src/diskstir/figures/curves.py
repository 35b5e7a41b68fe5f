"""Curves, labels and scales, as all plots of a result draw them."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from diskstir.analysis.selection import time_index
from diskstir.figures import style
from diskstir.inputs import limits
from diskstir.inputs.fields import as_list
from diskstir.wording import length, years

if TYPE_CHECKING:
    from astropy.units import Quantity

MOST_CURVES = 7
_LOG_RATIO = 4
_MOST_DECADES = 4
_LONGEST_NAME = 24
_UNIT_LABELS = {
    "g/cm2": "g cm$^{-2}$",
    "m/s": "m s$^{-1}$",
    "um": "µm",
    "Jy/arcsec2": "Jy arcsec$^{-2}$",
}


def draw_curve(
    ax: Axes, x: ArrayLike, y: ArrayLike, label: str, line: dict[str, Any], order: int
) -> None:
    """Draw a line, with markers on the points that have no neighbour to join."""
    y = np.asarray(y, dtype=float)
    known = np.pad(np.isfinite(y), 1)
    alone = known[1:-1] & ~known[:-2] & ~known[2:]
    markers = {"marker": "os^Dv"[order % 5], "markevery": alone.tolist()} if alone.any() else {}
    # A legend drops labels that begin with an underscore.
    ax.plot(np.asarray(x), y, label=f" {label}" if label[:1] == "_" else label, **line, **markers)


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
    if ax.get_legend_handles_labels()[1]:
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


def line_styles(count: int) -> list[dict[str, Any]]:
    """Return ordered colours and line styles; a lone curve takes the axes' next colour."""
    if count == 1:
        return [{}]
    return [
        {"color": colour, "linestyle": style.LINE_STYLES[order % 3]}
        for order, colour in enumerate(style.ordered_colours(count))
    ]


def new_axes() -> Axes:
    """Return the axes of a new pyplot figure."""
    from matplotlib import pyplot

    with style.styled():
        return pyplot.subplots(figsize=(5.6, 3.4), layout="constrained")[1]


def time_curves(
    values: xr.Dataset | xr.DataArray, times: "str | Quantity | Sequence[str | Quantity] | None"
) -> list[tuple[int, tuple[str, dict[str, Any], int]]]:
    """Return the index of each time to draw, with the last arguments of `draw_curve` for it."""
    if times is None:
        count = values.sizes["time"]
        stride = max(math.ceil((count - 2) / (MOST_CURVES - 2)), 1)
        indices = [0, *range(count - 1, 0, -stride)[::-1]]
    else:
        indices = [time_index(values, time) for time in as_list(times, limits.TIMES)]
    return [
        (index, (years(float(values["time"][index])), line, order))
        for order, (index, line) in enumerate(zip(indices, line_styles(len(indices)), strict=True))
    ]


def length_label(centimetres: float) -> str:
    """Return a length in the unit that suits it."""
    return length(centimetres).replace("um", "µm")
