"""Gaussian elimination without pivoting, for the implicit step of collisions.

The diagonal holds what leaves a batch, so no pivoting is needed. LAPACK's would mix rows whose
masses differ by more than a float can hold.
"""

import numpy as np

from diskstir.solver.compilation.vector_math import inlined, leaf
from diskstir.solver.disk import Array
from diskstir.solver.pairs import LANES

_BLOCK = 4
"""The pivots that one sweep over a row applies, which spares most loads and stores."""


@inlined
def blank_matrix(size: int) -> Array:
    """Room for a square matrix, with spare columns that `solve_from_left` runs over."""
    return np.zeros((size, size + -size % LANES + LANES))


@leaf
def solve_from_left(matrix: Array, vector: Array) -> None:
    """Replace `vector` by the x of x · matrix = vector, and `matrix` by its factors."""
    size = len(vector)
    for first in range(0, size, _BLOCK):
        stop = min(first + _BLOCK, size)
        for pivot in range(first, stop):
            top, inverse = matrix[pivot], 1 / matrix[pivot, pivot]
            for row in range(pivot + 1, stop):
                matrix[row, pivot] *= inverse
                _subtract(matrix[row], matrix[row, pivot], top, pivot + 1, size)
            vector[pivot] *= inverse
            _subtract(vector, vector[pivot], top, pivot + 1, size)
        if stop < size:
            _eliminate_block(matrix, np.uint64(first), np.uint64(size))
    for pivot in range(size - 1, 0, -1):
        _subtract(vector, vector[pivot], matrix[pivot], 0, pivot)


@inlined
def _subtract(line: Array, factor: float, other: Array, start: int, stop: int) -> None:
    for column in range(np.uint64(start), np.uint64(stop)):
        line[column] -= factor * other[column]


@leaf
def _eliminate_block(matrix: Array, first: np.uint64, size: np.uint64) -> None:
    """Apply the four pivots from `first` on to all the rows below them."""
    second, third = first + np.uint64(1), first + np.uint64(2)
    fourth, rest = first + np.uint64(3), first + np.uint64(4)
    a, b, c, d = matrix[first], matrix[second], matrix[third], matrix[fourth]
    over_a, over_b, over_c, over_d = 1 / a[first], 1 / b[second], 1 / c[third], 1 / d[fourth]
    padded = size + (rest - size) % np.uint64(LANES)
    for row in range(rest, size):
        line = matrix[row]
        of_a = line[first] * over_a
        of_b = (line[second] - of_a * a[second]) * over_b
        of_c = (line[third] - of_a * a[third] - of_b * b[third]) * over_c
        of_d = (line[fourth] - of_a * a[fourth] - of_b * b[fourth] - of_c * c[fourth]) * over_d
        line[first], line[second], line[third], line[fourth] = of_a, of_b, of_c, of_d
        for n in range(rest, padded):
            line[n] -= of_a * a[n] + of_b * b[n] + of_c * c[n] + of_d * d[n]
