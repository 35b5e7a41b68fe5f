"""What each pair of batches does in one annulus: its rate, and where mass, e and i go.

A row is the batch that is hit, and a column the partners that hit it. Every collision appears in
both bodies' rows, and each row disposes of its own body's mass. Both give their share of the
fragments. The smaller body hands the rest of its mass to the larger one's batch, which then places
the whole remnant. No step subtracts two nearly equal masses.

A destination is 0 for what falls below the mass grid, and k + 1 for row k.
"""

from typing import Any, NamedTuple

import numpy as np

from diskstir.physics import bodies, collision_outcomes, collision_rates, orbits
from diskstir.physics.collision_rates import SEPARATION_VARIANCE
from diskstir.physics.constants import G
from diskstir.physics.elementary import choose, exp, larger, log, smaller
from diskstir.physics.strength_laws import REFERENCE_SPEED
from diskstir.solver.compilation.vector_math import inline_formulae, inlined, leaf
from diskstir.solver.disk import Array
from diskstir.solver.processes.collisions import overlap
from diskstir.solver.processes.collisions.overlap import (
    CURVATURE,
    DENSITY,
    E_SQUARED,
    I_SQUARED,
    MASS,
    SLOPE,
)

inline_formulae(bodies, collision_outcomes, collision_rates, orbits)

# The rows of the partners, after the means of overlap.FIELDS.
UNIT_RADIUS, THRESHOLD = overlap.FIELDS, overlap.FIELDS + 1
PARTNER_ROWS = overlap.FIELDS + 2

# A table's values: collisions per body and second, then shares of the body's mass per collision.
RATE, TO_LOWER, TO_UPPER, BELOW_EDGE, BELOW_NEXT_EDGE = range(5)
# Its indices: the lower of the remnant's two destinations, and the edge below the largest fragment.
LOWER, EDGE = range(2)

# What a row gives to another: mass that makes its bodies heavier, the Σ m² that the two shares of
# a remnant fall short of, and mass in fragments.
GROWN, OWED, FRAGMENTS = range(3)

# The scratch rows of one body lie in one flat array, with room for the most batches that a run may
# have. A loop that writes so many rows is vectorised only if their distance is a constant.
_ROW = 1032
_CHANGE, _FRAGMENTS, _PLACE, _STAYING, _VARIANCE = range(0, 5 * _ROW, _ROW)
_PRODUCT, _GAIN, _LOSS, _EXCESS = range(5 * _ROW, 13 * _ROW, 2 * _ROW)  # for e², then for i²
SCRATCH_SIZE = 13 * _ROW

_SMALL_GAIN = 0.6
"""The u below which `_remnant` sends up less than u². Results converge to the same limit for any
value; this one gets there at the coarsest grid."""
_SMALL_LOSS = 0.1
"""Likewise the u above which a loss sends bodies down, so that those not hit keep their mass."""
_MOST_CURVATURE = 5.0
_LAST_MOVING, _FIRST_FIXED = 0.9, 1.5
"""A batch's mass follows its bodies' growth if they cross at most the first of these numbers of
batches in a step, and stands still from the second on."""


class Body(NamedTuple):
    """The mean body of a cell."""

    mass: float
    radius: float
    e_squared: float
    i_squared: float
    threshold: float
    """Q*_D at the reference speed."""


class Ring(NamedTuple):
    """The annulus."""

    a: float
    omega: float
    star_mass: float


class Encounter(NamedTuple):
    """A body's collisions with one batch of partners."""

    rate: float
    share: float
    """The partner's share of the pair's mass."""
    radius: float
    """The partner's."""
    hill: float
    e_squared: float
    i_squared: float
    """e₁₂² and i₁₂²."""
    w_e: float
    w_i: float
    w_v: float
    b_squared: float
    """The mean square difference in a."""
    from_profile: float
    """The part of `w_e` that is owed to the partners' radial profile."""


