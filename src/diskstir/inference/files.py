"""The output table, and the solutions' run files."""

import csv
import io
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import yaml

from diskstir.atomic import check_writable, write_text
from diskstir.errors import InputError
from diskstir.inference.names import as_cell
from diskstir.inference.result import COLUMNS, Inference
from diskstir.inference.sizes import DIGITS
from diskstir.inputs.numbers import rounded

_MARK = "# A solution of diskstir infer, which replaces or deletes this file when run again.\n"


def check_table_path(path: Path, catalogue: Path | None) -> None:
    """Make sure that the table can be written, and would not replace the catalogue."""
    check_writable(path)
    if catalogue and path.exists() and path.samefile(catalogue):
        raise InputError(f"{path}: the output would replace the catalogue; choose another name")


def write_table(path: Path, results: Iterable[Inference]) -> None:
    """Write the results as CSV, in which text is quoted and numbers are not."""
    text = io.StringIO()
    text.write(",".join(COLUMNS) + "\n")
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n")
    writer.writerows(map(table_row, results))
    write_text(path, text.getvalue())


def table_row(result: Inference) -> list[str | float]:
    """Return a result's cells, in the order of `COLUMNS`."""
    return [_cell(column, getattr(result, column)) for column in COLUMNS]


def _cell(column: str, value: Any) -> str | float:
    if isinstance(value, list):
        value = (" | " if column == "notes" else " ").join(value)
    if isinstance(value, str):
        return as_cell(value)
    return "" if value is None else rounded(value, DIGITS)


def run_file_name(stem: str) -> str:
    """Return the name of a belt's run file."""
    return f"{stem}.yaml"


def check_run_files(folder: Path, stems: Sequence[str]) -> None:
    """Before any solving: the folder can be written, and no file of the user's is in the way."""
    check_writable(folder / run_file_name("_"))
    for path in (folder / run_file_name(stem) for stem in stems):
        if path.is_symlink() or (path.exists() and not is_solution(path)):
            raise InputError(f"{path} is not an earlier solution; move it, or use another folder")


def is_solution(path: Path) -> bool:
    """Return whether a file is a run file that inference wrote."""
    with suppress(OSError), path.open("rb") as file:
        return file.readline(200).strip() == _MARK.strip().encode()
    return False


def write_run_file(folder: Path, stem: str, result: Inference) -> None:
    """Write the solution unless it is there already; with none, remove an earlier one."""
    path = folder / run_file_name(stem)
    if result.run is None:
        if is_solution(path):
            path.unlink()
        return
    text = (
        f"{_MARK}# The largest radius is {result.largest_radius_km:g} km. At the last time, i / "
        f"sqrt(2) of the first batch\n# is {result.model_aspect_ratio:.4g} at the belt's radius.\n"
    ) + yaml.safe_dump(result.run, sort_keys=False, default_flow_style=None, width=100)
    if not (path.is_file() and path.read_bytes() == text.encode()):
        write_text(path, text)
