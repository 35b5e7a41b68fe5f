"""A surface-density table, with its units declared, in its headings or in its cells."""

import re

from diskstir.errors import InputError
from diskstir.inputs.arguments import prefix_errors
from diskstir.inputs.column_units import ColumnUnit
from diskstir.inputs.fields import positive_quantity
from diskstir.inputs.measurements import parse_limit, split_measurement
from diskstir.inputs.numbers import clean
from diskstir.inputs.table_sources import TableSource, read_table, source_name
from diskstir.inputs.tables import UNIT_IN_HEADING, Row, Table
from diskstir.inputs.text import shown
from diskstir.inputs.units import DISTANCE, SURFACE_DENSITY, Measure

_HEADINGS = {
    DISTANCE: re.compile(
        r"(a|r|radius|distance|semi.?major.?axis)" + UNIT_IN_HEADING, re.IGNORECASE
    ),
    SURFACE_DENSITY: re.compile(r"(sigma|Σ|surface.?density)" + UNIT_IN_HEADING, re.IGNORECASE),
}
_WANTED = "columns such as 'a (au)' and 'sigma (g/cm2)'"


def read_profile(source: TableSource) -> list[list[str]]:
    """Return the rows of a table or its file as [a, Σ] pairs of text, in au and g/cm²."""
    table = read_table(source, _score, _WANTED)
    with prefix_errors(source_name(source)):
        columns = {measure: _column(table, measure) for measure in _HEADINGS}
        return [
            [_cell(table, row, *columns[measure], measure) for measure in columns]
            for row in table.rows
        ]


def _headed(header: list[str], measure: Measure) -> dict[int, str]:
    """The columns that may hold `measure`, each with the unit in its heading."""
    found = (_HEADINGS[measure].fullmatch(clean(heading[:100])) for heading in header)
    return {n: _unit(one["bracketed"] or one["bare"] or "") for n, one in enumerate(found) if one}


def _unit(text: str) -> str:
    """The unit that ends a name like sigma_g_cm2 or sigma_gcm2, as it is usually written."""
    return re.sub(r"(?i)^(k?g|m_?earth|m_?sun)_?(?:per_)?(cm|m|au)2$", r"\1/\2^2", text)


def _score(cells: list[str]) -> int:
    return sum(bool(_headed(cells, measure)) for measure in _HEADINGS)


def _column(table: Table, measure: Measure) -> tuple[int, ColumnUnit | None]:
    """A declared unit comes before the one in the heading."""
    usable, faults = [], []
    for index, text in _headed(table.header, measure).items():
        named, declared = ColumnUnit.from_text(text), table.units[index]
        try:
            # An ending that is no such unit, as in sigma_err, makes it some other column.
            for unit in filter(None, (named, declared)):
                unit.factor(measure)
            usable.append((index, declared or named))
        except InputError as error:
            faults.append(f"column {shown(table.header[index])}: {error}")
    if len(usable) > 1:
        both = " and ".join(shown(table.header[index]) for index, _ in usable[:2])
        raise InputError(f"columns {both} both give a {measure.dimension}; keep one")
    if not usable:
        raise InputError(faults[0] if faults else f"needs {_WANTED}")
    return usable[0]


def _cell(table: Table, row: Row, index: int, unit: ColumnUnit | None, measure: Measure) -> str:
    row.check_fit()
    heading = table.header[index]
    with prefix_errors(f"{row.place}, column {shown(heading)}"):
        if not row.cells[index]:
            raise InputError("the cell is empty or masked")
        parts = split_measurement(row.cells[index])
        mark = dict(zip(table.header, row.cells, strict=True)).get(f"l_{heading}", "")
        if "limit" in parts or "low" in parts or parse_limit(mark):
            raise InputError("a profile needs values, not limits or ranges")
        text = table.quantity(parts["value"], unit, measure)
        return measure.format(positive_quantity(text, measure, zero=True))
