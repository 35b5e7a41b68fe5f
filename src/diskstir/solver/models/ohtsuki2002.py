"""The pair sums of the Ohtsuki, Stewart & Ida (2002) rates, with our radial kernel.

Near annuli get every term, pair by pair, with many batches joined into groups (solver/grouping.py).
Beyond them only distant encounters act, which depend on neither e nor i, so two sums over each
annulus stand in exactly for all its batches.
Conjunctions count only where their phases are scrambled (solver/scrambling.py).
"""

import copy
from typing import NamedTuple, Self

import numpy as np

from diskstir.physics import conjunctions, ohtsuki2002, radial_kernel
from diskstir.physics.conjunctions import LAST_RESONANCE
from diskstir.physics.elementary import choose, exp, larger, log, log1p, smaller
from diskstir.physics.encounters import dispersion_rates, encounter_rate, friction_drive
from diskstir.physics.orbits import hill_factor
from diskstir.physics.radial_kernel import ZONE
from diskstir.solver import grouping, pairs
from diskstir.solver.compilation.kernel_cache import compiled
from diskstir.solver.compilation.vector_math import KERNEL, inline_formulae, inlined, leaf
from diskstir.solver.disk import Array, Disk
from diskstir.solver.grouping import Groups, Stirrers
from diskstir.solver.near_annuli import POINT_HALF_WIDTH, TRACE_SHARE, extremes, near_annuli
from diskstir.solver.pairs import HALF_WIDTH, MASS, OMEGA, A, CellRange, Target
from diskstir.solver.scrambling import Scrambling, perturbers, resonant_heating, scrambling
from diskstir.solver.settings import DEFAULT_TOLERANCE, Settings
from diskstir.solver.state import State

inline_formulae(conjunctions, ohtsuki2002, radial_kernel)

# The rows of the far sources, after A, HALF_WIDTH and OMEGA.
_MASS_SUM, _SQUARE_SUM, _ANNULUS = 3, 4, 5

_FAR_POINT_HALF_WIDTH = 1e-6
"""The far sums' kernel between two single bodies is its mean over this share of a each way."""
_BULK_MARGIN = 1.5
"""Bodies up to this many times their annulus's bulk in e² and i² share its near annuli."""


class Factors(NamedTuple):
    """One or zero for each term, and the star's mass."""

    high_stirring: float
    high_friction: float
    low_stirring: float
    low_friction: float
    shift: float
    """This moves heat with the bodies that migrate, so it acts only with spreading."""
    star_mass: float


class PairTables(NamedTuple):
    """What depends on the two masses alone: (batches, cells)."""

    hill: Array
    inverse_hill: Array
    cold_reach: Array
    eccentric_reach: Array
    """For e = 1."""
    partners: Array
    """Zero between the cells over which one lone body is spread, and one otherwise."""


class Shortcuts(NamedTuple):
    """The limits below which the sums neglect a difference. With zeros they are exact."""

    group_error: float
    trace_share: float


class _Limits(NamedTuple):
    """Where the conjunctions of one pair of cells stop adding up."""

    reach: float
    """The |b| within which their resonances overlap."""
    crossing_e: float
    """The ẽ that decides how far close encounters extend beyond that."""
    last_tail: float
    """The P_VS that the tail would have beyond the 2:1 resonance, on one side."""
    continuum: float
    """The share of the stirring bodies' tail that acts beyond `reach` too."""


class _HillRates(NamedTuple):
    """The dimensionless rates of one pair of cells, summed over their range of b."""

    p_vs: float
    q_vs: float
    p_df: float
    q_df: float
    shift: float
    """What P_VS gains or loses as scattering moves heat towards small |b|."""
    scattering: float
    """The rate of ⟨Δb²⟩."""
    outer_tail: float
    """The P_VS of the whole tail between the reach and the 2:1 resonance."""


class _Transport(NamedTuple):
    """The channels DRIFT, VARIANCE and ENERGY_DRIFT."""

    drift: float
    variance: float
    energy_drift: float


class NearRates(NamedTuple):
    """de²/dt, di²/dt, their viscous part, and the transport."""

    rate_e: float
    rate_i: float
    heating: float
    transport: _Transport
    friction_e: float
    friction_i: float
    """The shares of e² and i² that friction takes in a second."""


class _FarRates(NamedTuple):
    """de²/dt from distant encounters, and their drift in z."""

    heating: float
    drift: float
    recoil: float
    """The drift from stirring others, over the body's own mass and its share of a continuum."""


