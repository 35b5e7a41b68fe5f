"""What is known of one observed belt. Its quantities are plain floats in cgs."""

from collections.abc import Mapping
from math import inf
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, PlainSerializer, model_validator

from diskstir.errors import InputError
from diskstir.inference.star import main_sequence_mass
from diskstir.inputs import units
from diskstir.inputs.fields import (
    DiskMass,
    Distance,
    MassLoss,
    Name,
    Number,
    Positive,
    StarMass,
    Temperature,
    Time,
    between,
    one_of,
    quantity,
    within,
)
from diskstir.inputs.measurements import LOWER, UPPER, parse_limit, split_measurement
from diskstir.inputs.numbers import parse_number, split_number
from diskstir.inputs.profiles import FWHM_PER_SIGMA
from diskstir.inputs.quantities import is_absent
from diskstir.inputs.sections import FrozenSection, InvalidKeyError
from diskstir.inputs.units import DISK_MASS, DISTANCE, LUMINOSITY, STAR_MASS, TIME, Measure
from diskstir.physics.constants import AU, SOLAR_MASS, YEAR

MYR = 1e6 * YEAR
FLAT = "flat"
MEASURES: dict[str, Measure | None] = {
    "luminosity": LUMINOSITY,
    "star_mass": STAR_MASS,
    "disk_mass": DISK_MASS,
    "age": TIME,
    "radius": DISTANCE,
    "width": DISTANCE,
    "aspect_ratio": None,
    "wavelength": units.WAVELENGTH,
    "dust_mass": DISK_MASS,
    "flux": units.FLUX,
    "fractional_luminosity": None,
    "flux_wavelength": units.WAVELENGTH,
    "distance": units.SKY_DISTANCE,
    "temperature": units.TEMPERATURE,
    "wind": units.MASS_LOSS,
}
"""A belt's measured quantities. None marks a plain number."""
DUST_MEASURES = ("flux", "fractional_luminosity", "dust_mass")
"""The measures of the amount of dust. Of those that a belt has, the first is used."""
COLLISIONAL_MEASURES = (*DUST_MEASURES, "flux_wavelength", "distance", "temperature", "wind")
"""Those that the collisionless mode has no use for."""
USUAL_WAVELENGTH = 0.13
"""That of ALMA's band 6, at which most thicknesses are measured."""

_PER_SIGMA = {"sigma": 1.0, "hwhm": FWHM_PER_SIGMA / 2, "fwhm": FWHM_PER_SIGMA}
_OPPOSITE = {UPPER: LOWER, LOWER: UPPER, "": ""}


def _solar_luminosities(value: object) -> object:
    return LUMINOSITY.number(LUMINOSITY.parse(value)) if split_number(value)[1] else value


def _without_minus(value: object) -> object:
    """A lower error is as often written with its sign as without."""
    number, unit = split_number(value)
    return f"{-number!r} {unit}".strip() if number < 0 else value


# In a result's inputs, true stands for an upper limit and false for none.
Limit = Annotated[
    str,
    BeforeValidator(parse_limit),
    PlainSerializer(lambda limit: limit if limit == LOWER else limit == UPPER),
]
Luminosity = Annotated[Number, within(1e-5, 1e7), BeforeValidator(_solar_luminosities)]
_Unsigned = BeforeValidator(_without_minus)
_Error = Annotated[Number, within(0, 10)]
_LuminosityError = Annotated[Number, within(0, 1e7), BeforeValidator(_solar_luminosities)]
_StarMassError = Annotated[float, quantity(STAR_MASS, zero=True), PlainSerializer(STAR_MASS.format)]
_MassError = Annotated[float, quantity(DISK_MASS, zero=True), PlainSerializer(DISK_MASS.format)]
_LengthError = Annotated[float, quantity(DISTANCE, zero=True), PlainSerializer(DISTANCE.format)]
_FluxError = Annotated[float, quantity(units.FLUX, zero=True), PlainSerializer(units.FLUX.format)]
_Flux = Annotated[float, quantity(units.FLUX), PlainSerializer(units.FLUX.format)]
_SkyError = Annotated[
    float, quantity(units.SKY_DISTANCE, zero=True), PlainSerializer(units.SKY_DISTANCE.format)
]
_Wavelength = Annotated[
    float,
    quantity(units.WAVELENGTH),
    between(3, 1e5, units.WAVELENGTH),
    PlainSerializer(units.WAVELENGTH.format),
]


class BeltDefaults(FrozenSection):
    """What a catalogue may give once for all its belts."""

    disk_mass: DiskMass | None = None
    width_convention: Annotated[str, one_of(*_PER_SIGMA, FLAT)] = "fwhm"
    aspect_ratio_convention: Annotated[str, one_of(*_PER_SIGMA)] = "sigma"
    wavelength: _Wavelength | None = None


