"""A rough cost of a run from its size, for `diskstir check` and for a scheduler's requests.

The figures are rounded from measured runs of wide debris disks; docs/cluster.md gives the errors.
"""

from dataclasses import dataclass

import numpy as np

from diskstir.solver.disk import Disk
from diskstir.solver.settings import DEFAULT_TOLERANCE, Settings

_START_SECONDS = 1.0
_SECONDS_PER_EVALUATION = 1.5e-4
_SECONDS_PER_CELL = 5e-7
_SECONDS_PER_PAIR = 1e-9
_GROUPS = 20  # that stir for more batches than this

_STIFF_EVALUATIONS = 800
_RK4_EVALUATIONS_PER_BATCH = 700  # friction between batches limits its step
_SPREADING_EVALUATIONS = 1000
_EVALUATIONS_PER_OUTPUT = {"stiff": 4, "rk4": 11}
_CLEARING_MASS, _CLEARING_EVALUATIONS = 1e-5, 4000  # the mass as a share of the star's

_SECONDS_PER_PASS = 1.5e-3
_SECONDS_PER_COLLIDING_PAIR = 6e-8
_SECONDS_PER_STIRRED_CELL = 5e-8  # for each annulus that stirs it
_COLLISIONAL_STEPS = 110
_GROWN_RADIUS = 1e7  # cm
_STEPS_PER_RUNAWAY, _MOST_RUNAWAY_STEPS = 50, 900

_PAIR_TABLES = 6
_WORK_ARRAYS = 150
_PROCESS_MB = 200.0
_ARRAYS_IN_OUTPUT = 6
_COPIES_OF_OUTPUT = 2.5

# A further rank pays for its start and its messages only with this much to do.
_SECONDS_PER_RANK = 2.0
_ANNULI_PER_RANK = 8
_CELLS_PER_RANK = 128
_MOST_RANKS = 32


@dataclass(frozen=True)
class Cost:
    seconds: float
    """Wall time on one core, with the kernels compiled."""
    memory_mb: float
    """Peak memory of one rank."""
    output_mb: float
    ranks: int
    """The most ranks that are worth their cores."""

    def seconds_on(self, ranks: int) -> float:
        return _START_SECONDS + (self.seconds - _START_SECONDS) / min(ranks, self.ranks)


def estimate_run(disk: Disk, settings: Settings) -> Cost:
    """Return the rough cost of a run, good to a factor of about three.

    Parameters
    ----------
    disk
        The disk at t = 0.
    settings
        The run's physics and method.
    """
    annuli, batches = disk.number.shape
    cells = annuli * batches
    is_grouped = settings.model == "ohtsuki2002" and batches > _GROUPS
    if disk.mean_mass is not None:
        work = _collisional_seconds(disk, settings)
    else:
        pairs = cells * annuli * (_GROUPS if is_grouped else batches)
        each = _SECONDS_PER_EVALUATION + _SECONDS_PER_CELL * cells + _SECONDS_PER_PAIR * pairs
        work = each * _evaluations(disk, settings)
    arrays = _ARRAYS_IN_OUTPUT if disk.mean_mass is None else _ARRAYS_IN_OUTPUT + 1
    output_mb = arrays * disk.number.nbytes * len(settings.times) / 1e6
    tables_mb = (_WORK_ARRAYS if is_grouped else _PAIR_TABLES * batches) * disk.number.nbytes / 1e6
    least_annuli = _ANNULI_PER_RANK if disk.mean_mass is None else _ANNULI_PER_RANK // 4
    by_size = min(annuli // least_annuli, cells // _CELLS_PER_RANK, _MOST_RANKS)
    return Cost(
        seconds=_START_SECONDS + work,
        memory_mb=_PROCESS_MB + _COPIES_OF_OUTPUT * output_mb + tables_mb,
        output_mb=output_mb,
        ranks=max(min(int(work / _SECONDS_PER_RANK), by_size), 1),
    )


def _evaluations(disk: Disk, settings: Settings) -> int:
    count = _STIFF_EVALUATIONS
    if settings.integrator != "stiff":
        count = _RK4_EVALUATIONS_PER_BATCH * len(disk.mass)
    if settings.spreading:
        # A body that clears a zone makes sharp edges, which take many more steps.
        masses = [*disk.mass[disk.is_placed], *(planet.mass for planet in disk.planets)]
        is_clearing = max(masses, default=0.0) > _CLEARING_MASS * disk.star_mass
        count += _CLEARING_EVALUATIONS if is_clearing else _SPREADING_EVALUATIONS
    if disk.planets:
        count *= 2
    return count + _EVALUATIONS_PER_OUTPUT[settings.integrator] * len(settings.times)


def _collisional_seconds(disk: Disk, settings: Settings) -> float:
    """The solver's time on a mass grid, where each annulus costs about its batches squared."""
    annuli, batches = disk.number.shape
    if not (settings.spreading or settings.drag):
        annuli = int(disk.number.any(axis=1).sum())
    steps = _COLLISIONAL_STEPS + len(settings.times)
    largest = disk.radius[disk.number.any(axis=0) & ~disk.is_placed].max()
    if largest < _GROWN_RADIUS and not settings.fixed_velocities:
        # Each annulus runs away at its own time, until the steps reach their shortest.
        steps += min(_STEPS_PER_RUNAWAY * annuli, _MOST_RUNAWAY_STEPS)
    steps *= np.cbrt(DEFAULT_TOLERANCE / (settings.tolerance or DEFAULT_TOLERANCE))
    each = _SECONDS_PER_COLLIDING_PAIR * batches**2
    if settings.spreading or not settings.fixed_velocities:
        each += _SECONDS_PER_STIRRED_CELL * batches * (annuli + 8)
    return float(2 * steps * (_SECONDS_PER_PASS + annuli * each))
