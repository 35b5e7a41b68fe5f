"""The scorecard in a few lines, from the rows of scorecard.json."""

import json
from pathlib import Path
from statistics import median
from typing import Any

from diskstir.paper.claims import BOUNDS

CLOSE = 10
"""A deviation of up to this many per cent counts as close, whatever its tolerance."""


def headline(results: Path) -> list[str]:
    """Return the paper's main law beside ours, the measured deviations and the verdicts.

    Parameters
    ----------
    results
        A results folder that holds scorecard.json.
    """
    card = json.loads((results / "scorecard.json").read_bytes())
    rows = {row["id"]: row for row in card["rows"] if row["ours"] is not None}
    lines = []
    terms = [rows.get(name) for name in ("eq9_late", "eq9_late_r", "eq9_late_a")]
    if len(law := [row for row in terms if row]) == len(terms):
        form = "V = {:.3g} m/s (r_max / 100 km)^{:.2f} (a / 70 au)^{:.2f}"
        lines.append("Eq. (9) at 1 Gyr: " + form.format(*(row["ours"] for row in law)))
        if all(isinstance(row["paper"], float) for row in law):
            lines.append("The paper has:    " + form.format(*(row["paper"] for row in law)))
    return [*lines, *deviation_lines(card["rows"]), verdict_line(card["counts"])]


def deviation_lines(rows: list[dict[str, Any]]) -> list[str]:
    """Describe the deviations of the values that have a tolerance, and of those that have none.

    Bounds are left out, and so are claims of no change, as neither has a relative deviation.
    """
    measured = [row for row in rows if row["deviation_percent"] is not None]
    groups = {
        "with a tolerance": [
            r for r in measured if not r["tolerance"].startswith(("rep", *BOUNDS))
        ],
        "without one": [row for row in measured if row["tolerance"] == "report"],
    }
    lines = []
    for name, group in groups.items():
        if percents := [row["deviation_percent"] for row in group]:
            sizes = [abs(percent) for percent in percents]
            lines.append(
                f"Values {name} ({len(sizes)}): median deviation {median(sizes):.1f}%, "
                f"largest {max(percents, key=abs):+.0f}%, "
                f"{sum(size > CLOSE for size in sizes)} above {CLOSE}%."
            )
    return lines


def verdict_line(counts: dict[str, int]) -> str:
    """Count the rows by their verdict."""
    tally = ", ".join(f"{count} {verdict}" for verdict, count in counts.items())
    return f"Claims: {tally}."
