"""The largest radius that gives a belt its thickness, and the least mass that shatters it."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from diskstir.errors import DiskstirError, InputError
from diskstir.inference import one_zone
from diskstir.inference.assumptions import Assumptions, as_typed
from diskstir.inference.belt import MYR, Belt
from diskstir.inference.collisional.solve import add_collisional
from diskstir.inference.entry import Entry
from diskstir.inference.planet import add_planet
from diskstir.inference.result import Inference, bad_row
from diskstir.inference.roots import Miss, reach_one
from diskstir.inference.trial import Trial
from diskstir.inference.validity import ValidityChecks
from diskstir.inputs.measurements import LOWER, UPPER
from diskstir.physics.bodies import body_mass, body_radius
from diskstir.physics.constants import AU, EARTH_MASS, KM, METRE, SOLAR_MASS
from diskstir.physics.starlight import aspect_ratio
from diskstir.wording import figure

# To first order e⁴ ∝ r³ M_disk t.
_POWER_OF_RADIUS, _POWER_OF_MASS = 0.75, 0.25
_OPPOSED = "one limit allows any smaller answer, and another any larger one"


def solve_entry(entry: Entry, assumptions: Assumptions) -> Inference:
    """Solve a catalogue's row, or flag it as bad."""
    if entry.belt is None:
        return replace(bad_row(entry.name, entry.fault), mode=assumptions.mode)
    result = solve_belt(entry.belt, assumptions)
    if entry.is_duplicate:
        result.flag("duplicate_name", f"its files are called {entry.stem}")
    return result


def solve_belt(belt: Belt, assumptions: Assumptions) -> Inference:
    """Find both answers for a belt. A run that fails is flagged, and leaves the other standing."""
    result = Inference(
        belt.name,
        star_mass_msun=belt.central_mass / SOLAR_MASS,
        mode=assumptions.mode,
        inputs={"belt": as_typed(belt), "assumptions": as_typed(assumptions)},
    )
    _flag_inputs(result, belt, assumptions.is_collisional)
    if not assumptions.is_collisional:
        result.disk_mass_mearth = belt.disk_mass and belt.disk_mass / EARTH_MASS
        result.shattering_largest_km = assumptions.largest / KM
    collisionless = _add_largest_radius, _add_shattering_mass
    for part in (add_collisional,) if assumptions.is_collisional else collisionless:
        try:
            part(result, belt, assumptions)
        except DiskstirError as error:
            reason = " ".join(str(error).split())
            result.flag("failed", reason, shattering=part is _add_shattering_mass)
    add_planet(result, belt, assumptions.planet_e)
    return result


def _flag_inputs(result: Inference, belt: Belt, collisional: bool) -> None:
    if belt.star_mass is None:
        result.flag("star_mass_estimated", "from the luminosity, as on the main sequence")
    for key, words in (("width", "a narrower"), ("age", "an older")):
        if belt.limit(key):
            needs = (
                "stirs itself more easily" if collisional else "needs smaller bodies and less mass"
            )
            result.flag(f"{key}_limit", f"{words} belt {needs}")
    if unused := belt.unused_errors:
        result.flag("unused_errors", f"the intervals leave out the errors of {', '.join(unused)}")
    missing = belt.missing_errors
    if collisional and (dust := belt.dust_measure) and not belt.limit(dust):
        missing += [key for key in (f"{dust}_minus", f"{dust}_plus") if not belt.given(key)]
    if missing:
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
    result.grain_collision_time_myr = checks.grain_collision_time / MYR
    result.toomre_q = checks.toomre_q
    for name, reason in checks.flags().items():
        result.flag(name, reason)
    if reason := checks.grain_warning():
        result.flag("grain_collisions", reason)


def _add_interval(result: Inference, search: "_RadiusSearch", central: float) -> None:
    """The ends are corners of the errors. The low one is thin, old and small, with a light star."""
    belt = search.belt
    has_errors = belt.given("age_minus", "age_plus", "aspect_ratio_minus", "aspect_ratio_plus")
    if not (has_errors or belt.has_corners):
        return
    (thin, thick), (young, old) = belt.thickness_range, belt.age_range
    corners = {"low": (thin, old, -1), "high": (thick, young, 1)}
    if result.largest_radius_limit:
        del corners["low" if result.largest_radius_limit == UPPER else "high"]
    for end, (thickness, age, side) in corners.items():
        change = (thickness / (belt.thickness or 1.0)) ** 4 * belt.age / (age or belt.age)
        try:
            corner = belt.at_corner(side, side)
            if (thickness, age, corner) == (belt.thickness, belt.age, belt):
                setattr(result, f"largest_radius_{end}_km", result.largest_radius_km)
                continue
            found = replace(search, belt=corner).solve(thickness, age, central * change ** (1 / 3))
        except InputError as error:
            found = str(error)
        if isinstance(found, Trial):
            setattr(result, f"largest_radius_{end}_km", found.largest / KM)
        elif result.run:
            result.flag("open_interval", f"no {end} end, as {found}")


