"""Measure the collision probability in Hill's problem: `python -m derivations.hill_collisions`.

Each orbit starts on the surface r = r̃ and is followed back to where it came from. By Liouville's
theorem the density in phase space at the surface is the one that the orbit had far away,

    f = 2 exp(−E²/ẽ² − I²/ĩ²) / (π² ẽ² ĩ²),

for its own eccentricity E and inclination I, or zero if it came from the surface itself. P is the
inward flux of f. So no orbit is spent on a miss, and one set of orbits serves every ẽ and ĩ.
"""

from itertools import product
from typing import NamedTuple
from unittest.mock import patch

import numpy as np
from numba import njit
from scipy.optimize import least_squares

from derivations.hill_orbits import advance
from diskstir.physics import collision_rates
from diskstir.solver.disk import Array

RADII = (1e-4, 1e-3, 0.005, 0.02, 0.05, 0.1, 0.2, 0.4, 0.7, 1, 1.5, 3)
ECCENTRICITIES = (0.5, 0.7, 1, 1.5, 2, 3, 4, 6, 8, 12, 16)


class Impacts(NamedTuple):
    """Orbits that end on the surface, with their E² and I² before the encounter."""

    e_squared: Array
    i_squared: Array
    flux: Array
    """The flux through the surface that each one stands for, where f = 1."""

    def probability(self, e_hill: float, i_hill: float) -> tuple[float, float]:
        """Return P for Rayleigh distributions of r.m.s. ẽ and ĩ, and its standard error."""
        density = np.exp(-self.e_squared / e_hill**2 - self.i_squared / i_hill**2)
        terms = self.flux * density * 2 / (np.pi * e_hill * i_hill) ** 2
        return terms.sum(), np.sqrt((terms**2).sum())


def sample_impacts(r_hill: float, count: int, fastest: float = 60, seed: int = 0) -> Impacts:
    """Trace `count` impacts back. `fastest` bounds their speed far away, and should be over 3ẽ."""
    random = np.random.default_rng(seed)
    normal, other = (
        vectors / np.linalg.norm(vectors, axis=0) for vectors in random.normal(size=(2, 3, count))
    )
    # The sum of two random unit vectors follows the cosine law about either of them.
    direction = (normal + other) / np.linalg.norm(normal + other, axis=0)
    position = r_hill * normal
    # Inside the Hill sphere, slower orbits cannot have come in past the Lagrange points.
    slowest = np.maximum(_potential(*position) - 9, 0) if r_hill < 1 else 0
    span = np.log1p(fastest**2 / 5)
    excess = 5 * np.expm1(span * (np.arange(count) + 0.5) / count)
    squared = slowest + excess
    flux = 2 * (np.pi * r_hill) ** 2 * squared * (excess + 5) * span / count
    # Hill's equations keep their form under (t, y) → (−t, −y), so leaving mirrors arriving.
    far = _escape_all(np.vstack([position, direction * np.sqrt(squared)]).T.copy(), r_hill)
    return Impacts(far[:, 0], far[:, 1], flux)


class Approaches(NamedTuple):
    """Orbits followed forwards: a check, and the cheaper way for the coldest disks."""

    closest: Array
    weight: Array
    """The rate of encounters that each one stands for."""

    def probability(self, r_hill: float) -> tuple[float, float]:
        """Return P for the radius r̃, and its standard error."""
        terms = self.weight[self.closest < r_hill]
        return terms.sum(), np.sqrt((terms**2).sum())


def sample_approaches(e_hill: float, i_hill: float, count: int, seed: int = 0) -> Approaches:
    """Integrate `count` encounters with Rayleigh distributions of ẽ and ĩ, for r̃ up to 3."""
    widest = 4.5 + 2.5 * e_hill
    b = (np.arange(count) + 0.5) * widest / count
    rms = np.array([e_hill, e_hill, i_hill, i_hill])
    vectors = np.random.default_rng(seed).normal(size=(count, 4)) * rms / np.sqrt(2)
    return Approaches(_closest_all(b, vectors), 3 * b * widest / count)


