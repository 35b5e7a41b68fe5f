"""One step of collisions in each of a range of annuli, compiled."""

from typing import NamedTuple

import numpy as np

from diskstir.physics import bodies, collision_rates, orbits, shattering, strength_laws
from diskstir.physics.strength_laws import StrengthLaw
from diskstir.solver.compilation.kernel_cache import compiled
from diskstir.solver.compilation.vector_math import (
    KERNEL,
    inline_formulae,
    inlined,
    leaf,
    subroutine,
)
from diskstir.solver.disk import Array
from diskstir.solver.neighbours import other_bodies_share
from diskstir.solver.pairs import LANES
from diskstir.solver.processes.collisions import overlap, pair_table
from diskstir.solver.processes.collisions.dispersions import advance_dispersion, relax
from diskstir.solver.processes.collisions.masses import Masses, advance_masses
from diskstir.solver.processes.collisions.overlap import DENSITY, E_SQUARED, I_SQUARED, MASS
from diskstir.solver.processes.collisions.pair_table import (
    FRAGMENTS,
    GROWN,
    OWED,
    RATE,
    THRESHOLD,
    TO_LOWER,
    UNIT_RADIUS,
    Body,
    PairTable,
    Ring,
)

inline_formulae(bodies, collision_rates, orbits, shattering, strength_laws)

# The channels of a step's result, (annuli, CHANNELS, batches).
HELD = 0  # the mass in the cell, before absorbed mass goes to its hosts
GROWTH = 1  # the change in ln of the body mass
TURNOVER = 2  # the rate at which mass leaves, times the step
MOVING = 3  # `pair_table.moving_share`
ABSORBED = 4  # the part of HELD that came from smaller bodies
REACH = 5  # their mean square difference in a from their hosts
NEW = 6  # e², and then i²
MEAN = 8  # likewise, over the step
DRIFT = 10  # d⟨Δa⟩/dt from bounces
VARIANCE = 11  # d⟨Δa²⟩/dt
GROUND = 12  # in the first batch: the mass that has fallen below the grid
UNSOLVED = 13  # likewise: one if Newton's method failed
WORK = 14  # likewise: the pairs, by which the annuli are divided
SPREAD = 15  # the variance in mass that the bodies are owed, over their mass squared
RECEIVED, PASSED_ON = 16, 17  # the mass that drag has brought and taken
CHANNELS = 18

_SMALL_PROJECTILES = 20
"""The cascade goes on below the grid in this many steps, of which the last holds all the rest."""
_LEAST_RATIO, _GENTLE = 2.0, 1e-3
"""Their least ratio in mass, and the φ of the last on the grid's first batch."""
_FEWEST_PARTNERS = 1e-3
"""A smaller fraction of a body cannot make a step stiff, and is left out of Newton's method."""


class Setup(NamedTuple):
    """What does not change during a run."""

    edges: Array
    zones: Array
    offset: int
    """The index of the first annulus among the zones."""
    star_mass: float
    unit_radius: Array
    """The radius of a body of one gram, for each batch."""
    is_placed: np.ndarray
    restitution: float
    on_grid: int
    """The batches of the mass grid; none if bodies bounce."""
    lowest: float
    log_ratio: float
    law: StrengthLaw
    """Infinitely strong for mergers."""
    slope_below: float
    """d ln M / d ln m of the cascade below the grid, or zero if nothing is there."""
    kernel: tuple[float, float, float]


class Cells(NamedTuple):
    """The cells at one moment."""

    number: Array
    mass: Array
    dispersion: Array


class Surroundings(NamedTuple):
    """The results of `overlap.zone_densities`, and the other processes in each cell."""

    fields: Array
    own_density: Array
    heating: Array
    friction: Array
    """d(e², i²)/dt = heating − friction × (e², i²)."""
    drag: Array
    """The share of each cell's mass that drifts away in a second, and the mass that drifts in."""


