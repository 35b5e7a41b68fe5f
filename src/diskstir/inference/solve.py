"""The largest radius that gives a belt its thickness, and the least mass that shatters it."""

import math
from collections.abc import Callable

from diskstir.errors import DiskstirError
from diskstir.inference import one_zone
from diskstir.inference.assumptions import Assumptions, as_typed
from diskstir.inference.belt import MYR, Belt
from diskstir.inference.entry import Entry
from diskstir.inference.result import Inference, bad_row
from diskstir.inference.roots import Miss, reach_one
from diskstir.inference.trial import Trial
from diskstir.inference.validity import ValidityChecks
from diskstir.inputs.measurements import LOWER, UPPER
from diskstir.physics.bodies import body_mass, body_radius
from diskstir.physics.constants import AU, EARTH_MASS, KM, SOLAR_MASS
from diskstir.physics.starlight import aspect_ratio
from diskstir.wording import figure

# To first order e⁴ ∝ r³ M_disk t.
_POWER_OF_RADIUS, _POWER_OF_MASS = 0.75, 0.25
_OPPOSED = "one limit allows any smaller answer, and another any larger one"


def solve_entry(entry: Entry, assumptions: Assumptions) -> Inference:
    """Solve a catalogue's row, or flag it as bad."""
    if entry.belt is None:
        return bad_row(entry.name, entry.fault)
    result = solve_belt(entry.belt, assumptions)
    if entry.is_duplicate:
        result.flag("duplicate_name", f"its files are called {entry.stem}")
    return result


def solve_belt(belt: Belt, assumptions: Assumptions) -> Inference:
    """Find both answers for a belt. A run that fails is flagged, and leaves the other standing."""
    result = Inference(
        belt.name,
        star_mass_msun=belt.central_mass / SOLAR_MASS,
        disk_mass_mearth=belt.disk_mass and belt.disk_mass / EARTH_MASS,
        shattering_largest_km=assumptions.largest / KM,
        inputs={"belt": as_typed(belt), "assumptions": as_typed(assumptions)},
    )
    _flag_inputs(result, belt)
    for part in (_add_largest_radius, _add_shattering_mass):
        try:
            part(result, belt, assumptions)
        except DiskstirError as error:
            reason = " ".join(str(error).split())
            result.flag("failed", reason, shattering=part is _add_shattering_mass)
    return result


def _flag_inputs(result: Inference, belt: Belt) -> None:
    if belt.star_mass is None:
        result.flag("star_mass_estimated", "from the luminosity, as on the main sequence")
    if belt.width_limit:
        result.flag("width_limit", "a narrower belt needs smaller bodies and less mass")
    if belt.age_limit:
        result.flag("age_limit", "an older belt needs smaller bodies and less mass")
    if unused := belt.unused_errors:
        result.flag("unused_errors", f"the intervals leave out the errors of {', '.join(unused)}")
    if missing := belt.missing_errors:
        result.flag("missing_errors", f"the intervals leave out {', '.join(missing)}")


def _add_largest_radius(result: Inference, belt: Belt, assumptions: Assumptions) -> None:
    if belt.thickness is None:
        result.flag("no_aspect_ratio", "only the shattering mass can be given")
        return
    if belt.disk_mass is None:
        result.flag("no_disk_mass", "give the disk's mass to solve for the radius")
        return
    if len(belt.radius_limits) > 1:
        result.flag("opposed_limits", _OPPOSED)
        return
    search = _RadiusSearch(belt, assumptions, belt.disk_mass)
    zone = belt.age, belt.radius, belt.full_width, belt.central_mass, belt.disk_mass
    i = belt.thickness / aspect_ratio(1.0)
    usual = body_radius(one_zone.usual_stirrer_mass(i, *zone), assumptions.density)
    result.one_zone_radius_km = float(usual / KM)
    if mass := one_zone.coulomb_stirrer_mass(i, *zone):
        result.one_zone_coulomb_radius_km = float(body_radius(mass, assumptions.density) / KM)
    result.largest_radius_limit = "".join(belt.radius_limits)

    best = search.solve(belt.thickness, belt.age, usual)
    if isinstance(best, str):
        result.flag("no_solution", best)
    else:
        _describe(result, best)
    _add_interval(result, search, usual if isinstance(best, str) else best.largest)


def _describe(result: Inference, best: Trial) -> None:
    checks = ValidityChecks(best)
    result.run = best.run
    result.largest_radius_km = best.largest / KM
    result.largest_mass_mearth = float(best.disk.mass[-1] / EARTH_MASS)
    result.largest_bodies = checks.largest_bodies
    result.model_aspect_ratio, result.model_e = best.thickness, best.orbits[0]
    if math.isfinite(checks.stirring_time):
        result.stirring_time_myr = checks.stirring_time / MYR
    result.damping_time_myr = checks.damping_time / MYR
    result.least_width_au = checks.least_width / AU
    for name, reason in checks.flags().items():
        result.flag(name, reason)


