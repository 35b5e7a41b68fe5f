import numba
import numpy as np
import pytest

from diskstir.solver.processes.collisions.elimination import blank_matrix, solve_from_left


@pytest.fixture(scope="module")
def solve():
    return numba.njit(lambda matrix, vector: solve_from_left(matrix, vector))


@pytest.mark.parametrize("size", [1, 3, 4, 5, 8, 13, 64, 67])
def test_the_solution_is_that_of_lapack(solve, size):
    generator = np.random.default_rng(size)
    square = -generator.random((size, size)) + np.diag(np.full(size, size + 1.0))
    matrix, vector = blank_matrix(size), generator.random(size)
    matrix[:, :size], expected = square, np.linalg.solve(square.T, vector)
    solve(matrix, vector)
    np.testing.assert_allclose(vector, expected, rtol=1e-12)
