"""The disk mass and the largest radius that give a belt both its thickness and its dust.

A survey of quick runs finds every solution. A single one is then refined with full runs.
"""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np

from diskstir.errors import InputError
from diskstir.inference.assumptions import Assumptions
from diskstir.inference.belt import USUAL_WAVELENGTH, Belt
from diskstir.inference.collisional.checks import describe
from diskstir.inference.collisional.model import MASS_RATIO, Cascade, cascade_run
from diskstir.inference.collisional.survey import (
    QUICK_MASS_RATIO,
    TOLERANCE,
    Survey,
    logarithms,
    one_zone,
)
from diskstir.inference.result import Inference
from diskstir.inputs.collisions import LAW_NAMES
from diskstir.inputs.measurements import LOWER, UPPER
from diskstir.inputs.units import DISK_MASS, FLUX
from diskstir.physics.constants import EARTH_MASS, KM
from diskstir.physics.strength_laws import DEFAULT_LAW
from diskstir.solver.disk import Array
from diskstir.wording import figure

_MOST_FULL_RUNS = 5
_CLOSE_ENOUGH = {"aspect_ratio": 0.005}
_DUST_CLOSE_ENOUGH = 0.015
"""The relative misses at which the refinement stops. They move the answers by about 2%."""
_MOST_SENSITIVE = 1.25
"""A belt is degenerate if one of those misses would move an answer by more than this factor."""
_WIDEST = 100.0
"""An interval that spans more than this factor is no answer."""
_MOST_NUMERICAL_ERROR = 0.15
_FINER_TOLERANCE = 3e-5
_Q_STEP = 0.25
_BAND_RADII_KM = (1, 3, 10, 30, 100, 200, 500, 1000, 2000, 5000, 10000)
_MODEL_INPUTS = ("age", "radius", "width", "star_mass", "luminosity", "distance")
_UNITS = np.array([EARTH_MASS, KM])


def add_collisional(result: Inference, belt: Belt, assumptions: Assumptions) -> None:
    """Fill in a result with the solution, or with the reason why there is none, and the band."""
    if not (keys := _flag_inputs(result, belt)):
        return
    fit = _Fit(belt, assumptions, keys)
    if len(keys) == 1:
        result.flag("one_measurement", "it allows a band of disk masses and radii, not a point")
    elif flag := fit.without_answer():
        result.flag(*flag)
    else:
        _add_solution(result, fit)
    result.band, result.region = fit.band(fit.survey), fit.region()
    if len(keys) == 1 and not result.band:
        result.flag("no_solution", "no disk within the range of the search fits it")
    if assumptions.compare:
        result.variations = list(_variations(fit))


def _flag_inputs(result: Inference, belt: Belt) -> tuple[str, ...]:
    """The one or two measurements to fit. A disk mass stands in for one that is missing."""
    keys = [*belt.given("aspect_ratio"), *filter(None, [belt.dust_measure])]
    if not belt.aspect_ratio:
        result.flag("no_aspect_ratio", "the belt's thickness is not known")
    elif not belt.wavelength:
        result.flag(
            "wavelength_assumed", f"the aspect ratio is read at {10 * USUAL_WAVELENGTH:g} mm"
        )
    if not belt.dust_measure:
        result.flag("no_dust", "give a dust mass, a flux or a fractional luminosity")
    if not belt.luminosity:
        result.flag("luminosity_estimated", "from the star's mass, as on the main sequence")
    if len(keys) == 1:
        keys += belt.given("disk_mass")
    given = belt.given("disk_mass", "flux", "fractional_luminosity", "dust_mass")
    if unused := [key for key in given if key not in keys]:
        result.flag("unused_inputs", f"the fit leaves out {', '.join(unused)}")
    return tuple(keys)


