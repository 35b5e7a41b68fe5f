"""The vectorisable logarithm and arctangent against NumPy's."""

import numpy as np
from numba import njit

from diskstir.physics.elementary import arctan_over_product, log1p
from diskstir.solver.compilation.vector_math import KERNEL


@njit(**KERNEL)
def compiled_forms(x):
    out = np.empty((2, len(x)))
    for n in range(len(x)):
        out[0, n], out[1, n] = log1p(x[n]), arctan_over_product(x[n], 1.5)
    return out


def test_they_hold_over_the_whole_range():
    x = np.concatenate([np.geomspace(1e-140, 1e140, 5001), np.linspace(1e-3, 10, 5001)])
    logarithm, arctangent = compiled_forms(x)
    np.testing.assert_allclose(logarithm, np.log1p(x), rtol=1e-11)
    np.testing.assert_allclose(arctangent, arctan_over_product(x, 1.5), rtol=1e-9)
