"""The parts of figures with fixed margins: labels on curves, ticks and legends."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter, NullLocator
from scipy.optimize import isotonic_regression

from diskstir.figures.style import BLACK, COLUMN, THRESHOLD, literal

SPEED_LABEL = r"$V$ (m s$^{-1}$)"
HEIGHT_LABEL = r"$H$ (au)"
TIME_LABEL = "Time (yr)"
DISTANCE_LABEL = r"$a$ (au)"
LABELS = {"velocity": SPEED_LABEL, "scale_height": HEIGHT_LABEL}

OPEN: dict[str, Any] = {"marker": "o", "markerfacecolor": "white", "linestyle": "none", "zorder": 4}
CLEAR_GROUND: dict[str, Any] = {"facecolor": "white", "edgecolor": "none", "pad": 0.3}
"""A box behind text that a threshold's line would cross."""
_LABEL_SIZE = 9
_FOOT, _LEGEND_ROW = 0.54, 0.21
"""Inches below the panels."""


def new_figure(width: float, height: float, left: float = 0.62, across: float = 0.0) -> Figure:
    """Return a figure with fixed margins, as a layout engine would double the drawing time.

    Sizes are in inches, but `across`, the space between columns, is in widths of a panel.
    """
    figure = Figure(figsize=(width, height))
    figure.set_layout_engine("none")
    sides = {"left": left / width, "right": 1 - 0.12 / width, "wspace": across}
    figure.subplots_adjust(bottom=_FOOT / height, top=1 - 0.34 / height, hspace=0.05, **sides)
    return figure


def set_title(figure: Figure, text: str) -> None:
    """Put a title in the top margin of a figure from `new_figure`."""
    figure.suptitle(text, y=1 - 0.08 / figure.get_figheight())


def legend_entry(label: str, **style: Any) -> Line2D:
    """Return a legend's entry that stands for several lines of this style."""
    return Line2D([], [], label=label, **{"color": BLACK, **style})


def legend_below(figure: Figure, entries: Sequence[Line2D], columns: int = 3) -> None:
    """Put a legend under the panels, and make room for it."""
    if entries:
        foot = _FOOT + 0.08 + _LEGEND_ROW * math.ceil(len(entries) / columns)
        figure.subplots_adjust(bottom=foot / figure.get_figheight())
        figure.legend(handles=entries, loc="lower center", ncols=columns, columnspacing=1.2)


def mark_threshold(axes: Axes, speed: float) -> Line2D:
    """Draw a line at the shattering speed, in m/s, and return its entry for the legend."""
    axes.axhline(speed, **THRESHOLD)
    return legend_entry(rf"shattering speed, {speed:g} m s$^{{-1}}$", **THRESHOLD)


def power_of_ten(value: float) -> str:
    """Return a number in mathtext, without its dollar signs: 0.1, 200, 10^5 or 2×10^4."""
    if value == 0 or 0.01 <= value < 1e4:
        return f"{value:.4g}"
    mantissa, exponent = f"{value:.2e}".split("e")
    power = f"10^{{{int(exponent)}}}"
    return power if float(mantissa) == 1 else rf"{float(mantissa):g}\times{power}"


def years(time: float) -> str:
    """Return the label of a time in yr."""
    return f"${power_of_ten(time)}$ yr" if time else "$t = 0$"


def decade_ticks(axis: Axis) -> None:
    """Put a tick at each power of ten and none between, for an axis of many decades."""
    axis.set_major_locator(LogLocator(numticks=12))
    axis.set_minor_locator(NullLocator())


def plain_log_ticks(axis: Axis, steps: Sequence[float] | None = None) -> None:
    """Label a logarithmic axis with plain numbers, more densely the shorter it is."""
    low, high = axis.get_view_interval()
    decades = math.log10(high / low)
    steps = steps or ((1, 2, 3, 5) if decades < 1 else (1, 2, 5) if decades < 2.8 else (1,))
    axis.set_major_locator(LogLocator(subs=steps, numticks=30))
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    axis.set_minor_formatter(NullFormatter())


def label_curves(
    axes: Axes, x: float, ends: Sequence[tuple[float, str, Any]], side: str, inches: float
) -> None:
    """Name curves beside their ends, (y, text, colour), on a log axis about `inches` tall.

    Labels that would overlap are moved apart evenly. Set the axis's limits first.
    """
    ends = sorted(ends, key=lambda end: end[0])
    gap = np.ptp(np.log(axes.get_ylim())) * 1.05 * _LABEL_SIZE / 72 / inches
    heights = np.exp(spread_apart(np.log([end[0] for end in ends]), gap))
    shift, align = (7, "left") if side == "right" else (-4, "right")
    for height, (_, text, colour) in zip(heights, ends, strict=True):
        axes.annotate(
            text,
            (x, height),
            (shift, 0),
            textcoords="offset points",
            ha=align,
            va="center_baseline",
            color=colour,
            fontsize=_LABEL_SIZE,
            bbox=CLEAR_GROUND,
            zorder=1.5,
        )


def spread_apart(positions: np.ndarray, gap: float) -> np.ndarray:
    """Move rising positions as little as will leave `gap` between neighbours."""
    steps = gap * np.arange(len(positions))
    return isotonic_regression(positions - steps).x + steps


def corner_text(axes: Axes, text: str) -> None:
    """Write text in a panel's upper left corner."""
    axes.text(0.04, 0.94, text, transform=axes.transAxes, va="top", bbox=CLEAR_GROUND, zorder=1.5)


def notice(text: str) -> Figure:
    """Return a small figure that only says why there is nothing to draw."""
    figure = Figure(figsize=(COLUMN, 1.0))
    figure.text(0.5, 0.5, literal(text), ha="center", va="center", wrap=True)
    return figure
