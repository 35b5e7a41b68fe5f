"""Picking a batch, a time or a distance out of a result, as users name them."""

import json
from typing import Any

import numpy as np
import xarray as xr

from diskstir.errors import InputError
from diskstir.inputs.arguments import prefix_errors, quantity_argument
from diskstir.inputs.numbers import parse_integer
from diskstir.inputs.text import closest, shown
from diskstir.inputs.units import DISTANCE, TIME
from diskstir.physics.constants import YEAR

CELL = {"time", "annulus", "batch"}
_TIME_MATCH = 5e-3
"""Times are printed to three digits, and can be typed back so."""


def check_single_run(result: xr.Dataset) -> None:
    if not isinstance(result, xr.Dataset) or "e" not in result or not set(result["e"].dims) >= CELL:
        raise InputError("this needs a result with the dimensions time, annulus and batch")
    if axes := [str(name) for name in result["e"].dims if name not in CELL]:
        raise InputError(
            f"this is a sweep over {', '.join(axes)}; "
            "select a run with --run, which `diskstir summary` lists, or in Python with .sel()"
        )


def runs_of(result: xr.Dataset) -> dict[str, xr.Dataset]:
    """A sweep's runs by name, each without its padding; nothing for a single result."""
    if "run_name" not in result:
        return {}
    names, runs = result["run_name"], {}
    for place in np.ndindex(names.shape):
        run = result.isel(dict(zip(names.dims, place, strict=True)))
        for dimension in sorted(CELL):
            run = run.dropna(dimension, how="all", subset=["number"])
        runs[run["run_name"].item()] = run.assign_attrs(
            model=json.loads(run["resolved_run"].item())["model"], warnings=run["warnings"].item()
        )
    return runs


def one_run(result: xr.Dataset, name: str | None) -> xr.Dataset:
    """The result itself, or the named run of a sweep."""
    if name is None:
        check_single_run(result)
        return result
    runs = runs_of(result)
    if name not in runs:
        guess = closest(name, runs)
        raise InputError(f"holds no run {shown(name)}" + f"; did you mean {guess!r}?" * bool(guess))
    return runs[name]


def one_batch(result: xr.Dataset, batch: Any = None) -> xr.Dataset:
    """A batch by its index, or a population's smallest by its name. None is the smallest of all."""
    if "batch" not in result.dims:
        return result
    # A combined sweep has its axes here too; batches rise within a population in every run.
    radius = result["radius"].min(set(result["radius"].dims) - {"batch"}).values
    members: Any = np.ones(len(radius), dtype=bool)
    if isinstance(batch, str):
        members = (result["population"] == batch).transpose(..., "batch").values
        members = members.reshape(-1, len(radius)).any(axis=0)
    if batch is None or (isinstance(batch, str) and members.any()):
        return result.isel(batch=int(np.where(members, radius, np.inf).argmin()))
    try:
        return result.isel(batch=range(len(radius))[parse_integer(batch)])
    except (InputError, IndexError):
        names = ", ".join(map(repr, dict.fromkeys(result["population"].values.ravel().tolist())))
        raise InputError(
            f"batch: {shown(batch)} is neither an index from 0 to {len(radius) - 1} "
            f"nor a population ({names})"
        ) from None


def time_index(result: xr.Dataset, time: Any) -> int:
    """The index of a stored time."""
    stored = result["time"].values
    years = quantity_argument("time", time, TIME, zero=True) / YEAR
    index = int(np.abs(stored - years).argmin())
    if abs(stored[index] - years) > _TIME_MATCH * years:
        raise InputError(f"time: {years:g} yr is not stored; the nearest is {stored[index]:.4g} yr")
    return index


def annulus_index(result: xr.Dataset, a: Any) -> int:
    """The index of the annulus that holds a semimajor axis."""
    with prefix_errors("a"):
        au = DISTANCE.number(DISTANCE.parse(a))
        outside = np.abs(result["a"].values - au) - result["width"].values / 2
        if outside.min() > 1e-9 * au:
            raise InputError(f"{au:g} au is off the grid")
    return int(outside.argmin())
