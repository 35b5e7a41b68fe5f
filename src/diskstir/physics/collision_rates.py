"""How often bodies collide, and which of them do. All is dimensionless.

A body k is hit by batch l at the rate (Σ_l / m_l) R_H² Ω P. Lengths are in mutual Hill radii:
r̃ = (r_k + r_l) / R_H, ẽ = e₁₂ / χ and ĩ = i₁₂ / χ. docs/collision-theory.md has the derivation.
"""

from typing import NamedTuple

import numpy as np

from diskstir.physics.elementary import log1p, polynomial
from diskstir.physics.orbits import Real

# Series in s = β / (1 + β), fitted by `python -m derivations.collision_series`.
_F = (1.712563, -2.58895, 1.067188, 6.012125, -7.530903, 7.607958)
_DIRECT_E = (-0.461506, 1.654461, -0.979405, -0.698617, -0.015343, 1.500196)
_DIRECT_SPEED = (
    7.890366,
    -13.087165,
    -8.428298,
    25.339014,
    -12.367309,
    0.741317,
    -0.114918,
    1.028467,
)
_G_PLAIN = (1.622415, -1.599537, 6.430213, -21.140826, 27.100048)
_G_LOG = (-10.528644, 23.083718)
_FOCUSED_I = (-2.272208, 6.280957, -8.838405, 9.183929, -11.619821, 13.550553)
# c₁ to c₅ of `colliding_pairs`, fitted to single orbits by `python -m derivations.hill_collisions`.
_HILL_FIT = (0.755, 19.5, 38.8, 6.15, 1.47)

SEPARATION_VARIANCE = 0.6
"""⟨b²⟩ / (e₁₂ a)² of the pairs that collide directly, where b is their difference in a.

It is (4/3)(w_e + β² w_i − w_v), which falls from 0.63 at β = 0.1 to 0.57 at β = 1.
"""


class CollisionIntegrals(NamedTuple):
    """The averages over two Rayleigh distributions, which depend on β = i₁₂ / e₁₂ alone."""

    f: Real
    g: Real
    direct_e: Real
    """w_e without focusing; w_i is 2 − w_e."""
    direct_speed: Real
    """w_v without focusing."""
    focused_i: Real
    """w_i of focused collisions; their w_e is 1 − w_i."""


class CollidingPairs(NamedTuple):
    """The rate of collisions, and how the pairs that collide differ from all pairs."""

    probability: Real
    """P."""
    direct_share: Real
    """The share of P that needs no gravitational focusing."""
    w_e: Real
    w_i: Real
    """Their mean square relative e and i, over e₁₂² and i₁₂²."""
    w_v: Real
    """Their mean square approach speed, over (e₁₂ V_K)²."""


def collision_integrals(e: Real, i: Real) -> CollisionIntegrals:
    """Return F = 8 ∫ β² E / d² dx, G = 8 ∫ K / d dx and the weights, from series good to 0.2%.

    K and E are the complete elliptic integrals of parameter 3(1 − x²)/4, d = β² + (1 − β²) x²,
    and x runs from 0 to 1.

    Parameters
    ----------
    e, i
        The pair's e₁₂ and i₁₂, in any one unit.
    """
    inverse = 1 / (e * i * (e + i))
    s, rest, beta = i * i * e * inverse, e * e * i * inverse, i * i * (e + i) * inverse
    over_s = (e + i) ** 2 * e * inverse
    g = polynomial(s, _G_PLAIN) + log1p(beta) * polynomial(s, _G_LOG)
    return CollisionIntegrals(
        polynomial(s, _F) * over_s,
        g * rest * rest * over_s,
        polynomial(s, _DIRECT_E),
        polynomial(s, _DIRECT_SPEED) * (1 + beta * beta),
        polynomial(s, _FOCUSED_I) / g,
    )


def colliding_pairs(r_hill: Real, e_hill: Real, i_hill: Real) -> CollidingPairs:
    """Return the collision probability P = P_direct + P_focused, and the pairs' weights.

    P_direct = r̃² √[((ĩ F / 2π)² + c₅ (3r̃/2)²) / (ĩ² + c₅ r̃²)]
    P_focused = [(P_fast⁻⁴ + (58 r̃ / πĩ)⁻⁴)^½ + 1 / 11.3² r̃ + r̃ / c₄]^−½
    P_fast = (3 r̃ G / πẽ²) [1 + c₁ / (1 + ẽ² / c₂ + c₃ r̃)]

    For small bodies the hot, cold and flat limits are those of Inaba et al. (2001). Between them,
    the star's tide brings up to half as many collisions again as two bodies alone would have
    (c₁ to c₃). Focusing saturates as the bodies fill their Hill sphere (c₄), and bodies thicker
    than the disk are fed by the shear (c₅).

    Parameters
    ----------
    r_hill, e_hill, i_hill
        r̃, ẽ and ĩ.
    """
    integrals = collision_integrals(e_hill, i_hill)
    c1, c2, c3, c4, c5 = _HILL_FIT
    r_squared, e_squared = r_hill * r_hill, e_hill * e_hill
    swept, thick = i_hill * integrals.f * (1 / (2 * np.pi)), c5 * r_squared
    direct = r_squared * np.sqrt((swept * swept + 2.25 * thick) / (i_hill * i_hill + thick))
    # Each limit is held as r̃ / P, which saves divisions.
    fading = 1 + e_squared * (1 / c2) + c3 * r_hill
    fast = (np.pi / 3) * e_squared * fading / (integrals.g * (fading + c1))
    cold = (np.pi / 58) * i_hill
    flat_squared = r_hill * (1 / 11.3**2 + r_squared * (1 / c4))
    joined_squared = np.sqrt((fast * fast) ** 2 + (cold * cold) ** 2)
    probability = direct + r_hill / np.sqrt(joined_squared + flat_squared)
    share = direct / probability
    return CollidingPairs(
        probability,
        share,
        share * integrals.direct_e + (1 - share) * (1 - integrals.focused_i),
        share * (2 - integrals.direct_e) + (1 - share) * integrals.focused_i,
        0.5 * (1 + share) * integrals.direct_speed,
    )


def feeding_zone(hill: Real, e: Real) -> Real:
    """Return 2√3 χ + 2e, the distance in a over a beyond which two like bodies cannot meet.

    Parameters
    ----------
    hill
        χ, their mutual Hill radius over a.
    e
        Their eccentricity.
    """
    return 2 * np.sqrt(3.0) * hill + 2 * e