@compiled(nogil=True, **KERNEL)
def advance_annuli(
    setup: Setup,
    old: Cells,
    guess: Cells,
    around: Surroundings,
    step: float,
    is_needed: np.ndarray,
    out: Array,
    start: int,
    stop: int,
) -> None:
    """Fill those of `out[start:stop]` that are needed, for a step from `old` at `guess`'s rates."""
    for j in range(start, stop):
        if not is_needed[j]:
            continue
        result = out[j]
        result[:] = 0.0
        for k in range(result.shape[1]):
            result[HELD, k], result[MOVING, k] = old.number[j, k] * old.mass[j, k], 1.0
            for kind in range(2):
                result[NEW + kind, k] = result[MEAN + kind, k] = old.dispersion[kind, j, k]
        if result[HELD].sum() == 0 and guess.number[j].sum() == 0:
            continue
        a = 0.5 * (setup.edges[j] + setup.edges[j + 1])
        ring = Ring(a, orbits.orbital_frequency(setup.star_mass, a), setup.star_mass)
        if setup.on_grid:
            _merge_and_break(setup, old, guess, around, ring, j, step, result)
        else:
            _bounce(setup, old, guess, around, ring, j, step, result)


@subroutine
def _bounce(
    setup: Setup,
    old: Cells,
    guess: Cells,
    around: Surroundings,
    ring: Ring,
    j: int,
    step: float,
    result: Array,
) -> None:
    batches = np.arange(result.shape[1])
    partners, shares = _blank_partners(setup, guess, j, batches, 0), np.empty(len(setup.zones))
    sums = np.empty(around.fields.shape[1:])
    for k in batches:
        if old.number[j, k] == 0 and guess.number[j, k] == 0:
            continue
        _find_partners(setup, guess, around.fields, j, k, batches, shares, sums, partners)
        body = _body(guess, partners, j, k, k)
        damping, drift, variance = pair_table.bounce_row(body, partners, ring, setup.restitution)
        result[DRIFT, k], result[VARIANCE, k] = drift, variance
        for kind in range(2):
            result[NEW + kind, k], result[MEAN + kind, k] = relax(
                old.dispersion[kind, j, k],
                guess.dispersion[kind, j, k],
                around.heating[kind, j, k],
                damping.gain_i if kind else damping.gain_e,
                (damping.loss_i if kind else damping.loss_e) + around.friction[kind, j, k],
                step,
            )
        result[WORK, 0] += len(batches)


