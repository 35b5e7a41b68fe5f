"""The disk masses that a belt allows, against the largest radius.

Every rate is proportional to the disk's mass, so the state depends on mass × time alone. One run
for each radius therefore gives the mass needed for every thickness, age and speed.
"""

from contextlib import suppress
from typing import Any

import numpy as np

from diskstir.analysis.crossing import first_crossing
from diskstir.errors import DiskstirError, InputError
from diskstir.inference.assumptions import Assumptions
from diskstir.inference.belt import MYR, Belt
from diskstir.inference.result import FEW_BODIES, Inference
from diskstir.inference.sizes import largest_bodies
from diskstir.inference.trial import Trial
from diskstir.inputs.measurements import LOWER, UPPER
from diskstir.inputs.text import shown
from diskstir.physics.constants import EARTH_MASS, KM

_RADII_KM = (10.0, 2e4)
_RADII_PER_DECADE = 2.5
_HEAVIEST = 100
"""The runs end where the disk would need this many times the star's mass, far off the figure."""
_TOLERANCE = 1e-3


def allowed_region(result: Inference) -> dict[str, Any]:
    """Find the disk masses that a belt allows, against the radius of its largest bodies.

    Parameters
    ----------
    result
        A result of `infer_belt` or `infer_catalogue`.

    Returns
    -------
    Lists of masses in M⊕ at the radii ``radius_km``. A mass is zero if any is enough, infinite if
    none is, and NaN if its run failed. ``best`` gives the observed aspect ratio, and ``low`` to
    ``high`` spans its errors and the age's. ``shattering`` gives the shattering speed at the age.
    ``least`` is the least mass that shatters at any allowed age without being too thick then.
    ``few_bodies`` gives the fewest largest bodies that can be trusted.
    """
    if not result.inputs:
        raise InputError(f"{shown(result.name)} is a bad row, so it has no allowed region")
    belt = Belt.model_validate(result.inputs["belt"])
    assumptions = Assumptions.model_validate(result.inputs["assumptions"])
    radii = _radii(result, assumptions)
    names = ["shattering", "least", *(["best", "low", "high"] if belt.thickness else [])]
    masses = np.full((len(radii), len(names)), np.nan)
    for row, radius in zip(masses, radii, strict=True):
        with suppress(DiskstirError):
            row[:] = _masses_needed(belt, assumptions, radius)
    few = [FEW_BODIES / largest_bodies(assumptions, radius, EARTH_MASS) for radius in radii]
    curves = dict(zip(names, (masses.T / EARTH_MASS).tolist(), strict=True))
    return {"radius_km": [radius / KM for radius in radii], "few_bodies": few, **curves}


def _radii(result: Inference, assumptions: Assumptions) -> list[float]:
    marked = [
        radius
        for radius in (
            result.largest_radius_km,
            result.largest_radius_low_km,
            result.largest_radius_high_km,
            result.one_zone_radius_km,
            result.shattering_largest_km,
        )
        if radius
    ]
    low = max(min(_RADII_KM[0], min(marked) / 2) * KM, assumptions.least_largest)
    high = max(_RADII_KM[1], 1.3 * max(marked)) * KM
    return np.geomspace(low, high, 2 + int(_RADII_PER_DECADE * np.log10(high / low))).tolist()


def _masses_needed(belt: Belt, assumptions: Assumptions, largest: float) -> list[float]:
    (thin, thick), (young, old) = belt.thickness_range, belt.age_range
    changes = {"times": [f"{_HEAVIEST * old / MYR} Myr"], "tolerance": _TOLERANCE}
    trial = Trial(belt, assumptions, largest, belt.central_mass, old, changes)
    thickest = thick if np.isfinite(thick) else thin
    track = [(0.0, trial.thickness, trial.shattering)]
    while not trial.evolution.finished and (track[-1][1] < thickest or track[-1][2] < 1):
        trial.evolution.step()
        track.append((trial.evolution.time, trial.thickness, trial.shattering))
    time, thickness, shattering = np.array(track).T

    def mass(ratio: Any, age: float) -> float:
        reached = first_crossing(ratio, time)
        return trial.disk_mass * reached / age if age and not np.isnan(reached) else np.inf

    least = mass(shattering, old)
    if not belt.thickness:
        return [mass(shattering, belt.age), least]
    return [
        mass(shattering, belt.age),
        least if least <= mass(thickness / thick, old) else np.inf,
        mass(thickness / belt.thickness, belt.age),
        mass(thickness / thin, old) if thin and UPPER not in belt.mass_limits else 0.0,
        mass(thickness / thick, young) if LOWER not in belt.mass_limits else np.inf,
    ]
