"""The paper's power laws, fitted to the small bodies of its debris disks."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from diskstir.analysis.crossing import first_crossing
from diskstir.analysis.power_law import PowerLaw, fit_power_law
from diskstir.paper.studies import NotRun, StoredRun, Studies
from diskstir.solver.disk import Array

PIVOTS = {"radius": 100.0, "distance": 70.0, "x": 1.0}
"""Each variable's unit in the laws: km, au, and the minimum-mass nebula."""
EARLY, LATE = 1e8, 1e9
"""The times of the laws, in yr."""
LIGHTEST_FITTED = 0.1
"""Lighter disks of one size have not yet forgotten their starting velocity."""
EDGE_SHARE = 0.1
"""The part of a full disk's annuli, at each end, that the radial slopes leave out."""
FULL_DISKS = {"single_size": "single_size_disk", "distribution": "distribution_disk"}
"""For each study of narrow grids, that of its full disks."""
_NAMES = {"single_size": "one size, r", "distribution": "size distribution, r_max"}
_SYMBOLS = {"velocity": ("V", "m/s"), "scale_height": ("H", "au")}


@dataclass(frozen=True)
class Fit:
    """A law, and the points that it was fitted to."""

    title: str
    unit: str
    variables: dict[str, Array]
    """Each point's place, not divided by the pivots."""
    values: Array
    law: PowerLaw


@dataclass(frozen=True)
class ShatteringTime:
    """When one run shatters; the radius is in km, the distance in au and the end in yr."""

    study: str
    radius: float
    distance: float
    x: float
    time: float
    """In yr; NaN if the speed is not reached by the end of the run."""
    end: float


def single_size_law(studies: Studies, radius: float, time: float = LATE) -> Fit:
    """Fit V = A x^p (a / 70 au)^q, in m/s, to the narrow grids of one size (km) at a time (yr)."""
    runs = [
        run for run in studies.some("single_size", radius=radius) if run["x"] >= LIGHTEST_FITTED
    ]
    title = f"V at {time / 1e6:g} Myr; {_NAMES['single_size']} = {radius:g} km"
    return _speed_law(title, runs, time, ("x", "distance"))


def distribution_law(studies: Studies, x: float, time: float) -> Fit:
    """Fit eqs. (9)-(10), V = A (r_max / 100 km)^s (a / 70 au)^q in m/s, at a time in yr."""
    title = f"V at {time / 1e6:g} Myr; size distribution, x = {x:g}"
    return _speed_law(title, studies.some("distribution", x=x), time, ("radius", "distance"))


def radial_law(
    studies: Studies, kind: str, radius: float, variable: str, time: float = LATE
) -> Fit:
    """Fit V (m/s) or H (au) = A (a / 70 au)^q in a full disk, away from its edges."""
    run = studies.one(FULL_DISKS[kind], radius=radius)
    edge = round(EDGE_SHARE * len(run.a))
    inside = slice(edge, len(run.a) - edge)
    symbol, unit = _SYMBOLS[variable]
    title = f"{symbol} at {time / 1e6:g} Myr; full disk, {_NAMES[kind]} = {radius:g} km"
    return _fit(title, unit, run.at_time(time, run.field(variable))[inside], distance=run.a[inside])


def shattering_times(run: StoredRun, speed: float) -> Array:
    """Return when, in yr, each annulus's smallest bodies reach a speed in m/s; NaN if never."""
    return np.array(
        [first_crossing(history / speed, run.time) for history in run.field("velocity").T]
    )


def central_shattering_time(run: StoredRun, speed: float) -> float:
    """Return when, in yr, the centre of a narrow grid reaches a speed in m/s; NaN if never."""
    return first_crossing(run.centre("velocity") / speed, run.time)


def shattering_table(studies: Studies, speed: float) -> list[ShatteringTime]:
    """Return the times to a speed in m/s: each narrow grid's, and each full disk's there."""
    rows = []
    for narrow, full in FULL_DISKS.items():
        for run in studies.select(narrow):
            place = run["radius"], run["distance"], run["x"]
            time = central_shattering_time(run, speed)
            rows.append(ShatteringTime(narrow, *place, time, run.time[-1]))
        for run in studies.select(full):
            times = shattering_times(run, speed)
            for distance in studies.values(narrow, "distance"):
                with suppress(NotRun):
                    place = run["radius"], distance, 1.0
                    rows.append(
                        ShatteringTime(full, *place, run.at_distance(distance, times), run.time[-1])
                    )
    return rows


def shattering_law(times: list[ShatteringTime]) -> Fit:
    """Fit t = A (r_max / 100 km)^s (a / 70 au)^q x^p, in yr, to the narrow grids that shatter."""
    rows = [row for row in times if row.study == "distribution" and row.time > 0]
    variables = {name: [getattr(row, name) for row in rows] for name in PIVOTS}
    title = "time to shattering speed; size distribution"
    return _fit(title, "yr", [row.time for row in rows], **variables)


def all_fits(studies: Studies, times: list[ShatteringTime]) -> dict[str, list[Fit]]:
    """Return every law that the runs decide, by family."""
    fits: dict[str, list[Fit]] = {}
    for family, make in _recipes(studies, times):
        with suppress(NotRun):
            fit = make()
            fits.setdefault(family, []).append(fit)
    return fits


def _recipes(
    studies: Studies, times: list[ShatteringTime]
) -> Iterator[tuple[str, Callable[[], Fit]]]:
    for radius in studies.values("single_size", "radius"):
        yield "single_size", partial(single_size_law, studies, radius)
    for x in studies.values("distribution", "x"):
        for time in (EARLY, LATE):
            yield "distribution", partial(distribution_law, studies, x, time)
    for kind, full in FULL_DISKS.items():
        for radius in studies.values(full, "radius"):
            for variable in _SYMBOLS:
                yield "radial_slopes", partial(radial_law, studies, kind, radius, variable)
    yield "shattering_times", partial(shattering_law, times)


def _speed_law(title: str, runs: list[StoredRun], time: float, axes: tuple[str, ...]) -> Fit:
    speeds = [run.at_time(time, run.centre("velocity")) for run in runs]
    return _fit(title, "m/s", speeds, **{axis: [run[axis] for run in runs] for axis in axes})


def _fit(title: str, unit: str, values: ArrayLike, **variables: ArrayLike) -> Fit:
    places = {name: np.asarray(x, dtype=float) for name, x in variables.items()}
    law = fit_power_law(values, {name: x / PIVOTS[name] for name, x in places.items()})
    if law is None:
        raise NotRun(f"the runs do not decide a law for {title}")
    return Fit(title, unit, places, np.asarray(values, dtype=float), law)
