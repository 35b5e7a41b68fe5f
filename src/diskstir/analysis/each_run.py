"""The run behind a result, and work that must be done run by run in a sweep's combined file."""

import json
from collections.abc import Callable
from functools import lru_cache

import numpy as np
import xarray as xr

from diskstir.analysis.selection import CELL
from diskstir.errors import InputError
from diskstir.inputs.run import Run, load_run
from diskstir.storage.layout import VARIABLES


def run_texts(result: xr.Dataset) -> xr.DataArray:
    """Return each run as JSON, along a sweep's axes; empty text if the result does not say."""
    if "resolved_run" in result:
        return result["resolved_run"].reset_coords(drop=True)
    return xr.DataArray(result.attrs.get("run", ""))


@lru_cache(maxsize=256)
def collisional_run(text: str) -> Run | None:
    """Return the run that `run_texts` gives as text, if its bodies collide."""
    run = json.loads(text or "{}")
    return load_run(run) if run.get("collisions") else None


def for_each_run(result: xr.Dataset, compute: Callable[[xr.Dataset], xr.DataArray]) -> xr.DataArray:
    """Apply a function that needs one whole run to any result or selection.

    Parameters
    ----------
    result
        A result, a sweep's combined dataset, or a selection from one.
    compute
        It is given one run without padding, with all of the dimensions time, annulus and batch.

    Returns
    -------
    Its values along the sweep's axes, without the dimensions that the selection has dropped.
    """
    if not isinstance(result, xr.Dataset) or "number" not in result:
        raise InputError("this needs a result of a run or a sweep, or a selection from one")
    if "a" in result.dims:
        return _swapped_back(for_each_run(result.swap_dims(a="annulus"), compute))
    if (values := _stacked(result, compute)) is None:
        raise InputError("no run has the selected times, annuli or batches")
    dropped = [axis for axis in CELL if axis in values.dims and axis not in result.dims]
    values = values.isel(dict.fromkeys(dropped, 0))
    fitting = {name: c for name, c in result.coords.items() if {*c.dims} <= {*values.dims}}
    return values.assign_coords(fitting)


def _swapped_back(values: xr.DataArray) -> xr.DataArray:
    return values.swap_dims(annulus="a") if "annulus" in values.dims else values


def _stacked(
    result: xr.Dataset, compute: Callable[[xr.Dataset], xr.DataArray]
) -> xr.DataArray | None:
    axis = next((name for name in result["number"].dims if name not in CELL), None)
    if axis is None:
        return _without_padding(result, compute)
    parts = [_stacked(result.isel({axis: n}), compute) for n in range(result.sizes[axis])]
    if (example := next((part for part in parts if part is not None), None)) is None:
        return None
    filled = [xr.full_like(example, np.nan) if part is None else part for part in parts]
    return xr.concat(filled, axis, coords="different", compat="equals", join="outer")


def _without_padding(
    result: xr.Dataset, compute: Callable[[xr.Dataset], xr.DataArray]
) -> xr.DataArray | None:
    variables = {
        name: result.variables[name].set_dims(dimensions)
        for name, (dimensions, *_) in VARIABLES.items()
        if name in result.variables
    }
    stored = variables["number"].notnull()
    if not stored.any():
        return None
    kept = {axis: np.flatnonzero(stored.any({*CELL} - {axis})) for axis in CELL}
    run = xr.Dataset(variables, attrs={"run": run_texts(result).item()}).isel(kept)
    values = compute(run)
    axes = [axis for axis in CELL if axis in values.dims]
    values = values.assign_coords({axis: kept[axis] for axis in axes})
    return values.reindex({axis: np.arange(stored.sizes[axis]) for axis in axes}).drop_vars(axes)
