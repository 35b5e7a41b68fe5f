"""The errors against N-body as JSON, as Markdown and as pages of the report."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

from diskstir.storage.tables import BLANK, Table, signed_percent, write_json, write_pages
from diskstir.validation.comparison import (
    FARTHEST,
    FEWEST_BODIES,
    GAP,
    QUANTITIES,
    WINGS,
    Case,
    measure_gap,
    sampling_noise,
)
from diskstir.validation.measured_case import MeasuredCase, Row

TARGET = 0.10
_ERRORS = (
    "An error is the model's relative difference from N-body. For each population of "
    f"{FEWEST_BODIES} or more bodies, the table gives the largest error from the second stored "
    "time on, and when it occurs. The radial spread is the standard deviation of a. Noise is the "
    "sampling error of the N-body rms, 1 / 2√N."
)
_GAPS = (
    f"At the last time, round a lone large body. Its own zone lies within {GAP:g} mutual Hill "
    f"radii of its starting orbit, and the wings from there to {WINGS:g}. The hottest place is "
    f"sought out to {FARTHEST}."
)
_MEASURES = (
    "The model's largest difference from the pooled N-body runs at any stored time, and when it "
    "occurs. It is relative, except for a planet's eccentricity vector. Scatter is the standard "
    "deviation between the N-body runs at that time. If bodies merge, e and i are weighted by "
    "mass, and the mean mass is Σm²/Σm."
)
_MEASURE_HEADER = [
    "Case",
    "Runs",
    "Bodies",
    "Quantity",
    "Model",
    "Error",
    "Scatter",
    "Target",
    "Met",
]
_ERROR_HEADER = [
    "Case",
    "Population",
    "Noise",
    "Model",
    *QUANTITIES.values(),
    f"Within {TARGET:.0%}",
]
_GAP_HEADER = ["Case", "Population", "Method"]
_GAP_HEADER += ["Bodies left in its zone", "rms e, wings over zone", "Hottest at (Hill radii)"]


def write_tables(cases: Sequence[Case | MeasuredCase], folder: Path) -> None:
    """Write errors.json and errors.md with all tables, and errors, gaps and measures.html."""
    plain = [case for case in cases if isinstance(case, Case)]
    errors, gaps = list(_errors(plain)), list(_gaps(plain))
    rows = [row for case in cases if isinstance(case, MeasuredCase) for row in case.rows()]
    methods = {case.name: case.reference.method for case in cases}
    data = {"references": methods, "errors": errors, "gaps": gaps}
    write_json(folder / "errors.json", data | {"measures": [*map(_measure_entry, rows)]})
    tables = {
        "errors": Table(
            "Errors against N-body", _ERROR_HEADER, [*map(_error_cells, errors)], _ERRORS
        ),
        "gaps": Table("The gap round a large body", _GAP_HEADER, [*map(_gap_cells, gaps)], _GAPS),
        "measures": Table(
            "Collisions and planets against N-body",
            _MEASURE_HEADER,
            [*map(_measure_cells, rows)],
            _MEASURES,
        ),
    }
    write_pages(folder / "errors.md", tables)


def _errors(cases: list[Case]) -> Iterator[dict[str, Any]]:
    for case in cases:
        for swarm in case.swarms:
            for model in case.models:
                worst = {name: case.worst_error(model, swarm, name) for name in QUANTITIES}
                yield {
                    "case": case.name,
                    "population": swarm,
                    "model": model.method,
                    "noise": sampling_noise(case.reference.populations[swarm].count[0]),
                    "worst": {name: error for name, (error, _) in worst.items()},
                    "worst_time_yr": {name: time for name, (_, time) in worst.items()},
                    "within_target": all(abs(error) <= TARGET for error, _ in worst.values()),
                    "time_yr": case.reference.years,
                    **{name: case.errors(model, swarm, name) for name in QUANTITIES},
                }


def _gaps(cases: list[Case]) -> Iterator[dict[str, Any]]:
    for case in cases:
        for swarm in case.swarms:
            for summary in (case.reference, *case.models):
                if gap := measure_gap(case, summary, swarm):
                    method = "N-body" if summary is case.reference else summary.method
                    yield {"case": case.name, "population": swarm, "method": method, **asdict(gap)}


def _measure_entry(row: Row) -> dict[str, Any]:
    keys = ("case", "model", "bodies", "quantity", "target", "met", "time_yr", "error", "scatter")
    values = {} if row.is_vector else {"nbody": row.nbody, "value": row.value}
    return {key: getattr(row, key) for key in keys} | values


def _measure_cells(row: Row) -> list[str]:
    def size(value: float | None, digits: int) -> str:
        if value is None or math.isnan(value):
            return BLANK
        return f"{value:.{digits + 2}f}" if row.is_vector else f"{value:.{digits}%}"

    error = row.error[row.worst]
    amount = size(error, 1) if row.is_vector else signed_percent(100 * error)
    return [
        *(row.case, str(len(row.realisations)), row.bodies, row.quantity, row.model),
        f"{amount} at {row.time_yr[row.worst]:,.10g} yr",
        size(row.scatter[row.worst], 1),
        size(row.target, 0),
        {True: "yes", False: "NO", None: BLANK}[row.met],
    ]


def _error_cells(row: dict[str, Any]) -> list[str]:
    worst = [
        f"{signed_percent(100 * error)} at {row['worst_time_yr'][name]:,.10g} yr"
        for name, error in row["worst"].items()
    ]
    verdict = "yes" if row["within_target"] else "NO"
    return [row["case"], row["population"], f"{row['noise']:.1%}", row["model"], *worst, verdict]


def _gap_cells(row: dict[str, Any]) -> list[str]:
    measured = f"{row['remaining']:.0%}", f"{row['wings_over_centre']:.2f}", f"{row['hottest']:g}"
    return [row["case"], row["population"], row["method"], *measured]
