"""The elementary operations that the formulae are written in.

Called from Python they are NumPy's. Inside a compiled loop each is replaced by a form that
vectorises (solver/compilation/vector_math.py), so one formula serves both.
"""

import numpy as np

from diskstir.physics.orbits import Real


def choose(condition: Real, if_true: Real, if_false: Real) -> Real:
    return np.where(condition, if_true, if_false)


def larger(x: Real, y: Real) -> Real:
    return np.maximum(x, y)


def smaller(x: Real, y: Real) -> Real:
    return np.minimum(x, y)


def log1p(x: Real) -> Real:
    """ln(1 + x), for x ≥ 0."""
    return np.log1p(x)


def arctan_over_product(y: Real, x: Real) -> Real:
    """atan(y/x) / (x y), for positive x and y."""
    return np.arctan(y / x) / (x * y)


def polynomial(x: Real, coefficients: tuple[float, ...]) -> Real:
    """The polynomial with these coefficients, highest power first."""
    return np.polyval(coefficients, x)
