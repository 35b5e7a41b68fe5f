"""The paper's studies in a results folder, and the few ways in which the paper reads a run."""

from dataclasses import dataclass
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from diskstir.errors import InputError
from diskstir.solver.disk import Array
from diskstir.sweeps.study import INDEX, Member, open_study

CENTRAL_ANNULI = 4


class NotRun(LookupError):
    """The results do not hold what was asked for; the message says what."""


@dataclass(frozen=True)
class StoredRun:
    """One run, read when first needed; `run[axis]` is its value on an axis of its study."""

    member: Member

    def __getitem__(self, axis: str) -> Any:
        if axis not in self.member.values:
            raise InputError(f"the study {self.member.path.parent.name} needs an axis {axis}")
        return self.member[axis]

    @cached_property
    def stored(self) -> dict[str, Array]:
        """The file's variables as plain arrays, in their stored units."""
        return {str(name): each.values for name, each in self.member.open().variables.items()}

    @property
    def time(self) -> Array:
        """The stored times, in yr."""
        return self.stored["time"]

    @property
    def a(self) -> Array:
        """The annuli's midpoints, in au."""
        return self.stored["a"]

    @property
    def midpoint(self) -> float:
        """The middle of the grid, in au."""
        return float(self.a[0] + self.a[-1]) / 2

    @cached_property
    def central(self) -> NDArray[np.bool_]:
        """The central four annuli, or three of an odd number."""
        offset = np.arange(len(self.a)) - (len(self.a) - 1) / 2
        return np.abs(offset) < CENTRAL_ANNULI / 2

    def field(self, name: str, batch: int = 0) -> Array:
        """Return a variable for one batch, by default the smallest bodies: (time, annulus)."""
        return self.stored[name][:, :, batch]

    def centre(self, name: str, batch: int = 0) -> Array:
        """Return a variable's mean over the central annuli: (time,)."""
        return self.field(name, batch)[:, self.central].mean(axis=1)

    def at_time(self, time: float, values: Array) -> Any:
        """Return values at a time in yr, as a power of time between the stored ones."""
        if time in self.time:
            return values[np.searchsorted(self.time, time)]
        if not self.time[1] < time < self.time[-1]:
            raise NotRun(f"{self.member.name} is not stored around {time:g} yr")
        after = int(np.searchsorted(self.time, time))
        early, late = self.time[after - 1 : after + 1]
        weight = np.log(time / early) / np.log(late / early)
        return values[after - 1] ** (1 - weight) * values[after] ** weight

    def at_distance(self, distance: float, profile: Array) -> float:
        """Return a profile at a distance in au, as a power of a between the annuli."""
        if not self.a[0] <= distance <= self.a[-1]:
            raise NotRun(f"{self.member.name} does not cover {distance:g} au")
        return float(np.exp(np.interp(np.log(distance), np.log(self.a), np.log(profile))))


class Studies:
    """The studies under `<results>/runs`. Each run is read once, and an absent study is empty."""

    def __init__(
        self, results: str | PathLike[str], suffix: str = "", only: list[str] | None = None
    ) -> None:
        """`suffix` is added to each study's name; `only` hides studies left by an older config."""
        self._folder, self._suffix, self._only = Path(results) / "runs", suffix, only
        self._runs: dict[str, list[StoredRun]] = {}
        # A job that reads no study may start before the first run is there.
        if (only is None or any(only)) and not self._folder.is_dir():
            raise InputError(f"{results}: not a results folder, as it has no runs/")

    def select(self, study: str, **values: Any) -> list[StoredRun]:
        """Return the runs at these values of the axes, with distances in au and radii in km."""
        if study not in self._runs:
            name = study + self._suffix
            index = self._folder / name / INDEX
            is_current = index.exists() and (self._only is None or name in self._only)
            members = open_study(index).members if is_current else ()
            self._runs[study] = [StoredRun(member) for member in members]
        runs = self._runs[study]
        return [run for run in runs if all(run[axis] == values[axis] for axis in values)]

    def some(self, study: str, **values: Any) -> list[StoredRun]:
        """Do what `select` does, but raise `NotRun` if there is no run."""
        if found := self.select(study, **values):
            return found
        place = ", ".join(f"{axis} = {value}" for axis, value in values.items())
        raise NotRun(f"{study}{self._suffix} has no run" + (f" at {place}" if place else ""))

    def one(self, study: str, **values: Any) -> StoredRun:
        """Return the only run at these values, or raise `NotRun`."""
        found = self.some(study, **values)
        if len(found) > 1:
            raise NotRun(f"{study}{self._suffix} has {len(found)} runs where one is expected")
        return found[0]

    def values(self, study: str, axis: str, **values: Any) -> list[Any]:
        """Return the distinct values on an axis, sorted."""
        return sorted({run[axis] for run in self.select(study, **values)})