class Model(pairs.PairModel):
    runs_in_threads = True

    def __init__(self, disk: Disk, settings: Settings) -> None:
        super().__init__(disk, settings)
        terms = settings.terms
        self.factors = Factors(
            float(terms.high_velocity_stirring),
            float(terms.high_velocity_friction),
            float(terms.low_velocity_stirring),
            float(terms.low_velocity_friction),
            float(terms.high_velocity_stirring and settings.spreading),
            float(disk.star_mass),
        )
        self.rings = self.cells[:, : disk.number.size : len(disk.mass)].copy()
        self._place_single_bodies()
        # A count of one is a single body somewhere in a range, which cannot meet itself.
        is_lone = np.isclose(disk.number.sum(axis=0), 1, rtol=1e-9, atol=0) & ~disk.is_placed
        grid = settings.collisions and settings.collisions.grid
        self._on_grid = grid.batches if grid else 0
        is_lone[: self._on_grid] = False
        self.in_swarm = self.swarm * self._per_cell(1.0 - is_lone)
        self.own_hill = hill_factor(2 * disk.mass, disk.star_mass)
        """χ between two bodies of each batch."""
        strictness = min((settings.tolerance or DEFAULT_TOLERANCE) / DEFAULT_TOLERANCE, 1.0)
        self.shortcuts = Shortcuts(grouping.GROUP_ERROR * strictness, TRACE_SHARE * strictness)
        self._grouped_by: Array | None = None
        is_grouped = bool(grid) or len(disk.mass) >= grouping.FEWEST_BATCHES
        self._tables = PairTables(*np.ones((5, 0, 0))) if is_grouped else self._all_tables(is_lone)

    def at(self, state: State) -> Self:
        model = copy.copy(super().at(state))
        model._grouped_by = state.dispersion
        return model

    def evaluate(
        self, own: Array, others: Array, number: Array, start: int, stop: int, out: Array
    ) -> None:
        moment = own, others, others if self._grouped_by is None else self._grouped_by, number
        geometry = self.cells, self.rings, self.disk.edges, self.own_hill, self._tables
        kinds = self.swarm, self.in_swarm, self._on_grid
        sum_rates(*moment, *geometry, *kinds, self.shortcuts, self.factors, start, stop, out)

    def _all_tables(self, is_lone: np.ndarray) -> PairTables:
        mass_ratio = 3 * self.hill**3
        return PairTables(
            self.hill,
            self.inverse_hill,
            conjunctions.cold_reach(mass_ratio),
            conjunctions.eccentric_reach(mass_ratio, 1.0),
            np.array([self._per_cell(row) for row in 1.0 - np.diag(is_lone)]),
        )

    def _place_single_bodies(self) -> None:
        """A placed body that is alone in its cell sits at its own a, with no width."""
        disk = self.disk
        for batch, positions in enumerate(disk.placed):
            annuli = disk.annulus_of(positions)
            is_alone = disk.number[annuli, batch] == 1
            cells, a = annuli[is_alone] * len(disk.mass) + batch, positions[is_alone]
            self.cells[OMEGA, cells] *= (self.cells[A, cells] / a) ** 1.5
            self.cells[A, cells], self.cells[HALF_WIDTH, cells] = a, 0.0


