"""What an inference takes for granted about the unseen bodies. Quantities are in cgs."""

import math
import os
from collections.abc import Mapping
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, model_validator

from diskstir.dust.grains import as_grains
from diskstir.errors import InputError
from diskstir.inference.belt import DUST_MEASURES, BeltDefaults
from diskstir.inputs.collisions import Smallest, Strength
from diskstir.inputs.fields import (
    Density,
    Eccentricity,
    Inclination,
    Integer,
    Number,
    Positive,
    Radius,
    Speed,
    Switch,
    one_of,
    within,
)
from diskstir.inputs.population import Population
from diskstir.inputs.quantities import is_absent
from diskstir.inputs.sections import FrozenSection, InvalidKeyError
from diskstir.inputs.text import shown
from diskstir.inputs.units import RADIUS
from diskstir.physics.constants import KM, METRE
from diskstir.physics.strength_laws import DEFAULT_LAW, StrengthLaw, named_laws

_SMALLEST = 1 * KM
_FINEST_DUST = 1e-4
_NARROWEST_RANGE = 1.1
"""The largest radius over the smallest, below which the batches of a power law run together."""

COLLISIONLESS, COLLISIONAL = "collisionless", "collisional"
_ONLY_IN = {
    COLLISIONLESS: ("batches", "continuous", "largest", "shattering_speed"),
    COLLISIONAL: ("grains", "smallest_grain", "least_radius", "compare"),
}
_ANNULI = {COLLISIONLESS: 21, COLLISIONAL: 7}


def _name_or_path(value: object) -> str:
    if not isinstance(value, str | os.PathLike):
        raise InputError(f"expected simple, blackbody or a file's path, found {shown(value)}")
    return os.fspath(value)


class Assumptions(FrozenSection):
    """The size distribution, the starting orbits and the resolution."""

    mode: Annotated[str, one_of(*_ONLY_IN)] = COLLISIONLESS
    q: Annotated[Number, within(0, 10)] = 3.5
    smallest: Radius | None = None
    batches: Annotated[Integer, within(1, 30)] = 5
    mass_ratio: Positive | None = None
    continuous: Switch = True
    density: Density = Population.model_fields["density"].default
    initial_e: Eccentricity = 1e-3
    initial_i: Inclination | None = None
    annuli: Annotated[Integer, within(1, 301)] | None = None
    largest: Radius = 500 * KM
    shattering_speed: Speed | None = None
    strength: Strength | None = None
    grains: Annotated[str, BeforeValidator(_name_or_path)] = "simple"
    smallest_grain: Smallest | None = None
    least_radius: Radius = 200 * KM
    compare: Switch = True
    planet_e: Annotated[Number, within(1e-3, 0.6)] = 0.1

    @model_validator(mode="after")
    def _check(self) -> Self:
        for mode, keys in _ONLY_IN.items():
            for key in keys if mode != self.mode else ():
                if getattr(self, key) != Assumptions.model_fields[key].default:
                    raise InvalidKeyError(key, f"belongs to the {mode} mode")
        self._set_fields(annuli=self.annulus_count)
        if self.annulus_count % 2 == 0:
            raise InvalidKeyError(
                "annuli", "must be odd, so that one is centred on the belt's radius"
            )
        if self.mass_ratio is not None and self.mass_ratio <= 1:
            raise InvalidKeyError("mass_ratio", f"must be above 1, not {self.mass_ratio:g}")
        if self.is_collisional:
            self._check_collisional()
        else:
            self._check_collisionless()
        return self

    def _check_collisional(self) -> None:
        if self.mass_ratio and not 1.4 <= self.mass_ratio <= 10:
            raise InvalidKeyError("mass_ratio", "must be from 1.4 to 10 where bodies collide")
        if not 2 <= self.q <= 4.5:
            raise InvalidKeyError("q", "must be from 2 to 4.5 where bodies collide")
        if not KM <= self.least_radius <= 3000 * KM:
            raise InvalidKeyError("least_radius", "must be from 1 to 3000 km")
        if self.smallest and self.smallest > min(self.least_radius / 2, 5 * KM):
            raise InvalidKeyError("smallest", "must be at most 5 km, and half of least_radius")
        if isinstance(self.smallest_grain, float) and not 1e-7 <= self.smallest_grain <= 1e-1:
            raise InvalidKeyError("smallest_grain", "must be from 0.001 um to 1 mm, or blowout")

    def _check_collisionless(self) -> None:
        if self.strength and self.shattering_speed:
            raise InvalidKeyError("strength", "sets the shattering speed too; keep one")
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

    @property
    def is_collisional(self) -> bool:
        """Whether the bodies collide."""
        return self.mode == COLLISIONAL

    @property
    def strength_law(self) -> StrengthLaw:
        """The law that `strength` stands for, or else the one that runs have by default."""
        law = self.strength or DEFAULT_LAW
        return named_laws(self.density)[law] if isinstance(law, str) else law.law

    @property
    def annulus_count(self) -> int:
        """The number of annuli, as given or by default."""
        return self.annuli or _ANNULI[self.mode]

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
        as_grains(self.grains)
        return Assumptions.model_validate(as_typed(self, Assumptions))

    @property
    def belt_defaults(self) -> dict[str, Any]:
        """The options that fill a row's empty cells."""
        return as_typed(self, BeltDefaults)


def with_mode(options: Mapping[str, Any], belt: Mapping[str, Any]) -> dict[str, Any]:
    """Return one belt's options, in the collisional mode if it has dust and they name no mode."""
    dust = [key for key in DUST_MEASURES if not is_absent(belt.get(key))]
    mode = options.get("mode") or (COLLISIONAL if dust else COLLISIONLESS)
    if dust and str(mode).strip().lower() == COLLISIONLESS:
        raise InputError(f"{dust[0]}: belongs to the {COLLISIONAL} mode")
    return {**options, "mode": mode}


def as_typed(section: FrozenSection, part: type[FrozenSection] | None = None) -> dict[str, Any]:
    """A section, or its keys that belong to `part`, as JSON data that loads again."""
    keys = set((part or type(section)).model_fields)
    return section.model_dump(mode="json", include=keys, exclude_none=True)
