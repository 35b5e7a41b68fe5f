"""How fast bodies collide, and how hard they are to shatter."""

import copy
from typing import TYPE_CHECKING, Self, TypeAlias

import numpy as np

from diskstir.errors import InputError
from diskstir.inputs.arguments import number_argument, quantity_argument, word_argument
from diskstir.inputs.collisions import LAW_NAMES
from diskstir.inputs.text import shown
from diskstir.inputs.units import RADIUS, SPECIFIC_ENERGY
from diskstir.physics import shattering
from diskstir.physics.bodies import body_mass, escape_speed
from diskstir.physics.collision_outcomes import specific_energy
from diskstir.physics.orbits import Real
from diskstir.physics.strength_laws import (
    REFERENCE_SPEED,
    StrengthLaw,
    named_laws,
    threshold_at_reference_speed,
)

if TYPE_CHECKING:
    from astropy.units import Quantity

Bodies: TypeAlias = tuple[Real, Real]
"""A mass in g and a radius in cm."""

CASCADE_FRACTION = 0.2
"""The ejected fraction that Kenyon & Bromley (2001, section 3.1) find a debris disk to need."""


class Strength:
    """The shattering law of Kenyon & Bromley (2001), their eq. (4).

    The binding energy is S = `tensile` + (3/5) G m / r, for the two bodies merged into one sphere.

    Parameters
    ----------
    tensile
        The tensile strength, as an energy per mass with its unit.
    kinetic_fraction
        The share of the impact energy that the fragments carry off.
    gravity
        Whether the bodies' own gravity adds to the binding energy.
    """

    def __init__(
        self,
        tensile: "str | Quantity" = f"{shattering.TENSILE_STRENGTH} erg/g",
        *,
        kinetic_fraction: float = shattering.KINETIC_FRACTION,
        gravity: bool = True,
    ) -> None:
        self._tensile = quantity_argument("tensile", tensile, SPECIFIC_ENERGY)
        self._kinetic = number_argument("kinetic_fraction", kinetic_fraction, at_most=1)
        self._gravity = gravity

    def _binding(self, one: Bodies, other: Bodies) -> Real:
        if not self._gravity:
            return self._tensile
        mass = one[0] + other[0]
        density = mass / (body_mass(one[1], 1.0) + body_mass(other[1], 1.0))
        return shattering.binding_energy(mass, density, self._tensile)

    def speed(self, fraction: float, one: Bodies, other: Bodies) -> Real:
        """Return the impact speed in cm/s that ejects `fraction` of the pair's mass."""
        binding = self._binding(one, other)
        return shattering.shattering_speed(fraction, one[0], other[0], binding, self._kinetic)

    def fraction(self, impact: Real, one: Bodies, other: Bodies) -> Real:
        """Return the share of the pair's mass that an impact speed in cm/s ejects."""
        binding = self._binding(one, other)
        return shattering.ejected_fraction(impact, one[0], other[0], binding, self._kinetic)


