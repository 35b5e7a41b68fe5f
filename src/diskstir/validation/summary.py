"""What a model and an N-body run are compared by: each population's totals and radial profiles."""

import json
import math
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

import numpy as np

from diskstir.atomic import write_text
from diskstir.errors import InputError
from diskstir.inputs.discretise import build_disk
from diskstir.inputs.documents import read_document
from diskstir.inputs.run import Run, load_run
from diskstir.physics.constants import AU
from diskstir.solver.disk import Array
from diskstir.storage.results import open_result
from diskstir.validation.bodies import Bodies, bin_bodies
from diskstir.validation.plan import setup_of

FORMAT_VERSION = 1
_DIGITS = 4


@dataclass(frozen=True)
class PopulationSummary:
    """One population at each of the run's times after 0. rms values are over bodies, not mass."""

    count: Array
    e: Array
    i: Array
    spread: Array
    """The standard deviation of a, in au. These four are (times,)."""
    count_profile: Array
    e_profile: Array
    i_profile: Array
    surface_density_profile: Array
    """In g/cm². The profiles are (times, annuli), with NaN for e and i where no body is."""


@dataclass(frozen=True)
class Summary:
    """A run's populations, as one method computed them."""

    run: Run
    method: str
    populations: dict[str, PopulationSummary]

    @property
    def years(self) -> Array:
        """The stored times after 0, in yr."""
        return np.array(self.run.years[1:])

    @property
    def edges(self) -> Array:
        """The profiles' bin edges in au."""
        return self.run.grid.edges / AU


def summarise_bodies(run: Run, bodies: Bodies, method: str) -> Summary:
    """Summarise an N-body run. Totals take in every bound body, on the grid or off it."""
    disk, later = build_disk(run), bodies.time > 0
    binned = bin_bodies(bodies, disk, steps=0)
    populations = {}
    for population in run.populations:
        own = np.array(disk.population) == population.name
        a, e, i = (x[later][:, own[bodies.batch]] for x in (bodies.a / AU, bodies.e, bodies.i))
        cells = [x[later][:, :, own] for x in (binned.number, binned.e, binned.i)]
        column = cells[0] @ disk.mass[own] / disk.area
        totals = _totals((a > 0).astype(float), a, e, i)
        populations[population.name] = PopulationSummary(*totals, *_merge_batches(*cells), column)
    return Summary(run, method, populations)


def summarise_model(path: Path) -> Summary:
    """Summarise a model's result, with its bodies lying evenly across each annulus."""
    result = open_result(path).isel(time=slice(1, None))
    run = load_run(json.loads(result.attrs["run"]), origin=str(path))
    populations = {}
    for population in run.populations:
        own = result.isel(batch=result["population"].values == population.name)
        number, e, i = _merge_batches(*(own[name].values for name in ("number", "e", "i")))
        totals = _totals(number, own["a"].values, e, i, own["width"].values)
        column = own["surface_density"].values.sum(axis=-1)
        populations[population.name] = PopulationSummary(*totals, number, e, i, column)
    return Summary(run, model_name(run), populations)


def model_name(run: Run) -> str:
    """Return a run's model as tables and legends name it."""
    return f"{run.model} with spreading" if run.spreading else run.model


def write_summary(summary: Summary, path: Path) -> None:
    """Write a summary as JSON, with a line for each quantity."""
    setup = setup_of(summary.run)
    head = {"format_version": FORMAT_VERSION, "method": summary.method, "run": setup}
    blocks = [
        f"  {compact(name)}: {{\n"
        + ",\n".join(f'   "{key}": {compact(short(x))}' for key, x in vars(population).items())
        + "\n  }"
        for name, population in summary.populations.items()
    ]
    lines = [f' "{key}": {compact(value)}' for key, value in head.items()]
    lines.append(' "populations": {\n' + ",\n".join(blocks) + "\n }")
    write_text(path, "{\n" + ",\n".join(lines) + "\n}\n")


def read_summary(path: Path) -> Summary:
    """Read and check a file that `write_summary` wrote."""
    data = read_document(path)
    if data.get("format_version") != FORMAT_VERSION:
        raise InputError(f"{path}: not an N-body summary of format {FORMAT_VERSION}")
    run = load_run(data.get("run", {}), origin=f"{path}: run")
    times, keys = len(run.times), [field.name for field in fields(PopulationSummary)]
    shapes = {key: (times, run.grid.annuli) if "profile" in key else (times,) for key in keys}
    try:
        populations = {
            name: PopulationSummary(
                *(np.array(stored[key], dtype=float).reshape(shapes[key]) for key in keys)
            )
            for name, stored in ((p.name, data["populations"][p.name]) for p in run.populations)
        }
        return Summary(run, str(data["method"]), populations)
    except (KeyError, TypeError, ValueError) as error:
        raise InputError(f"{path}: a damaged N-body summary: {error}") from None


def weighted_rms(weights: Array, values: Array) -> Array:
    """Return the rms along the last axis; NaN where all weights are zero."""
    with np.errstate(invalid="ignore"):
        return np.sqrt(np.where(weights > 0, weights * values**2, 0).sum(-1) / weights.sum(-1))


def _merge_batches(number: Array, e: Array, i: Array) -> tuple[Array, Array, Array]:
    return number.sum(axis=-1), weighted_rms(number, e), weighted_rms(number, i)


def _totals(
    number: Array, a: Array, e: Array, i: Array, width: Array | float = 0.0
) -> tuple[Array, Array, Array, Array]:
    count = number.sum(axis=-1)
    with np.errstate(invalid="ignore"):
        mean = (number * a).sum(axis=-1) / count
    distance = np.sqrt((a - mean[:, None]) ** 2 + width**2 / 12)
    return count, weighted_rms(number, e), weighted_rms(number, i), weighted_rms(number, distance)


def short(values: Any) -> Any:
    """Return numbers as nested lists with few digits, and None for NaN."""
    if np.ndim(values):
        return [short(value) for value in values]
    if math.isnan(values):
        return None
    return (
        int(values)
        if values == int(values) and abs(values) < 1e9
        else float(f"{values:.{_DIGITS}g}")
    )


def compact(data: Any) -> str:
    """Return JSON without spaces."""
    return json.dumps(data, separators=(",", ":"))
