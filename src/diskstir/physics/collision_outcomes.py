"""What a single collision does to the masses and orbits of two bodies. All in cgs.

Body k has the mass m_k, and its batch the mean square eccentricity x_k = e_k². M = m_k + m_l and
x₁₂ = x_k + x_l. The same formulae hold for i², with w_i for w_e. The weights w are those of
physics/collision_rates.py.
"""

from typing import NamedTuple

from diskstir.physics.orbits import Real

LARGEST_FRAGMENT = 0.2
"""ε of Kobayashi & Tanaka (2010): the largest fragment has the mass ε M φ / (1 + φ)²."""


class Breakup(NamedTuple):
    """How the mass M of a pair is divided."""

    fragment_share: Real
    """The share of M in fragments; the rest is one remnant."""
    mass_change: Real
    """The remnant's mass minus m_k, in g."""
    largest_fragment: Real
    """In g. The fragments below a mass m hold (m / this)^⅓ of the mass of them all."""


def specific_energy(mass_k: Real, mass_l: Real, impact_squared: Real) -> Real:
    """Return Q = m_k m_l V_I² / 2M², the centre-of-mass energy per mass, in erg/g.

    Parameters
    ----------
    mass_k, mass_l
        The two masses, in g.
    impact_squared
        V_I², in cm²/s².
    """
    return 0.5 * mass_k * mass_l * impact_squared / (mass_k + mass_l) ** 2


def breakup(mass_k: Real, mass_l: Real, phi: Real) -> Breakup:
    """Return the remnant M / (1 + φ) and the fragments of Kobayashi & Tanaka (2010).

    The change in mass is worked out directly, so it stays exact where m_l is lost in the rounding
    of m_k.

    Parameters
    ----------
    mass_k, mass_l
        The two masses, in g.
    phi
        φ = Q / Q*_D; zero for a merger.
    """
    kept = 1 / (1 + phi)
    largest = LARGEST_FRAGMENT * (mass_k + mass_l) * phi * kept * kept
    return Breakup(phi * kept, (mass_l - phi * mass_k) * kept, largest)


def product_dispersion(share: Real, own: Real, other: Real, weight: Real) -> Real:
    """Return the x of a merged body, w (m_k x_k − m_l x_l)² / M² x₁₂ + x_k x_l / x₁₂.

    Its eccentricity vector is the mass-weighted mean of the two, which keeps the momentum.

    Parameters
    ----------
    share
        m_l / M.
    own, other
        x_k and x_l.
    weight
        w_e.
    """
    pair = own + other
    return (weight * (own - share * pair) ** 2 + own * other) / pair


def colliding_excess(own: Real, other: Real, weight: Real) -> Real:
    """Return (w − 1) x_k / x₁₂, by which share the x of colliding bodies exceeds their batch's.

    Parameters
    ----------
    own, other
        x_k and x_l.
    weight
        w_e.
    """
    return (weight - 1) * own / (own + other)


def merger_change(share: Real, pair: Real, weight: Real) -> tuple[Real, Real]:
    """Return the gain w μ² x₁₂ and the relative loss 2wμ by which a merger changes body k's x.

    Parameters
    ----------
    share
        μ = m_l / M.
    pair
        x₁₂.
    weight
        w_e.
    """
    return weight * share * share * pair, 2 * weight * share


def bounce_kicks(
    recoil: Real, e_squared: Real, i_squared: Real, w_e: Real, w_i: Real, w_v: Real
) -> tuple[Real, Real]:
    """Return what one bounce adds to e_k² and i_k², while it takes the shares μ w_e and μ w_i.

    The gains are μ² (w_e/4 + 5w_v/12) e₁₂² and μ² (w_i i₁₂²/4 + w_v e₁₂²/12).

    Parameters
    ----------
    recoil
        μ = (1 + ε) m_l / M, for the normal restitution ε.
    e_squared, i_squared
        e₁₂² and i₁₂².
    w_e, w_i, w_v
        The weights of colliding pairs.
    """
    scale = recoil * recoil / 12
    return scale * (3 * w_e + 5 * w_v) * e_squared, scale * (3 * w_i * i_squared + w_v * e_squared)


def bounce_shift(recoil: Real, b: Real, b_squared: Real, speed_squared: Real) -> tuple[Real, Real]:
    """Return ⟨Δa⟩ = −μ ⟨b⟩ / 2 and ⟨Δa²⟩ = μ² (⟨b²⟩/4 + v²/3Ω²) of body k in one bounce.

    Parameters
    ----------
    recoil
        μ = (1 + ε) m_l / M.
    b, b_squared
        The mean and the mean square of b = a_k − a_l among its collisions, in cm and cm².
    speed_squared
        The mean square approach speed over Ω², in cm².
    """
    return -0.5 * recoil * b, recoil * recoil * (b_squared / 4 + speed_squared / 3)
