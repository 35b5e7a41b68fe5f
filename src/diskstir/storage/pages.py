"""Self-contained HTML tables, the form in which Snakemake's report shows one best."""

from collections.abc import Iterable, Sequence
from html import escape
from typing import NamedTuple

_STYLE = """
body {font: 15px/1.45 system-ui, sans-serif; margin: 2em; color: #1a1a1a}
p {max-width: 50em}
table {border-collapse: collapse; font-variant-numeric: tabular-nums}
th, td {padding: .3em .9em; text-align: left; vertical-align: top; border-bottom: 1px solid #ddd}
th {position: sticky; top: 0; background: #fff; border-bottom: 2px solid #444}
tr:nth-child(even) td {background: #f6f6f6}
"""


class Folded(NamedTuple):
    """A cell that shows its paragraphs when clicked."""

    summary: str
    paragraphs: Sequence[str]


def table_page(
    title: str, header: Sequence[object], rows: Iterable[Sequence[object]], note: str = ""
) -> str:
    """Return an HTML page with one table. All that is given is escaped, and so stays text.

    Parameters
    ----------
    title
        The page's heading.
    header, rows
        The cells. Each is shown as `str` gives it, unless it is `Folded`.
    note
        A paragraph above the table.
    """
    lines = [_row("th", header), *(_row("td", row) for row in rows)]
    return (
        f'<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
        f"<title>{escape(title)}</title><style>{_STYLE}</style></head>\n"
        f"<body><h1>{escape(title)}</h1><p>{escape(note)}</p>\n"
        "<table>\n" + "\n".join(lines) + "\n</table></body></html>\n"
    )


def _row(tag: str, cells: Sequence[object]) -> str:
    return "<tr>" + "".join(f"<{tag}>{_content(cell)}</{tag}>" for cell in cells) + "</tr>"


def _content(cell: object) -> str:
    if not isinstance(cell, Folded):
        return escape(str(cell))
    inside = "".join(f"<p>{escape(paragraph)}</p>" for paragraph in cell.paragraphs)
    return f"<details><summary>{escape(cell.summary)}</summary>{inside}</details>"
