"""The paper's Fig. 7 with collisions, and the lifetime of its disk of 1 km bodies."""

from matplotlib.figure import Figure

from diskstir.collision_checks import readings
from diskstir.collision_checks.figures.parts import LEGEND, Figures, label_distance, panels
from diskstir.collision_checks.plan import FIG07, LIFETIME
from diskstir.figures import annotation
from diskstir.figures.style import (
    BLACK,
    BLUE,
    DASHED,
    DOT_DASHED,
    DOTTED,
    GREY,
    LINE_STYLES,
    SOLID,
    THRESHOLD,
    VERMILION,
    ordered_colours,
)
from diskstir.paper.claims import Claims
from diskstir.paper.figures.marks import PAPER
from diskstir.paper.studies import Studies

_SMALLEST, _LARGER = 0.005, 0.5
_TIMES = (1e6, 1e7, 1e8, 1e9)
_STEPS = {
    "paper": ("Fig. 7", BLACK, DOTTED),
    "newer_model": ("ohtsuki2002", BLUE, DASHED),
    "collisions": ("with collisions", BLUE, SOLID),
    "finer_masses": (r"ohtsuki2002, $\delta = 2$", VERMILION, DOT_DASHED),
    "finer_collisions": ("with collisions", VERMILION, SOLID),
}
_LIFETIMES = {
    "default": "default strength",
    "damped": "default strength, speeds free",
    "strong": "the paper's strength",
    "no_debris": "the paper's strength, debris removed",
}


def fig07(studies: Studies, claims: Claims) -> Figure:
    """Draw V without and with collisions, the times to shattering speed, and the mass lost."""
    runs = {case: studies.one(FIG07, case=case) for case in _STEPS}
    figure, ((before, after), (times, lost)) = panels(2, 2, sharex=True)
    after.sharey(before)
    paper, colliding = runs["paper"], runs["collisions"]
    for time, colour in zip(_TIMES, ordered_colours(len(_TIMES)), strict=True):
        style = {"color": colour, "label": annotation.years(time)}
        for axes, run in ((before, paper), (after, colliding)):
            axes.loglog(run.a, run.at_time(time, readings.speed_of(run, _SMALLEST)), **style)
        speed = colliding.at_time(time, readings.speed_of(colliding, _LARGER))
        after.plot(colliding.a, speed, color=colour, linestyle=DASHED, linewidth=0.9)
        left = colliding.at_time(time, readings.share_left(colliding))
        lost.plot(colliding.a, 100 * (1 - left), **style)
    before.set(title="Fig. 7: 5 m bodies", ylabel=annotation.SPEED_LABEL)
    after.set(title="With collisions: 5 m, and 500 m dashed", ylabel=annotation.SPEED_LABEL)
    for axes in (before, after):
        annotation.mark_threshold(axes, claims.threshold)
        annotation.plain_log_ticks(axes.yaxis)
    before.legend(ncols=2, loc="lower left", **LEGEND)

    for case, (label, colour, dashes) in _STEPS.items():
        reached = readings.stirring_times(runs[case], _SMALLEST, claims.threshold)
        times.loglog(runs[case].a, reached, color=colour, linestyle=dashes, label=label)
    published = claims.find("stirring_time", case="collisions")
    places = [claim.at["distance"] for claim in published], [1e6 * c.middle for c in published]
    times.plot(*places, color="white", label="the paper's text", **PAPER)
    times.set(title=rf"5 m bodies reach {claims.threshold:g} m s$^{{-1}}$", ylabel="Time (yr)")
    times.legend(**LEGEND)
    lost.set(title="With collisions: mass ground away", ylabel="Share of the starting mass (%)")
    for axes in (times, lost):
        label_distance(axes)
    return figure


def lifetime(studies: Studies, claims: Claims) -> Figure:
    """Draw the mass that is left at 100 au against time, with the paper's estimate."""
    figure, axes = panels(1, 1, width=5.6)
    for (case, label), dashes in zip(_LIFETIMES.items(), LINE_STYLES, strict=False):
        run = studies.one(LIFETIME, case=case)
        left = readings.share_left(run)[1:, len(run.a) // 2]
        axes.semilogx(run.time[1:], left, linestyle=dashes, label=label)
    axes.axhline(0.5, **THRESHOLD)
    if (estimate := claims.value("half_life")) is not None:
        axes.plot(1e6 * estimate, 0.5, color=GREY, label="the paper's eq. (8)", **PAPER)
    axes.set(xlabel=annotation.TIME_LABEL, ylabel="Share of the mass left", ylim=(0, 1.05))
    axes.set_title(r"1 km bodies at 100 au, at 125 m s$^{-1}$")
    figure.legend(loc="outside lower center", ncols=2, **LEGEND)
    return figure


FIGURES: Figures = {"fig07": fig07, "lifetime": lifetime}
