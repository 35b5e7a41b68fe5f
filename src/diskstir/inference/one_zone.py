"""The closed form that observers use, solved for the stirrers' mass. All in cgs.

    e = (2t/T)^¼,   1/T = (C_e / 2π) Ω (a/Δa) (m/M★) (M_disk/M★)

It describes massless bodies stirred by bodies of one mass m that stay on circular orbits.
"""

import math

from diskstir.physics.constants import AU, EARTH_MASS, KM, METRE, SOLAR_MASS, YEAR
from diskstir.physics.ohtsuki2002 import coulomb_squared
from diskstir.physics.orbits import hill_factor, orbital_frequency

USUAL_C_E = 40.0
USUAL_I_OVER_E = 0.5

SETTLED_I_OVER_E = 0.546
"""The β at which two-body stirring keeps i/e steady: I_QVS / I_PVS = β²."""
C_E_PER_LOGARITHM = 5.16
"""C_e / A = 8 I_PVS / πβ at that β."""

_MOST_ITERATIONS = 200


def stirrer_mass(
    e: float, c_e: float, age: float, a: float, width: float, star_mass: float, disk_mass: float
) -> float:
    """m = π e⁴ M★² Δa / (C_e Ω t a M_disk), in g."""
    turns = orbital_frequency(star_mass, a) * age
    return math.pi * e**4 * star_mass**2 * width / (c_e * turns * a * disk_mass)


def usual_stirrer_mass(
    i: float, age: float, a: float, width: float, star_mass: float, disk_mass: float
) -> float:
    """With C_e = 40 and e = 2i."""
    return stirrer_mass(i / USUAL_I_OVER_E, USUAL_C_E, age, a, width, star_mass, disk_mass)


def coulomb_stirrer_mass(
    i: float, age: float, a: float, width: float, star_mass: float, disk_mass: float
) -> float | None:
    """With C_e = 5.16 A and e = i / 0.546, where A = ln(1 + Λ²) is today's and depends on m.

    None if no mass is consistent with its own A, as when the speeds are below the Hill speed.
    """
    e = i / SETTLED_I_OVER_E
    times_logarithm = stirrer_mass(e, C_E_PER_LOGARITHM, age, a, width, star_mass, disk_mass)
    mass = times_logarithm / 1e3
    for _ in range(_MOST_ITERATIONS):
        hill = hill_factor(mass, star_mass)
        last, mass = mass, times_logarithm / math.log1p(coulomb_squared(e / hill, i / hill))
        if mass > star_mass:
            break
        if abs(mass / last - 1) < 1e-8:
            return mass
    return None


def krivov_booth_mass(
    age: float,
    a: float,
    width: float,
    star_mass: float,
    largest: float = 200 * KM,
    density: float = 1.0,
    impact_speed: float = 30 * METRE,
) -> float:
    """The least disk mass that stirs itself, in g: eq. (28) of Krivov & Booth (2018).

    M = 1.644e-4 M⊕ Δa (2a)^(5/2) (v / 30 m/s)⁴ / (γ t ρ (s / 200 km)³ M★^½), in au, Myr, g/cm³ and
    M☉. This is the form of Pearce et al. (2022), with their γ = 1.5. The defaults are theirs too.
    """
    belt = width / AU * (2 * a / AU) ** 2.5 / (age / (1e6 * YEAR) * (star_mass / SOLAR_MASS) ** 0.5)
    bodies = (impact_speed / (30 * METRE)) ** 4 / (density * (largest / (200 * KM)) ** 3)
    return 1.644e-4 * EARTH_MASS * belt * bodies / 1.5