class PairTable(NamedTuple):
    """All pairs of an annulus."""

    values: Array
    """(rows, 5, columns)."""
    indices: np.ndarray
    """(rows, 2, columns)."""
    carried: Array
    """The mass that a row's remnants and fragments take to each destination, and that mass times
    their e² and their i², per gram and second: (rows, 3, destinations)."""
    growth: Array
    """GROWN, OWED and FRAGMENTS, per gram and second: (rows, 3, rows)."""


class Damping(NamedTuple):
    """d(e², i²)/dt = gain − loss × (e², i²) for the bodies that stay in a batch."""

    gain_e: float
    gain_i: float
    loss_e: float
    loss_i: float


@inlined
def _at(row: int, column: int) -> np.uint64:
    """An index into the scratch rows. A signed one would keep a loop from being vectorised."""
    return np.uint64(row + column)


@inlined
def encounter(body: Body, partners: Array, column: int, ring: Ring) -> Encounter:
    mass = partners[MASS, column]
    pair_mass = body.mass + mass
    inverse_hill = exp(log(pair_mass * (1 / (3 * ring.star_mass))) * (-1 / 3))
    radius = partners[UNIT_RADIUS, column] * exp(log(mass) * (1 / 3))
    e_squared = body.e_squared + partners[E_SQUARED, column]
    i_squared = body.i_squared + partners[I_SQUARED, column]
    pairs = collision_rates.colliding_pairs(
        (body.radius + radius) * inverse_hill * (1 / ring.a),
        np.sqrt(e_squared) * inverse_hill,
        np.sqrt(i_squared) * inverse_hill,
    )
    hill = 1 / inverse_hill
    rate = partners[DENSITY, column] * (hill * ring.a) ** 2 * ring.omega * pairs.probability
    # Partners from further off in a have the larger e: fewer of them in a ring, more beside one.
    variance = SEPARATION_VARIANCE * e_squared * ring.a**2
    further = smaller(larger(variance * partners[CURVATURE, column], -1.0), _MOST_CURVATURE)
    extra = SEPARATION_VARIANCE * further * pairs.direct_share
    return Encounter(
        rate,
        mass / pair_mass,
        radius,
        hill,
        e_squared,
        i_squared,
        pairs.w_e + extra,
        pairs.w_i,
        pairs.w_v + 0.25 * extra,
        variance * (1 + further),
        extra,
    )


@leaf
def bounce_row(
    body: Body, partners: Array, ring: Ring, restitution: float
) -> tuple[Damping, float, float]:
    """A body's damping by bounces, and its d⟨Δa⟩/dt and d⟨Δa²⟩/dt."""
    gain_e = gain_i = loss_e = loss_i = drift = variance = 0.0
    for column in range(partners.shape[1]):
        pair = encounter(body, partners, column, ring)
        recoil = (1 + restitution) * pair.share
        kick_e, kick_i = collision_outcomes.bounce_kicks(
            recoil, pair.e_squared, pair.i_squared, pair.w_e, pair.w_i, pair.w_v
        )
        gain_e += pair.rate * kick_e
        gain_i += pair.rate * kick_i
        loss_e += pair.rate * recoil * pair.w_e
        loss_i += pair.rate * recoil * pair.w_i
        excursion = pair.e_squared * ring.a**2
        b = -SEPARATION_VARIANCE * excursion * partners[SLOPE, column]
        shift, spread = collision_outcomes.bounce_shift(
            recoil, b, pair.b_squared, pair.w_v * excursion
        )
        drift += pair.rate * shift
        variance += pair.rate * spread
    return Damping(gain_e, gain_i, loss_e, loss_i), drift, variance


