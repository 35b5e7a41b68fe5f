"""Single encounters in Hill's three-body problem, in Hill radii and units of 1/Ω.

x″ = 2y′ + 3x − 3x/r³      y″ = −2x′ − 3y/r³      z″ = −z − 3z/r³
"""

from typing import NamedTuple

import numpy as np
from numba import njit

from diskstir.solver.disk import Array


class Encounters(NamedTuple):
    """Encounters at evenly spaced separations b > 0, with what each changed."""

    b: Array
    weight: Array
    """The rate of encounters that each one stands for, both signs of b included."""
    heating_e: Array
    heating_i: Array
    """Δẽ² and Δĩ², which sum to P_VS and Q_VS."""
    kick_e: Array
    """The squared change of the eccentricity vector, which sums to P_VS + P_DF."""
    jump: Array
    """Δ|b|."""


def sample_encounters(e_hill: float, i_hill: float, count: int, seed: int = 0) -> Encounters:
    """Integrate `count` encounters with Rayleigh distributions of ẽ and ĩ."""
    widest = 5 + 2.5 * e_hill
    b = (np.arange(count) + 0.5) * widest / count
    rms = np.array([e_hill, e_hill, i_hill, i_hill])
    before = np.random.default_rng(seed).normal(size=(count, 4)) * rms / np.sqrt(2)
    after = _scatter_all(b, before)
    gain = after**2 - before**2
    heating_e, heating_i = gain[:, :2].sum(axis=1), gain[:, 2:].sum(axis=1)
    kick_e = ((after - before)[:, :2] ** 2).sum(axis=1)
    jump = np.sqrt(np.maximum(b * b + 4 / 3 * (heating_e + heating_i), 0)) - b
    return Encounters(b, 3 * b * widest / count, heating_e, heating_i, kick_e, jump)


@njit
def _scatter_all(separations: Array, before: Array) -> Array:
    after = np.empty_like(before)
    for n, b in enumerate(separations):
        after[n] = _scatter(b, before[n])
    return after


@njit(fastmath=True)
def _scatter(b: float, vectors: Array) -> tuple[float, float, float, float]:
    """The eccentricity and inclination vectors after one encounter, at the starting phase."""
    ex, ey, ix, iy = vectors
    start = 30 + 2 * np.hypot(ex, ey) + 4 * b
    # By the Jacobi integral, b has already shrunk a little on the way in from infinity.
    b = np.sqrt(max(b * b - 8 / start, 1e-2))
    state = (b - ex, start + 2 * ey, ix, ey, 2 * ex - 1.5 * b, iy)
    time = 0.0
    for _ in range(200_000):
        x, y, z, u, v, w = state
        r = np.sqrt(x * x + y * y + z * z + 1e-8)
        if abs(y - 2 * u) > start + 0.01 and r > 10:
            break
        state, step = advance(state)
        time += step
    ex, cos, sin = 3 * x + 2 * v, np.cos(time), np.sin(time)
    return ex * cos + u * sin, u * cos - ex * sin, z * cos - w * sin, w * cos + z * sin


@njit(fastmath=True)
def advance(state: tuple) -> tuple[tuple, float]:
    """Return (x, y, z, x′, y′, z′) after one Runge-Kutta step, and the length of that step."""
    x, y, z, u, v, w = state
    r = np.sqrt(x * x + y * y + z * z + 1e-8)
    step = min(0.15, 0.06 * r / np.sqrt(u * u + v * v + w * w + 3 / r))
    first = _motion(state)
    second = _motion(_moved(state, first, step / 2))
    third = _motion(_moved(state, second, step / 2))
    fourth = _motion(_moved(state, third, step))
    state = _moved(_moved(state, first, step / 6), second, step / 3)
    state = _moved(_moved(state, third, step / 3), fourth, step / 6)
    return state, step


@njit(fastmath=True)
def _motion(state: tuple) -> tuple:
    x, y, z, u, v, w = state
    squared = x * x + y * y + z * z + 1e-8
    pull = 3 / (squared * np.sqrt(squared))
    return u, v, w, 2 * v + (3 - pull) * x, -2 * u - pull * y, -(1 + pull) * z


@njit(fastmath=True)
def _moved(state: tuple, slope: tuple, step: float) -> tuple:
    x, y, z, u, v, w = state
    dx, dy, dz, du, dv, dw = slope
    return x + step * dx, y + step * dy, z + step * dz, u + step * du, v + step * dv, w + step * dw
