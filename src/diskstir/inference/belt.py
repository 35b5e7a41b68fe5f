"""What is known of one observed belt. Its quantities are plain floats in cgs."""

import re
from collections.abc import Mapping
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, model_validator

from diskstir.errors import InputError
from diskstir.inference.star import main_sequence_mass
from diskstir.inputs.fields import (
    DiskMass,
    Distance,
    Name,
    Number,
    Positive,
    StarMass,
    Time,
    one_of,
    within,
)
from diskstir.inputs.numbers import clean, parse_boolean
from diskstir.inputs.profiles import FWHM_PER_SIGMA
from diskstir.inputs.sections import FrozenSection, InvalidKeyError
from diskstir.inputs.text import shown
from diskstir.inputs.units import DISTANCE, STAR_MASS, TIME, Measure
from diskstir.physics.constants import AU, SOLAR_MASS, YEAR

MYR = 1e6 * YEAR
FLAT = "flat"
_PER_SIGMA = {"sigma": 1.0, "hwhm": FWHM_PER_SIGMA / 2, "fwhm": FWHM_PER_SIGMA}
_AT_MOST = re.compile(r"(?:<=?|≤|≲) ?(.+)")
_SOLAR_LUMINOSITY = re.compile(r" ?(?:l_?sun|l_?sol|sol_?lum|l ?[☉⊙])$", re.IGNORECASE)


def _upper_limit(value: object) -> bool:
    if clean(str(value)).lower().rstrip(".") in ("upper", "upper limit", "<", "<=", "≤"):
        return True
    try:
        return parse_boolean(value)
    except InputError:
        raise InputError(f"expected 'upper' or nothing, found {shown(value)}") from None


def _without_solar_unit(value: object) -> object:
    if hasattr(value, "to_value"):
        return value.to_value("solLum")
    return _SOLAR_LUMINOSITY.sub("", clean(value)) if isinstance(value, str) else value


def _without_minus(value: object) -> object:
    """A lower error is as often written with its sign as without."""
    if isinstance(value, str):
        return clean(value).removeprefix("-")
    return abs(value) if isinstance(value, int | float) and value < 0 else value


UpperLimit = Annotated[bool, BeforeValidator(_upper_limit)]
Luminosity = Annotated[Number, within(1e-5, 1e7), BeforeValidator(_without_solar_unit)]
AspectError = Annotated[Number, within(0, 10)]


class BeltDefaults(FrozenSection):
    """What a catalogue may give once for all its belts."""

    disk_mass: DiskMass | None = None
    width_convention: Annotated[str, one_of(*_PER_SIGMA, FLAT)] = "fwhm"
    aspect_ratio_convention: Annotated[str, one_of(*_PER_SIGMA)] = "sigma"


class Belt(BeltDefaults):
    """The width, the aspect ratio and its errors are as typed, in the belt's conventions."""

    name: Name = "belt"
    star_mass: StarMass | None = None
    luminosity: Luminosity | None = None
    age: Time
    age_minus: Annotated[Time, BeforeValidator(_without_minus)] | None = None
    age_plus: Time | None = None
    radius: Distance
    width: Distance
    width_limit: UpperLimit = False
    aspect_ratio: Positive | None = None
    aspect_ratio_minus: Annotated[AspectError, BeforeValidator(_without_minus)] | None = None
    aspect_ratio_plus: AspectError | None = None
    aspect_ratio_limit: UpperLimit = False

    @classmethod
    def from_shorthand(cls, value: Any) -> Any:
        """None and NaN stand for an absent value, and '<0.1' for an upper limit."""
        if not isinstance(value, Mapping):
            return value
        given = {key: item for key, item in value.items() if not _is_absent(item)}
        for key in ("width", "aspect_ratio"):
            if isinstance(given.get(key), str) and (found := _AT_MOST.fullmatch(clean(given[key]))):
                given |= {key: found[1], f"{key}_limit": True}
        return given

    @model_validator(mode="after")
    def _check(self) -> Self:
        if not self.given("star_mass", "luminosity"):
            raise InvalidKeyError("luminosity", "needed where the star's mass is not given")
        self._check_range("star_mass", 1e-3 * SOLAR_MASS, 1e3 * SOLAR_MASS, STAR_MASS)
        self._check_range("age", YEAR, 2e10 * YEAR, TIME)
        self._check_range("age_plus", 0.0, 1e11 * YEAR, TIME)
        self._check_range("radius", 1e-3 * AU, 1e5 * AU, DISTANCE)
        self._check_range("width", 1e-5 * self.radius, 100 * self.radius, DISTANCE)
        if self.width_convention == FLAT and self.width >= 2 * self.radius:
            raise InvalidKeyError("width", "a flat belt this wide would reach the star")
        if self.disk_mass and self.disk_mass >= self.central_mass:
            raise InvalidKeyError("disk_mass", "outweighs the star")
        if self.thickness and self.thickness >= 1:
            raise InvalidKeyError(
                "aspect_ratio", "is height over radius, so it must be well below 1"
            )
        if self.aspect_ratio is None and self.aspect_ratio_limit:
            raise InvalidKeyError("aspect_ratio", "is marked as a limit, but has no value")
        return self

    def _check_range(self, key: str, low: float, high: float, measure: Measure) -> None:
        value = getattr(self, key)
        if value is not None and not low <= value <= high:
            ends = (f"{measure.number(end):.3g}" for end in (low, high))
            raise InvalidKeyError(
                key, f"{measure.format(value)} is outside {' to '.join(ends)} {measure.unit}"
            )

    @property
    def central_mass(self) -> float:
        """The star's mass as given, or else from its luminosity."""
        return self.star_mass or main_sequence_mass(self.luminosity or 0.0)

    @property
    def full_width(self) -> float:
        """A Gaussian belt's FWHM, or the distance between a flat belt's edges."""
        if self.width_convention == FLAT:
            return self.width
        return self.width / _PER_SIGMA[self.width_convention] * FWHM_PER_SIGMA

    @property
    def full_width_per_rms(self) -> float:
        return 12**0.5 if self.width_convention == FLAT else FWHM_PER_SIGMA

    @property
    def thickness(self) -> float | None:
        """The aspect ratio as σ_z / r = i_rms / √2."""
        return self.aspect_ratio and self.aspect_ratio / _PER_SIGMA[self.aspect_ratio_convention]

    @property
    def thickness_range(self) -> tuple[float, float]:
        """`thickness` less and plus its errors; an upper limit reaches down to zero."""
        thickness, per_sigma = self.thickness or 0.0, _PER_SIGMA[self.aspect_ratio_convention]
        if self.aspect_ratio_limit:
            return 0.0, thickness
        minus, plus = self.aspect_ratio_minus or 0.0, self.aspect_ratio_plus or 0.0
        return max(thickness - minus / per_sigma, 0.0), thickness + plus / per_sigma

    @property
    def age_range(self) -> tuple[float, float]:
        """The age less and plus its errors, from zero at the least."""
        youngest = self.age - (self.age_minus or 0.0)
        return youngest if youngest >= YEAR else 0.0, self.age + (self.age_plus or 0.0)

    @property
    def missing_errors(self) -> list[str]:
        keys = ["age_minus", "age_plus"]
        if self.aspect_ratio and not self.aspect_ratio_limit:
            keys += ["aspect_ratio_minus", "aspect_ratio_plus"]
        return [key for key in keys if getattr(self, key) is None]


def _is_absent(value: object) -> bool:
    return value is None or (isinstance(value, float) and value != value)