@leaf
def collide_row(
    body: Body,
    partners: Array,
    ring: Ring,
    speed_slope: float,
    lowest: float,
    log_ratio: float,
    rates: Array,
    scratch: Array,
) -> None:
    """Fill `rates` and `scratch` with what a body's collisions do, before any batch is chosen."""
    kepler_squared = (ring.a * ring.omega) ** 2
    for column in range(partners.shape[1]):
        pair = encounter(body, partners, column, ring)
        mass = partners[MASS, column]
        impact = pair.w_v * pair.e_squared * kepler_squared
        impact += 2 * G * (body.mass + mass) / (body.radius + pair.radius)
        threshold = choose(pair.radius > body.radius, partners[THRESHOLD, column], body.threshold)
        threshold *= exp(0.5 * speed_slope * log(impact * (1 / REFERENCE_SPEED**2)))
        phi = collision_outcomes.specific_energy(body.mass, mass, impact) / threshold
        outcome = collision_outcomes.breakup(body.mass, mass, phi)
        rates[column] = pair.rate
        scratch[_at(_CHANGE, column)] = outcome.mass_change
        scratch[_at(_FRAGMENTS, column)] = outcome.fragment_share
        largest = larger(outcome.largest_fragment * (1 / lowest), 1.0)
        scratch[_at(_PLACE, column)] = log(largest) * (1 / log_ratio)
        scratch[_at(_VARIANCE, column)] = overlap.separation_variance(
            pair.e_squared, pair.hill, ring.a
        )
        other_e, other_i = partners[E_SQUARED, column], partners[I_SQUARED, column]
        # In a cascade, the profile's choice of eccentric bodies would feed on itself from one size
        # to the next, and break the dust into ringlets. So it fades where ejecta outweigh growth.
        ejected = outcome.fragment_share * (body.mass + mass) / smaller(body.mass, mass)
        w_e = pair.w_e - smaller(ejected, 1.0) * pair.from_profile
        _mix_orbits(scratch, 0, column, pair.share, body.e_squared, other_e, w_e)
        _mix_orbits(scratch, 1, column, pair.share, body.i_squared, other_i, pair.w_i)


@inlined
def _mix_orbits(
    scratch: Array, kind: int, column: int, share: float, own: float, other: float, weight: float
) -> None:
    gain, loss = collision_outcomes.merger_change(share, own + other, weight)
    product = collision_outcomes.product_dispersion(share, own, other, weight)
    scratch[_at(_PRODUCT + kind * _ROW, column)] = product
    scratch[_at(_GAIN + kind * _ROW, column)] = gain
    scratch[_at(_LOSS + kind * _ROW, column)] = loss
    scratch[_at(_EXCESS + kind * _ROW, column)] = collision_outcomes.colliding_excess(
        own, other, weight
    )


@leaf
def moving_share(
    row: int, rows: int, mass: float, rates: Array, scratch: Array, step: float, log_ratio: float
) -> float:
    """How fully a batch's mass may follow its bodies: 1 if they change slowly, 0 if fast."""
    turnover = 0.0
    for column in range(len(rates)):
        crossed = smaller(abs(scratch[_at(_CHANGE, column)]) * (1 / (mass * log_ratio)), 1.0)
        turnover += rates[column] * choose((column > row) & (column < rows), 1.0, crossed)
    return min(max((_FIRST_FIXED - step * turnover) / (_FIRST_FIXED - _LAST_MOVING), 0.0), 1.0)


