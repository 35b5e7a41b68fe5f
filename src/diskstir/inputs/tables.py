"""A table from any source, as cells of text under headings and units."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

from diskstir.errors import InputError
from diskstir.inputs.column_units import ColumnUnit
from diskstir.inputs.numbers import clean, split_number
from diskstir.inputs.text import shown
from diskstir.inputs.units import Measure

HeaderScore: TypeAlias = Callable[[list[str]], int]
"""Counts the wanted columns among a row's cells. A header has at least two."""

UNIT_IN_HEADING = r"(?:[ _/,]*[(\[](?P<bracketed>.*)[)\]]|(?:[ _/,]+in)?[ _/,]+(?P<bare>.+))?"
"""What may follow a column's name, as in 'a (au)', 'a_au' or 'a in au'."""

_NUMERAL = re.compile(r"[-+]?[0-9.,]*[0-9](?:[ '’][0-9]{3}[0-9.,]*)*")
_ONE_MARK = re.compile(r"[-+]?[0-9]*([.,])[0-9]+")
_EITHER_WAY = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_GROUPED = re.compile(r"[-+]?[1-9][0-9]{0,2}([., '’])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)[.,][0-9]+)?")


@dataclass(frozen=True)
class Row:
    """One row of a table."""

    place: str
    """Such as 'line 7', for messages."""
    cells: list[str]
    """Trimmed, and at least as many as the header has. A masked cell is empty."""
    misfit: str = ""
    """'more' or 'fewer' if the row's cells may have shifted against the header's."""

    def check_fit(self) -> None:
        """Refuse a row whose cells may have shifted."""
        if self.misfit:
            advice = (
                "; decimal commas need semicolons between cells" if self.misfit == "more" else ""
            )
            raise InputError(f"{self.place}: {self.misfit} cells than the header has{advice}")


@dataclass(frozen=True)
class Table:
    """Headings as typed, the unit declared for each column apart from its heading, and rows."""

    header: list[str]
    units: list[ColumnUnit | None]
    rows: list[Row]
    decimal_marks: frozenset[str] = frozenset(".")
    """The marks that the file shows to be decimal ones."""

    def quantity(self, cell: str, unit: ColumnUnit | None, measure: Measure | None) -> str:
        """Return a cell as `Measure.parse` takes it. Its own unit comes before its column's."""
        text = self.with_decimal_point(cell)
        if unit is None:
            return text
        number, own_unit = split_number(text)
        if own_unit:
            return text
        return f"{unit.convert(number, measure):.15g} {measure.unit if measure else ''}".strip()

    def with_decimal_point(self, cell: str) -> str:
        """Return a cell with a decimal point and no thousands separator."""
        text = clean(cell)
        if not (found := _NUMERAL.match(text)):
            return text
        numeral, rest = found[0], text[found.end() :]
        if one_mark := _ONE_MARK.fullmatch(numeral):
            if _may_be_thousands(text) and self.decimal_marks != {one_mark[1]}:
                raise InputError(
                    f"the '{one_mark[1]}' in {shown(cell)} could mark decimals or thousands; "
                    "use one decimal mark in the file and no thousands separator"
                )
        elif grouped := _GROUPED.fullmatch(numeral):
            numeral = numeral.replace(grouped[1], "")
        return numeral.replace(",", ".") + rest


def decimal_marks(rows: list[Row], delimiter: str) -> frozenset[str]:
    """Return the marks that the numbers of a delimited file show to be decimal ones."""
    if delimiter == ",":
        return frozenset(".")
    sure: set[str] = set()
    unsure: set[str] = set()
    for text in (clean(cell) for row in rows for cell in row.cells):
        if found := re.fullmatch(_ONE_MARK.pattern + r"([eE][-+]?[0-9]+)?( ?[a-zA-Z±].*)?", text):
            (unsure if _may_be_thousands(text) else sure).add(found[1])
    if not sure and unsure == {","} and delimiter != ";":
        return frozenset()
    return frozenset(sure or unsure)


def _may_be_thousands(text: str) -> bool:
    found = _EITHER_WAY.match(text)
    return found is not None and not re.match(r"[0-9]|[eE][-+0-9]", text[found.end() :])
