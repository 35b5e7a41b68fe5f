"""The mean-motion resonances of a planet from the 2:1 outwards, which lie too far apart to overlap.

A belt that scatters itself diffuses through them, and is heated at each passage. Nearer resonances
are summed by `radial_kernel` and `conjunctions`. docs/planet-theory.md has the theory.
"""

import math
from typing import NamedTuple

import numpy as np

from diskstir.physics.orbits import Real

_RATIOS = ((2, 1), (4, 2), (6, 3), (5, 2), (3, 1), (4, 1), (8, 4), (7, 3), (6, 2), (5, 1))
"""All up to the fourth order in the eccentricities. 4:2, 6:3 and 8:4 are harmonics of the 2:1."""
_POINTS = 48


class Resonance(NamedTuple):
    """One term of the planet's pull, which is resonant at one semimajor axis."""

    a: float
    """Its semimajor axis over the planet's."""
    multiple: int
    """The multiple of the body's mean longitude in the resonant angle."""
    strength: float
    """The rate at which it changes the eccentricity vector of a circular orbit, over μ Ω."""
    order: int
    name: str
    """The ratio of the periods, such as "3:1"."""


def distant_resonances(planet_e: float) -> list[Resonance]:
    """Return the resonances on both sides of a planet, from the 2:1 to the 5:1.

    A force f changes a circular orbit's eccentricity vector at exp(iλ) (2 f_θ − i f_r) / Ω a. A
    resonance's strength is one Fourier component of that, with the star's recoil included.

    Parameters
    ----------
    planet_e
        The planet's eccentricity.

    Returns
    -------
    The resonances that lie clear of the planet's orbit.
    """
    angle = 2 * np.pi * np.arange(_POINTS) / _POINTS
    # The planet is sampled evenly in its eccentric anomaly.
    planet = np.cos(angle) - planet_e + 1j * np.sqrt(1 - planet_e**2) * np.sin(angle)
    mean_anomaly, weight = angle - planet_e * np.sin(angle), np.abs(planet) / _POINTS**2
    direction, found = np.exp(1j * angle)[:, None], []
    for own, other in (*_RATIOS, *(ratio[::-1] for ratio in _RATIOS)):
        a = (own / other) ** (2 / 3)
        if abs(a - 1) < planet_e + 0.1:
            continue
        apart = planet - a * direction
        force = (apart / np.abs(apart) ** 3 - planet / np.abs(planet) ** 3) / direction
        rate = a * a * direction * (2 * force.imag - 1j * force.real) * weight
        # The term of lowest order turns with the outer body's longitude.
        sign = np.sign(own - other)
        phase = np.exp(-1j * sign * own * angle) @ rate @ np.exp(1j * sign * other * mean_anomaly)
        name = "{}:{}".format(*sorted(np.array([own, other]) // math.gcd(own, other))[::-1])
        found.append(Resonance(a, own, abs(phase), abs(own - other), name))
    return found


def resonance_size(multiple: Real, strength: Real) -> tuple[Real, Real]:
    """Return the e = 2 (s / j²)^⅓ to which a resonance raises a cold belt, and its half-width.

    These are estimates for warnings. The half-width is the pendulum's, w = (16 s e / 3)^½.

    Parameters
    ----------
    multiple
        j, the multiple of the body's mean longitude in the resonant angle.
    strength
        s, the resonance's `strength` times the planet's mass over the star's.

    Returns
    -------
    e and w = Δa / a, both dimensionless.
    """
    e = 2 * (strength / multiple**2) ** (1 / 3)
    return e, np.sqrt(16 / 3 * strength * e)


def passage_heating(multiple: Real, strength: Real, e: Real, diffusion: Real) -> Real:
    """Return ∫ de²/dt d ln a / Ω across one resonance, for a belt that diffuses through it.

    With random phases it is 4π s² / 3j. As in `conjunctions.crossing_share`, the share p / (1 + p)
    of that acts, where p = D / (ω w²), w² = 16 s e / 3 and ω = 3 j w Ω / 4.

    Parameters
    ----------
    multiple
        j, the multiple of the body's mean longitude in the resonant angle.
    strength
        s, the resonance's `strength` times the planet's mass over the star's.
    e
        The belt's rms eccentricity. The (s / j²)^⅓ that the resonance itself raises is added.
    diffusion
        D / Ω, with D = d⟨(Δa/a)²⟩/dt from the belt's own scattering.

    Returns
    -------
    The integral, dimensionless.
    """
    width_squared = 16 / 3 * strength
    e_power = e * np.sqrt(e) + np.sqrt(strength) / multiple
    libration = 0.75 * multiple * width_squared * np.sqrt(width_squared) * e_power
    return 4 * np.pi * strength**2 / (3 * multiple) * diffusion / (diffusion + libration)
