"""The integrator of runs with collisions: a linearly implicit midpoint method.

A first pass takes the step at the rates of its start. A second takes it again at the rates of the
first pass's mean state. Each pass is implicit in every batch's own amounts, so the step can be far
longer than the life of a dust grain. It is set by how much the bodies that hold the mass change,
while the dust follows them in a steady state.
"""

import math
from dataclasses import replace

import numpy as np

from diskstir.solver.disk import Array, Disk
from diskstir.solver.integrators.base import Attempt, Memory, scaled_error
from diskstir.solver.processes.collisions.masses import implicit_weight
from diskstir.solver.processes.collisions.process import Collisions, CollisionStep
from diskstir.solver.processes.spreading import Spreading
from diskstir.solver.processes.stirring import Stirring, StirringRates
from diskstir.solver.settings import Settings
from diskstir.solver.state import State

DEFAULT_TOLERANCE = 1e-4
# What a step may change at that tolerance. All shrink with its cube root.
_MASS_MOVED = 0.15
"""The share of an annulus's mass that changes batch or annulus."""
_GROWTH = 0.4
"""The growth of the largest bodies, in batches."""
_HEATING = 0.25
"""The change in ln e² or ln i² of the bodies that matter."""
_LONGEST_STEP = 0.12
"""As a share of the time so far."""

_REJECTED_AT = 1.6
"""A step is kept up to this many times what it aims for."""
_SPARSE = 1e-2
"""An annulus with less than this share of the fullest one's mass may change faster."""
_LARGEST_BODIES = 10.0
_CLOSEST_BATCHES = 0.05


