"""Every file that a config asks for.

A run is computed into the store under a hash of its physics and of the solver's source, and copied
to each of its readable names. So equal runs are computed once, and no name can hide a stale one.
"""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel

from diskstir.errors import InputError
from diskstir.inputs.run import Run
from diskstir.inputs.sections import validate
from diskstir.inputs.text import closest
from diskstir.storage.names import text_digest
from diskstir.sweeps.expansion import Point, expand_studies
from diskstir.sweeps.reading import LoadedConfig
from diskstir.sweeps.sources import simulation_digest
from diskstir.sweeps.study import INDEX, index_text

_Model = TypeVar("_Model", bound=BaseModel)

SUMMARIES = {
    "combined": "combined/{study}.nc",
    "fits": "fits/{study}_power_laws.json",
    "table": "fits/{study}_power_laws.html",
    "png": "figures/{study}_overview.png",
    "pdf": "figures/{study}_overview.pdf",
}


@dataclass
class Simulation:
    """One distinct run, however many studies hold it."""

    run: Run
    run_file: str
    label: str
    """The first of its readable names."""
    ranks: int | None
    """As a study asks; None leaves it to the run's size."""


@dataclass(frozen=True)
class PlannedStudy:
    """A study's runs, and the staged text of its ``study.json``."""

    keys: dict[str, str]
    """For each readable name, the key in the store."""
    staged_index: str
    optional: bool


class Plan:
    """Every run and file that a config asks for. Making it checks each run, and writes nothing.

    Parameters
    ----------
    loaded
        From `diskstir.sweeps.reading.read_config`.
    """

    def __init__(self, loaded: LoadedConfig) -> None:
        self.loaded, self.config = loaded, loaded.config
        self.results = loaded.results.as_posix()
        self.store = (loaded.results / ".store").as_posix()
        self.solver_digest = simulation_digest()
        self.staged: dict[str, str] = {}
        self.simulations: dict[str, Simulation] = {}
        points = expand_studies(loaded)
        # A shared run is labelled after a study that is always wanted, if it has one.
        order = sorted(points, key=lambda name: loaded.studies[name].optional)
        planned = {name: self._add_study(name, points[name]) for name in order}
        self.studies = dict(sorted(planned.items()))

    def stage(self, text: str, suffix: str = ".json") -> str:
        """Return a path in the store that will hold some text before the first job starts.

        Parameters
        ----------
        text
            The content. Its hash is the file's name, so a rule that has the path among its
            ``params`` runs again when the text changes.
        suffix
            The end of the file's name.
        """
        path = f"{self.store}/{text_digest(text)}{suffix}"
        self.staged[path] = text
        return path

    def section(self, name: str, model: type[_Model]) -> _Model:
        """Check and return one of the config's sections that a rule file reads itself.

        Parameters
        ----------
        name
            The section's key, such as ``"paper"``.
        model
            The pydantic model that describes its keys.
        """
        typed = getattr(self.config, name)
        return validate(model, {} if typed is None else typed, f"{self.loaded.origin}: {name}")

    def locate(self, path: str | Path) -> str:
        """Return where a path that is written in the config leads, from the config's folder."""
        return str(self.loaded.folder / Path(path).expanduser())

    def stored(self, study: str, name: str) -> str:
        """Return the store's file for the run that `study` calls `name`."""
        if name not in self._study(study).keys:
            raise InputError(f"{self.loaded.origin}: the study {study} has no run {name}")
        return f"{self.store}/{self.studies[study].keys[name]}.nc"

    def index(self, study: str) -> str:
        """Return the path of a study's ``study.json``."""
        return f"{self.results}/runs/{study}/{INDEX}"

    def runs(self, study: str) -> dict[str, str]:
        """Return the readable paths of a study's runs, with their keys."""
        folder = f"{self.results}/runs/{study}"
        return {f"{folder}/{name}.nc": key for name, key in self._study(study).keys.items()}

    def study_inputs(self, *studies: str) -> list[str]:
        """Return the inputs of a rule that reads these studies: each index, then its runs."""
        return [path for study in studies for path in (self.index(study), *self.runs(study))]

    def summaries(self, study: str) -> list[str]:
        """Return the paths of a study's combined file, fits and overview, if it has them."""
        patterns = SUMMARIES.values() if self.config.summaries else ()
        return [f"{self.results}/{pattern.format(study=study)}" for pattern in patterns]

    def wanted_studies(self) -> list[str]:
        """Return all but the optional studies that nobody has asked for yet."""
        return [
            name
            for name, study in self.studies.items()
            if not study.optional or Path(self.index(name)).exists()
        ]

    def files_of_runs(self, studies: list[str]) -> list[str]:
        """Return `study_inputs` and the files in the store that they are copied from."""
        # With the latter, a new key is run even if Snakemake's own records are lost.
        keys = sorted({key for study in studies for key in self.studies[study].keys.values()})
        return [*self.study_inputs(*studies), *(f"{self.store}/{key}.nc" for key in keys)]

    def contents(self) -> dict[str, str]:
        """Return each readable file of a study, and a key that changes when it goes stale."""
        contents: dict[str, str] = {}
        for name, study in self.studies.items():
            derived = [self.index(name), *self.summaries(name)]
            contents |= self.runs(name) | dict.fromkeys(derived, Path(study.staged_index).stem)
        return {path.removeprefix(f"{self.results}/"): key for path, key in contents.items()}

    def _study(self, name: str) -> PlannedStudy:
        if name not in self.studies:
            guess = closest(name, self.studies)
            hint = f", though there is one called {guess}" if guess else ""
            raise InputError(f"{self.loaded.origin}: a rule needs the study {name}{hint}")
        return self.studies[name]

    def _add_study(self, name: str, points: list[Point]) -> PlannedStudy:
        study = self.loaded.studies[name]
        keys = {point.name: self._add_run(name, point, study.ranks) for point in points}
        values: dict[str, Any] = {point.name: point.values for point in points}
        index = self.stage(index_text(name, study.groups, values, keys))
        return PlannedStudy(keys, index, study.optional)

    def _add_run(self, study: str, point: Point, ranks: int | None) -> str:
        text = json.dumps(point.run.resolved(), sort_keys=True)
        key = text_digest(self.solver_digest + text)
        new = Simulation(point.run, self.stage(text), f"{study}/{point.name}", ranks)
        known = self.simulations.setdefault(key, new)
        known.ranks = max(known.ranks or 0, ranks or 0) or None
        return key
