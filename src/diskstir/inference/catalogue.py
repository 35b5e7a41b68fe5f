"""A catalogue of belts from CSV. A row that cannot be used keeps its place, with the reason."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from os import PathLike
from typing import Any

from diskstir.errors import InputError
from diskstir.inference.belt import Belt
from diskstir.inference.names import file_stems
from diskstir.inputs import limits
from diskstir.inputs.arguments import prefix_errors
from diskstir.inputs.numbers import clean
from diskstir.inputs.sections import validate
from diskstir.inputs.tables import Row, Table, column_key, read_table
from diskstir.inputs.text import closest, shown

# Each column's key in `Belt`, and the unit of a bare number in it; None for text.
_COLUMNS: dict[str, tuple[str, str | None]] = {
    "name": ("name", None),
    "luminosity_lsun": ("luminosity", ""),
    "star_mass_msun": ("star_mass", "Msun"),
    "disk_mass_mearth": ("disk_mass", "Mearth"),
    "age_myr": ("age", "Myr"),
    "age_myr_minus": ("age_minus", "Myr"),
    "age_myr_plus": ("age_plus", "Myr"),
    "radius_au": ("radius", "au"),
    "width_au": ("width", "au"),
    "width_limit": ("width_limit", None),
    "width_convention": ("width_convention", None),
    "aspect_ratio": ("aspect_ratio", ""),
    "aspect_ratio_minus": ("aspect_ratio_minus", ""),
    "aspect_ratio_plus": ("aspect_ratio_plus", ""),
    "aspect_ratio_limit": ("aspect_ratio_limit", None),
    "aspect_ratio_convention": ("aspect_ratio_convention", None),
}
_COLUMN_OF = {key: column for column, (key, _) in _COLUMNS.items()}
_BY_LETTERS = {column.replace("_", ""): column for column in _COLUMNS}
_REQUIRED = ("name", "age_myr", "radius_au", "width_au")
_NOT_NEEDED = ("dust_mass_mearth", "")
_EMPTY = re.compile(r"-*|\.{3}|\?|#?n/?a|nan|null|none", re.IGNORECASE)
_SUMMARY = re.compile(r"(grand )?(totals?|sum|mean|average|median):?", re.IGNORECASE)


@dataclass(frozen=True)
class Entry:
    name: str
    belt: Belt | None
    fault: str = ""
    """Why there is no belt."""
    stem: str = ""
    """The name of its files."""
    is_duplicate: bool = False


@dataclass(frozen=True)
class Catalogue:
    entries: list[Entry]
    warnings: list[str]


def read_catalogue(path: str | PathLike[str], defaults: Mapping[str, Any]) -> Catalogue:
    """`defaults` holds values for the cells that a row leaves empty."""
    table = read_table(path, _is_header, f"the columns {', '.join(_REQUIRED)}")
    with prefix_errors(str(path)):
        columns = _find_columns(table.header)
        rows = [row for row in table.rows if not _is_decoration(row, columns)]
        if not rows:
            raise InputError("has no rows under its header")
    entries = [_entry(table, row, columns, defaults) for row in rows]
    return Catalogue(with_stems(entries), [f"{path}: {text}" for text in _ignored(table.header)])


def with_stems(entries: Sequence[Entry]) -> list[Entry]:
    """Bad rows keep their names reserved, so that mending one renames no other's files."""
    stems = file_stems([entry.name for entry in entries])
    return [
        Entry(entry.name, entry.belt, entry.fault, *stem)
        for entry, stem in zip(entries, stems, strict=True)
    ]


def _column(heading: str) -> str | None:
    letters = column_key(re.sub(r"[☉⊙]", "sun", heading).replace("⊕", "earth"))
    return _BY_LETTERS.get(letters.replace("_", "").replace("disc", "disk"))


def _is_header(cells: list[str]) -> bool:
    return len(set(map(_column, cells)) - {None}) >= 2


def _find_columns(header: list[str]) -> dict[str, int]:
    columns: dict[str, int] = {}
    for index, column in enumerate(map(_column, header)):
        if column in columns:
            raise InputError(f"two columns are called {column}; keep one")
        if column:
            columns[column] = index
    missing = [column for column in _REQUIRED if column not in columns]
    if not {"luminosity_lsun", "star_mass_msun"} & columns.keys():
        missing.append("star_mass_msun or luminosity_lsun")
    if missing:
        raise InputError("; ".join([f"has no column {', '.join(missing)}", *_ignored(header)]))
    return columns


def _ignored(header: list[str]) -> list[str]:
    absent = _COLUMNS.keys() - set(map(_column, header))
    lines = []
    for heading in header:
        if not _column(heading) and column_key(heading) not in _NOT_NEEDED:
            guess = closest(column_key(heading), sorted(absent))
            hint = f" (did you mean {guess}?)" if guess else ""
            lines.append(f"the column {shown(heading)} is ignored{hint}")
    return lines


def _is_decoration(row: Row, columns: dict[str, int]) -> bool:
    """A code fence, or a row that only repeats the units of the headings."""
    if row.cells[0].startswith("```") and not any(row.cells[1:]):
        return True
    units = {column_key(row.cells[columns[column]]) for column in _REQUIRED[1:]}
    return units == {"myr", "au"}


def _entry(table: Table, row: Row, columns: dict[str, int], defaults: Mapping[str, Any]) -> Entry:
    name = " ".join(row.cells[columns["name"]].split())
    try:
        if row is table.rows[-1] and _SUMMARY.fullmatch(name):
            raise InputError(f"a last row called {shown(name)} is taken for a summary, not a belt")
        belt = validate(Belt, {**defaults, **_values(table, row, columns), "name": name})
    except InputError as error:
        reasons = "; ".join(map(_by_column, str(error).splitlines()))
        printable = "".join(c if c.isprintable() else " " for c in name[: limits.NAME_LENGTH])
        return Entry(printable, None, f"line {row.line}: {reasons}")
    return Entry(belt.name, belt)


def _values(table: Table, row: Row, columns: dict[str, int]) -> dict[str, str]:
    if row.surplus:
        raise InputError("more cells than the header has; quote a name that holds a comma")
    values = {}
    for column, index in columns.items():
        (key, unit), cell = _COLUMNS[column], row.cells[index]
        if key != "name" and not _EMPTY.fullmatch(clean(cell)):
            with prefix_errors(key):
                values[key] = cell if unit is None else _quantity(table, cell, unit)
    return values


def _quantity(table: Table, cell: str, unit: str) -> str:
    parts = re.fullmatch(r"([<≤≲]=?|) ?(.*)", clean(cell))
    assert parts
    text = parts[1] + table.with_decimal_point(parts[2])
    return f"{text} {unit}".strip() if re.search(r"[0-9.]$", text) else text


def _by_column(fault: str) -> str:
    key, colon, problem = fault.partition(": ")
    return _COLUMN_OF.get(key, key) + colon + problem.replace("this key is missing", "is empty")