@compiled(nogil=True, **KERNEL)
def sum_rates(
    own: Array,
    others: Array,
    grouped_by: Array,
    number: Array,
    cells: Array,
    rings: Array,
    edges: Array,
    own_hill: Array,
    tables: PairTables,
    swarm: Array,
    in_swarm: Array,
    on_grid: int,
    shortcuts: Shortcuts,
    factors: Factors,
    start: int,
    stop: int,
    out: Array,
) -> None:
    """Without `tables` the stirrers are grouped, and each cell's row is made when it is needed."""
    annuli, batches = number.shape
    star_mass, is_grouped = factors.star_mass, len(tables.hill) == 0
    sources = pairs.padded_sources(others, number, cells)
    scrambled = scrambling(sources, cells, own_hill, in_swarm)
    few = perturbers(sources, scrambled, cells, star_mass)
    far_sources, has_points = _far_sources(
        sources.number, scrambled.continuum, cells, rings, batches
    )
    shares = grouping.stirring_others(sources, cells[MASS], edges, on_grid, star_mass)
    each, starts = Stirrers(cells, sources, scrambled, swarm, shares), np.arange(annuli + 1)
    groups, pair_tables = Groups(each, starts * batches, starts), tables
    if is_grouped:
        groups = grouping.grouped(each, in_swarm, grouped_by, shortcuts.group_error, star_mass)
        pair_tables = one_row(len(groups.stirrers.swarm))
    stirrers, starts = groups.stirrers, groups.starts
    bulk = extremes(
        stirrers.sources, stirrers.cells[MASS], starts, shortcuts.trace_share, star_mass
    )

    for annulus in range(start, stop):
        out[annulus] = 0.0
        hottest_e, hottest_i, heaviest = _own_extremes(annulus, own, others, number, cells[MASS])
        if heaviest == 0:
            continue
        resonant = factors.low_stirring * resonant_heating(
            annulus, few, sources, cells, rings, own_hill, in_swarm, star_mass
        )
        # A hot trace reaches further than the bulk of its annulus, and is summed apart.
        bulk_e = min(_BULK_MARGIN * bulk.e_squared[annulus], hottest_e)
        bulk_i = min(_BULK_MARGIN * bulk.i_squared[annulus], hottest_i)
        for is_hot in range(1 + (bulk_e < hottest_e or bulk_i < hottest_i)):
            most_e, most_i = (hottest_e, hottest_i) if is_hot else (bulk_e, bulk_i)
            first, last = near_annuli(
                annulus, most_e, most_i, heaviest / star_mass, rings, bulk, has_points
            )
            run = pairs.padded_range(starts[first], starts[last + 1])
            ring_far = _far_sums(annulus, rings, far_sources, first, last, factors)
            out[annulus, 0, pairs.WORK] += annuli
            for batch in range(batches):
                own_e, own_i = own[0, annulus, batch], own[1, annulus, batch]
                if number[annulus, batch] <= 0 or is_hot != (own_e > bulk_e or own_i > bulk_i):
                    continue
                cell = annulus * batches + batch
                slot, row = cell, batch
                if is_grouped:
                    slot, row = _beside_groups(each, cell, groups, run, pair_tables, factors), 0
                    if not in_swarm[cell]:
                        _exclude_itself(each, cell, batch, annulus, groups, run, pair_tables)
                target = Target(slot, own_e, own_i)
                near = near_sums(target, row, run, stirrers, pair_tables, factors)
                far = ring_far
                if cells[HALF_WIDTH, cell] == 0:
                    far = _far_sums(cell, cells, far_sources, first, last, factors)
                result = out[annulus, batch]
                far_drift = far.drift + far.recoil * cells[MASS, cell] * scrambled.continuum[cell]
                store_rates(near, far.heating + in_swarm[cell] * resonant, far_drift, result)
                result[pairs.WORK] += run.padded_stop - run.start


@inlined
def store_rates(
    near: NearRates, distant_heating: float, distant_drift: float, result: Array
) -> None:
    """Put a cell's rates into those of its channels that the run has."""
    result[pairs.RATE_E] = near.rate_e + distant_heating
    result[pairs.RATE_I] = near.rate_i
    result[pairs.HEATING] = near.heating + distant_heating
    if len(result) > pairs.DRIFT:
        result[pairs.DRIFT] = near.transport.drift + distant_drift
        result[pairs.VARIANCE] = near.transport.variance
        result[pairs.ENERGY_DRIFT] = near.transport.energy_drift
    if len(result) > pairs.FRICTION_E:
        result[pairs.FRICTION_E] = near.friction_e
        result[pairs.FRICTION_I] = near.friction_i


@inlined
def _own_extremes(
    annulus: int, own: Array, others: Array, number: Array, mass: Array
) -> tuple[float, float, float]:
    """The largest e², i² and mass among an annulus's bodies, or zeros."""
    e_squared = i_squared = heaviest = 0.0
    for batch in range(number.shape[1]):
        if number[annulus, batch] > 0:
            e_squared = max(e_squared, own[0, annulus, batch], others[0, annulus, batch])
            i_squared = max(i_squared, own[1, annulus, batch], others[1, annulus, batch])
            heaviest = max(heaviest, mass[annulus * number.shape[1] + batch])
    return e_squared, i_squared, heaviest


@inlined
def one_row(size: int) -> PairTables:
    """Tables for one batch against `size` cells, to be filled in."""
    shape = (1, size)
    return PairTables(
        np.ones(shape), np.ones(shape), np.ones(shape), np.ones(shape), np.ones(shape)
    )


