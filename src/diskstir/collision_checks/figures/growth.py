"""Growth to planets: the runaway at 1 au, the disk from 30 to 150 au, and its convergence."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

from diskstir.collision_checks import readings
from diskstir.collision_checks.figures.dust import dust
from diskstir.collision_checks.figures.parts import (
    LEGEND,
    Figures,
    label_distance,
    mark_ranges,
    panels,
)
from diskstir.collision_checks.plan import CONVERGENCE, GROWTH, RUNAWAY
from diskstir.figures import annotation
from diskstir.figures.annotation import TIME_LABEL
from diskstir.figures.style import BLACK, COLUMN, DASHED, LINE_STYLES, THRESHOLD, VERMILION
from diskstir.paper.claims import Claims
from diskstir.paper.studies import StoredRun, Studies
from diskstir.physics.constants import EARTH_MASS
from diskstir.solver.disk import Array

_PLANET, _KILOMETRE = 1000.0, 1.0
_GRIDS = {
    "default": "default",
    "finer_masses": r"half the $\ln\delta$",
    "more_annuli": "twice the annuli",
}


def runaway(studies: Studies, claims: Claims) -> Figure:
    """Draw the largest mass against time, with the published ranges."""
    run = studies.one(RUNAWAY)
    figure, axes = panels(1, 1, width=COLUMN)
    axes.loglog(run.time[1:], readings.largest_mass(run)[1:], label="diskstir")
    mark_ranges(axes, claims.find("runaway_mass"), "time", "Morbidelli et al. (2009)")
    axes.set(xlabel=TIME_LABEL, ylabel="Mass of the largest body (g)")
    axes.set_title("The runaway of Wetherill & Stewart (1993)")
    axes.legend(**LEGEND)
    return figure


def convergence(studies: Studies, claims: Claims) -> Figure:
    """Draw the largest radius and the dust mass on three grids, and the ratios of the latter."""
    figure, (largest, mass, ratio) = panels(1, 3, sharex=True)
    runs = {case: studies.one(CONVERGENCE, case=case) for case in _GRIDS}
    masses = {
        case: readings.mass_below(run, readings.DUST_RADIUS)[1:].sum(axis=1) / EARTH_MASS
        for case, run in runs.items()
    }
    for (case, run), dashes in zip(runs.items(), LINE_STYLES, strict=False):
        time = run.time[1:]
        largest.loglog(time, readings.largest_radius(run)[1:], ls=dashes, label=_GRIDS[case])
        mass.loglog(time, masses[case], ls=dashes)
        ratio.loglog(time, masses[case] / masses["default"], ls=dashes)
    largest.axhline(_PLANET, **THRESHOLD)
    largest.set(xlabel=TIME_LABEL, ylabel="Largest radius (km)")
    mass.set(xlabel=TIME_LABEL, ylabel=r"Mass below 1 mm ($M_\oplus$)")
    ratio.set(xlabel=TIME_LABEL, ylabel="That mass over the default's")
    annotation.plain_log_ticks(ratio.yaxis)
    figure.legend(loc="outside lower center", ncols=len(runs), **LEGEND)
    figure.suptitle("The inner edge of the growing disk, on finer grids")
    return figure


def growth(studies: Studies, claims: Claims) -> Figure:
    """Map the largest radius, the speed of 1 km bodies, the rate of grinding and the mass left."""
    run = studies.one(GROWTH)
    figure, grid = panels(2, 2, sharex=True, sharey=True)
    left = readings.share_left(run)
    grinding = -np.gradient(left[1:], np.log(run.time[1:]), axis=0)
    maps = {
        "Largest radius (km)": (readings.largest_radius(run, per_annulus=True)[1:], LogNorm()),
        r"$V$ of 1 km bodies (m s$^{-1}$)": (readings.speed_of(run, _KILOMETRE)[1:], LogNorm()),
        r"Share of the mass lost per $\ln t$": (grinding, None),
        "Share of the mass left": (left[1:], None),
    }
    planets = readings.growth_times(run, _PLANET)
    for axes, (title, (values, norm)) in zip(grid.flat, maps.items(), strict=True):
        _draw_map(axes, run, values, norm)
        axes.set_title(title)
        (ours,) = axes.plot(run.a, planets, ".", color=VERMILION, label="first bodies of 1000 km")
    entries = [ours]
    for claim in claims.find("growth_time")[:1]:
        label = rf"Kenyon & Bromley (2004): {claim.spelt} Myr $(a / 30\ \mathrm{{au}})^3$"
        for time in (claim.low, claim.high):
            grid[0, 0].plot(run.a, 1e6 * time * (run.a / 30) ** 3, color=BLACK, ls=DASHED, lw=0.8)
        entries.append(annotation.legend_entry(label, ls=DASHED, lw=0.8))
    for bottom, side in zip(grid[1], grid[:, 0], strict=True):
        label_distance(bottom)
        side.set_ylabel(TIME_LABEL)
    figure.legend(handles=entries, loc="outside lower center", ncols=2, **LEGEND)
    figure.suptitle("A disk of 1 m to 1 km bodies, as we recall Kenyon & Bromley's")
    return figure


def _draw_map(axes: Axes, run: StoredRun, values: Array, norm: LogNorm | None) -> None:
    mesh = axes.pcolormesh(run.a, run.time[1:], values, norm=norm, rasterized=True)
    axes.set(xscale="log", yscale="log", xlim=run.a[[0, -1]], ylim=run.time[[1, -1]])
    axes.figure.colorbar(mesh, ax=axes, pad=0.02)


FIGURES: Figures = {"runaway": runaway, "convergence": convergence, "growth": growth, "dust": dust}
