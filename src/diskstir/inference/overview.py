"""A catalogue's answers, a row for each belt."""

import math
import textwrap
from collections.abc import Iterable
from typing import Any, NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from diskstir.figures import style
from diskstir.inference.assumptions import COLLISIONAL
from diskstir.inference.labels import RADIUS_LABEL, RADIUS_MARKERS, label_of
from diskstir.inference.result import BAD_ROW, VALIDITY_FLAGS, Inference
from diskstir.inputs.measurements import LOWER, UPPER

_ROW_INCHES = 0.16
_MOST_NAMED = 200
_LETTERS = dict(zip((*VALIDITY_FLAGS, "grain_collisions"), "efdnmcursptxg", strict=True))
_WITHOUT_ANSWER = (
    BAD_ROW,
    "failed",
    "no_solution",
    "several_solutions",
    "degenerate",
    "one_measurement",
    "opposed_limits",
    "no_disk_mass",
    "no_aspect_ratio",
)


class _Answer(NamedTuple):
    value: float | None
    low: float | None
    high: float | None
    limit: str
    flags: list[str]


def plot_catalogue(results: Iterable[Inference]) -> Figure:
    """Plot the answers for a catalogue, with a row for each belt.

    Parameters
    ----------
    results
        Results of `infer_catalogue` or `infer_belt`.

    Returns
    -------
    A figure with two panels: the largest radius in km beside the one-zone formula's, and the least
    disk mass that shatters, in M⊕. In the collisional mode they are the largest radius and the
    disk's mass, beside those for other strength laws and slopes.
    """
    rows = sorted(results, key=_order)
    named = len(rows) <= _MOST_NAMED
    with style.styled():
        height = 2.1 + _ROW_INCHES * (max(len(rows), 3) if named else 50)
        figure = Figure(figsize=(style.PAGE, height), layout="constrained")
        left, right = figure.subplots(1, 2, sharey=True, width_ratios=(1.2, 1))
        _draw_panel(left, [_radius(row) for row in rows], style.BLUE, named)
        is_collisional = any(row.mode == COLLISIONAL for row in rows)
        masses = [(_disk_mass if is_collisional else _mass)(row) for row in rows]
        _draw_panel(right, masses, style.VERMILION, named)
        crosses = (_add_variations if is_collisional else _add_formulae)(left, right, rows)
        for axes in (left, right):
            _frame(axes)
        names = [label_of(row.name) for row in rows] if named else []
        left.set_yticks(range(len(names)), names, size=8)
        left.set_ylim(max(len(rows), 1) - 0.3, -0.7)
        _add_key(figure, crosses, {f for row in rows for f in row.flags + row.shattering_flags})
    return figure


def _add_formulae(left: Axes, right: Axes, rows: list[Inference]) -> str:
    for axes, column in ((left, "one_zone_radius_km"), (right, "krivov_booth_mass_mearth")):
        formula = [getattr(row, column) or math.nan for row in rows]
        axes.plot(formula, range(len(rows)), "x", color=style.BLACK)
    given = {row.shattering_largest_km for row in rows} - {None}
    bodies = f",\nwith bodies up to {given.pop():g} km" if len(given) == 1 else ""
    masses = {row.disk_mass_mearth for row in rows if row.one_zone_radius_km}
    disk = rf"a disk of {masses.pop():g} $M_\oplus$" if len(masses) == 1 else "each disk's mass"
    left.set_xlabel(f"{RADIUS_LABEL},\nfor {disk}")
    right.set_xlabel(rf"Least disk mass that shatters ($M_\oplus$){bodies}")
    return "One-zone formula; Krivov & Booth"


def _add_variations(left: Axes, right: Axes, rows: list[Inference]) -> str:
    for axes, column in ((left, "largest_radius_km"), (right, "disk_mass_mearth")):
        for y, row in enumerate(rows):
            values = [one[column] for one in row.variations if one[column] and row.run]
            axes.plot(values, [y] * len(values), "x", color=style.GREY, zorder=1.5)
    left.set_xlabel(f"{RADIUS_LABEL}\nat the start")
    right.set_xlabel("Disk mass ($M_\\oplus$)\nat the start")
    return "Other strength or $q$"


