"""How the figures mark the paper's own values."""

from typing import Any

from matplotlib.lines import Line2D

from diskstir.figures.annotation import legend_entry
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


def paper_entry(label: str) -> Line2D:
    """Return the legend's entry for the paper's values."""
    return legend_entry(label, markerfacecolor="white", **PAPER)
