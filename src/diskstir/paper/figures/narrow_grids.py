"""Figs. 1, 2, 5 and 8: the centre of a narrow grid against time."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from diskstir.figures import annotation
from diskstir.figures.annotation import LABELS
from diskstir.figures.style import BLACK, PAGE, ordered_colours
from diskstir.paper.claims import Claims
from diskstir.paper.figures.laws import Law, distribution_laws, single_size_laws
from diskstir.paper.figures.marks import PAPER, paper_entry
from diskstir.paper.fits import EARLY
from diskstir.paper.studies import StoredRun, Studies

_ROW_HEIGHT = 2.05
_VISIBLE_RISE = 1.03


def single_size(radius: float, studies: Studies, claims: Claims) -> Figure:
    """Draw Fig. 1 or 2: V and H of bodies with one radius, in km."""
    runs = studies.some("single_size", radius=radius)
    figure, rows = _rows_by_distance(runs, 2, shared=False)
    colours = _colours(runs, "x")
    laws = single_size_laws(claims, radius)
    entries = [paper_entry(_law_label(laws))] if laws else []
    shatters = max(run.centre("velocity")[-1] for run in runs) > claims.threshold / 2
    for distance, (left, right) in rows.items():
        here = [run for run in runs if run["distance"] == distance]
        for run in here:
            _mark_laws(left, laws, run, colours[run["x"]])
        threshold = [_mark_threshold(left, claims)] if shatters else []
        for axes, variable in zip((left, right), LABELS, strict=True):
            _draw_curves(axes, here, variable, "x", colours)
            _finish_panel(axes, runs, here, variable, "x", colours)
            annotation.corner_text(axes, f"{distance:g} au")
            axes.set_ylabel(LABELS[variable])
    annotation.set_title(figure, f"{radius:g} km planetesimals; curves are labelled with $x$")
    annotation.legend_below(figure, entries + threshold)
    return figure


def distribution(studies: Studies, claims: Claims) -> Figure:
    """Draw Fig. 5: V of the small bodies in a size distribution."""
    runs = studies.some("distribution")
    densities = studies.values("distribution", "x")
    figure, rows = _rows_by_distance(runs, len(densities), shared=True)
    colours = _colours(runs, "radius")
    laws = {x: distribution_laws(claims, x) for x in densities}
    for distance, row in rows.items():
        panels = {x: studies.select("distribution", distance=distance, x=x) for x in densities}
        for axes, (x, here) in zip(row, panels.items(), strict=True):
            _draw_curves(axes, here, "velocity", "radius", colours)
            for run in here:
                _mark_laws(axes, laws[x], run, colours[run["radius"]])
            threshold = _mark_threshold(axes, claims)
            annotation.corner_text(axes, f"{distance:g} au, $x = {x:g}$")
        for axes, here in zip(row, panels.values(), strict=True):
            _finish_panel(axes, runs, here, "velocity", "radius", colours)
        row[0].set_ylabel(annotation.SPEED_LABEL)
    annotation.set_title(
        figure, r"Small bodies of a size distribution; curves are labelled with $r_{\max}$ in km"
    )
    entries = [paper_entry(_law_label(laws[x], f", $x = {x:g}$")) for x in densities if laws[x]]
    annotation.legend_below(figure, [*entries, threshold], columns=2)
    return figure


def mass_spacing(studies: Studies, claims: Claims) -> Figure:
    """Draw Fig. 8: V at several mass resolutions."""
    runs = studies.some("mass_spacing")
    figure = annotation.new_figure(PAGE, 3.9, across=0.22)
    history, trend = figure.subplots(1, 2, width_ratios=[2, 1])
    colours = _colours(runs, "delta")
    _draw_curves(history, runs, "velocity", "delta", colours)
    entries = [annotation.mark_threshold(history, claims.threshold)]
    _finish_panel(history, runs, runs, "velocity", "delta", colours, inches=2.8)
    history.set(xlabel=annotation.TIME_LABEL, ylabel=annotation.SPEED_LABEL)
    largest = runs[0].stored["radius"].max()
    annotation.corner_text(history, rf"{runs[0].midpoint:.3g} au, $r_{{\max}} = {largest:g}$ km")

    time = min(EARLY, *(run.time[-1] for run in runs))
    speeds = [run.at_time(time, run.centre("velocity")) for run in runs]
    trend.plot(list(colours), speeds, color=BLACK, linewidth=0.8)
    trend.scatter(list(colours), speeds, s=22, color=list(colours.values()), zorder=3)
    marks = claims.find("speed", study="mass_spacing", time=time)
    for claim in marks:
        colour = colours.get(claim.at["delta"], "white")
        history.plot(time, claim.middle, color=colour, **PAPER)
        trend.plot(claim.at["delta"], claim.middle, color=colour, **PAPER)
        place = claim.at["delta"], claim.middle
        trend.annotate(claim.spelt, place, (0, -13), textcoords="offset points", ha="center")
    trend.set(xscale="log", xlabel=r"Mass spacing $\delta$", ylabel=annotation.SPEED_LABEL)
    trend.margins(0.14)
    annotation.decade_ticks(trend.xaxis)
    annotation.corner_text(trend, f"at {annotation.years(time)}")
    annotation.set_title(
        figure, r"Small bodies at several mass resolutions; curves are labelled with $\delta$"
    )
    annotation.legend_below(figure, [paper_entry("paper"), *entries] if marks else entries)
    return figure


def _rows_by_distance(
    runs: list[StoredRun], columns: int, shared: bool
) -> tuple[Figure, dict[float, Sequence[Axes]]]:
    """The nearest distance at the bottom; `shared` gives each row one vertical scale."""
    distances = sorted({run["distance"] for run in runs}, reverse=True)
    size = PAGE * max(columns, 2) / 2, _ROW_HEIGHT * len(distances) + 1.3
    figure = annotation.new_figure(*size, across=0.04 if shared else 0.22)
    sharey: Any = "row" if shared else False
    panels = figure.subplots(len(distances), columns, sharex=True, sharey=sharey, squeeze=False)
    for axes in panels[-1]:
        axes.set_xlabel(annotation.TIME_LABEL)
    return figure, dict(zip(distances, panels, strict=True))


def _colours(runs: list[StoredRun], axis: str) -> dict[Any, Any]:
    values = sorted({run[axis] for run in runs})
    return dict(zip(values, ordered_colours(len(values)), strict=True))


def _draw_curves(
    axes: Axes, runs: list[StoredRun], variable: str, axis: str, colours: dict
) -> None:
    for run in runs:
        axes.loglog(run.time[1:], run.centre(variable)[1:], color=colours[run[axis]])


def _finish_panel(
    axes: Axes,
    all_runs: list[StoredRun],
    runs: list[StoredRun],
    variable: str,
    axis: str,
    colours: dict,
    inches: float = _ROW_HEIGHT - 0.1,
) -> None:
    """Set the limits, with room for each curve's label to its right."""
    start, stop = _first_stirring(all_runs), max(run.time[-1] for run in all_runs)
    axes.set_xlim(start, stop * max(stop / start, 10) ** 0.16)
    axes.margins(y=0.13)
    annotation.decade_ticks(axes.xaxis)
    annotation.plain_log_ticks(axes.yaxis)
    ends = [(run.centre(variable)[-1], f"{run[axis]:g}", colours[run[axis]]) for run in runs]
    annotation.label_curves(axes, stop, ends, "right", inches)