class Belt(BeltDefaults):
    """An observed belt. The width, the aspect ratio and its errors are in its own conventions."""

    name: Name = "belt"
    star_mass: StarMass | None = None
    star_mass_minus: Annotated[_StarMassError, _Unsigned] | None = None
    star_mass_plus: _StarMassError | None = None
    luminosity: Luminosity | None = None
    luminosity_minus: Annotated[_LuminosityError, _Unsigned] | None = None
    luminosity_plus: _LuminosityError | None = None
    temperature: Annotated[Temperature, between(500, 2e5, units.TEMPERATURE)] | None = None
    wind: MassLoss | None = None
    distance: Annotated[_SkyError, between(0.1, 1e6, units.SKY_DISTANCE)] | None = None
    distance_minus: Annotated[_SkyError, _Unsigned] | None = None
    distance_plus: _SkyError | None = None
    age: Time
    age_minus: Annotated[Time, _Unsigned] | None = None
    age_plus: Time | None = None
    age_limit: Limit = ""
    radius: Distance
    radius_minus: Annotated[_LengthError, _Unsigned] | None = None
    radius_plus: _LengthError | None = None
    width: Distance
    width_minus: Annotated[_LengthError, _Unsigned] | None = None
    width_plus: _LengthError | None = None
    width_limit: Limit = ""
    aspect_ratio: Positive | None = None
    aspect_ratio_minus: Annotated[_Error, _Unsigned] | None = None
    aspect_ratio_plus: _Error | None = None
    aspect_ratio_limit: Limit = ""
    dust_mass: DiskMass | None = None
    dust_mass_minus: Annotated[_MassError, _Unsigned] | None = None
    dust_mass_plus: _MassError | None = None
    dust_mass_limit: Limit | None = None
    flux: _Flux | None = None
    flux_minus: Annotated[_FluxError, _Unsigned] | None = None
    flux_plus: _FluxError | None = None
    flux_limit: Limit | None = None
    flux_wavelength: _Wavelength | None = None
    fractional_luminosity: Annotated[Positive, within(0, 1)] | None = None
    fractional_luminosity_minus: Annotated[_Error, _Unsigned] | None = None
    fractional_luminosity_plus: _Error | None = None
    fractional_luminosity_limit: Limit | None = None
    unused_errors: tuple[str, ...] = ()
    """The quantities that came with errors which the intervals leave out."""

    @classmethod
    def from_shorthand(cls, value: Any) -> Any:
        """Drop absent values, and spread text such as '23±3 Myr' or '<0.1' over its keys."""
        if not isinstance(value, Mapping):
            return value
        given = {key: item for key, item in value.items() if not is_absent(item)}
        for key in [key for key in MEASURES if isinstance(given.get(key), str)]:
            try:
                keys = belt_keys(key, split_measurement(given.pop(key)))
                for other in keys.keys() & given.keys() - {"unused_errors"}:
                    if not other.endswith("limit") or parse_limit(given[other]) not in (
                        "",
                        keys[other],
                    ):
                        raise InputError(f"already says what {other} does; keep one")
            except InputError as error:
                raise InvalidKeyError(key, str(error)) from None
            unused = [*given.get("unused_errors", ()), *keys.get("unused_errors", ())]
            given |= keys | {"unused_errors": unused}
        return given

    @model_validator(mode="after")
    def _check(self) -> Self:
        if not self.given("star_mass", "luminosity"):
            raise InvalidKeyError("luminosity", "needed where the star's mass is not given")
        self._check_range("star_mass", 1e-3 * SOLAR_MASS, 1e3 * SOLAR_MASS, STAR_MASS)
        if self.disk_mass and self.disk_mass < 1:
            raise InvalidKeyError("disk_mass", "is less than a gram; check its unit")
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
        for key in ("aspect_ratio", *DUST_MEASURES):
            if getattr(self, key) is None and self.limit(key):
                raise InvalidKeyError(key, "is marked as a limit, but has no value")
        if self.dust_mass and self.dust_mass >= self.central_mass:
            raise InvalidKeyError("dust_mass", "outweighs the star")
        if self.flux and not self.distance:
            raise InvalidKeyError("distance", "needed beside a flux")
        if self.flux and not self.given("flux_wavelength", "wavelength"):
            raise InvalidKeyError("wavelength", "needed beside a flux")
        return self

    def _check_range(self, key: str, low: float, high: float, measure: Measure) -> None:
        value = getattr(self, key)
        if value is not None and not low <= value <= high:
            ends = (f"{measure.number(end):.3g}" for end in (low, high))
            raise InvalidKeyError(
                key, f"{measure.format(value)} is outside {' to '.join(ends)} {measure.unit}"
            )

    def limit(self, key: str) -> str:
        """Whether a quantity is an ``"upper"`` or a ``"lower"`` limit; empty if it is neither."""
        return getattr(self, f"{key}_limit", None) or ""

    def error(self, key: str, side: int) -> float:
        """The size of a quantity's lower (`side` −1) or upper (+1) error. A limit has none."""
        name = f"{key}_{'plus' if side > 0 else 'minus'}"
        return 0.0 if self.limit(key) or not getattr(self, key) else getattr(self, name, 0) or 0.0

    def at_errors(self, **sides: int) -> Self:
        """The belt with some quantities at their lower (−1) or upper (+1) error."""
        moved = {
            key: getattr(self, key) + side * self.error(key, side)
            for key, side in sides.items()
            if self.error(key, side)
        }
        for key, value in moved.items():
            if value <= 0:
                raise InputError(f"the {key.replace('_', ' ')}'s lower error reaches zero")
        return self.model_copy(update=moved)

    def at_corner(self, size: int, star: int) -> Self:
        """The belt with its radius and width, and its star's mass, at one end of their errors."""
        star_key = "star_mass" if self.star_mass else "luminosity"
        return self.at_errors(radius=size, width=size, **{star_key: star})

    @property
    def has_corners(self) -> bool:
        """Whether `at_corner` has any error to go by."""
        keys = "radius", "width", "star_mass" if self.star_mass else "luminosity"
        return any(self.error(key, side) for key in keys for side in (-1, 1))

    @property
    def dust_measure(self) -> str | None:
        """The one of `DUST_MEASURES` that is used."""
        return next(iter(self.given(*DUST_MEASURES)), None)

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
        """`full_width` over the standard deviation of the belt's profile."""
        return 12**0.5 if self.width_convention == FLAT else FWHM_PER_SIGMA

    @property
    def thickness(self) -> float | None:
        """The aspect ratio as σ_z / r = i_rms / √2."""
        return self.aspect_ratio and self.aspect_ratio / _PER_SIGMA[self.aspect_ratio_convention]

    @property
    def thickness_range(self) -> tuple[float, float]:
        """The range of `thickness` that its errors or its limit allow."""
        thickness, per_sigma = self.thickness or 0.0, _PER_SIGMA[self.aspect_ratio_convention]
        if self.aspect_ratio_limit:
            return (0.0, thickness) if self.aspect_ratio_limit == UPPER else (thickness, inf)
        minus, plus = self.aspect_ratio_minus or 0.0, self.aspect_ratio_plus or 0.0
        return max(thickness - minus / per_sigma, 0.0), thickness + plus / per_sigma

    @property
    def age_range(self) -> tuple[float, float]:
        """The range of the age that its errors allow, from zero at the least. A limit has none."""
        if self.age_limit:
            return self.age, self.age
        youngest = self.age - (self.age_minus or 0.0)
        return youngest if youngest >= YEAR else 0.0, self.age + (self.age_plus or 0.0)

    @property
    def mass_limits(self) -> set[str]:
        """The kinds of limit on the shattering mass, which rises with width and falls with age."""
        return {self.width_limit, _OPPOSITE[self.age_limit]} - {""}

    @property
    def radius_limits(self) -> set[str]:
        """The kinds of limit on the largest radius, which also rises with the aspect ratio."""
        return self.mass_limits | {self.aspect_ratio_limit} - {""}

    @property
    def missing_errors(self) -> list[str]:
        """The errors that the intervals would use, but that are not given."""
        keys = [] if self.age_limit else ["age_minus", "age_plus"]
        if self.aspect_ratio and not self.aspect_ratio_limit:
            keys += ["aspect_ratio_minus", "aspect_ratio_plus"]
        return [key for key in keys if getattr(self, key) is None]


