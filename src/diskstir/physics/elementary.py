"""The elementary operations that the formulae are written in.

Called from Python they are NumPy's. Inside a compiled loop each is replaced by a form that
vectorises (solver/compilation/vector_math.py), so one formula serves both.
"""

import numpy as np

from diskstir.physics.orbits import Real


def choose(condition: Real, if_true: Real, if_false: Real) -> Real:
    """Return one of two values, as `numpy.where` does. Both are always computed.

    Parameters
    ----------
    condition
        Which to take.
    if_true
        The value where it holds.
    if_false
        The value elsewhere.

    Returns
    -------
    The chosen value.
    """
    return np.where(condition, if_true, if_false)


def larger(x: Real, y: Real) -> Real:
    """Return the larger of two values.

    Parameters
    ----------
    x
        One value.
    y
        The other, in the same unit.

    Returns
    -------
    Their maximum, element by element.
    """
    return np.maximum(x, y)


def smaller(x: Real, y: Real) -> Real:
    """Return the smaller of two values.

    Parameters
    ----------
    x
        One value.
    y
        The other, in the same unit.

    Returns
    -------
    Their minimum, element by element.
    """
    return np.minimum(x, y)


def log1p(x: Real) -> Real:
    """Return ln(1 + x), accurate also for small x.

    Parameters
    ----------
    x
        A pure number, zero or more.

    Returns
    -------
    The logarithm.
    """
    return np.log1p(x)


def log(x: Real) -> Real:
    """ln x, for x > 0."""
    return np.log(x)


def exp(x: Real) -> Real:
    """eˣ, for |x| < 700."""
    return np.exp(x)


def arctan_over_product(y: Real, x: Real) -> Real:
    """Return atan(y/x) / (x y).

    Parameters
    ----------
    y
        A positive value.
    x
        Another, in the same unit.

    Returns
    -------
    The value, in the inverse square of their unit.
    """
    return np.arctan(y / x) / (x * y)


def polynomial(x: Real, coefficients: tuple[float, ...]) -> Real:
    """Return the value of a polynomial.

    Parameters
    ----------
    x
        A pure number.
    coefficients
        The coefficients, highest power first.

    Returns
    -------
    Its value at `x`.
    """
    return np.polyval(coefficients, x)
