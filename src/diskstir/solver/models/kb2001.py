"""The pair sums of Kenyon & Bromley (2001).

Near annuli get every term, pair by pair. Beyond them only eq. (A13) acts, and as a series in
(H/D)² it needs just a few moments of each annulus, whatever the number of batches.
"""

from math import comb
from typing import NamedTuple

import numpy as np

from diskstir.physics import kb2001
from diskstir.physics.elementary import choose
from diskstir.physics.encounters import dispersion_rates, encounter_rate, friction_drive
from diskstir.physics.orbits import HORIZONTAL_SHARE
from diskstir.solver import pairs
from diskstir.solver.compilation.kernel_cache import compiled
from diskstir.solver.compilation.vector_math import KERNEL, inline_formulae, inlined
from diskstir.solver.disk import Array, Disk
from diskstir.solver.pairs import (
    HALF_WIDTH,
    MASS,
    OMEGA,
    PER_AREA,
    RADIUS,
    A,
    CellRange,
    Sources,
    Target,
)
from diskstir.solver.settings import Settings

inline_formulae(kb2001)

FAR_HEIGHTS = 3.0
"""The far field starts at least this many scale heights away."""
FAR_TERMS = 6
FAR_ERROR = (2 * FAR_TERMS + 2) / (4 * FAR_TERMS + 2) / FAR_HEIGHTS ** (2 * FAR_TERMS)
"""A bound on the far field's relative error: the first term left out of an alternating series."""
_BINOMIAL = np.array([[comb(n, p) for p in range(FAR_TERMS)] for n in range(FAR_TERMS)], float)


class _Factors(NamedTuple):
    """Each term's constant, zero where it is switched off, and the other choices."""

    high_stirring: float
    high_friction: float
    low_stirring_e: float
    low_stirring_i: float
    low_friction_e: float
    low_friction_i: float
    continuum: float
    bodies: float
    hill_reach: float
    speed_reach: float
    transition: float
    collisional: float
    star_mass: float


class _Extremes(NamedTuple):
    """Each annulus's largest e, i² and orbit extent, and the largest χ of any pair."""

    e: Array
    i_squared: Array
    extent: Array
    hill: float


class _NearRates(NamedTuple):
    """Viscous and frictional de²/dt and di²/dt, and dh²/dt of eq. (A13)."""

    stirring_e: float
    stirring_i: float
    friction_e: float
    friction_i: float
    continuum: float


class Model(pairs.PairModel):
    runs_in_threads = True

    def __init__(self, disk: Disk, settings: Settings) -> None:
        super().__init__(disk, settings)
        terms, constants = settings.terms, settings.constants
        layer = kb2001.layer_density_ratio(constants.layer_heights)
        factors = _Factors(
            high_stirring=terms.high_velocity_stirring * layer,
            high_friction=terms.high_velocity_friction * layer * constants.high_friction_scale,
            low_stirring_e=terms.low_velocity_stirring * constants.low_stirring_e,
            low_stirring_i=terms.low_velocity_stirring * constants.low_stirring_i,
            low_friction_e=terms.low_velocity_friction * constants.low_friction_e,
            low_friction_i=terms.low_velocity_friction * constants.low_friction_i,
            continuum=terms.long_range_continuum * constants.long_range_continuum,
            bodies=terms.long_range_bodies * constants.long_range_bodies,
            hill_reach=constants.hill_reach,
            speed_reach=constants.speed_reach,
            transition=constants.transition_speed,
            collisional=settings.coulomb == "collisional",
            star_mass=disk.star_mass,
        )
        self._factors = _Factors(*map(float, factors))

    def evaluate(
        self, own: Array, others: Array, number: Array, start: int, stop: int, out: Array
    ) -> None:
        geometry = self.cells, self.hill, self.inverse_hill, self.swarm
        sum_rates(own, others, number, *geometry, self._factors, start, stop, out)


