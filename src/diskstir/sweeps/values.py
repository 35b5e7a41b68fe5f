"""An axis's values in one form, however they were typed, and the file names made from them."""

import math
import re
import unicodedata
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from diskstir.errors import InputError
from diskstir.inputs.numbers import rounded, split_number
from diskstir.inputs.units import unit_factor
from diskstir.physics.constants import AU, EARTH_MASS, SOLAR_MASS
from diskstir.storage.names import slug

PLAIN = "1"
"""The unit of a plain number."""

_DIGITS = 12
_UNITS = {
    "length": ("au", "km", "m"),
    "mass": ("Msun", "Mearth", "Mjup", "g"),
    "time": ("yr", "kyr", "Myr", "Gyr"),
    "density": ("g/cm3",),
    "surface density": ("g/cm2",),
    "angle": ("rad",),
    "specific energy": ("erg/g",),
    "speed": ("km/s", "m/s"),
    "luminosity": ("Lsun",),
    "temperature": ("K",),
    "mass loss": ("Msun/yr",),
}
_SMALLEST_ORBIT = 1e-3 * AU
_LONGEST_WORD = 40
_LONGEST_NAME = 150


@dataclass(frozen=True)
class Value:
    """A number, a quantity or a word."""

    text: str
    """Its one spelling."""
    number: float | None = None
    """In cgs; None for a word."""
    dimension: str = ""

    def to(self, unit: str) -> float:
        """Return the number in `unit`, to 12 digits."""
        assert self.number is not None
        factor = unit_factor(unit, self.dimension) if self.dimension else 1.0
        return rounded(self.number / factor, _DIGITS)

    @property
    def slug(self) -> str:
        """The value as part of a file's name."""
        if self.number is None:
            return slug(self.text)
        return re.sub("[ /]", "", self.text)


def read_value(typed: Any) -> Value:
    """Return the one form of whatever stands on an axis. Lists and mappings become words."""
    if typed is None or isinstance(typed, bool):
        return Value(str(typed).lower())
    if isinstance(typed, Mapping):
        parts = [f"{key} {read_value(typed[key]).slug}" for key in sorted(typed)]
        return Value(_word(" ".join(parts)))
    if isinstance(typed, list):
        return Value(_word(" ".join(read_value(item).slug for item in typed)))
    with suppress(InputError):
        number, unit = split_number(typed)
        if not unit:
            return Value(_spelt(number), number)
        # A case called 10k is more likely a count than a temperature.
        for dimension in _UNITS if unit != "k" else ():
            with suppress(InputError):
                return _quantity(number * unit_factor(unit, dimension), dimension)
    return Value(_word(unicodedata.normalize("NFC", str(typed))))


def _quantity(cgs: float, dimension: str) -> Value:
    if dimension == "angle":  # as a bare inclination is in radians
        return Value(_spelt(cgs), cgs)
    spellings = [(_spelt(cgs / unit_factor(unit, dimension)), unit) for unit in _UNITS[dimension]]
    return Value(" ".join(min(spellings, key=lambda pair: _awkwardness(pair[0]))), cgs, dimension)


def _awkwardness(number: str) -> tuple[int, float]:
    """Few digits matter most, and then a size from 1 to several hundred."""
    digits = re.sub(r"e.*|\D", "", number).strip("0")
    return len(digits), abs(math.log10(abs(float(number)) or 1) - 1.4)


def _spelt(number: float) -> str:
    number = rounded(number, _DIGITS)
    if number == 0 or 1e-4 <= abs(number) < 1e5:
        return f"{number:.{_DIGITS}g}"
    digits, exponent = f"{number:.{_DIGITS - 1}e}".split("e")
    return f"{digits.rstrip('0').rstrip('.')}e{int(exponent)}"


def _word(text: str) -> str:
    """The text if it is harmless in a table, a page and a figure, else its slug."""
    harmless = re.fullmatch(rf"[^\W_][\w .+-]{{0,{_LONGEST_WORD}}}", text)
    return text if harmless else slug(text)


def run_name(values: Mapping[str, Value]) -> str:
    """Return the readable name of the run at these values, whatever the order of the axes."""
    return slug("_".join(f"{axis}-{values[axis].slug}" for axis in sorted(values)), _LONGEST_NAME)


def common_unit(values: Sequence[Value]) -> str | None:
    """Return the unit of an axis's coordinate, or None if its values are best taken as words."""
    numbers = [abs(value.number) for value in values if value.number is not None]
    if len(numbers) < len(values) or len({value.dimension for value in values}) > 1:
        return None
    dimension, largest = values[0].dimension, max(numbers)
    if dimension == "length":
        return "au" if largest >= _SMALLEST_ORBIT else "km"
    if dimension == "mass":
        if largest >= 1e-2 * SOLAR_MASS:
            return "solMass"
        in_grams = all(value.text.endswith(" g") for value in values)
        return "g" if in_grams or largest < 1e-6 * EARTH_MASS else "earthMass"
    return _UNITS[dimension][0] if dimension else PLAIN
