"""The ways in which both the scorecard and the figures read a run on a mass grid."""

import json

import numpy as np

from diskstir.analysis.crossing import first_crossing
from diskstir.analysis.masses import largest_body
from diskstir.inputs.run import Run, load_run
from diskstir.paper.studies import NotRun, StoredRun
from diskstir.physics.constants import AU
from diskstir.solver.disk import Array

DUST_RADIUS = 1e-6
"""In km: bodies below 1 mm count as dust."""


def run_file(run: StoredRun) -> Run:
    """Return the run that a result records."""
    return load_run(json.loads(run.member.open().attrs["run"]))


def areas(run: StoredRun) -> Array:
    """Return the annuli's areas, in cm²."""
    return 2 * np.pi * run.a * run.stored["width"] * AU**2


def share_below(run: StoredRun, radius: float) -> Array:
    """Return the share of each batch's bin, even in ln r, that lies below a radius in km."""
    middles = run.stored["radius"]
    return np.clip(np.log(radius / middles) / np.log(middles[1] / middles[0]) + 0.5, 0, 1)


def mass_below(run: StoredRun, radius: float = np.inf) -> Array:
    """Return the mass in g of the bodies below a radius in km: (time, annulus)."""
    return run.stored["surface_density"] @ share_below(run, radius) * areas(run)


def share_left(run: StoredRun, radius: float = np.inf) -> Array:
    """Return `mass_below` over all the annulus's starting mass: (time, annulus)."""
    return mass_below(run, radius) / mass_below(run)[0]


def largest_mass(run: StoredRun) -> Array:
    """Return the mass of the largest body in g: (time,)."""
    return largest_body(run.member.open())["largest_mass"].values


def largest_radius(run: StoredRun, *, per_annulus: bool = False) -> Array:
    """Return the radius of the largest body in km: (time,), or (time, annulus)."""
    return largest_body(run.member.open(), per_annulus=per_annulus).values


def time_to_reach(time: Array, values: Array, level: float) -> float:
    """Return when values first reach a level, as a power of time in between; inf if never."""
    reached = np.flatnonzero(values >= level)
    if len(reached) == 0:
        return np.inf
    if reached[0] < 2:
        raise NotRun(f"{level:g} is reached by the first stored time")
    pair = slice(reached[0] - 1, reached[0] + 1)
    return float(np.exp(np.interp(np.log(level), np.log(values[pair]), np.log(time[pair]))))


def growth_times(run: StoredRun, radius: float) -> Array:
    """Return when, in yr, each annulus first has bodies of a radius in km; inf if never."""
    largest = largest_radius(run, per_annulus=True)
    return np.array([time_to_reach(run.time, history, radius) for history in largest.T])


def between_times(run: StoredRun, start: float, stop: float) -> np.ndarray:
    """Return which stored times lie from `start` to `stop`, in yr."""
    if stop > run.time[-1]:
        raise NotRun(f"{run.member.name} ends before {stop:g} yr")
    return (run.time >= start * (1 - 1e-9)) & (run.time <= stop * (1 + 1e-9))


def speed_of(run: StoredRun, radius: float) -> Array:
    """Return the rms V in m/s of the mass within a factor 2 of a radius in km: (time, annulus)."""
    is_near = np.abs(np.log2(run.stored["radius"] / radius)) < 0.999
    weight, speed = (run.stored[name][..., is_near] for name in ("surface_density", "velocity"))
    with np.errstate(invalid="ignore"):
        return np.sqrt(np.nansum(weight * speed**2, axis=-1) / weight.sum(axis=-1))


def stirring_times(run: StoredRun, radius: float, speed: float) -> Array:
    """Return when, in yr, bodies of a radius in km reach a speed in m/s; NaN if never."""
    return np.array([first_crossing(each / speed, run.time) for each in speed_of(run, radius).T])


def local_slopes(run: StoredRun) -> tuple[Array, Array]:
    """Return radii in km, and q of dN/ds ∝ s^−q between neighbouring batches there, at the end."""
    number, mass = (run.stored[name][-1, len(run.a) // 2] for name in ("number", "body_mass"))
    is_held, radius = number > 0, run.stored["radius"]
    slopes = 1 - 3 * np.diff(np.log(number[is_held])) / np.diff(np.log(mass[is_held]))
    return np.sqrt(radius[is_held][1:] * radius[is_held][:-1]), slopes


def declining_quantities(run: StoredRun) -> dict[str, Array]:
    """Return the largest radius, the mass and the cross-section over their starting values."""
    cross_section = run.stored["surface_density"] @ (1 / run.stored["radius"]) @ areas(run)
    histories = {
        "radius": largest_radius(run),
        "mass": mass_below(run).sum(axis=1),
        "luminosity": cross_section,
    }
    return {name: history / history[0] for name, history in histories.items()}


def farthest(values: Array, right: float) -> float:
    """Return the one of `values` that lies farthest from the right value."""
    return float(values[np.abs(values - right).argmax()])
