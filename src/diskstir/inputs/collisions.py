"""The `collisions` section of a run."""

import re
from typing import Annotated, Any, ClassVar, Self

from pydantic import Field, PlainSerializer, PlainValidator, WithJsonSchema, model_validator

from diskstir.inputs.fields import (
    Number,
    Radius,
    Switch,
    one_of,
    positive_quantity,
    quantity,
    within,
)
from diskstir.inputs.sections import FrozenSection, InvalidKeyError, validate
from diskstir.inputs.units import RADIUS, SPECIFIC_ENERGY
from diskstir.physics.strength_laws import DEFAULT_LAW, StrengthLaw, named_laws

DEFAULT_MASS_RATIO = {"merge": 1.4, "fragment": 2.0}
"""Without a cascade, growth slows down near the top and its timing needs the finer grid."""
BLOWOUT = "blowout"
LAW_NAMES = tuple(named_laws(1.0))
_KEYS_OF = {
    "bounce": ("restitution",),
    "merge": ("smallest", "mass_ratio"),
    "fragment": ("strength", "smallest", "mass_ratio", "sharp_edge"),
}

_Energy = Annotated[
    float, quantity(SPECIFIC_ENERGY, zero=True), PlainSerializer(SPECIFIC_ENERGY.format)
]
_Slope = Annotated[Number, within(-3, 3)]


class StrengthSection(FrozenSection):
    """A strength law of your own. For a larger body of radius s and an impact speed V, Q*_D is
    `(V / 3 km/s)^speed_slope [strength (s/at)^strength_slope + gravity (s/at)^gravity_slope]`."""

    strength: _Energy = Field(description="The material's strength at the radius `at`.")
    strength_slope: _Slope = Field(0.0, description="Its exponent in radius.")
    gravity: _Energy = Field(0.0, description="The gravitational binding at the radius `at`.")
    gravity_slope: _Slope = Field(0.0, description="Its exponent in radius.")
    at: Radius = Field(1.0, description="The radius to which the two energies refer.")
    speed_slope: Annotated[Number, within(0, 1.5)] = Field(
        0.0, description="The exponent of the impact speed."
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.strength == self.gravity == 0:
            raise InvalidKeyError("strength", "must be above zero, unless gravity is")
        if self.gravity and "gravity_slope" not in self.model_fields_set:
            raise InvalidKeyError("gravity_slope", "this key is missing; it goes with gravity")
        if (self.strength_slope or self.gravity_slope) and "at" not in self.model_fields_set:
            raise InvalidKeyError("at", "this key is missing; a slope needs a radius to refer to")
        return self

    @property
    def law(self) -> StrengthLaw:
        """The same law for radii in cm."""
        return StrengthLaw(
            self.strength / self.at**self.strength_slope,
            self.strength_slope,
            self.gravity / self.at**self.gravity_slope,
            self.gravity_slope,
            self.speed_slope,
        )


def _name_or_law(value: Any) -> str | StrengthSection:
    # A plain union would report a fault once for each of its members.
    if isinstance(value, str):
        return str(one_of(*LAW_NAMES).func(value))  # type: ignore[call-arg]
    return validate(StrengthSection, value)


def _written_law(law: str | StrengthSection) -> Any:
    return law if isinstance(law, str) else law.model_dump(mode="json")


Strength = Annotated[
    str | StrengthSection,
    PlainValidator(_name_or_law),
    PlainSerializer(_written_law),
    WithJsonSchema({"type": ["string", "object"]}),
]


def _radius_or_blowout(value: Any) -> float | str:
    if isinstance(value, str) and re.fullmatch(r"\s*blow[-_ ]?out\s*", value, re.IGNORECASE):
        return BLOWOUT
    return positive_quantity(value, RADIUS)


Smallest = Annotated[
    float | str,
    PlainValidator(_radius_or_blowout),
    PlainSerializer(lambda value: value if value == BLOWOUT else RADIUS.format(value)),
    WithJsonSchema({"type": "string"}),
]


class Collisions(FrozenSection):
    """What happens when bodies touch. A bare word stands for `outcome`."""

    other_words: ClassVar = {
        **dict.fromkeys(["type", "mode", "kind", "model"], "outcome"),
        **dict.fromkeys(["min", "r_min", "rmin", "s_min"], "smallest"),
        **dict.fromkeys(["qd", "q_d", "law"], "strength"),
        **dict.fromkeys(["epsilon", "eps", "elasticity"], "restitution"),
        "delta": "mass_ratio",
    }

    outcome: Annotated[str, one_of(*_KEYS_OF)] = Field(
        description="`bounce`, `merge`, or `fragment`, which runs from merging to disruption."
    )
    restitution: Annotated[Number, within(0, 1)] | None = Field(
        None, description="For `bounce`: the share of the normal speed that is kept. Default 0.5."
    )
    strength: Strength | None = Field(
        None,
        description="For `fragment`: a law of your own, or one of "
        + ", ".join(f"`{name}`" for name in LAW_NAMES)
        + f". Default `{DEFAULT_LAW}`.",
    )
    smallest: Smallest | None = Field(
        None,
        description="The radius at the mass grid's lower edge, below which fragments are lost, "
        "or `blowout` for the size that the star expels. "
        "By default the grid starts at the smallest bodies or, for `fragment`, at 1 mm if that "
        "is less.",
    )
    mass_ratio: Annotated[Number, within(1.05, 10)] | None = Field(
        None,
        description="δ, the ratio of masses in neighbouring batches of the mass grid. "
        "Default {merge:g} for `merge`, and {fragment:g} for `fragment`.".format(
            **DEFAULT_MASS_RATIO
        ),
    )
    sharp_edge: Switch | None = Field(
        None,
        description="For `fragment`: if true, nothing smaller than `smallest` exists, which makes "
        "waves in the size distribution. That is the default at `blowout`; at any other "
        "edge the cascade is taken to go on below it.",
    )

    @classmethod
    def from_shorthand(cls, value: Any) -> Any:
        return {"outcome": value} if isinstance(value, str) else value

    @model_validator(mode="after")
    def _complete(self) -> Self:
        for key in self.given(*type(self).model_fields):
            if key not in ("outcome", *_KEYS_OF[self.outcome]):
                outcomes = " or ".join(name for name, keys in _KEYS_OF.items() if key in keys)
                raise InvalidKeyError(key, f"belongs to outcome {outcomes}, not to {self.outcome}")
        if self.smallest == BLOWOUT and self.outcome != "fragment":
            raise InvalidKeyError("smallest", f"{BLOWOUT} belongs to outcome fragment")
        defaults = {
            "restitution": 0.5,
            "strength": DEFAULT_LAW,
            "mass_ratio": DEFAULT_MASS_RATIO.get(self.outcome),
            "sharp_edge": self.smallest == BLOWOUT,
        }
        missing = [key for key in _KEYS_OF[self.outcome] if getattr(self, key) is None]
        self._set_fields(**{key: defaults.get(key) for key in missing})
        return self

    def strength_law(self, density: float) -> StrengthLaw | None:
        """The law for bodies of this density in g/cm³; None if nothing breaks."""
        if isinstance(self.strength, str):
            return named_laws(density)[self.strength]
        return self.strength.law if self.strength else None
