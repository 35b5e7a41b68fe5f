"""The planet that would have stirred a belt by its age, in place of its own bodies."""

from typing import Any

import numpy as np
from scipy.optimize import brentq

from diskstir.inference.belt import Belt
from diskstir.inference.result import Inference
from diskstir.inference.run_file import INNERMOST
from diskstir.inputs.units import unit_factor
from diskstir.physics.conjunctions import cold_reach
from diskstir.physics.constants import AU, EARTH_MASS
from diskstir.physics.orbits import orbital_frequency
from diskstir.physics.secular import crossing_time, mustill_wyatt_time, precession_rate

JUPITER_MASS = unit_factor("Mjup", "mass")
_HEAVIEST = 0.1
"""Of the star's mass. Secular theory is of first order in this."""
_SHEAR = 3.5
"""|d ln A / d ln a| of the precession that a distant inner planet drives."""
_RATIOS = np.geomspace(1, 100, 25)
"""Each branch of the curve is tried at these distances from its end at the belt."""


def belt_edges(belt: Belt) -> tuple[float, float]:
    """The belt's inner and outer edge at half maximum, in cm."""
    inner = max(belt.radius - belt.full_width / 2, INNERMOST * belt.radius)
    return inner, belt.radius + belt.full_width / 2


def add_planet(result: Inference, belt: Belt, e: float) -> None:
    """Fill in the mass against distance at which a planet makes orbits cross at the belt's radius.

    The curve has an inner and an outer branch, and ends where the planet's chaotic zone would
    reach the belt's half-maximum edge.
    """
    inner, outer = belt_edges(belt)

    def mass(a: float) -> float:
        return float(crossing_time(belt.radius, belt.central_mass, 1.0, a, e)) / belt.age

    def reach(a: float) -> float:
        return float(cold_reach(mass(a) / belt.central_mass))

    def gap(a: float) -> float:
        if a < belt.radius:
            return 1 - a * (1 + e) * (1 + reach(a)) / inner
        return a * (1 - e) * (1 - reach(a)) / outer - 1

    def point(a: float) -> dict[str, Any]:
        closed_form = mustill_wyatt_time(belt.radius, belt.central_mass, 1.0, a, e) / belt.age
        return {
            "a_au": float(a / AU),
            "mass_mjup": mass(a) / JUPITER_MASS,
            "mustill_wyatt_mjup": float(closed_form / JUPITER_MASS),
            "overcoming_mjup": _overcoming_mass(result, belt, a),
            "side": "inner" if a < belt.radius else "outer",
        }

    farthest = min(inner, 0.98 * belt.radius) / (1 + e)
    places = [a for a in outer / (1 - e) * _RATIOS[1:] ** 0.75 if gap(a) > 0]
    if gap(farthest) >= 0:
        places = [*(farthest / _RATIOS[::-1]), *places]
    elif gap(farthest / 1e3) > 0:
        places = [*(brentq(gap, farthest / 1e3, farthest, rtol=1e-6) / _RATIOS[::-1]), *places]
    result.planet_e = e
    result.planet_curve = [point(a) for a in places if mass(a) <= _HEAVIEST * belt.central_mass]
    if inside := [one for one in result.planet_curve if one["side"] == "inner"]:
        result.planet_a_au, result.planet_mass_mjup = inside[-1]["a_au"], inside[-1]["mass_mjup"]
        result.mustill_wyatt_mass_mjup = inside[-1]["mustill_wyatt_mjup"]


def _overcoming_mass(result: Inference, belt: Belt, a: float) -> float | None:
    """Roughly the mass in Jupiters that shears the belt faster than its own gravity turns it."""
    if not result.disk_mass_mearth:
        return None
    star, relative_width = belt.central_mass, min(belt.full_width / belt.radius, 1.0)
    own = result.disk_mass_mearth * EARTH_MASS / star * orbital_frequency(star, belt.radius)
    shear = _SHEAR * precession_rate(belt.radius, star, JUPITER_MASS, a) * relative_width
    return float(own / relative_width / shear)
