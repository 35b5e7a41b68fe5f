"""Figs. 9-16: the appendix's rings at 1 au, in Hill units."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from diskstir.figures import annotation
from diskstir.figures.annotation import OPEN
from diskstir.figures.style import (
    BLACK,
    COLOURS,
    GREY,
    LINE_STYLES,
    VERMILION,
    literal,
    ordered_colours,
)
from diskstir.paper.claims import Claims
from diskstir.paper.figures.marks import PAPER, paper_entry
from diskstir.paper.hill_units import Ring, cold_ring, departure, hot_ring
from diskstir.paper.studies import NotRun, Studies

_WIDTH = 5.6
_BAND: dict[str, Any] = {"color": GREY, "alpha": 0.15, "linewidth": 0}
_BAND_KEY: dict[str, Any] = {**_BAND, "linewidth": 7, "solid_capstyle": "butt"}
_DOTS: dict[str, Any] = {"marker": "o", "markersize": 3.4, "linestyle": "none", "zorder": 3}
_CURVE: dict[str, Any] = {"color": BLACK, "linewidth": 0.6, "zorder": 3.5}
_BELOW: dict[str, Any] = {"textcoords": "offset points", "ha": "center", "va": "top", "fontsize": 9}


def grid_history(studies: Studies, claims: Claims) -> Figure:
    """Draw Fig. 9: central e and i on several grids."""
    rings = [hot_ring(run) for run in studies.some("grid_spacing")]
    labels = [f"{len(ring.offset)} annuli" for ring in rings]
    figure, (top, bottom) = _histories(rings, labels, rings[-1], lambda ring: ring.run.time)
    top.set_title(f"{_swarm_name(rings[0])} on several grids")
    bottom.set(xlabel=annotation.TIME_LABEL, ylabel=f"Difference from\n{labels[-1]} (%)")
    return figure


def scaled_history(studies: Studies, claims: Claims) -> Figure:
    """Draw Fig. 11: rings of several masses against the scaled time."""
    runs = sorted(studies.some("hill_scaling"), key=lambda run: run["case"] != "first")
    rings = [hot_ring(run) for run in runs]
    labels = [
        rf"{_case_name(ring)}: ${annotation.power_of_ten(ring.body_mass)}$ g, "
        rf"{ring.surface_density:.3g} g cm$^{{-2}}$"
        for ring in rings
    ]
    figure, (top, bottom) = _histories(rings, labels, rings[0], lambda ring: ring.scaled_time)
    if (agreement := claims.value("disagreement", study="hill_scaling")) is not None:
        bottom.axhspan(-agreement, agreement, **_BAND)
        bottom.margins(y=0.1)
        bottom.text(0.02, 0.15, f"paper: ±{agreement:g}%", transform=bottom.transAxes, size=9)
    top.set_title("Rings of several masses and surface densities, scaled")
    bottom.set(
        xlabel=r"$t\,(\Sigma / 10\,\mathrm{g\,cm^{-2}})\,(10^{24}\,\mathrm{g} / m_1)^{1/3}$ (yr)",
        ylabel=f"Difference from\n{_case_name(rings[0])} (%)",
    )
    return figure


def grid_profiles(studies: Studies, claims: Claims) -> Figure:
    """Draw Fig. 10: radial profiles on several grids."""
    *coarse, finest = (hot_ring(run) for run in studies.some("grid_spacing"))
    end = finest.run.time[-1]
    times = [time for time in (end / 100, end / 10, end) if time >= finest.run.time[1]]
    figure, axes, entries, _ = _profiles(finest, coarse, LINE_STYLES[1:], times)
    axes.set_title(f"{_swarm_name(finest)} on several grids")
    axes.set_ylim(0, 1.04 * axes.get_ylim()[1])
    annotation.legend_below(figure, entries)
    return figure


def cold_profiles(study: str, place: dict[str, str], studies: Studies, claims: Claims) -> Figure:
    """Draw one of Figs. 12-16: a cold ring's profiles, for the runs of `study` at `place`."""
    standard, *finer = (cold_ring(run) for run in studies.some(study, **place))
    times = list(standard.run.time)
    times = times if len(times) <= 5 else [times[round(k * (len(times) - 1) / 4)] for k in range(5)]
    figure, axes, entries, colours = _profiles(standard, finer, LINE_STYLES, times)
    title = _swarm_name(standard)
    with suppress(NotRun):
        offset, excitation = standard.large_bodies()
        for time, colour in colours.items():
            values = standard.run.at_time(time, excitation)
            axes.plot(offset, values, color=colour, markersize=6.5, markeredgewidth=1.2, **OPEN)
        entries.append(annotation.legend_entry("large bodies", markersize=6.5, **OPEN))
        mass = annotation.power_of_ten(standard.run.stored["mass"].max())
        title += (
            f" with {len(offset)} large {'bodies' if len(offset) > 1 else 'body'} of ${mass}$ g"
        )
    entries += _mark_paper(axes, claims, study, place, colours)
    axes.set_title(title)
    axes.margins(y=0.09)
    annotation.legend_below(figure, entries, columns=3 if len(entries) != 4 else 2)
    return figure


