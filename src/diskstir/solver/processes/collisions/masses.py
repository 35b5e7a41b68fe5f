"""The implicit step for the masses in the batches of one annulus.

The rates are those at each batch's mean mass over the step (solver/implicit.py). Newton's method
finds the partners' numbers. A last linear solve with those rates keeps the total and every sign,
however well Newton did.
"""

from typing import NamedTuple

import numpy as np

from diskstir.solver.compilation.vector_math import inlined, leaf, subroutine
from diskstir.solver.disk import Array
from diskstir.solver.implicit import implicit_end, implicit_weight
from diskstir.solver.pairs import LANES
from diskstir.solver.processes.collisions.elimination import blank_matrix, solve_from_left
from diskstir.solver.processes.collisions.pair_table import (
    BELOW_EDGE,
    BELOW_NEXT_EDGE,
    EDGE,
    LOWER,
    RATE,
    TO_LOWER,
    TO_UPPER,
    PairTable,
    share_fragments,
)

_MOST_ITERATIONS = 15
_LAST_CORRECTION = 0.1
"""Newton's method converges quadratically, so about a hundredth of a batch's mass is left."""
_LARGEST_FALL = 0.1
_LEAST_EFFECT = 1e-3
_UNDERFLOW = 1e-100
"""Grams. A chain of rare mergers soon reaches amounts whose ratios are no longer numbers."""


class Masses(NamedTuple):
    """The result of a step, for each row."""

    new: Array
    mean: Array
    turnover: Array
    """The rate at which mass leaves the batch, times the step."""
    inflow: Array
    partner_scale: Array
    """The partners' mean numbers over those that the table was made for."""
    ground: float
    """The mass that has fallen below the grid."""
    is_solved: bool


@subroutine
def advance_masses(
    table: PairTable,
    roots: Array,
    old: Array,
    guess: Array,
    response: Array,
    drag: Array,
    step: float,
) -> Masses:
    """The masses after a step. The table was made for the masses `guess`.

    `response` is the relative change of each row's density as a partner, per gram of that row.
    `drag` holds the share of each row that drifts away in a second, and the mass that drifts in.
    """
    rows = len(old)
    mean, scale = guess.copy(), np.ones(table.values.shape[2])
    flows, by_partner = np.empty((rows, rows + 2)), np.empty((len(scale), rows + 2))
    matrix, loss, edge_sums = blank_matrix(rows), np.empty(rows), np.empty((LANES, roots.shape[1]))
    weight, vector = np.empty(rows), np.empty(rows)
    response, is_solved = _where_it_matters(table, response, step), False
    _tabulated_flows(table, flows)
    for iteration in range(_MOST_ITERATIONS):
        _losses(flows, drag[0], loss)
        _flows_by_partner(table, roots, mean, by_partner, edge_sums)
        for k in range(rows):
            if iteration == 0:
                weight[k] = step * implicit_weight(step * loss[k])
            vector[k] = (old[k] - mean[k]) / weight[k] - mean[k] * loss[k] + drag[1, k]
        for k in range(rows):
            held, responding = mean[k], response[k]
            for other in range(rows):
                vector[other] += held * flows[k, other + 1]
                matrix[k, other] = -flows[k, other + 1] - responding * by_partner[k, other + 1]
            matrix[k, k] += 1 / weight[k] + loss[k]
        solve_from_left(matrix, vector)
        runaway = _first_runaway(matrix, response)
        is_broken = runaway < 0 and not np.isfinite(vector.sum())
        if runaway >= 0:
            response[runaway], scale[runaway] = 0.0, 1.0
        elif is_broken:
            scale[:] = 1.0
        else:
            is_solved = True
            for k in range(rows):
                is_solved &= abs(vector[k]) * response[k] <= _LAST_CORRECTION * scale[k]
                mean[k] = max(mean[k] + vector[k], _LARGEST_FALL * mean[k])
                scale[k] = max(1 + response[k] * (mean[k] - guess[k]), 1e-12)
            scale[rows:] = scale[0]
        _flows(table, roots, scale, flows, edge_sums)
        if is_solved or is_broken:
            break

    _losses(flows, drag[0], loss)
    turnover = step * loss
    for k in range(rows):
        inverse_weight = 1 / implicit_weight(turnover[k])
        for other in range(rows):
            matrix[k, other] = -step * flows[k, other + 1]
        matrix[k, k] = inverse_weight + turnover[k]
        mean[k] = old[k] * inverse_weight + step * drag[1, k]
    solve_from_left(matrix, mean)
    inflow, new, ground = step * drag[1], np.empty(rows), 0.0
    for k in range(rows):
        moved = step * mean[k]
        ground += moved * flows[k, 0]
        for other in range(rows):
            inflow[other] += moved * flows[k, other + 1]
    for k in range(rows):
        new[k] = implicit_end(old[k], inflow[k], turnover[k])
        if min(new[k], mean[k]) < _UNDERFLOW:
            new[k] = mean[k] = 0.0
    return Masses(new, mean, turnover, inflow, scale, ground, is_solved)


