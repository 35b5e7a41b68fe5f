"""Collision rates and the lifetime of a grinding disk: the paper's eqs. (6)-(8). All in cgs."""

from diskstir.physics.constants import AU
from diskstir.physics.orbits import Real, orbital_frequency

HEIGHT_PER_SPEED = 0.64
"""H Ω / V_kl, as section 3.1 of the paper takes it."""
NEBULA_SURFACE_DENSITY = 60.0
"""Σ₀ of the minimum-mass solar nebula at 1 AU, in g/cm²."""


def collision_rate(
    number_k: Real,
    number_l: Real,
    pair_radius: Real,
    relative_speed: Real,
    height: Real,
    a: Real,
    width: Real,
) -> Real:
    """Return the rate of collisions in an annulus, without focusing: eq. (6).

    dn/dt = n_k n_l V_kl (r_k + r_l)² / (4 H a δa)

    Parameters
    ----------
    number_k
        The number of bodies of one size in the annulus.
    number_l
        The number of the other size.
    pair_radius
        r_k + r_l, in cm.
    relative_speed
        V_kl, in cm/s.
    height
        The scale height H, in cm.
    a
        The semimajor axis, in cm.
    width
        The annulus's width, in cm.

    Returns
    -------
    Collisions per s.
    """
    return number_k * number_l * relative_speed * pair_radius**2 / (4 * height * a * width)


def height_from_speed(relative_speed: Real, star_mass: Real, a: Real) -> Real:
    """Return the scale height that the paper ties to a speed, H = 0.64 V_kl / Ω.

    Parameters
    ----------
    relative_speed
        V_kl, in cm/s.
    star_mass
        The star's mass, in g.
    a
        The semimajor axis, in cm.

    Returns
    -------
    H, in cm.
    """
    return HEIGHT_PER_SPEED * relative_speed / orbital_frequency(star_mass, a)


def disk_lifetime(
    height: Real,
    relative_speed: Real,
    surface_density: Real,
    radius: Real,
    density: Real,
    fraction: Real,
) -> Real:
    """Return the time in which equal bodies grind away, τ_d = H r ρ / (3 Σ f_ej V_kl): eq. (7).

    Parameters
    ----------
    height
        The scale height H, in cm.
    relative_speed
        V_kl, in cm/s.
    surface_density
        The local Σ, in g/cm².
    radius
        The body's radius, in cm.
    density
        The bulk density, in g/cm³.
    fraction
        f_ej, the share of the colliding mass that is ejected.

    Returns
    -------
    τ_d, in s.
    """
    return height * radius * density / (3 * surface_density * fraction * relative_speed)


def nebula_lifetime(
    star_mass: Real,
    a: Real,
    radius: Real,
    density: Real,
    fraction: Real,
    surface_density_at_1au: Real = NEBULA_SURFACE_DENSITY,
) -> Real:
    """Return the lifetime in a disk with Σ ∝ a^(−3/2): eq. (8), with the star's mass explicit.

    τ_d = 0.64 r ρ (a / au)^(3/2) / (3 Σ₀ f_ej Ω)

    The paper's reference case, for which it prints 500 Myr, gives 424 Myr round 1 M☉.

    Parameters
    ----------
    star_mass
        The star's mass, in g.
    a
        The semimajor axis, in cm.
    radius
        The body's radius, in cm.
    density
        The bulk density, in g/cm³.
    fraction
        f_ej, the share of the colliding mass that is ejected.
    surface_density_at_1au
        Σ₀, in g/cm².

    Returns
    -------
    τ_d, in s.
    """
    surface_density = surface_density_at_1au * (a / AU) ** -1.5
    height = height_from_speed(1.0, star_mass, a)
    return disk_lifetime(height, 1.0, surface_density, radius, density, fraction)
