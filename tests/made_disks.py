"""Disks for the solver's tests, and short ways to evaluate and evolve them."""

import numpy as np

from diskstir.inputs.discretise import build_disk
from diskstir.inputs.run import load_run
from diskstir.solver import pairs
from diskstir.solver.evolution import Evolution
from diskstir.solver.parallel.communicator import Communicator
from diskstir.solver.processes.stirring import Stirring
from diskstir.solver.state import State


def population(name="swarm", e=1e-3, i=5e-4, **keys):
    return {"name": name, "e": e, "i": i, **keys}


def power_law(value=0.1, at=70, slope=-1.5):
    return {"value": f"{value} g/cm2", "at": f"{at} au", "slope": slope}


def make_run(inner, outer, annuli, populations, times=(1e6,), star=1, spacing="linear", **keys):
    grid = {"inner": f"{inner} au", "outer": f"{outer} au", "annuli": annuli, "spacing": spacing}
    return load_run(
        {
            "star": {"mass": f"{star} Msun"},
            "grid": grid,
            "populations": populations,
            "times": [f"{time} yr" for time in times],
            **keys,
        }
    )


def mixed_run(annuli=40, **keys):
    """A wide swarm of three sizes, a ring, and placed bodies of which two share an annulus."""
    sizes = {"largest": "500 km", "batches": 3, "mass_ratio": 1000}
    populations = [
        population(surface_density=power_law(), sizes=sizes),
        population("ring", count=800, between=["60 au", "66 au"], radius="900 km"),
        population("embryos", at=["55 au", "75.1 au", "75.2 au"], mass="2e26 g"),
    ]
    return make_run(50, 90, annuli, populations, spacing="log", **keys)


def random_state(disk, seed, hottest=0.03):
    """e² and i² from shear-dominated to hot, and from flat to tall."""
    generator = np.random.default_rng(seed)
    e = hottest * 10 ** generator.uniform(-3, 0, disk.number.shape)
    return np.array([e, e * 10 ** generator.uniform(-1.5, 0.3, e.shape)]) ** 2


def model_of(run):
    return Stirring(build_disk(run), run.settings(), Communicator()).model


def channels_at(run, dispersion):
    model = model_of(run)
    number = model.disk.number
    out = np.zeros((*number.shape, pairs.CHANNELS if run.spreading else pairs.DRIFT))
    model.evaluate(dispersion, dispersion, number, 0, len(number), out)
    return out


def starting_rates(run):
    """d(e², i²)/dt at t = 0, the disk, and all the channels."""
    disk = build_disk(run)
    channels = channels_at(run, State.initial(disk).dispersion)
    return np.array([channels[..., pairs.RATE_E], channels[..., pairs.RATE_I]]), disk, channels


def evolve(run):
    disk = build_disk(run)
    evolution = Evolution(disk, run.settings())
    while not evolution.finished:
        evolution.step()
    return evolution.history(), disk


def batch_rms(history, name, batch=0):
    number = history.number[..., batch]
    squares = np.nan_to_num(getattr(history, name)[..., batch] ** 2)
    return np.sqrt((number * squares).sum(axis=1) / number.sum(axis=1))
