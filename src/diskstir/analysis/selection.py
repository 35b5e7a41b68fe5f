"""Picking a run, a batch, a time or a distance out of a result, as users name them.

A sweep's combined file fills the times, annuli and batches that a run lacks with NaN. That
padding differs from a cell without bodies, whose `number` is 0.
"""

import json
from typing import TYPE_CHECKING

import numpy as np
import xarray as xr

from diskstir.errors import InputError
from diskstir.inputs.arguments import prefix_errors, quantity_argument
from diskstir.inputs.numbers import parse_integer
from diskstir.inputs.text import closest, shown
from diskstir.inputs.units import DISTANCE, TIME
from diskstir.physics.constants import YEAR

if TYPE_CHECKING:
    from astropy.units import Quantity

CELL = ("time", "annulus", "batch")
_PLACES = ("time", "annulus", "a")
FORCED = [f"{name}_{part}" for name in "ei" for part in ("coherent", "cos", "sin")]
FORCED += ["e_from_forcing", "e_from_scattering"]
TIME_MATCH = 5e-3
"""Times are printed to three digits, and can be typed back so."""


def one_run(result: xr.Dataset, name: str | None = None) -> xr.Dataset:
    """Return one run as its own file holds it, without a combined file's padding.

    Parameters
    ----------
    result
        A result, a sweep's combined dataset, or a selection from one.
    name
        The run's name in the sweep. Without it, `result` must hold only one run.
    """
    if name is not None:
        runs = runs_of(result)
        if name not in runs:
            guess = closest(name, runs)
            hint = f"; did you mean {guess!r}?" if guess else ""
            raise InputError(f"holds no run {shown(name)}{hint}")
        return runs[name]
    if not isinstance(result, xr.Dataset) or not {*CELL} <= {*getattr(result.get("e"), "dims", ())}:
        raise InputError("this needs a result with the dimensions time, annulus and batch")
    axes = [str(axis) for axis in result["e"].dims if axis not in CELL]
    if any(result.sizes[axis] > 1 for axis in axes):
        raise InputError(
            f"this is a sweep over {', '.join(axes)}; "
            "select a run with --run, which `diskstir summary` lists, or in Python with .sel()"
        )
    run = result.squeeze(axes)
    if "number" in run:
        stored = run["number"].notnull()
        if not stored.any():
            raise InputError("this run has none of the selected times, annuli or batches")
        run = run.isel({axis: stored.any({*CELL} - {axis}).values for axis in CELL})
    if "body_mass" in run and "resolved_run" in run and run["body_mass"].isnull().all():
        run = run.drop_vars(["body_mass", "mass_lost_small"], errors="ignore")
    if "planet" in run.dims and "resolved_run" in run:
        run = run.isel(planet=run["planet_a"].notnull().values)
        if not run.sizes["planet"]:
            run = run.drop_dims("planet").drop_vars(FORCED, errors="ignore")
    if "resolved_run" in run:
        model = json.loads(run["resolved_run"].item())["model"]
        run = run.assign_attrs(model=model, warnings=run["warnings"].item())
    return run


def runs_of(result: xr.Dataset) -> dict[str, xr.Dataset]:
    """Return the runs of a sweep's combined dataset by name, or nothing for a single result."""
    if "run_name" not in result:
        return {}
    names = result["run_name"]
    return {
        str(name): one_run(result.isel(dict(zip(names.dims, place, strict=True))))
        for place, name in np.ndenumerate(names.values)
    }


