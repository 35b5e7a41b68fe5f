"""What an inference takes for granted about the unseen bodies. Quantities are in cgs."""

import math
from collections.abc import Mapping
from typing import Annotated, Any, Self

from pydantic import PlainSerializer, model_validator

from diskstir.inference.belt import BeltDefaults
from diskstir.inputs.fields import (
    Density,
    Eccentricity,
    Inclination,
    Integer,
    Number,
    Positive,
    Radius,
    Switch,
    quantity,
    within,
)
from diskstir.inputs.population import Population
from diskstir.inputs.sections import FrozenSection, InvalidKeyError
from diskstir.inputs.units import RADIUS, SPEED
from diskstir.physics.constants import KM, METRE

_SMALLEST = 1 * KM
_FINEST_DUST = 1e-4
_NARROWEST_RANGE = 1.1
"""The largest radius over the smallest, below which the batches of a power law run together."""

Speed = Annotated[float, quantity(SPEED), PlainSerializer(SPEED.format)]


class Assumptions(FrozenSection):
    """The size distribution, the starting orbits and the resolution."""

    q: Annotated[Number, within(0, 10)] = 3.5
    smallest: Radius | None = None
    batches: Annotated[Integer, within(1, 30)] = 5
    mass_ratio: Positive | None = None
    continuous: Switch = True
    density: Density = Population.model_fields["density"].default
    initial_e: Eccentricity = 1e-3
    initial_i: Inclination | None = None
    annuli: Annotated[Integer, within(1, 301)] = 21
    largest: Radius = 500 * KM
    shattering_speed: Speed | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.annuli % 2 == 0:
            raise InvalidKeyError(
                "annuli", "must be odd, so that one is centred on the belt's radius"
            )
        if self.mass_ratio is not None and self.mass_ratio <= 1:
            raise InvalidKeyError("mass_ratio", f"must be above 1, not {self.mass_ratio:g}")
        if self.is_ladder and self.smallest is not None:
            raise InvalidKeyError(
                "smallest", "follows from the largest, given mass_ratio or one batch"
            )
        if not (self.continuous or self.is_ladder):
            raise InvalidKeyError("continuous", "can be false only with mass_ratio")
        if self.smallest is not None and self.smallest < _FINEST_DUST:
            raise InvalidKeyError("smallest", "must be at least a micron")
        if (self.batches - 1) * math.log10(self.mass_ratio or 1.0) > 36:
            raise InvalidKeyError(
                "mass_ratio", "with so many batches, the smallest would be below dust"
            )
        if self.largest < self.least_largest:
            least = f"{RADIUS.number(self.least_largest):.3g} km"
            raise InvalidKeyError("largest", f"must be at least {least} for this size distribution")
        return self

    @property
    def is_ladder(self) -> bool:
        """Whether the smallest radius is a fixed share of the largest."""
        return self.mass_ratio is not None or self.batches == 1

    @property
    def is_discrete(self) -> bool:
        """Whether the bodies have only the batches' own sizes."""
        return self.batches == 1 or not self.continuous

    def smallest_radius(self, largest: float) -> float:
        """Return the radius of the small bodies, given that of the largest."""
        if self.is_ladder:
            return largest / (self.mass_ratio or 1.0) ** ((self.batches - 1) / 3)
        return self.smallest or _SMALLEST

    @property
    def least_largest(self) -> float:
        """The lowest largest radius that this distribution can have."""
        if not self.is_ladder:
            return _NARROWEST_RANGE * (self.smallest or _SMALLEST)
        return max(METRE, 1e-2 * _FINEST_DUST / self.smallest_radius(1.0))

    @property
    def starting_i(self) -> float:
        """The rms inclination at t = 0."""
        return self.initial_i or max(self.initial_e / 2, 1e-12)


class Options(Assumptions, BeltDefaults):
    """All that can be set for a whole catalogue."""

    @classmethod
    def from_shorthand(cls, value: Any) -> Any:
        """None stands for an option's default."""
        if not isinstance(value, Mapping):
            return value
        return {key: item for key, item in value.items() if item is not None}

    @property
    def assumptions(self) -> Assumptions:
        """The options that describe the bodies and the runs."""
        return Assumptions.model_validate(as_typed(self, Assumptions))

    @property
    def belt_defaults(self) -> dict[str, Any]:
        """The options that fill a row's empty cells."""
        return as_typed(self, BeltDefaults)


def as_typed(section: FrozenSection, part: type[FrozenSection] | None = None) -> dict[str, Any]:
    """A section, or its keys that belong to `part`, as JSON data that loads again."""
    keys = set((part or type(section)).model_fields)
    return section.model_dump(mode="json", include=keys, exclude_none=True)
