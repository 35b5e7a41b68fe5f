"""The scorecard of the collision checks."""

from itertools import groupby
from pathlib import Path

from diskstir.atomic import write_text
from diskstir.collision_checks.measures import cascades, growth, kernels, paper_disks
from diskstir.paper.claims import Claims
from diskstir.paper.headline import verdict_line
from diskstir.paper.scorecard import MISS, VERDICTS, Row, measures_in, score_studies
from diskstir.paper.scorecard_files import row_cells, row_record
from diskstir.paper.studies import Studies
from diskstir.storage.pages import table_page
from diskstir.storage.tables import Table, markdown_section, markdown_text, write_json

MEASURES = measures_in(kernels, cascades, growth, paper_disks)

_TITLE = "Scorecard of the collisions"
_HEADER = ["Check", "Reference", "Ours", "Deviation", "Tolerance", "Verdict", "Note"]
_NOTE = "No simulation reads a reference value. A report row has no tolerance."


def score_checks(studies: Studies, claims: Claims) -> list[Row]:
    """Return our value beside each of the reference values in `claims`."""
    return score_studies(studies, claims, MEASURES)


def write_scorecard(rows: list[Row], folder: Path) -> None:
    """Write scorecard.md, .json and .html; the page of the report has the misses first."""
    counts = {verdict: sum(row.verdict == verdict for row in rows) for verdict in VERDICTS}
    summary = f"{verdict_line(counts)} {_NOTE}"
    parts = [f"# {_TITLE}\n", markdown_text(summary) + "\n"]
    for topic, group in groupby(rows, lambda row: row.topic):
        parts.append(markdown_section(Table(topic, _HEADER, [*map(row_cells, group)]), level=2))
    write_text(folder / "scorecard.md", "\n".join(parts))

    ordered = sorted(rows, key=lambda row: row.verdict != MISS)
    cells = [[row.topic, *row_cells(row)] for row in ordered]
    page = table_page(_TITLE, ["Topic", *_HEADER], cells, f"{summary} Misses come first.")
    write_text(folder / "scorecard.html", page)
    records = [
        {"reference" if key == "paper" else key: value for key, value in row_record(row).items()}
        for row in rows
    ]
    write_json(folder / "scorecard.json", {"counts": counts, "rows": records})