def _disk_mass(row: Inference) -> _Answer:
    ends = row.disk_mass_low_mearth, row.disk_mass_high_mearth
    return _Answer(row.disk_mass_mearth, *ends, row.disk_mass_limit, row.flags if row.run else [])


def _order(row: Inference) -> tuple[float, ...]:
    values = row.largest_radius_km, row.one_zone_radius_km, row.shattering_mass_mearth
    return tuple(value or math.inf for value in values)


def _radius(row: Inference) -> _Answer:
    ends = row.largest_radius_low_km, row.largest_radius_high_km
    return _Answer(row.largest_radius_km, *ends, row.largest_radius_limit, row.flags)


def _mass(row: Inference) -> _Answer:
    ends = row.shattering_mass_low_mearth, row.shattering_mass_high_mearth
    flags = row.shattering_flags
    return _Answer(row.shattering_mass_mearth, *ends, row.shattering_mass_limit, flags)


def _draw_panel(axes: Axes, answers: list[_Answer], colour: str, named: bool) -> None:
    axes.set_xscale("log")
    beside: dict[str, Any] = {"transform": axes.get_yaxis_transform(), "va": "center", "size": 8}
    for y, (value, low, high, limit, flags) in enumerate(answers):
        if named and y % 2:
            axes.axhspan(y - 0.5, y + 0.5, color="0.95", linewidth=0, zorder=0)
        if not value:
            if named and (reasons := [flag for flag in _WITHOUT_ANSWER if flag in flags]):
                axes.text(0.02, y, reasons[0].replace("_", " "), color=style.GREY, **beside)
            continue
        letters = "".join(letter for flag, letter in _LETTERS.items() if flag in flags)
        axes.plot([low or value, high or value], [y, y], color=colour, linewidth=1)
        if "open_interval" in flags:
            for end, factor in ((low or limit == UPPER, 1e-9), (high or limit == LOWER, 1e9)):
                if not end:
                    open_end = [value, value * factor], [y, y]
                    axes.add_artist(Line2D(*open_end, color=colour, linewidth=1, linestyle=":"))
        face = "white" if letters else colour
        axes.plot(value, y, RADIUS_MARKERS[limit], color=colour, markerfacecolor=face, ms=4.5)
        if named:
            axes.text(1.015, y, letters, **beside)


def _frame(axes: Axes) -> None:
    """Whole decades, at least two, so that the ticks are labelled alike in any catalogue."""
    low, high = axes.dataLim.intervalx
    low, high = (low, high) if 0 < low <= high < math.inf else (2.0, 5e3)
    first, last = math.floor(math.log10(low / 1.2)), math.ceil(math.log10(high * 1.2))
    axes.set_xlim(10.0 ** min(first, last - 2), 10.0**last)
    axes.tick_params(axis="y", length=0)
    axes.tick_params(axis="x", labeltop=axes.figure.bbox.height > 7 * axes.figure.dpi)
    axes.grid(axis="x", color="0.85", linewidth=0.5)
    axes.set_axisbelow(True)


def _add_key(figure: Figure, crosses: str, flags: set[str]) -> None:
    marks: dict[str, dict[str, Any]] = {
        "Solution and interval": {"marker": "o", "linewidth": 1},
        "Open interval": {"linestyle": ":", "linewidth": 1},
        "Upper limit": {"marker": "<", "linestyle": ""},
        "Lower limit": {"marker": ">", "linestyle": ""},
        "Flagged": {"marker": "o", "linestyle": "", "markerfacecolor": "white"},
        crosses: {"marker": "x", "linestyle": ""},
    }
    handles = [Line2D([], [], color=style.BLACK, label=label, **marks[label]) for label in marks]
    key = ",  ".join(f"{letter}: {flag}" for flag, letter in _LETTERS.items() if flag in flags)
    figure.legend(handles=handles, loc="outside upper center", ncols=3, columnspacing=1.2)
    if key:
        figure.supxlabel(textwrap.fill(f"Flags.  {key}", 130), size=8)
