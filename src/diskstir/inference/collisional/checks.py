"""What a solution's run holds today, and whether it lies within the model's range."""

import math

import numpy as np

from diskstir.inference.assumptions import Assumptions
from diskstir.inference.collisional.model import Cascade
from diskstir.inference.result import Inference
from diskstir.inference.sizes import power_law_largest_bodies
from diskstir.inference.validity import least_width, shared_flags, toomre_q
from diskstir.inputs.units import FLUX
from diskstir.physics.bodies import body_mass
from diskstir.physics.constants import AU, EARTH_MASS, KM, YEAR
from diskstir.physics.orbits import orbital_frequency
from diskstir.physics.starlight import aspect_ratio
from diskstir.wording import figure, years

_RUNAWAY = 2.0
"""The growth in radius of the stirring bodies from which they have lost touch with the start."""
_DAMPED = 0.5
"""The dust's thickness over the bodies', below which the smallest grains control it."""


def describe(
    result: Inference, cascade: Cascade, assumptions: Assumptions, disk_mass: float, largest: float
) -> None:
    """Fill in the columns and flags of a finished run, which began with this mass and radius."""
    from diskstir.analysis.masses import largest_body

    belt, disk, state = cascade.belt, cascade.disk, cascade.evolution.state
    held, density = state.cell_mass, assumptions.density
    keys = ["aspect_ratio", "dust_mass", "fractional_luminosity"]
    seen = cascade.observe([*keys, "flux"] if belt.distance else keys)
    result.run, result.model_aspect_ratio = cascade.run, seen["aspect_ratio"]
    result.disk_mass_mearth, result.largest_radius_km = disk_mass / EARTH_MASS, largest / KM
    result.model_dust_mass_mearth = seen["dust_mass"] / EARTH_MASS
    result.model_fractional_luminosity = seen["fractional_luminosity"]
    result.model_flux_mjy = FLUX.number(seen["flux"]) if belt.distance else None
    result.present_disk_mass_mearth = float(held.sum() / EARTH_MASS)
    result.largest_mass_mearth = float(body_mass(largest, density) / EARTH_MASS)
    smallest = assumptions.smallest or float(disk.radius[0])
    bodies = power_law_largest_bodies(smallest, largest, disk_mass, assumptions.q, density)
    result.largest_bodies = bodies
    result.present_largest_radius_km = largest_body(cascade.as_result([belt.age], [state])).item()

    e, i = cascade.rms(cascade.small_bodies)
    result.model_e, result.body_aspect_ratio = float(e), float(aspect_ratio(i))
    spread = math.sqrt(np.average(state.variance, weights=cascade.small_bodies.sum(axis=0)))
    width, result.toomre_q = least_width(belt, spread, e), toomre_q(disk, state)
    result.least_width_au = width / AU
    found = shared_flags(
        belt, disk_mass, e=float(e), bodies=bodies, width=width, toomre=result.toomre_q
    )
    at_first = np.average(disk.body_mass, weights=disk.number * disk.body_mass)
    if (growth := (cascade.stirring_mass / at_first) ** (1 / 3)) > _RUNAWAY:
        found["runaway"] = f"the stirring bodies have grown {figure(growth, 2)}-fold in radius, "
        found["runaway"] += "and runaway growth is the model's least certain part"
    if (ratio := seen["aspect_ratio"] / result.body_aspect_ratio) < _DAMPED:
        found["damped_dust"] = f"the dust is {figure(ratio, 2)} as thick as the bodies; that rests "
        found["damped_dust"] += "on the smallest grains, which starlight would put on faster orbits"
    for message in dict.fromkeys(cascade.warnings):
        found["optically_thick" if "optically thick" in message else "dust_warning"] = message
    for name, reason in (found | _drag(cascade, density)).items():
        result.flag(name, reason)


def _drag(cascade: Cascade, density: float) -> dict[str, str]:
    """Whether the smallest grains drift out of the belt before they collide, in 1 / (2τΩ)."""
    belt, disk = cascade.belt, cascade.disk
    centre = disk.annulus_of(np.array([belt.radius]))[0]
    depth = cascade.evolution.state.number[centre] @ (np.pi * disk.radius**2) / disk.area[centre]
    colliding = 1 / (2 * depth * orbital_frequency(disk.star_mass, belt.radius))
    drift = -cascade.star.drag_drift(belt.radius, disk.radius[0], density)
    if (crossing := min(belt.full_width, belt.radius) / 2 / drift) > colliding:
        return {}
    times = f"in {years(crossing / YEAR)}, and they collide in {years(colliding / YEAR)}"
    return {"drag": f"the run has no drag, which takes the smallest grains out of the belt {times}"}