def belt_keys(key: str, parts: Mapping[str, str]) -> dict[str, Any]:
    """Return the keys of `Belt` that the parts of one measured quantity stand for.

    Parameters
    ----------
    key
        One of `MEASURES`.
    parts
        As from `split_measurement`. A range without a value stands for its middle, with errors
        that reach its ends.
    """
    if parts.keys() & {"low", "high"}:
        parts = _range_as_errors(parts, MEASURES[key])
    keys: dict[str, Any] = {}
    for part, text in parts.items():
        name = key if part == "value" else f"{key}_{part}"
        if name in Belt.model_fields:
            keys[name] = text
        elif part != "limit":
            keys["unused_errors"] = [key] if "value" in parts else []
        elif parse_limit(text):
            raise InputError(
                "needs a value; only the age, width, aspect ratio and dust can be limits"
            )
    return keys


def _range_as_errors(parts: Mapping[str, str], measure: Measure | None) -> dict[str, str]:
    """Errors that are given as such come before those from the bounds."""
    texts = {part: parts[part] for part in ("low", "value", "high") if part in parts}
    if measure and any(split_number(text)[1] for text in texts.values()):
        numbers = {part: measure.number(measure.parse(text)) for part, text in texts.items()}
        unit = measure.unit
    else:
        numbers, unit = {part: parse_number(text) for part, text in texts.items()}, ""
    if list(numbers.values()) != sorted(numbers.values()):
        raise InputError("its range must run from low to high, and hold its value")
    others = {part: text for part, text in parts.items() if part not in texts}
    if len(numbers) == 1:
        ((end, text),) = texts.items()
        return others | {"value": text, "limit": LOWER if end == "low" else UPPER}
    value = numbers.get("value", sum(numbers.values()) / 2)
    found = {"value": value}
    for error, end in (("minus", "low"), ("plus", "high")):
        if end in numbers:
            found[error] = abs(numbers[end] - value)
    return {part: f"{number:.14g} {unit}".strip() for part, number in found.items()} | others
