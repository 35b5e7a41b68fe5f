"""A case with collisions or planets: its N-body realisations, pooled, beside the models."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from diskstir.atomic import write_text
from diskstir.errors import InputError
from diskstir.inputs.discretise import starting_batches
from diskstir.inputs.documents import read_document
from diskstir.inputs.run import Run, load_run
from diskstir.solver.disk import Array
from diskstir.storage.results import open_result
from diskstir.validation.bodies import Bodies
from diskstir.validation.comparison import check_same_setup
from diskstir.validation.measures import QUANTITIES, Measures, measure_bodies, measure_model
from diskstir.validation.plan import setup_of
from diskstir.validation.summary import compact, model_name, short

FORMAT_VERSION = 2
_HEAVY_BELT_TARGET = 0.12
"""For rms e and i beside a planet, if the belt's own gravity matters."""
_HEAVY = 0.01
"""Such a belt has this share of the lightest planet's mass, or more."""


@dataclass(frozen=True)
class Realisations:
    """The measures of several N-body runs of one case, each as (realisations, times)."""

    run: Run
    method: str
    measures: Measures


@dataclass(frozen=True)
class Row:
    """One quantity of one group of bodies, in a model and in N-body, at each time."""

    case: str
    model: str
    bodies: str
    key: str
    time_yr: Array
    realisations: np.ndarray
    """(realisations, times)."""
    value: np.ndarray
    """The model's. A vector is a complex number."""
    target: float | None

    @property
    def quantity(self) -> str:
        """The quantity in words."""
        return QUANTITIES[self.key].words

    @property
    def is_vector(self) -> bool:
        """Whether the error and the scatter are distances, rather than relative."""
        return np.iscomplexobj(self.value)

    @property
    def nbody(self) -> np.ndarray:
        """The realisations pooled."""
        if self.key in ("e", "i"):
            return np.sqrt(np.mean(self.realisations**2, axis=0))
        return np.mean(self.realisations, axis=0)

    @property
    def scatter(self) -> Array:
        """The standard deviation between realisations; NaN if there is only one."""
        if len(self.realisations) == 1:
            return np.full(len(self.time_yr), np.nan)
        return self._scaled(np.std(self.realisations, axis=0, ddof=1))

    @property
    def error(self) -> Array:
        """The model's difference from N-body."""
        return self._scaled(self.value - self.nbody)

    @property
    def worst(self) -> int:
        """The index of the time with the largest error."""
        return int(np.argmax(np.abs(self.error)))

    @property
    def met(self) -> bool | None:
        """Whether the error is within the target at every time; None if there is no target."""
        return None if self.target is None else bool(abs(self.error[self.worst]) <= self.target)

    def _scaled(self, difference: np.ndarray) -> Array:
        return np.abs(difference) if self.is_vector else difference / self.nbody


@dataclass(frozen=True)
class MeasuredCase:
    """An N-body reference, and the measures of each model for the same set-up."""

    name: str
    reference: Realisations
    models: list[tuple[str, Measures]]

    def rows(self) -> list[Row]:
        """Return every comparison, model by model."""
        years = np.array(self.reference.run.years[1:])
        return [
            Row(self.name, model, *key, years, known, measures[key], self._target(key[1]))
            for model, measures in self.models
            for key, known in self.reference.measures.items()
        ]

    def _target(self, key: str) -> float | None:
        run = self.reference.run
        if run.planets and key in ("e", "i"):
            disk = starting_batches(run)
            if disk.number.sum(axis=0) @ disk.mass >= _HEAVY * min(p.mass for p in run.planets):
                return _HEAVY_BELT_TARGET
        return QUANTITIES[key].target


def needs_measures(run: Run, bodies: Bodies) -> bool:
    """Whether an N-body run holds more than point masses that only scatter each other."""
    return bool(run.collisions or run.planets) or bodies.weight is not None


def pool(results: Sequence[tuple[Run, Bodies, str]]) -> Realisations:
    """Measure N-body runs of one case, each given as `read_bodies` returns it."""
    run = results[0][0]
    if any(setup_of(other) != setup_of(run) for other, _, _ in results):
        raise InputError("the N-body results are of different runs, so they cannot be pooled")
    each = [measure_bodies(run, bodies) for _, bodies, _ in results]
    method = " | ".join(dict.fromkeys(method for _, _, method in results))
    return Realisations(run, method, {key: np.array([x[key] for x in each]) for key in each[0]})


def write_realisations(reference: Realisations, path: Path) -> None:
    """Write JSON, with a line for each quantity; a vector has its two parts side by side."""
    setup = setup_of(reference.run)
    head = {"format_version": FORMAT_VERSION, "method": reference.method, "run": setup}
    lines = [f' "{key}": {compact(value)}' for key, value in head.items()]
    measures = [
        "  " + compact({"bodies": group, "quantity": key, "values": short(_as_real(values))})
        for (group, key), values in reference.measures.items()
    ]
    lines.append(' "measures": [\n' + ",\n".join(measures) + "\n ]")
    write_text(path, "{\n" + ",\n".join(lines) + "\n}\n")


def holds_realisations(path: Path) -> bool:
    """Whether a summary is one that `write_realisations` wrote."""
    return read_document(path).get("format_version") == FORMAT_VERSION


def read_realisations(path: Path) -> Realisations:
    """Read and check a file that `write_realisations` wrote."""
    data = read_document(path)
    if data.get("format_version") != FORMAT_VERSION:
        raise InputError(f"{path}: not an N-body summary of format {FORMAT_VERSION}")
    run = load_run(data.get("run", {}), origin=f"{path}: run")
    try:
        measures = {
            (entry["bodies"], entry["quantity"]): _stored_values(entry, len(run.times))
            for entry in data["measures"]
        }
        return Realisations(run, str(data["method"]), measures)
    except (KeyError, TypeError, ValueError) as error:
        raise InputError(f"{path}: a damaged N-body summary: {error}") from None


def read_measured_case(summary: Path, results: Sequence[Path]) -> MeasuredCase:
    """Read a case's summary, and measure the models' results of the same run."""
    reference, models = read_realisations(summary), []
    for path in results:
        result = open_result(path)
        run = load_run(json.loads(result.attrs["run"]), origin=str(path))
        check_same_setup(summary.stem, reference.run, run)
        measures = measure_model(run, result)
        if measures.keys() != reference.measures.keys():
            raise InputError(f"{summary}: a damaged N-body summary: it has other measures")
        models.append((model_name(run), measures))
    return MeasuredCase(summary.stem, reference, models)


def _as_real(values: np.ndarray) -> Array:
    return np.stack([values.real, values.imag], axis=-1) if np.iscomplexobj(values) else values


def _stored_values(entry: Any, times: int) -> np.ndarray:
    values = np.array(entry["values"], dtype=float)
    if entry["quantity"] == "e_vector":
        return values.reshape(len(values), times, 2) @ np.array([1, 1j])
    return values.reshape(len(values), times)
