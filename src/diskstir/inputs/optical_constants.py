"""A table of a material's refractive index n + ik against wavelength."""

import re

import numpy as np

from diskstir.errors import InputError
from diskstir.inputs.arguments import prefix_errors
from diskstir.inputs.column_units import ColumnUnit
from diskstir.inputs.fields import positive_quantity
from diskstir.inputs.numbers import clean, parse_number
from diskstir.inputs.table_sources import TableSource, read_table, source_name
from diskstir.inputs.tables import UNIT_IN_HEADING, Row, Table
from diskstir.inputs.text import shown
from diskstir.inputs.units import WAVELENGTH
from diskstir.solver.disk import Array

_HEADINGS = {
    "wavelength": r"(wave.?length|wave|lambda|lam|wl|λ)" + UNIT_IN_HEADING,
    "n": r"n|real(.?(index|part))?|re ?\([mn]\)",
    "k": r"k|κ|imag(inary)?(.?(index|part))?|im ?\([mn]\)",
}
_WANTED = "the columns 'wavelength (um)', 'n' and 'k'"
_LARGEST_INDEX = 1e4


def read_optical_constants(source: TableSource) -> tuple[Array, Array, Array]:
    """Return a table's wavelengths in cm, rising, and its n and k.

    Parameters
    ----------
    source
        A table or its file. Only the size of k counts, as its sign is a convention.
    """
    table = read_table(source, _score, _WANTED)
    with prefix_errors(source_name(source)):
        columns = [_column(table, name) for name in _HEADINGS]
        named = _headed(table.header, "wavelength")[columns[0]]
        in_heading = ColumnUnit.from_text(named["bracketed"] or named["bare"] or "")
        unit = table.units[columns[0]] or in_heading
        rows = sorted({_values(table, row, columns, unit) for row in table.rows})
        if len(rows) < 2:
            raise InputError("needs two wavelengths or more")
        wavelength, n, k = np.transpose(rows)
        if len(twice := wavelength[1:][np.diff(wavelength) == 0]):
            raise InputError(f"{WAVELENGTH.format(twice[0])} has two different rows")
        if not k.any():
            raise InputError("k is zero everywhere, so the grains would absorb nothing")
        return wavelength, n, k


def _headed(header: list[str], name: str) -> dict[int, re.Match[str]]:
    found = (re.fullmatch(_HEADINGS[name], clean(text[:100]), re.IGNORECASE) for text in header)
    return {index: one for index, one in enumerate(found) if one}


def _score(cells: list[str]) -> int:
    return sum(bool(_headed(cells, name)) for name in _HEADINGS)


def _column(table: Table, name: str) -> int:
    if len(found := list(_headed(table.header, name))) != 1:
        raise InputError(f"has {len(found) or 'no'} columns for {name}; it needs {_WANTED}")
    return found[0]


def _values(
    table: Table, row: Row, columns: list[int], unit: ColumnUnit | None
) -> tuple[float, ...]:
    row.check_fit()
    values = []
    for name, index in zip(_HEADINGS, columns, strict=True):
        with prefix_errors(f"{row.place}, column {shown(table.header[index])}"):
            if not (cell := row.cells[index]):
                raise InputError("the cell is empty or masked")
            if name == "wavelength":
                values.append(positive_quantity(table.quantity(cell, unit, WAVELENGTH), WAVELENGTH))
                continue
            number = parse_number(table.with_decimal_point(cell))
            if abs(number) > _LARGEST_INDEX or (name == "n" and number <= 0):
                raise InputError(f"{number:g} is no refractive index")
            values.append(abs(number))
    return tuple(values)
