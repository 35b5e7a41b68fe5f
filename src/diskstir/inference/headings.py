"""Which of a catalogue's columns holds what, and in which unit."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import Annotated, Any

from pydantic import BeforeValidator

from diskstir.errors import InputError
from diskstir.inference.belt import MEASURES
from diskstir.inputs.column_units import ColumnUnit, split_heading
from diskstir.inputs.fields import as_list
from diskstir.inputs.numbers import clean
from diskstir.inputs.tables import Table
from diskstir.inputs.text import closest, shown
from diskstir.inputs.units import EVERYDAY

STANDARD_NAMES = {
    "name": "name",
    "luminosity": "luminosity_lsun",
    "star_mass": "star_mass_msun",
    "disk_mass": "disk_mass_mearth",
    "age": "age_myr",
    "radius": "radius_au",
    "width": "width_au",
    "wavelength": "wavelength_mm",
    "dust_mass": "dust_mass_mearth",
    "flux": "flux_mjy",
    "flux_wavelength": "flux_wavelength_mm",
    "distance": "distance_pc",
    "temperature": "temperature_k",
}
"""The documented heading for a quantity. Any other is its own heading."""

# The longest come first, so that flux_wavelength is not taken for a flux.
_QUANTITIES = {key.replace("_", ""): key for key in sorted(("name", *MEASURES), key=len)[::-1]}
_UNITS_BY_CASE = {"mm": ("length", "mm"), "k": ("temperature", "K")}
_UNITS_BY_CASE |= {unit.lower(): ("flux density", unit) for unit in ("Jy", "mJy", "uJy")}
"""Units that may end a name, although elsewhere their letter case matters."""
_CDS_PREFIXES = {"e_": "error", "E_": "plus", "b_": "low", "B_": "high", "l_": "limit"}
_ENDINGS = {"err": "error", "min": "low", "max": "high", "lim": "limit"}
_HEADING = re.compile(
    rf"({'|'.join(_QUANTITIES)})(.*?)(minus|plus|error|limit|convention|{'|'.join(_ENDINGS)}|)"
)
_CELL_WITH_UNIT = re.compile(r"[0-9)}$] ?(?![eE][-+0-9])[^\W\d_]")
_AGE_ERRORS = ("age_myr_minus", "age_myr_plus")
_WORDS = ("limit", "convention")
_MAPPED, _STANDARD, _OTHER = range(3)


@dataclass(frozen=True)
class CatalogueColumn:
    """A column that holds one `part` of a quantity, such as its value or its lower error."""

    key: str
    part: str
    unit: ColumnUnit | None
    named_unit: ColumnUnit | None = None
    """The unit that ends its name, as in age_myr."""
    index: int = -1


def column_map(value: Any) -> dict[str, str]:
    """Return their heading for each of our names, from a mapping or text like 'age_myr=Age'."""
    if isinstance(value, Mapping):
        pairs = [(str(ours), str(theirs)) for ours, theirs in value.items()]
    else:
        pairs = [str(entry).partition("=")[::2] for entry in as_list(value, 100)] if value else []
    names = {ours.strip(): theirs.strip() for ours, theirs in pairs}
    for ours, theirs in names.items():
        if not theirs or not _interpret(ours):
            guess = closest(ours, [*STANDARD_NAMES.values(), *_AGE_ERRORS, *MEASURES])
            hint = f"; did you mean {guess}?" if guess and theirs else ""
            form = "our name first and then the catalogue's, as in age_myr=Age"
            raise InputError(f"expected {form}, found {shown(f'{ours}={theirs}')}{hint}")
    if len(names) < len(pairs):
        raise InputError("gives one of our names twice")
    return names


ColumnMap = Annotated[dict[str, str], BeforeValidator(column_map)]


def header_score(cells: list[str], names: Mapping[str, str]) -> int:
    """Count the different things that a row's cells would name as headings."""
    columns = (_mapped(cell, names) or _interpret(cell) for cell in cells)
    return len({(column.key, column.part) for column in columns if column})


