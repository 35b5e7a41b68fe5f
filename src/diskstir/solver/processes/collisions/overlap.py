"""Which bodies meet, given that eccentric orbits reach into neighbouring annuli.

Each cell's bodies are spread over the distances from the star that they visit, and a body meets
the densities at the distances that it visits itself. The two steps together give a pair a nearly
Gaussian kernel in its difference in a, at a cost that grows with the batches and not their square.
"""

import numpy as np
from numpy.polynomial import Polynomial

from diskstir.physics import collision_rates, orbits
from diskstir.physics.elementary import choose, larger, polynomial, smaller
from diskstir.solver.compilation.kernel_cache import compiled
from diskstir.solver.compilation.vector_math import KERNEL, inline_formulae, inlined, leaf
from diskstir.solver.disk import Array

inline_formulae(collision_rates, orbits)

# The rows of a zone's densities. The first four are n, n m, n e² and n i², per area.
DENSITY, MASS, E_SQUARED, I_SQUARED, SLOPE, CURVATURE = range(6)
FIELDS = 6

_HILL_VARIANCE = 2.0
"""⟨b²⟩ / R_H² in a cold disk, where the orbits that reach a body have |b| below 2.5 R_H."""
_OUTER_GROWTH = 1.4
"""The ratio of widths of neighbouring zones beyond the grid."""

# (1 − y²)⁶ stands for a Gaussian: it ends at 3.9σ, and its second integral is a polynomial.
_REACH = 15**0.5
_BELL = Polynomial([1, 0, -1]) ** 6
_SECOND = _BELL.integ(2) / (2 * _BELL.integ()(1))
_SECOND_INTEGRAL = tuple((_SECOND + 0.5 - _SECOND(1)).coef[::2][::-1].tolist())


def zone_edges(edges: Array) -> tuple[Array, int]:
    """The annuli's edges with ever wider zones beyond them, and the number of zones inside."""

    def offsets(width: float, distance: float) -> Array:
        count = np.ceil(np.log1p(distance / width * (_OUTER_GROWTH - 1)) / np.log(_OUTER_GROWTH))
        return np.cumsum(width * _OUTER_GROWTH ** np.arange(count))

    inner = edges[0] - offsets(edges[1] - edges[0], edges[0])[::-1]
    outer = edges[-1] + offsets(edges[-1] - edges[-2], edges[-1])
    return np.concatenate([inner, edges, outer]), len(inner)


@inlined
def separation_variance(e_squared: float, hill: float, a: float) -> float:
    """The mean square radial excursion that goes with this e² and χ, in cm²."""
    return (collision_rates.SEPARATION_VARIANCE * e_squared + _HILL_VARIANCE * hill * hill) * a * a


@inlined
def _ramp(x: float, reach: float, inverse: float) -> float:
    """The kernel's second integral, which is max(x, 0) beyond its reach."""
    y = smaller(abs(x) * inverse, 1.0)
    rounding = reach * (polynomial(y * y, _SECOND_INTEGRAL) - 0.5 * y)
    return larger(x, 0.0) + choose(y < 1, rounding, 0.0)


@leaf
def zone_shares(zones: Array, own: int, variance: float, shares: Array) -> tuple[int, int]:
    """Fill `shares` with where the bodies of zone `own` are found; returns that range of zones."""
    inner, outer = zones[own], zones[own + 1]
    reach = _REACH * np.sqrt(variance)
    inverse, first, stop = 1 / reach, own, own + 1
    while first > 0 and zones[first] > inner - reach:
        first -= 1
    while stop < len(zones) - 1 and zones[stop] < outer + reach:
        stop += 1
    within, upper_edges, per_width = (
        shares[first : stop - 1],
        zones[first + 1 :],
        1 / (outer - inner),
    )
    for n in range(len(within)):
        edge = upper_edges[n]
        within[n] = _ramp(edge - inner, reach, inverse) - _ramp(edge - outer, reach, inverse)
    below = 0.0
    for n in range(len(within)):
        total = smaller(larger(within[n] * per_width, below), 1.0)
        within[n], below = total - below, total
    shares[stop - 1] = 1 - below
    return first, stop


@inlined
def visited_zones(
    zones: Array, own: int, mass: float, e_squared: float, star_mass: float, shares: Array
) -> tuple[int, int]:
    """`zone_shares` for one of the two steps, for bodies of this mass and e²."""
    width, a = zones[own + 1] - zones[own], 0.5 * (zones[own + 1] + zones[own])
    variance = separation_variance(e_squared, orbits.hill_factor(mass, star_mass), a)
    # Each step also smooths over a zone. This takes that back, exactly for like bodies whose
    # excursions are either much smaller or much larger than the zone.
    variance *= 1 - 0.5 / (1 + 6 * variance / (width * width))
    return zone_shares(zones, own, variance, shares)