def _histories(
    rings: list[Ring], labels: list[str], reference: Ring, clock: Callable[[Ring], np.ndarray]
) -> tuple[Figure, Any]:
    """e and i above; below, the differences that the curves are too close to show."""
    figure = annotation.new_figure(_WIDTH, 4.9, left=0.85)
    top, bottom = panels = figure.subplots(2, sharex=True, height_ratios=[3, 1])
    for ring, label, colour, dashes in zip(rings, labels, cycle(COLOURS), cycle(LINE_STYLES)):
        time, style = clock(ring)[1:], {"color": colour, "linestyle": dashes}
        top.loglog(time, ring.centre("e")[1:], label=label, **style)
        top.loglog(time, ring.centre("i")[1:], **style)
        bottom.plot(time, 100 * departure(ring, reference, "e"), **style)
        bottom.plot(time, 100 * departure(ring, reference, "i"), linewidth=0.6, **style)
    for name in "ei":
        place = clock(reference)[-1], reference.centre(name)[-1]
        top.annotate(f"${name}$", place, (5, 0), textcoords="offset points", fontsize=12)
    bottom.text(0.02, 0.88, "thick: $e$, thin: $i$", transform=bottom.transAxes, va="top", size=9)
    top.margins(x=0.06)
    annotation.decade_ticks(top.xaxis)
    figure.align_ylabels()
    top.set_ylabel(r"$e$ and $i$ in units of $R_\mathrm{H} / a_0$")
    annotation.plain_log_ticks(top.yaxis, (1, 2, 3, 5, 7))
    top.legend(loc="upper left", handlelength=3.6)
    return figure, panels


def _profiles(
    dotted: Ring, lines: list[Ring], styles: tuple, times: list[float]
) -> tuple[Figure, Axes, list, dict[float, Any]]:
    """One grid as filled circles and the others as curves, with the time below each profile."""
    figure = annotation.new_figure(_WIDTH, 4.6)
    axes = figure.subplots()
    # The darkest colour would hide the curves, so it is kept for the flat start.
    shades = ordered_colours(len(times) + 1 if times[0] > 0 else len(times))[-len(times) :]
    colours = dict(zip(times, shades, strict=True))
    drawn = [(dotted, _DOTS)]
    drawn += [(ring, {**_CURVE, "linestyle": s}) for ring, s in zip(lines, cycle(styles))]
    flattest = _flattest_stretch(dotted, times)
    for time, colour in colours.items():
        floor = np.inf
        for ring, style in drawn:
            profile = ring.run.at_time(time, ring.excitation())
            axes.plot(ring.offset, profile, **{"color": colour, **style})
            floor = min(floor, np.interp(flattest, ring.offset, profile).min())
        axes.annotate(
            annotation.years(time), (flattest.mean(), floor), (0, -5), color=colour, **_BELOW
        )
    axes.set_xlabel(r"$(a - a_0) / R_\mathrm{H}$")
    axes.set_ylabel(r"$(e^2 + i^2)^{1/2}$ in units of $R_\mathrm{H} / a_0$")
    entries = [
        annotation.legend_entry(f"{len(ring.offset)} annuli", **style) for ring, style in drawn
    ]
    return figure, axes, entries, colours


def _flattest_stretch(ring: Ring, times: list[float]) -> np.ndarray:
    """Offsets across a label's width, where all the profiles are most nearly level."""
    span = ring.offset[-1]
    stretches = np.linspace(-0.8, 0.8, 17)[:, None] * span + np.linspace(-0.13, 0.13, 9) * span
    profiles = [ring.run.at_time(time, ring.excitation()) for time in times]
    roughness = sum(np.ptp(np.interp(stretches, ring.offset, y), axis=1) for y in profiles)
    return stretches[np.argmin(roughness)]


def _mark_paper(axes: Axes, claims: Claims, study: str, place: dict, colours: dict) -> list:
    small = claims.find("small_bodies", study=study, **place)
    for claim in small:
        axes.plot(0, claim.middle, color=colours.get(claim.at["time"], "white"), **PAPER)
    entries = [paper_entry("paper: small bodies")] if small else []
    if not place:
        return entries
    for claim in claims.find("large_bodies", **place):
        level: dict[str, Any] = {
            "color": VERMILION,
            "linewidth": 0.9,
            "linestyle": LINE_STYLES[1],
            "zorder": 1,
        }
        axes.axhline(claim.middle, **level)
        entries.append(
            annotation.legend_entry(
                f"paper: large bodies, {annotation.years(float(claim.at['time']))}", **level
            )
        )
    if reach := _paper_plateau(claims, place["case"]):
        for side in (-1, 1):
            axes.axvspan(side * reach[0], side * reach[1], **_BAND)
        entries.append(annotation.legend_entry("paper: edge of the plateau", **_BAND_KEY))
    return entries


def _paper_plateau(claims: Claims, case: str) -> tuple[float, float] | None:
    """Its half-width, given outright or as a multiple of another case's."""
    scale = 1.0
    for ratio in claims.find("plateau_ratio", case=case)[:1]:
        scale, case = ratio.middle, str(ratio.at["over"])
    found = claims.find("plateau", case=case)
    return (scale * found[0].low, scale * found[0].high) if found else None


def _swarm_name(ring: Ring) -> str:
    count = ring.run.field("number")[0].sum()
    return f"{count:.0f} bodies of ${annotation.power_of_ten(ring.body_mass)}$ g"


def _case_name(ring: Ring) -> str:
    case = ring.run["case"]
    return "Fig. 9" if case == "first" else literal(f"({case})")


FIGURES: dict[int, Callable[[Studies, Claims], Figure]] = {
    9: grid_history,
    10: grid_profiles,
    11: scaled_history,
    12: partial(cold_profiles, "low_velocity", {}),
    13: partial(cold_profiles, "embryos", {"case": "one"}),
    14: partial(cold_profiles, "embryos", {"case": "wide_pair"}),
    15: partial(cold_profiles, "embryos", {"case": "close_pair"}),
    16: partial(cold_profiles, "embryos", {"case": "eight"}),
}
