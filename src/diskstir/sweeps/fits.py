"""Power laws along a study's axes, for the state in which each run ends."""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import xarray as xr

from diskstir.analysis.masses import cell_mass, largest_body
from diskstir.analysis.power_law import Estimate, PowerLaw, fit_power_law
from diskstir.analysis.selection import one_batch
from diskstir.storage.layout import VARIABLES
from diskstir.storage.pages import table_page
from diskstir.sweeps.study import Member, Study

QUANTITIES = ("velocity", "e", "i")
_UNITS = {name: VARIABLES[name].units for name in QUANTITIES} | {"largest_body": "km", "mass": "g"}
METHOD = (
    "Each quantity is the rms over a population's smallest bodies, across the disk, at the run's "
    "last time. Where bodies merge or break, the largest body's radius and the mass that is left "
    "are fitted too. "
    "The law is amplitude × Π (value / pivot)^exponent, by least squares in logarithms. "
    "Errors are one standard error from the scatter about the law. Axes of words, or with a value "
    "of zero or less, are held fixed. Axes that are zipped with a fitted one change with it."
)


@dataclass(frozen=True)
class Fit:
    """A power law through the `measured` values of one quantity, one for each of `members`."""

    population: str
    quantity: str
    fixed: dict[str, Any]
    """The values of the axes along which no power law can be drawn."""
    pivots: dict[str, float]
    members: list[Member]
    measured: list[float]
    law: PowerLaw


def fitted_axis(study: Study, group: tuple[str, ...]) -> str | None:
    """Return the first axis of a group whose values are positive numbers, and more than one."""
    axes = (study.axes[name] for name in group)
    return next((a.name for a in axes if a.unit and len(a.values) > 1 and a.values[0] > 0), None)


def final_rms(batch: xr.Dataset, quantity: str) -> float:
    """Return the rms of a batch's variable across the disk at the last time, in its own unit."""
    # As `disk_rms` does, but in plain arrays, which a sweep of thousands of runs notices.
    number, values = (batch.variables[name].values[-1] for name in ("number", quantity))
    total = np.nansum(number)
    return math.sqrt(np.nansum(number * values**2) / total) if total > 0 else math.nan


def fit_study(study: Study, results: Mapping[str, xr.Dataset]) -> list[Fit]:
    """Fit power laws along a study's axes to the state in which each run ends.

    Parameters
    ----------
    study
        From `diskstir.sweeps.study.open_study`.
    results
        Each run's result, by the run's name.

    Returns
    -------
    A law for each population, each of ``velocity`` (m/s), ``e`` and ``i`` (rad), and each choice
    of the axes that are held fixed. It is empty if no axis has two or more positive values. On a
    mass grid, ``largest_body`` (km) and ``mass`` (g) are fitted too.
    """
    along = {group: fitted_axis(study, group) for group in study.groups}
    pivots = {axis: _middle(study.axes[axis].values) for axis in along.values() if axis}
    held = [name for group, axis in along.items() if not axis for name in group]
    points: dict[tuple[Any, ...], list[tuple[Member, float]]] = defaultdict(list)
    for member in study.members if pivots else ():
        result = results[member.name]
        for population in dict.fromkeys(result["population"].values.tolist()):
            for quantity, value in _final_state(result.isel(time=[-1]), population).items():
                # NaN where a population has left the grid.
                if value > 0:
                    case = (population, quantity, *(member[name] for name in held))
                    points[case].append((member, value))
    fits = []
    for (population, quantity, *fixed), found in points.items():
        members, measured = map(list, zip(*found, strict=True))
        ratios = {axis: [m[axis] / pivot for m in members] for axis, pivot in pivots.items()}
        if law := fit_power_law(measured, ratios):
            case_values = dict(zip(held, fixed, strict=True))
            fits.append(Fit(population, quantity, case_values, pivots, members, measured, law))
    return fits


def _final_state(last: xr.Dataset, population: str) -> dict[str, float]:
    batch = one_batch(last, population)
    state = {quantity: final_rms(batch, quantity) for quantity in QUANTITIES}
    if "body_mass" in last:
        own = last.isel(batch=last["population"].values == population)
        state |= {"largest_body": largest_body(own).item(), "mass": float(cell_mass(own).sum())}
    return state


def _middle(values: tuple[float, ...]) -> float:
    return values[(len(values) - 1) // 2]


def fits_as_data(study: Study, fits: list[Fit]) -> dict[str, Any]:
    """Return the laws of `fit_study`, with their points, as plain data for JSON."""
    return {
        "study": study.name,
        "method": METHOD,
        "units": {name: axis.unit for name, axis in study.axes.items()},
        "fits": [
            {
                "population": fit.population,
                "quantity": fit.quantity,
                "unit": _UNITS[fit.quantity],
                "fixed": fit.fixed,
                "pivots": fit.pivots,
                "amplitude": _as_data(fit.law.amplitude),
                "exponents": {axis: _as_data(power) for axis, power in fit.law.exponents.items()},
                "worst_residual": fit.law.worst_residual,
                "points": [
                    {"run": member.name, "at": member.values, "value": value, "residual": residual}
                    for member, value, residual in zip(
                        fit.members, fit.measured, fit.law.residuals.tolist(), strict=True
                    )
                ],
            }
            for fit in fits
        ],
    }


def _as_data(estimate: Estimate) -> dict[str, float | None]:
    return {"value": estimate.value, "error": None if np.isnan(estimate.error) else estimate.error}


def fits_page(study: Study, fits: list[Fit]) -> str:
    """Return the laws of `fit_study` as an HTML page."""
    title = f"Power laws of {study.name}"
    if not fits:
        return table_page(title, (), (), "No axis has two or more values that are all positive.")
    pivots, held = fits[0].pivots, list(fits[0].fixed)
    powers = [f"Exponent of {axis} / {study.axes[axis].spelt(at)}" for axis, at in pivots.items()]
    header = ["Population", "Quantity", *held, "Amplitude", *powers, "Worst residual", "Runs"]
    rows = [
        [
            fit.population,
            f"{fit.quantity} ({_UNITS[fit.quantity]})".removesuffix(" (1)"),
            *(study.axes[axis].spelt(fit.fixed[axis]) for axis in held),
            with_error(fit.law.amplitude, ".4g", ".2g"),
            *(with_error(fit.law.exponents[a]) if a in fit.law.exponents else "" for a in pivots),
            f"{fit.law.worst_residual:.1%}",
            len(fit.members),
        ]
        for fit in fits
    ]
    return table_page(title, header, rows, METHOD)


def with_error(estimate: Estimate, value_format: str = ".3f", error_format: str = ".3f") -> str:
    """Return ``value ± error`` in these formats, or the value alone if it has no error."""
    error = "" if math.isnan(estimate.error) else f" ± {estimate.error:{error_format}}"
    return f"{estimate.value:{value_format}}{error}"
