"""Plots of what planets do to a belt."""

from typing import TYPE_CHECKING

import xarray as xr
from matplotlib.axes import Axes

from diskstir.analysis.derived import total_eccentricity, total_inclination
from diskstir.analysis.selection import one_batch, one_run, time_index
from diskstir.errors import InputError
from diskstir.figures import style
from diskstir.figures.curves import draw_curve, label_axes, new_axes
from diskstir.figures.plots import DISTANCE_LABEL
from diskstir.inputs.arguments import word_argument
from diskstir.wording import years

if TYPE_CHECKING:
    from astropy.units import Quantity

_TOTALS = {
    "e": (total_eccentricity, "eccentricity"),
    "i": (total_inclination, "inclination (rad)"),
}


def plot_forcing(
    result: xr.Dataset,
    quantity: str = "e",
    *,
    batch: int | str | None = None,
    time: "str | Quantity | None" = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw the random, the coherent and the total e or i against the semimajor axis.

    Parameters
    ----------
    result
        A result with planets, or one run selected from a sweep's combined dataset.
    quantity
        ``"e"`` or ``"i"``.
    batch
        A batch's index or a population's name. The default is the smallest bodies.
    time
        A stored time, with its unit. The default is the last.
    ax
        The axes to draw on. By default, pyplot makes a new figure.

    Returns
    -------
    The axes.
    """
    result, quantity = one_run(result), word_argument("quantity", quantity, *_TOTALS)
    if "e_coherent" not in result:
        raise InputError("this needs a run with planets")
    now = one_batch(result, batch).isel(time=-1 if time is None else time_index(result, time))
    total, label = _TOTALS[quantity]
    curves = {"total": total(now), "coherent": now[f"{quantity}_coherent"], "random": now[quantity]}
    ax = ax or new_axes()
    for order, (name, values) in enumerate(curves.items()):
        line = {"color": style.COLOURS[order], "linestyle": style.LINE_STYLES[order]}
        draw_curve(ax, result["a"], values, name, line, order)
    label_axes(ax, DISTANCE_LABEL, label, f"at {years(float(now['time']))}")
    return ax
