"""Delimited text as spreadsheets, `numpy.savetxt` and VizieR write it.

astropy's readers do not find a header under a title, read decimal commas or give line numbers.
"""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress

from diskstir.errors import InputError
from diskstir.inputs import limits
from diskstir.inputs.column_units import ColumnUnit
from diskstir.inputs.tables import HeaderScore, Row, Table, decimal_marks
from diskstir.inputs.units import is_unit

_DELIMITERS = ";\t,| "
_LINES_ABOVE_HEADER = 500
_SPACED_HEADING = re.compile(r'(?:"[^"]*"|\s*[(\[][^()\[\]]*[)\]]|\S)+')
_TWO_NUMBERS = re.compile(r"[^#]*?(?:(?<![\w.])[0-9.][^#]*?){2}")
_RULE = re.compile(r":?[-=]+:?")


def read_delimited(text: str, score: HeaderScore) -> Table | None:
    """Return the table under the line with the best `score`, or None if no line is a header.

    Titles above it, empty rows, rules, # comments and repeats of the header are skipped.
    """
    lines = text.split("\n")
    if not (found := _find_header(lines, score)):
        return None
    index, header_delimiter = found
    header, delimiter = _headings(lines[index], header_delimiter), header_delimiter
    body = lines[index + 1 :]
    if lines[index].startswith("#"):
        delimiter = _delimiter_of_rows(body, delimiter, len(header))
    if delimiter == " ":
        body = [line.replace("\t", " ") for line in body]
    records = list(_records(body, delimiter, index + 2))
    # VizieR rules off its row of units, in which brackets mean a logarithm.
    is_vizier = any(_is_rule(cells) and all(cells) for _, cells in records[1:2])
    width = len(header)
    rows: list[Row] = []
    units: list[ColumnUnit | None] = [None] * width
    for line, cells in records:
        if _uncommented(cells, delimiter) == header or _is_rule(cells):
            continue
        if _is_comment(cells, delimiter) or (cells[0].startswith("#") and not rows):
            words = _headings(body[line - index - 2], header_delimiter, spaced=False)
            declared = None if rows else _units_in_comment(words, width)
        else:
            declared = units_in_row(cells, width, cds=is_vizier, is_first=not rows)
        if declared and not rows and not any(units):
            units = declared
        elif declared and declared != units and sum(map(bool, declared)) > 1:
            raise InputError(f"line {line}: a second set of units; give each column only one")
        elif declared != units and not _is_comment(cells, delimiter):
            short = "fewer" if delimiter == " " and len(cells) < width else ""
            padded = cells + [""] * (width - len(cells))
            rows.append(Row(f"line {line}", padded, "more" if len(cells) > width else short))
    return Table(header, units, rows, decimal_marks(rows, delimiter))


def units_in_row(
    cells: list[str], width: int, *, cds: bool = False, is_first: bool = True
) -> list[ColumnUnit | None] | None:
    """Return a unit for each of `width` columns if a row holds units and no values."""
    units = []
    for cell in cells:
        units.append(unit := ColumnUnit.from_text(cell, cds=cds))
        if unit and re.match(r"[-+<>~.]*[0-9]", unit.name or ("" if cds else cell)):
            return None
    # '1e6 yr' could be a value, so it takes a bare unit to mark the row.
    pairs = zip(units, cells, strict=True)
    bare = [unit.name for unit, cell in pairs if unit and (cds or not cell[0].isdigit())]
    # A first row without a name cannot be a belt; a unit in it that we do not know is an error.
    filled = sum(map(bool, units))
    is_nameless = is_first and not cells[0] and filled in (1, max(len(bare), 1))
    if len(cells) > width or not (is_nameless or "%" in cells or any(map(is_unit, bare))):
        return None
    return units + [None] * (width - len(units))


def _units_in_comment(words: list[str], width: int) -> list[ColumnUnit | None] | None:
    """`savetxt` comments out a second line of its header too. Other remarks are no units."""
    units = units_in_row(words, width) if len(words) == width or "" in words else None
    known = [is_unit(unit.name) for unit in units or () if unit]
    return units if sum(known) > 1 or known == [True] else None


def _find_header(lines: list[str], score: HeaderScore) -> tuple[int, str] | None:
    """Among equals, prefer a line that is no comment, then the one nearest to the rows."""
    candidates = []
    for index, line in enumerate(lines[:_LINES_ABOVE_HEADER]):
        if len(line) >= csv.field_size_limit():
            continue
        scores = {mark: score(_headings(line, mark)) for mark in _DELIMITERS if mark in line}
        # Spaces part the columns only where nothing else does.
        marks = [mark for mark in scores if scores[mark] >= 2]
        if marks:
            mark = max(marks, key=lambda mark: (mark != " ", scores[mark]))
            candidates.append((scores[mark], not line.startswith("#"), index, mark))
        elif candidates and _TWO_NUMBERS.match(line[:200]):
            break
    return max(candidates)[2:] if candidates else None


def _headings(line: str, delimiter: str, *, spaced: bool = True) -> list[str]:
    line = line.removeprefix("#")
    if delimiter == " ":
        words = _SPACED_HEADING.findall(line.strip()) if spaced else line.split()
        return [word.strip('"') for word in words]
    return _trimmed(next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), []))


def _delimiter_of_rows(lines: list[str], delimiter: str, width: int) -> str:
    """`savetxt` takes its header as free text, which need not use the rows' delimiter."""
    first = next((line for line in lines if line.strip() and not line.startswith("#")), "")
    if delimiter != " " and delimiter in first:
        return delimiter
    for mark in "," if ", " in first else " " + _DELIMITERS:
        with suppress(csv.Error):
            if len(_headings(first, mark, spaced=False)) == width:
                return mark
    return delimiter


def _trimmed(record: list[str]) -> list[str]:
    cells = [cell.strip() for cell in record]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _uncommented(cells: list[str], delimiter: str) -> list[str]:
    first = cells[0].removeprefix("#").strip()
    return cells[1:] if delimiter == " " and not first else [first, *cells[1:]]


def _is_rule(cells: list[str]) -> bool:
    if len(cells) == 1:
        return cells[0].startswith("```")
    return all(_RULE.fullmatch(cell) for cell in cells if cell)


def _is_comment(cells: list[str], delimiter: str) -> bool:
    """'# note' is a comment; a row that begins with a spreadsheet's #N/A or the name #1 is not."""
    is_one_text = len(cells) == 1 or delimiter == " "
    return bool(re.match(r"#(?![A-Z/0]+[!?]?$)" if is_one_text else r"#+( |$)", cells[0]))


def _records(lines: list[str], delimiter: str, first: int) -> Iterator[tuple[int, list[str]]]:
    text = "\n".join(lines)
    has_open_quote = text.count('"') % 2
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    line, count = first, 0
    try:
        for record in reader:
            if has_open_quote and any("\n" in cell for cell in record):
                raise InputError(f"line {line}: a quotation mark is never closed")
            if cells := _trimmed(record):
                if (count := count + 1) > limits.TABLE_ROWS:
                    raise InputError(f"more rows than the limit of {limits.TABLE_ROWS:,}")
                yield line, cells
            line = first + reader.line_num
    except csv.Error as error:
        raise InputError(f"line {line}: {error}") from None
