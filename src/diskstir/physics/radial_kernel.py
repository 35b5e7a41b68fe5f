"""How stirring and scattering are spread over the separation b of two semimajor axes.

All is in Hill units, and docs/ohtsuki2002.md has the derivation. Each shape is given as its
integral from 0 to b, which is odd in b, so the weight of an annulus is a difference.
"""

import numpy as np

from diskstir.physics.elementary import larger, smaller
from diskstir.physics.orbits import Real

# Measured on Hill's three-body problem by `python -m derivations.hill_kernel`.
ZONE = (1.72, 0.11, 2.49, 1.83)
"""The horseshoe region's edge when cold and its shrinkage with ẽ; the width of the zone of close
encounters when cold, and its growth with ẽ."""
SHEAR_DIFFUSION = 0.32
"""The share of cold stirring that is ⟨Δb²⟩, the rest being 2b⟨Δb⟩."""

DISTANT_KICK = 3 * 2.24
"""One distant conjunction gives Δẽ = this / b²."""
TAIL = 1.5 * DISTANT_KICK**2
"""Conjunctions come at the rate (3/2)|b|, so distant stirring is dP_VS/db = this / |b|³."""
_CROSSING = 2.4


def close_zone(e_hill: Real, zone: tuple[float, float, float, float]) -> tuple[Real, Real]:
    """Return where close encounters happen: from b₁ / (1 + kẽ), over a width (L² + c²ẽ²)^½.

    Parameters
    ----------
    e_hill
        ẽ = e₁₂ / χ, the pair's rms eccentricity in Hill units.
    zone
        b₁, k, L and c, as in `ZONE`.

    Returns
    -------
    The zone's inner edge and its width, in mutual Hill radii.
    """
    edge, shrinkage, width, growth = zone
    return edge / (1 + shrinkage * e_hill), np.sqrt(width * width + (growth * e_hill) ** 2)


def shear_shapes(b: Real, edge: Real, inverse_width: Real) -> tuple[Real, Real]:
    """Return where shear-dominated encounters stir, ∝ (1 − y)², and scatter, ∝ y (1 − y)².

    y runs from 0 to 1 across the zone. Scattering is counted half way along each jump in b, so it
    rises from zero at the edge: a step there would trap bodies in the horseshoe region.

    Parameters
    ----------
    b
        The separation of the semimajor axes, in mutual Hill radii.
    edge
        The zone's inner edge, in mutual Hill radii.
    inverse_width
        One over its width.

    Returns
    -------
    The shares of the stirring and of the scattering between 0 and `b`, from −½ to ½.
    """
    y = smaller(larger((np.abs(b) - edge) * inverse_width, 0.0), 1.0)
    rest = (1 - y) ** 3
    return np.copysign(0.5 - 0.5 * rest, b), np.copysign(0.5 - 0.5 * rest * (1 + 3 * y), b)


def dispersion_shapes(b: Real, inverse_reach: Real) -> tuple[Real, Real]:
    """Return where two-body scattering acts, κ ∝ (1 − |b|/reach)², and how it shifts heat.

    Parameters
    ----------
    b
        The separation of the semimajor axes, in mutual Hill radii.
    inverse_reach
        One over the zone's outer edge in mutual Hill radii.

    Returns
    -------
    The integrals from 0 to `b` of κ, and of d(bκ)/db, which sums to zero over all b.
    """
    y = smaller(np.abs(b) * inverse_reach, 1.0)
    rest = (1 - y) ** 2
    return np.copysign(0.5 - 0.5 * rest * (1 - y), b), np.copysign(1.5 * y * rest, b)


def crossing_reach(e_hill: Real) -> Real:
    """Return b = 2.4 + 1.83 ẽ, within which orbits come close whatever their phases.

    Parameters
    ----------
    e_hill
        ẽ = e₁₂ / χ, the pair's rms eccentricity in Hill units.

    Returns
    -------
    b, in mutual Hill radii.
    """
    return _CROSSING + ZONE[3] * e_hill


def tail_start_squared(e_hill: Real, i_hill: Real) -> Real:
    """Return b² = 2.4² + ẽ² + ĩ², beyond which a typical conjunction is a distant one.

    Parameters
    ----------
    e_hill
        ẽ = e₁₂ / χ, the pair's rms eccentricity in Hill units.
    i_hill
        ĩ = i₁₂ / χ, the pair's rms inclination in Hill units.

    Returns
    -------
    b², in mutual Hill radii squared.
    """
    return _CROSSING**2 + e_hill * e_hill + i_hill * i_hill


