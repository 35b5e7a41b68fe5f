"""The appendix of Kenyon & Bromley (2001), as docs/equations.md reads it. All in cgs."""

import numpy as np

from diskstir.physics.bodies import escape_speed
from diskstir.physics.constants import G
from diskstir.physics.elementary import arctan_over_product, choose, larger, log1p
from diskstir.physics.orbits import HORIZONTAL_SHARE, Real, random_speed_squared


def orbit_extent(width: Real, e: Real, a: Real) -> Real:
    """Return the radial extent of an annulus's orbits, eq. (A2).

    w = (Δa + e a) max(1, e a / Δa)^¼

    Parameters
    ----------
    width
        The annulus's width, in cm.
    e
        The rms eccentricity.
    a
        The semimajor axis, in cm.

    Returns
    -------
    w, in cm.
    """
    return (width + e * a) * np.sqrt(np.sqrt(larger(1.0, e * a / width)))


def overlap_weight(own: Real, other: Real, near: Real, far: Real) -> Real:
    """Return the weight of annulus j for a body, W = ⟨f⟩ Δa_j / max(w′_k, w′_l).

    The fraction f = clip(o, 0, min w′) / w′_k, with o = (w′_k + w′_l)/2 − |x| of eq. (A1), is
    averaged over annulus j, near < x < far.

    Parameters
    ----------
    own
        w′_k = w_k + 2.4 R_H of the stirred bodies, in cm.
    other
        w′_l of the stirring bodies, in cm.
    near
        The distance to the other annulus's near edge, in cm; negative within a body's own annulus.
    far
        The distance to its far edge, in cm.

    Returns
    -------
    W, dimensionless.
    """
    outer, inner = 0.5 * (own + other), 0.5 * abs(own - other)
    beyond_near = _overlap_beyond(abs(near), outer, inner)
    beyond_near = choose(near < 0, own * other - beyond_near, beyond_near)
    return (beyond_near - _overlap_beyond(far, outer, inner)) / (own * larger(own, other))


def _overlap_beyond(x: Real, outer: Real, inner: Real) -> Real:
    """The area under the trapezoid clip(o, 0, min w′) beyond x ≥ 0, in cm²."""
    return 0.5 * (larger(outer - x, 0.0 * x) ** 2 - larger(inner - x, 0.0 * x) ** 2)


def collisionless_lambda(i_hill: Real, speed_hill_squared: Real) -> Real:
    """Return the Coulomb argument of eq. (A7), Λ = (ĩ + 1) (V₁₂ / v_H)² / 3.

    Parameters
    ----------
    i_hill
        ĩ = i₁₂ / χ, the pair's rms inclination in Hill units.
    speed_hill_squared
        (V₁₂ / v_H)², dimensionless.

    Returns
    -------
    Λ, dimensionless.
    """
    return (i_hill + 1) * speed_hill_squared * (1 / 3)


def collisional_lambda(
    height: Real, speed_squared: Real, pair_mass: Real, pair_radius: Real
) -> Real:
    """Return the Coulomb argument for bodies that collide, eq. (A8).

    Λ = (H₁₂ + G (m_k + m_l) / V₁₂²) / ((r_k + r_l) (1 + 2 V_e² / V₁₂²))

    Parameters
    ----------
    height
        The pair's scale height H₁₂, in cm.
    speed_squared
        V₁₂², in cm²/s².
    pair_mass
        m_k + m_l, in g.
    pair_radius
        r_k + r_l, in cm.

    Returns
    -------
    Λ, dimensionless.
    """
    focused = speed_squared + 2 * escape_speed(pair_mass, pair_radius) ** 2
    return (height * speed_squared + G * pair_mass) / (pair_radius * focused)


def coulomb_logarithms(coulomb: Real) -> tuple[Real, Real]:
    """Return the Coulomb logarithms A_Λ = ln(1 + Λ²) and B_Λ = A_Λ − Λ² / (1 + Λ²).

    Parameters
    ----------
    coulomb
        Λ, dimensionless.

    Returns
    -------
    A_Λ, for friction, and B_Λ, for stirring.
    """
    squared = coulomb * coulomb
    logarithm = log1p(squared)
    return logarithm, logarithm - squared / (1 + squared)


def layer_density_ratio(heights: Real) -> Real:
    """Return a uniform layer's density Σ / (n H) over a Gaussian layer's Σ / (√π H).

    Parameters
    ----------
    heights
        n, the uniform layer's thickness in scale heights.

    Returns
    -------
    The ratio √π / n.
    """
    return np.sqrt(np.pi) / heights


def low_velocity_share(speed_hill_squared: Real, transition: Real) -> Real:
    """Return the weight of the low-velocity terms, g = 1 / (1 + (V₁₂ / n v_H)⁴).

    Parameters
    ----------
    speed_hill_squared
        (V₁₂ / v_H)², dimensionless.
    transition
        n, the speed in Hill velocities at which both weigh the same.

    Returns
    -------
    g, from 0 to 1. The high-velocity terms have the weight 1 − g.
    """
    return transition**4 / (transition**4 + speed_hill_squared**2)


