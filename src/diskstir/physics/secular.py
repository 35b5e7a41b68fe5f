"""Linear secular theory: how orbits turn each other's eccentricity and inclination vectors.

With z = e exp(iϖ) and w = i exp(iΩ), a body of mass m_k acts on an orbit j as

    dz_j/dt = i (G m_k / Ω_j a_j²) (P z_j − Q z_k)
    dw_j/dt = −i (G m_k / Ω_j a_j²) V (w_j − w_k).

P, Q and V are the same from either side. docs/planet-theory.md has the theory. All in cgs.
"""

from typing import NamedTuple

import numpy as np

from diskstir.physics.constants import AU, SOLAR_MASS, YEAR, G
from diskstir.physics.orbits import Real, orbital_frequency

_MEAN_STEPS = 7
"""The arithmetic-geometric mean reaches rounding in so many steps, up to α = 1 − 10⁻⁷."""
_ORBIT_POINTS = 16
_LEAST_E = 1e-3
_NUDGE = 1e-3


class Coupling(NamedTuple):
    """The coefficients P, Q and V of a pair of orbits, in 1/cm."""

    precession: Real
    forcing: Real
    vertical: Real


def laplace_coefficients(alpha: Real) -> tuple[Real, Real, Real]:
    """Return the Laplace coefficients b_3/2^(m) = (2/π) ∫₀^π cos mφ (1 − 2α cos φ + α²)^(−3/2) dφ.

    Parameters
    ----------
    alpha
        The smaller semimajor axis over the larger, between 0 and 1.

    Returns
    -------
    Those of m = 0, 1 and 2, dimensionless.
    """
    # The elliptic integrals K and K − E, in a form that has no cancellation at small α.
    mean, geometric, gap, total = 1.0, np.sqrt(1 - alpha**2), alpha, alpha**2 / 2
    for step in range(_MEAN_STEPS):
        mean, geometric = (mean + geometric) / 2, np.sqrt(mean * geometric)
        gap = gap * gap / (4 * mean)
        total = total + 2**step * gap * gap
    zeroth, first = _next_order(alpha, 0.5, 2 / mean, 2 * total / (mean * alpha))
    return zeroth, first, 2 * (alpha + 1 / alpha) * first - 3 * zeroth


def coupling(a: Real, other: Real, softening: Real = 0.0) -> Coupling:
    """Return the secular coefficients of two rings, softened as in Hahn (2003).

    Without softening, P = V = α b_3/2^(1) / 4a_out and Q = α b_3/2^(2) / 4a_out. With it, 1 + α² in
    the coefficients becomes (1 + α²)(1 + H²), where H² = softening² / 2. P and Q then also lose
    3α²H²(2 + H²) / 4a_out times b_5/2^(0) and b_5/2^(1).

    Parameters
    ----------
    a, other
        The two semimajor axes, in cm. They may be equal only if there is softening.
    softening
        The rms vertical distance between the rings' bodies, as a share of a.

    Returns
    -------
    P, Q and V, in 1/cm.
    """
    outer = np.maximum(a, other)
    alpha, height = np.minimum(a, other) / outer, softening**2 / 2
    # Softened coefficients are the plain ones of a smaller α, times a power of its ratio to α.
    excess = ((1 - alpha) ** 2 + (1 + alpha**2) * height) / (2 * alpha)
    smaller = 1 / (1 + excess + np.sqrt(excess * (2 + excess)))
    zeroth, first, second = laplace_coefficients(smaller)
    steep_zeroth, steep_first = _next_order(smaller, 1.5, zeroth, first)
    scale = (smaller / alpha) ** 1.5 * alpha / (4 * outer)
    thick = 3 * smaller * height * (2 + height)
    return Coupling(
        scale * (first - thick * steep_zeroth),
        scale * (second - thick * steep_first),
        scale * first,
    )


