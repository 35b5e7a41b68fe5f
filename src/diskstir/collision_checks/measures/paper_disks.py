"""The two predictions that Kenyon & Bromley (2001) make for a disk with collisions."""

import math

from diskstir.collision_checks import readings
from diskstir.collision_checks.plan import FIG07, LIFETIME
from diskstir.paper.studies import Studies


def stirring_time(
    studies: Studies, threshold: float, case: str, radius: float, distance: float
) -> float:
    """When bodies of a radius in km reach shattering speed in Fig. 7's disk, in Myr."""
    run = studies.one(FIG07, case=case)
    time = run.at_distance(distance, readings.stirring_times(run, radius, threshold))
    return math.inf if math.isnan(time) else time / 1e6


def stirring_time_change(
    studies: Studies, threshold: float, case: str, over: str, radius: float, distance: float
) -> float:
    """`stirring_time` in one case over that in another."""
    new, old = (stirring_time(studies, threshold, name, radius, distance) for name in (case, over))
    return new / old


def half_life(studies: Studies, case: str) -> float:
    """When the middle annulus has lost half its mass, in Myr.

    The paper's lifetime is M over its rate of loss. As that rate goes as M², the two are equal.
    """
    run = studies.one(LIFETIME, case=case)
    left = readings.share_left(run)[:, len(run.a) // 2]
    return readings.time_to_reach(run.time, 1 / left, 2) / 1e6
