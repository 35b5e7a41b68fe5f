"""A surface-density table from CSV, with units in its headings or its cells."""

import re
from pathlib import Path

from diskstir.errors import InputError
from diskstir.inputs.arguments import prefix_errors
from diskstir.inputs.fields import positive_quantity
from diskstir.inputs.numbers import clean, split_number
from diskstir.inputs.tables import Row, Table, read_table
from diskstir.inputs.text import shown
from diskstir.inputs.units import DISTANCE, SURFACE_DENSITY, Measure, unit_factor

_UNIT = r"(?:[ _/,]*[(\[](?P<bracketed>.*)[)\]]|(?:[ _/,]+in)?[ _/,]+(?P<bare>.+))?"
_HEADINGS = {
    DISTANCE: re.compile(r"#? ?(a|r|radius|distance|semi.?major.?axis)" + _UNIT, re.IGNORECASE),
    SURFACE_DENSITY: re.compile(r"#? ?(sigma|Σ|surface.?density)" + _UNIT, re.IGNORECASE),
}
_WANTED = "columns such as 'a (au)' and 'sigma (g/cm2)'"


def read_profile(path: Path) -> list[list[str]]:
    """The rows as [a, Σ] pairs with units."""
    table = read_table(path, _is_header, _WANTED)
    with prefix_errors(str(path)):
        columns = {measure: _column(table.header, measure) for measure in _HEADINGS}
        rows = table.rows
        if rows and (units := _units_row(rows[0], columns)):
            columns, rows = units, rows[1:]
        return [_pair(table, row, columns) for row in rows]


def _headed(header: list[str], measure: Measure) -> dict[int, str]:
    """The columns that may hold `measure`, each with the unit in its heading."""
    found = (_HEADINGS[measure].fullmatch(clean(heading[:100])) for heading in header)
    return {n: _unit(one["bracketed"] or one["bare"] or "") for n, one in enumerate(found) if one}


def _unit(text: str) -> str:
    """The unit that ends a name like sigma_g_cm2 or sigma_gcm2, as it is usually written."""
    return re.sub(r"(?i)^(k?g|m_?earth|m_?sun)_?(?:per_)?(cm|m|au)2$", r"\1/\2^2", text)


def _is_header(cells: list[str]) -> bool:
    return all(_headed(cells, measure) for measure in _HEADINGS)


def _column(header: list[str], measure: Measure) -> tuple[int, str]:
    usable, faults = [], []
    for index, unit in _headed(header, measure).items():
        try:
            if unit:
                unit_factor(unit, measure.dimension)
            usable.append((index, unit))
        except InputError as error:
            faults.append(f"column {shown(header[index])}: {error}")
    if len(usable) > 1:
        both = " and ".join(shown(header[index]) for index, _ in usable[:2])
        raise InputError(f"columns {both} both give a {measure.dimension}; keep one")
    if not usable:
        raise InputError(faults[0])
    return usable[0]


def _units_row(row: Row, columns: dict[Measure, tuple[int, str]]) -> dict[Measure, tuple[int, str]]:
    """The columns with the units of a second header row, if this row is one."""
    units = {measure: (n, row.cells[n].strip("[]()")) for measure, (n, _) in columns.items()}
    has_none_yet = not any(unit for _, unit in columns.values())
    return units if has_none_yet and all(unit[:1].isalpha() for _, unit in units.values()) else {}


def _pair(table: Table, row: Row, columns: dict[Measure, tuple[int, str]]) -> list[str]:
    if row.surplus:
        raise InputError(
            f"line {row.line}: more cells than the header has; "
            "decimal commas need semicolons between cells"
        )
    pair = []
    for measure, (index, unit) in columns.items():
        with prefix_errors(f"line {row.line}, column {shown(table.header[index])}"):
            text = table.with_decimal_point(row.cells[index])
            if not text:
                raise InputError("the cell is empty")
            if not split_number(text)[1]:
                text = f"{text} {unit}".strip()
            pair.append(measure.format(positive_quantity(text, measure, zero=True)))
    return pair