@njit
def _closest_all(separations: Array, vectors: Array) -> Array:
    closest = np.full(len(separations), np.inf)
    for n, (ex, ey, ix, iy) in enumerate(vectors):
        start = 30 + 2 * np.hypot(ex, ey)
        b = np.sqrt(max(separations[n] ** 2 - 8 / start, 1e-2))
        x, y, z, u, v, w = b - ex, start + 2 * ey, ix, ey, 2 * ex - 1.5 * b, iy
        for _ in range(20_000):
            x, y, z, u, v, w = advance((x, y, z, u, v, w))[0]
            r = np.sqrt(x * x + y * y + z * z)
            closest[n] = min(closest[n], r)
            if r > 10 and abs(y - 2 * u) > start + 0.01:
                break
    return closest


@njit
def _potential(x: Array, y: Array, z: Array) -> Array:
    """The squared speed less this is the Jacobi integral."""
    return 6 / np.sqrt(x * x + y * y + z * z) + 3 * x * x - z * z


@njit
def _escape_all(starts: Array, r_hill: float) -> Array:
    far = np.empty((len(starts), 2))
    for n, (x, y, z, u, v, w) in enumerate(starts):
        far[n] = _escape((x, y, z, u, v, w), r_hill)
    return far


@njit
def _escape(state: tuple, r_hill: float) -> tuple[float, float]:
    """E² and I² far away; infinite for an orbit that falls back."""
    x, y, z, u, v, w = state
    jacobi = u * u + v * v + w * w - _potential(x, y, z)
    for _ in range(20_000):
        x, y, z, u, v, w = advance((x, y, z, u, v, w))[0]
        r = np.sqrt(x * x + y * y + z * z)
        if r < r_hill:
            return np.inf, np.inf
        if r < 0.05:
            # Deep in the well, a small relative error in the speed would be a large one far away.
            scale = np.sqrt((jacobi + _potential(x, y, z)) / (u * u + v * v + w * w))
            u, v, w = scale * u, scale * v, scale * w
        elif r > 10 and abs(y - 2 * u) > 20 + r_hill + 2 * np.sqrt((3 * x + 2 * v) ** 2 + u * u):
            break
    return (3 * x + 2 * v) ** 2 + u * u, z * z + w * w


def measure() -> Array:
    """Return rows of r̃, ẽ, ĩ, P and its error, where that is below 10%. It takes a minute."""
    rows = []
    for r in RADII:
        impacts = sample_impacts(r, 150_000)
        for beta, e in product((0.25, 0.5, 1), ECCENTRICITIES):
            rows.append((r, e, beta * e, *impacts.probability(e, beta * e)))
    for e in (0.05, 0.2):
        approaches = sample_approaches(e, e / 2, 20_000)
        # Smaller bodies are hit too seldom to count.
        rows += [(r, e, e / 2, *approaches.probability(r)) for r in RADII if r >= 0.02]
    return np.array([row for row in rows if row[4] < 0.1 * row[3]])


def main() -> None:
    r, e, i, measured, error = measure().T

    def misfit(constants: Array) -> Array:
        with patch.object(collision_rates, "_HILL_FIT", constants):
            return np.log(collision_rates.colliding_pairs(r, e, i).probability / measured)

    # Small bodies count most: those that fill their Hill sphere lie within the Roche limit.
    allowed = np.hypot(error / measured, 0.02 + 0.03 * r)
    fit = least_squares(lambda c: misfit(c) / allowed, (1, 30, 10, 10, 1), bounds=(0, np.inf)).x
    print("_HILL_FIT =", tuple(float(f"{c:.3g}") for c in fit))
    for largest in (0.05, 3):
        off = np.expm1(misfit(fit))[r <= largest]
        rms = np.sqrt(np.mean(off**2))
        print(f"r̃ ≤ {largest}: rms {rms:.1%}, from {off.min():+.0%} to {off.max():+.0%}")


if __name__ == "__main__":
    main()
