"""How far from a body the kicks of its conjunctions add up, as a random walk in e.

They do so only where something scrambles their phases. Elsewhere they cancel, except in narrow
resonances. Separations are ε = |a_k − a_l| / a, with a the mean of the two semimajor axes.
docs/ohtsuki2002.md has the derivation.
"""

import numpy as np

from diskstir.physics.elementary import larger
from diskstir.physics.orbits import Real

# Measured on orbits by `python -m derivations.chaotic_zone`.
_COLD_ZONE = 1.5
_ECCENTRIC_ZONE = 1.5

_WIDTH = 2.8  # (16/3) × 0.8 j, the pendulum's w² / μe, with j = 2 / 3ε
WANDER = 2.5  # two-body scattering gives ⟨Δa²⟩ ≈ 5 a² Δ(e² + i²), and i ≈ e/2
COLD_POWER, ECCENTRIC_POWER = 2 / 7, 1 / 5
"""The powers of the mass ratio with which the two zones grow."""


def resonance_separation(j: Real) -> Real:
    """Return the separation ε of the (j + 1):j resonance, at which a_k / a_l = (1 + 1/j)^⅔.

    Parameters
    ----------
    j
        The number of orbits of the outer body between two conjunctions.

    Returns
    -------
    ε, dimensionless.
    """
    ratio = (1 + 1 / j) ** (2 / 3)
    return 2 * (ratio - 1) / (ratio + 1)


LAST_RESONANCE = resonance_separation(1)
"""ε of the 2:1 resonance. No first-order resonance lies beyond it, so nothing adds up there."""
_WIDEST_GAP = LAST_RESONANCE - resonance_separation(2)


def cold_reach(mass_ratio: Real) -> Real:
    """Return ε = 1.5 μ^(2/7), within which a body's resonances overlap for circular orbits.

    Parameters
    ----------
    mass_ratio
        μ, the mass of the pair over that of the star.

    Returns
    -------
    ε, dimensionless.
    """
    return _COLD_ZONE * mass_ratio**COLD_POWER


def eccentric_reach(mass_ratio: Real, e: Real) -> Real:
    """Return ε = 1.5 (μ e)^(1/5), within which a body's resonances overlap for eccentric orbits.

    Parameters
    ----------
    mass_ratio
        μ, the mass of the pair over that of the star.
    e
        The eccentricity.

    Returns
    -------
    ε, dimensionless.
    """
    return _ECCENTRIC_ZONE * (mass_ratio * e) ** ECCENTRIC_POWER


def overlap_reach(mass_ratio: Real, e: Real) -> Real:
    """Return the half-width of the chaotic zone, the larger of the cold and the eccentric reach.

    Parameters
    ----------
    mass_ratio
        μ, the mass of the pair over that of the star.
    e
        The eccentricity.

    Returns
    -------
    ε, dimensionless.
    """
    return larger(cold_reach(mass_ratio), eccentric_reach(mass_ratio, e))


def crossing_share(separation: Real, mass_ratio: Real, e: Real, diffusion: Real) -> Real:
    """Return the share of a lone body's kicks that add up, as a belt diffuses through resonances.

    A resonance of half-width w and libration frequency ω heats at the random-phase rate while
    bodies diffuse through it faster than they librate, p = D / (ω w²) ≫ 1, and in proportion to p
    otherwise. With w² = 2.8 μ e / ε and ω = Ω w / 2ε, the share is p / (1 + p). It counts only as
    far as the bodies wander, by about 2.5 e a, across half the gap 1.5 ε² between resonances.

    Parameters
    ----------
    separation
        ε, outside the chaotic zone and within the 2:1 resonance.
    mass_ratio
        μ, the body's mass over that of the star.
    e
        The belt's rms eccentricity. The (1.5 μ ε)^⅓ that the resonance itself raises is added.
    diffusion
        D / Ω, with D = d⟨(Δa/a)²⟩/dt from the belt's own scattering.

    Returns
    -------
    From 0 to 1.
    """
    e_power = e * np.sqrt(e) + np.sqrt(1.5 * mass_ratio * separation)
    libration = 0.5 * _WIDTH**1.5 * mass_ratio * np.sqrt(mass_ratio) * e_power
    passage = diffusion * separation * separation * np.sqrt(separation)
    return passage / (passage + libration) * _covered(WANDER * e, 0.75 * separation * separation)


def resonant_e(separation: Real, mass_ratio: Real) -> Real:
    """Return e = μ^⅔ ε^-⅚, the rms to which a body's resonances raise a cold, massless belt.

    Each resonance raises e to about (μ ε)^⅓ over a width μ^⅔ ε^-⅓, and they lie about ε² apart.
    This is an estimate for warnings, and no part of the rates.

    Parameters
    ----------
    separation
        ε, outside the chaotic zone and within the 2:1 resonance.
    mass_ratio
        μ, the body's mass over that of the star.

    Returns
    -------
    The rms eccentricity over a range that holds several resonances.
    """
    return mass_ratio ** (2 / 3) * separation ** (-5 / 6)


def continuum_share(others: Real, wander: Real) -> Real:
    """Return how fully a body is part of a swarm whose resonances leave no gaps.

    Each body's resonances wander with its semimajor axis. Together they cover the gap between the
    3:2 and the 2:1 resonance x times, and the share is x⁴ / (1 + x⁴).

    Parameters
    ----------
    others
        The number of other bodies that stir as strongly as this one.
    wander
        How far its semimajor axis wanders, as a share of a.

    Returns
    -------
    From 0 for a lone body to 1 for one of very many.
    """
    return _covered(others * wander, _WIDEST_GAP)


def _covered(span: Real, gap: Real) -> Real:
    """A smooth step from 0 to 1 where `span` passes `gap`."""
    return span**4 / (span**4 + gap**4)