class _Fit:
    """A belt's survey, matched to a full run where it fits best. Values are logarithms."""

    def __init__(self, belt: Belt, assumptions: Assumptions, keys: tuple[str, ...]) -> None:
        self.belt, self.assumptions, self.keys = belt, assumptions, keys
        self.target = self._measured(belt)
        self.close_enough = np.array([_CLOSE_ENOUGH.get(key, _DUST_CLOSE_ENOUGH) for key in keys])
        self._quick = Survey.of(belt, assumptions, keys)
        self.survey, self.miss = self._quick, math.inf
        self._refine()
        self.roots = self.survey.roots(self.target) if len(keys) == 2 else []

    def _measured(self, belt: Belt) -> Array:
        values = [
            belt.thickness if key == "aspect_ratio" else getattr(belt, key) for key in self.keys
        ]
        return np.log(np.array(values, dtype=float))

    def _refine(self) -> None:
        """Make full runs where the matched survey has its solution, and keep the closest."""
        survey = self._quick
        for attempt in range(_MOST_FULL_RUNS):
            roots = survey.roots(self.target) if len(self.keys) == 2 else []
            if attempt and len(roots) != 1:
                return
            point = roots[0] if roots else self._typical_point()
            run = cascade_run(self.belt, self.assumptions, *np.exp(point))
            cascade = Cascade(self.belt, self.assumptions, run).finish()
            values = logarithms(
                cascade.observe(self.keys) | {"disk_mass": math.exp(point[0])}, self.keys
            )
            survey = self._quick.matched(point, values)
            if (miss := np.abs((values - self.target) / self.close_enough).max()) < self.miss:
                self.survey, self.point, self.cascade, self.miss = survey, point, cascade, miss
            if miss < 1:
                return

    def _typical_point(self) -> Array:
        if len(self.keys) == 2:
            return self._quick.nearest(self.target)
        # The middle of the band.
        miss = np.nan_to_num(np.abs(self._quick.values - self.target)[..., 0], nan=np.inf)
        on_band = np.flatnonzero(miss.min(axis=0) <= miss.min() + 0.05)
        radius = on_band[len(on_band) // 2]
        return np.array(
            [self._quick.log_mass[miss[:, radius].argmin()], self._quick.log_radius[radius]]
        )

    @property
    def correction(self) -> Array:
        """What the full run adds to the quick ones."""
        return np.nan_to_num(self.survey.at(self.point) - self._quick.at(self.point))

    def response(self, change: Array) -> Array:
        """The first-order change in the solution if the measurements exceed the model by this."""
        return np.linalg.pinv(np.nan_to_num(self.survey.slopes(self.point)), rcond=1e-9) @ change

    def quick_values(
        self, belt: Belt, mass_ratio: float = QUICK_MASS_RATIO, tolerance: float | None = TOLERANCE
    ) -> Array:
        """The observables of a single zone at the best point."""
        assumptions = self.assumptions.model_copy(update={"mass_ratio": mass_ratio})
        cascade, share = one_zone(belt, assumptions, *np.exp(self.point), tolerance=tolerance)
        seen = cascade.finish().observe(self.keys) | {"disk_mass": math.exp(self.point[0])}
        return logarithms(seen, self.keys, 1 / share)

    @cached_property
    def _unmoved(self) -> Array:
        return self.quick_values(self.belt)

    def change_for(self, belt: Belt) -> Array:
        """How far another belt's measurements exceed its model, beyond what this one's do."""
        change = self._measured(belt) - self.target
        if any(getattr(belt, key) != getattr(self.belt, key) for key in _MODEL_INPUTS):
            change -= self.quick_values(belt) - self._unmoved
        return change

    @cached_property
    def errors(self) -> list[tuple[str, Array | None]]:
        """Each error of an input, as a change for `response`; None if it leaves no belt."""
        found: list[tuple[str, Array | None]] = []
        for key in (*self.keys, *_MODEL_INPUTS):
            for side in (side for side in (-1, 1) if self.belt.error(key, side)):
                try:
                    found.append((key, self.change_for(self.belt.at_errors(**{key: side}))))
                except InputError:
                    found.append((key, None))
        return found

    def _small_change(self, key: str, side: int) -> Array:
        moved = getattr(self.belt, key) * 1.3**side
        return self.change_for(self.belt.model_copy(update={key: moved}))

    @cached_property
    def interval(self) -> Array:
        """How far below and above the solution each unknown may lie: (2, 2), in quadrature."""
        squares = np.zeros((2, 2))
        for key, change in self.errors:
            roots = [] if change is None else self.survey.roots(self.target + change)
            if roots:
                move = min(roots, key=lambda root: np.abs(root - self.point).max()) - self.point
            else:
                way = self.response(self._small_change(key, -1) if change is None else change)
                move = _without_end(way)
            squares += np.maximum([-move, move], 0.0) ** 2
        return np.sqrt(squares)

    @cached_property
    def limits(self) -> list[set[str]]:
        """For each unknown, the kinds of limit that the inputs' limits make it."""
        kinds: list[set[str]] = [set(), set()]
        for key in (*self.keys, "age", "width"):
            if limit := self.belt.limit(key):
                way = self.response(self._small_change(key, -1 if limit == UPPER else 1))
                for found, move in zip(kinds, way, strict=True):
                    found |= {UPPER if move < 0 else LOWER} if abs(move) > 1e-9 else set()
        return kinds

    def without_answer(self) -> tuple[str, str] | None:
        """The flag and the reason, if the two measurements do not fix the two unknowns."""
        if not self.roots:
            return "no_solution", self._why_none()
        if len(self.roots) > 1:
            near = "; ".join(
                f"{figure(m, 1)} Mearth with {figure(r, 1)} km"
                for m, r in np.exp(self.roots) / _UNITS
            )
            return "several_solutions", f"the data fit disks as different as these: {near}"
        moves = np.abs([self.response(change) for change in np.diag(self.close_enough)])
        if moves.max() > math.log(_MOST_SENSITIVE):
            return "degenerate", "both measurements fix nearly the same mix of mass and radius"
        spans = self.interval.sum(axis=0)
        if (
            np.isinf(self.interval).all(axis=0).any()
            or (np.isfinite(spans) & (spans > math.log(_WIDEST))).any()
        ):
            return "degenerate", f"the errors leave the answer open by over a factor of {_WIDEST:g}"
        if any(len(kinds) > 1 for kinds in self.limits):
            return "opposed_limits", "one limit allows a smaller answer, and another a larger one"
        return None

    def _why_none(self) -> str:
        least = f"with largest bodies of {figure(self.assumptions.least_radius / KM)} km or more"
        values, (first, second) = self.survey.values, (key.replace("_", " ") for key in self.keys)
        sign = np.sign(values[..., 0] - self.target[0])
        along = values[1:, :, 1][sign[1:] * sign[:-1] <= 0]
        if not len(along):
            return f"no disk {least} reaches this {first}"
        if along.min() < self.target[1] < along.max():
            return "the disks that might fit both are too hot for the model"
        measure = {"dust_mass": DISK_MASS, "disk_mass": DISK_MASS, "flux": FLUX}.get(self.keys[1])
        low, high, seen = (
            figure(measure.number(x) if measure else x, 2)
            for x in np.exp([along.min(), along.max(), self.target[1]])
        )
        unit = f" {measure.unit.replace('earthMass', 'Mearth')}" if measure else ""
        return (
            f"at this {first}, disks {least} have a {second} of {low} to {high}{unit}, not {seen}"
        )

    @cached_property
    def bounds(self) -> Array:
        """The lowest and highest values of the maps that fit, with errors in quadrature."""
        squares = np.zeros((2, len(self.keys)))
        for key, change in self.errors:
            if change is None:
                change = _without_end(self._small_change(key, -1))
            squares += np.maximum([-change, change], 0.0) ** 2
        for key in (*self.keys, "age", "width"):
            if limit := self.belt.limit(key):
                way = self._small_change(key, -1 if limit == UPPER else 1)
                squares[np.array([way < -1e-9, way > 1e-9])] = np.inf
        return self.target + np.sqrt(squares) * [[-1], [1]]

    def band(self, survey: Survey) -> list[dict[str, Any]]:
        """The disk masses that fit, at a few round radii."""
        rows = []
        for radius in (r for r in _BAND_RADII_KM if r * KM >= self.assumptions.least_radius):
            if masses := survey.fitting_masses(self.bounds, math.log(radius * KM)):
                in_earths = (np.array(masses) / EARTH_MASS).tolist()
                rows.append({"radius_km": radius, "masses_mearth": in_earths})
        return rows

    def region(self) -> dict[str, Any]:
        """The maps as plain lists, relative to the measurements."""
        return {
            "mass_mearth": (np.exp(self.survey.log_mass) / EARTH_MASS).tolist(),
            "radius_km": (np.exp(self.survey.log_radius) / KM).tolist(),
            "keys": list(self.keys),
            "log_ratio": (self.survey.values - self.target).round(4).tolist(),
            "bounds": (self.bounds - self.target).tolist(),
            "roots": [(np.exp(point) / _UNITS).tolist() for point in self.roots],
        }


def _without_end(way: Array) -> Array:
    """An infinite change in the same direction."""
    return np.where(np.abs(way) < 1e-9, 0.0, np.copysign(np.inf, way))


def _add_solution(result: Inference, fit: _Fit) -> None:
    describe(result, fit.cascade, fit.assumptions, *np.exp(fit.point).tolist())
    result.disk_mass_limit, result.largest_radius_limit = limits = ["".join(x) for x in fit.limits]
    ends = np.exp(fit.point + fit.interval * [[-1], [1]]) / _UNITS
    names = "disk_mass_{}_mearth", "largest_radius_{}_km"
    for name, limit, (low, high) in zip(names, limits, ends.T.tolist(), strict=True):
        for end, value, lost_to in (("low", low, UPPER), ("high", high, LOWER)):
            if not fit.errors or limit == lost_to:
                continue
            if 0 < value < math.inf:
                setattr(result, name.format(end), value)
            else:
                result.flag("open_interval", f"an error leaves {name.format(end)} unbounded")
    changes = (change for _, change in fit.errors if change is not None)
    if any(len(fit.survey.roots(fit.target + change)) > 1 for change in changes):
        result.flag("second_branch", "at one end of the errors, a very different disk fits too")
    ratio = fit.assumptions.mass_ratio or MASS_RATIO
    finer = fit.quick_values(fit.belt, ratio ** (2 / 3), tolerance=_FINER_TOLERANCE)
    missed = fit.target - fit.survey.at(fit.point)
    move = fit.response(fit.quick_values(fit.belt, ratio, None) - finer + missed)
    result.numerical_error = error = math.expm1(np.abs(move).max())
    if error > _MOST_NUMERICAL_ERROR or fit.miss > 4:
        reason = f"finer steps and batches, or a closer fit, would move the answer by {error:.0%}"
        result.flag("unconverged", reason)


def _variations(fit: _Fit) -> Iterator[dict[str, Any]]:
    """A quick survey's answer for each other named strength law, and for two other q."""
    assumptions = fit.assumptions
    changes: list[dict[str, Any]] = [
        {"strength": name} for name in LAW_NAMES if name != (assumptions.strength or DEFAULT_LAW)
    ]
    changes += [{"q": round(assumptions.q + step, 6)} for step in (-_Q_STEP, _Q_STEP)]
    for change in changes:
        other = assumptions.model_copy(update=change)
        survey = Survey.of(fit.belt, other, fit.keys, rough=True).shifted(fit.correction)
        roots = survey.roots(fit.target) if len(fit.keys) == 2 else []
        mass, radius = (np.exp(roots[0]) / _UNITS).tolist() if len(roots) == 1 else (None, None)
        flag = "" if len(roots) == 1 else "several_solutions" if roots else "no_solution"
        ((key, value),) = change.items()
        yield {
            "change": f"q = {value:g}" if key == "q" else value,
            "disk_mass_mearth": mass,
            "largest_radius_km": radius,
            "flag": flag if len(fit.keys) == 2 else "one_measurement",
            "band": fit.band(survey),
        }
