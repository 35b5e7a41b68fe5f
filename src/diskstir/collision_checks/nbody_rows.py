"""The N-body rings with collisions, as rows of the scorecard."""

import math
from collections.abc import Iterator, Mapping
from pathlib import Path

from diskstir.paper.claims import Claim
from diskstir.paper.scorecard import Row
from diskstir.validation.measured_case import read_measured_case

_TOPIC = "N-body rings"


def nbody_rows(summary: Path, result: Path, notes: Mapping[str, str]) -> Iterator[Row]:
    """Yield each quantity of a case over N-body's, at its worst time.

    `notes` gives the cause of a difference, by the row's id.
    """
    for row in read_measured_case(summary, [result]).rows():
        name, scatter = f"{row.case}_{row.bodies}_{row.key}", row.scatter[row.worst]
        note = f"Worst at {row.time_yr[row.worst]:g} yr."
        if math.isfinite(scatter):
            note += f" The {len(row.realisations)} N-body runs scatter by {scatter:.0%}."
        typed = {
            "id": name,
            "claim": f"{row.case}, {row.bodies}: {row.quantity} over N-body's",
            "reference": 1,
            "tolerance": "report" if row.target is None else f"{100 * row.target:g}%",
            "measure": "nbody",
            "note": f"{note} {notes.get(name, '')}".strip(),
        }
        yield Row(_TOPIC, Claim.model_validate(typed), 1 + float(row.error[row.worst]))