@subroutine
def _merge_and_break(
    setup: Setup,
    old: Cells,
    guess: Cells,
    around: Surroundings,
    ring: Ring,
    j: int,
    step: float,
    result: Array,
) -> None:
    batches, on_grid = _active_batches(setup, old, guess, around.fields, j)
    rows, small = len(batches), _SMALL_PROJECTILES if setup.slope_below else 0
    partners = _blank_partners(setup, guess, j, batches, small)
    columns = partners.shape[1]
    table = PairTable(
        np.empty((rows, 5, columns)),
        np.empty((rows, 2, columns), np.uint32),
        np.zeros((rows, 3, rows + 2)),
        np.zeros((rows, 3, rows)),
    )
    masses, roots = _destination_masses(setup, guess, j, batches, on_grid)
    within_reach = _within_reach(setup, guess, j, on_grid)
    scratch, edge_sums = np.empty(pair_table.SCRATCH_SIZE), np.empty((3, on_grid + 1))
    shares, sums = np.empty(len(setup.zones)), np.empty(around.fields.shape[1:])
    old_mass, held, response = np.zeros(rows), np.zeros(rows), np.zeros(rows)
    moving, absorbed, reach = np.zeros(rows), np.zeros(rows), np.zeros(rows)
    rates, start, guessed = np.zeros((2, 3, rows)), np.empty((2, rows)), np.empty((2, rows))
    above, small_ratio = 0.0, _ratio_below_grid(setup, partners, ring)
    for row in range(rows - 1, -1, -1):
        k = batches[row]
        old_mass[row], held[row] = result[HELD, k], guess.number[j, k] * guess.mass[j, k]
        for kind in range(2):
            start[kind, row] = old.dispersion[kind, j, k]
            guessed[kind, row] = guess.dispersion[kind, j, k]
        if setup.is_placed[k] and old.number[j, k] == 0:
            table.values[row], table.indices[row] = 0.0, 0
            continue
        if not setup.is_placed[k] and guess.number[j, k] > _FEWEST_PARTNERS:
            response[row] = _response(around, j + setup.offset, j, k) / held[row]
        _find_partners(setup, guess, around.fields, j, k, batches, shares, sums, partners)
        if small:
            _extend_below_grid(setup, partners, rows, small, small_ratio)
        body, row_rates = _body(guess, partners, j, k, row), table.values[row, RATE]
        slope, lowest, log_ratio = setup.law.speed_slope, setup.lowest, setup.log_ratio
        pair_table.collide_row(body, partners, ring, slope, lowest, log_ratio, row_rates, scratch)
        if row < on_grid:
            for column in range(on_grid):
                row_rates[column] *= within_reach[min(row, column)]
            if max(setup.kernel) > 0:
                _use_exact_kernel(setup.kernel, guess, j, row, on_grid, row_rates)
        moving[row] = pair_table.moving_share(
            row, rows, body.mass, row_rates, scratch, step, log_ratio
        )
        # Only the top of a cascade shrinks; the batches below it are refilled as they wear down.
        wearing = moving[row] * max(1 - above / (held[row] + 1e-300), 0.0)
        above += held[row] if row < on_grid else 0.0
        pair_table.place_products(table, row, masses, moving, wearing, on_grid, log_ratio, scratch)
        pair_table.add_absorbed(table, row, held[row], scratch, absorbed, reach)
        damping = pair_table.carry_orbits(table, row, scratch, roots, edge_sums)
        for kind in range(2):
            rates[kind, 0, row] = around.heating[kind, j, k]
            rates[kind, 1, row] = damping.gain_i if kind else damping.gain_e
            rates[kind, 2, row] = damping.loss_i if kind else damping.loss_e
            rates[kind, 2, row] += around.friction[kind, j, k]

    drag = np.empty((2, rows))
    for row, k in enumerate(batches):
        drag[0, row], drag[1, row] = around.drag[0, j, k], around.drag[1, j, k]
    solved = advance_masses(table, roots, old_mass, held, response, drag, step)
    result[GROUND, 0], result[UNSOLVED, 0], result[WORK, 0] = (
        solved.ground,
        not solved.is_solved,
        rows * columns,
    )
    for kind in range(2):
        ends = advance_dispersion(
            table.carried, kind, solved, old_mass, start[kind], guessed[kind], rates[kind], step
        )
        for row, k in enumerate(batches):
            result[NEW + kind, k], result[MEAN + kind, k] = ends[0, row], ends[1, row]
    gains, taken = _gains(table, solved, step)
    for row, k in enumerate(batches):
        new = solved.new[row]
        result[HELD, k], result[TURNOVER, k] = new, solved.turnover[row]
        result[MOVING, k] = moving[row]
        result[RECEIVED, k] = step * drag[1, row]
        result[PASSED_ON, k] = step * drag[0, row] * solved.mean[row]
        if new > 0:
            growth = gains[GROWN, row]
            if row < on_grid:
                # Fragments arrive with the mass of the bin's middle, wherever the batch has got to.
                middle = setup.lowest * np.exp((row + 0.5) * setup.log_ratio)
                growth += gains[FRAGMENTS, row] * moving[row] * (1 - masses[row + 1] / middle)
            limit = 2 * setup.log_ratio
            result[GROWTH, k] = min(max(growth / solved.mean[row], -limit), limit)
            result[SPREAD, k] = gains[OWED, row] / (solved.mean[row] * masses[row + 1])
        if absorbed[row] > 0 and new > 0:
            still_there = min(taken[row] / (old_mass[row] + solved.inflow[row]), 1.0)
            # Hosts that are renewed within the step have no place of their own to take it to.
            still_there *= 1.0 if setup.is_placed[k] else moving[row]
            is_visiting = setup.is_placed[k] and old.number[j, k] == 0
            result[ABSORBED, k] = new if is_visiting else new * still_there
            result[REACH, k] = reach[row] / absorbed[row]
        elif setup.is_placed[k] and old.number[j, k] == 0:
            result[ABSORBED, k], result[REACH, k] = new, (setup.edges[j + 1] - setup.edges[j]) ** 2


