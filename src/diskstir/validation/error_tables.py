"""The errors against N-body as JSON, as Markdown and as pages of the report."""

from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path
from typing import Any

from diskstir.storage.tables import Table, signed_percent, write_json, write_pages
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


def write_tables(cases: list[Case], folder: Path) -> None:
    """Write errors.json and errors.md with both tables, and errors.html and gaps.html."""
    errors, gaps = list(_errors(cases)), list(_gaps(cases))
    methods = {case.name: case.reference.method for case in cases}
    write_json(folder / "errors.json", {"references": methods, "errors": errors, "gaps": gaps})
    tables = {
        "errors": Table(
            "Errors against N-body", _ERROR_HEADER, [*map(_error_cells, errors)], _ERRORS
        ),
        "gaps": Table("The gap round a large body", _GAP_HEADER, [*map(_gap_cells, gaps)], _GAPS),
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