@leaf
def _beside_groups(
    each: Stirrers, cell: int, groups: Groups, run: CellRange, row: PairTables, factors: Factors
) -> int:
    """Put a cell into the groups' spare slot, and fill in its row of the pair tables."""
    stirrers = groups.stirrers
    slot, mass, others = len(stirrers.swarm) - 1, each.cells[MASS, cell], each.others[cell]
    grouping.copy_cell(each, cell, stirrers, slot)
    cold, eccentric = conjunctions.cold_reach(1.0), conjunctions.eccentric_reach(1.0, 1.0)
    for other in range(run.start, run.padded_stop):
        log_ratio = log((mass + stirrers.cells[MASS, other]) * (1 / factors.star_mass))
        row.hill[0, other] = hill = exp((log_ratio - np.log(3.0)) * (1 / 3))
        row.inverse_hill[0, other] = 1 / hill
        row.cold_reach[0, other] = cold * exp(log_ratio * conjunctions.COLD_POWER)
        row.eccentric_reach[0, other] = eccentric * exp(log_ratio * conjunctions.ECCENTRIC_POWER)
        row.partners[0, other] = larger(others, stirrers.others[other])
    return slot


@leaf
def _exclude_itself(
    each: Stirrers,
    cell: int,
    batch: int,
    annulus: int,
    groups: Groups,
    run: CellRange,
    row: PairTables,
) -> None:
    """Keep a placed or a lone body from stirring itself among the groups."""
    is_lone, first, stop = each.swarm[cell], groups.starts[annulus], groups.starts[annulus + 1]
    for other in range(np.int64(run.start), np.int64(run.stop)):
        if groups.first_batch[other] == batch and (is_lone or first <= other < stop):
            row.partners[0, other] = 0.0 if is_lone else 1 - 1 / each.sources.number[cell]


@inlined
def near_sums(
    target: Target,
    batch: int,
    run: CellRange,
    stirrers: Stirrers,
    tables: PairTables,
    factors: Factors,
) -> NearRates:
    """The rates from a range of cells, pair by pair."""
    cells, scrambled, swarm = stirrers.cells, stirrers.scrambled, stirrers.swarm
    e_squared, i_squared, count = stirrers.sources
    cell, own_e, own_i = target
    own_a, own_omega, own_mass = cells[A, cell], cells[OMEGA, cell], cells[MASS, cell]
    own_half_width = cells[HALF_WIDTH, cell]
    inverse_hill, partners = tables.inverse_hill[batch], tables.partners[batch]
    continuum, own_continuum = scrambled.continuum, scrambled.continuum[cell]
    rate_e = rate_i = heating = drift = variance = energy_drift = cooling_e = cooling_i = 0.0
    for other in range(run.start, run.padded_stop):
        mass = cells[MASS, other]
        a, omega = 0.5 * (own_a + cells[A, other]), 0.5 * (own_omega + cells[OMEGA, other])
        inverse_a = 1 / a
        per_hill_radius = inverse_hill[other] * inverse_a
        b = (own_a - cells[A, other]) * per_hill_radius
        half = pairs.pair_half_width(own_half_width, cells[HALF_WIDTH, other]) * per_hill_radius
        half = larger(half, POINT_HALF_WIDTH)
        e_hill = np.sqrt(own_e + e_squared[other]) * inverse_hill[other]
        i_hill = np.sqrt(own_i + i_squared[other]) * inverse_hill[other]
        limits = _limits(cell, batch, other, e_hill, tables, scrambled)
        rates = _annulus_rates(b, half, e_hill, i_hill, limits, factors)

        bodies = pairs.stirring_bodies(cell, other, run, count, swarm) * partners[other]
        density = bodies * mass * per_hill_radius * inverse_a / (4 * np.pi * half)
        rate = encounter_rate(a, omega, density, inverse_hill[other], factors.star_mass)
        pair_mass = own_mass + mass
        shifted = rates.shift * pair_mass * own_e / (own_e + e_squared[other])
        friction_e = friction_drive(own_mass, own_e, mass, e_squared[other]) * rates.p_df
        friction_i = friction_drive(own_mass, own_i, mass, i_squared[other]) * rates.q_df
        rate_e += rate * (mass * rates.p_vs + friction_e + shifted)
        rate_i += rate * (mass * rates.q_vs + friction_i)
        heating += rate * mass * (rates.p_vs + rates.q_vs + rates.shift)
        cooling_e += rate * rates.p_df / (own_e + e_squared[other])
        cooling_i += rate * rates.q_df / (own_i + i_squared[other])

        recoil = own_mass * (own_continuum - continuum[other]) * rates.outer_tail
        moved = _transport(
            rates, b, half, e_hill, mass, pair_mass, recoil, inverse_a, per_hill_radius
        )
        drift += rate * moved.drift
        variance += rate * moved.variance
        energy_drift += rate * moved.energy_drift
    transport = _Transport(drift, variance, energy_drift)
    return NearRates(rate_e, rate_i, heating, transport, own_mass * cooling_e, own_mass * cooling_i)


