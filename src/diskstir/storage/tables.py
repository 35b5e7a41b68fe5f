"""Writing tables as Markdown and HTML, and data as JSON without NaN."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from pydantic_core import to_json

from diskstir.atomic import write_text
from diskstir.storage.pages import table_page

BLANK = "–"


class Table(NamedTuple):
    """A table of text, with a note that stands above it."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    note: str = ""


def write_json(path: Path, data: object) -> None:
    """Write strict JSON, with arrays as lists and null in place of NaN and infinity."""
    text = to_json(data, indent=1, inf_nan_mode="null", fallback=lambda array: array.tolist())
    write_text(path, text.decode() + "\n")


def write_pages(markdown: Path, tables: Mapping[str, Table]) -> None:
    """Write all the tables into one Markdown file, and each beside it as NAME.html."""
    for name, table in tables.items():
        write_text(markdown.with_name(f"{name}.html"), table_page(*table))
    write_text(markdown, "\n".join(map(markdown_section, tables.values())))


def markdown_section(table: Table, level: int = 1) -> str:
    """Return a table under a heading of this level; all that is given stays text."""
    note = f"{markdown_text(table.note)}\n\n" if table.note else ""
    lines: Iterable[Sequence[str]] = [table.header, ["---"] * len(table.header), *table.rows]
    body = "".join("| " + " | ".join(map(markdown_text, line)) + " |\n" for line in lines)
    return f"{'#' * level} {markdown_text(table.title)}\n\n{note}{body}"


def markdown_text(text: str) -> str:
    """Escape what Markdown would read as markup."""
    return re.sub(r"([\\|<>`*\[\]&])", r"\\\1", " ".join(text.split()))


def three_digits(value: float) -> str:
    """Return a table's cell with three significant digits, trailing zeros included."""
    if not math.isfinite(value):
        return BLANK
    return f"{value:.0f}" if 99.95 <= abs(value) < 1e6 else f"{value:#.3g}"


def signed_percent(percent: float) -> str:
    """Return a table's cell such as +2.5%."""
    return f"{round(percent, 1) + 0.0:+.1f}%" if math.isfinite(percent) else BLANK
