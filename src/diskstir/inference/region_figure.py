"""One belt's allowed region in disk mass against largest radius."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure, FigureBase

from diskstir.analysis.validity import HEAVIEST_DISK
from diskstir.figures import style
from diskstir.inference.assumptions import COLLISIONAL
from diskstir.inference.collisional.figure import draw_maps
from diskstir.inference.labels import RADIUS_LABEL, RADIUS_MARKERS, flag_text, label_of
from diskstir.inference.planet_figure import draw_planet
from diskstir.inference.region import REJECTIONS, allowed_region
from diskstir.inference.result import FEW_BODIES, Inference
from diskstir.inputs.measurements import LOWER, UPPER
from diskstir.physics.constants import EARTH_MASS, SOLAR_MASS
from diskstir.solver.disk import Array
from diskstir.wording import figure

_LIGHTEST_MEARTH = 1e-2
_OFF_THE_FIGURE = 1e6
"""A curve that has no finite value is drawn this factor beyond the frame."""
_NEEDING_LESS = {"width_limit": "narrower", "age_limit": "older"}
_REJECTION_LINES = (style.SOLID, style.DOT_DASHED, style.DOT_DOT_DASHED, style.DOTTED)


def plot_allowed_region(result: Inference) -> Figure:
    """Plot the disk masses and largest radii that fit a belt.

    In the collisional mode they give it its thickness and its dust. In the collisionless mode they
    give it its thickness and shatter it, and the curves need about ten new runs.

    Parameters
    ----------
    result
        A result of `infer_belt`, or one of `infer_catalogue`.

    Returns
    -------
    A figure of disk mass in M⊕ against the largest bodies' radius in km.
    """
    region = allowed_region(result)
    with style.styled():
        drawn = Figure(figsize=(style.PAGE, 5.0), layout="constrained")
        _draw(drawn, result, region)
    return drawn


def draw_region(result: Inference, region: dict[str, Any]) -> Figure:
    """Draw a belt's figure: the curves of `allowed_region`, above that of the stirring planet."""
    with style.styled():
        drawn = Figure(figsize=(style.PAGE, 7.8), layout="constrained")
        panels = drawn.add_gridspec(2, 1, height_ratios=(5.0, 2.8))
        above, below = (drawn.add_subfigure(panels[row]) for row in (0, 1))
        _draw(above, result, region)
        draw_planet(below, result)
    return drawn


def _draw(drawn: FigureBase, result: Inference, region: dict[str, Any]) -> None:
    if result.mode == COLLISIONAL:
        draw_maps(drawn, result, region)
        return
    marked = [mass for mass in (result.disk_mass_mearth, result.shattering_mass_mearth) if mass]
    heaviest = HEAVIEST_DISK * (result.star_mass_msun or 1.0) * SOLAR_MASS / EARTH_MASS
    bottom = min([_LIGHTEST_MEARTH, *(mass / 5 for mass in marked)])
    top = max([heaviest, *(mass * 2 for mass in marked)])
    radius = np.geomspace(region["radius_km"][0], region["radius_km"][-1], 400)
    curves = {
        name: _smooth(radius, region["radius_km"], masses, bottom, top)
        for name, masses in region.items()
        if name != "radius_km"
    }
    axes = drawn.add_subplot(xscale="log", yscale="log")
    _draw_curves(axes, result, radius, curves, (bottom, top))
    _draw_answers(axes, result)
    axes.set(xlim=radius[[0, -1]], ylim=(bottom, top), title=label_of(result.name))
    axes.set(xlabel=RADIUS_LABEL, ylabel=r"Disk mass ($M_\oplus$)")
    axes.legend(loc="upper left", bbox_to_anchor=(1.02, 1.0), borderaxespad=0)
    axes.text(1.035, 0, flag_text(result), transform=axes.transAxes, va="bottom", size=8.5)


def _smooth(radius: Array, known: list[float], masses: list[float], *frame: float) -> Array:
    """Power laws between the runs; an infinite or zero mass lies far beyond the frame."""
    x, values = np.log(known), np.array(masses)
    floor, ceiling = np.log([frame[0] / _OFF_THE_FIGURE, frame[1] * _OFF_THE_FIGURE])
    with np.errstate(divide="ignore"):
        y = np.log(values)
    return np.exp(np.interp(np.log(radius), x, np.clip(y, floor, ceiling)))