@subroutine
def _where_it_matters(table: PairTable, response: Array, step: float) -> Array:
    """`response`, but zero for partners that do next to nothing to any batch in this step.

    A trace that feeds on its neighbours multiplies, and would only upset Newton's method.
    """
    effect = np.zeros(table.values.shape[2])
    for values in table.values:
        for column in range(len(effect)):
            moved = values[TO_LOWER, column] + values[TO_UPPER, column]
            moved += values[BELOW_EDGE, column] + values[BELOW_NEXT_EDGE, column]
            effect[column] += values[RATE, column] * moved
    effect[0] += effect[len(response) :].sum()
    result = response.copy()
    for k in range(len(response)):
        result[k] *= step * effect[k] > _LEAST_EFFECT
    return result


@inlined
def _first_runaway(factors: Array, response: Array) -> int:
    """The first row that multiplies faster than the step can follow, which its pivot shows."""
    for k in range(len(response)):
        if factors[k, k] <= 0 < response[k]:
            return k
    return -1


@leaf
def _tabulated_flows(table: PairTable, flows: Array) -> None:
    """`_flows` for the partners' numbers that the table was made for."""
    rows = len(flows)
    for row in range(rows):
        values, carried, flow = table.values[row], table.carried[row, 0], flows[row]
        for destination in range(rows + 2):
            flow[destination] = carried[destination]
        for host in range(row + 1, rows):
            flow[host + 1] += values[RATE, host] * values[TO_LOWER, host]


@leaf
def _losses(flows: Array, drag: Array, loss: Array) -> None:
    """Each row's whole loss. What it gives to itself is dropped from `flows`."""
    for row in range(len(flows)):
        flow, total = flows[row], drag[row]
        flow[row + 1] = 0.0
        for destination in range(len(flow)):
            total += flow[destination]
        loss[row] = total


@leaf
def _flows(table: PairTable, roots: Array, scale: Array, flows: Array, edge_sums: Array) -> None:
    """The share of each row that goes to each destination in a second.

    A row's neighbouring columns often add to one place, and each sum would wait for the last. So
    several rows take turns.
    """
    values, indices = table.values, table.indices
    for first in range(0, len(flows), LANES):
        count = min(LANES, len(flows) - first)
        flow, value, index = flows[first : first + count], values[first:], indices[first:]
        flow[:] = 0.0
        edge_sums[:] = 0.0
        for column in range(len(scale)):
            for row in range(count):
                rate = value[row, RATE, column] * scale[column]
                lower, edge = index[row, LOWER, column], index[row, EDGE, column]
                flow[row, lower] += rate * value[row, TO_LOWER, column]
                flow[row, lower + 1] += rate * value[row, TO_UPPER, column]
                edge_sums[row, edge] += rate * value[row, BELOW_EDGE, column]
                edge_sums[row, edge + 1] += rate * value[row, BELOW_NEXT_EDGE, column]
        for row in range(count):
            share_fragments(edge_sums[row], roots, flow[row])


@leaf
def _flows_by_partner(
    table: PairTable, roots: Array, held: Array, flows: Array, edge_sums: Array
) -> None:
    """The mass that each destination gains in a second through each column as a partner."""
    rows = len(held)
    for first in range(0, len(flows), LANES):
        flow = flows[first : first + LANES]
        flow[:] = 0.0
        edge_sums[:] = 0.0
        for row in range(rows):
            values, indices, mass = table.values[row], table.indices[row], held[row]
            for lane in range(LANES):
                column = np.uint64(first + lane)
                rate = values[RATE, column] * mass
                lower, edge = indices[LOWER, column], indices[EDGE, column]
                down, up = rate * values[TO_LOWER, column], rate * values[TO_UPPER, column]
                low, high = (
                    rate * values[BELOW_EDGE, column],
                    rate * values[BELOW_NEXT_EDGE, column],
                )
                flow[lane, lower] += down
                flow[lane, lower + 1] += up
                flow[lane, row + 1] -= down + up + low + high
                edge_sums[lane, edge] += low
                edge_sums[lane, edge + 1] += high
        for lane in range(LANES):
            share_fragments(edge_sums[lane], roots, flow[lane])
    # The projectiles below the grid follow the first batch.
    for projectile in range(rows, len(flows)):
        for destination in range(rows + 2):
            flows[0, destination] += flows[projectile, destination]
