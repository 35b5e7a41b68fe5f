"""The fits and shattering times as JSON, and as pages of the report."""

import math
from dataclasses import asdict
from pathlib import Path

from diskstir.analysis.power_law import Estimate
from diskstir.atomic import write_text
from diskstir.paper.fits import PIVOTS, Fit, ShatteringTime, all_fits, shattering_table
from diskstir.paper.studies import Studies
from diskstir.storage.pages import table_page
from diskstir.storage.tables import BLANK, three_digits, write_json

EXPONENT_NAMES = {"radius": "Exponent of r", "distance": "Exponent of a", "x": "Exponent of x"}
TIME_HEADER = ["Study", "Largest radius (km)", "a (au)", "x"]
_LAW = (
    "Each law is amplitude × (r / {radius:g} km)^s × (a / {distance:g} au)^q × x^p, fitted in "
    "logarithms. An uncertainty is one standard error from the scatter about the law, so it shows "
    "how well a power law describes the runs, and not the model's accuracy."
).format(**PIVOTS)


def write_fits(studies: Studies, threshold: float, folder: Path) -> None:
    """Write power_laws and shattering_times as .json and .html, for a threshold in m/s."""
    times = shattering_table(studies, threshold)
    fits = all_fits(studies, times)
    records = {family: [*map(_record, members)] for family, members in fits.items()}
    write_json(folder / "power_laws.json", {"pivots": PIVOTS, "fits": records})
    header = ["Fit", "Amplitude", *EXPONENT_NAMES.values(), "Points", "Worst residual"]
    rows = [_cells(fit) for members in fits.values() for fit in members]
    write_text(folder / "power_laws.html", table_page("Power laws", header, rows, _LAW))

    units = {"speed": "m/s", "radius": "km", "distance": "au", "time": "yr", "end": "yr"}
    data = {"units": units, "speed": threshold, "runs": [asdict(row) for row in times]}
    write_json(folder / "shattering_times.json", data)
    rows = [[*place_cells(row), time_cell(row)] for row in times]
    title = f"Time for the smallest bodies to reach {threshold:g} m/s"
    page = table_page(title, [*TIME_HEADER, "Time (Myr)"], rows)
    write_text(folder / "shattering_times.html", page)


def place_cells(row: ShatteringTime) -> list[str]:
    """Return the cells that stand under `TIME_HEADER`."""
    return [row.study, f"{row.radius:g}", f"{row.distance:g}", f"{row.x:g}"]


def time_cell(row: ShatteringTime) -> str:
    """Return the shattering time in Myr, or its lower limit."""
    return f"over {row.end / 1e6:g}" if math.isnan(row.time) else three_digits(row.time / 1e6)


def with_error(estimate: Estimate | None) -> str:
    """Return a value and its error, to the second digit of the error."""
    if estimate is None:
        return BLANK
    value, error = estimate
    if not error > 0:
        return three_digits(value)
    decimals = min(max(1 - math.floor(math.log10(error)), 0), 10)
    return f"{value:.{decimals}f} ± {error:.{decimals}f}"


def _cells(fit: Fit) -> list[str]:
    amplitude, unit = fit.law.amplitude, fit.unit
    if unit == "yr":
        amplitude, unit = Estimate(amplitude.value / 1e6, amplitude.error / 1e6), "Myr"
    return [
        fit.title,
        f"{with_error(amplitude)} {unit}",
        *(with_error(fit.law.exponents.get(name)) for name in EXPONENT_NAMES),
        str(len(fit.values)),
        f"{fit.law.worst_residual:.1%}",
    ]


def _record(fit: Fit) -> dict[str, object]:
    return {
        "title": fit.title,
        "unit": fit.unit,
        "amplitude": fit.law.amplitude._asdict(),
        "exponents": {name: estimate._asdict() for name, estimate in fit.law.exponents.items()},
        "worst_residual": fit.law.worst_residual,
        "points": {**fit.variables, "value": fit.values, "residual": fit.law.residuals},
    }
