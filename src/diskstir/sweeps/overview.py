"""A study at a glance: a row of panels for each axis."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from diskstir.analysis.averages import disk_rms
from diskstir.analysis.masses import largest_body, mass_account
from diskstir.analysis.selection import one_batch
from diskstir.figures import style
from diskstir.inputs.numbers import rounded
from diskstir.sweeps.fits import Fit, final_rms, fit_study, fitted_axis, with_error
from diskstir.sweeps.study import Member, Study
from diskstir.sweeps.values import PLAIN, read_value

_MOST_CURVES = 8
_FINE_TICKS = (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8)
_SPEED = "$V$ (m s$^{-1}$)"


def draw_overview(study: Study, results: Mapping[str, xr.Dataset]) -> Figure:
    """Draw the smallest bodies' velocity (m/s) against time, distance and each axis's value.

    Parameters
    ----------
    study
        From `diskstir.sweeps.study.open_study`.
    results
        Each run's result, by the run's name.

    Returns
    -------
    A row of panels for each axis, with the other axes held at the study's middle run.
    """
    groups = study.groups or ((),)
    middle = _middle_run(study)
    population = one_batch(results[middle.name])["population"].item()
    fits = [
        fit
        for fit in fit_study(study, results)
        if (fit.population, fit.quantity) == (population, "velocity") and middle in fit.members
    ]
    with style.styled():
        speeds = 3 if study.groups else 2
        grows = any("body_mass" in result for result in results.values())
        columns = speeds + 2 if grows else speeds
        figure = Figure(figsize=(3.5 * columns, 0.4 + 2.9 * len(groups)), layout="constrained")
        more = ", the largest body and the mass" if grows else ""
        figure.suptitle(f"{study.name}: random velocity of the smallest bodies{more}")
        rows = figure.subplots(len(groups), columns, squeeze=False)
        for group, row in zip(groups, rows, strict=True):
            others = {axis: middle[axis] for axis in study.axes if axis not in group}
            members = [m for m in study.members if others.items() <= m.values.items()]
            smallest = {member.name: one_batch(results[member.name]) for member in members}
            _draw_curves(row[0], row[1], study, group, members, smallest)
            held = ", ".join(f"{axis} = {study.axes[axis].spelt(v)}" for axis, v in others.items())
            row[0].set_title(held if len(held) < 60 else "other axes at their middle values")
            if group:
                _draw_trend(row[2], study, group, members, smallest, fits[0] if fits else None)
            for axes in row[:speeds]:
                _scale_speed(axes)
            if grows:
                _draw_growth(row[-2], row[-1], [results[member.name] for member in _some(members)])
    return figure


def _middle_run(study: Study) -> Member:
    members = list(study.members)
    for group in study.groups:
        steps = sorted({tuple(member[axis] for axis in group) for member in members})
        step = steps[(len(steps) - 1) // 2]
        members = [member for member in members if tuple(member[a] for a in group) == step]
    return members[0]


def _label(study: Study, group: tuple[str, ...], member: Member) -> str:
    return ", ".join(study.axes[axis].spelt(member[axis]) for axis in group)


def _some(members: list[Member]) -> list[Member]:
    picks = np.linspace(0, len(members) - 1, min(len(members), _MOST_CURVES))
    return [members[pick] for pick in picks.round().astype(int)]


def _draw_curves(
    in_time: Axes,
    in_distance: Axes,
    study: Study,
    group: tuple[str, ...],
    members: list[Member],
    smallest: Mapping[str, xr.Dataset],
) -> None:
    shown = _some(members)
    for index, look in enumerate(_looks(len(shown))):
        batch = smallest[shown[index].name].isel(time=slice(1, None))
        label = _label(study, group, shown[index])
        speed = disk_rms(batch, batch["velocity"])
        in_time.plot(batch["time"], speed, marker=_marker(speed), label=label, **look)
        profile = batch["velocity"][-1]
        in_distance.plot(batch["a"], profile, marker=_marker(profile), **look)
    in_time.set(xscale="log", xlabel="Time (yr)")
    in_distance.set(xlabel="Semimajor axis (au)", title="at the last time")
    if group:
        in_time.legend(title=", ".join(group), fontsize=8, title_fontsize=8)


def _looks(count: int) -> list[dict[str, Any]]:
    return [
        {"color": colour, "linestyle": style.LINE_STYLES[index % len(style.LINE_STYLES)]}
        for index, colour in enumerate(style.ordered_colours(count))
    ]


def _draw_growth(largest: Axes, mass: Axes, results: list[xr.Dataset]) -> None:
    for result, look in zip(results, _looks(len(results)), strict=True):
        account = mass_account(result)
        left = account["in_disk"] / account["total"]
        for axes, values in ((largest, largest_body(result)), (mass, left)):
            axes.plot(result["time"][1:], values[1:], marker=_marker(values[1:]), **look)
    least, most = largest.dataLim.intervaly
    largest.set(xscale="log", yscale="log", xlabel="Time (yr)", ylabel="Largest body (km)")
    if np.isfinite(most):
        largest.set_ylim(least / 2, 2 * most)
    mass.set(xscale="log", ylim=(0, 1.05), xlabel="Time (yr)", ylabel="Share of the mass left")


def _marker(values: Any) -> str:
    """A line through a few points would hide how few they are, or not show at all."""
    return "o" if np.isfinite(values).sum() < 8 else ""


def _draw_trend(
    axes: Axes,
    study: Study,
    group: tuple[str, ...],
    members: list[Member],
    smallest: Mapping[str, xr.Dataset],
    fit: Fit | None,
) -> None:
    fitted = fitted_axis(study, group)
    axis = study.axes[fitted or group[0]]
    is_number = bool(fitted or (axis.unit and len(group) == 1))
    places = [m[axis.name] if is_number else index for index, m in enumerate(members)]
    speeds = [final_rms(smallest[member.name], "velocity") for member in members]
    axes.plot(places, speeds, "o", color=style.BLUE, label="runs", zorder=3)
    name = axis.name if is_number else ", ".join(group)
    unit = f" ({axis.unit})" if is_number and axis.unit != PLAIN else ""
    if fitted and len(group) > 1:
        unit += ", zipped with " + ", ".join(other for other in group if other != fitted)
    axes.set(xlabel=name + unit, title="at the last time", xscale="log" if fitted else "linear")
    axes.margins(x=0.1 if is_number else 0.5 / len(members))
    ticked = _some(members)
    if fitted or not is_number:
        labels = [_tick(m[axis.name]) if fitted else _label(study, group, m) for m in ticked]
        axes.set_xticks([places[members.index(member)] for member in ticked], labels)
        axes.set_xticks([], minor=True)
        if sum(map(len, labels)) > 36:
            axes.tick_params("x", labelrotation=30)
    if fit and fitted in fit.law.exponents:
        law = np.divide(fit.measured, 1 + fit.law.residuals)
        on_row = [(m[fitted], y) for m, y in zip(fit.members, law, strict=True) if m in members]
        label = f"fit: exponent {with_error(fit.law.exponents[fitted])}".replace("-", "−")
        axes.plot(*zip(*sorted(on_row), strict=True), color=style.VERMILION, label=label)
        axes.legend(fontsize=8)


def _tick(number: float) -> str:
    return read_value(rounded(number, 3)).text


def _scale_speed(axes: Axes) -> None:
    """Logarithmic, unless the range is too narrow for that to have ticks."""
    axes.set(yscale="log", ylabel=_SPEED)
    low, high = axes.get_ylim()
    if high < 1.5 * low:
        # At least ±5%, so that rounding is not blown up into a trend.
        axes.set(yscale="linear", ylim=(min(low, high / 1.1), max(high, low * 1.1)))
    elif high < 100 * low:
        axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if high > 8 * low else _FINE_TICKS))
        axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
        axes.yaxis.set_minor_formatter(NullFormatter())
