"""Sections 3.2-3.4. `study` is that of the narrow grids, also where its full disks are meant."""

import math
from typing import Any

import numpy as np

from diskstir.analysis.crossing import last_crossing
from diskstir.paper import fits
from diskstir.paper.fits import EARLY, FULL_DISKS, LATE
from diskstir.paper.studies import NotRun, StoredRun, Studies
from diskstir.physics.starlight import covering_fraction


def speed(studies: Studies, study: str, time: float, **place: Any) -> float:
    """V of the smallest bodies in the centre of a narrow grid, in m/s."""
    run = studies.one(study, **place)
    return run.at_time(time, run.centre("velocity"))


def speed_ratio(studies: Studies, time: float, delta: float, over: float) -> float:
    """V at one mass spacing over V at another."""
    upper, lower = (speed(studies, "mass_spacing", time, delta=value) for value in (delta, over))
    return upper / lower


def speed_range(studies: Studies, study: str, time: float) -> float:
    """By how many per cent a study's fastest run is faster than its slowest."""
    speeds = [run.at_time(time, run.centre("velocity")) for run in studies.some(study)]
    if len(speeds) < 2:
        raise NotRun(f"{study} has only one run")
    return 100 * (max(speeds) / min(speeds) - 1)


def growth(studies: Studies, radius: float, heaviest: float, time: float) -> float:
    """The largest rise of V, in per cent, in narrow grids of one size up to x = `heaviest`."""
    runs = [run for run in studies.some("single_size", radius=radius) if run["x"] <= heaviest]
    if not runs:
        raise NotRun(f"single_size has no run at x ≤ {heaviest:g}")
    rises = [run.at_time(time, run.centre("velocity")) / run.centre("velocity")[0] for run in runs]
    return 100 * (max(rises) - 1)


def fastest(studies: Studies, study: str, time: float) -> float:
    """The highest V anywhere in a study at a time, in m/s."""
    return max(run.at_time(time, run.field("velocity")).max() for run in studies.some(study))


def single_size_law(studies: Studies, radius: float, time: float, parameter: str) -> float:
    """The amplitude in m/s, or an exponent, of the law for one size."""
    return _parameter(fits.single_size_law(studies, radius, time), parameter)


def distribution_law(studies: Studies, x: float, time: float, parameter: str) -> float:
    """The amplitude in m/s, or an exponent, of eq. (9) or (10)."""
    return _parameter(fits.distribution_law(studies, x, time), parameter)


def worst_residual(studies: Studies, x: float) -> float:
    """The largest residual of eq. (9) or (10) as fitted at both its times, in per cent."""
    laws = [fits.distribution_law(studies, x, time).law for time in (EARLY, LATE)]
    if any(math.isnan(law.amplitude.error) for law in laws):
        raise NotRun("distribution has too few runs to leave a residual")
    return 100 * max(law.worst_residual for law in laws)


def small_speed_range(studies: Studies, largest: float, time: float) -> float:
    """The most that V differs, in per cent, among batches up to a radius in any narrow grid."""
    ranges = []
    for run in studies.some("distribution"):
        small = _batch_speeds(run, time)[run.stored["radius"] <= largest]
        ranges += [small.max() / small.min() - 1] if len(small) > 1 else []
    if not ranges:
        raise NotRun(f"distribution has no two batches up to {largest:g} km")
    return 100 * max(ranges)


def small_over_largest(studies: Studies, time: float) -> float:
    """The least ratio of the smallest bodies' V to the largest's in any narrow grid."""
    speeds = [_batch_speeds(run, time) for run in studies.some("distribution")]
    return min(batches[0] / batches[-1] for batches in speeds)


def narrow_shattering_time(studies: Studies, threshold: float, study: str, **place: Any) -> float:
    """When the centre of a narrow grid reaches shattering speed, in Myr."""
    return _in_myr(fits.central_shattering_time(studies.one(study, **place), threshold))


def disk_speed(studies: Studies, study: str, radius: float, distance: float, time: float) -> float:
    """V of the smallest bodies in a full disk, in m/s."""
    run = studies.one(FULL_DISKS[study], radius=radius)
    return run.at_distance(distance, run.at_time(time, run.field("velocity")))


def disk_over_narrow(
    studies: Studies, study: str, radius: float, distance: float, time: float
) -> float:
    """V in a full disk over V in the narrow grid at the same distance."""
    narrow = speed(studies, study, time, radius=radius, distance=distance, x=1)
    return disk_speed(studies, study, radius, distance, time) / narrow


def disk_slope(studies: Studies, study: str, radius: float, variable: str, time: float) -> float:
    """The exponent of a in a full disk's V or H."""
    return _parameter(fits.radial_law(studies, study, radius, variable, time), "distance")


def disk_front(studies: Studies, threshold: float, study: str, radius: float, time: float) -> float:
    """The outermost distance at shattering speed, in au; 0 if there is none."""
    run = studies.one(FULL_DISKS[study], radius=radius)
    return np.nan_to_num(last_crossing(run.at_time(time, run.field("velocity")) / threshold, run.a))


def disk_shattering_time(
    studies: Studies, threshold: float, study: str, radius: float, distance: float
) -> float:
    """When a full disk reaches shattering speed at a distance, in Myr."""
    run = studies.one(FULL_DISKS[study], radius=radius)
    return _in_myr(run.at_distance(distance, fits.shattering_times(run, threshold)))


def disk_starlight(
    studies: Studies, study: str, radius: float, distance: float, time: float
) -> float:
    """H / 2a in per cent."""
    run = studies.one(FULL_DISKS[study], radius=radius)
    height = run.at_distance(distance, run.at_time(time, run.field("scale_height")))
    return 100 * covering_fraction(height, distance)


def disk_surface_density(studies: Studies, study: str, distance: float) -> float:
    """Σ carried to 1 au along a^(-3/2), in g/cm²."""
    run = studies.some(FULL_DISKS[study])[0]
    return run.at_distance(distance, run.stored["surface_density"][0].sum(axis=1)) * distance**1.5


def disk_outer_edge(studies: Studies, study: str) -> float:
    """The outer edge of a full disk's grid, in au."""
    run = studies.some(FULL_DISKS[study])[0]
    return run.a[-1] + run.stored["width"][-1] / 2


def _parameter(fit: fits.Fit, name: str) -> float:
    if name == "amplitude":
        return fit.law.amplitude.value
    if name not in fit.law.exponents:
        raise NotRun(f"{name} is not varied for {fit.title}")
    return fit.law.exponents[name].value


def _batch_speeds(run: StoredRun, time: float) -> Any:
    return run.at_time(time, run.stored["velocity"][:, run.central].mean(axis=1))


def _in_myr(years: float) -> float:
    """Never, within the run, is later than any time."""
    return math.inf if math.isnan(years) else years / 1e6
