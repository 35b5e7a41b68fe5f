"""What a belt would look like for every disk mass and largest radius, from a few quick runs.

Every rate is proportional to the disk's mass, so a disk that is twice as heavy passes through the
same states twice as fast. One run for each radius therefore covers all masses. The runs have a
single zone and a coarse mass grid, and `Survey.matched` corrects them with a full run.
"""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
from scipy.interpolate import PchipInterpolator, RegularGridInterpolator

from diskstir.errors import SolverError
from diskstir.inference.assumptions import Assumptions
from diskstir.inference.belt import DUST_MEASURES, FLAT, MYR, Belt
from diskstir.inference.collisional.model import Cascade, cascade_run
from diskstir.inputs.profiles import FWHM_PER_SIGMA
from diskstir.physics.bodies import body_mass
from diskstir.physics.constants import EARTH_MASS, KM
from diskstir.physics.orbits import Real
from diskstir.solver.disk import Array
from diskstir.solver.state import State

LARGEST_RADIUS = 2e4 * KM
LIGHTEST = 0.05 * EARTH_MASS
HEAVIEST = 0.2
"""Of the star's mass."""
HOTTEST = 0.7
"""A run ends when its rms eccentricity passes this."""

QUICK_MASS_RATIO = 4.0
TOLERANCE = 3e-4
_RUN_MASS = 1000 * EARTH_MASS
"""Heavy enough to hold many of the largest bodies, whose graininess does not scale."""
_MOST_STEPS = 600
"""Several times what a run needs, unless a runaway stalls it."""
_MAP_STEP = 0.08
_SAME_ROOT = 0.35
"""Roots nearer than this in both logarithms count as one."""
_SLOPE_STEP = 0.15


def one_zone(
    belt: Belt, assumptions: Assumptions, disk_mass: float, largest: float, **changes: object
) -> tuple[Cascade, float]:
    """A single zone at the belt's mean surface density, and the share of the mass that it has."""
    spread_over = belt.full_width
    if belt.width_convention != FLAT and assumptions.annulus_count > 1:
        spread_over *= 2 * math.sqrt(math.pi) / FWHM_PER_SIGMA
    width = min(spread_over, belt.radius)
    zone = belt.model_copy(update={"width": width, "width_convention": FLAT})
    single, share = assumptions.model_copy(update={"annuli": 1}), width / spread_over
    run = cascade_run(zone, single, disk_mass * share, largest) | changes
    return Cascade(belt, assumptions, run), share


def logarithms(seen: Mapping[str, Any], keys: tuple[str, ...], scale: Real = 1.0) -> Array:
    """The logarithms of some observables, for a disk with `scale` times as much dust."""
    values = [seen[key] * (scale if key in DUST_MEASURES else 1.0) for key in keys]
    return np.log(np.maximum(values, 1e-300))


@dataclass(frozen=True)
class Survey:
    """Maps of the logarithms of observables. A point is (ln disk mass in g, ln radius in cm)."""

    keys: tuple[str, ...]
    log_mass: Array
    log_radius: Array
    values: Array
    """(masses, radii, keys); NaN where the disk is too hot, or lighter than its largest body."""

    @classmethod
    def of(
        cls, belt: Belt, assumptions: Assumptions, keys: tuple[str, ...], *, rough: bool = False
    ) -> Self:
        """Make the runs, fewer and quicker if `rough`. The key ``disk_mass`` is the mass itself."""
        per_decade, tolerance = (2.5, 1e-3) if rough else (4.0, TOLERANCE)
        radii = math.log(assumptions.least_radius), math.log(LARGEST_RADIUS)
        log_mass = _axis(math.log(LIGHTEST), math.log(HEAVIEST * belt.central_mass), _MAP_STEP)
        run_radii, log_radius = _axis(*radii, math.log(10) / per_decade), _axis(*radii, _MAP_STEP)
        coarse = assumptions.model_copy(update={"mass_ratio": QUICK_MASS_RATIO})
        tracks = [_track(belt, coarse, keys, log_mass, math.exp(x), tolerance) for x in run_radii]
        values = _between_tracks(tracks, run_radii, log_mass, log_radius)
        values[np.exp(log_mass)[:, None] < body_mass(np.exp(log_radius), assumptions.density)] = (
            np.nan
        )
        if np.isnan(values).all():
            raise SolverError("no run of this belt stays within the model's range")
        return cls(keys, log_mass, log_radius, values)

    def at(self, point: Array) -> Array:
        """The values at a point, or at several."""
        axes = self.log_mass, self.log_radius
        clipped = np.clip(point, [x[0] for x in axes], [x[-1] for x in axes])
        return RegularGridInterpolator(axes, self.values)(clipped).reshape(*point.shape[:-1], -1)

    def shifted(self, offset: Array) -> Self:
        """The maps with a constant added to each."""
        return replace(self, values=self.values + offset)

    def matched(self, point: Array, values: Array) -> Self:
        """The maps, shifted to have these values at a point."""
        return self.shifted(np.nan_to_num(values - self.at(point)))

    def slopes(self, point: Array) -> Array:
        """The derivatives at a point: (keys, 2). At an edge they are one-sided."""
        lowest, highest = ([x[end] for x in (self.log_mass, self.log_radius)] for end in (0, -1))
        columns = []
        for step in _SLOPE_STEP * np.eye(2):
            ends = np.clip([point - step, point + step], lowest, highest)
            ends = np.where(np.isnan(self.at(ends)).any(axis=1, keepdims=True), point, ends)
            columns.append(np.diff(self.at(ends), axis=0)[0] / (np.ptp(ends, axis=0).max() or 1.0))
        return np.transpose(columns)

    def nearest(self, target: Array) -> Array:
        """The point of the maps whose values come closest to the target."""
        miss = np.linalg.norm(self.values - target, axis=-1)
        mass, radius = np.unravel_index(np.nanargmin(miss), miss.shape)
        return np.array([self.log_mass[mass], self.log_radius[radius]])

    def roots(self, target: Array) -> list[Array]:
        """The points at which two maps both meet their target, from the largest radius down."""
        miss, found = self.values - target, []
        grid = np.stack(np.meshgrid(self.log_mass, self.log_radius, indexing="ij"), axis=-1)
        # Each cell is two triangles, on which the maps are linear.
        for way in (1, -1):
            f, x = miss[::way, ::way], grid[::way, ::way]
            corner, along, across = f[:-1, :-1], np.diff(f, axis=0)[:, :-1], np.diff(f, axis=1)[:-1]
            with np.errstate(all="ignore"):
                area = _cross(along, across)
                u, v = _cross(across, corner) / area, _cross(corner, along) / area
                inside = (u >= 0) & (v >= 0) & (u + v <= 1)
            found += list(x[:-1, :-1][inside] + np.stack([u, v], -1)[inside] * (x[1, 1] - x[0, 0]))
        distinct: list[Array] = []
        for point in sorted(found, key=lambda point: -point[1]):
            if all(np.abs(point - other).max() > _SAME_ROOT for other in distinct):
                distinct.append(point)
        return distinct

    def fitting_masses(self, bounds: Array, log_radius: float) -> list[list[float]]:
        """The ranges of disk mass in g over which every value lies between its bounds."""
        log_mass = _axis(self.log_mass[0], self.log_mass[-1], _MAP_STEP / 8)
        values = self.at(np.stack(np.broadcast_arrays(log_mass, log_radius), axis=-1))
        # A step fits if it touches the bounds, which may have no width at all.
        least, most = np.minimum(values[1:], values[:-1]), np.maximum(values[1:], values[:-1])
        fits = ((most >= bounds[0]) & (least <= bounds[1])).all(axis=1)
        ends = np.flatnonzero(np.diff(fits, prepend=False, append=False))
        return np.exp(log_mass[ends]).reshape(-1, 2).tolist()