@inlined
def _gains(table: PairTable, solved: Masses, step: float) -> tuple[Array, Array]:
    """What each batch got of the sums in `table.growth`, and the mass that it absorbed."""
    rows = len(solved.new)
    gains, taken = np.zeros((3, rows)), np.zeros(rows)
    for row in range(rows):
        values, flow = table.values[row], step * solved.mean[row]
        for kind in range(3):
            for other in range(rows):
                gains[kind, other] += flow * table.growth[row, kind, other]
        for host in range(np.uint64(row + 1), np.uint64(rows)):
            rate = values[RATE, host] * solved.partner_scale[host]
            taken[host] += flow * rate * values[TO_LOWER, host]
    return gains, taken


@subroutine
def _active_batches(
    setup: Setup, old: Cells, guess: Cells, fields: Array, j: int
) -> tuple[np.ndarray, int]:
    """The batches that this annulus can meet or fill, and how many of them are on the grid."""
    top = 0
    for k in range(setup.on_grid):
        if old.number[j, k] > 0 or fields[j + setup.offset, DENSITY, k] > 0:
            top = k
    # Two of the largest bodies give twice the mass, and a batch's own may lie above its middle.
    on_grid = min(top + 3 + int(np.log(2.0) / setup.log_ratio), setup.on_grid)
    batches = np.arange(on_grid + len(setup.is_placed) - setup.on_grid)
    batches[on_grid:] += setup.on_grid - on_grid
    return batches, on_grid


@subroutine
def _blank_partners(setup: Setup, guess: Cells, j: int, batches: np.ndarray, extra: int) -> Array:
    """The partners' rows with no bodies, padded so that a loop over them has no scalar rest."""
    columns = len(batches) + extra
    partners = np.zeros((pair_table.PARTNER_ROWS, columns + -columns % LANES))
    for column in range(partners.shape[1]):
        k = batches[column if column < len(batches) else 0]
        partners[MASS, column] = guess.mass[j, k]
        partners[E_SQUARED, column] = guess.dispersion[0, j, k]
        partners[I_SQUARED, column] = guess.dispersion[1, j, k]
        partners[UNIT_RADIUS, column] = setup.unit_radius[k]
        radius = setup.unit_radius[k] * guess.mass[j, k] ** (1 / 3)
        partners[THRESHOLD, column] = strength_laws.threshold_at_reference_speed(setup.law, radius)
    return partners


@leaf
def _find_partners(
    setup: Setup,
    guess: Cells,
    fields: Array,
    j: int,
    k: int,
    batches: np.ndarray,
    shares: Array,
    sums: Array,
    partners: Array,
) -> None:
    """Fill in the density and the mean body of each batch, as the bodies of one cell meet them."""
    mass, e_squared = guess.mass[j, k], guess.dispersion[0, j, k]
    first, stop = overlap.visited_zones(
        setup.zones, j + setup.offset, mass, e_squared, setup.star_mass, shares
    )
    overlap.sum_zones(fields, shares, first, stop, sums)
    for column in range(len(batches)):
        other = np.uint64(batches[column])
        density = sums[DENSITY, other]
        # Placed bodies do not hit one another. The threshold keeps the means from underflow.
        if density < 1e-200 or (setup.is_placed[k] and setup.is_placed[other]):
            partners[DENSITY, column] = 0.0
            continue
        partners[DENSITY, column], inverse = density, 1 / density
        for field_row in range(1, overlap.FIELDS):
            partners[field_row, column] = sums[field_row, other] * inverse


