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
from diskstir.inference.assumptions import COLLISIONAL
from diskstir.inference.names import as_cell
from diskstir.inference.result import Inference, columns_of
from diskstir.inference.sizes import DIGITS
from diskstir.inference.summaries import answer_words, band_words, planet_words
from diskstir.inputs.numbers import rounded

_MARK = "# A solution of diskstir infer, which replaces or deletes this file when run again.\n"


def check_table_path(path: Path, catalogue: Path | None) -> None:
    """Make sure that the table can be written, and would not replace the catalogue."""
    check_writable(path)
    if catalogue and path.exists() and path.samefile(catalogue):
        raise InputError(f"{path}: the output would replace the catalogue; choose another name")


def write_table(path: Path, results: Iterable[Inference]) -> None:
    """Write the results as CSV, in which text is quoted and numbers are not."""
    text, results = io.StringIO(), list(results)
    columns = columns_of(results)
    text.write(",".join(columns) + "\n")
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n")
    writer.writerows(table_row(result, columns) for result in results)
    write_text(path, text.getvalue())


def table_row(result: Inference, columns: Sequence[str]) -> list[str | float]:
    """Return a result's cells, in the order of the columns."""
    return [_cell(column, getattr(result, column)) for column in columns]


def _cell(column: str, value: Any) -> str | float:
    if column == "band":
        value = band_words(value)
    elif column == "planet_curve":
        value = planet_words(value)
    elif column == "variations":
        value = [f"{one['change']}: {answer_words(one)}" for one in value]
    if isinstance(value, list):
        value = (" " if column.endswith("flags") else " | ").join(value)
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
    seen = "i / sqrt(2) of the first batch\n# is {:.4g} at the belt's radius"
    if result.mode == COLLISIONAL:
        seen = "the dust's aspect ratio\n# is {:.4g}, and its mass below 1 cm is "
        seen += f"{result.model_dust_mass_mearth:.4g} Mearth"
    text = (
        f"{_MARK}# The largest radius is {result.largest_radius_km:g} km. At the last time, "
        f"{seen.format(result.model_aspect_ratio)}.\n"
    ) + yaml.safe_dump(result.run, sort_keys=False, default_flow_style=None, width=100)
    if not (path.is_file() and path.read_bytes() == text.encode()):
        write_text(path, text)