def find_columns(
    table: Table, names: Mapping[str, str], unused: Collection[str] = ()
) -> tuple[list[CatalogueColumn], list[str]]:
    """Work out what a catalogue's columns hold.

    Parameters
    ----------
    table
        The catalogue.
    names
        The catalogue's own heading for each of our names that it does not use.
    unused
        The quantities whose columns are passed over.

    Returns
    -------
    The columns to read, and a warning for each that is ignored or whose name is misleading.
    """
    for theirs in names.values():
        if not any(_is_called(heading, theirs) for heading in table.header):
            guess = closest(theirs, table.header)
            hint = f"; did you mean {shown(guess)}?" if guess else ""
            raise InputError(f"has no column {shown(theirs)}{hint}")
    columns, ignored = _choose(table, names, unused)
    warnings = [_ignored(table.header[n], ignored[n], columns) for n in sorted(ignored)]
    found = {key for key, part in columns if part == "value"}
    found |= {key for key, part in columns if part == "low" and (key, "high") in columns}
    missing = [
        STANDARD_NAMES[key] for key in ("name", "age", "radius", "width") if key not in found
    ]
    if not {"luminosity", "star_mass"} & found:
        missing.append("star_mass_msun or luminosity_lsun")
    if missing:
        advice = f"name your own with --column {missing[0].split()[0]}=HEADING"
        raise InputError("; ".join([f"has no column {', '.join(missing)}", *warnings, advice]))
    warnings += [
        f"the column {shown(table.header[column.index])} is read in the unit declared for it, "
        "not the one in its name"
        for column in columns.values()
        if _is_misnamed(column)
    ]
    return [_with_inherited_unit(table, one, columns) for one in columns.values()], warnings


def _letters(name: str) -> str:
    text = re.sub(r"[☉⊙]", "sun", name).replace("⊕", "earth")
    return re.sub(r"[\W_]+", "", text.lower()).replace("disc", "disk")


def _interpret(heading: str) -> CatalogueColumn | None:
    """What a heading in our own words means."""
    name, unit = split_heading(heading)
    if prefixed := _CDS_PREFIXES.get(name[:2]):
        name = name[2:]
    if not (found := _HEADING.fullmatch(_letters(name))) or (prefixed and found[3]):
        return None
    key, ending = _QUANTITIES[found[1]], found[2]
    part = prefixed or _ENDINGS.get(found[3], found[3]) or "value"
    measure = MEASURES.get(key)
    # In a name, letter case says nothing: age_myr is in Myr.
    usual = EVERYDAY.get(ending, ("",))[0], ending.capitalize() if len(ending) > 1 else ending
    dimension, spelling = _UNITS_BY_CASE.get(ending, usual)
    if ending and not (measure and dimension == measure.dimension):
        return None
    if (key == "name" and part != "value") or (
        part == "convention" and key not in ("width", "aspect_ratio")
    ):
        return None
    named = ColumnUnit(spelling) if ending else None
    return CatalogueColumn(key, part, unit or named, named)


def _is_called(heading: str, name: str) -> bool:
    return clean(name) in (clean(heading), split_heading(heading)[0])


def _mapped(heading: str, names: Mapping[str, str]) -> CatalogueColumn | None:
    """What a heading means by the user's map, which covers its e_ and l_ columns too."""
    for prefix, part in {"": "", **_CDS_PREFIXES}.items():
        for ours, theirs in names.items():
            if _is_called(heading, prefix + theirs) and (column := _interpret(ours)):
                unit = split_heading(heading)[1]
                if not prefix:
                    return replace(column, unit=unit or column.unit, named_unit=None)
                if column.part == "value":
                    return CatalogueColumn(column.key, part, unit)
    return None


