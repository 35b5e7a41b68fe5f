"""Eqs. (9)-(10) and the shattering times under both models."""

from contextlib import suppress
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from diskstir.figures import annotation
from diskstir.figures.style import BLACK, BLUE, DASHED, PAGE, SOLID, VERMILION
from diskstir.inputs.run import PAPER_MODEL
from diskstir.paper import fits
from diskstir.paper.claims import Claims
from diskstir.paper.figures.laws import distribution_laws
from diskstir.paper.figures.marks import PAPER, paper_entry
from diskstir.paper.fits import EARLY, LATE, PIVOTS
from diskstir.paper.plan import NEWER_MODEL
from diskstir.paper.studies import NotRun, Studies

_STYLES: dict[str, dict[str, Any]] = {
    PAPER_MODEL: {"color": VERMILION, "linestyle": DASHED, "marker": "s"},
    NEWER_MODEL: {"color": BLUE, "linestyle": SOLID, "marker": "o"},
}
_LAW: dict[str, Any] = {"color": BLACK, "linewidth": 0.7}


def draw_comparison(old: Studies, new: Studies, claims: Claims) -> Figure:
    """Draw the paper's studies, `old`, beside their repeats with the newer model, `new`."""
    models = dict(zip(_STYLES, (old, new), strict=True))
    densities = old.values("distribution", "x")
    columns = max(len(densities), 2)
    figure = annotation.new_figure(PAGE * columns / 2, 8.6, across=0.22)
    figure.subplots_adjust(hspace=0.24)
    cells = figure.add_gridspec(3, columns)
    for column, x in enumerate(densities):
        for row, time in enumerate((EARLY, LATE)):
            _draw_law(figure.add_subplot(cells[row, column]), models, claims, x, time)
    _draw_times(figure.add_subplot(cells[2, :]), models, claims)
    annotation.set_title(figure, "Small bodies of a size distribution under both models")
    entries = [annotation.legend_entry(model, **style) for model, style in _STYLES.items()]
    entries += [
        annotation.legend_entry("paper: eqs. (9)-(10)", **_LAW),
        paper_entry("paper: times"),
    ]
    annotation.legend_below(figure, entries, columns=4)
    return figure


def _draw_law(
    axes: Axes, models: dict[str, Studies], claims: Claims, x: float, time: float
) -> None:
    """Runs as symbols and each fit as a line, at the distance of the law's pivot."""
    pivot = PIVOTS["distance"]
    radii = np.array(models[PAPER_MODEL].values("distribution", "radius"))
    for model, studies in models.items():
        with suppress(NotRun):
            fit, style = fits.distribution_law(studies, x, time), _STYLES[model]
            here = fit.variables["distance"] == pivot
            radius, speed = fit.variables["radius"][here], fit.values[here]
            axes.plot(radius, speed, **{**style, "linestyle": "none"})
            axes.plot(radius, speed / (1 + fit.law.residuals[here]), **{**style, "marker": ""})
    for law in distribution_laws(claims, x):
        if law.time == time:
            axes.plot(radii, [law.speed(radius=radius, distance=pivot) for radius in radii], **_LAW)
    axes.set(xlabel=r"$r_{\max}$ (km)", ylabel=annotation.SPEED_LABEL)
    annotation.corner_text(
        axes, f"narrow grid, {pivot:g} au\n$x = {x:g}$, {annotation.years(time)}"
    )
    _finish(axes, (1, 2, 5))


def _draw_times(axes: Axes, models: dict[str, Studies], claims: Claims) -> None:
    for model, studies in models.items():
        for run in studies.select("distribution_disk"):
            times = fits.shattering_times(run, claims.threshold) / 1e6
            axes.plot(run.a, times, **{**_STYLES[model], "marker": ""})
            if model == NEWER_MODEL and len(reached := np.flatnonzero(times > 0)):
                middle = reached[len(reached) // 2]
                text, place = (
                    rf"$r_{{\max}} = {run['radius']:g}$ km",
                    (run.a[middle], times[middle]),
                )
                axes.annotate(text, place, (5, -5), textcoords="offset points", va="top")
    for claim in claims.find("disk_shattering_time", study="distribution"):
        axes.plot(claim.at["distance"], claim.middle, color="white", **PAPER)
    label = rf"Time to {claims.threshold:g} m s$^{{-1}}$ (Myr)"
    axes.set(xlabel=f"{annotation.DISTANCE_LABEL}, in the full disks", ylabel=label)
    _finish(axes, (1, 1.5, 2, 3, 4, 5, 7))


def _finish(axes: Axes, steps: tuple[float, ...]) -> None:
    if np.isfinite(axes.dataLim.get_points()).all():
        axes.set(xscale="log", yscale="log")
        axes.margins(0.06, 0.1)
        annotation.plain_log_ticks(axes.xaxis, steps)
        annotation.plain_log_ticks(axes.yaxis)
