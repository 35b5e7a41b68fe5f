"""The unit of a table's column, from its heading, a row of units or astropy."""

import math
import re
from dataclasses import dataclass
from typing import Any, Self

from diskstir.errors import InputError
from diskstir.inputs.numbers import clean
from diskstir.inputs.quantities import in_base_units
from diskstir.inputs.text import shown
from diskstir.inputs.units import Measure, unit_factor

_NO_UNIT = re.compile(r"-*|1|none|dimensionless|unitless|n/?a", re.IGNORECASE)
_LOGARITHM = re.compile(r"(?:dex|log|log10)(?: ?\((.*)\))?")
# 10+6yr is how CDS writes a million years.
_SCALED = re.compile(r"(?:10(?:\^|\*\*|(?=[-+]))|1e)[({]?([-+]?[0-9]{1,2})[)}]?[ .*]?([^0-9].*)?")
_IN_HEADING = re.compile(r"(.*?)[(\[](.*)[)\]](.*)|([^/]*)/(.+)()")


@dataclass(frozen=True)
class ColumnUnit:
    """A number x in the column stands for x × `scale` `name`, or for 10^x if `logarithmic`."""

    name: str = ""
    scale: float = 1.0
    logarithmic: bool = False

    @classmethod
    def from_text(cls, typed: str, *, cds: bool = False) -> Self | None:
        """Read a unit, or return None for none. In `cds` notation, brackets mean a logarithm."""
        text, logarithmic = clean(typed), False
        if found := re.fullmatch(r"\[(.*)\]|\((.*)\)", text):
            text, logarithmic = (found[1] or found[2] or "").strip(), cds and text[0] == "["
        if found := _LOGARITHM.fullmatch(text):
            text, logarithmic = found[1] or "", True
        if _NO_UNIT.fullmatch(text):
            return cls(logarithmic=True) if logarithmic else None
        if text in ("%", "percent"):
            return cls("", 0.01, logarithmic)
        if found := _SCALED.fullmatch(text):
            return cls(found[2] or "", 10.0 ** int(found[1]), logarithmic)
        return cls(text, 1.0, logarithmic)

    @classmethod
    def from_astropy(cls, unit: Any) -> Self | None:
        """Take an astropy unit as astropy means it, or by its spelling if that is unknown there."""
        logarithmic = str(getattr(unit, "function_unit", "")) == "dex"
        if hasattr(unit, "function_unit") and not logarithmic:
            return cls(str(unit))
        scale, name = in_base_units(unit.physical_unit if logarithmic else unit)
        if scale == 1 and not logarithmic:
            return cls.from_text(name, cds=True)
        return cls(name, scale, logarithmic)

    def factor(self, measure: Measure | None) -> float:
        """Return this unit in the unit of `measure`, which is None for a plain number."""
        if measure is None:
            if self.name:
                raise InputError(f"expected plain numbers, found the unit {shown(self.name)}")
            return self.scale
        if not self.name:
            raise InputError(f"needs a unit of {measure.dimension}")
        return self.scale * unit_factor(self.name, measure.dimension) / measure.factor

    def convert(self, number: float, measure: Measure | None) -> float:
        """Return a number of this column in the unit of `measure`."""
        if self.logarithmic:
            number = 10.0**number if number < 300 else math.inf
        return number * self.factor(measure)


def split_heading(heading: str) -> tuple[str, ColumnUnit | None]:
    """Split 'age (Myr)', 'age [Myr]' or 'age / Myr' into the name and the unit."""
    text = clean(heading[:200])
    if not (found := _IN_HEADING.fullmatch(text)):
        return text, None
    before, unit, after = (part for part in found.groups() if part is not None)
    return f"{before.strip()} {after.strip()}".strip(), ColumnUnit.from_text(unit)
