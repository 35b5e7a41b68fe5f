"""What runs with collisions or planets are compared by, measured alike on cells and on bodies."""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import numpy as np
import xarray as xr

from diskstir.analysis.masses import heaviest_numbers
from diskstir.inputs.discretise import build_disk
from diskstir.inputs.population import Population
from diskstir.inputs.run import Run
from diskstir.physics.constants import AU
from diskstir.solver.disk import Array
from diskstir.validation.bodies import Bodies
from diskstir.validation.comparison import FEWEST_BODIES
from diskstir.validation.nbody import planet_vectors
from diskstir.validation.summary import weighted_rms

Measures: TypeAlias = dict[tuple[str, str], np.ndarray]
"""For a group of bodies and a key of QUANTITIES, the values at the run's times after 0."""


class Quantity(NamedTuple):
    words: str
    label: str
    """For an axis."""
    target: float | None
    """The relative error allowed, or for a vector the distance."""


QUANTITIES = {
    "count": Quantity("number of bodies", "Number of bodies", 0.05),
    "e": Quantity("rms e", "rms $e$", 0.08),
    "i": Quantity("rms i", "rms $i$ (rad)", 0.08),
    "mean_mass": Quantity("mean mass", r"$\Sigma m^2 / \Sigma m$ (g)", 0.20),
    "largest_mass": Quantity("largest mass", "Largest mass (g)", None),
    "e_vector": Quantity("eccentricity vector", r"$e \cos\varpi$ and $e \sin\varpi$", 0.01),
}
_THIRDS = ("inner", "middle", "outer")


@dataclass(frozen=True)
class _Sample:
    """Cells or bodies after t = 0, as (times, items) or arrays that broadcast to that."""

    population: np.ndarray
    number: Array
    mass: Array
    a: Array
    width: Array | float
    e: Array
    i: Array
    """Of the orbits themselves, so with any coherent part."""
    planets: np.ndarray | None


def measure_bodies(run: Run, bodies: Bodies) -> Measures:
    """Measure one N-body run. Every bound body counts, on the grid or off it."""
    disk, later = build_disk(run), bodies.time > 0
    number = np.where(bodies.a > 0, bodies.number, 0.0)
    number, mass, a, e, i = (
        np.nan_to_num(x[later]) for x in (number, bodies.masses(disk), bodies.a, bodies.e, bodies.i)
    )
    planets = None if bodies.planets is None else bodies.planets[later]
    names = np.array(disk.population)[bodies.batch]
    return _measure(run, _Sample(names, number, mass, a, 0.0, e, i, planets))


def measure_model(run: Run, result: xr.Dataset) -> Measures:
    """Measure a model's result, with its bodies lying evenly across each annulus."""
    later = result.isel(time=slice(1, None))
    number = later["number"]

    def flat(values: xr.DataArray) -> np.ndarray:
        return values.broadcast_like(number).transpose(*number.dims).values.reshape(len(number), -1)

    e, i = (flat(np.hypot(later[x], later.get(f"{x}_coherent", 0.0))) for x in "ei")  # type: ignore[arg-type]
    mass = flat(later.get("body_mass", later["mass"]).fillna(0.0))
    a, width = (flat(later[name]) * AU for name in ("a", "width"))
    names = flat(later["population"])
    return _measure(run, _Sample(names, flat(number), mass, a, width, e, i, planet_vectors(later)))


def _measure(run: Run, sample: _Sample) -> Measures:
    measures = _growth(run, sample) if run.mass_grid else _stirring(run, sample)
    if sample.planets is not None:
        for planet, vector in zip(run.planets or (), sample.planets[:, 0].T, strict=True):
            measures[f"planet {planet.name}", "e_vector"] = vector
    return measures


def _growth(run: Run, sample: _Sample) -> Measures:
    """All swarms together, with e and i weighted by mass, and each placed population's growth."""
    measures: Measures = {}
    for index, name in enumerate(dict.fromkeys(build_disk(run).population)):
        number = np.where(sample.population == name, sample.number, 0.0)
        held = number * sample.mass
        if index == 0:
            measures[name, "count"] = number.sum(axis=1)
            measures[name, "e"] = weighted_rms(held, sample.e)
            measures[name, "i"] = weighted_rms(held, sample.i)
        with np.errstate(invalid="ignore"):
            measures[name, "mean_mass"] = (held * sample.mass).sum(axis=1) / held.sum(axis=1)
        if index == 0:
            top = heaviest_numbers(number, sample.mass, 1.0)
            measures[name, "largest_mass"] = (top * sample.mass).sum(axis=1)
    return measures


def _stirring(run: Run, sample: _Sample) -> Measures:
    """Each swarm's rms e and i: as a whole and, beside a planet or a placed body, in thirds."""
    measures: Measures = {}
    for swarm in run.swarms:
        if swarm.count and swarm.count < FEWEST_BODIES:
            continue
        number = np.where(sample.population == swarm.name, sample.number, 0.0)
        groups = {swarm.name: number}
        if run.planets or len(run.swarms) < len(run.populations):
            for third, share in zip(_THIRDS, _shares_of_thirds(run, swarm, sample), strict=True):
                groups[f"{swarm.name}, {third} third"] = number * share
        for group, weights in groups.items():
            measures[group, "e"] = weighted_rms(weights, sample.e)
            measures[group, "i"] = weighted_rms(weights, sample.i)
    return measures


def _shares_of_thirds(run: Run, swarm: Population, sample: _Sample) -> list[Array]:
    """The outer two thirds take in whatever has spread beyond the starting belt."""
    inner, outer = swarm.between or (run.grid.inner, run.grid.outer)
    cuts = np.linspace(inner, outer, 4)[1:3]
    width = np.maximum(sample.width, 1.0)
    below = [np.clip((cut - sample.a) / width + 0.5, 0, 1) for cut in cuts]
    return [upper - lower for lower, upper in pairwise([0 * sample.a, *below, 1 + 0 * sample.a])]