@inlined
def _limits(
    cell: int, batch: int, other: int, e_hill: float, tables: PairTables, scrambled: Scrambling
) -> _Limits:
    """The limits of one pair of cells, in its Hill units."""
    bulk_e_squared, e_factor, continuum = scrambled
    inverse_hill = tables.inverse_hill[batch, other]
    eccentric = tables.eccentric_reach[batch, other] * larger(e_factor[cell], e_factor[other])
    reach = larger(tables.cold_reach[batch, other], eccentric)
    bulk_e = np.sqrt(bulk_e_squared[cell] + bulk_e_squared[other]) * inverse_hill
    return _Limits(
        reach * inverse_hill,
        bulk_e + smaller(continuum[cell], continuum[other]) * (e_hill - bulk_e),
        radial_kernel.tail_beyond(LAST_RESONANCE**2) * tables.hill[batch, other] ** 2,
        continuum[other],
    )


@inlined
def _transport(
    rates: _HillRates,
    b: float,
    half: float,
    e_hill: float,
    mass: float,
    pair_mass: float,
    recoil: float,
    inverse_a: float,
    per_hill_radius: float,
) -> _Transport:
    """How bodies of `mass` move their partners in z = 1/a, for an `encounter_rate` of one.

    `recoil` is m_k times the P_VS that the partners give back beyond what they get.
    """
    heating = rates.p_vs + rates.q_vs + rates.shift
    push, scattering = radial_kernel.jacobi_drift(heating, rates.scattering, b, 2 * half)
    pushed_back, _ = radial_kernel.jacobi_drift(recoil, 0.0, b, 2 * half)
    outrun = radial_kernel.energy_drift(scattering, b, e_hill)
    # A body takes the share m_l / (m_k + m_l) of each change in b; z falls as a grows.
    return _Transport(
        -(pair_mass * push + pushed_back) * per_hill_radius,
        mass * scattering * inverse_a * inverse_a,
        -mass * outrun * per_hill_radius,
    )


@inlined
def _annulus_rates(
    b: float, half: float, e_hill: float, i_hill: float, limits: _Limits, factors: Factors
) -> _HillRates:
    """The rates within b ± half."""
    coulomb = ohtsuki2002.coulomb_squared(e_hill, i_hill)
    logarithm = log1p(coulomb)
    high_p_vs, high_q_vs, high_p_df, high_q_df = dispersion_rates(
        e_hill, i_hill, logarithm, logarithm
    )
    low_p_vs, low_q_vs, low_p_df, low_q_df = ohtsuki2002.shear_rates(e_hill, i_hill, coulomb)

    close = larger(limits.reach, radial_kernel.crossing_reach(limits.crossing_e))
    below, above = (
        larger(smaller(b - half, close), -close),
        larger(smaller(b + half, close), -close),
    )
    edge, width = radial_kernel.close_zone(e_hill, ZONE)
    inverse = 1 / (width * (edge + width))
    shear, shear_scattering = _difference(
        radial_kernel.shear_shapes(above, edge, inverse * (edge + width)),
        radial_kernel.shear_shapes(below, edge, inverse * (edge + width)),
    )
    core, core_shift = _difference(
        radial_kernel.dispersion_shapes(above, inverse * width),
        radial_kernel.dispersion_shapes(below, inverse * width),
    )

    one_side = radial_kernel.tail_beyond(radial_kernel.tail_start_squared(e_hill, i_hill))
    unscrambled = larger(radial_kernel.tail_beyond(limits.reach**2), limits.last_tail)
    tail = _tail_between(b - half, b + half, one_side, unscrambled)
    outer_tail = _tail_between(b - half, b + half, one_side, limits.last_tail) - tail
    tail += limits.continuum * outer_tail
    from_shear, from_core = radial_kernel.tail_shares(2 * one_side, low_p_vs, high_p_df)
    tail -= from_shear * shear + from_core * core

    stirring, friction = factors.high_stirring * core, factors.high_friction * core
    low_stirring, low_friction = factors.low_stirring * shear, factors.low_friction * shear
    scattering = radial_kernel.dispersion_scattering(high_p_vs + high_q_vs, high_p_df + high_q_df)
    shift = (0.75 * scattering - high_p_vs - high_q_vs) * core_shift
    low_scattering = radial_kernel.shear_scattering(low_p_vs + low_q_vs)
    low_scattering *= factors.low_stirring * shear_scattering
    return _HillRates(
        stirring * high_p_vs + low_stirring * low_p_vs + factors.low_stirring * tail,
        stirring * high_q_vs + low_stirring * low_q_vs,
        friction * high_p_df + low_friction * low_p_df,
        friction * high_q_df + low_friction * low_q_df,
        factors.shift * shift,
        stirring * scattering + low_scattering,
        factors.low_stirring * outer_tail,
    )


