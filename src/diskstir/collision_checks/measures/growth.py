"""Growth to planets, and its convergence. Radii are in km."""

import numpy as np
from scipy.ndimage import maximum_filter1d, minimum_filter1d

from diskstir.collision_checks import readings
from diskstir.collision_checks.plan import CONVERGENCE, GROWTH, RUNAWAY
from diskstir.paper.studies import Studies

_WINDOW = 3
"""A distance stands for this many annuli, since growth may stall in every other one."""


def runaway_mass(studies: Studies, time: float) -> float:
    """The mass of the largest body in the ring at 1 au, in g."""
    run = studies.one(RUNAWAY)
    return float(run.at_time(time, readings.largest_mass(run)))


def growth_time(studies: Studies, radius: float, distance: float) -> float:
    """When the disk first has bodies of a radius at a distance, in Myr, over (a / 30 au)³."""
    run = studies.one(GROWTH)
    time = run.at_distance(distance, minimum_filter1d(readings.growth_times(run, radius), _WINDOW))
    return time / 1e6 / (distance / 30) ** 3


def final_radius(studies: Studies, distance: float) -> float:
    """The radius of the largest bodies at a distance at the end."""
    run = studies.one(GROWTH)
    largest = readings.largest_radius(run, per_annulus=True)[-1]
    return run.at_distance(distance, maximum_filter1d(largest, _WINDOW))


def share_in_planets(studies: Studies, radius: float) -> float:
    """The per cent of the disk's starting mass that ends in bodies above a radius."""
    run = studies.one(GROWTH)
    total = readings.mass_below(run).sum(axis=1)
    return 100 * float((total[-1] - readings.mass_below(run, radius)[-1].sum()) / total[0])


def growth_time_change(studies: Studies, case: str, radius: float) -> float:
    """The time until the narrow disk's first body of a radius, over that on the default grids."""
    changed, default = (
        readings.time_to_reach(run.time, readings.largest_radius(run), radius)
        for run in (studies.one(CONVERGENCE, case=name) for name in (case, "default"))
    )
    return changed / default


def dust_change(studies: Studies, case: str, start: float, stop: float) -> float:
    """The narrow disk's dust mass over that on the default grids, at the worst stored time."""
    changed, default = (
        readings.mass_below(run, readings.DUST_RADIUS)[readings.between_times(run, start, stop)]
        for run in (studies.one(CONVERGENCE, case=name) for name in (case, "default"))
    )
    return readings.farthest(np.sum(changed, axis=1) / np.sum(default, axis=1), 1)
