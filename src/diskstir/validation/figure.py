"""The models over an N-body run: totals against time, and radial profiles at the last time."""

from collections.abc import Sequence
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from diskstir.figures import annotation
from diskstir.figures.style import (
    BLACK,
    BLUE,
    DASHED,
    DOT_DASHED,
    GREEN,
    SOLID,
    THRESHOLD,
    VERMILION,
    literal,
)
from diskstir.physics.constants import AU
from diskstir.validation.comparison import FEWEST_BODIES, Case, sampling_noise
from diskstir.validation.summary import PopulationSummary, weighted_rms

_TOTALS = {"e": "rms $e$", "i": "rms $i$ (rad)", "spread": "Standard deviation of $a$ (au)"}
_PROFILES = (_TOTALS["e"], _TOTALS["i"], r"$\Sigma$ (g cm$^{-2}$)")
MODEL_STYLES: list[dict[str, Any]] = [
    {"color": VERMILION, "linestyle": DASHED},
    {"color": BLUE, "linestyle": SOLID},
    {"color": GREEN, "linestyle": DOT_DASHED},
]
POINTS: dict[str, Any] = {"color": BLACK, "marker": "o", "markersize": 3, "linestyle": "none"}
_BODIES_PER_BIN = 16
_FEWEST_FOR_RMS = 3


def draw_case(case: Case) -> Figure:
    """Draw the models over the N-body run, with two rows of panels for each swarm."""
    if not case.swarms:
        return annotation.notice(
            f"{case.name} has no population of {FEWEST_BODIES} bodies to compare."
        )
    figure = annotation.new_figure(9.0, 5.0 * len(case.swarms) + 0.9, left=0.8, across=0.38)
    figure.subplots_adjust(hspace=0.42, top=1 - 0.6 / figure.get_figheight())
    rows = figure.subplots(2 * len(case.swarms), 3)
    for swarm, totals, profiles in zip(case.swarms, rows[::2], rows[1::2], strict=True):
        count = case.reference.populations[swarm].count[0]
        totals[1].set_title(literal(f"{swarm}: {count:.0f} bodies"))
        profiles[1].set_title(f"{literal(swarm)} at {annotation.years(case.reference.years[-1])}")
        _draw_totals(totals, case, swarm)
        _draw_profiles(profiles, case, swarm)
    annotation.set_title(figure, literal(f"The models and N-body: {case.name}"))
    entries = [annotation.legend_entry("N-body, with sampling error", **POINTS)]
    entries += [annotation.legend_entry(model.method, **style) for model, style in _styled(case)]
    if case.placed:
        entries.append(annotation.legend_entry("large body at the start", **THRESHOLD))
    annotation.legend_below(figure, entries, columns=4)
    return figure


def _styled(case: Case) -> Any:
    return zip(case.models, cycle(MODEL_STYLES))


def _draw_totals(row: Sequence[Axes], case: Case, swarm: str) -> None:
    known, time = case.reference.populations[swarm], case.reference.years
    for axes, (quantity, label) in zip(row, _TOTALS.items(), strict=True):
        values = getattr(known, quantity)
        # The same bodies keep their places from one time to the next, so the spread has less noise.
        noise = None if quantity == "spread" else values * sampling_noise(known.count)
        axes.errorbar(time, values, noise, elinewidth=0.7, zorder=3, **POINTS)
        for model, style in _styled(case):
            axes.plot(time, getattr(model.populations[swarm], quantity), **style)
        axes.set(xscale="log", xlabel=annotation.TIME_LABEL, ylabel=label)
        axes.set_ylim(0, 1.08 * axes.get_ylim()[1])


def _draw_profiles(row: Sequence[Axes], case: Case, swarm: str) -> None:
    a, values, errors = _coarse_profiles(case.reference.populations[swarm], case.reference.edges)
    for axes, value, error in zip(row, values, errors, strict=True):
        axes.errorbar(a, value, error, elinewidth=0.7, zorder=3, **POINTS)
    for model, style in _styled(case):
        binned, middles = model.populations[swarm], (model.edges[1:] + model.edges[:-1]) / 2
        # Diffusion's tails hold hot fractions of a body, which no N-body run can show.
        held = binned.count_profile[-1] > 0.01 * binned.count_profile[-1].max()
        row[0].plot(middles, np.where(held, binned.e_profile[-1], np.nan), **style)
        row[1].plot(middles, np.where(held, binned.i_profile[-1], np.nan), **style)
        row[2].plot(middles, binned.surface_density_profile[-1], **style)
    grid = case.reference.run.grid
    for axes, label in zip(row, _PROFILES, strict=True):
        for place, _ in case.placed:
            axes.axvline(place, **THRESHOLD)
        axes.set(
            xlabel=annotation.DISTANCE_LABEL, ylabel=label, xlim=(grid.inner / AU, grid.outer / AU)
        )
        axes.set_ylim(0, 1.05 * axes.get_ylim()[1])


def _coarse_profiles(binned: PopulationSummary, edges: np.ndarray) -> tuple[np.ndarray, list, list]:
    """e, i and Σ with their errors, in bins wide enough to hold a fair number of bodies."""
    count = binned.count_profile[-1]
    typical = count @ count / max(count.sum(), 1)
    merged = int(np.clip(np.ceil(_BODIES_PER_BIN / max(typical, 1)), 1, max(len(count) // 8, 1)))

    def grouped(values: np.ndarray) -> np.ndarray:
        return np.pad(values, (0, -len(values) % merged)).reshape(-1, merged)

    middles, area = grouped((edges[1:] + edges[:-1]) / 2), grouped(np.diff(edges**2))
    a, column = (
        np.average(values, weights=area, axis=1)
        for values in (middles, grouped(binned.surface_density_profile[-1]))
    )
    bodies = np.maximum(grouped(count).sum(axis=1), 1)
    e, i = (
        np.where(bodies >= _FEWEST_FOR_RMS, weighted_rms(grouped(count), grouped(x[-1])), np.nan)
        for x in (binned.e_profile, binned.i_profile)
    )
    noise = sampling_noise(bodies)
    return a, [e, i, column], [e * noise, i * noise, column / np.sqrt(bodies)]
