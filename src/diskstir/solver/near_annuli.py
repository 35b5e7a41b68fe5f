"""Which annuli `ohtsuki2002` must sum pair by pair. Beyond them only distant encounters act."""

from typing import NamedTuple

import numpy as np

from diskstir.physics import conjunctions, orbits, radial_kernel
from diskstir.physics.elementary import choose, larger
from diskstir.physics.radial_kernel import ZONE
from diskstir.solver.compilation.vector_math import inline_formulae, leaf, subroutine
from diskstir.solver.disk import Array
from diskstir.solver.pairs import HALF_WIDTH, A, Sources

inline_formulae(conjunctions, orbits, radial_kernel)

POINT_HALF_WIDTH = 1e-3
"""The kernel between two single bodies is its mean over this many Hill radii each way."""
TRACE_SHARE = 1e-4
"""At the default tolerance, bodies are a trace below this share of both their annulus's Σ n m and
its Σ n m². However hot, a trace stirs closely only where the rest of its annulus does."""

_COLD_EDGE = ZONE[0]


class Extremes(NamedTuple):
    """What decides how far each annulus reaches. All are zero for an empty one."""

    e_squared: Array
    i_squared: Array
    """The largest values among its bodies."""
    hill: Array
    """χ between two of its heaviest bodies."""
    cold_reach: Array
    eccentric_reach: Array
    """Those of `conjunctions` for such a pair, the second for e = 1."""
    e_factor: Array
    """The fifth root of the largest e."""


@subroutine
def extremes(
    sources: Sources, mass: Array, starts: np.ndarray, trace: float, star_mass: float
) -> Extremes:
    """The extremes of the stirrers from `starts[j]` to `starts[j + 1]`, their traces aside."""
    e_squared, i_squared, number = sources
    found = np.zeros((6, len(starts) - 1))
    for j in range(len(starts) - 1):
        slots = range(np.uint64(starts[j]), np.uint64(starts[j + 1]))
        total = squares = heaviest = hottest_e = hottest_i = 0.0
        for slot in slots:
            total += number[slot] * mass[slot]
            squares += number[slot] * mass[slot] ** 2
            heaviest = larger(heaviest, choose(number[slot] > 0, mass[slot], 0.0))
        if total == 0:
            continue
        for slot in slots:
            held = number[slot] * mass[slot]
            counts = (held > trace * total) | (held * mass[slot] > trace * squares)
            hottest_e = larger(hottest_e, choose(counts, e_squared[slot], 0.0))
            hottest_i = larger(hottest_i, choose(counts, i_squared[slot], 0.0))
        found[0, j], found[1, j], found[5, j] = hottest_e, hottest_i, hottest_e**0.1
        found[2, j] = orbits.hill_factor(2 * heaviest, star_mass)
        found[3, j] = conjunctions.cold_reach(2 * heaviest / star_mass)
        found[4, j] = conjunctions.eccentric_reach(2 * heaviest / star_mass, 1.0)
    return Extremes(found[0], found[1], found[2], found[3], found[4], found[5])


@leaf
def near_annuli(
    annulus: int,
    own_e: float,
    own_i: float,
    own_mass_ratio: float,
    rings: Array,
    around: Extremes,
    has_points: Array,
) -> tuple[int, int]:
    """The first and last annulus that could be short of the distant regime.

    That is for bodies of `annulus` with at most this e², i² and mass over the star's.
    """
    own_hill, own_factor = orbits.hill_factor(2 * own_mass_ratio, 1.0), own_e**0.1
    own_cold = conjunctions.cold_reach(2 * own_mass_ratio)
    own_eccentric = conjunctions.eccentric_reach(2 * own_mass_ratio, 1.0)
    e_squared, i_squared, hills, cold, eccentric, e_factor = around
    first = last = annulus
    for j in range(len(hills)):
        hill = larger(own_hill, hills[j])
        hill_radius = 0.5 * hill * (rings[A, annulus] + rings[A, j])
        widths = rings[HALF_WIDTH, annulus] + rings[HALF_WIDTH, j]
        widths *= choose(has_points[annulus] + has_points[j] > 0, 1.5, 0.5)
        gap = (abs(rings[A, annulus] - rings[A, j]) - widths) / hill_radius - POINT_HALF_WIDTH
        e_hill = np.sqrt(own_e + e_squared[j]) / hill
        i_hill = np.sqrt(own_i + i_squared[j]) / hill
        _, zone_width = radial_kernel.close_zone(e_hill, ZONE)
        overlap = larger(own_eccentric, eccentric[j]) * larger(own_factor, e_factor[j])
        is_near = (e_squared[j] > 0) & (
            (gap < _COLD_EDGE + zone_width)
            | (gap * hill < larger(overlap, larger(own_cold, cold[j])))
            | (gap * gap < radial_kernel.tail_start_squared(e_hill, i_hill))
        )
        first = min(first, j if is_near else annulus)
        last = max(last, j if is_near else annulus)
    return first, last