def _draw_curves(
    axes: Axes,
    result: Inference,
    radius: Array,
    curves: dict[str, Array],
    frame: tuple[float, float],
) -> None:
    shatters, few = curves["shattering"], curves["few_bodies"]
    low = curves.get("low", np.full_like(radius, frame[0]))
    high = curves.get("high", np.full_like(radius, frame[1]))
    floor = np.maximum(low, curves["least"])
    ceiling = np.min([high, *(curves[flag] for flag in REJECTIONS)], axis=0)
    fill: dict[str, Any] = {"color": style.BLUE, "linewidth": 0}
    least = np.maximum(floor, few)
    if (allowed := (ceiling > least) & (least < frame[1]) & (ceiling > frame[0])).any():
        axes.fill_between(
            radius, least, ceiling, where=allowed.tolist(), alpha=0.5, label="Allowed", **fill
        )
    rejected = (high > floor) & (floor < frame[1]) & ((ceiling < high) | (few > floor))
    if rejected.any():
        grey: dict[str, Any] = {"color": "0.82", "linewidth": 0, "zorder": 0.5}
        above, below = np.clip(ceiling, floor, high), np.clip(few, floor, high)
        where = rejected.tolist()
        axes.fill_between(radius, above, high, where=where, label="Fits, but flagged", **grey)
        axes.fill_between(radius, floor, below, where=where, **grey)
    for flag, colour, line in zip(REJECTIONS, style.COLOURS[2:], _REJECTION_LINES, strict=True):
        # The runs do not go far beyond the highest eccentricity.
        known = np.where(curves[flag] <= curves["high_e"], curves[flag], np.nan)
        if (known < frame[1]).any():
            look: dict[str, Any] = {"color": colour, "linestyle": line, "linewidth": 1.0}
            axes.plot(radius, known, label=f"Above: {flag}", **look)
    slow, needs_less = np.minimum(high, floor), result.shattering_mass_limit == UPPER
    low, slow = np.maximum(low, few), np.minimum(slow, ceiling)
    is_slow = (slow > low) & (slow > frame[0]) & (low < frame[1])
    if is_slow.any() and (needs_less or "best" in curves):
        label = "Fits the aspect ratio,\nbut too slow to shatter"
        if needs_less:
            ways = [way for flag, way in _NEEDING_LESS.items() if flag in result.flags]
            label = f"Allowed only if the\nbelt is {' or '.join(ways)}"
        axes.fill_between(
            radius, low, slow, where=is_slow.tolist(), alpha=0.12, label=label, **fill
        )
    if "best" in curves:
        limit = result.largest_radius_limit
        label = f"{limit.capitalize()} limit" if limit else "Observed aspect ratio"
        axes.plot(radius, curves["best"], color=style.BLUE, label=label)
    label = "Shattering speed"
    if (speed := result.shattering_speed_m_s) is not None:
        label += f",\n$V$ = {figure(speed)} m/s"
    axes.plot(radius, shatters, color=style.VERMILION, linestyle=style.DASHED, label=label)
    label = f"Under {FEW_BODIES} largest bodies"
    hatched: dict[str, Any] = {"facecolor": "none", "hatch": "////", "linewidth": 0.5}
    axes.fill_between(radius, frame[0] / 10, few, edgecolor=style.GREY, label=label, **hatched)


def _draw_answers(axes: Axes, result: Inference) -> None:
    mass, radius = result.disk_mass_mearth, result.largest_radius_km
    if mass and result.one_zone_radius_km:
        axes.axhline(mass, label="Assumed disk mass", **style.THRESHOLD)
        if radius:
            marker = RADIUS_MARKERS[result.largest_radius_limit]
            axes.plot(radius, mass, marker, color=style.BLACK, markersize=5, label="Solution")
        label = "One-zone formula"
        axes.plot(result.one_zone_radius_km, mass, "x", color=style.BLACK, ms=6, label=label)
    if (least := result.shattering_mass_mearth) and (given := result.shattering_largest_km):
        marker = {"": "s", UPPER: "v", LOWER: "^"}[result.shattering_mass_limit]
        axes.plot(given, least, marker, color=style.VERMILION, label=f"Least mass for {given:g} km")
