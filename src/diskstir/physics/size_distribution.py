"""The power law dN/dr ∝ r^-q between two sizes, and the batches that stand for it."""

import numpy as np
from numpy.typing import NDArray

EQUAL_MASS_Q = 4.0
"""The slope that puts the same mass into every decade of size."""


def power_law_pieces(mass: NDArray[np.float64], q: float) -> NDArray[np.float64]:
    """Return the share of a continuous power law's mass between each body mass and the next.

    Parameters
    ----------
    mass
        Two or more body masses, rising, in any unit. The law runs from the first to the last.
    q
        The slope of dN/dr ∝ r^-q.
    """
    slope, log_mass = (EQUAL_MASS_Q - q) / 3, np.log(mass / mass[-1])
    log_between = slope * log_mass[:-1] + _log_integral(slope, np.diff(log_mass))
    between = np.exp(log_between - log_between.max())
    return np.asarray(between / between.sum())


def power_law_shares(mass: NDArray[np.float64], q: float) -> NDArray[np.float64]:
    """Return the shares of the mass with which batches stand for a continuous power law.

    The mass in bodies of each size m is divided between the two batches beside it, and the heavier
    one takes (m − m_k) / (m_k+1 − m_k). This keeps both Σ n m and Σ n m², which sets the rate of
    stirring, at the values of the law.

    Parameters
    ----------
    mass
        The body masses of two or more batches, rising, in any unit. The law runs from the first
        to the last.
    q
        The slope of dN/dr ∝ r^-q.

    Returns
    -------
    Each batch's share of the mass. They sum to one.
    """
    slope, step = (EQUAL_MASS_Q - q) / 3, np.diff(np.log(mass / mass[-1]))
    between = power_law_pieces(mass, q)
    log_mean = _log_integral(slope + 1, step) - _log_integral(slope, step)
    upwards = np.clip(np.expm1(log_mean) / np.expm1(step), 0.0, 1.0)
    shares = np.append(between * (1 - upwards), 0.0) + np.append(0.0, between * upwards)
    return shares / shares.sum()


def counted_shares(mass: NDArray[np.float64], q: float) -> NDArray[np.float64] | None:
    """Return shares like `power_law_shares` that also hold the law's number of bodies.

    They are the nearest in relative entropy, w_k ∝ w_k⁰ exp(α m_k + β / m_k).

    Parameters
    ----------
    mass
        The body masses of two or more batches, rising, in any unit.
    q
        The slope of dN/dr ∝ r^-q.

    Returns
    -------
    Each batch's share of the mass, or None if the batches are too few to hold all three sums.
    """
    from scipy.optimize import least_squares
    from scipy.special import softmax

    shares = power_law_shares(mass, q)
    powers = np.array([mass / mass[-1], mass[0] / mass])
    wanted = np.array([powers[0] @ shares, mass[0] / mean_body_mass(mass[0], mass[-1], q)])
    log_shares = np.log(np.maximum(shares, np.finfo(float).tiny))

    def tilted(tilt: NDArray[np.float64]) -> NDArray[np.float64]:
        return np.asarray(softmax(log_shares + tilt @ powers))

    fit = least_squares(
        lambda tilt: np.log(powers @ tilted(tilt) / wanted), [0.0, 0.0], method="lm"
    )
    return tilted(fit.x) if np.abs(fit.fun).max() < 1e-9 else None


def mean_body_mass(lightest: float, heaviest: float, q: float) -> float:
    """Return the mass of a continuous power law over its number of bodies.

    Parameters
    ----------
    lightest, heaviest
        The body masses at the law's two ends, in any one unit.
    q
        The slope of dN/dr ∝ r^-q.

    Returns
    -------
    The mean mass of a body, in the same unit.
    """
    slope, span = (EQUAL_MASS_Q - q) / 3, np.log(heaviest / lightest)
    return float(lightest * np.exp(_log_integral(slope, span) - _log_integral(slope - 1, span)))


def _log_integral(slope: float, span: NDArray[np.float64]) -> NDArray[np.float64]:
    """ln ∫ exp(slope x) dx from 0 to `span`, without overflow."""
    if slope == 0:
        return np.log(span)
    return max(slope, 0) * span + np.log(-np.expm1(-abs(slope) * span) / abs(slope))
