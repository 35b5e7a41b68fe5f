"""Where a run leaves the range in which its model holds. Each warning is one line of text."""

import math
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike, NDArray

from diskstir.analysis.collisions import collision_time
from diskstir.analysis.planet_warnings import planet_warnings, shared_annulus_warnings
from diskstir.physics.constants import AU, KM, YEAR
from diskstir.solver.disk import Array, Disk
from diskstir.solver.settings import Settings
from diskstir.wording import figure, years

if TYPE_CHECKING:
    from diskstir.inputs.run import Run
    from diskstir.solver.history import History

LARGEST_E = 0.3
"""The rates are of first order in e and i."""
HEAVIEST_DISK = 0.1
"""The disk's mass over the star's."""
LARGEST_LOSS = 1e-4
"""The part of a batch that may spread off the grid without a warning."""
LARGEST_SPREAD = 0.5
"""The neglected diffusion length over a batch's rms width; it would widen a ring by 12%."""
LARGEST_SHIFT = 0.05
"""The part of a batch that the neglected diffusion may move; as much as in that ring."""
LARGEST_MASS_RATIO = 10.0
"""Batches further apart than this miss a continuous law's speeds by more than about 3%."""
_TRACE = 1e-6
_PROFILE_POINTS = 4096


def starting_warnings(disk: Disk) -> list[str]:
    """Return the warnings that can be given before a run.

    Parameters
    ----------
    disk
        The disk at t = 0.

    Returns
    -------
    One line of text for each warning.
    """
    start = disk.number[np.newaxis]
    e, i = (np.broadcast_to(value, start.shape) for value in (disk.e, disk.i))
    too_hot = _too_hot(disk, np.zeros(1), e, i, start)
    return too_hot + _too_few(disk) + _too_heavy(disk) + shared_annulus_warnings(disk)


def range_warnings(disk: Disk, settings: Settings, history: "History") -> list[str]:
    """Return the warnings that a finished run gives cause for.

    Parameters
    ----------
    disk
        The disk at t = 0.
    settings
        The run's physics and method.
    history
        What the run stored.

    Returns
    -------
    One line of text for each warning.
    """
    return [
        *_too_hot(disk, history.time, history.e, history.i, history.number),
        *_too_few(disk),
        *_too_heavy(disk),
        *shared_annulus_warnings(disk),
        *planet_warnings(disk, settings.model, history, _populated(history.number[-1])),
        *_colliding(disk, history),
        *(_lost(disk, history) if settings.spreading else _would_spread(disk, history)),
    ]


def size_warnings(run: "Run") -> list[str]:
    """Return a warning for each continuous size distribution that has too few batches.

    Parameters
    ----------
    run
        A run from `load_run`.

    Returns
    -------
    One line of text for each warning.
    """
    lines = []
    for population in run.populations:
        sizes, mass = population.sizes, population.batch_mass
        if sizes is None or not sizes.continuous:
            continue
        needed = 1 + math.ceil(math.log(mass[-1] / mass[0], LARGEST_MASS_RATIO) - 1e-9)
        if len(mass) == 1:
            lines.append(
                f"q has no effect on {population.name!r}, whose one batch holds bodies of one "
                "size; give it smallest and more batches"
            )
        elif len(mass) < needed:
            lines.append(
                f"the {len(mass)} batches of {population.name!r} are too coarse for its size "
                "distribution: speeds can be off by 7% and stirring times by 30%, or more if q is "
                f"above 4; use at least {needed} batches, a mass ratio of {LARGEST_MASS_RATIO:g}"
            )
    return lines


def _batch(disk: Disk, batch: int | np.intp, flagged: ArrayLike) -> str:
    """The worst batch in words, with a count of the other flagged ones."""
    words = f"the {figure(disk.radius[batch] / KM)} km bodies of {disk.population[batch]!r}"
    others = np.count_nonzero(flagged) - 1
    return f"{words} (the worst of {others + 1} batches)" if others else words


def _populated(number: Array) -> NDArray[np.bool_]:
    """The cells that hold more than a trace of their batch."""
    return number > _TRACE * number.max(axis=-2, keepdims=True)


