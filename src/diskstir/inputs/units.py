"""Quantities as people type them, in cgs.

Everyday units come from a table, which a test holds to astropy's values. Other units are left to
astropy, whose import would double the start-up of a small run.
"""

import math
import re
import warnings
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

from diskstir.errors import InputError
from diskstir.inputs.numbers import clean, rounded, split_number
from diskstir.inputs.text import shown
from diskstir.physics.constants import (
    AU,
    EARTH_MASS,
    KM,
    METRE,
    MICRON,
    PARSEC,
    SOLAR_LUMINOSITY,
    SOLAR_MASS,
    YEAR,
)
from diskstir.physics.radiation import SOLAR_WIND_RATE

_JUPITER_MASS = 1.8981245973360504e30
_CGS = {
    "length": "cm",
    "mass": "g",
    "time": "s",
    "density": "g/cm3",
    "surface density": "g/cm2",
    "speed": "cm/s",
    "specific energy": "erg/g",
    "angle": "rad",
    "luminosity": "erg/s",
    "temperature": "K",
    "mass loss": "g/s",
    "flux density": "erg/(s cm2 Hz)",
}
# In lower case and without separators, as _key leaves them.
_SPELLINGS = {
    "length": {
        AU: "au aus ua astronomicalunit astronomicalunits",
        KM: "km kms kilometre kilometres kilometer kilometers",
        METRE: "m metre metres meter meters",
        1.0: "cm",
        MICRON: "um μm micron microns micrometre micrometres micrometer micrometers",
        PARSEC: "pc parsec parsecs",
    },
    "mass": {
        SOLAR_MASS: "solmass msun msol m☉ m⊙ modot msolar solarmass solarmasses",
        EARTH_MASS: "earthmass earthmasses mearth me m⊕ m🜨 m♁ moplus",
        _JUPITER_MASS: "jupitermass jupitermasses jupmass mjup mjupiter mj",
        1e3: "kg",
        1.0: "g gram grams",
    },
    "time": {
        YEAR: "yr yrs y year years",
        1e3 * YEAR: "kyr kyrs",
        1e6 * YEAR: "myr myrs",
        1e9 * YEAR: "gyr gyrs",
        1.0: "s",
    },
    "angle": {1.0: "rad radian radians", math.pi / 180: "deg degree degrees °"},
    "density": {1.0: "g/cc"},
    "speed": {1.0: "cm/s", METRE: "m/s", KM: "km/s"},
    "specific energy": {1.0: "erg/g", 1e4: "j/kg"},
    "luminosity": {SOLAR_LUMINOSITY: "sollum lsun lsol l☉ l⊙ lodot"},
    "temperature": {1.0: "kelvin"},
}
EVERYDAY = {
    word: (dimension, factor)
    for dimension, units in _SPELLINGS.items()
    for factor, words in units.items()
    for word in words.split()
}
# Words that are units only where this dimension is expected.
_IN_CONTEXT = {("temperature", "k"): 1.0} | {
    ("mass loss", word): SOLAR_WIND_RATE
    for word in ("solar", "solarwind", "mdotsun", "mdotsol", "ṁsun", "ṁ☉", "ṁ⊙")
}
# A lone M is more likely a mass than a metre, and 'm e' or 'k m' may be a product.
_UNCLEAR = re.compile(r"M|[a-z]{1,2}[ .][a-z]")
_MILLI_OR_MEGA = {"myr", "myrs", "ma"}
_ELECTRON_OR_EARTH = re.compile(r"(?<![A-Za-z])(M_e|m_?e)(?![A-Za-z])")
_RATIO = re.compile(r"(.+?) ?(?:/| per ) ?([a-zA-Z]+)(?:\^|\*\*)?([23])?")
_PRODUCT = re.compile(r"(.+?) ?[ .*·⋅] ?([a-zA-Z]+)(?:\^|\*\*)?\(?-([123])\)?")
_MASS_OVER = {("time", 1): "mass loss", ("length", 2): "surface density", ("length", 3): "density"}
_LARGEST = 1e60


@dataclass(frozen=True)
class Measure:
    """A kind of quantity, with the unit in which it is written out."""

    dimension: str
    unit: str

    @property
    def factor(self) -> float:
        """The unit in cgs."""
        return unit_factor(self.unit, self.dimension)

    def parse(self, value: object) -> float:
        """Return text such as '100km', or a quantity of astropy, pint or unyt, in cgs."""
        number, unit = split_number(value)
        if not unit and self.dimension != "angle" and number != 0:
            raise InputError(
                f"{shown(value)} needs a unit of {self.dimension}, as in '{number:g} {self.unit}'"
            )
        cgs = number * unit_factor(unit or self.unit, self.dimension)
        if cgs and not 1 / _LARGEST < abs(cgs) < _LARGEST:
            raise InputError(f"{shown(value)} is beyond any physical {self.dimension}")
        return self.canonical(rounded(cgs, 15))

    def canonical(self, cgs: float) -> float:
        """The nearby value that survives being written out and read back."""
        return self.number(cgs) * self.factor

    def number(self, cgs: float) -> float:
        """The value in this measure's unit."""
        return rounded(cgs / self.factor)

    def format(self, cgs: float) -> str:
        """Return a value in cgs as text in this measure's unit."""
        return f"{self.number(cgs):.14g} {self.unit}"


