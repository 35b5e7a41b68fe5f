"""The energy Q*_D that disperses half of a body's mass: its general form, and published laws."""

from typing import NamedTuple

from diskstir.physics.constants import KM, METRE
from diskstir.physics.orbits import Real
from diskstir.physics.shattering import disruption_threshold

REFERENCE_SPEED = 3 * KM
"""The impact speed to which the coefficients refer, in cm/s."""
DEFAULT_LAW = "krivov2018"


class StrengthLaw(NamedTuple):
    """Q*_D = (V_I / 3 km/s)^speed_slope [strength s^strength_slope + gravity s^gravity_slope].

    s is the larger body's radius in cm, and the two coefficients are in erg/g.
    """

    strength: float
    strength_slope: float
    gravity: float
    gravity_slope: float
    speed_slope: float = 0.0


def named_laws(density: float) -> dict[str, StrengthLaw]:
    """Return the laws that have a name.

    `krivov2018` is that of Krivov et al. (2018), `basalt` and `ice` are those of Benz & Asphaug
    (1999) at 3 km/s, and `weak_ice` is that of Leinhardt & Stewart (2009).

    Parameters
    ----------
    density
        The bodies' density in g/cm³, to which the gravity term of the last three is proportional.
    """
    return {
        DEFAULT_LAW: StrengthLaw(5e6 * METRE**0.36, -0.36, 5e6 * KM**-1.38, 1.38, 0.5),
        "basalt": StrengthLaw(3.5e7, -0.38, 0.3 * density, 1.36),
        "ice": StrengthLaw(1.6e7, -0.39, 1.2 * density, 1.26),
        "weak_ice": StrengthLaw(2e5, -0.4, 0.22 * density, 1.3),
    }


def threshold_at_reference_speed(law: StrengthLaw, radius: Real) -> Real:
    """Return Q*_D in erg/g for an impact at 3 km/s.

    Parameters
    ----------
    law
        The strength law.
    radius
        The larger body's radius, in cm.
    """
    return disruption_threshold(
        radius, law.strength, law.strength_slope, law.gravity, law.gravity_slope
    )


def cascade_slope(strength_slope: Real) -> Real:
    """Return q = (21 + p) / (6 + p), the slope of dN/ds ∝ s^−q in a steady cascade.

    Parameters
    ----------
    strength_slope
        p, for Q*_D ∝ s^p.
    """
    return (21 + strength_slope) / (6 + strength_slope)
