"""The words and marks that the figures of belts share."""

import textwrap

from diskstir.figures import style
from diskstir.inference.result import Inference
from diskstir.inputs.measurements import LOWER, UPPER

RADIUS_LABEL = "Radius of the largest bodies (km)"
RADIUS_MARKERS = {"": "o", UPPER: "<", LOWER: ">"}
_LONGEST_NAME = 32


def label_of(name: str) -> str:
    """Return a belt's name as a label of limited length."""
    return style.literal(name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…")


def flag_text(result: Inference) -> str:
    """Return a belt's flags as a few short lines."""
    groups = {"Flags": result.flags, "Flags of the least mass": result.shattering_flags}
    return "\n".join(
        textwrap.fill(f"{title}: {', '.join(flags)}", 34)
        for title, flags in groups.items()
        if flags
    )