def one_batch(result: xr.Dataset, batch: int | str | None = None) -> xr.Dataset:
    """Return one batch, chosen in each run of a sweep as it would be in that run's own file.

    Parameters
    ----------
    result
        A result, a sweep's combined dataset, or a selection from one.
    batch
        An index, which counts from the end if negative, or a population's name for its smallest
        bodies. The default is the smallest bodies of all. A population's batches that never hold
        a body are passed over, unless an index asks for them. On a mass grid, the smallest bodies
        are those of the lowest bin that holds any, at each time and in each annulus.

    Returns
    -------
    The dataset without its ``batch`` dimension. Runs that have no such batch are NaN.
    """
    if "batch" not in result.dims:
        # Its index is no longer known, but the name of another population is surely a mistake.
        is_name = isinstance(batch, str) and not batch.lstrip("-").isdecimal()
        if is_name and np.any(~_is_of(result, str(batch)) & result["radius"].variable.notnull()):
            raise InputError(f"batch: this selection holds one batch, and not of {shown(batch)}")
        return result
    chosen = _chosen_batch(result, batch)
    found = chosen.any("batch")
    if not found.any():
        names = dict.fromkeys(result["population"].values.ravel().tolist())
        listed = ", ".join(repr(name) for name in names if name and isinstance(name, str))
        last = int(result["radius"].count("batch").max()) - 1
        raise InputError(
            f"batch: {shown(batch)} is neither an index from 0 to {last} "
            f"nor a population ({listed})"
        )
    index = xr.Variable(found.dims, chosen.values.argmax(chosen.get_axis_num("batch")))
    if not found.all():
        index = index.where(found, result.sizes["batch"])
        result = result.pad(batch=(0, 1))
    if index.min() == index.max():
        return result.isel(batch=int(index.max()))
    bodies = result.isel(batch=index)
    name = bodies["population"].variable.isel(dict.fromkeys(_PLACES, 0), missing_dims="ignore")
    return bodies.assign_coords(population=name)


def holds_bodies(result: xr.Dataset) -> xr.Variable:
    """Return whether each batch holds bodies at any time in any annulus."""
    held = result.get("number", result["radius"]).variable > 0
    return held.any({*_PLACES} & {*held.dims})


def time_index(result: xr.Dataset | xr.DataArray, time: "str | Quantity") -> int:
    """Return the index of a stored time, which is given with its unit."""
    stored = result["time"].values
    years = quantity_argument("time", time, TIME, zero=True) / YEAR
    index = int(np.abs(stored - years).argmin())
    if abs(stored[index] - years) > TIME_MATCH * years:
        raise InputError(f"time: {years:g} yr is not stored; the nearest is {stored[index]:.4g} yr")
    return index


def annulus_index(result: xr.Dataset, a: "str | Quantity") -> int:
    """Return the index of the annulus that holds a semimajor axis, given with its unit."""
    with prefix_errors("a"):
        au = DISTANCE.number(DISTANCE.parse(a))
        outside = np.abs(result["a"].values - au) - result["width"].values / 2
        if outside.min() > 1e-9 * au:
            raise InputError(f"{au:g} au is off the grid")
    return int(outside.argmin())


def _is_of(result: xr.Dataset, name: str) -> xr.Variable:
    """Whether each batch is of this population; a mass grid belongs to all the swarms it joins."""
    population = result["population"].variable
    if "body_mass" not in result or (population == name).any():
        return population == name
    joins = [f" + {name} + " in f" + {each} + " for each in population.values.ravel()]
    return population.copy(data=np.reshape(joins, population.shape))


def _chosen_batch(result: xr.Dataset, batch: int | str | None) -> xr.Variable:
    """True for the batch that is meant in each run."""
    radius, population = result["radius"].variable, result["population"].variable
    exists = radius.notnull()
    if batch is None:
        name = population.isel(batch=radius.fillna(np.inf).argmin("batch"))
        members = exists & (population == name)
    elif not isinstance(batch, str) or not (members := exists & _is_of(result, batch)).any():
        try:
            index = parse_integer(batch)
        except InputError:
            return exists & False
        place = exists.cumsum("batch") - 1
        return exists & (place == (index if index >= 0 else index + exists.sum("batch")))
    filled = members & holds_bodies(result)
    members = filled | (members & ~filled.any("batch"))
    if "body_mass" in result:
        filled = result["body_mass"].variable.notnull() & members
        members = filled | (members & ~filled.any("batch"))
    return members & (radius == radius.where(members, np.inf).min("batch"))