@leaf
def place_products(
    table: PairTable,
    row: int,
    masses: Array,
    moving: Array,
    wearing: float,
    on_grid: int,
    log_ratio: float,
    scratch: Array,
) -> None:
    """Choose the destinations of a row. `masses` has each destination's body mass.

    `moving` is each row's `moving_share`, and `wearing` the same for this row's losses of mass.
    """
    values, indices = table.values[row], table.indices[row]
    rows, own = len(table.values), row + 1
    inverse, rates, grown, owed = 1 / masses[own], values[RATE], 0.0, 0.0
    for host in range(np.uint64(own), np.uint64(rows)):
        indices[LOWER, host] = host + np.uint64(1)
        values[TO_LOWER, host], values[TO_UPPER, host] = 1 - scratch[_at(_FRAGMENTS, host)], 0.0
        scratch[_at(_STAYING, host)] = -1.0
    for index in range(len(rates) - rows + own):
        column: Any = np.uint32(index if index < own else index + rows - own)
        change = scratch[_at(_CHANGE, column)]
        if column >= rows:
            # What lies below the grid is not in the mass account, so it can only wear bodies down.
            rates[column] *= change < 0
            scratch[_at(_FRAGMENTS, column)] = max(-change * inverse, 0.0)
        if row >= on_grid:
            lower, to_lower, to_upper, staying = own, 0.0, 0.0, change * inverse
        else:
            lower, to_lower, to_upper, growth, spread = _remnant(
                own, change, masses, moving, wearing, on_grid
            )
            # Two bodies of one batch each place half of their remnant.
            part = 0.5 * inverse if column == row else inverse
            staying = -1.0
            if lower == own or lower + 1 == own:
                to_lower, to_upper = (0.0, to_upper) if lower == own else (to_lower, 0.0)
                staying = (change - to_lower - to_upper) * part - (0.5 if column == row else 0.0)
            to_lower, to_upper = to_lower * part, to_upper * part
            growth, spread = rates[column] * part * growth, rates[column] * part * spread
            if growth > 0 and lower != own:
                table.growth[row, GROWN, lower - 1] += growth
                table.growth[row, OWED, lower - 1] += spread
            else:
                grown, owed = grown + growth, owed + spread
        indices[LOWER, column] = lower
        values[TO_LOWER, column], values[TO_UPPER, column] = to_lower, to_upper
        scratch[_at(_STAYING, column)] = staying
    table.growth[row, GROWN, row] += grown
    table.growth[row, OWED, row] += owed

    # The largest fragment is shared between two edges, so as to keep the number of small ones.
    narrowing = np.exp(-log_ratio / 3)
    for column in range(values.shape[1]):
        place = smaller(scratch[_at(_PLACE, column)], on_grid - 1e-9)
        edge = np.int32(place)
        upper = (1 - exp((edge - place) * (log_ratio / 3))) * (1 / (1 - narrowing))
        indices[EDGE, column] = edge
        values[BELOW_EDGE, column] = scratch[_at(_FRAGMENTS, column)] * (1 - upper)
        values[BELOW_NEXT_EDGE, column] = scratch[_at(_FRAGMENTS, column)] * upper


@inlined
def _remnant(
    own: int, change: float, masses: Array, moving: Array, wearing: float, top: int
) -> tuple[int, float, float, float, float]:
    """The destination below a remnant, the masses for it and the next, its growth and its spread.

    The two shares keep number and mass. From a fixed batch the share u goes up, where u is the way
    to the next batch. From a moving batch less does, and the rest makes the batch heavier. The
    share u² keeps Σ m² too, and wear is treated so. But small gains would then add up to leaps,
    which seed a false runaway. So they send up still less, and `regrid` restores the spread.
    """
    remnant, lower = masses[own] + change, own
    if change >= 0:
        while lower < top and change >= masses[lower + 1] - masses[lower]:
            change -= masses[lower + 1] - masses[lower]
            lower += 1
        if lower == top:
            return lower, remnant, 0.0, change, 0.0
        gap = masses[lower + 1] - masses[lower]
        way = change / gap
        leaping = way * way * (1 + _SMALL_GAIN**2) / (way * way + _SMALL_GAIN**2)
        held_back = moving[lower - 1] * (1 - way * leaping)
        to_upper = way * (1 - held_back) * masses[lower + 1]
        spread = moving[lower - 1] * change * change * (1 - leaping)
        return lower, remnant - to_upper, to_upper, change * held_back, spread
    lower, deficit = own - 1, -change
    while lower > 0 and deficit > masses[lower + 1] - masses[lower]:
        deficit -= masses[lower + 1] - masses[lower]
        lower -= 1
    way = deficit / (masses[lower + 1] - masses[lower])
    held_back = (
        wearing * (1 - way) / (1 + way / _SMALL_LOSS) if lower + 1 == own and way < 1 else 0.0
    )
    to_lower = min(way * (1 - held_back) * masses[lower], remnant)
    return lower, to_lower, max(remnant - to_lower, 0.0), -deficit * held_back, 0.0