@compiled(nogil=True, **KERNEL)
def sum_rates(
    own: Array,
    others: Array,
    number: Array,
    cells: Array,
    hill: Array,
    inverse_hill: Array,
    swarm: Array,
    factors: _Factors,
    start: int,
    stop: int,
    out: Array,
) -> None:
    annuli, batches = number.shape
    sources = pairs.padded_sources(others, number, cells)
    e_squared, i_squared, count = sources
    extent = np.empty_like(count)
    for cell in range(len(extent)):
        width = 2 * cells[HALF_WIDTH, cell]
        extent[cell] = kb2001.orbit_extent(width, np.sqrt(e_squared[cell]), cells[A, cell])
    placed = np.flatnonzero((swarm == 0) & (count > 0))
    rings = np.ascontiguousarray(cells[:, : annuli * batches : batches])
    moments = _height_moments(i_squared, count, swarm, cells, annuli, batches)
    hottest = pairs.hottest(own, others, number)
    hottest_e, widest = np.empty(annuli), np.empty(annuli)
    for j in range(annuli):
        hottest_e[j] = np.sqrt(hottest.e_squared[j])
        widest[j] = kb2001.orbit_extent(2 * rings[HALF_WIDTH, j], hottest_e[j], rings[A, j])
    extremes = _Extremes(hottest_e, hottest.i_squared, widest, hill[:, :batches].max())

    for annulus in range(start, stop):
        out[annulus] = 0.0
        if hottest_e[annulus] == 0:
            continue
        first, last = _near_annuli(annulus, rings, extremes, factors)
        run = pairs.cell_run(first, last, batches)
        far_series = _far_series(annulus, first, last, rings, moments)
        to_e_squared = 1 / (HORIZONTAL_SHARE * (rings[OMEGA, annulus] * rings[A, annulus]) ** 2)
        out[annulus, 0, pairs.WORK] = annuli
        for batch in range(batches):
            if number[annulus, batch] <= 0:
                continue
            cell = annulus * batches + batch
            target = Target(cell, own[0, annulus, batch], own[1, annulus, batch])
            near = _near_sums(
                target,
                run,
                cells,
                hill[batch],
                inverse_hill[batch],
                sources,
                extent,
                swarm,
                factors,
            )
            continuum = near.continuum
            for power in range(FAR_TERMS):
                continuum += far_series[power] * target.i_squared**power
            bodies = _body_sum(target, placed, cells, hill[batch], sources, factors)
            long_range = factors.continuum * continuum + factors.bodies * bodies
            stirring_e = near.stirring_e + to_e_squared * long_range
            out[annulus, batch, pairs.RATE_E] = stirring_e + near.friction_e
            out[annulus, batch, pairs.RATE_I] = near.stirring_i + near.friction_i
            out[annulus, batch, pairs.HEATING] = stirring_e + near.stirring_i
            out[annulus, batch, pairs.WORK] += run.padded_stop - run.start


@inlined
def _near_annuli(
    annulus: int, rings: Array, extremes: _Extremes, factors: _Factors
) -> tuple[int, int]:
    """The first and last annulus that could overlap this one, or lie within the far limits."""
    e, i_squared, extent, hill = extremes
    first = last = annulus
    for j in range(len(e)):
        a = 0.5 * (rings[A, annulus] + rings[A, j])
        near = abs(rings[A, annulus] - rings[A, j]) - rings[HALF_WIDTH, j]
        reach = factors.hill_reach * hill * a
        pair_e = np.sqrt(e[annulus] ** 2 + e[j] ** 2)
        is_near = (e[j] > 0) & (
            (near < 0.5 * (extent[annulus] + extent[j]) + reach)
            | (near < kb2001.long_range_start(reach, factors.speed_reach, pair_e, a))
            | (near**2 < (FAR_HEIGHTS * a) ** 2 * (i_squared[annulus] + i_squared[j]))
        )
        first = min(first, j if is_near else annulus)
        last = max(last, j if is_near else annulus)
    return first, last


@inlined
def _near_sums(
    target: Target,
    run: CellRange,
    cells: Array,
    hill: Array,
    inverse_hill: Array,
    sources: Sources,
    extent: Array,
    swarm: Array,
    factors: _Factors,
) -> _NearRates:
    """The rates from a range of cells, pair by pair."""
    e_squared, i_squared, count = sources
    cell, own_e, own_i = target
    own_a, own_omega, own_mass = cells[A, cell], cells[OMEGA, cell], cells[MASS, cell]
    own_extent = kb2001.orbit_extent(2 * cells[HALF_WIDTH, cell], np.sqrt(own_e), own_a)
    stirring_e = stirring_i = friction_e = friction_i = continuum = 0.0
    for other in range(run.start, run.padded_stop):
        mass = cells[MASS, other]
        sigma = (
            pairs.stirring_bodies(cell, other, run, count, swarm) * mass * cells[PER_AREA, other]
        )
        a, omega = 0.5 * (own_a + cells[A, other]), 0.5 * (own_omega + cells[OMEGA, other])
        distance = abs(own_a - cells[A, other])
        near, far = distance - cells[HALF_WIDTH, other], distance + cells[HALF_WIDTH, other]
        e, i = np.sqrt(own_e + e_squared[other]), np.sqrt(own_i + i_squared[other])
        e_hill, i_hill = e * inverse_hill[other], i * inverse_hill[other]
        speed_squared = kb2001.speed_in_hill_units_squared(e_hill, i_hill)
        if factors.collisional:
            coulomb = kb2001.collisional_lambda(
                i * a,
                speed_squared * (hill[other] * omega * a) ** 2,
                own_mass + mass,
                cells[RADIUS, cell] + cells[RADIUS, other],
            )
        else:
            coulomb = kb2001.collisionless_lambda(i_hill, speed_squared)
        friction_log, stirring_log = kb2001.coulomb_logarithms(coulomb)
        low = kb2001.low_velocity_share(speed_squared, factors.transition)
        p_vs, q_vs, p_df, q_df = dispersion_rates(
            e_hill,
            i_hill,
            (1 - low) * factors.high_stirring * stirring_log,
            (1 - low) * factors.high_friction * friction_log,
        )
        low_p_vs, low_q_vs, low_p_df, low_q_df = kb2001.low_velocity_rates(
            e_hill * e_hill, i_hill * i_hill
        )
        p_vs += low * factors.low_stirring_e * low_p_vs
        q_vs += low * factors.low_stirring_i * low_q_vs
        p_df += low * factors.low_friction_e * low_p_df
        q_df += low * factors.low_friction_i * low_q_df

        reach = factors.hill_reach * hill[other] * a
        rate = kb2001.overlap_weight(own_extent + reach, extent[other] + reach, near, far)
        rate *= encounter_rate(a, omega, sigma, inverse_hill[other], factors.star_mass)
        stirring_e += rate * mass * p_vs
        stirring_i += rate * mass * q_vs
        friction_e += rate * friction_drive(own_mass, own_e, mass, e_squared[other]) * p_df
        friction_i += rate * friction_drive(own_mass, own_i, mass, i_squared[other]) * q_df

        closest = kb2001.long_range_start(reach, factors.speed_reach, e, a)
        profile = kb2001.continuum_profile(closest, i * a, near, far)
        continuum += kb2001.continuum_stirring(sigma * swarm[other], mass, omega, profile)
    return _NearRates(stirring_e, stirring_i, friction_e, friction_i, continuum)


