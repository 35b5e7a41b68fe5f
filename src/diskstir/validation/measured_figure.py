"""The models over pooled N-body runs: a panel for each measure, against time."""

import math
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from diskstir.figures import annotation
from diskstir.figures.style import literal
from diskstir.validation.comparison import FEWEST_BODIES
from diskstir.validation.figure import MODEL_STYLES, POINTS
from diskstir.validation.measured_case import MeasuredCase, Row
from diskstir.validation.measures import QUANTITIES
from diskstir.wording import counted

_EACH: dict[str, Any] = {"color": "0.6", "marker": "_", "markersize": 9, "linestyle": "none"}
_TARGET: dict[str, Any] = {"color": "0.9", "linewidth": 0}


def draw_measured_case(case: MeasuredCase) -> Figure:
    """Draw each measure in N-body, with the band that its target allows, and in each model."""
    rows, keys = case.rows(), list(case.reference.measures)
    if not rows:
        return annotation.notice(
            f"{case.name} has no population of {FEWEST_BODIES} bodies to compare."
        )
    columns = 2 if len(keys) in (1, 2, 4) else 3
    lines = math.ceil(len(keys) / columns)
    figure = annotation.new_figure(9.0, 2.7 * lines + 1.2, left=0.8, across=0.38)
    figure.subplots_adjust(hspace=0.48, top=1 - 0.65 / figure.get_figheight())
    # With e before i, a belt's parts lie side by side.
    if any(" third" in group for group, _ in keys):
        keys.sort(key=lambda key: (" third" not in key[0], key[1] == "e_vector", key[1]))
    for place, key in enumerate(keys, start=1):
        own = [row for row in rows if (row.bodies, row.key) == key]
        _draw_measure(figure.add_subplot(lines, columns, place), own)
    annotation.set_title(figure, literal(f"The model and N-body: {case.name}"))
    count = len(rows[0].realisations)
    entries = [annotation.legend_entry(f"N-body, {counted(count, 'run', 'runs')}", **POINTS)]
    if count > 1:
        entries.append(annotation.legend_entry("each run", **_EACH))
    entries.append(annotation.legend_entry("target", **_TARGET | {"linewidth": 8}))
    styled = zip(case.models, cycle(MODEL_STYLES[1:]))
    entries += [annotation.legend_entry(name, **style) for (name, _), style in styled]
    annotation.legend_below(figure, entries, columns=4)
    return figure


def _draw_measure(axes: Axes, rows: list[Row]) -> None:
    first, time = rows[0], rows[0].time_yr
    for part in (np.real, np.imag) if first.is_vector else (np.real,):
        known = part(first.nbody)
        if first.target is not None:
            allowed = first.target if first.is_vector else first.target * known
            axes.fill_between(time, known - allowed, known + allowed, **_TARGET)
        if len(first.realisations) > 1:
            axes.plot(time, part(first.realisations).T, **_EACH)
        axes.plot(time, known, zorder=3, **POINTS)
        for row, style in zip(rows, cycle(MODEL_STYLES[1:])):
            axes.plot(time, part(row.value), **style)
    axes.set(xlim=(0, None), xlabel=annotation.TIME_LABEL, ylabel=QUANTITIES[first.key].label)
    axes.set_title(literal(first.bodies))
    axes.ticklabel_format(scilimits=(-4, 4), useMathText=True)
    if not first.is_vector:
        axes.set_ylim(0, 1.08 * axes.get_ylim()[1])
