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
from diskstir.storage.layout import Result, Variable, format_version, result_values
from diskstir.storage.provenance import code_attributes
from diskstir.storage.results import as_dataset, open_result
from diskstir.validation.bodies import Bodies, bin_bodies
from diskstir.validation.integration import Integration, integrate

MODEL = "nbody"
_ORBIT = ("time", "body")
_VARIABLES = {
    "body_batch": Variable(("body",), "1", "index of the body's batch at the start"),
    "body_a": Variable(_ORBIT, "au", "the body's semimajor axis"),
    "body_e": Variable(_ORBIT, "1", "the body's eccentricity"),
    "body_i": Variable(_ORBIT, "rad", "the body's inclination"),
    "body_m": Variable(_ORBIT, "g", "the body's mass"),
    "body_weight": Variable(("body",), "1", "number of real bodies that it stands for"),
}
_TRACER_WARNING = (
    "The swarms hold too many bodies, so massless tracers stand for them. They feel the planets "
    "and the placed bodies, but do not stir themselves."
)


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
    A result like any other, with ``body_a`` (au), ``body_e`` and ``body_i`` (rad) added. Merging
    bodies also have ``body_m`` (g), and tracers ``body_weight``.
    """
    started = time.monotonic()
    done = integrate(run, seed, on_stored)
    return direct_result(run, seed, done, time.monotonic() - started)


def direct_result(run: Run, seed: int, done: Integration, wall_time: float) -> xr.Dataset:
    """Return the result of a finished integration, which took `wall_time` in s."""
    disk, bodies = build_disk(run), done.bodies
    values = result_values(disk, bin_bodies(bodies, disk, done.steps, run.mass_grid))
    attributes: dict[str, str | int | float] = {
        "format_version": format_version(values),
        "run": json.dumps(run.resolved()),
        "model": MODEL,
        "method": done.method,
        "seed": seed,
        "energy_error": done.energy_error,
        **({"collisions": done.collisions} if run.collisions else {}),
        "ranks": 1,
        "steps": done.steps,
        "evaluations": done.steps,
        "wall_time": wall_time,
        "warnings": "" if bodies.weight is None else _TRACER_WARNING,
        **code_attributes(),
    }
    own = bodies.batch, bodies.a / AU, bodies.e, bodies.i, bodies.mass, bodies.weight
    return as_dataset(Result(values, attributes)).assign(
        {
            name: (dimensions, array, {"units": units, "long_name": long_name})
            for (name, (dimensions, units, long_name)), array in zip(
                _VARIABLES.items(), own, strict=True
            )
            if array is not None
        }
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
        mass=result["body_m"].values if "body_m" in result else None,
        weight=result["body_weight"].values if "body_weight" in result else None,
        planets=planet_vectors(result),
    )
    method, error = result.attrs["method"], result.attrs["energy_error"]
    if np.isfinite(error):
        method += f"; energy kept to {error:.0e}"
    return load_run(json.loads(result.attrs["run"]), origin=str(path)), bodies, method


def planet_vectors(result: xr.Dataset) -> np.ndarray | None:
    """Return the planets' e exp(iϖ) and i exp(iΩ), (times, 2, planets), if there are any."""
    if "planet_e" not in result:
        return None
    pairs = (("planet_e", "planet_pericentre"), ("planet_i", "planet_node"))
    return np.stack(
        [result[size].values * np.exp(1j * result[angle].values) for size, angle in pairs], axis=1
    )