def tail_beyond(b_squared: Real) -> Real:
    """Return the stirring by all distant encounters beyond b on one side, TAIL / 2b².

    Parameters
    ----------
    b_squared
        b², in mutual Hill radii squared.

    Returns
    -------
    Their P_VS, dimensionless.
    """
    return 0.5 * TAIL / b_squared


def tail_shares(tail: Real, shear_stirring: Real, dispersion_friction: Real) -> tuple[Real, Real]:
    """Return what the tail takes from each part of the total, of which it is a share.

    The shear part gives all its P_VS at most, and the two-body part its P_DF, or e could be driven
    through zero. Those limits bind only for i ≫ e, where the totals fall short of what distant
    encounters alone give.

    Parameters
    ----------
    tail
        The P_VS of the tail on both sides.
    shear_stirring
        The shear part's P_VS.
    dispersion_friction
        The two-body part's P_DF.

    Returns
    -------
    The P_VS taken from the shear part, and that taken from the two-body part.
    """
    from_shear = smaller(tail, shear_stirring)
    return from_shear, smaller(tail - from_shear, dispersion_friction)


def mean_tail(b: Real, half_width: Real) -> Real:
    """Return the mean of TAIL / |b|³ from |b| − half_width to |b| + half_width.

    Parameters
    ----------
    b
        The separation of the semimajor axes, in mutual Hill radii.
    half_width
        Half the range, in mutual Hill radii; less than |b|.

    Returns
    -------
    dP_VS/db, dimensionless.
    """
    return TAIL * np.abs(b) / (b * b - half_width * half_width) ** 2


def shear_scattering(stirring: Real) -> Real:
    """Return the scattering in shear-dominated encounters, 0.32 × (4/3)(P_VS + Q_VS).

    Parameters
    ----------
    stirring
        The shear part's P_VS + Q_VS.

    Returns
    -------
    The rate of ⟨Δb²⟩, in Hill units.
    """
    return (4 / 3) * SHEAR_DIFFUSION * stirring


def dispersion_scattering(stirring: Real, friction: Real) -> Real:
    """Return the scattering in two-body encounters, (8/9)(P_VS + Q_VS) + (2/3)(P_DF + Q_DF).

    Parameters
    ----------
    stirring
        The two-body part's P_VS + Q_VS.
    friction
        Its P_DF + Q_DF.

    Returns
    -------
    The rate of ⟨Δb²⟩, in Hill units.
    """
    return (8 / 9) * stirring + (2 / 3) * friction


def jacobi_drift(heating: Real, scattering: Real, b: Real, spacing: Real) -> tuple[Real, Real]:
    """Return the drift and scattering that obey (3/4)(2b⟨Δb⟩ + ⟨Δb²⟩) = Δ(ẽ² + ĩ²).

    Within one annulus a drift has no direction, so there ⟨Δb²⟩ makes up the balance.

    Parameters
    ----------
    heating
        The rate of Δ(ẽ² + ĩ²), in Hill units.
    scattering
        The rate of ⟨Δb²⟩, in Hill units.
    b
        The separation of the semimajor axes, in mutual Hill radii.
    spacing
        The distance between annuli, in mutual Hill radii.

    Returns
    -------
    The rates of ⟨Δb⟩ and ⟨Δb²⟩, in Hill units.
    """
    balance = (4 / 3) * heating - scattering
    drift = balance * b / (2 * larger(b * b, spacing * spacing))
    return drift, scattering + balance - 2 * b * drift


def energy_drift(scattering: Real, b: Real, e_hill: Real) -> Real:
    """Return (3/4) b ⟨Δb²⟩ / ẽ², the speed at which e² outruns its bodies.

    It does so because the bodies that move away from the stirrer are those that gain e.

    Parameters
    ----------
    scattering
        The rate of ⟨Δb²⟩, in Hill units.
    b
        The separation of the semimajor axes, in mutual Hill radii.
    e_hill
        ẽ = e₁₂ / χ, the pair's rms eccentricity in Hill units.

    Returns
    -------
    The speed in b, in Hill units.
    """
    return 0.75 * b * scattering / (e_hill * e_hill)
