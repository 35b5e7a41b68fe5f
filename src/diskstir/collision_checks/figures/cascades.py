"""Runs at fixed speeds: the exact kernels, the slopes of cascades, and their loss of mass."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from diskstir.collision_checks import readings
from diskstir.collision_checks.figures.kernels import exact_kernels
from diskstir.collision_checks.figures.parts import LEGEND, Figures, panels
from diskstir.collision_checks.plan import BELT, CASCADE, LATE_CASCADE
from diskstir.figures.annotation import OPEN, TIME_LABEL
from diskstir.figures.style import BLACK, BLUE, DASHED, GREY, SOLID, VERMILION, ordered_colours
from diskstir.paper.claims import Claims
from diskstir.paper.studies import Studies
from diskstir.physics.constants import KM, METRE
from diskstir.physics.strength_laws import cascade_slope

_EDGES = {"sharp": ("nothing below 1 mm", BLUE, SOLID), "open": ("default", VERMILION, DASHED)}
_DECLINES = {
    "radius": (r"$r_{\max} / r_{\max,0}$", 0, 1.0),
    "mass": (r"$M t$, scaled", 1, 1.0),
    "luminosity": (r"$L t$, scaled", 1, 0.5),
}
"""The label, the power of t that is taken out, and the share of γ in the remaining exponent."""


def cascade(studies: Studies, claims: Claims) -> Figure:
    """Draw the slope against size for each strength law, and the belt against time."""
    figure, (left, right) = panels(1, 2)
    runs = studies.some(CASCADE)
    for run, colour in zip(runs, ordered_colours(len(runs)), strict=True):
        radius, slopes = readings.local_slopes(run)
        shown, theory = radius < METRE / KM, cascade_slope(run["p"])
        left.semilogx(radius[shown] * KM / METRE, slopes[shown], color=colour)
        left.axhline(theory, color=colour, linestyle=DASHED, linewidth=0.7)
        label = f"$p = {run['p']:g}$"
        left.annotate(label, (1e-5, theory), (0, 8), textcoords="offset points", color=colour)
    left.set(xlabel="Radius (m)", ylabel="$q$", title="Slope, and $(21 + p)/(6 + p)$ dashed")
    left.margins(x=0, y=0.15)
    _draw_belt(right, studies, claims)
    return figure


def _draw_belt(axes: Axes, studies: Studies, claims: Claims) -> None:
    references = claims.find("belt_share", edge="sharp")
    for radius in sorted({float(claim.at.get("below", np.inf)) for claim in references}):
        for edge, (label, colour, dashes) in _EDGES.items():
            run = studies.one(BELT, edge=edge)
            share = readings.share_left(run, radius)[1:, len(run.a) // 2]
            name = label if radius == np.inf else None
            axes.loglog(run.time[1:], share, color=colour, linestyle=dashes, label=name)
        name = "all bodies" if radius == np.inf else f"below {radius * KM / METRE:g} m"
        axes.annotate(name, (run.time[1], share[0]), (0, -26), textcoords="offset points")
    places = np.array([(claim.at["time"], claim.middle) for claim in references], float)
    axes.plot(*places.T, color=BLACK, label="single-zone code", **OPEN)
    axes.set(xlabel=TIME_LABEL, ylabel="Share of the starting mass", title="A belt at 50 au")
    axes.legend(loc="center right", **LEGEND)


def late_cascade(studies: Studies, claims: Claims) -> Figure:
    """Draw the largest radius, the mass and the luminosity, with the published decline."""
    figure, row = panels(1, len(_DECLINES))
    runs = studies.some(LATE_CASCADE)
    published = claims.find("late_exponent")[:1]
    pivot = float(published[0].at["start"]) if published else runs[0].time[-1]
    for axes, (quantity, (label, power, share)) in zip(row, _DECLINES.items(), strict=True):
        for run, dashes in zip(runs, (SOLID, DASHED), strict=False):
            values = readings.declining_quantities(run)[quantity] * run.time**power
            level = run.at_time(pivot, values)
            shown = values / level if power else values
            delta = np.divide(*run.stored["mass"][1::-1])
            axes.semilogx(run.time[1:], shown[1:], ls=dashes, label=rf"$\delta = {delta:.3g}$")
        for claim in published:
            time = np.geomspace(pivot, float(claim.at["stop"]))
            ends = [
                run.at_time(pivot, shown) * (time / pivot) ** (-share * gamma)
                for gamma in (claim.low, claim.high)
            ]
            axes.fill_between(
                time, *ends, color=GREY, alpha=0.3, lw=0, label=rf"$\gamma$ = {claim.spelt}"
            )
        axes.set(xlabel=TIME_LABEL, ylabel=label, ylim=(0, None))
    row[0].legend(loc="lower left", **LEGEND)
    figure.suptitle(
        "A cascade at 1 au and Kenyon & Bromley (2017), with the set-up as we recall it"
    )
    return figure


FIGURES: Figures = {"kernels": exact_kernels, "cascade": cascade, "late_cascade": late_cascade}
