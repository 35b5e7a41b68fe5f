"""Figs. 3, 4, 6 and 7: whole disks against distance, with the narrow grids as symbols."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from diskstir.figures import annotation
from diskstir.figures.annotation import LABELS, OPEN
from diskstir.figures.style import BLACK, DASHED, VERMILION, ordered_colours
from diskstir.paper.claims import Claims
from diskstir.paper.figures.laws import Law, single_size_laws
from diskstir.paper.figures.marks import PAPER, paper_entry
from diskstir.paper.fits import FULL_DISKS
from diskstir.paper.studies import NotRun, StoredRun, Studies

_WIDTH, _PANEL_HEIGHT = 5.2, 2.7
_VISIBLE_RISE = 1.08
_GUIDE_ABOVE = 1.35
_SLOPE: dict[str, Any] = {"color": BLACK, "linestyle": DASHED, "linewidth": 0.9}
_FRONT: dict[str, Any] = {"color": VERMILION, "marker": "D", "markersize": 4, "zorder": 6}


def full_disk(study: str, radius: float, studies: Studies, claims: Claims) -> Figure:
    """Draw V and H for a largest radius in km; `study` names the disk's narrow grids."""
    run = studies.one(FULL_DISKS[study], radius=radius)
    narrow = studies.select(study, radius=radius, x=1)
    times = _times_to_show(run)
    colours = dict(zip(times, ordered_colours(len(times)), strict=True))
    figure = annotation.new_figure(_WIDTH, 2 * _PANEL_HEIGHT + 1.45)
    top, bottom = figure.subplots(2, sharex=True)
    entries = [annotation.legend_entry("narrow grids", **OPEN)] if narrow else []
    if study == "single_size":
        entries += _mark_narrow_laws(bottom, single_size_laws(claims, radius), narrow, colours)
    entries += _mark_shattering(bottom, run, claims, study, radius)
    for axes, variable in zip((bottom, top), LABELS, strict=True):
        profiles = {time: run.at_time(time, run.field(variable)) for time in times}
        for time, colour in colours.items():
            axes.loglog(run.a, profiles[time], color=colour)
            for grid in narrow:
                with suppress(NotRun):
                    _draw_narrow_grid(axes, grid, run, variable, time, colour)
        slope = claims.value("disk_slope", study=study, radius=radius, variable=variable)
        if slope is not None:
            _draw_slope(axes, run, profiles[times[-1]], slope)
        axes.margins(y=0.08)
        span = run.a[-1] / run.a[0]
        axes.set(ylabel=LABELS[variable], xlim=(run.a[0] / span**0.15, run.a[-1] * span**0.03))
        annotation.plain_log_ticks(axes.yaxis)
        ends = [(profiles[time][0], annotation.years(time), colours[time]) for time in times]
        annotation.label_curves(axes, run.a[0], ends, "left", _PANEL_HEIGHT)
    if claims.find("disk_slope", study=study, radius=radius):
        entries.append(annotation.legend_entry("paper: slope", **_SLOPE))
    annotation.plain_log_ticks(bottom.xaxis, (1, 1.5, 2, 3, 4, 5, 7))
    bottom.set_xlabel(annotation.DISTANCE_LABEL)
    top.set_title(
        f"A disk of {radius:g} km planetesimals"
        if study == "single_size"
        else rf"Small bodies in a disk with $r_{{\max}} = {radius:g}$ km"
    )
    annotation.legend_below(figure, entries, columns=2)
    return figure


def _times_to_show(run: StoredRun) -> list[float]:
    """The start, the end, and the last powers of ten at which the disk has visibly changed."""
    speed = run.centre("velocity")
    decades = run.time[1:][np.log10(run.time[1:]) % 1 == 0]
    stirred = [time for time in decades if run.at_time(time, speed) > _VISIBLE_RISE * speed[0]]
    return sorted({0.0, *stirred[-4:], run.time[-1]})


def _draw_narrow_grid(
    axes: Axes, grid: StoredRun, disk: StoredRun, variable: str, time: float, colour: Any
) -> None:
    """A symbol, tied to the curve of its own time: it may lie nearer to another."""
    distance, value = grid["distance"], grid.at_time(time, grid.centre(variable))
    on_curve = disk.at_distance(distance, disk.at_time(time, disk.field(variable)))
    axes.plot([distance, distance], [value, on_curve], color=colour, linewidth=0.6)
    axes.plot(distance, value, color=colour, **OPEN)


def _draw_slope(axes: Axes, run: StoredRun, profile: np.ndarray, slope: float) -> None:
    """A guide of the paper's slope, above the outer half of the last profile."""
    middle = len(run.a) // 2
    a = run.a[[middle, len(run.a) * 7 // 8]]
    guide = _GUIDE_ABOVE * profile[middle] * (a / a[0]) ** slope
    axes.plot(a, guide, **_SLOPE)
    place = np.sqrt(a.prod()), np.sqrt(guide.prod())
    align = "right" if slope > 0 else "left"
    text = rf"$\propto a^{{{slope:g}}}$"
    above: dict[str, Any] = {"textcoords": "offset points", "ha": align, "va": "bottom"}
    axes.annotate(text, place, (0, 3), bbox=annotation.CLEAR_GROUND, zorder=1.5, **above)


def _mark_narrow_laws(
    axes: Axes, laws: list[Law], narrow: list[StoredRun], colours: dict
) -> list[Line2D]:
    for law in laws:
        for grid in narrow:
            speed = law.speed(**grid.member.values)
            axes.plot(grid["distance"], speed, color=colours.get(law.time, "white"), **PAPER)
    return [paper_entry("paper: law of the narrow grids")] if laws and narrow else []


def _mark_shattering(
    axes: Axes, run: StoredRun, claims: Claims, study: str, radius: float
) -> list[Line2D]:
    """The shattering speed, and where the paper says that each curve crosses it."""
    entries = [annotation.mark_threshold(axes, claims.threshold)]
    fronts = [
        (float(claim.at["time"]), claim.paper)
        for claim in claims.find("disk_front", study=study, radius=radius)
    ] + [
        (float(claim.at["time"]), (float(claim.at["distance"]),))
        for claim in claims.find("disk_speed", study=study, radius=radius)
        if claim.middle == claims.threshold
    ]
    for _, distances in fronts:
        axes.plot(distances, [claims.threshold] * len(distances), **_FRONT)
    if fronts:
        when = ", ".join(f"${annotation.power_of_ten(time)}$" for time, _ in fronts)
        entries.append(
            annotation.legend_entry(f"paper: reached at {when} yr", linestyle="none", **_FRONT)
        )
    never = claims.value("fastest", study=FULL_DISKS[study])
    if never is not None and run.field("velocity").max() > claims.threshold:
        axes.axhline(never, color=VERMILION, linewidth=0.8)
        entries.append(
            annotation.legend_entry("paper: never reached", color=VERMILION, linewidth=0.8)
        )
    return entries


FIGURES: dict[int, Callable[[Studies, Claims], Figure]] = {
    3: partial(full_disk, "single_size", 10),
    4: partial(full_disk, "single_size", 100),
    6: partial(full_disk, "distribution", 100),
    7: partial(full_disk, "distribution", 500),
}