DISTANCE = Measure("length", "au")
RADIUS = Measure("length", "km")
WAVELENGTH = Measure("length", "um")
SKY_DISTANCE = Measure("length", "pc")
FLUX = Measure("flux density", "mJy")
STAR_MASS = Measure("mass", "solMass")
DISK_MASS = Measure("mass", "earthMass")
BODY_MASS = Measure("mass", "g")
TIME = Measure("time", "yr")
DENSITY = Measure("density", "g/cm3")
SURFACE_DENSITY = Measure("surface density", "g/cm2")
SPEED = Measure("speed", "m/s")
SPECIFIC_ENERGY = Measure("specific energy", "erg/g")
ANGLE = Measure("angle", "rad")
LUMINOSITY = Measure("luminosity", "solLum")
TEMPERATURE = Measure("temperature", "K")
MASS_LOSS = Measure("mass loss", "solMass/yr")


@lru_cache(maxsize=256)
def unit_factor(unit: str, dimension: str) -> float:
    """Return the size in cgs of a typed `unit`, which must measure `dimension`."""
    text = re.sub(r"[${}\\]", "", re.sub(r"\\(rm|mathrm|,)", " ", clean(unit))).strip("* ")
    if text in _MILLI_OR_MEGA:
        raise InputError(f"{shown(unit)} would be a thousandth of a year; write Myr for a million")
    if _ELECTRON_OR_EARTH.search(text):
        raise InputError(
            f"{shown(unit)} would be the electron's mass; write Mearth for the Earth's"
        )
    if re.search(r"[,;] ?[0-9]", text):
        raise InputError("expected one value; a list goes in square brackets")
    if known := _IN_CONTEXT.get((dimension, _key(text))):
        return known
    found, factor = _everyday(text) or _from_astropy(text, dimension)
    if found != dimension:
        raise InputError(f"wrong dimension: {shown(unit)} is a unit of {found}, not of {dimension}")
    return factor


def is_unit(text: str) -> bool:
    """Return whether text names a unit of any quantity that a table may hold."""
    for dimension in _CGS.keys() - {dimension for dimension, _ in _IN_CONTEXT}:
        with suppress(InputError):
            return bool(unit_factor(text, dimension))
    return False


def _key(text: str) -> str:
    return re.sub(r"[ _.]", "", text.lower())


def _everyday(text: str) -> tuple[str, float] | None:
    if text == "mm":  # Not among the spellings, which ignore case: Mm is a megametre.
        return "length", 0.1
    if _key(text) in EVERYDAY and not _UNCLEAR.fullmatch(text):
        return EVERYDAY[_key(text)]
    parts = _RATIO.fullmatch(text) or _PRODUCT.fullmatch(text)
    if not parts:
        return None
    above, below, power = _key(parts[1]), _key(parts[2]), int(parts[3] or 1)
    (top, upper), (bottom, lower) = (EVERYDAY.get(part, ("", 1.0)) for part in (above, below))
    if top == "mass" and (dimension := _MASS_OVER.get((bottom, power))):
        return dimension, upper / lower**power
    return EVERYDAY.get(f"{above}/{below}") if power == 1 else None


def _from_astropy(text: str, dimension: str) -> tuple[str, float]:
    from astropy import units

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            unit = units.Unit(text)
        # astropy would read a second number as a factor.
        if not isinstance(unit, units.UnitBase) or unit.scale != 1:
            raise ValueError(text)
        for name, cgs in _CGS.items():
            if unit.is_equivalent(cgs):
                return name, float(unit.to(cgs))
        return str(unit.physical_type).replace("unknown", "something else"), math.nan
    except (ValueError, TypeError, ArithmeticError):
        known = {"length": "au, km, m", "mass": "Msun, Mearth, kg, g", "time": "yr, Myr, Gyr"}
        known |= {"luminosity": "Lsun, erg/s", "mass loss": "Msun/yr, solar"}
        hint = known.get(dimension, _CGS[dimension])
        raise InputError(f"unknown unit {shown(text)}; for {dimension}, try {hint}") from None