def _choose(
    table: Table, names: Mapping[str, str], unused: Collection[str]
) -> tuple[dict[tuple[str, str], CatalogueColumn], dict[int, str]]:
    """A mapped heading comes before a standard one, and that before any other."""
    ranked, ignored = [], {}
    for index, heading in enumerate(table.header):
        mapped = _mapped(heading, names)
        if column := mapped or _interpret(heading):
            if column.key in unused:
                continue
            column = replace(column, unit=table.units[index] or column.unit, index=index)
            is_standard = _letters(heading) == _letters(standard_name(column.key, column.part))
            rank = _MAPPED if mapped else _STANDARD if is_standard else _OTHER
            ranked.append((rank, column))
        elif _letters(heading):
            ignored[index] = ""
    # The errors and limits of a value that the map replaces go with it.
    values = [(rank, column.key) for rank, column in ranked if column.part == "value"]
    replaced = {key for rank, key in values if rank != _MAPPED and (_MAPPED, key) in values}
    columns: dict[tuple[str, str], CatalogueColumn] = {}
    ranks: dict[tuple[str, str], int] = {}
    for rank, column in sorted(ranked, key=lambda pair: pair[0]):
        role, heading = (column.key, column.part), table.header[column.index]
        if ranks.get(role, rank) < rank or (rank != _MAPPED and column.key in replaced):
            ignored[column.index] = "another column takes its place"
        elif fault := _unit_fault(table, column):
            if rank != _OTHER:
                raise InputError(f"column {shown(heading)}: {fault}")
            ignored[column.index] = fault
        elif role in ranks:
            raise InputError(f"two columns are called {standard_name(*role)}; keep one")
        else:
            columns[role], ranks[role] = column, rank
    return columns, ignored


def standard_name(key: str, part: str = "value") -> str:
    """Return the documented heading of a quantity, or of a part of it."""
    if part in ("minus", "plus"):
        return f"{standard_name(key)}_{part}"
    return STANDARD_NAMES.get(key, key) if part == "value" else f"{key}_{part}"


def _unit_fault(table: Table, column: CatalogueColumn) -> str:
    """Why a column's numbers cannot be read, if they cannot."""
    if column.key == "name" or column.part in _WORDS:
        return ""
    measure, unit = MEASURES[column.key], column.unit
    if unit is None:
        is_bare = not any(_CELL_WITH_UNIT.search(row.cells[column.index]) for row in table.rows)
        needs_unit = column.part == "value" and measure and column.key != "luminosity"
        return f"needs a unit, as in {standard_name(column.key)}" if needs_unit and is_bare else ""
    try:
        if not (unit.logarithmic and column.part in ("error", "minus", "plus")):
            unit.factor(measure)
    except InputError as error:
        return str(error)
    return ""


def _is_misnamed(column: CatalogueColumn) -> bool:
    if column.key == "name" or column.part in _WORDS or not (column.unit and column.named_unit):
        return False
    if column.unit.logarithmic:
        return True
    declared, named = (u.factor(MEASURES[column.key]) for u in (column.unit, column.named_unit))
    return abs(declared / named - 1) > 1e-3


def _with_inherited_unit(
    table: Table, column: CatalogueColumn, columns: Mapping[tuple[str, str], CatalogueColumn]
) -> CatalogueColumn:
    """An error or a bound without a unit has that of its value."""
    value = columns.get((column.key, "value"))
    if value is None or column is value or column.part in _WORDS:
        return column
    if _is_misnamed(value) and column.unit and column.unit is column.named_unit:
        raise InputError(
            f"{shown(table.header[value.index])} is not in the unit of its name, "
            f"so declare a unit for {shown(table.header[column.index])} too"
        )
    return replace(column, unit=column.unit or value.unit)


def _ignored(heading: str, reason: str, columns: Mapping[tuple[str, str], object]) -> str:
    if not reason:
        roles = [(key, "value") for key in MEASURES]
        roles += [(key, part) for key in ("age", "aspect_ratio") for part in ("minus", "plus")]
        roles += [(key, part) for key in ("width", "aspect_ratio") for part in _WORDS]
        guess = closest(heading, [standard_name(*role) for role in roles if role not in columns])
        reason = f"did you mean {guess}?" if guess else ""
    return f"the column {shown(heading)} is ignored" + (f" ({reason})" if reason else "")
