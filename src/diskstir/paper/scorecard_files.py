"""The scorecard as Markdown, as JSON and as a page of the report."""

import math
from itertools import groupby
from pathlib import Path
from typing import Any

from diskstir.atomic import write_text
from diskstir.paper.claims import BOUNDS
from diskstir.paper.headline import CLOSE, deviation_lines, verdict_line
from diskstir.paper.scorecard import MISS, NOT_RUN, VERDICTS, Row
from diskstir.storage.pages import table_page
from diskstir.storage.tables import (
    BLANK,
    Table,
    markdown_section,
    markdown_text,
    signed_percent,
    three_digits,
    write_json,
)

TITLE = "Scorecard against Kenyon & Bromley (2001)"
_HEADER = ["Claim", "Paper", "Ours", "Deviation", "Tolerance", "Verdict", "Note"]
_TOLERANCES = (
    "The tolerances were set from the deviations of a prototype of this model, so a pass guards "
    "against regression and is no independent test. A report row has no tolerance."
)
_LARGEST = f"Misses, and deviations above {CLOSE}% with or without a tolerance"


def write_scorecard(rows: list[Row], folder: Path) -> None:
    """Write scorecard.md, .json and .html, the pages with the largest deviations first."""
    records = [*map(row_record, rows)]
    counts = {verdict: sum(row.verdict == verdict for row in rows) for verdict in VERDICTS}
    summary = [*deviation_lines(records), f"{verdict_line(counts)} {_TOLERANCES}"]
    largest = sorted(filter(_differs, rows), key=_size, reverse=True)
    groups = [(_LARGEST, largest)] if largest else []
    groups += [(topic, list(group)) for topic, group in groupby(rows, lambda row: row.topic)]
    parts = [f"# {TITLE}\n", *(markdown_text(line) + "\n" for line in summary)]
    for title, group in groups:
        parts.append(markdown_section(Table(title, _HEADER, [*map(row_cells, group)]), level=2))
    write_text(folder / "scorecard.md", "\n".join(parts))

    ordered = [*largest, *(row for row in rows if not _differs(row))]
    cells = [[row.topic.partition(":")[0], *row_cells(row)] for row in ordered]
    note = " ".join([*summary, f"Misses and deviations above {CLOSE}% come first."])
    write_text(folder / "scorecard.html", table_page(TITLE, ["Where", *_HEADER], cells, note))
    write_json(folder / "scorecard.json", {"counts": counts, "rows": records})


def _size(row: Row) -> float:
    """In per cent, or in points where the paper claims a change of 0%."""
    if row.nearest:
        return abs(row.percent)
    return abs(row.difference) if row.claim.unit == "%" else 0.0


def _differs(row: Row) -> bool:
    return row.verdict == MISS or (row.claim.tolerance.kind not in BOUNDS and _size(row) > CLOSE)


def value_cells(row: Row) -> list[str]:
    """Return the paper's value and ours, with their unit."""
    ours = "not reached" if math.isinf(row.ours) else three_digits(row.ours) + _unit(row)
    return [row.claim.spelt + _unit(row), BLANK if row.verdict == NOT_RUN else ours]


def _unit(row: Row) -> str:
    return row.claim.unit if row.claim.unit in ("", "%") else f" {row.claim.unit}"


def row_cells(row: Row) -> list[str]:
    """Return the claim, the two values, the deviation, the tolerance, the verdict and the note."""
    claim = row.claim
    kind = claim.tolerance.kind
    if kind in BOUNDS:
        tolerance = f"{kind} {row.bound:g}{_unit(row)}"
    elif kind == "factor":
        tolerance = str(claim.tolerance)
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
    if row.claim.tolerance.kind == "factor" and row.nearest:
        return f"×{row.ours / row.nearest:.2f}"
    if row.claim.unit == "%" and (row.claim.tolerance.kind in BOUNDS or not row.nearest):
        return f"{row.difference:+.2f} points"
    return signed_percent(row.percent)


def row_record(row: Row) -> dict[str, Any]:
    """Return a row as it stands in scorecard.json."""
    claim = row.claim
    return {
        "id": claim.id,
        "topic": row.topic,
        "claim": claim.claim,
        "unit": claim.unit,
        "paper": claim.paper[0] if len(claim.paper) == 1 else claim.paper,
        "ours": row.ours,
        "deviation": row.difference,
        "deviation_percent": row.percent if math.isfinite(row.percent) else None,
        "tolerance": str(claim.tolerance),
        "verdict": row.verdict,
        "note": row.note,
    }
