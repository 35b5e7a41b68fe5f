"""A study's axes expanded into checked runs."""

import copy
import itertools
import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from diskstir.errors import InputError
from diskstir.inputs.documents import read_document
from diskstir.inputs.run import Run, load_run
from diskstir.inputs.text import closest, shown
from diskstir.sweeps import limits
from diskstir.sweeps.config import Study
from diskstir.sweeps.keys import scale_key, set_keys, value_at
from diskstir.sweeps.reading import LoadedConfig
from diskstir.sweeps.values import Value, read_value, run_name


@dataclass(frozen=True)
class Point:
    """One run of a study."""

    name: str
    values: dict[str, Value]
    run: Run


def expand_studies(loaded: LoadedConfig) -> dict[str, list[Point]]:
    """Return every study's runs, or raise InputError at the first that cannot be run."""
    total = sum(map(_size, loaded.studies.values()))
    if total > limits.RUNS:
        problem = f"{total:,} runs are above the limit of {limits.RUNS:,}"
        raise InputError(f"{loaded.origin}: axes: {problem}")
    return {name: _Expansion(loaded, name).points() for name in sorted(loaded.studies)}


def _size(study: Study) -> int:
    return math.prod(len(study.axes[group[0]].labels) for group in study.groups)


class _Expansion:
    def __init__(self, loaded: LoadedConfig, name: str) -> None:
        self.loaded, self.name, self.study = loaded, name, loaded.studies[name]
        self.origin = loaded.origin + ("" if loaded.config.lone_study else f": studies.{name}")

    def points(self) -> list[Point]:
        base = self._base()
        points: dict[str, Point] = {}
        for labels in self._combinations():
            point = self._point(base, labels)
            # Without regard to letter case, as on some file systems.
            if points.setdefault(point.name.lower(), point) is not point:
                problem = f"two runs would be {point.name}; is a value there twice?"
                raise InputError(f"{self.origin}: axes: {problem}")
        if self.loaded.config.summaries:
            self._check_combined_size([point.run for point in points.values()])
        return sorted(points.values(), key=lambda point: point.name)

    def _base(self) -> dict[str, Any]:
        base, bases = self.study.base, self.loaded.config.bases
        try:
            if isinstance(base, str):
                base = bases[base] if base in bases else self._run_file(base)
        except InputError as error:
            raise InputError(f"{self.origin}: base: {error}") from None
        base = copy.deepcopy(base)
        try:
            set_keys(base, self.study.set)
            set_keys(base, self.loaded.config.set)
        except InputError as error:
            raise InputError(f"{self.origin}: set: {error}") from None
        return base

    def _run_file(self, name: str) -> dict[str, Any]:
        path = self.loaded.folder / name
        if not path.suffix and (guess := closest(name, self.loaded.config.bases)):
            raise InputError(f"{shown(name)} is not in bases; did you mean {shown(guess)}?")
        return _with_tables_in(path.parent.absolute(), read_document(path))

    def _combinations(self) -> list[dict[str, Any]]:
        axes = self.study.axes
        steps = [
            [
                dict(zip(group, row, strict=True))
                for row in zip(*(axes[name].labels for name in group), strict=True)
            ]
            for group in self.study.groups
        ]
        return [
            {name: label for step in chosen for name, label in step.items()}
            for chosen in itertools.product(*steps)
        ]

    def _point(self, base: dict[str, Any], labels: dict[str, Any]) -> Point:
        place = ", ".join(f"{name} = {shown(label)}" for name, label in labels.items())
        origin = f"{self.origin}: at {place}" if place else self.origin
        try:
            typed = self._varied(base, labels)
        except InputError as error:
            raise InputError(f"{origin}: {error}") from None
        run = load_run(typed, origin=origin, base_dir=self.loaded.folder)
        values = {name: self._value(name, label, run) for name, label in labels.items()}
        return Point(run_name(values) if values else self.name, values, run)

    def _varied(self, base: dict[str, Any], labels: dict[str, Any]) -> dict[str, Any]:
        run, axes = copy.deepcopy(base), self.study.axes
        changes: dict[str, Any] = {}
        for name, label in labels.items():
            own = axes[name].changes(label)
            if twice := own.keys() & changes.keys():
                raise InputError(f"{shown(min(twice))} is set by two axes")
            changes |= own
        set_keys(run, changes)
        for name, label in labels.items():
            for key in axes[name].scale or ():
                scale_key(run, key, axes[name].factor(label))
        return run

    def _value(self, name: str, label: Any, run: Run) -> Value:
        """A switch or a choice is named as the run read it, so `no` and `false` are one."""
        if keys := self.study.axes[name].key:
            understood = value_at(run.resolved(), keys[0])
            if isinstance(understood, bool) or str(understood).isidentifier():
                label = label if understood is None else understood
        return read_value(label)

    def _check_combined_size(self, runs: list[Run]) -> None:
        times = len({time for run in runs for time in run.years})
        annuli, batches = max(run.grid.annuli for run in runs), max(run.batches for run in runs)
        if len(runs) * times * annuli * batches > limits.COMBINED_VALUES:
            raise InputError(
                f"{self.origin}: axes: {len(runs):,} runs × {times:,} times × {annuli:,} annuli × "
                f"{batches:,} batches are above the limit of {limits.COMBINED_VALUES:,} on the "
                "combined file; store fewer times, or write summaries: false"
            )


def _with_tables_in(folder: Path, value: Any) -> Any:
    """A run file's tables lie beside it, which need not be beside the config."""
    if isinstance(value, list):
        return [_with_tables_in(folder, item) for item in value]
    if not isinstance(value, dict):
        return value
    if isinstance(value.get("table"), str):
        return value | {"table": str(folder / value["table"])}
    return {key: _with_tables_in(folder, item) for key, item in value.items()}
