"""Where a run leaves the range in which its model holds. Each warning is one line of text."""

import math
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike, NDArray

from diskstir.analysis.bodies import true_bodies
from diskstir.analysis.collision_warnings import collision_warnings, grain_warnings
from diskstir.analysis.collisions import collision_time
from diskstir.analysis.planet_warnings import planet_warnings, shared_annulus_warnings
from diskstir.analysis.secular_warnings import secular_warnings
from diskstir.physics.constants import AU, KM, YEAR
from diskstir.solver.disk import Array, Disk
from diskstir.solver.settings import Settings
from diskstir.wording import figure, length, years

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
_TRACE_OF_DUST = 1e-3
_TAIL = 1e-3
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
    populated = _populated(disk, start, disk.body_mass)
    too_hot = _too_hot(disk, np.zeros(1), e, i, populated)
    lines = too_hot + _too_few(disk) + _too_heavy(disk) + shared_annulus_warnings(disk)
    return lines + secular_warnings(disk, _in_belt(disk.number * disk.body_mass))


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
    populated = _populated(disk, history.number, true_bodies(disk, history)[0])
    lines = _too_hot(disk, history.time, history.e, history.i, populated)
    lines += _too_few(disk) + _too_heavy(disk)
    if not settings.fixed_velocities:
        lines += shared_annulus_warnings(disk)
        lines += planet_warnings(disk, settings.model, history, populated[-1])
        lines += secular_warnings(disk, _in_belt(disk.number * disk.body_mass), history)
    if settings.collisions:
        lines += collision_warnings(disk, settings.collisions, history)
    else:
        lines += _colliding(disk, settings.model, history, populated[-1])
    moving = (disk, history) if disk.mean_mass is None else _as_one_batch(disk, history)
    return lines + (_lost(*moving) if settings.spreading else _would_spread(*moving))


def size_warnings(run: "Run") -> list[str]:
    """Return the warnings on a run's sizes: too few batches, mixed densities and unbound grains.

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
        elif len(mass) < needed and run.mass_grid is None:
            lines.append(
                f"the {len(mass)} batches of {population.name!r} are too coarse for its size "
                "distribution: speeds can be off by 7% and stirring times by 30%, or more if q is "
                f"above 4; use at least {needed} batches, a mass ratio of {LARGEST_MASS_RATIO:g}"
            )
    return lines + grain_warnings(run)


def _batch(disk: Disk, batch: int | np.intp, flagged: ArrayLike) -> str:
    """The worst batch in words, with a count of the other flagged ones."""
    size = f"{figure(disk.radius[batch] / KM)} km "
    if disk.mean_mass is not None:
        is_of_one_size = np.isfinite(disk.radius[batch]) and not disk.is_placed[batch]
        size = f"{length(disk.radius[batch])} " if is_of_one_size else ""
    words = f"the {size}bodies of {disk.population[batch]!r}"
    others = np.count_nonzero(flagged) - 1
    return f"{words} (the worst of {others + 1} batches)" if others else words


def _populated(disk: Disk, number: Array, mass: Array) -> NDArray[np.bool_]:
    """The cells with more than a trace of their batch or, on a mass grid, of the mass or dust."""
    if disk.mean_mass is None:
        return number > _TRACE * number.max(axis=-2, keepdims=True)
    held, area = number * mass, number * mass ** (2 / 3)
    most_held, most_area = (x.max(axis=(-2, -1), keepdims=True) for x in (held, area))
    is_placed = disk.is_placed & (number > 0)
    return (held > _TRACE * most_held) | (area > _TRACE_OF_DUST * most_area) | is_placed


def _as_one_batch(disk: Disk, history: "History") -> tuple[Disk, "History"]:
    """The mass grid as one batch, counted in grams, since mass passes from bin to bin."""
    bins = ~disk.is_placed
    held = (history.number * true_bodies(disk, history)[0]).sum(axis=1)[:, bins]
    weights = held / np.maximum(held.sum(axis=1, keepdims=True), np.finfo(float).tiny)
    variance = (weights * np.nan_to_num(history.spread[:, bins]) ** 2).sum(axis=1, keepdims=True)
    start = (disk.number * disk.body_mass)[:, bins].sum(axis=1, keepdims=True)
    inner, outer = (x @ disk.mass[:, None] for x in (history.lost_inner, history.lost_outer))
    return (
        replace(disk, number=start, radius=np.array([np.nan]), placed=disk.placed[:1]),
        replace(history, lost_inner=inner, lost_outer=outer, spread=np.sqrt(variance)),
    )


def _too_hot(
    disk: Disk, time: Array, e: Array, i: Array, populated: NDArray[np.bool_]
) -> list[str]:
    for name, values in (("eccentricity e", e), ("inclination i", i)):
        values = np.where(populated, np.nan_to_num(values), 0.0)
        if (beyond := values > LARGEST_E).any():
            _, annulus, batch = np.unravel_index(values.argmax(), values.shape)
            since = time[beyond.any(axis=(1, 2))][0] / YEAR
            return [
                f"the {name} is above {LARGEST_E:g} by t = {years(since)} and reaches "
                f"{values.max():.2f} at {disk.a[annulus] / AU:.4g} au for "
                f"{_batch(disk, batch, beyond.any(axis=(0, 1)))}; the rates assume small e and i"
            ]
    return []


def _in_belt(cell_mass: Array) -> NDArray[np.bool_]:
    """The annuli that hold more than a thin tail of the belt."""
    mass = cell_mass.sum(axis=1)
    return mass > _TAIL * mass.max()


def _too_few(disk: Disk) -> list[str]:
    total = disk.number.sum(axis=0)
    if disk.mean_mass is not None:
        # A bin is as thin as the grid is fine, so count the top of the sizes together.
        top = np.flatnonzero(total * ~disk.is_placed)[-1]
        near_top = total[: top + 1][disk.mass[: top + 1] > disk.mass[top] / LARGEST_MASS_RATIO]
        total = np.where(np.arange(len(total)) == top, near_top.sum(), np.inf)
    few = total < 1 - 1e-9
    if not few.any():
        return []
    return [
        f"fewer than one body in a batch: the whole grid holds {total.min():.2g} of "
        f"{_batch(disk, total.argmin(), few)}; a fraction of a body stirs as no real disk does"
    ]


def _too_heavy(disk: Disk) -> list[str]:
    ratio = (disk.number * disk.body_mass).sum() / disk.star_mass
    if ratio <= HEAVIEST_DISK:
        return []
    return [f"the disk has {ratio:.2g} times the star's mass; the orbits ignore its gravity"]


def _colliding(
    disk: Disk, model: str, history: "History", populated: NDArray[np.bool_]
) -> list[str]:
    number, duration = history.number[-1], history.time[-1]
    times = collision_time(disk, history.e[-1], history.i[-1], number)
    times = np.where(populated, times, np.inf)
    if not (short := times < duration).any():
        return []
    annulus, batch = np.unravel_index(times.argmin(), times.shape)
    needs = ", with model: ohtsuki2002" if model == "kb2001" else ""
    return [
        f"the collision time is shorter than the run of {years(duration / YEAR)}: "
        f"{years(times.min() / YEAR)} at {disk.a[annulus] / AU:.4g} au for "
        f"{_batch(disk, batch, short.any(axis=0))}; damping, grinding and growth are left out; "
        f"set collisions: fragment{needs}"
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
