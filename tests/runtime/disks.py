"""Small runs, and ways to stop and compare them."""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import xarray as xr

from diskstir.simulation import run_to_file
from diskstir.stopping import Stopped

BIN = Path(sys.executable).parent
DISKSTIR = str(BIN / "diskstir")
MPIEXEC = str(BIN / "mpiexec")
BODIES = {"density": "1.5 g/cm3", "e": 1e-3, "i": 5e-4}


def small_run(annuli=7, **changes):
    """A swarm, a ring with empty annuli beside it, and two placed bodies."""
    swarm = {
        "name": "swarm",
        "surface_density": {"value": "0.1 g/cm2", "at": "70 au", "slope": -1.5},
        "sizes": {"largest": "200 km", "batches": 2, "mass_ratio": 100},
    }
    ring = {"name": "ring", "count": 800, "between": ["69 au", "71 au"], "radius": "300 km"}
    embryos = {"name": "embryos", "at": ["68.2 au", "72.1 au"], "mass": "2e25 g"}
    return {
        "model": "kb2001",
        "star": {"mass": "1 Msun"},
        "grid": {"inner": "66 au", "outer": "74 au", "annuli": annuli},
        "populations": [population | BODIES for population in (swarm, ring, embryos)],
        "times": ["1e5 yr", "3e6 yr", "1e8 yr"],
    } | changes


# Short runs for rk4 and spreading, which take many more steps.
_RK4 = {"integrator": "rk4", "times": ["1e3 yr", "2e4 yr"]}
_SPREADING = {"model": "ohtsuki2002", "spreading": True, "times": ["1e4 yr", "1e6 yr"]}
_PLANETS = [
    {"mass": "1 Mjup", "a": "20 au", "e": 0.1, "i": 0.02},
    {"mass": "5 Mearth", "a": "58 au", "e": 0.02, "pericentre": "90 deg"},
]
METHODS = {
    "kb2001": {},
    "kb2001-rk4": _RK4,
    "ohtsuki2002": {"model": "ohtsuki2002"},
    "spreading": _SPREADING,
    "spreading-rk4": _SPREADING | _RK4,
    "planets": _SPREADING | {"planets": _PLANETS},
    "bounce": _SPREADING | {"collisions": "bounce"},
    "cascade": _SPREADING
    | {
        "star": {"mass": "1 Msun", "luminosity": "1 Lsun"},
        "collisions": {"outcome": "fragment", "smallest": "0.1 mm", "mass_ratio": 10},
        "drag": True,
        "planets": _PLANETS[:1],
    },
}


def write_run(folder, run, name="run.json"):
    path = folder / name
    path.write_text(json.dumps(run))
    return path


def signal_at(step, number=signal.SIGTERM):
    """A progress callback that sends this process a signal."""

    def callback(progress):
        if progress.steps == step:
            os.kill(os.getpid(), number)

    return callback


def stop_at(step, run, output, **options):
    """Leave the checkpoint of a run that got SIGTERM after that step."""
    with pytest.raises(Stopped, match="SIGTERM; checkpoint saved"):
        run_to_file(run, output, progress=signal_at(step), **options)


def assert_same_result(path, expected, rtol=0.0):
    found, expected = xr.load_dataset(path), xr.load_dataset(expected)
    for name in ("steps", "evaluations", "run", "warnings"):
        assert found.attrs[name] == expected.attrs[name]
    for name in expected.data_vars:
        np.testing.assert_allclose(found[name], expected[name], rtol=rtol, atol=0, err_msg=name)


def names_in(folder):
    return sorted(path.name for path in folder.iterdir())


def call(*command, **options):
    """Run a command to its end; the time limit only turns a hang into a failure."""
    words = [str(word) for word in command]
    return subprocess.run(words, capture_output=True, text=True, timeout=300, **options)


def with_private_mounts(script, *arguments, **options):
    """Run a shell script in a mount namespace of its own, or skip the test."""
    unshare = ["unshare", "--mount", *(["--map-root-user"] if os.geteuid() else [])]
    if sys.platform != "linux" or call(*unshare, "true").returncode:
        pytest.skip("needs a mount namespace")
    return call(*unshare, "bash", "-euc", script, "bash", *arguments, **options)
