"""A study's runs as one dataset, with its axes as dimensions."""

import itertools
from collections.abc import Collection, Hashable, Mapping
from typing import Any

import numpy as np
import xarray as xr

from diskstir.sweeps.study import AXIS_LABEL, Member, Study
from diskstir.sweeps.values import PLAIN

_PER_RUN = {
    "run_name": "the run's file in the study's folder",
    "resolved_run": "the run as JSON, enough to repeat it",
    "warnings": "where the run left the model's range",
}
_SHARED_ATTRIBUTES = ("diskstir_version", "source_digest")


def combine(study: Study) -> xr.Dataset:
    """Return all the runs of a study as one dataset.

    Parameters
    ----------
    study
        From `diskstir.sweeps.study.open_study`.

    Returns
    -------
    Every variable that any run holds. Each axis is a dimension, and zipped axes share one. ``time``
    is the union of the runs' times, and a run that is shorter along another dimension is padded at
    the end. What a run lacks is NaN, or an empty string.
    """
    steps = [sorted({_step(m, group) for m in study.members}) for group in study.groups]
    by_steps = {tuple(_step(m, group) for group in study.groups): m for m in study.members}
    members = [by_steps[chosen] for chosen in itertools.product(*steps)]
    results = [member.open() for member in members]
    times = np.unique(np.concatenate([result["time"].values for result in results]))
    sizes = {d: max(r.sizes.get(d, 0) for r in results) for run in results for d in run.dims}
    sizes["time"] = len(times)
    examples = {name: v for result in results for name, v in result.variables.items()}
    coordinates = {name for result in results for name in result.coords}
    names = _axis_names(study, {*examples, *sizes, *_PER_RUN})
    dimensions = ["_and_".join(names[axis] for axis in group) for group in study.groups]
    shape = [len(own) for own in steps]

    version = max(int(result.attrs["format_version"]) for result in results)
    combined = xr.Dataset(attrs={"format_version": version, "study": study.name})
    combined.attrs |= {name: results[0].attrs[name] for name in _SHARED_ATTRIBUTES}
    combined["time"] = ("time", times, examples.pop("time").attrs)
    for name, example in examples.items():
        own, stack = _stack([r.variables.get(name) for r in results], results, sizes, times)
        if (name in coordinates or "time" not in own) and (stack == stack[0]).all():
            combined[name] = (own, stack[0], example.attrs)
        else:
            values = stack.reshape([*shape, *stack.shape[1:]])
            combined[name] = ((*dimensions, *own), values, example.attrs)
    texts = (
        [member.name for member in members],
        [result.attrs["run"] for result in results],
        [result.attrs["warnings"] for result in results],
    )
    for (name, long_name), text in zip(_PER_RUN.items(), texts, strict=True):
        values = np.array(text, dtype=object).reshape(shape)
        combined[name] = (dimensions, values, {"units": PLAIN, "long_name": long_name})
    for group, dimension, own_steps in zip(study.groups, dimensions, steps, strict=True):
        for axis, along in zip(group, zip(*own_steps, strict=True), strict=True):
            attributes = {"units": study.axes[axis].unit or PLAIN, "long_name": AXIS_LABEL + axis}
            combined.coords[names[axis]] = (dimension, list(along), attributes)
    return combined.set_coords(coordinates)


def _step(member: Member, group: tuple[str, ...]) -> tuple[Any, ...]:
    return tuple(member[axis] for axis in group)


def _axis_names(study: Study, reserved: Collection[Hashable]) -> dict[str, str]:
    """A result's own variables keep their names, so that the library's functions find them."""
    names = {axis: axis for axis in study.axes}
    for axis in sorted(axis for axis in names if axis in reserved):
        while names[axis] in reserved or names[axis] in study.axes:
            names[axis] += "_axis"
    return names


def _stack(
    variables: list[xr.Variable | None],
    results: list[xr.Dataset],
    sizes: Mapping[Hashable, int],
    times: np.ndarray,
) -> tuple[tuple[Hashable, ...], np.ndarray]:
    """One variable's dimensions, and its padded values with a row for each run."""
    held = {row: variable for row, variable in enumerate(variables) if variable is not None}
    fullest = max(held.values(), key=lambda variable: variable.ndim)
    own, is_text = fullest.dims, fullest.dtype.kind not in "fiub"
    shape = [len(results), *(sizes[dimension] for dimension in own)]
    stack = np.full(shape, "", object) if is_text else np.full(shape, np.nan)
    for row, variable in held.items():
        lengths = {dimension: results[row].sizes.get(dimension, 1) for dimension in own}
        places = [
            np.searchsorted(times, results[row]["time"].values) if d == "time" else range(length)
            for d, length in lengths.items()
        ]
        stack[(row, *np.ix_(*places))] = variable.set_dims(lengths).values
    return own, stack
