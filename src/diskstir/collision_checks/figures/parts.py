"""What these figures share: their panels, and the marks of reference values."""

from collections.abc import Callable
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from diskstir.figures.annotation import DISTANCE_LABEL, plain_log_ticks
from diskstir.figures.style import BLACK, PAGE
from diskstir.paper.claims import Claim, Claims
from diskstir.paper.studies import Studies

Figures = dict[str, Callable[[Studies, Claims], Figure]]

LEGEND: dict[str, Any] = {"fontsize": 8, "labelspacing": 0.25}
RANGE: dict[str, Any] = {"color": BLACK, "marker": "_", "markersize": 7, "linewidth": 1.0}
"""A published range, as a vertical bar."""


def panels(rows: int, columns: int, width: float = PAGE, **shared: Any) -> tuple[Figure, Any]:
    """Return a figure of this width in inches, and its axes."""
    figure = Figure(figsize=(width, 0.5 + 2.6 * rows), layout="constrained")
    return figure, figure.subplots(rows, columns, **shared)


def mark_ranges(axes: Axes, claims: list[Claim], place: str, label: str) -> None:
    """Draw each claim's range as a bar at the value of its argument `place`."""
    for index, claim in enumerate(claims):
        x = [float(claim.at[place])] * 2
        axes.plot(x, [claim.low, claim.high], label=None if index else label, **RANGE)


def label_distance(axes: Axes) -> None:
    """Make the horizontal axis a logarithmic one of distance, with plain numbers."""
    axes.set(xscale="log", xlabel=DISTANCE_LABEL)
    plain_log_ticks(axes.xaxis, (1, 1.5, 2, 3, 4, 5, 7))