def _add_interval(result: Inference, search: "_RadiusSearch", central: float) -> None:
    """The ends are the corners of the errors: thin and old, and thick and young."""
    belt = search.belt
    if not belt.given("age_minus", "age_plus", "aspect_ratio_minus", "aspect_ratio_plus"):
        return
    (thin, thick), (young, old) = belt.thickness_range, belt.age_range
    corners = {"low": (thin, old), "high": (thick, young)}
    if result.largest_radius_limit:
        del corners["low" if result.largest_radius_limit == UPPER else "high"]
    for end, (thickness, age) in corners.items():
        if (thickness, age) == (belt.thickness, belt.age):
            setattr(result, f"largest_radius_{end}_km", result.largest_radius_km)
            continue
        change = (thickness / (belt.thickness or 1.0)) ** 4 * belt.age / (age or belt.age)
        found = search.solve(thickness, age, central * change ** (1 / 3))
        if isinstance(found, Trial):
            setattr(result, f"largest_radius_{end}_km", found.largest / KM)
        elif result.run:
            result.flag("open_interval", f"no {end} end, as {found}")


class _RadiusSearch:
    def __init__(self, belt: Belt, assumptions: Assumptions, disk_mass: float) -> None:
        self.belt, self._assumptions, self._disk_mass = belt, assumptions, disk_mass

    def solve(self, thickness: float, age: float, guess: float) -> Trial | str:
        """The run that reaches `thickness` at `age`, or the reason why none does."""
        assumptions = self._assumptions
        start = aspect_ratio(assumptions.starting_i)
        if thickness <= start:
            return f"an aspect ratio of {thickness:.3g} is not above the starting {start:.3g}"
        if age <= 0:
            return "the age's lower error reaches zero"
        bounds = assumptions.least_largest, body_radius(self._disk_mass, assumptions.density)
        if bounds[0] >= bounds[1]:
            return "the disk weighs less than one of its smallest bodies"
        trial, miss = _search(
            lambda largest: Trial(self.belt, assumptions, largest, self._disk_mass, age),
            lambda trial: trial.thickness / thickness,
            (guess, bounds, _POWER_OF_RADIUS),
        )
        if not miss:
            return trial
        reached = f"an aspect ratio of {trial.thickness:.3g}, not {thickness:.3g}"
        if miss == "too low":
            moot = "; the limit rules nothing out" if self.belt.aspect_ratio_limit == UPPER else ""
            return f"even a largest body as heavy as the whole disk gives only {reached}{moot}"
        return f"even a largest radius of {figure(trial.largest / KM)} km gives {reached}"


def _add_shattering_mass(result: Inference, belt: Belt, assumptions: Assumptions) -> None:
    def start(disk_mass: float) -> Trial:
        return Trial(belt, assumptions, assumptions.largest, disk_mass, belt.age)

    if start(EARTH_MASS).shattering >= 1:
        result.shattering_mass_mearth = 0.0
        result.flag("no_stirring_needed", "the starting speeds shatter", shattering=True)
        return
    if len(belt.mass_limits) > 1:
        result.flag("opposed_limits", _OPPOSED, shattering=True)
        return
    bounds = 1e-6 * body_mass(assumptions.largest, assumptions.density), belt.central_mass
    trial, miss = _search(
        start, lambda trial: trial.shattering, (10 * EARTH_MASS, bounds, _POWER_OF_MASS)
    )
    if miss:
        reason = {
            "too low": "even a disk as heavy as the star stays below the shattering speed",
            "too high": "a minute fraction of one such body would be enough",
        }
        result.flag("no_solution", reason[miss], shattering=True)
        return
    mass = trial.disk_mass / EARTH_MASS
    result.shattering_run, result.shattering_mass_mearth = trial.run, mass
    result.shattering_mass_limit = limit = "".join(belt.mass_limits)
    for name, why in ValidityChecks(trial).flags().items():
        result.flag(name, why, shattering=True)
    if belt.given("age_minus", "age_plus") and not belt.age_limit:
        # Every rate is proportional to the disk's mass, so only mass × age counts.
        young, old = belt.age_range
        if limit != UPPER:
            result.shattering_mass_low_mearth = mass * belt.age / old
        if limit != LOWER and young:
            result.shattering_mass_high_mearth = mass * belt.age / young
        elif limit != LOWER:
            reason_why = "no high end, as the age's lower error reaches zero"
            result.flag("open_interval", reason_why, shattering=True)


def _search(
    start: Callable[[float], Trial],
    measure: Callable[[Trial], float],
    where: tuple[float, tuple[float, float], float],
) -> tuple[Trial, Miss | None]:
    """The last run tried, which is the solution unless the search missed."""
    tried: list[Trial] = []

    def ratio(argument: float) -> float:
        tried[:] = [start(argument).finish()]
        return measure(tried[0])

    found = reach_one(ratio, *where)
    return tried[0], found if isinstance(found, str) else None
