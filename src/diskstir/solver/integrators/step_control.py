"""How long a step with collisions may be, judged by how much it changes the bodies that matter.

An estimate of the error would not serve, since most batches are stiff and only follow the rest.
"""

import math

import numpy as np

from diskstir.solver.disk import Array, Disk
from diskstir.solver.settings import DEFAULT_TOLERANCE, Settings
from diskstir.solver.state import State

# What a step may change at the default tolerance. All shrink with its cube root.
_MASS_MOVED = 0.15
"""The share of an annulus's mass that changes batch or annulus."""
_GROWTH = 0.4
"""The growth of the largest bodies, in batches."""
_HEATING = 0.25
"""The change in ln e² or ln i², and in ln of the dust's mass."""
_LONGEST_STEP = 0.12
"""As a share of the time so far."""
_SHORTEST_STEP, _SHORTEST_FOR_GROWTH = 0.01, 0.004
"""Likewise. Damped grains flip to a stirred state one batch at a time, each in an instant. On a
mass grid the implicit step passes over such events, which shifts them by a step at most."""
_WILDEST = 10.0
"""No step may exceed the changes at the default tolerance by more than this factor."""

_SPARSE = 1e-2
"""An annulus with less than this share of the fullest one's mass may change faster."""
_DRAINED = 1e-4
"""Likewise for what is left of a batch that has gone from the grid."""
_LARGEST_BODIES = 10.0
_TINY = 1e-300


class StepControl:
    def __init__(self, disk: Disk, settings: Settings, onset: float) -> None:
        self._grid = settings.collisions.grid if settings.collisions else None
        self._has_dust = bool(settings.collisions and settings.collisions.strength)
        self._drained = _DRAINED * (disk.number * disk.body_mass).max(axis=0) + _TINY
        self._onset = onset
        self._strictness = np.cbrt((settings.tolerance or DEFAULT_TOLERANCE) / DEFAULT_TOLERANCE)

    def longest(self, time: float) -> float:
        """The longest step that may start at this time, in s."""
        return _LONGEST_STEP * self._strictness * (time + self._onset)

    def change(
        self, start: State, end: State, time: float, step: float, is_unsolved: np.ndarray
    ) -> Array:
        """The step over the one that is aimed for, as each cell sees it: (2, annuli, batches)."""
        before, after = start.cell_mass, end.cell_mass
        held = (before + after) / 2
        # A cell that has only just filled had no e and i to change.
        heating = np.abs(np.log(end.dispersion / start.dispersion))
        is_broken = ~np.isfinite(heating + held + end.mass)
        if is_broken.any():
            return np.where(is_broken, np.inf, 0.0)
        heating = np.where(before > held / 2, heating, 0.0)
        if self._grid is None:
            share = held / (held + _SPARSE * held.max(axis=0) + self._drained)
            moved = np.abs(after - before) / (held.sum(axis=0) + self._drained)
            change = np.maximum(share * heating / _HEATING, 4 * _summed(moved, 0) / _MASS_MOVED)
            return change / self._strictness

        # Three kinds of bodies set the pace: those that hold the mass, those that stir, and the
        # largest, which may run away long before they do either.
        by_mass, by_stirring = _shares(held), _shares(held * start.mass)
        counted = np.minimum(np.cumsum(start.number[:, ::-1], axis=1)[:, ::-1], _LARGEST_BODIES)
        by_size = _shares(-np.diff(counted, axis=1, append=0.0) * start.mass)
        moved = np.abs(after - before) / (held + _TINY)
        growth = np.abs(np.log(end.mass / start.mass)) / math.log(self._grid.mass_ratio)
        total = held.sum(axis=1, keepdims=True)
        fullness = np.sqrt(total / (total + _SPARSE * (total.max() + self._drained.max())))

        def limited(change: Array, shortest: float) -> Array:
            return np.minimum(change * fullness, step / (shortest + _TINY)) / self._strictness

        bulk = np.maximum(
            np.maximum(_summed(by_mass * moved), _summed(by_stirring * moved) / 2) / _MASS_MOVED,
            np.maximum(_summed(by_mass * heating), _summed(by_stirring * heating) / 2) / _HEATING,
        )
        bulk[:, is_unsolved] = np.maximum(bulk[:, is_unsolved], 2 * self._strictness)
        top = np.maximum(_summed(by_stirring * growth), _summed(by_size * growth)) / _GROWTH
        change = np.maximum(
            limited(bulk, _SHORTEST_STEP * time), limited(top, _SHORTEST_FOR_GROWTH * time)
        )
        change = np.maximum(change, bulk * fullness / _WILDEST)
        if self._has_dust:
            by_area = _shares(np.sqrt(before * after) / np.cbrt(start.mass))
            dust = np.abs(np.log(after + _TINY) - np.log(before + _TINY))
            dust = np.maximum(_summed(by_area * dust), _summed(by_area * heating)) / _HEATING
            change = np.maximum(change, limited(dust, 2 * _SHORTEST_STEP * (time + self._onset)))
        return change


def _shares(values: Array) -> Array:
    return values / (values.sum(axis=1, keepdims=True) + _TINY)


def _summed(parts: Array, axis: int = -1) -> Array:
    """The parts, scaled so that the largest along `axis` is their sum."""
    return parts * (parts.sum(axis, keepdims=True) / (parts.max(axis, keepdims=True) + _TINY))