@inlined
def _ratio_below_grid(setup: Setup, partners: Array, ring: Ring) -> float:
    """The ratio of masses with which the projectiles below the grid reach down to gentle ones."""
    impact = 2 * partners[E_SQUARED, 0] * (ring.a * ring.omega) ** 2
    speed_factor = (impact / strength_laws.REFERENCE_SPEED**2) ** (0.5 * setup.law.speed_slope)
    span = impact / (2 * _GENTLE * partners[THRESHOLD, 0] * speed_factor)
    return max(span ** (1 / _SMALL_PROJECTILES), _LEAST_RATIO)


@leaf
def _extend_below_grid(setup: Setup, partners: Array, rows: int, count: int, ratio: float) -> None:
    """Continue the first batch's cascade downwards, as projectiles only."""
    slope = setup.slope_below
    below = partners[DENSITY, 0] * partners[MASS, 0] / np.expm1(slope * setup.log_ratio)
    mass, remaining = setup.lowest / np.sqrt(ratio), ratio**-slope
    for column in range(rows, rows + count):
        held = below if column == rows + count - 1 else below * (1 - remaining)
        for field_row in range(overlap.FIELDS):
            partners[field_row, column] = partners[field_row, 0]
        partners[DENSITY, column], partners[MASS, column] = held / mass, mass
        below, mass = below - held, mass * (1 / ratio)


@inlined
def _body(guess: Cells, partners: Array, j: int, k: int, column: int) -> Body:
    mass, dispersion = guess.mass[j, k], guess.dispersion
    radius = partners[UNIT_RADIUS, column] * mass ** (1 / 3)
    return Body(mass, radius, dispersion[0, j, k], dispersion[1, j, k], partners[THRESHOLD, column])


@subroutine
def _destination_masses(
    setup: Setup, guess: Cells, j: int, batches: np.ndarray, on_grid: int
) -> tuple[Array, Array]:
    """Each destination's body mass, and the `roots` of `pair_table.share_fragments`."""
    masses, roots = np.empty(len(batches) + 1), np.empty((2, on_grid + 1))
    masses[0] = guess.mass[j, 0] * np.exp(-setup.log_ratio)
    for row, k in enumerate(batches):
        masses[row + 1] = guess.mass[j, k]
    below = 0.0
    for edge in range(on_grid + 1):
        root = np.exp(edge * setup.log_ratio / 3)
        roots[0, edge], roots[1, edge], below = 1 / root, root - below, root
    return masses, roots


@subroutine
def _within_reach(setup: Setup, guess: Cells, j: int, on_grid: int) -> Array:
    """Each batch's `other_bodies_share`: bodies that have a feeding zone each never meet."""
    a, zones = 0.5 * (setup.edges[j] + setup.edges[j + 1]), np.empty(on_grid)
    for k in range(on_grid):
        hill = orbits.hill_factor(2 * guess.mass[j, k], setup.star_mass)
        zones[k] = a * collision_rates.feeding_zone(hill, np.sqrt(guess.dispersion[0, j, k]))
    return other_bodies_share(guess.number, setup.edges, j, zones)


@inlined
def _response(around: Surroundings, zone: int, j: int, k: int) -> float:
    """The relative change of a batch's density as a partner, over that of its own cell.

    The neighbours' bodies are taken to change half as much. Whether they really change alike or
    oppositely, the error then dies away from one evaluation to the next.
    """
    own = around.own_density[j, k] / around.fields[zone, DENSITY, k]
    return min(0.5 * (1 + own), 10 * own)


@inlined
def _use_exact_kernel(
    kernel: tuple[float, float, float], guess: Cells, j: int, row: int, on_grid: int, rates: Array
) -> None:
    mass = guess.mass[j, row]
    for column in range(on_grid):
        other = guess.mass[j, column]
        each = kernel[0] + kernel[1] * (mass + other) + kernel[2] * mass * other
        rates[column] = each * guess.number[j, column]
