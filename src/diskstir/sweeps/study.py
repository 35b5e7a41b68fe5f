"""A study's results: which runs are current, and where each lies on the axes."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from diskstir.errors import InputError
from diskstir.inputs.text import shown
from diskstir.sweeps.values import PLAIN, Value, common_unit, read_value

if TYPE_CHECKING:
    import xarray as xr

INDEX = "study.json"
AXIS_LABEL = "axis "
"""In a combined file, the ``long_name`` of an axis is this and then the axis's name."""
_FORMAT_VERSION = 1
Coordinate = float | str


@dataclass(frozen=True)
class Axis:
    """One of the things that a study varies.

    Attributes
    ----------
    name
        As in the config.
    values
        Distinct and sorted: floats in `unit`, or words.
    unit
        ``"1"`` for plain numbers, and None for words.
    """

    name: str
    values: tuple[Any, ...]
    unit: str | None

    def coordinate(self, typed: object) -> Coordinate:
        """Return a value such as ``"10 km"`` in the axis's unit, which a bare number is in."""
        value = read_value(typed)
        if self.unit is None or value.number is None:
            return value.text
        return value.to(self.unit)

    def spelt(self, value: Coordinate) -> str:
        """Return one of `values` with its unit, for people to read."""
        if isinstance(value, str):
            return value
        return read_value(value if self.unit == PLAIN else f"{value} {self.unit}").text


@dataclass(frozen=True)
class Member:
    """One run of a study. ``member[axis]`` is its value on that axis.

    Attributes
    ----------
    name
        The run's readable name.
    path
        The run's own file, or the combined file if the study was opened from that.
    values
        Its value on each axis, in the axis's unit.
    """

    name: str
    path: Path
    values: dict[str, Any]
    _result: "xr.Dataset | None" = field(default=None, repr=False, compare=False)

    def __getitem__(self, axis: str) -> Any:
        return self.values[axis]

    def open(self) -> "xr.Dataset":
        """Return the run's result, as `diskstir.open_result` does."""
        from diskstir.storage.results import open_result

        return open_result(self.path) if self._result is None else self._result.copy(deep=True)


@dataclass(frozen=True)
class Study:
    """The runs of one study, as `open_study` returns them.

    Attributes
    ----------
    name
        As in the config.
    axes
        By name.
    groups
        The names of the axes that advance together. The study is the product of these groups.
    members
        The runs, sorted by their values.
    """

    name: str
    axes: dict[str, Axis]
    groups: tuple[tuple[str, ...], ...]
    members: tuple[Member, ...]

    def select(self, **values: float | str) -> list[Member]:
        """Return the runs at some values of the axes.

        Parameters
        ----------
        **values
            By the axis's name, as in ``select(x=1, radius="10 km")``. A bare number is in the
            axis's unit.
        """
        if unknown := values.keys() - self.axes.keys():
            known = ", ".join(self.axes) or "none"
            raise InputError(f"{self.name} has no axis {min(unknown)}; its axes are: {known}")
        wanted = {name: self.axes[name].coordinate(value) for name, value in values.items()}
        return [member for member in self.members if wanted.items() <= member.values.items()]

    def one(self, **values: float | str) -> Member:
        """Return the only run that `select` finds at these values, or raise InputError."""
        found = self.select(**values)
        if len(found) != 1:
            raise InputError(f"{self.name} has {len(found)} runs at {shown(values)}, not one")
        return found[0]


def open_study(path: str | PathLike[str]) -> Study:
    """Open the results of a study.

    Parameters
    ----------
    path
        The folder ``runs/<study>``, the ``study.json`` in it, or ``combined/<study>.nc``.

    Returns
    -------
    The axes and the runs. ``open_study(path).one(radius="10 km").open()`` is a result.

    Raises
    ------
    InputError
        If the file is missing, is not a study's, or was written by a newer diskstir.
    """
    file = Path(path).expanduser()
    if file.is_dir():
        file /= INDEX
    elif file.suffix == ".nc":
        return _open_combined(file)
    try:
        index = json.loads(file.read_bytes())
        if index["format_version"] > _FORMAT_VERSION:
            raise InputError(f"{file}: written by a newer diskstir; upgrade it")
        members = [
            Member(run["name"], file.parent / f"{run['name']}.nc", run["values"])
            for run in index["runs"]
        ]
        return _study(index["study"], index["units"], index["groups"], members)
    except OSError as error:
        raise InputError(f"{file}: {error.strerror}; has the workflow finished?") from None
    except InputError:
        raise
    except (ValueError, LookupError, TypeError):
        raise InputError(f"{file}: not the index of a study") from None


def index_text(
    name: str,
    groups: Sequence[Sequence[str]],
    values: Mapping[str, Mapping[str, Value]],
    keys: Mapping[str, str],
) -> str:
    """Return the content of a study's ``study.json``.

    Parameters
    ----------
    name, groups
        As in `Study`.
    values, keys
        For each run's name, its values on the axes and its key in the store.
    """
    axes = [axis for group in groups for axis in group]
    units = {axis: common_unit([own[axis] for own in values.values()]) for axis in axes}
    coordinates = {
        run: {axis: own[axis].to(unit) if unit else own[axis].text for axis, unit in units.items()}
        for run, own in values.items()
    }
    runs = [
        {"name": run, "values": coordinates[run], "key": keys[run]}
        for run in sorted(coordinates, key=lambda run: tuple(coordinates[run].values()))
    ]
    index = {"format_version": _FORMAT_VERSION, "study": name, "units": units, "groups": groups}
    return json.dumps(index | {"runs": runs}, indent=1) + "\n"


def _study(
    name: str,
    units: Mapping[str, str | None],
    groups: Sequence[Sequence[str]],
    members: Sequence[Member],
) -> Study:
    axes = {
        axis: Axis(axis, tuple(sorted({member[axis] for member in members})), unit)
        for axis, unit in units.items()
    }
    return Study(name, axes, tuple(map(tuple, groups)), tuple(members))


def _open_combined(file: Path) -> Study:
    from diskstir.analysis.selection import runs_of
    from diskstir.storage.results import open_result

    combined = open_result(file)
    if "run_name" not in combined:
        raise InputError(f"{file}: one run, not a study's combined file; use open_result")
    axes = {
        label.removeprefix(AXIS_LABEL): coordinate
        for coordinate in combined.coords.values()
        if (label := coordinate.attrs.get("long_name", "")).startswith(AXIS_LABEL)
    }
    groups = [
        sorted(axis for axis in axes if axes[axis].dims == (dimension,))
        for dimension in combined["run_name"].dims
    ]
    names = {axis: axes[axis].name for group in groups for axis in group}
    units = {axis: axes[axis].units if axes[axis].dtype.kind == "f" else None for axis in names}
    members = [
        Member(
            name,
            file,
            {axis: run[in_file].item() for axis, in_file in names.items()},
            run.assign_attrs(run=run["resolved_run"].item()),
        )
        for name, run in runs_of(combined).items()
    ]
    return _study(combined.attrs["study"], units, groups, members)
