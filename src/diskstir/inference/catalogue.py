"""A catalogue of belts. A row that cannot be used keeps its place, with the reason."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from diskstir.errors import InputError
from diskstir.inference.belt import COLLISIONAL_MEASURES, MEASURES, Belt, belt_keys
from diskstir.inference.entry import Entry
from diskstir.inference.headings import (
    CatalogueColumn,
    find_columns,
    header_score,
    standard_name,
)
from diskstir.inference.names import file_stems
from diskstir.inputs import limits
from diskstir.inputs.arguments import prefix_errors
from diskstir.inputs.measurements import parse_limit, split_measurement
from diskstir.inputs.numbers import clean, parse_number, split_number
from diskstir.inputs.sections import validate
from diskstir.inputs.table_sources import TableSource, read_table, source_name
from diskstir.inputs.tables import Row, Table
from diskstir.inputs.text import shown

_WANTED = "the columns name, age_myr, radius_au, width_au, or others named with --column"
_EMPTY = re.compile(r"-*|\.{3}|\?|[#<]?n/?a>?|nan( .*)?|null|none|\\nodata", re.IGNORECASE)
_SUMMARY = re.compile(r"(grand )?(totals?|sum|mean|average|median):?", re.IGNORECASE)
_ERRORS = ("minus", "plus", "error")


@dataclass(frozen=True)
class Catalogue:
    """A catalogue's rows, and the warnings about its columns."""

    entries: list[Entry]
    warnings: list[str]


def read_catalogue(
    source: TableSource,
    defaults: Mapping[str, Any],
    names: Mapping[str, str] | None = None,
    *,
    collisional: bool = False,
) -> Catalogue:
    """Read the belts of a table or its file.

    Parameters
    ----------
    source
        Anything that `read_table` reads.
    defaults
        Keys of `Belt` for the cells that a row leaves empty.
    names
        The catalogue's own heading for each of our names that it does not use.
    collisional
        Whether to read the columns that only the collisional mode uses.
    """
    table = read_table(source, lambda cells: header_score(cells, names or {}), _WANTED)
    with prefix_errors(origin := source_name(source)):
        columns, warnings = find_columns(
            table, names or {}, () if collisional else COLLISIONAL_MEASURES
        )
        if not table.rows:
            raise InputError("has no rows under its header")
    entries = [_entry(table, row, columns, defaults) for row in table.rows]
    return Catalogue(with_stems(entries), [f"{origin}: {text}" for text in warnings])


def with_stems(entries: Sequence[Entry]) -> list[Entry]:
    """Name each entry's files. Bad rows count too, so that mending one renames no other's."""
    stems = file_stems([entry.name for entry in entries])
    return [
        Entry(entry.name, entry.belt, entry.fault, *stem)
        for entry, stem in zip(entries, stems, strict=True)
    ]


def _entry(
    table: Table, row: Row, columns: list[CatalogueColumn], defaults: Mapping[str, Any]
) -> Entry:
    name = next(" ".join(row.cells[one.index].split()) for one in columns if one.key == "name")
    try:
        if row is table.rows[-1] and _SUMMARY.fullmatch(name):
            raise InputError(f"a last row called {shown(name)} is taken for a summary, not a belt")
        belt = validate(Belt, {**defaults, **_values(table, row, columns), "name": name})
    except InputError as error:
        reasons = "; ".join(map(_by_column, str(error).splitlines()))
        printable = "".join(c if c.isprintable() else " " for c in name[: limits.NAME_LENGTH])
        return Entry(printable, None, f"{row.place}: {reasons}")
    return Entry(belt.name, belt)


def _values(table: Table, row: Row, columns: list[CatalogueColumn]) -> dict[str, Any]:
    if row.misfit:
        advice = "quote a name that holds a comma or a space, and leave no cell out"
        raise InputError(f"{row.misfit} cells than the header has; {advice}")
    filled = [one for one in columns if not _EMPTY.fullmatch(clean(row.cells[one.index]))]
    values: dict[str, Any] = {"unused_errors": []}
    for key in MEASURES:
        with prefix_errors(key):
            parts = _parts(table, row, {one.part: one for one in filled if one.key == key})
            keys = belt_keys(key, parts)
        values["unused_errors"] += keys.pop("unused_errors", [])
        values |= keys
    return values


def _parts(table: Table, row: Row, columns: dict[str, CatalogueColumn]) -> dict[str, str]:
    """One quantity's value, errors and limit from all its columns, each number with its unit."""
    cells = {part: (row.cells[one.index], one) for part, one in columns.items()}
    if "value" in cells:
        text, column = cells.pop("value")
        in_cell = split_measurement(text)
        if in_cell.keys() & {"minus", "low"} and cells.keys() & {*_ERRORS, "low", "high"}:
            raise InputError("has errors both in its cell and in another column; keep one")
        if "limit" in in_cell and parse_limit(cells.get("limit", ("",))[0]) not in (
            "",
            in_cell["limit"],
        ):
            raise InputError("is marked as both an upper and a lower limit")
        cells |= {part: (text, column) for part, text in in_cell.items()}
    if error := cells.pop("error", None):
        cells = {"minus": error, "plus": error} | cells
    parts: dict[str, str] = {}
    for part, (text, column) in sorted(cells.items(), key=lambda item: item[0] != "value"):
        if part in ("limit", "convention"):
            parts[part] = text
        elif part in _ERRORS and column.unit and column.unit.logarithmic:
            if "value" in parts:
                dex = abs(parse_number(table.with_decimal_point(text)))
                parts[part] = _from_dex(parts["value"], -dex if part == "minus" else dex)
        else:
            parts[part] = table.quantity(text, column.unit, MEASURES[column.key])
    return parts


def _from_dex(value: str, dex: float) -> str:
    """The size of an error of `dex` in the logarithm of `value`."""
    number, unit = split_number(value)
    return f"{number * abs(10 ** min(dex, 30) - 1):.15g} {unit}".strip()


def _by_column(fault: str) -> str:
    key, colon, problem = fault.partition(": ")
    quantity, _, part = key.rpartition("_")
    heading = standard_name(quantity, part) if part in _ERRORS else standard_name(key)
    return heading + colon + problem.replace("this key is missing", "is empty")