def _first_stirring(runs: list[StoredRun]) -> float:
    """The start of the decade in which the first curve leaves its starting value."""
    earliest = min(run.time[1] for run in runs)
    speeds = [(run.time, run.centre("velocity")) for run in runs]
    stirred = np.concatenate([time[speed > _VISIBLE_RISE * speed[0]] for time, speed in speeds])
    return max(earliest, 10 ** np.ceil(np.log10(stirred.min()) - 1)) if len(stirred) else earliest


def _mark_threshold(axes: Axes, claims: Claims) -> Line2D:
    """With room above it for the panel's name."""
    axes.update_datalim([(1, 1.4 * claims.threshold)], updatex=False)
    return annotation.mark_threshold(axes, claims.threshold)


def _mark_laws(axes: Axes, laws: list[Law], run: StoredRun, colour: Any) -> None:
    for law in laws:
        axes.plot(law.time, law.speed(**run.member.values), color=colour, **PAPER)


def _law_label(laws: list[Law], case: str = "") -> str:
    amplitudes = " and ".join(f"{law.amplitude:g}" for law in laws)
    return rf"paper{case}: {amplitudes} m s$^{{-1}}\,{laws[0].formula}$"


FIGURES: dict[int, Callable[[Studies, Claims], Figure]] = {
    1: partial(single_size, 10),
    2: partial(single_size, 100),
    5: distribution,
    8: mass_spacing,
}
