"""The size distribution dN/dr ∝ r^-q, as the batches of a run. All in cgs.

A search makes many runs, so it wants few batches. Evenly spaced ones need twenty or more to stand
for the power law, whereas five do as well if they are the nodes of its Gauss-Lobatto rule.
"""

import math
from typing import Any

import numpy as np
from scipy.special import exprel

from diskstir.inference.assumptions import Assumptions
from diskstir.inputs.numbers import rounded
from diskstir.inputs.sizes import Sizes
from diskstir.physics.bodies import body_mass
from diskstir.physics.constants import KM
from diskstir.physics.size_distribution import mean_body_mass, power_law_shares
from diskstir.solver.disk import Array

DIGITS = 6
"""The significant digits of the numbers in a run file."""
_FINE_BATCHES = 256


def sizes_section(assumptions: Assumptions, largest: float) -> dict[str, Any]:
    """Return a run file's `sizes`, for a largest radius in cm."""
    ladder: dict[str, Any] = {"largest": _in_km(largest), "batches": assumptions.batches}
    if assumptions.batches == 1:
        return ladder
    if assumptions.mass_ratio:
        return ladder | assumptions.model_dump(include={"mass_ratio", "q", "continuous"})
    ends = assumptions.smallest_radius(largest), largest
    radii, shares = lobatto_rule(*fine_sizes(assumptions, largest), ends, assumptions.batches)
    return {
        "radii": [_in_km(radius) for radius in radii],
        "mass_fractions": [rounded(share, DIGITS) for share in shares],
    }


def fine_sizes(assumptions: Assumptions, largest: float) -> tuple[Array, Array]:
    """Return rising radii in cm and their shares of the mass, for sums over all the bodies."""
    if assumptions.is_discrete:
        ladder = Sizes.model_validate(sizes_section(assumptions, largest))
        return ladder.radius(assumptions.density), ladder.shares(assumptions.density)
    radii = np.geomspace(assumptions.smallest_radius(largest), largest, _FINE_BATCHES)
    return radii, power_law_shares(radii**3, assumptions.q)


def with_cascade(radii: Array, shares: Array, grain: float) -> tuple[Array, Array]:
    """Return `fine_sizes` from the radius `grain` up, continued below with dN/dr ∝ r^-3.5."""
    if grain >= radii[0]:
        kept = radii >= min(grain, radii[-1])
        return radii[kept], shares[kept]
    # The cascade joins where it has as much mass in a factor e of radius as the smallest bodies.
    per_logarithm = shares[radii < math.e * radii[0]].sum() / (2 * (math.sqrt(math.e) - 1))
    below = np.geomspace(grain, radii[0], _FINE_BATCHES)
    total = 2 * per_logarithm * (1 - math.sqrt(grain / radii[0]))
    cascade = total * power_law_shares(below**3, 3.5)
    return np.concatenate([below, radii]), np.concatenate([cascade, shares])


def largest_bodies(assumptions: Assumptions, largest: float, disk_mass: float) -> float:
    """Return the number of bodies with at least half the mass of the largest."""
    cut, density = largest / 2 ** (1 / 3), assumptions.density
    if assumptions.is_discrete:
        radii, shares = fine_sizes(assumptions, largest)
        return float(
            disk_mass * (shares / body_mass(radii, density))[radii >= cut * (1 - 1e-5)].sum()
        )
    smallest = assumptions.smallest_radius(largest)
    return power_law_largest_bodies(smallest, largest, disk_mass, assumptions.q, density)


def power_law_largest_bodies(
    smallest: float, largest: float, disk_mass: float, q: float, density: float
) -> float:
    """Return `largest_bodies` for a continuous law between two radii."""

    def number_above(radius: float) -> float:
        """∫ r^-q dr up to the largest, but for a factor."""
        span = math.log(largest / radius)
        return float(span * exprel((q - 1) * span))

    cut = max(largest / 2 ** (1 / 3), smallest)
    mean = mean_body_mass(body_mass(smallest, density), body_mass(largest, density), q)
    return float(disk_mass / mean * number_above(cut) / number_above(smallest))


def lobatto_rule(
    x: Array, weight: Array, ends: tuple[float, float], count: int
) -> tuple[Array, Array]:
    """Return the nodes and weights of the Gauss-Lobatto rule for the points `x` with `weight`.

    Two of the `count` nodes are the `ends`. Polynomials up to degree 2 count − 3 keep their sums.
    """
    inner = _gauss_nodes(x, weight * (x - ends[0]) * (ends[1] - x), count - 2)
    nodes = np.concatenate([ends[:1], inner, ends[1:]])
    powers = np.array([1, *[2] * len(inner), 1])
    weights = np.empty(count)
    # Each weight is the sum of a polynomial that is never negative, so tiny ones keep their digits.
    for index, node in enumerate(nodes):
        others = np.delete(nodes, index)
        factors = ((x[:, None] - others) / (node - others)) ** np.delete(powers, index)
        weights[index] = weight @ factors.prod(axis=1)
    return nodes, weights


def _gauss_nodes(x: Array, weight: Array, count: int) -> Array:
    """The eigenvalues of x within the polynomials of degree below `count`, by Lanczos's method."""
    basis = np.empty((count, len(x)))
    vector = np.sqrt(weight)
    for degree in range(count):
        for _ in range(2):
            vector = vector - basis[:degree] @ vector @ basis[:degree]
        basis[degree] = vector / np.linalg.norm(vector)
        vector = x * basis[degree]
    return np.linalg.eigvalsh((basis * x) @ basis.T).astype(float)


def _in_km(radius: float) -> str:
    return f"{radius / KM:.{DIGITS}g} km"
