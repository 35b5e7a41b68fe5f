"""One belt's allowed region in disk mass against largest radius."""

import textwrap
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from diskstir.analysis.validity import HEAVIEST_DISK
from diskstir.figures import style
from diskstir.inference.result import FEW_BODIES, Inference
from diskstir.inputs.measurements import LOWER, UPPER
from diskstir.physics.constants import EARTH_MASS, SOLAR_MASS
from diskstir.solver.disk import Array

RADIUS_LABEL = "Radius of the largest bodies (km)"
_LIGHTEST_MEARTH = 1e-2
_OFF_THE_FIGURE = 1e6
"""A curve that has no finite value is drawn this factor beyond the frame."""
_LONGEST_NAME = 32
_NEEDING_LESS = {"width_limit": "narrower", "age_limit": "older"}
RADIUS_MARKERS = {"": "o", UPPER: "<", LOWER: ">"}


def plot_allowed_region(result: Inference) -> Figure:
    """Plot the disk masses and largest radii that give a belt its thickness and shatter it.

    Parameters
    ----------
    result
        A result of `infer_belt`, or one of `infer_catalogue`. The curves need about ten new runs.

    Returns
    -------
    A figure of disk mass in M⊕ against the largest bodies' radius in km.
    """
    from diskstir.inference.region import allowed_region

    return draw_region(result, allowed_region(result))


def label_of(name: str) -> str:
    """Return a belt's name as a label of limited length."""
    return style.literal(name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…")


def draw_region(result: Inference, region: dict[str, Any]) -> Figure:
    """Draw a belt's figure from the curves of `allowed_region`."""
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
    with style.styled():
        figure = Figure(figsize=(style.PAGE, 4.1), layout="constrained")
        axes = figure.add_subplot(xscale="log", yscale="log")
        _draw_curves(axes, result, radius, curves, (bottom, top))
        _draw_answers(axes, result)
        axes.set(xlim=radius[[0, -1]], ylim=(bottom, top), title=label_of(result.name))
        axes.set(xlabel=RADIUS_LABEL, ylabel=r"Disk mass ($M_\oplus$)")
        axes.legend(loc="upper left", bbox_to_anchor=(1.02, 1.0), borderaxespad=0)
        axes.text(1.035, 0, _flag_text(result), transform=axes.transAxes, va="bottom", size=8.5)
    return figure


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
    fill: dict[str, Any] = {"color": style.BLUE, "linewidth": 0}
    if (allowed := (high > floor) & (floor < frame[1])).any():
        axes.fill_between(
            radius, floor, high, where=allowed.tolist(), alpha=0.42, label="Allowed", **fill
        )
    slow, needs_less = np.minimum(high, floor), result.shattering_mass_limit == UPPER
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


def _flag_text(result: Inference) -> str:
    groups = {"Flags": result.flags, "Flags of the least mass": result.shattering_flags}
    return "\n".join(
        textwrap.fill(f"{title}: {', '.join(flags)}", 34)
        for title, flags in groups.items()
        if flags
    )