@leaf
def carry_orbits(
    table: PairTable, row: int, scratch: Array, roots: Array, edge_sums: Array
) -> Damping:
    """Fill a row of `table.carried`, and return the damping of the bodies that stay."""
    values, indices, carried = table.values[row], table.indices[row], table.carried[row]
    rows = len(table.values)
    edge_sums[:] = 0.0
    for column in range(values.shape[1]):
        rate = values[RATE, column]
        if rate == 0:
            continue
        orbit = scratch[_at(_PRODUCT, column)], scratch[_at(_PRODUCT + _ROW, column)]
        lower, edge = indices[LOWER, column], indices[EDGE, column]
        _carry(edge_sums, edge, rate * values[BELOW_EDGE, column], orbit)
        _carry(edge_sums, edge + 1, rate * values[BELOW_NEXT_EDGE, column], orbit)
        # The effect of an absorbed body on its host is in the host's own row.
        if not row < column < rows:
            _carry(carried, lower, rate * values[TO_LOWER, column], orbit)
            _carry(carried, lower + 1, rate * values[TO_UPPER, column], orbit)
    fragments = table.growth[row, FRAGMENTS]
    for other in range(rows):
        fragments[other] = -carried[0, other + 1]
    for kind in range(3):
        share_fragments(edge_sums[kind], roots, carried[kind])
    for other in range(rows):
        fragments[other] += carried[0, other + 1]

    gain_e = gain_i = loss_e = loss_i = 0.0
    for column in range(values.shape[1]):
        gained = values[RATE, column] * scratch[_at(_STAYING, column)]
        kept = values[RATE, column] + gained
        gain_e += kept * scratch[_at(_GAIN, column)]
        gain_i += kept * scratch[_at(_GAIN + _ROW, column)]
        loss_e += kept * scratch[_at(_LOSS, column)] - gained * scratch[_at(_EXCESS, column)]
        loss_i += (
            kept * scratch[_at(_LOSS + _ROW, column)]
            - gained * scratch[_at(_EXCESS + _ROW, column)]
        )
    return Damping(gain_e, gain_i, loss_e, loss_i)


@inlined
def _carry(sums: Array, place: int, mass: float, orbit: tuple[float, float]) -> None:
    sums[0, place] += mass
    sums[1, place] += mass * orbit[0]
    sums[2, place] += mass * orbit[1]


@leaf
def add_absorbed(
    table: PairTable, row: int, held: float, scratch: Array, absorbed: Array, variance: Array
) -> None:
    """Add the mass that a row hands to each larger batch, and that times their ⟨b²⟩."""
    for column in range(np.uint64(row + 1), np.uint64(len(table.values))):
        flow = held * table.values[row, RATE, column] * table.values[row, TO_LOWER, column]
        absorbed[column] += flow
        variance[column] += flow * scratch[_at(_VARIANCE, column)]


@inlined
def share_fragments(edge_sums: Array, roots: Array, destinations: Array) -> None:
    """Add to `destinations` the fragments that lie below each edge, with dN/dm ∝ m^(−5/3).

    `roots` holds one over the cube root of each edge's mass, and the root's rise from the edge
    below. All the distributions have one shape, so a running sum serves them all.
    """
    level = 0.0
    for above in range(1, len(edge_sums)):
        edge = np.uint64(len(edge_sums) - above)
        level += edge_sums[edge] * roots[0, edge]
        destinations[edge] += level * roots[1, edge]
    destinations[0] += level * roots[1, 0] + edge_sums[0]