@inlined
def _body_sum(
    target: Target,
    placed: Array,
    cells: Array,
    hill: Array,
    sources: Sources,
    factors: _Factors,
) -> float:
    """dh²/dt of eq. (A14) from all the individually placed bodies."""
    e_squared, i_squared, count = sources
    cell, own_e = target.cell, target.e_squared
    total = 0.0
    for other in placed:
        mass = cells[MASS, other]
        a = 0.5 * (cells[A, cell] + cells[A, other])
        omega = 0.5 * (cells[OMEGA, cell] + cells[OMEGA, other])
        distance, half = abs(cells[A, cell] - cells[A, other]), cells[HALF_WIDTH, other]
        e = np.sqrt(own_e + e_squared[other])
        reach = factors.hill_reach * hill[other] * a
        closest = kb2001.long_range_start(reach, factors.speed_reach, e, a)
        height = np.sqrt(i_squared[other]) * cells[A, other]
        profile = kb2001.body_profile(closest, height, distance - half, distance + half)
        total += (count[other] - (other == cell)) * kb2001.body_stirring(mass, omega, a, profile)
    return total


@inlined
def _height_moments(
    i_squared: Array, count: Array, swarm: Array, cells: Array, annuli: int, batches: int
) -> Array:
    """The sum of Σ_l m_l i_l^2p over each annulus's swarms, for each power p."""
    moments = np.zeros((FAR_TERMS, annuli))
    for cell in range(annuli * batches):
        term = swarm[cell] * count[cell] * cells[PER_AREA, cell] * cells[MASS, cell] ** 2
        for power in range(FAR_TERMS):
            moments[power, cell // batches] += term
            term *= i_squared[cell]
    return moments


@inlined
def _far_series(annulus: int, first: int, last: int, rings: Array, moments: Array) -> Array:
    """dh²/dt from all but the near annuli, as the coefficients of a polynomial in i_k².

    atan(H/D) / (H D) = Σ_n (−H²)ⁿ / ((2n + 1) D^(2n+2)), with H² = (i_k² + i_l²) a².
    """
    annuli = rings.shape[1]
    at_near, at_far, near_step, far_step = np.empty((4, annuli))
    for j in range(annuli):
        is_far = (j < first) | (j > last)
        a = 0.5 * (rings[A, annulus] + rings[A, j])
        omega = 0.5 * (rings[OMEGA, annulus] + rings[OMEGA, j])
        distance, half = abs(rings[A, annulus] - rings[A, j]), rings[HALF_WIDTH, j]
        near, far = 1 / (distance - half) ** 2, 1 / (distance + half) ** 2
        scale = choose(is_far, kb2001.continuum_stirring(1.0, 1.0, omega, 1.0), 0.0)
        at_near[j], at_far[j] = scale * near, scale * far
        near_step[j], far_step[j] = -a * a * near, -a * a * far
    series = np.zeros(FAR_TERMS)
    for n in range(FAR_TERMS):
        for power in range(n + 1):
            total = 0.0
            for j in range(annuli):
                total += (at_near[j] - at_far[j]) * moments[power, j]
            series[n - power] += _BINOMIAL[n, power] * total / (2 * n + 1)
        for j in range(annuli):
            at_near[j] *= near_step[j]
            at_far[j] *= far_step[j]
    return series
