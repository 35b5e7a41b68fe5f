"""The ordinary run that stands for a belt, given its mass and its largest bodies."""

import math
from typing import Any

from diskstir.errors import InputError
from diskstir.inference.assumptions import Assumptions
from diskstir.inference.belt import FLAT, MYR, Belt
from diskstir.inference.sizes import DIGITS, sizes_section
from diskstir.inputs.profiles import FWHM_PER_SIGMA
from diskstir.inputs.units import DENSITY
from diskstir.physics.constants import AU, EARTH_MASS, SOLAR_MASS

_REACH = 3.5
"""The grid covers this many σ each way, which leaves out 0.05% of a ring."""
INNERMOST = 0.2
"""Of the belt's radius: where the grid of a very wide ring begins."""
_TIMES = (0.001, 0.01, 0.1, 0.5, 1.0)
"""Of the age."""


def belt_run(
    belt: Belt, assumptions: Assumptions, largest: float, disk_mass: float, age: float
) -> dict[str, Any]:
    """The run as it is written to its file. The belt keeps its observed width throughout."""
    grid, profile = layout(belt, assumptions.annulus_count)
    return {
        "model": "ohtsuki2002",
        "spreading": False,
        "star": {"mass": f"{belt.central_mass / SOLAR_MASS:.{DIGITS}g} Msun"},
        "grid": grid,
        "populations": [
            {
                "name": "belt",
                "total_mass": f"{disk_mass / EARTH_MASS:.{DIGITS}g} Mearth",
                "surface_density": profile,
                "sizes": sizes_section(assumptions, largest),
                "density": DENSITY.format(assumptions.density),
                "e": assumptions.initial_e,
                "i": assumptions.starting_i,
            }
        ],
        "times": [f"{share * age / MYR:.12g} Myr" for share in _TIMES],
    }


def layout(belt: Belt, annuli: int) -> tuple[dict[str, Any], dict[str, Any]]:
    """The grid, which has an annulus centred on the belt's radius, and the profile on it."""
    radius, width = belt.radius, belt.full_width
    if belt.width_convention == FLAT or annuli == 1:
        if width >= 2 * radius:
            raise InputError("a single annulus as wide as this belt would reach the star")
        return grid_section(radius - width / 2, radius + width / 2, annuli, "linear"), {"slope": 0}
    reach = _REACH * width / FWHM_PER_SIGMA
    inner = max(radius - reach, INNERMOST * radius)
    step = math.log((radius + reach) / inner) / annuli
    centre_edge = 2 * radius / (1 + math.exp(step))
    inner = centre_edge * math.exp(-step * max(round(math.log(centre_edge / inner) / step), 0))
    profile = {"centre": _in_au(radius), "fwhm": _in_au(width)}
    return grid_section(inner, inner * math.exp(step * annuli), annuli, "log"), profile


def grid_section(inner: float, outer: float, annuli: int, spacing: str) -> dict[str, Any]:
    return {"inner": _in_au(inner), "outer": _in_au(outer), "annuli": annuli, "spacing": spacing}


def _in_au(distance: float) -> str:
    return f"{distance / AU:.10g} au"
