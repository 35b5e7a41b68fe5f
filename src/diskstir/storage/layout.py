"""What a result holds. The file and the in-memory dataset are both made from this."""

from collections.abc import Container, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from diskstir.physics.constants import AU, KM, METRE, YEAR
from diskstir.physics.orbits import random_speed, scale_height
from diskstir.solver.disk import Array, Disk
from diskstir.solver.history import Forced, History

FORMAT_VERSION = 2
"""The newest format. In format 2 a cell's bodies need not have their batch's `mass`."""


class Variable(NamedTuple):
    dimensions: tuple[str, ...]
    units: str
    long_name: str


_CELL = ("time", "annulus", "batch")
_BATCH_IN_TIME = ("time", "batch")
_ANNULUS_IN_TIME = ("time", "annulus")
_PLANET_IN_TIME = ("time", "planet")

COORDINATES = {
    "time": Variable(("time",), "yr", "time"),
    "a": Variable(("annulus",), "au", "semimajor axis"),
    "width": Variable(("annulus",), "au", "annulus width"),
    "mass": Variable(("batch",), "g", "mass of one body"),
    "radius": Variable(("batch",), "km", "radius of one body"),
    "population": Variable(("batch",), "1", "population name"),
    "planet": Variable(("planet",), "1", "planet name"),
}
DATA = {
    "e": Variable(_CELL, "1", "rms eccentricity"),
    "i": Variable(_CELL, "rad", "rms inclination"),
    "number": Variable(_CELL, "1", "number of bodies"),
    "velocity": Variable(_CELL, "m/s", "random velocity"),
    "scale_height": Variable(_CELL, "au", "scale height"),
    "surface_density": Variable(_CELL, "g/cm2", "surface density"),
    "mass_lost_inner": Variable(_BATCH_IN_TIME, "g", "mass lost over the inner edge"),
    "mass_lost_outer": Variable(_BATCH_IN_TIME, "g", "mass lost over the outer edge"),
    "spread": Variable(_BATCH_IN_TIME, "au", "rms distance in a that the stirring implies"),
    "placed": Variable(("batch",), "1", "1 for individually placed bodies, 0 for a swarm"),
    "star_mass": Variable((), "g", "mass of the star"),
    "body_mass": Variable(_CELL, "g", "mean mass of the cell's bodies"),
    "mass_lost_small": Variable(_ANNULUS_IN_TIME, "g", "mass ground to below the mass grid"),
    "e_coherent": Variable(_ANNULUS_IN_TIME, "1", "coherent eccentricity"),
    "i_coherent": Variable(_ANNULUS_IN_TIME, "rad", "coherent inclination"),
    "e_cos": Variable(_ANNULUS_IN_TIME, "1", "mean of e cos(longitude of pericentre)"),
    "e_sin": Variable(_ANNULUS_IN_TIME, "1", "mean of e sin(longitude of pericentre)"),
    "i_cos": Variable(_ANNULUS_IN_TIME, "rad", "mean of i cos(longitude of node)"),
    "i_sin": Variable(_ANNULUS_IN_TIME, "rad", "mean of i sin(longitude of node)"),
    "e_from_forcing": Variable(_ANNULUS_IN_TIME, "1", "random e given by secular forcing"),
    "e_from_scattering": Variable(_ANNULUS_IN_TIME, "1", "random e given by planets' encounters"),
    "planet_mass": Variable(("planet",), "g", "mass of the planet"),
    "planet_a": Variable(("planet",), "au", "semimajor axis of the planet"),
    "planet_e": Variable(_PLANET_IN_TIME, "1", "eccentricity of the planet"),
    "planet_i": Variable(_PLANET_IN_TIME, "rad", "inclination of the planet"),
    "planet_pericentre": Variable(_PLANET_IN_TIME, "rad", "planet's longitude of pericentre"),
    "planet_node": Variable(_PLANET_IN_TIME, "rad", "planet's longitude of ascending node"),
    "mass_lost_drag": Variable(_BATCH_IN_TIME, "g", "mass dragged over the inner edge"),
}
VARIABLES = COORDINATES | DATA
REQUIRED = (
    *("time", "a", "width", "mass", "radius", "population", "placed", "star_mass"),
    *("e", "i", "number", "velocity", "scale_height", "surface_density"),
    *("mass_lost_inner", "mass_lost_outer", "spread"),
)
"""What every result has held since format 1. A later variable must never join this list."""


