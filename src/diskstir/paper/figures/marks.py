"""How the figures mark the paper's own values."""

from typing import Any

from matplotlib.lines import Line2D

from diskstir.figures.annotation import key
from diskstir.figures.style import BLACK

PAPER: dict[str, Any] = {
    "marker": "*",
    "markersize": 8.5,
    "markeredgewidth": 0.5,
    "markeredgecolor": BLACK,
    "linestyle": "none",
    "zorder": 5,
}
"""A value from the paper, filled with the colour of the curve that it belongs to."""


def paper_key(label: str) -> Line2D:
    return key(label, markerfacecolor="white", **PAPER)
