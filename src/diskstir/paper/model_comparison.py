"""What becomes of the paper's debris disks under the newer model."""

import math
from pathlib import Path

from diskstir.inputs.run import PAPER_MODEL
from diskstir.paper.claims import Claims
from diskstir.paper.fit_files import TIME_HEADER, place_cells, time_cell
from diskstir.paper.fits import shattering_table
from diskstir.paper.measures import debris_disks
from diskstir.paper.plan import NEWER_MODEL
from diskstir.paper.scorecard import MEASURES, NOT_RUN, Row, score_studies
from diskstir.paper.scorecard_files import value_cells
from diskstir.paper.studies import Studies
from diskstir.storage.tables import BLANK, Table, three_digits, write_json, write_pages

_MODELS = [PAPER_MODEL, NEWER_MODEL]


def write_comparison(old: Studies, new: Studies, claims: Claims, folder: Path) -> None:
    """Write comparison.json and comparison.md with both tables, and a page for each."""
    pairs = zip(score_studies(old, claims), score_studies(new, claims), strict=True)
    rows = [(first, second) for first, second in pairs if _is_repeated(second)]
    later = {tuple(place_cells(row)): row for row in shattering_table(new, claims.threshold)}
    times = [
        (first, second)
        for first in shattering_table(old, claims.threshold)
        if (second := later.get(tuple(place_cells(first))))
        and not (math.isnan(first.time) and math.isnan(second.time))
    ]
    tables = {
        "claims": Table(
            "The paper's debris disks under both models",
            ["Claim", "Paper", *_MODELS, "Ratio"],
            [
                [a.claim.claim, *value_cells(a), value_cells(b)[1], _ratio(a.ours, b.ours)]
                for a, b in rows
            ],
        ),
        "shattering_times": Table(
            f"Time in Myr to reach {claims.threshold:g} m/s, where either model does",
            [*TIME_HEADER, *_MODELS, "Ratio"],
            [
                [*place_cells(a), time_cell(a), time_cell(b), _ratio(a.time, b.time)]
                for a, b in times
            ],
        ),
    }
    write_pages(folder / "comparison.md", tables)
    values = [
        {"id": a.claim.id, "unit": a.claim.unit, PAPER_MODEL: a.ours, NEWER_MODEL: b.ours}
        for a, b in rows
    ]
    years = [
        {key: getattr(a, key) for key in ("study", "radius", "distance", "x")}
        | {PAPER_MODEL: a.time, NEWER_MODEL: b.time}
        for a, b in times
    ]
    write_json(folder / "comparison.json", {"claims": values, "shattering_times_yr": years})


def _is_repeated(row: Row) -> bool:
    return (
        MEASURES[row.claim.measure].__module__ == debris_disks.__name__ and row.verdict != NOT_RUN
    )


def _ratio(old: float, new: float) -> str:
    return three_digits(new / old) if old and math.isfinite(old) else BLANK