class Contents(NamedTuple):
    """A file's variables, each as dimensions, values and attributes, and its own attributes."""

    variables: Mapping[str, tuple[Any, NDArray[Any], Mapping[str, Any]]]
    attributes: Mapping[Any, Any]


@dataclass(frozen=True)
class Result:
    """A finished run: arrays for those of VARIABLES that it has, and the global attributes."""

    values: dict[str, NDArray[Any]]
    attributes: dict[str, str | int | float]

    def contents(self) -> Contents:
        """The result as it is stored, with units, names and coordinates attached."""
        variables = {}
        for name, (dimensions, units, long_name) in VARIABLES.items():
            attributes = {"units": units, "long_name": long_name}
            if name in DATA and (labels := _coordinates_along(dimensions)):
                attributes["coordinates"] = " ".join(labels)
            if name in self.values:
                variables[name] = (dimensions, self.values[name], attributes)
        return Contents(variables, self.attributes)


def result_values(disk: Disk, history: History) -> dict[str, NDArray[Any]]:
    """The solver's cgs numbers as the arrays of VARIABLES, in their units."""
    a = disk.a[:, np.newaxis]
    body_mass = disk.mass if history.body_mass is None else history.body_mass
    total_i = history.i
    if history.forced is not None:
        total_i = np.hypot(history.i, history.forced.rms[:, 1, :, np.newaxis])
    values = {
        "time": _as_typed(history.time / YEAR),
        "a": disk.a / AU,
        "width": disk.width / AU,
        "mass": disk.mass,
        "radius": _as_typed(disk.radius / KM),
        "population": np.array(disk.population, dtype=str),
        "e": history.e,
        "i": history.i,
        "number": history.number,
        "velocity": random_speed(history.e, history.i, disk.star_mass, a) / METRE,
        "scale_height": scale_height(total_i, a / AU),
        "surface_density": history.number * body_mass / disk.area[:, np.newaxis],
        "mass_lost_inner": history.lost_inner * disk.mass,
        "mass_lost_outer": history.lost_outer * disk.mass,
        "spread": history.spread / AU,
        "placed": disk.is_placed.astype(np.int8),
        "star_mass": np.array(disk.star_mass),
    }
    if history.ground is not None:
        values["body_mass"] = np.where(history.number > 0, body_mass, np.nan)
        values["mass_lost_small"] = history.ground
    if history.forced is not None:
        values |= _planet_values(disk, history.forced, history.number.sum(axis=2) > 0)
    if history.dragged is not None:
        values["mass_lost_drag"] = history.dragged
    return values


def _planet_values(
    disk: Disk, forced: Forced, has_bodies: NDArray[np.bool_]
) -> dict[str, NDArray[Any]]:
    by_annulus = {
        "e_from_forcing": forced.given[:, 0],
        "e_from_scattering": forced.given[:, 1],
    }
    values = {
        "planet": np.array([planet.name for planet in disk.planets], dtype=str),
        "planet_mass": np.array([planet.mass for planet in disk.planets]),
        "planet_a": _as_typed(np.array([planet.a / AU for planet in disk.planets])),
    }
    for kind, (name, angle) in enumerate((("e", "pericentre"), ("i", "node"))):
        by_annulus[f"{name}_coherent"] = forced.rms[:, kind]
        by_annulus[f"{name}_cos"] = forced.mean[:, kind].real
        by_annulus[f"{name}_sin"] = forced.mean[:, kind].imag
        values[f"planet_{name}"] = np.abs(forced.planets[:, kind])
        values[f"planet_{angle}"] = np.angle(forced.planets[:, kind])
    return values | {name: np.where(has_bodies, x, np.nan) for name, x in by_annulus.items()}


def format_version(names: Container[str]) -> int:
    """The oldest format that can hold these variables, so that the most releases can read them."""
    return 2 if "body_mass" in names else 1


def _as_typed(values: Array) -> Array:
    """Drop the rounding of the trip through cgs, so that `sel(time=1e7)` finds its time."""
    return np.array([float(f"{value:.15g}") for value in values])


def _coordinates_along(dimensions: tuple[str, ...]) -> list[str]:
    return [
        name
        for name, coordinate in COORDINATES.items()
        if name not in dimensions and set(coordinate.dimensions) <= set(dimensions)
    ]