class Midpoint:
    def __init__(
        self,
        disk: Disk,
        settings: Settings,
        stirring: Stirring,
        collisions: Collisions | None,
        onset: float,
    ) -> None:
        self._stirring, self._collisions, self._onset = stirring, collisions, onset
        self._spreading = Spreading(disk) if settings.spreading else None
        self._fixed = State.initial(disk).dispersion if settings.fixed_velocities else None
        self._grid = collisions.grid if collisions else None
        self._is_placed = disk.is_placed
        self._strictness = ((settings.tolerance or DEFAULT_TOLERANCE) / DEFAULT_TOLERANCE) ** (
            1 / 3
        )

    def attempt(self, time: float, state: State, memory: Memory, step: float) -> Attempt:
        guess = state
        for is_last in (False, True):
            end, solved, rates = self._pass(state, guess, step)
            error = self._scaled_change(state, end)
            error[:, solved.is_unsolved] = np.maximum(
                error[:, solved.is_unsolved], 2 * _REJECTED_AT
            )
            worst = error.max()
            if worst > _REJECTED_AT * (1 if is_last else 2):
                return Attempt(state, error / _REJECTED_AT, step * max(0.8 / worst, 0.1), memory)
            if not is_last:
                guess = self._mean_state(state, end, solved)

        if self._collisions and self._grid:
            end, zone_mass = self._collisions.regridded(end, memory.get("zone_mass"))
            memory = {"zone_mass": zone_mass}
        if self._fixed is not None:
            end = replace(end, dispersion=self._fixed)
        longest = _LONGEST_STEP * self._strictness * (time + step + self._onset)
        next_step = min(step / max(worst, 0.5), longest)
        return Attempt(end, error / _REJECTED_AT, next_step, memory, rates)

    def _pass(
        self, state: State, guess: State, step: float
    ) -> tuple[State, CollisionStep, StirringRates | None]:
        """The step at the rates of `guess`."""
        rates, heating, friction = None, *np.zeros((2, *state.dispersion.shape))
        if self._fixed is None or self._spreading:
            rates = self._stirring.rates(guess)
            friction = rates.friction
            heating = rates.dispersion + friction * guess.dispersion
        if self._collisions:
            solved = self._collisions.advance(state, guess, heating, friction, step)
        else:
            solved = CollisionStep.unchanged(state)
        end = solved.state
        if self._spreading and rates:
            # A grain spreads only for as long as it lives.
            transport = (rates.transport + solved.transport) / (1 + solved.turnover)
            end = self._spreading.move(end, self._spreading.rates(guess, transport) * step)
        if self._fixed is not None:
            end = replace(end, dispersion=self._fixed)
        return end, solved, rates

    def _mean_state(self, start: State, end: State, solved: CollisionStep) -> State:
        """The state whose rates hold for the step as a whole."""
        weight = implicit_weight(solved.turnover)
        held = weight * end.cell_mass + (1 - weight) * start.cell_mass
        mass, dispersion = np.sqrt(start.mass * end.mass), start.dispersion
        if self._fixed is None:
            # The second factor is what spreading has done since.
            dispersion = solved.mean_dispersion * np.sqrt(end.dispersion / solved.state.dispersion)
        if self._grid:
            # A growing batch must not overtake the next.
            bins = np.arange(self._grid.batches)
            spacing = self._grid.mass_ratio ** (_CLOSEST_BATCHES * bins)
            ordered = np.maximum.accumulate(mass[:, bins] / spacing, axis=1) * spacing
            mass[:, bins] = np.maximum(mass[:, bins], ordered * (1 - 1e-12))
        number = np.where(self._is_placed, start.number, held / mass)
        return replace(start, number=number, mass=mass, dispersion=dispersion)

    def _scaled_change(self, start: State, end: State) -> Array:
        """Each annulus's change over the allowed one, on its cells with the worst the largest."""
        before, after = start.cell_mass, end.cell_mass
        held = (before + after) / 2
        # A cell that has only just filled had no e and i to change.
        heating = np.where(
            before > held / 2, np.abs(np.log(end.dispersion / start.dispersion)), 0.0
        )
        if self._grid is None:
            share = held / (held + _SPARSE * held.max(axis=0) + 1e-300)
            moved = np.abs(after - before) / (held.sum(axis=0) + 1e-300)
            change = np.maximum(share * heating / _HEATING, 4 * _gathered(moved, 0) / _MASS_MOVED)
            return scaled_error(change, self._strictness)

        # Three kinds of bodies set the pace: those that hold the mass, those that stir, and the
        # largest, which may run away long before they do either.
        total = held.sum(axis=1, keepdims=True)
        by_mass, by_stirring = held / (total + 1e-300), _shares(held * start.mass)
        larger = np.cumsum(start.number[:, ::-1], axis=1)[:, ::-1]
        within = np.minimum(larger, _LARGEST_BODIES)
        by_size = _shares(before * -np.diff(within, axis=1, append=0.0) / (start.number + 1e-300))
        moved = np.abs(after - before) / (held + 1e-300)
        growth = np.abs(np.log(end.mass / start.mass)) / math.log(self._grid.mass_ratio)
        parts = [
            _gathered(by_mass * moved, 1) / _MASS_MOVED,
            _gathered(by_stirring * moved, 1) / (2 * _MASS_MOVED),
            _gathered(by_stirring * growth, 1) / _GROWTH,
            _gathered(by_size * growth, 1) / _GROWTH,
            _gathered(by_mass * heating, 2) / _HEATING,
            _gathered(by_stirring * heating, 2) / (2 * _HEATING),
        ]
        change = np.max(np.broadcast_arrays(*parts), axis=0)
        change *= np.sqrt(total / (total + _SPARSE * total.max()))
        return scaled_error(change, self._strictness)


def _shares(values: Array) -> Array:
    return values / (values.sum(axis=1, keepdims=True) + 1e-300)


def _gathered(parts: Array, axis: int) -> Array:
    """The parts, scaled so that the largest along `axis` is their sum."""
    return parts * (parts.sum(axis, keepdims=True) / (parts.max(axis, keepdims=True) + 1e-300))
