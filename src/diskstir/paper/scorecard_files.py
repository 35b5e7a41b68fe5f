"""The scorecard as Markdown, as JSON and as a page of the report."""

import math
from itertools import groupby
from pathlib import Path

from diskstir.analysis.tables import (
    BLANK,
    markdown_table,
    markdown_text,
    signed_percent,
    three_digits,
    write_json,
)
from diskstir.paper.claims import BOUNDS
from diskstir.paper.scorecard import MISS, NOT_RUN, PASS, VERDICTS, Row
from diskstir.storage.atomic import write_text
from diskstir.sweeps.pages import table_page

TITLE = "Scorecard against Kenyon & Bromley (2001)"
AIM = 10
"""Per cent: closer than most tolerances, and counted apart from them."""
_HEADER = ["Claim", "Paper", "Ours", "Deviation", "Tolerance", "Verdict", "Note"]


def write_scorecard(rows: list[Row], folder: Path) -> None:
    """Write scorecard.md, .json and .html."""
    summary = _summary(rows)
    parts = [f"# {TITLE}\n", markdown_text(summary) + "\n"]
    for topic, group in groupby(rows, lambda row: row.topic):
        parts += [f"## {markdown_text(topic)}\n", markdown_table(_HEADER, map(_cells, group))]
    write_text(folder / "scorecard.md", "\n".join(parts))
    cells = [[row.topic.partition(":")[0], *_cells(row)] for row in rows]
    write_text(folder / "scorecard.html", table_page(TITLE, ["Where", *_HEADER], cells, summary))
    write_json(folder / "scorecard.json", {"counts": _counts(rows), "rows": [*map(_record, rows)]})


def _counts(rows: list[Row]) -> dict[str, int]:
    return {verdict: sum(row.verdict == verdict for row in rows) for verdict in VERDICTS}


def _summary(rows: list[Row]) -> str:
    counts = ", ".join(f"{count} {verdict}" for verdict, count in _counts(rows).items())
    judged = [row for row in rows if row.verdict in (PASS, MISS)]
    values = [row for row in judged if row.claim.tolerance.kind not in BOUNDS]
    close = sum(abs(row.percent) <= AIM for row in values)
    text = f"{len(rows)} claims: {counts}. A report row has no tolerance. "
    text += f"Of the {len(values)} values with a tolerance, {close} are within {AIM}% of the paper."
    if missed := [row.claim.claim for row in judged if row.verdict == MISS]:
        text += f" Missed: {'; '.join(missed)}."
    return text


def value_cells(row: Row) -> list[str]:
    """The paper's value and ours, with their unit."""
    ours = "not reached" if math.isinf(row.ours) else three_digits(row.ours) + _unit(row)
    return [row.claim.spelt + _unit(row), BLANK if row.verdict == NOT_RUN else ours]


def _unit(row: Row) -> str:
    return row.claim.unit if row.claim.unit in ("", "%") else f" {row.claim.unit}"


def _cells(row: Row) -> list[str]:
    claim = row.claim
    kind = claim.tolerance.kind
    if kind in BOUNDS:
        tolerance = f"{kind} {row.bound:g}{_unit(row)}"
    else:
        tolerance = BLANK if kind == "report" else f"±{claim.tolerance}"
    return [
        claim.claim,
        *value_cells(row),
        _deviation(row),
        tolerance,
        row.verdict.upper() if row.verdict == MISS else row.verdict,
        row.note,
    ]


def _deviation(row: Row) -> str:
    if not math.isfinite(row.ours):
        return BLANK
    if row.claim.tolerance.kind == "absolute":
        return f"{row.difference:+.3f}"
    if row.claim.unit == "%" and (row.claim.tolerance.kind in BOUNDS or not row.nearest):
        return f"{row.difference:+.2f} points"
    return signed_percent(row.percent)


def _record(row: Row) -> dict[str, object]:
    claim = row.claim
    return {
        "id": claim.id,
        "topic": row.topic,
        "claim": claim.claim,
        "unit": claim.unit,
        "paper": claim.paper[0] if len(claim.paper) == 1 else claim.paper,
        "ours": row.ours,
        "deviation": row.difference,
        "deviation_percent": row.percent,
        "tolerance": str(claim.tolerance),
        "verdict": row.verdict,
        "note": row.note,
    }
