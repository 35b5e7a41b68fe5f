"""Where a sampled speed crosses a threshold; `ratio` is the speed over the threshold."""

import numpy as np

from diskstir.solver.disk import Array

_GROWTH_POWER = 4
"""Stirring makes V⁴ grow in proportion to time."""


def first_crossing(ratio: Array, time: Array) -> float:
    """Return the time at which `ratio` first reaches 1, or NaN; ratio⁴ is linear in time."""
    ratio, time = ratio[~np.isnan(ratio)], time[~np.isnan(ratio)]
    reached = np.flatnonzero(ratio >= 1)
    if len(reached) == 0:
        return np.nan
    after = reached[0]
    if after == 0:
        return float(time[after])
    pair = slice(after - 1, after + 1)
    return float(np.interp(1, ratio[pair] ** _GROWTH_POWER, time[pair]))


def last_crossing(ratio: Array, a: Array) -> float:
    """Return the largest a at which `ratio` reaches 1, or NaN; ratio is a power of a."""
    reached = np.flatnonzero(ratio >= 1)
    if len(reached) == 0:
        return np.nan
    inside = reached[-1]
    if inside == len(a) - 1 or np.isnan(ratio[inside + 1]):
        return float(a[inside])
    pair = [inside + 1, inside]
    return float(np.exp(np.interp(0, np.log(ratio[pair]), np.log(a[pair]))))
