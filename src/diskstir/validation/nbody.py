"""An N-body result: the layout of any other result, with every body's orbit added."""

import json
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import xarray as xr

from diskstir.errors import InputError
from diskstir.inputs.discretise import build_disk
from diskstir.inputs.run import Run, load_run
from diskstir.physics.constants import AU, YEAR
from diskstir.storage.layout import Result, format_version, result_values
from diskstir.storage.provenance import code_attributes
from diskstir.storage.results import as_dataset, open_result
from diskstir.validation.bodies import Bodies, bin_bodies
from diskstir.validation.integration import integrate

MODEL = "nbody"


def simulate_directly(
    run: Run, seed: int, on_stored: Callable[[float], None] | None = None
) -> xr.Dataset:
    """Integrate every body of a run in REBOUND.

    Parameters
    ----------
    run
        The run. Its model and integrator play no part.
    seed
        Chooses the starting orbits.
    on_stored
        Called with each stored time, in s, as it is reached.

    Returns
    -------
    A result like any other, with ``body_a`` (au), ``body_e`` and ``body_i`` (rad) added.
    """
    started = time.monotonic()
    done = integrate(run, seed, on_stored)
    disk, bodies = build_disk(run), done.bodies
    values = result_values(disk, bin_bodies(bodies, disk, done.steps))
    attributes: dict[str, str | int | float] = {
        "format_version": format_version(values),
        "run": json.dumps(run.resolved()),
        "model": MODEL,
        "method": done.method,
        "seed": seed,
        "energy_error": done.energy_error,
        "ranks": 1,
        "steps": done.steps,
        "evaluations": done.steps,
        "wall_time": time.monotonic() - started,
        "warnings": "",
        **code_attributes(),
    }
    orbit = ("time", "body")
    return as_dataset(Result(values, attributes)).assign(
        body_batch=("body", bodies.batch, {"units": "1", "long_name": "index of the body's batch"}),
        body_a=(orbit, bodies.a / AU, {"units": "au", "long_name": "the body's semimajor axis"}),
        body_e=(orbit, bodies.e, {"units": "1", "long_name": "the body's eccentricity"}),
        body_i=(orbit, bodies.i, {"units": "rad", "long_name": "the body's inclination"}),
    )


def read_bodies(path: Path) -> tuple[Run, Bodies, str]:
    """Return the run, the bodies and the method of a file that `diskstir nbody` wrote."""
    result = open_result(path)
    if "body_a" not in result:
        raise InputError(f"{path}: holds no individual bodies; `diskstir nbody` writes those")
    bodies = Bodies(
        batch=result["body_batch"].values.astype(np.intp),
        time=result["time"].values * YEAR,
        a=result["body_a"].values * AU,
        e=result["body_e"].values,
        i=result["body_i"].values,
    )
    method = f"{result.attrs['method']}; energy kept to {result.attrs['energy_error']:.0e}"
    return load_run(json.loads(result.attrs["run"]), origin=str(path)), bodies, method
