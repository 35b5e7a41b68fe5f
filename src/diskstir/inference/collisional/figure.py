"""One belt's figure in the collisional mode: the band of each measurement, and their crossing."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import FigureBase
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from diskstir.figures import style
from diskstir.inference.labels import RADIUS_MARKERS, flag_text, label_of
from diskstir.inference.result import VALIDITY_FLAGS, Inference

_LOOKS = {"aspect_ratio": (style.BLUE, style.SOLID), "disk_mass": (style.GREY, style.DOTTED)}
_DUST_LOOK = style.VERMILION, style.DASHED
_MARKERS = "s^vDPX"
_COLOURS = (style.GREEN, style.PURPLE, style.ORANGE, style.SKY, style.GREY, style.BLACK)
_FAR = 1e3


def draw_maps(figure: FigureBase, result: Inference, region: dict[str, Any]) -> None:
    """Draw where each measurement is met, the solution, and those of the other assumptions."""
    axes = figure.add_subplot(xscale="log", yscale="log")
    handles = _draw_bands(axes, region) if region else []
    handles += _draw_solutions(axes, result, region) + _draw_variations(axes, result)
    if region:
        axes.set_xlim(region["radius_km"][0], region["radius_km"][-1])
        axes.set_ylim(region["mass_mearth"][0], region["mass_mearth"][-1])
    axes.set_xlabel("Radius of the largest bodies at the start (km)")
    axes.set(ylabel=r"Disk mass at the start ($M_\oplus$)", title=label_of(result.name))
    axes.legend(handles=handles, loc="upper left", bbox_to_anchor=(1.02, 1.0), borderaxespad=0)
    axes.text(1.035, 0, flag_text(result), transform=axes.transAxes, va="bottom", size=8.5)


def _draw_bands(axes: Axes, region: dict[str, Any]) -> list[Any]:
    grid, handles = (region["radius_km"], region["mass_mearth"]), []
    maps = np.moveaxis(np.array(region["log_ratio"], dtype=float), -1, 0)
    bounds = np.clip(region["bounds"], -_FAR, _FAR).T
    for key, values, (low, high) in zip(region["keys"], maps, bounds, strict=True):
        colour, line = _LOOKS.get(key, _DUST_LOOK)
        if high > low:
            axes.contourf(*grid, values, [low, high], colors=[colour], alpha=0.2)
        if np.nanmin(values) < 0 < np.nanmax(values):
            axes.contour(*grid, values, [0], colors=[colour], linestyles=[line], linewidths=1.4)
        limit = " (limit)" if max(-low, high) >= _FAR and min(-low, high) == 0 else ""
        label = f"Fits the {key.replace('_', ' ')}{limit}"
        handles.append(
            Patch(facecolor=(colour, 0.2), edgecolor=colour, linestyle=line, label=label)
        )
    outside = np.isnan(maps[0]).astype(float)
    if outside.any():
        axes.contourf(*grid, outside, [0.01, 2], colors=["0.88"])
        handles.append(Patch(color="0.88", label="Too hot, or lighter\nthan one body"))
    return handles


def _draw_solutions(axes: Axes, result: Inference, region: dict[str, Any]) -> list[Any]:
    mass, radius = result.disk_mass_mearth, result.largest_radius_km
    if not (mass and radius):
        if not region.get("roots"):
            return []
        masses, radii = np.transpose(region["roots"])
        return axes.plot(radii, masses, "x", color=style.BLACK, ms=6, label="Crossing")
    radii = result.largest_radius_low_km or radius, result.largest_radius_high_km or radius
    masses = result.disk_mass_low_mearth or mass, result.disk_mass_high_mearth or mass
    for bar in ((radii, (mass, mass)), ((radius, radius), masses)):
        axes.plot(*bar, color=style.BLACK, linewidth=1)
    is_flagged = any(flag in VALIDITY_FLAGS for flag in result.flags)
    return axes.plot(
        radius,
        mass,
        RADIUS_MARKERS[result.largest_radius_limit],
        color=style.BLACK,
        markerfacecolor="white" if is_flagged else style.BLACK,
        markersize=6,
        zorder=4,
        label="Solution, flagged" if is_flagged else "Solution",
    )


def _draw_variations(axes: Axes, result: Inference) -> list[Any]:
    handles = []
    for one, marker, colour in zip(result.variations, _MARKERS, _COLOURS, strict=False):
        look: dict[str, Any] = {"marker": marker, "color": colour, "linestyle": "", "ms": 5}
        label = f"With {one['change']}"
        if one["disk_mass_mearth"]:
            axes.plot(one["largest_radius_km"], one["disk_mass_mearth"], zorder=3, **look)
        elif one["flag"] == "one_measurement" and one["band"]:
            look |= {"markerfacecolor": "none"}
            for row in one["band"]:
                for ends in row["masses_mearth"]:
                    axes.plot(row["radius_km"], np.sqrt(np.prod(ends)), **look)
        else:
            look["marker"] = ""
            label += ": several" if one["flag"] == "several_solutions" else ": none"
        handles.append(Line2D([], [], label=label, **look))
    return handles
