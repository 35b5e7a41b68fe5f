"""The implicit step for the masses in the batches of one annulus.

The rates are those at each batch's mean mass over the step, θ M_new + (1 − θ) M_old. θ is ½ for a
slow batch, which gives second order, and tends to 1 for a stiff one. Newton's method finds the
partners' numbers. A last linear solve with those rates keeps the total and every sign, however
well Newton did.
"""

from typing import NamedTuple

import numpy as np

from diskstir.solver.compilation.vector_math import inlined, subroutine
from diskstir.solver.disk import Array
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


@inlined
def implicit_weight(turnover: float) -> float:
    """θ = (1 + x) / (2 + x), with which an amount decays by 1 / (1 + x + x²/2) in a step."""
    return (1 + turnover) / (2 + turnover)


@inlined
def implicit_end(old: float, added: float, turnover: float) -> float:
    """What is left of `old` and `added` after a step with that weight."""
    return (2 * old + (2 + turnover) * added) / (2 + turnover * (2 + turnover))


@subroutine
def advance_masses(
    table: PairTable, roots: Array, old: Array, guess: Array, response: Array, step: float
) -> Masses:
    """The masses after a step. The table was made for the masses `guess`.

    `response` is the relative change of each row's density as a partner, per gram of that row.
    """
    rows = len(old)
    mean, scale = guess.copy(), np.ones(table.values.shape[2])
    flows, by_partner = np.empty((rows, rows + 2)), np.empty((rows, rows + 2))
    matrix, loss = np.empty((rows, rows)), np.empty(rows)
    weight, vector = np.empty(rows), np.empty(rows)
    is_solved = False
    for iteration in range(_MOST_ITERATIONS):
        _flows(table, roots, scale, flows, loss)
        _flows_by_partner(table, roots, mean, by_partner)
        for k in range(rows):
            if iteration == 0:
                weight[k] = step * implicit_weight(step * loss[k])
            vector[k] = (old[k] - mean[k]) / weight[k] - mean[k] * loss[k]
        for k in range(rows):
            for other in range(rows):
                vector[other] += mean[k] * flows[k, other + 1]
                matrix[k, other] = -flows[k, other + 1] - response[k] * by_partner[k, other + 1]
            matrix[k, k] += 1 / weight[k] + loss[k]
        _solve_from_left(matrix, vector)
        is_solved = True
        for k in range(rows):
            if not np.isfinite(vector[k]):
                return Masses(old, old, loss, loss, scale, 0.0, False)
            is_solved &= abs(vector[k]) * response[k] <= _LAST_CORRECTION * scale[k]
            mean[k] = max(mean[k] + vector[k], _LARGEST_FALL * mean[k])
            scale[k] = max(1 + response[k] * (mean[k] - guess[k]), 1e-12)
        scale[rows:] = scale[0]
        if is_solved:
            break

    _flows(table, roots, scale, flows, loss)
    turnover = step * loss
    for k in range(rows):
        inverse_weight = 1 / implicit_weight(turnover[k])
        for other in range(rows):
            matrix[k, other] = -step * flows[k, other + 1]
        matrix[k, k] = inverse_weight + turnover[k]
        mean[k] = old[k] * inverse_weight
    _solve_from_left(matrix, mean)
    inflow, new, ground = np.zeros(rows), np.empty(rows), 0.0
    for k in range(rows):
        ground += step * mean[k] * flows[k, 0]
        for other in range(rows):
            inflow[other] += step * mean[k] * flows[k, other + 1]
    for k in range(rows):
        new[k] = implicit_end(old[k], inflow[k], turnover[k])
    return Masses(new, mean, turnover, inflow, scale, ground, is_solved)


@subroutine
def _flows(table: PairTable, roots: Array, scale: Array, flows: Array, loss: Array) -> None:
    """The share of each row's mass that goes to each other destination in a second, and the sum."""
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
        loss[row] = flow.sum()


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
