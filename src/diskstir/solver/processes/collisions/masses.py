"""The implicit step for the masses in the batches of one annulus.

The rates are those at each batch's mean mass over the step (solver/implicit.py). Newton's method
finds the partners' numbers. A last linear solve with those rates keeps the total and every sign,
however well Newton did.
"""

from typing import NamedTuple

import numpy as np

from diskstir.solver.compilation.vector_math import inlined, subroutine
from diskstir.solver.disk import Array
from diskstir.solver.implicit import implicit_end, implicit_weight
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
    flows, by_partner = np.empty((rows, rows + 2)), np.empty((rows, rows + 2))
    matrix, loss = np.empty((rows, rows)), np.empty(rows)
    weight, vector = np.empty(rows), np.empty(rows)
    response, is_solved = _where_it_matters(table, response, step), False
    for iteration in range(_MOST_ITERATIONS):
        _flows(table, roots, scale, drag[0], flows, loss)
        _flows_by_partner(table, roots, mean, by_partner)
        for k in range(rows):
            if iteration == 0:
                weight[k] = step * implicit_weight(step * loss[k])
            vector[k] = (old[k] - mean[k]) / weight[k] - mean[k] * loss[k] + drag[1, k]
        for k in range(rows):
            for other in range(rows):
                vector[other] += mean[k] * flows[k, other + 1]
                matrix[k, other] = -flows[k, other + 1] - response[k] * by_partner[k, other + 1]
            matrix[k, k] += 1 / weight[k] + loss[k]
        _solve_from_left(matrix, vector)
        runaway = _first_runaway(matrix, response)
        if runaway >= 0:
            response[runaway], scale[runaway] = 0.0, 1.0
            continue
        is_solved = True
        if not np.isfinite(vector.sum()):
            is_solved, scale[:] = False, 1.0
            break
        for k in range(rows):
            is_solved &= abs(vector[k]) * response[k] <= _LAST_CORRECTION * scale[k]
            mean[k] = max(mean[k] + vector[k], _LARGEST_FALL * mean[k])
            scale[k] = max(1 + response[k] * (mean[k] - guess[k]), 1e-12)
        scale[rows:] = scale[0]
        if is_solved:
            break

    _flows(table, roots, scale, drag[0], flows, loss)
    turnover = step * loss
    for k in range(rows):
        inverse_weight = 1 / implicit_weight(turnover[k])
        for other in range(rows):
            matrix[k, other] = -step * flows[k, other + 1]
        matrix[k, k] = inverse_weight + turnover[k]
        mean[k] = old[k] * inverse_weight + step * drag[1, k]
    _solve_from_left(matrix, mean)
    inflow, new, ground = step * drag[1], np.empty(rows), 0.0
    for k in range(rows):
        ground += step * mean[k] * flows[k, 0]
        for other in range(rows):
            inflow[other] += step * mean[k] * flows[k, other + 1]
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


@subroutine
def _flows(
    table: PairTable, roots: Array, scale: Array, drag: Array, flows: Array, loss: Array
) -> None:
    """The share of each row that goes to each destination in a second, and its whole loss."""
    edge_sums = np.empty(roots.shape[1])
    for row in range(len(flows)):
        values, indices, flow = table.values[row], table.indices[row], flows[row]
        flow[:] = 0.0
        edge_sums[:] = 0.0
        for column in range(len(scale)):
            rate = values[RATE, column] * scale[column]
            lower, edge = np.uint32(indices[LOWER, column]), np.uint32(indices[EDGE, column])
            flow[lower] += rate * values[TO_LOWER, column]
            flow[lower + 1] += rate * values[TO_UPPER, column]
            edge_sums[edge] += rate * values[BELOW_EDGE, column]
            edge_sums[edge + 1] += rate * values[BELOW_NEXT_EDGE, column]
        share_fragments(edge_sums, roots, flow)
        flow[row + 1] = 0.0
        loss[row] = flow.sum() + drag[row]


@subroutine
def _flows_by_partner(table: PairTable, roots: Array, held: Array, flows: Array) -> None:
    """The mass that each destination gains in a second through each row as a partner."""
    rows = len(flows)
    edge_sums = np.zeros((rows, roots.shape[1]))
    flows[:] = 0.0
    for row in range(rows):
        values, indices = table.values[row], table.indices[row]
        for column in range(values.shape[1]):
            # The projectiles below the grid follow the first batch.
            partner = np.uint32(column if column < rows else 0)
            rate = values[RATE, column] * held[row]
            lower, edge = np.uint32(indices[LOWER, column]), np.uint32(indices[EDGE, column])
            to_lower, to_upper = rate * values[TO_LOWER, column], rate * values[TO_UPPER, column]
            low, high = rate * values[BELOW_EDGE, column], rate * values[BELOW_NEXT_EDGE, column]
            flows[partner, lower] += to_lower
            flows[partner, lower + 1] += to_upper
            flows[partner, row + 1] -= to_lower + to_upper + low + high
            edge_sums[partner, edge] += low
            edge_sums[partner, edge + 1] += high
    for row in range(rows):
        share_fragments(edge_sums[row], roots, flows[row])


@subroutine
def _solve_from_left(matrix: Array, vector: Array) -> None:
    """Replace `vector` by the x of x · matrix = vector, by Gaussian elimination.

    The diagonal holds what leaves a batch, so it needs no pivoting; LAPACK's would mix rows whose
    masses differ by more than a float can hold.
    """
    size = np.uint64(len(vector))
    one = np.uint64(1)
    for pivot in range(size):
        top = matrix[pivot]
        inverse = 1 / top[pivot]
        for row in range(pivot + one, size):
            line = matrix[row]
            factor = line[pivot] * inverse
            line[pivot] = factor
            if factor != 0:
                for column in range(pivot + one, size):
                    line[column] -= factor * top[column]
        vector[pivot] *= inverse
        solved = vector[pivot]
        for column in range(pivot + one, size):
            vector[column] -= solved * top[column]
    for pivot in range(len(vector) - 1, 0, -1):
        solved = vector[pivot]
        for column in range(pivot):
            vector[column] -= solved * matrix[pivot, column]
