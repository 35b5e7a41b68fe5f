"""Tables from files in any format that astropy reads, and from objects in Python.

astropy is imported only for a file that is not plain delimited text.
"""

import gzip
import io
import re
import warnings
import zlib
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from diskstir.errors import InputError
from diskstir.inputs import limits
from diskstir.inputs.arguments import prefix_errors
from diskstir.inputs.column_units import ColumnUnit
from diskstir.inputs.delimited import read_delimited, units_in_row
from diskstir.inputs.fields import as_list
from diskstir.inputs.quantities import is_masked, is_scalar_object, number_and_unit
from diskstir.inputs.tables import HeaderScore, Row, Table
from diskstir.inputs.text import decode_text, read_bytes, shown

if TYPE_CHECKING:
    import astropy.table
    import pandas

TableSource: TypeAlias = (
    "str | PathLike[str] | astropy.table.Table | pandas.DataFrame | np.ndarray | Mapping[str, Any]"
)

# How each of astropy's formats begins, or what only it contains.
_BINARY_FORMATS = {
    "fits": rb"SIMPLE  =",
    "hdf5": rb"\x89HDF",
    "parquet": rb"PAR1",
    "votable": rb"(?s)\W*<.{0,4000}?(?<=[<:])VOTABLE",
}
_TEXT_FORMATS = {
    "ecsv": r"\A\s*# %ECSV",
    "cds": r"^Byte-by-byte Description",
    "ipac": r"\A(?:(?:\\.*)?\n)*(?:\|.*\| *\n){1,4} *[^|\s]",
    "aastex": r"^\\begin\{deluxetable",
    "latex": r"^ *\\begin\{tabular",
    "rdb": r"\A(?:#.*\n)*.*\n\d*[NS](?:\t\d*[NS])+$",
    "rst": r"\A=+(?: +=+)+ *$",
    "fixed_width_two_line": r"\A(?:[^#\n].*\n){1,2}-+(?: +-+)+ *$",
    "html": r"(?i)\A\s*<(?:!doctype|html|table)",
}


def is_table(value: object) -> bool:
    """Return whether a value is a file's path or an object with named columns."""
    return isinstance(value, str | PathLike) or bool(_column_names(value))


def source_name(source: TableSource) -> str:
    """Return what messages call a table."""
    return str(source) if isinstance(source, str | PathLike) else "the table"


def read_table(source: TableSource, score: HeaderScore, wanted: str) -> Table:
    """Read a table with its units.

    Parameters
    ----------
    source
        A file's path, an astropy table, a pandas frame, a structured array, or a mapping from
        names to columns. A file's format is told from its content.
    score
        Finds the header in a text file, and the right table in a file that holds several.
    wanted
        Describes that header in messages.
    """
    if not is_table(source):
        raise InputError(f"expected a table or its file's path, found {shown(source)}")
    if not isinstance(source, str | PathLike):
        with prefix_errors(source_name(source)):
            return _from_columns(source)
    raw = read_bytes(source)
    with prefix_errors(str(source)):
        tables = _read_file(Path(source).expanduser().absolute(), _unzipped(raw), score)
        fitting = [table for table in tables if score(table.header) >= 2]
        if len(fitting) > 1:
            raise InputError(f"holds {len(fitting)} tables with such columns; save one by itself")
        if not fitting:
            found = f"; its columns are {shown(', '.join(tables[0].header))}" if tables else ""
            raise InputError(f"found no header row with {wanted}{found}")
        return fitting[0]


def _unzipped(raw: bytes) -> bytes:
    if not raw.startswith(b"\x1f\x8b"):
        return raw
    try:
        raw = gzip.GzipFile(fileobj=io.BytesIO(raw)).read(limits.FILE_BYTES + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"cannot be unzipped: {error}") from None
    if len(raw) > limits.FILE_BYTES:
        raise InputError(f"unzips to more than the limit of {limits.FILE_BYTES / 1e6:g} MB")
    return raw


def _read_file(path: Path, raw: bytes, score: HeaderScore) -> list[Table]:
    for kind, signature in _BINARY_FORMATS.items():
        if re.match(signature, raw):
            return _through_astropy(kind, path, raw)
    text = decode_text(raw)
    for kind, pattern in _TEXT_FORMATS.items():
        if re.search(pattern, text[:100_000], re.MULTILINE):
            return _through_astropy(kind, path, text.encode())
    if table := read_delimited(text, score):
        return [table]
    with suppress(InputError):
        kind = "readme" if path.with_name("ReadMe").is_file() else "unknown"
        return _through_astropy(kind, path, text.encode())
    return []