class DisruptionLaw:
    """A threshold for catastrophic disruption, as the sum of two power laws.

    Q*_D = strength (r/at)^strength_slope + gravity (r/at)^gravity_slope, where r is the larger
    body's radius. An impact with the centre-of-mass energy Q ejects f_ej = Q / 2Q*_D of the mass.
    Applied to a run that fragments, it ejects Q / (Q + Q*_D), as in that run. Both are ½ at Q*_D.

    Parameters
    ----------
    strength, gravity
        The two terms at the radius `at`, each an energy per mass with its unit.
    strength_slope, gravity_slope
        Their exponents.
    at
        The reference radius, with its unit.
    speed_slope
        Q*_D is multiplied by (V_I / 3 km/s) to this power.
    """

    _law: StrengthLaw | str
    _is_in_cascade = False

    def __init__(
        self,
        *,
        strength: "str | Quantity",
        strength_slope: float,
        gravity: "str | Quantity",
        gravity_slope: float,
        at: "str | Quantity",
        speed_slope: float = 0.0,
    ) -> None:
        radius = quantity_argument("at", at, RADIUS)
        small = number_argument("strength_slope", strength_slope, above=-10, at_most=10)
        large = number_argument("gravity_slope", gravity_slope, above=-10, at_most=10)
        self._law = StrengthLaw(
            quantity_argument("strength", strength, SPECIFIC_ENERGY) / radius**small,
            small,
            quantity_argument("gravity", gravity, SPECIFIC_ENERGY, zero=True) / radius**large,
            large,
            number_argument("speed_slope", speed_slope, above=-1.5, at_most=1.5),
        )

    @classmethod
    def named(cls, name: str) -> Self:
        """Return a law that run files know by name, for the density of the larger body."""
        law = cls.__new__(cls)
        law._law = word_argument("law", name, *LAW_NAMES)
        return law

    @classmethod
    def from_coefficients(cls, coefficients: StrengthLaw) -> Self:
        """Return the law that has these coefficients in cgs, as the solver takes them."""
        law = cls.__new__(cls)
        law._law = coefficients
        return law

    def as_in_cascade(self) -> Self:
        """Return the same threshold with f_ej = Q / (Q + Q*_D), as runs that fragment have it."""
        law = copy.copy(self)
        law._is_in_cascade = True
        return law

    def _threshold(self, one: Bodies, other: Bodies) -> tuple[Real, float]:
        """Q*_D at the reference speed, and its exponent in speed."""
        law, radius = self._law, np.maximum(one[1], other[1])
        if isinstance(law, str):
            mass = (one[1] >= other[1]) * one[0] + (one[1] < other[1]) * other[0]
            law = named_laws(mass / body_mass(radius, 1.0))[law]
        return threshold_at_reference_speed(law, radius), law.speed_slope

    def speed(self, fraction: float, one: Bodies, other: Bodies) -> Real:
        """Return the impact speed in cm/s that ejects `fraction` of the pair's mass."""
        threshold, slope = self._threshold(one, other)
        if self._is_in_cascade:
            fraction = fraction / (2 - 2 * fraction) if fraction < 1 else np.inf
        speed = shattering.disruption_speed(fraction, one[0], other[0], threshold)
        return speed * (speed / REFERENCE_SPEED) ** (slope / (2 - slope))

    def fraction(self, impact: Real, one: Bodies, other: Bodies) -> Real:
        """Return the share of the pair's mass that an impact speed in cm/s ejects."""
        threshold, slope = self._threshold(one, other)
        threshold = threshold * (impact / REFERENCE_SPEED) ** slope
        if self._is_in_cascade:
            energy = specific_energy(one[0], other[0], impact**2)
            return energy / (energy + threshold)
        return shattering.disrupted_fraction(impact, one[0], other[0], threshold)


Law: TypeAlias = Strength | DisruptionLaw
LawSource: TypeAlias = Law | str


def as_law(law: LawSource) -> Law:
    """Return a law, given as itself or by one of the names that run files know."""
    if isinstance(law, str):
        return DisruptionLaw.named(law)
    if not (hasattr(law, "speed") and hasattr(law, "fraction")):
        raise InputError(f"law: expected a Strength, a DisruptionLaw or a name, found {shown(law)}")
    return law


def collision_speed(speed: Real, other_speed: Real, one: Bodies, other: Bodies) -> Real:
    """Return the impact speed V_I = (V_k² + V_l² + V_e²)^½, in cm/s.

    Parameters
    ----------
    speed, other_speed
        The two bodies' random velocities, in cm/s.
    one, other
        Their masses in g and radii in cm, which give the mutual escape speed V_e.
    """
    escape = escape_speed(one[0] + other[0], one[1] + other[1])
    return shattering.impact_speed(shattering.relative_speed(speed, other_speed), escape)


def shattering_ratio(
    speed: Real, bodies: Bodies, fraction: float = CASCADE_FRACTION, law: Law | None = None
) -> Real:
    """Return the impact speed of equal bodies over the speed that shatters them.

    Parameters
    ----------
    speed
        Their random velocity, in cm/s.
    bodies
        Their mass in g and radius in cm.
    fraction
        The share of the colliding mass that an impact must eject.
    law
        How strong they are. The default is ``Strength()``.
    """
    needed = (law or Strength()).speed(fraction, bodies, bodies)
    return collision_speed(speed, speed, bodies, bodies) / needed
