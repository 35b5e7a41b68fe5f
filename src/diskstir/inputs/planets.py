"""A planet: one body on an orbit of its own, on or off the grid."""

import math
from typing import Annotated, ClassVar

from pydantic import BeforeValidator, Field, PlainSerializer

from diskstir.errors import InputError
from diskstir.inputs import units
from diskstir.inputs.fields import DiskMass, Distance, Name, Number, within
from diskstir.inputs.numbers import rounded, split_number
from diskstir.inputs.sections import FrozenSection
from diskstir.inputs.text import shown

_STEEPEST = 1.5


def _angle(value: object) -> float:
    """A longitude in radians. A bare number above a full turn was surely meant in degrees."""
    angle = rounded(units.ANGLE.parse(value))
    if abs(angle) > 2 * math.pi + 1e-2 and not split_number(value)[1]:
        raise InputError(f"{shown(value)} would be in radians; write it like '{angle:g} deg'")
    return angle


def _inclination(value: object) -> float:
    angle = rounded(units.ANGLE.parse(value))
    if angle < 0:
        raise InputError(f"{shown(value)} is negative; turn the node by 180 deg instead")
    if angle >= _STEEPEST:
        raise InputError(
            f"{shown(value)} is too large: it is in radians, unless written like '2 deg'"
        )
    return angle


Longitude = Annotated[float, BeforeValidator(_angle), PlainSerializer(units.ANGLE.format)]


class Planet(FrozenSection):
    """A planet forces the belt's eccentricities and inclinations, and scatters its nearest parts.
    Its orbit is given at t = 0, and its angles are measured in the belt's starting plane."""

    other_words: ClassVar = {
        **dict.fromkeys(["eccentricity", "ecc"], "e"),
        **dict.fromkeys(["inclination", "inc"], "i"),
        **dict.fromkeys(["at", "semimajor_axis", "sma", "distance"], "a"),
        **dict.fromkeys(["pomega", "varpi", "periapsis", "periastron", "perihelion"], "pericentre"),
        "ascending_node": "node",
        "m": "mass",
    }

    name: Name | None = Field(
        None, description="Labels it in the output; unique. Without it, b, c, d and so on."
    )
    mass: DiskMass = Field(description="Its mass, such as `1 Mjup` or `17 Mearth`.")
    a: Distance = Field(description="Its semimajor axis, which need not lie on the grid.")
    e: Annotated[Number, within(0, 0.99)] = Field(0.0, description="Its eccentricity.")
    i: Annotated[float, BeforeValidator(_inclination)] = Field(
        0.0, description="Its inclination to the belt, in radians or with a unit."
    )
    pericentre: Longitude = Field(
        0.0, description="Its longitude of pericentre ϖ, in radians or with a unit."
    )
    node: Longitude = Field(
        0.0, description="Its longitude of ascending node Ω, in radians or with a unit."
    )