@inlined
def _tail_between(below: float, above: float, at_start: float, at_end: float) -> float:
    """P_VS between two b, from a tail whose two ends are given by their `tail_beyond`."""
    to_above = at_start - larger(radial_kernel.tail_beyond(above * above), at_end)
    to_below = at_start - larger(radial_kernel.tail_beyond(below * below), at_end)
    return np.copysign(larger(to_above, 0.0), above) - np.copysign(larger(to_below, 0.0), below)


@inlined
def _difference(x: tuple[float, float], y: tuple[float, float]) -> tuple[float, float]:
    return x[0] - y[0], x[1] - y[1]


@inlined
def _far_sources(
    count: Array, continuum: Array, cells: Array, rings: Array, batches: int
) -> tuple[Array, Array]:
    """Each annulus and each point as a source, and which annuli hold points.

    The rows are a, half-width, Ω, Σ n m, the continuum's part of Σ n m², and the annulus's index.
    """
    annuli = rings.shape[1]
    points = np.flatnonzero((cells[HALF_WIDTH] == 0) & (count > 0))
    sources, has_points = np.zeros((_ANNULUS + 1, annuli + len(points))), np.zeros(annuli)
    extra = annuli
    for cell in range(annuli * batches):
        entry = annulus = cell // batches
        if count[cell] > 0 and cells[HALF_WIDTH, cell] == 0:
            entry, extra, has_points[annulus] = extra, extra + 1, 1.0
            sources[A, entry], sources[OMEGA, entry] = cells[A, cell], cells[OMEGA, cell]
            sources[_ANNULUS, entry] = annulus
        sources[_MASS_SUM, entry] += count[cell] * cells[MASS, cell]
        sources[_SQUARE_SUM, entry] += count[cell] * cells[MASS, cell] ** 2 * continuum[cell]
    for annulus in range(annuli):
        sources[_ANNULUS, annulus] = annulus
        for row in (A, HALF_WIDTH, OMEGA):
            sources[row, annulus] = rings[row, annulus]
    return sources, has_points


@inlined
def _far_sums(
    index: int,
    places: Array,
    sources: Array,
    first: int,
    last: int,
    factors: Factors,
) -> _FarRates:
    """The rates from all but annuli `first` to `last`. The Hill radius cancels, so χ = 1."""
    own_a, own_omega = places[A, index], places[OMEGA, index]
    heating = drift = recoil = 0.0
    last_tail = radial_kernel.tail_beyond(LAST_RESONANCE**2)
    for j in range(sources.shape[1]):
        a, omega = 0.5 * (own_a + sources[A, j]), 0.5 * (own_omega + sources[OMEGA, j])
        b = (own_a - sources[A, j]) / a
        half = pairs.pair_half_width(places[HALF_WIDTH, index], sources[HALF_WIDTH, j]) / a
        half = larger(half, _FAR_POINT_HALF_WIDTH)
        at_near = radial_kernel.tail_beyond((abs(b) - half) ** 2)
        at_far = larger(radial_kernel.tail_beyond((abs(b) + half) ** 2), last_tail)
        is_far = (sources[_ANNULUS, j] < first) | (sources[_ANNULUS, j] > last)
        # An empty annulus counts as far even if it touches a body, where the tail has its pole.
        is_far &= sources[_MASS_SUM, j] > 0
        rate = encounter_rate(a, omega, 1 / (4 * np.pi * a * a * half), 1.0, factors.star_mass)
        rate *= factors.low_stirring * choose(is_far, larger(at_near - at_far, 0.0), 0.0)
        push, _ = radial_kernel.jacobi_drift(rate / a, 0.0, b, half)
        heating += rate * sources[_SQUARE_SUM, j]
        drift -= push * sources[_SQUARE_SUM, j]
        recoil -= push * sources[_MASS_SUM, j]
    return _FarRates(heating, drift, recoil)