def low_velocity_rates(e_hill_squared: Real, i_hill_squared: Real) -> tuple[Real, Real, Real, Real]:
    """Return the rates of eqs. (A9)-(A12) with ρH = Σ/2, each for a constant C′ of 1.

    They are 3^(4/3) / (2 × 5/8), 3^(2/3) ĩ² / 2, ẽ² / 2 and ĩ² / 2.

    Parameters
    ----------
    e_hill_squared
        ẽ², in Hill units.
    i_hill_squared
        ĩ², in Hill units.

    Returns
    -------
    P_VS, Q_VS, P_DF and Q_DF, dimensionless.
    """
    stirring_e = 3 ** (4 / 3) / (2 * HORIZONTAL_SHARE)
    stirring_i = 3 ** (2 / 3) / 2 * i_hill_squared
    return stirring_e, stirring_i, 0.5 * e_hill_squared, 0.5 * i_hill_squared


def speed_in_hill_units_squared(e_hill: Real, i_hill: Real) -> Real:
    """Return the pair's relative speed squared, (V₁₂ / v_H)² = (5/8) ẽ² + (1/2) ĩ².

    Parameters
    ----------
    e_hill
        ẽ = e₁₂ / χ, the pair's rms eccentricity in Hill units.
    i_hill
        ĩ = i₁₂ / χ, the pair's rms inclination in Hill units.

    Returns
    -------
    The squared speed, in Hill velocities.
    """
    return random_speed_squared(e_hill * e_hill, i_hill * i_hill)


def long_range_start(hill_reach: Real, speed_reach: Real, e: Real, a: Real) -> Real:
    """Return where long-range stirring starts, D_min = max(2.4 R_H, 1.6 (h_k² + h_l²)^½ / Ω).

    Parameters
    ----------
    hill_reach
        2.4 R_H, in cm.
    speed_reach
        The factor 1.6.
    e
        The pair's rms eccentricity e₁₂.
    a
        The semimajor axis, in cm.

    Returns
    -------
    D_min, in cm.
    """
    return larger(hill_reach, speed_reach * np.sqrt(HORIZONTAL_SHARE) * e * a)


def continuum_profile(start: Real, height: Real, near: Real, far: Real) -> Real:
    """Return the bracket of eq. (A13) over H: atan(H/D) / (H D) from D = far to near.

    Only D > D_min counts. A body's own annulus lies on both sides of it, and counts twice.

    Parameters
    ----------
    start
        D_min, in cm.
    height
        The scale height H, in cm.
    near
        The distance to the other annulus's near edge, in cm; negative within a body's own annulus.
    far
        The distance to its far edge, in cm.

    Returns
    -------
    The difference, in 1/cm².
    """
    inner = arctan_over_product(height, larger(near, start))
    outer = arctan_over_product(height, larger(far, start))
    return choose(near < 0, 2.0, 1.0) * (inner - outer)


def continuum_stirring(surface_density: Real, mass: Real, omega: Real, profile: Real) -> Real:
    """Return a swarm's long-range stirring from one side, eq. (A13) with C_lr,e = 1.

    dh²/dt = G² Σ_l m_l × profile / 4Ω

    Parameters
    ----------
    surface_density
        Σ_l of the stirring batch, in g/cm².
    mass
        m_l of a stirring body, in g.
    omega
        The orbital frequency Ω, in rad/s.
    profile
        The value of `continuum_profile`, in 1/cm².

    Returns
    -------
    dh²/dt, in cm²/s³.
    """
    return 0.25 * G * G * surface_density * mass * profile / omega


def body_profile(start: Real, height: Real, near: Real, far: Real) -> Real:
    """Return the mean of δa / (δa² + H_l²/2)² over annulus j, counting only δa > D_min.

    Parameters
    ----------
    start
        D_min, in cm.
    height
        The stirring body's scale height H_l, in cm.
    near
        The distance to the other annulus's near edge, in cm; negative within a body's own annulus.
    far
        The distance to its far edge, in cm.

    Returns
    -------
    The mean, in 1/cm³.
    """
    softening = 0.5 * height * height
    inner = 1 / (larger(near, start) ** 2 + softening)
    outer = 1 / (larger(far, start) ** 2 + softening)
    return choose(near < 0, 2.0, 1.0) * (inner - outer) / (2 * (far - near))


def body_stirring(mass: Real, omega: Real, a: Real, profile: Real) -> Real:
    """Return a placed body's long-range stirring, eq. (A14) with C′_lr,e = 1.

    dh²/dt = G² m_l² × profile / (π Ω a)

    Parameters
    ----------
    mass
        m_l of the stirring body, in g.
    omega
        The orbital frequency Ω, in rad/s.
    a
        The semimajor axis, in cm.
    profile
        The value of `body_profile`, in 1/cm³.

    Returns
    -------
    dh²/dt, in cm²/s³.
    """
    return (G * mass) ** 2 * profile / (np.pi * omega * a)