def _axis(first: float, last: float, step: float) -> Array:
    return np.linspace(first, last, 1 + math.ceil((last - first) / step - 1e-9))


def _cross(one: Array, other: Array) -> Array:
    return one[..., 0] * other[..., 1] - one[..., 1] * other[..., 0]


def _track(
    belt: Belt,
    assumptions: Assumptions,
    keys: tuple[str, ...],
    log_mass: Array,
    largest: float,
    tolerance: float,
) -> Array:
    """One radius's run: for each step how hot it is, ln of the disk mass, and the observables."""
    # The steps start at well below a hundredth of the first time.
    ends = np.exp(log_mass[[0, -1]]) / _RUN_MASS * belt.age * [30.0, 2.0]
    times = [f"{time / MYR} Myr" for time in ends]
    cascade, share = one_zone(
        belt, assumptions, _RUN_MASS, largest, times=times, tolerance=tolerance
    )
    evolution, reached, e = cascade.evolution, [], [0.0]
    states: list[State] = []
    # What a run has covered stands, even if it cannot go on.
    with suppress(SolverError):
        while not evolution.finished and e[-1] < HOTTEST and len(states) < _MOST_STEPS:
            evolution.step()
            reached.append(evolution.time)
            states.append(evolution.state)
            e.append(cascade.rms(cascade.small_bodies)[0])
    if not states:
        return np.empty((0, 2 + len(keys)))
    mass = _RUN_MASS * np.array(reached) / belt.age
    seen = cascade.observe_each(keys, reached, states) | {"disk_mass": mass}
    # The second term keeps it rising while e is still at its starting value.
    heat = np.log(np.maximum.accumulate(e[1:])) + 0.02 * np.log(mass)
    return np.transpose([heat, np.log(mass), *logarithms(seen, keys, mass / _RUN_MASS / share)])


def _between_tracks(tracks: list[Array], radii: Array, log_mass: Array, log_radius: Array) -> Array:
    """Interpolate in radius among states that are equally hot.

    The dust changes abruptly at the speed at which the cascade begins. At a fixed mass that step
    would be smeared into a staircase.
    """
    heat = np.concatenate([track[:, 0] for track in tracks])
    levels = _axis(heat.min(), heat.max(), _MAP_STEP / 8)
    known = np.full((len(levels), len(tracks), tracks[0].shape[1] - 1), np.nan)
    for n, track in enumerate(tracks):
        for k, column in enumerate(track.T[1:] if len(track) else ()):
            known[:, n, k] = np.interp(levels, track[:, 0], column, left=np.nan, right=np.nan)
    fine = np.full((len(levels), len(log_radius), known.shape[-1]), np.nan)
    is_known = np.isfinite(known[..., 0])
    for runs in np.unique(is_known[is_known.sum(axis=1) > 1], axis=0):
        rows = (is_known == runs).all(axis=1)
        curves = PchipInterpolator(radii[runs], known[rows][:, runs], axis=1, extrapolate=False)
        fine[rows] = curves(log_radius)
    values = np.full((len(log_mass), *fine.shape[1:]), np.nan)
    for n, column in enumerate(fine.transpose(1, 0, 2)):
        mass, *observables = column[np.isfinite(column[:, 0])].T
        for k, y in enumerate(observables if len(mass) else ()):
            rising = np.maximum.accumulate(mass)
            values[:, n, k + 1] = np.interp(log_mass, rising, y, left=np.nan, right=np.nan)
    return values[..., 1:]