@dataclass(frozen=True)
class _RadiusSearch:
    belt: Belt
    assumptions: Assumptions
    disk_mass: float

    def solve(self, thickness: float, age: float, guess: float) -> Trial | str:
        """The run that reaches `thickness` at `age`, or the reason why none does."""
        assumptions = self.assumptions
        start = aspect_ratio(assumptions.starting_i)
        if thickness <= start:
            return f"an aspect ratio of {thickness:.3g} is not above the starting {start:.3g}"
        if age <= 0:
            return "the age's lower error reaches zero"
        bounds = assumptions.least_largest, body_radius(self.disk_mass, assumptions.density)
        if bounds[0] >= bounds[1]:
            return "the disk weighs less than one of its smallest bodies"
        trial, miss = _search(
            lambda largest: Trial(self.belt, assumptions, largest, self.disk_mass, age),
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
    start = Trial(belt, assumptions, assumptions.largest, EARTH_MASS, belt.age)
    speed, impact = start.thresholds
    result.shattering_speed_m_s, result.shattering_impact_speed_m_s = speed / METRE, impact / METRE
    zone = belt.age, belt.radius, belt.full_width, belt.central_mass
    result.krivov_booth_mass_mearth = one_zone.krivov_booth_mass(*zone) / EARTH_MASS
    matched = one_zone.krivov_booth_mass(*zone, assumptions.largest, assumptions.density, impact)
    result.krivov_booth_matched_mearth = matched / EARTH_MASS
    if start.shattering >= 1:
        result.shattering_mass_mearth = 0.0
        result.flag("no_stirring_needed", "the starting speeds shatter", shattering=True)
        return
    if len(belt.mass_limits) > 1:
        result.flag("opposed_limits", _OPPOSED, shattering=True)
        return
    trial, miss = _shatter(belt, assumptions, 10 * EARTH_MASS)
    if miss:
        reason = {
            "too low": "even a disk as heavy as the star stays below the shattering speed",
            "too high": "a minute fraction of one such body would be enough",
        }
        result.flag("no_solution", reason[miss], shattering=True)
        return
    result.shattering_run, result.shattering_mass_mearth = trial.run, trial.disk_mass / EARTH_MASS
    result.shattering_mass_limit = "".join(belt.mass_limits)
    for name, why in ValidityChecks(trial).flags().items():
        result.flag(name, why, shattering=True)
    if (belt.given("age_minus", "age_plus") and not belt.age_limit) or belt.has_corners:
        _add_shattering_interval(result, trial)


def _add_shattering_interval(result: Inference, best: Trial) -> None:
    """The low end is an old, small belt round a heavy star, whose orbits are the fastest."""
    belt = best.belt
    young, old = belt.age_range
    for end, age, side, lost_to in (("low", old, -1, UPPER), ("high", young, 1, LOWER)):
        if result.shattering_mass_limit == lost_to:
            continue
        try:
            if not age:
                raise InputError("the age's lower error reaches zero")
            corner = belt.at_corner(side, -side)
            trial, miss = (
                (best, None)
                if corner == belt
                else _shatter(corner, best.assumptions, best.disk_mass)
            )
            if miss:
                raise InputError("no disk's mass gives the shattering speed there")
        except InputError as error:
            result.flag("open_interval", f"no {end} end, as {error}", shattering=True)
        else:
            # Every rate is proportional to the disk's mass, so only mass × age counts.
            mass = trial.disk_mass * belt.age / age
            setattr(result, f"shattering_mass_{end}_mearth", mass / EARTH_MASS)


def _shatter(belt: Belt, assumptions: Assumptions, guess: float) -> tuple[Trial, Miss | None]:
    bounds = 1e-6 * body_mass(assumptions.largest, assumptions.density), belt.central_mass
    return _search(
        lambda mass: Trial(belt, assumptions, assumptions.largest, mass, belt.age),
        lambda trial: trial.shattering,
        (guess, bounds, _POWER_OF_MASS),
    )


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
