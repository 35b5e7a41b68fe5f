"""The types of a typed model's values: each reads what people type and writes one form."""

import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sized
from numbers import Integral
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, PlainSerializer

from diskstir.errors import InputError
from diskstir.inputs import limits, units
from diskstir.inputs.numbers import clean, parse_boolean, parse_integer, parse_number, rounded
from diskstir.inputs.quantities import elements, is_scalar_object
from diskstir.inputs.text import closest, shown


def quantity(measure: units.Measure, *, zero: bool = False) -> BeforeValidator:
    """Return a validator that reads a positive quantity into cgs; `zero` allows zero too."""
    return BeforeValidator(lambda value: positive_quantity(value, measure, zero=zero))


def positive_quantity(value: object, measure: units.Measure, *, zero: bool = False) -> float:
    """Return a quantity above zero, or from zero on, in cgs."""
    return _positive(measure.parse(value), value, zero)


def _positive(number: float, typed: object, zero: bool = False) -> float:
    if number < 0:
        raise InputError(f"{shown(typed)} is negative")
    if number == 0 and not zero:
        raise InputError("must be above zero")
    return number


def within(low: float, high: float) -> AfterValidator:
    """Return a validator that holds a number to a closed range."""

    def check(number: float) -> float:
        if number < low:
            raise InputError(f"must be at least {low:g}, not {number:g}")
        if number > high:
            raise InputError(f"{number:g} is above the limit of {high:g}")
        return number

    return AfterValidator(check)


def between(low: float, high: float, measure: units.Measure) -> AfterValidator:
    """Return a validator that holds a quantity to a range, given in the measure's unit."""

    def check(cgs: float) -> float:
        if not low <= measure.number(cgs) <= high:
            raise InputError(f"{measure.format(cgs)} is outside {low:g} to {high:g} {measure.unit}")
        return cgs

    return AfterValidator(check)


def one_of(*words: str, **synonyms: str) -> BeforeValidator:
    """Return a validator that reads one of a few words, in any letter case."""

    def parse(value: object) -> str:
        word = clean(value).lower() if isinstance(value, str) else ""
        word = synonyms.get(word, word)
        if word in words:
            return word
        guess = closest(word, words)
        hint = f"; did you mean '{guess}'?" if guess else ""
        raise InputError(f"{shown(value)} is not one of {', '.join(words)}{hint}")

    return BeforeValidator(parse)


def as_list(value: Any, longest: int) -> list[Any]:
    """Return a list, an array, a column or a lone value as a list whose entries keep their unit."""
    lone = isinstance(value, str | bytes | Mapping) or is_scalar_object(value)
    if lone or not (isinstance(value, Sized) and isinstance(value, Iterable)):
        return [value]
    if len(value) > longest:
        raise InputError(f"{len(value):,} entries are above the limit of {longest:,}")
    if len(value) == 0:
        raise InputError("the list is empty")
    return elements(value)


def listed(longest: int) -> BeforeValidator:
    """Return a validator that reads a list of up to `longest` entries, as `as_list` does."""
    return BeforeValidator(lambda value: as_list(value, longest))


def _name(value: object) -> str:
    if isinstance(value, bool) or not isinstance(value, str | Integral):
        raise InputError(f"expected text, found {shown(value)}; put it in quotes")
    name = unicodedata.normalize("NFC", str(value)).strip()
    if not 0 < len(name) <= limits.NAME_LENGTH:
        raise InputError(f"needs 1 to {limits.NAME_LENGTH} characters")
    if any(unicodedata.category(letter) in ("Cc", "Cs", "Zl", "Zp") for letter in name):
        raise InputError(f"{shown(name)} holds a line break or a control character")
    return name


def _dispersion(parse: Callable[[object], float], below: float, why: str) -> BeforeValidator:
    def check(value: object) -> float:
        number = _positive(rounded(parse(value)), value, zero=True)
        if number < 1e-12:
            raise InputError("must be at least 1e-12, as the stirring rates divide by it")
        if number >= below:
            raise InputError(f"{shown(value)} is too large: {why}")
        return number

    return BeforeValidator(check)


def _written(measure: units.Measure) -> PlainSerializer:
    return PlainSerializer(measure.format)


Name = Annotated[str, BeforeValidator(_name)]
Switch = Annotated[bool, BeforeValidator(parse_boolean)]
Integer = Annotated[int, BeforeValidator(parse_integer)]
Number = Annotated[float, BeforeValidator(lambda value: rounded(parse_number(value)))]
Positive = Annotated[Number, AfterValidator(lambda number: _positive(number, number))]
Spacing = Annotated[str, one_of("log", "linear", logarithmic="log", lin="linear")]
Eccentricity = Annotated[float, _dispersion(parse_number, 1, "a bound orbit has e below 1")]
Inclination = Annotated[
    float, _dispersion(units.ANGLE.parse, 1.5, "it is in radians, unless written like '2 deg'")
]

Distance = Annotated[float, quantity(units.DISTANCE), _written(units.DISTANCE)]
Radius = Annotated[float, quantity(units.RADIUS), _written(units.RADIUS)]
StarMass = Annotated[float, quantity(units.STAR_MASS), _written(units.STAR_MASS)]
DiskMass = Annotated[float, quantity(units.DISK_MASS), _written(units.DISK_MASS)]
BodyMass = Annotated[float, quantity(units.BODY_MASS), _written(units.BODY_MASS)]
Density = Annotated[float, quantity(units.DENSITY), _written(units.DENSITY)]
Time = Annotated[float, quantity(units.TIME, zero=True), _written(units.TIME)]
Column = Annotated[float, quantity(units.SURFACE_DENSITY), _written(units.SURFACE_DENSITY)]
Speed = Annotated[float, quantity(units.SPEED), _written(units.SPEED)]
Luminosity = Annotated[float, quantity(units.LUMINOSITY), _written(units.LUMINOSITY)]
Temperature = Annotated[float, quantity(units.TEMPERATURE), _written(units.TEMPERATURE)]
MassLoss = Annotated[float, quantity(units.MASS_LOSS, zero=True), _written(units.MASS_LOSS)]
TableDistance = Annotated[float, quantity(units.DISTANCE, zero=True), _written(units.DISTANCE)]
TableColumn = Annotated[
    float, quantity(units.SURFACE_DENSITY, zero=True), _written(units.SURFACE_DENSITY)
]