def eccentric_coupling(a: Real, planet_a: float, planet_e: float) -> Coupling:
    """Return the coefficients that a nearly circular orbit feels, to all orders in a planet's e.

    They are time averages over the planet's orbit, at distance r and true anomaly f. P and V are
    those of a ring at r. With b = b_3/2, Q is the size of the average of
    cos f [(a² + 2r²) b^(1) − (3/2) a r (b^(0) + b^(2))] / 2e max(a, r)³. Far outside the planet,
    P and Q gain the factors 1 + 3e²/2 and 1 + 3e²/4. Far inside it they gain (1 − e²)^-1.5 and
    (1 − e²)^-2.5.

    Parameters
    ----------
    a
        Semimajor axes that the planet's orbit does not reach, in cm.
    planet_a, planet_e
        The planet's semimajor axis in cm, and its eccentricity.

    Returns
    -------
    P, Q and V, in 1/cm.
    """
    e, own = max(planet_e, _LEAST_E), np.asarray(a)[..., None]
    # In the eccentric anomaly E, dt goes as (1 − e cos E) dE, and cos f dt as (cos E − e) dE.
    cosine = np.cos(np.pi * (np.arange(_ORBIT_POINTS) + 0.5) / _ORBIT_POINTS)
    r = planet_a * (1 - e * cosine)
    outer = np.maximum(own, r)
    zeroth, first, second = np.array(laplace_coefficients(np.minimum(own, r) / outer)) / outer**3
    precession = (r / planet_a * own * r * first).mean(axis=-1) / 4
    pull = (own**2 + 2 * r**2) * first - 1.5 * own * r * (zeroth + second)
    return Coupling(precession, np.abs(((cosine - e) * pull).mean(axis=-1)) / (2 * e), precession)


def precession_rate(a: Real, star_mass: Real, planet_mass: Real, planet_a: Real) -> Real:
    """Return the rate A = (Ω/4) μ α ᾱ b_3/2^(1) at which a planet turns a massless orbit.

    Parameters
    ----------
    a, planet_a
        The semimajor axes of the orbit and of the planet, in cm.
    star_mass, planet_mass
        The masses, in g.

    Returns
    -------
    A, in rad/s.
    """
    momentum = orbital_frequency(star_mass, a) * a**2
    return G * planet_mass * coupling(a, planet_a).precession / momentum


def crossing_time(
    a: Real, star_mass: float, planet_mass: Real, planet_a: float, planet_e: float
) -> Real:
    """Return the time at which one planet makes the orbits of a cold, massless belt cross.

    It is t = 1 / (e_f |dA/d ln a|), for the forced eccentricity e_f = e Q / P and the precession
    rate A of `eccentric_coupling`. A run with `planets` finds the same time.

    Parameters
    ----------
    a
        Semimajor axes in the belt that the planet's orbit does not reach, in cm.
    star_mass, planet_mass
        The masses, in g. The time is inversely proportional to the planet's.
    planet_a, planet_e
        The planet's semimajor axis in cm, and its eccentricity.

    Returns
    -------
    The time in s.
    """
    inner, outer = (
        eccentric_coupling(side, planet_a, planet_e).precession / np.sqrt(G * star_mass * side)
        for side in (a * np.exp(-_NUDGE), a * np.exp(_NUDGE))
    )
    shear = G * planet_mass * np.abs(outer - inner) / (2 * _NUDGE)
    pair = eccentric_coupling(a, planet_a, planet_e)
    return pair.precession / (planet_e * pair.forcing * shear)


def mustill_wyatt_time(
    a: Real, star_mass: Real, planet_mass: Real, planet_a: Real, planet_e: Real
) -> Real:
    """Return the time at which a distant planet makes orbits cross, after Mustill & Wyatt (2009).

    In au and M☉, t = 1530 yr (1 − e²)^1.5 / e × (a/10)^4.5 M★^0.5 / (m a_p³) for an inner planet.
    For an outer one the same argument gives t = 32 (1 − e²)^2.5 / (45 e μ α⁴ Ω),
    from a forced eccentricity of 5αe / 4(1 − e²) and a precession of 3μα³Ω / 4(1 − e²)^1.5.

    Parameters
    ----------
    a, planet_a
        The semimajor axes of the belt and of the planet, in cm.
    star_mass, planet_mass
        The masses, in g.
    planet_e
        The planet's eccentricity.

    Returns
    -------
    The time in s.
    """
    roundness = 1 - planet_e**2
    inner = 1530 * YEAR * roundness**1.5 * (a / (10 * AU)) ** 4.5 * np.sqrt(star_mass / SOLAR_MASS)
    inner = inner / (planet_mass / SOLAR_MASS * (planet_a / AU) ** 3)
    rate = planet_mass / star_mass * (a / planet_a) ** 4 * orbital_frequency(star_mass, a)
    return np.where(planet_a < a, inner, 32 / 45 * roundness**2.5 / rate) / planet_e


def _next_order(alpha: Real, s: float, zeroth: Real, first: Real) -> tuple[Real, Real]:
    """b_(s+1)^(0) and b_(s+1)^(1), from b_s^(0) and b_s^(1)."""
    scale, both = s * (1 - alpha**2) ** 2, 1 + alpha**2
    return (
        (s * both * zeroth - 2 * (1 - s) * alpha * first) / scale,
        (2 * s * alpha * zeroth - (1 - s) * both * first) / scale,
    )
