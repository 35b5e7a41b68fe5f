"""The disk masses that a belt allows, against the largest radius.

Every rate is proportional to the disk's mass, so the state depends on mass × time alone. One run
for each radius therefore gives the mass needed for every thickness, age and speed.
"""

from contextlib import suppress
from typing import Any

import numpy as np

from diskstir.analysis.crossing import first_crossing
from diskstir.analysis.validity import LARGEST_E
from diskstir.errors import DiskstirError, InputError
from diskstir.inference.assumptions import COLLISIONAL, Assumptions
from diskstir.inference.belt import MYR, Belt
from diskstir.inference.result import FEW_BODIES, Inference
from diskstir.inference.sizes import largest_bodies
from diskstir.inference.trial import Trial
from diskstir.inference.validity import LEAST_TOOMRE_Q, ValidityChecks
from diskstir.inputs.measurements import LOWER, UPPER
from diskstir.inputs.text import shown
from diskstir.physics.constants import EARTH_MASS, KM

_RADII_KM = (10.0, 2e4)
_RADII_PER_DECADE = 2.5
_HEAVIEST = 100
"""The runs end where the disk would need this many times the star's mass, far off the figure."""
_TOLERANCE = 1e-3
_CHECKED = 2.0 ** np.arange(-24, 1)
"""The disk masses, over the star's, at which the flags are looked for."""
REJECTIONS = ("damping", "too_narrow", "high_e", "unstable")
"""The flags that a disk gets above some mass."""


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
    ``few_bodies`` gives the fewest largest bodies that can be trusted. Above ``damping``,
    ``too_narrow``, ``high_e`` and ``unstable`` a solution would get that flag. In the collisional
    mode, the result's own maps are returned.
    """
    if not result.inputs:
        raise InputError(f"{shown(result.name)} is a bad row, so it has no allowed region")
    if result.mode == COLLISIONAL:
        return result.region or {}
    belt = Belt.model_validate(result.inputs["belt"])
    assumptions = Assumptions.model_validate(result.inputs["assumptions"])
    radii = _radii(result, assumptions)
    names = ["shattering", "least", *REJECTIONS]
    names += ["best", "low", "high"] if belt.thickness else []
    masses = np.full((len(radii), len(names)), np.nan)
    for row, radius in zip(masses, radii, strict=True):
        with suppress(DiskstirError):
            found = _masses_needed(belt, assumptions, radius)
            for name, *corner in (("least", -1, 1), ("low", -1, -1), ("high", 1, 1)):
                if belt.has_corners and name in found:
                    found[name] = _at_corner(belt, assumptions, radius, name, corner)
            row[:] = [found[name] for name in names]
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


def _at_corner(
    belt: Belt, assumptions: Assumptions, largest: float, name: str, corner: list[int]
) -> float:
    try:
        return _masses_needed(belt.at_corner(*corner), assumptions, largest, check=False)[name]
    except InputError:
        return np.inf if name == "high" else 0.0


def _masses_needed(
    belt: Belt, assumptions: Assumptions, largest: float, *, check: bool = True
) -> dict[str, float]:
    (thin, thick), (young, old) = belt.thickness_range, belt.age_range
    times = [*(_CHECKED * belt.age if check else ()), _HEAVIEST * old]
    changes = {"times": [f"{time / MYR} Myr" for time in times], "tolerance": _TOLERANCE}
    trial = Trial(belt, assumptions, largest, belt.central_mass, old, changes)
    evolution, thickest = trial.evolution, thick if np.isfinite(thick) else thin
    track, checks = [(0.0, trial.thickness, trial.shattering)], [(0.0,) * (1 + len(REJECTIONS))]
    while not evolution.finished:
        is_checking = check and evolution.time < belt.age and trial.orbits[0] < LARGEST_E * 1.5
        if not (is_checking or track[-1][1] < thickest or track[-1][2] < 1):
            break
        stored = len(evolution.outputs)
        evolution.step()
        track.append((evolution.time, trial.thickness, trial.shattering))
        if is_checking and 1 < stored < len(evolution.outputs):
            checks.append((evolution.time, *_excesses(trial)))
    time, thickness, shattering = np.array(track).T

    def mass(ratio: Any, age: float, time: Any = time) -> float:
        reached = first_crossing(ratio, time)
        return trial.disk_mass * reached / age if age and not np.isnan(reached) else np.inf

    checked, *excesses = np.array(checks).T
    found = {name: mass(x, belt.age, checked) for name, x in zip(REJECTIONS, excesses, strict=True)}
    found |= {"shattering": mass(shattering, belt.age), "least": mass(shattering, old)}
    if not belt.thickness:
        return found
    return found | {
        "least": found["least"] if found["least"] <= mass(thickness / thick, old) else np.inf,
        "best": mass(thickness / belt.thickness, belt.age),
        "low": mass(thickness / thin, old) if thin and UPPER not in belt.mass_limits else 0.0,
        "high": mass(thickness / thick, young) if LOWER not in belt.mass_limits else np.inf,
    }


def _excesses(trial: Trial) -> list[float]:
    """For each of `REJECTIONS`, a ratio that reaches 1 with it and goes about as mass^¼."""
    checks, belt = ValidityChecks(trial), trial.belt
    # The run stands for a disk that is lighter by its time over the age.
    toomre = checks.toomre_q * belt.age / trial.evolution.time
    return [
        min(checks.stirring_time / checks.damping_time, 1e30) ** 0.25,
        checks.least_width / belt.full_width,
        checks.hottest / LARGEST_E,
        (LEAST_TOOMRE_Q / toomre) ** (1 / 3),
    ]
