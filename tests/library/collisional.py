"""Small runs with collisions, each made once."""

import json
import warnings
from functools import cache

import diskstir

SUN = {"mass": "1 Msun", "luminosity": "1 Lsun", "temperature": "5772 K"}
LAW = {"strength": "1e6 erg/g", "strength_slope": -0.3, "at": "1 cm"}


def cascade(smallest="1 cm", **changes):
    """A belt at fixed speeds."""
    sizes = {"largest": "1 km", "smallest": "1 m", "batches": 10, "q": 3.5}
    belt = {"name": "belt", "total_mass": "0.1 Mearth", "sizes": sizes, "e": 0.1, "i": 0.05}
    return {
        "star": SUN,
        "grid": {"inner": "45 au", "outer": "55 au", "annuli": 1},
        "velocities": "fixed",
        "collisions": {"outcome": "fragment", "smallest": smallest, "mass_ratio": 4} | changes,
        "populations": [belt],
        "times": ["10 Myr", "100 Myr"],
    }


def growth(*more, annuli=2, end="30 kyr", collisions="merge", **changes):
    """Planetesimals at 1 au."""
    swarm = {"name": "swarm", "total_mass": "0.5 Mearth", "radius": "10 km", "e": 5e-4, "i": 2e-4}
    return {
        "star": SUN,
        "grid": {"inner": "0.9 au", "outer": "1.1 au", "annuli": annuli},
        "collisions": collisions,
        "populations": [swarm | changes, *more],
        "times": ["10 yr", end],
    }


def embryos(*au, mass="1e25 g"):
    return {"name": "embryo", "at": [f"{a} au" for a in au], "mass": mass, "e": 1e-4, "i": 1e-4}


def result_of(run):
    return _simulated(json.dumps(run))


@cache
def _simulated(text):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", diskstir.RangeWarning)
        return diskstir.simulate(json.loads(text))
