"""The size distribution dN/dr ∝ r^-q, as the batches of a run. All in cgs.

Evenly spaced batches that end on the largest radius stir as if the power law went on beyond it,
so an answer would depend on their number. Here they are the nodes of the Gauss-Lobatto rule for
the distribution of mass, which has a node at each end and converges within a few batches.
"""

from typing import Any

import numpy as np

from diskstir.inference.assumptions import Assumptions
from diskstir.inputs.numbers import rounded
from diskstir.inputs.sizes import EQUAL_MASS_Q, Sizes
from diskstir.physics.bodies import body_mass
from diskstir.physics.constants import KM
from diskstir.solver.disk import Array

DIGITS = 6
"""Of the numbers in a run file."""
_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(96)


def sizes_section(assumptions: Assumptions, largest: float) -> dict[str, Any]:
    """A run file's `sizes`."""
    if assumptions.is_ladder:
        ladder = {"batches": assumptions.batches, "q": assumptions.q, "continuous": False}
        ratio = {"mass_ratio": assumptions.mass_ratio} if assumptions.mass_ratio else {}
        return {"largest": _in_km(largest), **ladder, **ratio}
    ends = assumptions.smallest_radius, largest
    radii, shares = lobatto_rule(*fine_sizes(assumptions, largest), ends, assumptions.batches)
    return {
        "radii": [_in_km(radius) for radius in radii],
        "mass_fractions": [rounded(share, DIGITS) for share in shares],
    }


def fine_sizes(assumptions: Assumptions, largest: float) -> tuple[Array, Array]:
    """Rising radii and their shares of the mass, so close that sums over them are integrals."""
    if assumptions.is_ladder:
        ladder = Sizes.model_validate(sizes_section(assumptions, largest))
        return ladder.radius(assumptions.density), ladder.shares(assumptions.density)
    radii, mass = _power_law(assumptions.q, assumptions.smallest_radius, largest)
    return radii, mass / mass.sum()


def largest_bodies(assumptions: Assumptions, largest: float, disk_mass: float) -> float:
    """The number of bodies with at least half the mass of the largest."""
    cut = largest / 2 ** (1 / 3)
    if assumptions.is_ladder:
        radii, shares = fine_sizes(assumptions, largest)
        shares = np.where(radii >= cut * (1 - 1e-5), shares, 0.0)
    else:
        smallest = assumptions.smallest_radius
        radii, mass = _power_law(assumptions.q, max(cut, smallest), largest)
        shares = mass / _power_law(assumptions.q, smallest, largest)[1].sum()
    return float(disk_mass * (shares / body_mass(radii, assumptions.density)).sum())


def lobatto_rule(
    x: Array, weight: Array, ends: tuple[float, float], count: int
) -> tuple[Array, Array]:
    """`count` nodes, two on the `ends`, that sum polynomials to degree 2 count − 3 as `x` does."""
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


def _power_law(q: float, smallest: float, largest: float) -> tuple[Array, Array]:
    """Radii, and the mass at each up to a factor: dM/d ln r ∝ r^(4−q)."""
    half_span = np.log(largest / smallest) / 2
    ratio = np.exp(half_span * (_POINTS - 1))
    return largest * ratio, half_span * _WEIGHTS * ratio ** (EQUAL_MASS_Q - q)


def _in_km(radius: float) -> str:
    return f"{radius / KM:.{DIGITS}g} km"
