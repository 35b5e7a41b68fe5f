"""Newton's method for an implicit stage, with Anderson mixing.

Every rank repeats this work, so it is compiled: in NumPy it would cap the gain from more ranks.
"""

from collections.abc import Callable

import numpy as np

from diskstir.solver.compilation.kernel_cache import compiled
from diskstir.solver.compilation.vector_math import KERNEL, inlined
from diskstir.solver.disk import Array
from diskstir.solver.processes.stirring import StirringRates

_MOST_ITERATIONS = 8
_DEPTH = 6  # secants kept
_DAMPING = 1e-6  # keeps nearly parallel secants solvable
_DIVERGED = 2.0  # a correction in ln e²


class StageSolver:
    """Solves y = known + weight · dy/dt for y = ln(e², i²), for the stages of one attempted step.

    `inverse` holds each cell's (1 − hJ)⁻¹, and `allowed` the correction that counts as solved.
    """

    def __init__(self, inverse: Array, allowed: Array) -> None:
        self._inverse, self._allowed = inverse.ravel(), allowed.ravel()
        self._last = np.zeros((2, allowed.size))
        self._secants = np.empty((2, _DEPTH, allowed.size))
        self._gram = np.zeros((_DEPTH, _DEPTH))
        self._count = 0

    def solve(
        self, rates_at: Callable[[Array], StirringRates], known: Array, guess: Array, weight: float
    ) -> tuple[Array, StirringRates, Array | None]:
        """y, the rates that were last evaluated, and on failure the last correction."""
        stage = guess.copy()
        for iteration in range(_MOST_ITERATIONS):
            dispersion = np.exp(stage)
            rates = rates_at(dispersion)
            flat = (array.ravel() for array in (known, stage, dispersion, rates.dispersion))
            memory = self._last, self._secants, self._gram
            has_last = iteration > 0
            if has_last:
                self._count += 1
            diverged, misses = iterate(
                *flat, self._inverse, weight, self._allowed, *memory, self._count, has_last
            )
            if diverged:
                break
            if not misses:
                return stage, rates, None
        return stage, rates, self._last[1].reshape(stage.shape)


@compiled(**KERNEL)
def iterate(
    known: Array,
    stage: Array,
    dispersion: Array,
    rates: Array,
    inverse: Array,
    weight: float,
    allowed: Array,
    last: Array,
    secants: Array,
    gram: Array,
    count: int,
    has_last: bool,
) -> tuple[int, int]:
    """Improve `stage` in place. Counts the corrections that diverge, and that exceed `allowed`."""
    cells = len(stage) // 2
    residual = known + weight * rates / dispersion - stage
    blocks, correction = inverse.reshape(2, 2, cells), np.empty_like(stage)
    for row in range(2):
        part = correction[row * cells : (row + 1) * cells]
        from_e, from_i, on_i = blocks[row, 0], blocks[row, 1], residual[cells:]
        for n in range(cells):
            part[n] = from_e[n] * residual[n] + from_i[n] * on_i[n]

    changes, outcomes, held = secants[0], secants[1], min(count, _DEPTH)
    if has_last:
        newest = (count - 1) % _DEPTH
        for n in range(len(stage)):
            changes[newest, n] = correction[n] - last[1, n]
            outcomes[newest, n] = stage[n] - last[0, n] + changes[newest, n]
        for older in range(held):
            gram[newest, older] = gram[older, newest] = _dot(changes[newest], changes[older])
        gram[newest, newest] = gram[newest, newest] * (1 + _DAMPING) + 1e-300
    misses = diverged = 0
    for n in range(len(stage)):
        last[0, n], last[1, n] = stage[n], correction[n]
        stage[n] += correction[n]
        misses += abs(correction[n]) > allowed[n]
        diverged += not abs(correction[n]) < _DIVERGED

    shares = np.empty(held)
    for older in range(held):
        shares[older] = _dot(changes[older], correction)
    _solve_in_place(gram[:held, :held].copy(), shares)
    for older in range(held):
        for n in range(len(stage)):
            stage[n] -= shares[older] * outcomes[older, n]
    return diverged, misses


@inlined
def _dot(first: Array, second: Array) -> float:
    total = 0.0
    for n in range(len(first)):
        total += first[n] * second[n]
    return total


@inlined
def _solve_in_place(matrix: Array, vector: Array) -> None:
    """Gauss-Jordan on a small positive definite matrix; numba's own solver would load SciPy."""
    for pivot in range(len(vector)):
        for row in range(len(vector)):
            factor = matrix[row, pivot] / matrix[pivot, pivot] if row != pivot else 0.0
            vector[row] -= factor * vector[pivot]
            for column in range(len(vector)):
                matrix[row, column] -= factor * matrix[pivot, column]
    for row in range(len(vector)):
        vector[row] /= matrix[row, row]