@inlined
def sum_zones(fields: Array, shares: Array, first: int, stop: int, sums: Array) -> None:
    """Fill `sums` with the `fields` of these zones, each times its share."""
    total, flat = sums.reshape(sums.size), fields.reshape(len(fields), sums.size)
    total[:] = 0.0
    # Four at a time, which spares most loads and stores of the total.
    fours = first + (stop - first) % 4
    for zone in range(first, fours):
        share, field = shares[zone], flat[zone]
        for n in range(len(total)):
            total[n] += share * field[n]
    for zone in range(fours, stop, 4):
        a, b, c, d = flat[zone], flat[zone + 1], flat[zone + 2], flat[zone + 3]
        of_a, of_b, of_c, of_d = shares[zone], shares[zone + 1], shares[zone + 2], shares[zone + 3]
        for n in range(len(total)):
            total[n] += of_a * a[n] + of_b * b[n] + of_c * c[n] + of_d * d[n]


@compiled(**KERNEL)
def zone_densities(
    number: Array, mass: Array, dispersion: Array, zones: Array, offset: int, star_mass: float
) -> tuple[Array, Array]:
    """Each zone's densities, (zones, FIELDS, batches), and each cell's own part of its zone's."""
    annuli, batches = number.shape
    count = len(zones) - 1
    fields, own = np.zeros((count, FIELDS, batches)), np.zeros((annuli, batches))
    shares, middle, per_area = np.empty(count), np.empty(count), np.empty(count)
    for zone in range(count):
        middle[zone] = 0.5 * (zones[zone] + zones[zone + 1])
        radius = max(middle[zone], 0.5 * zones[offset])
        per_area[zone] = 1 / (2 * np.pi * radius * (zones[zone + 1] - zones[zone]))
    for k in range(batches):
        for j in range(annuli):
            if number[j, k] > 0:
                e_squared, i_squared = dispersion[0, j, k], dispersion[1, j, k]
                first, stop = visited_zones(
                    zones, j + offset, mass[j, k], e_squared, star_mass, shares
                )
                own[j, k] = number[j, k] * shares[j + offset] * per_area[j + offset]
                bodies, body_mass = number[j, k], mass[j, k]
                for visited in range(np.uint64(first), np.uint64(stop)):
                    density = bodies * shares[visited] * per_area[visited]
                    fields[visited, DENSITY, k] += density
                    fields[visited, MASS, k] += density * body_mass
                    fields[visited, E_SQUARED, k] += density * e_squared
                    fields[visited, I_SQUARED, k] += density * i_squared
    for zone in range(1, count - 1):
        inward, outward = middle[zone] - middle[zone - 1], middle[zone + 1] - middle[zone]
        for k in range(batches):
            before = (fields[zone, DENSITY, k] - fields[zone - 1, DENSITY, k]) * (1 / inward)
            after = (fields[zone + 1, DENSITY, k] - fields[zone, DENSITY, k]) * (1 / outward)
            fields[zone, SLOPE, k] = 0.5 * (before + after)
            fields[zone, CURVATURE, k] = (after - before) * (2 / (inward + outward))
    return fields, own


@compiled(**KERNEL)
def deliver(
    held: Array, absorbed: Array, variance: Array, hosts: Array, placed: Array, edges: Array
) -> Array:
    """The mass in each cell, once what a batch has `absorbed` has gone to its `hosts`' annuli.

    `variance` is the mean square difference in a between the absorbed bodies and their hosts.
    """
    annuli, batches = held.shape
    result, weights = held.T.copy(), np.empty(annuli)
    hosted, per_width = np.empty(annuli), 1 / (edges[1:] - edges[:-1])
    for k in range(batches):
        delivered = result[k]
        for j in range(annuli):
            hosted[j] = hosts[j, k] * per_width[j]
        for j in range(annuli):
            if not absorbed[j, k] > 0:
                continue
            first, stop = zone_shares(edges, j, variance[j, k], weights)
            total = 0.0
            for other in range(np.uint64(first), np.uint64(stop)):
                weights[other] *= hosted[other]
                total += weights[other]
            if total == 0 and placed[k]:
                first = _nearest_host(hosted, j)
                stop, total, weights[first] = first + 1, 1.0, 1.0
            if total > 0:
                moved = absorbed[j, k]
                delivered[j] -= moved
                for other in range(np.uint64(first), np.uint64(stop)):
                    delivered[other] += moved * (weights[other] / total)
    return result.T.copy()


@inlined
def _nearest_host(hosts: Array, annulus: int) -> int:
    nearest = -2 * len(hosts)
    for j in range(len(hosts)):
        if hosts[j] > 0 and abs(j - annulus) < abs(nearest - annulus):
            nearest = j
    return nearest