def _too_hot(disk: Disk, time: Array, e: Array, i: Array, number: Array) -> list[str]:
    for name, values in (("eccentricity e", e), ("inclination i", i)):
        values = np.where(_populated(number), np.nan_to_num(values), 0.0)
        if (beyond := values > LARGEST_E).any():
            _, annulus, batch = np.unravel_index(values.argmax(), values.shape)
            since = time[beyond.any(axis=(1, 2))][0] / YEAR
            return [
                f"the {name} is above {LARGEST_E:g} by t = {years(since)} and reaches "
                f"{values.max():.2f} at {disk.a[annulus] / AU:.4g} au for "
                f"{_batch(disk, batch, beyond.any(axis=(0, 1)))}; the rates assume small e and i"
            ]
    return []


def _too_few(disk: Disk) -> list[str]:
    total = disk.number.sum(axis=0)
    few = total < 1 - 1e-9
    if not few.any():
        return []
    return [
        f"fewer than one body in a batch: the whole grid holds {total.min():.2g} of "
        f"{_batch(disk, total.argmin(), few)}; a fraction of a body stirs as no real disk does"
    ]


def _too_heavy(disk: Disk) -> list[str]:
    ratio = (disk.number * disk.mass).sum() / disk.star_mass
    if ratio <= HEAVIEST_DISK:
        return []
    return [f"the disk has {ratio:.2g} times the star's mass; the orbits ignore its gravity"]


def _colliding(disk: Disk, history: "History") -> list[str]:
    number, duration = history.number[-1], history.time[-1]
    times = collision_time(disk, history.e[-1], history.i[-1], number)
    times = np.where(_populated(number), times, np.inf)
    if not (short := times < duration).any():
        return []
    annulus, batch = np.unravel_index(times.argmin(), times.shape)
    return [
        f"the collision time is shorter than the run of {years(duration / YEAR)}: "
        f"{years(times.min() / YEAR)} at {disk.a[annulus] / AU:.4g} au for "
        f"{_batch(disk, batch, short.any(axis=0))}; damping, grinding and growth are left out"
    ]


def _lost(disk: Disk, history: "History") -> list[str]:
    total = np.maximum(disk.number.sum(axis=0), np.finfo(float).tiny)
    inner, outer = history.lost_inner[-1] / total, history.lost_outer[-1] / total
    lost = inner + outer
    if not (flagged := lost > LARGEST_LOSS).any():
        return []
    worst = lost.argmax()
    return [
        f"mass was lost over the grid's edge: {100 * inner[worst]:.3g}% inwards and "
        f"{100 * outer[worst]:.3g}% outwards for {_batch(disk, worst, flagged)}; widen the grid"
    ]


def _would_spread(disk: Disk, history: "History") -> list[str]:
    spread = np.nan_to_num(history.spread[-1])
    width, excess = np.zeros_like(spread), np.zeros_like(spread)
    for batch in np.flatnonzero((spread > 0) & ~disk.is_placed & disk.number.any(axis=0)):
        share = disk.number[:, batch] / disk.number[:, batch].sum()
        width[batch] = np.sqrt(share @ ((disk.a - share @ disk.a) ** 2 + disk.width**2 / 12))
        excess[batch] = max(
            spread[batch] / width[batch] / LARGEST_SPREAD,
            _shifted_share(disk.edges, share, spread[batch]) / LARGEST_SHIFT,
        )
    if not (flagged := excess > 1).any():
        return []
    worst = excess.argmax()
    return [
        f"radial spreading would have mattered: {_batch(disk, worst, flagged)} would have "
        f"diffused by {spread[worst] / AU:.2g} au, against an rms width of "
        f"{width[worst] / AU:.2g} au; set spreading: true, with model: ohtsuki2002"
    ]


def _shifted_share(edges: Array, share: Array, spread: float) -> float:
    """Half the summed change of a profile under Gaussian smoothing, which finds fine structure."""
    filled = np.flatnonzero(share)
    ends = edges[filled[0]] - 4 * spread, edges[filled[-1] + 1] + 4 * spread
    points, step = np.linspace(*ends, _PROFILE_POINTS + 1, retstep=True)
    profile = np.diff(np.interp(points, edges, np.concatenate([[0], share.cumsum()])))
    wavenumber = 2 * np.pi * np.fft.rfftfreq(_PROFILE_POINTS, step)
    smooth = np.fft.irfft(np.fft.rfft(profile) * np.exp(-((wavenumber * spread) ** 2) / 2))
    return float(np.abs(smooth - profile).sum() / 2)