def _through_astropy(kind: str, path: Path, raw: bytes) -> list[Table]:
    try:
        with warnings.catch_warnings():
            # They concern the format's standard, such as a unit spelt Msun, which we read.
            warnings.simplefilter("ignore")
            return [_from_columns(table) for table in _astropy_tables(kind, path, raw)]
    except InputError:
        raise
    except Exception as error:  # astropy's readers raise errors of many types
        reason = " ".join(str(error).split())[:200] or type(error).__name__
        raise InputError(f"cannot be read as {kind}: {reason}") from None


def _astropy_tables(kind: str, path: Path, raw: bytes) -> Iterator[Any]:
    from astropy.io import ascii, fits, votable
    from astropy.table import Table as AstropyTable

    if kind == "fits":
        with fits.open(io.BytesIO(raw)) as parts:
            for part in parts:
                if isinstance(part, fits.BinTableHDU | fits.TableHDU):
                    yield AstropyTable.read(part, format="fits", unit_parse_strict="silent")
    elif kind == "votable":
        if re.search(rb"STREAM[^>]*href", raw):
            raise InputError("its rows lie in another file; save the table with its data inside")
        for part in votable.parse(io.BytesIO(raw), verify="ignore").iter_tables():
            yield part.to_table(use_names_over_ids=True)
    elif kind in _BINARY_FORMATS:
        yield AstropyTable.read(path, format=kind)
    elif kind == "readme":
        yield ascii.read(str(path), format="cds", readme=str(path.with_name("ReadMe")))
    elif kind == "unknown":
        yield ascii.read(raw.decode().split("\n"))
    else:
        lines, options = raw.decode().strip("\n").split("\n"), {}
        if kind == "fixed_width_two_line" and lines[1].strip("- "):
            options["header_rows"] = ["name", "unit"]
        yield ascii.read(lines, format=kind, guess=False, **options)


def _column_names(value: Any) -> list[Any]:
    if isinstance(value, Mapping) or hasattr(value, "columns"):
        return list(value.keys())
    return list(getattr(getattr(value, "dtype", None), "names", None) or ())


def _from_columns(source: Any) -> Table:
    if hasattr(type(source), "as_void"):  # astropy's Row, whose cells have no units
        source = source.table[[source.index]]
    names, units, columns = _column_names(source), [], []
    for name in names:
        with prefix_errors(f"column {shown(name)}"):
            unit, cells = _read_column(source[name])
        units.append(unit)
        columns.append(cells)
    if len(set(map(len, columns))) > 1:
        raise InputError("its columns differ in length")
    rows = [Row(f"row {n}", list(cells)) for n, cells in enumerate(zip(*columns, strict=True), 1)]
    table = Table(list(map(str, names)), units, rows)
    # Formats such as LaTeX have no place for units but the first row.
    if rows and not any(units) and (declared := units_in_row(rows[0].cells, len(names))):
        return replace(table, units=declared, rows=rows[1:])
    return table


def _read_column(column: Any) -> tuple[ColumnUnit | None, list[str]]:
    if getattr(column, "shape", None) == (0,):
        return None, []
    if not hasattr(getattr(column, "unit", None), "physical_type"):
        return None, [_as_text(item) for item in as_list(column, limits.TABLE_ROWS)]
    values = as_list(np.asarray(getattr(column, "unmasked", column)), limits.TABLE_ROWS)
    masks = np.broadcast_to(getattr(column, "mask", False), column.shape).reshape(len(values), -1)
    cells = ["" if mask.any() else _as_text(x) for x, mask in zip(values, masks, strict=True)]
    return ColumnUnit.from_astropy(column.unit), cells


def _as_text(item: Any) -> str:
    if is_masked(item):
        return ""
    if isinstance(item, bytes):
        return item.decode(errors="replace").strip()
    if is_scalar_object(item) and not isinstance(item, np.generic):
        return "{} {}".format(*number_and_unit(item)).strip()
    return str(item).strip()
