"""The integrator of runs with collisions or drag: a linearly implicit midpoint method.

A first pass takes the step at the rates of a guessed mean state. A second takes it again at the
rates of the first pass's mean state. Each pass is implicit in every batch's own amounts, so the
step can be far longer than the life of a dust grain.
"""

from dataclasses import replace

import numpy as np

from diskstir.solver.disk import Array, Disk
from diskstir.solver.implicit import implicit_weight
from diskstir.solver.integrators.base import Attempt, Memory
from diskstir.solver.integrators.step_control import StepControl
from diskstir.solver.processes.collisions.process import Collisions, CollisionStep, relaxed
from diskstir.solver.processes.collisions.repeats import Pass
from diskstir.solver.processes.drag import Drag
from diskstir.solver.processes.spreading import Spreading
from diskstir.solver.processes.stirring import Stirring, StirringRates
from diskstir.solver.settings import Settings
from diskstir.solver.state import State

_REJECTED_AT = 1.6
"""A step is kept up to this many times the length that `StepControl` aims for."""
_TRUST, _FURTHEST_GUESS = 0.8, 0.4
"""The share of the last step's trend that the guess follows, and its largest logarithm."""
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
        self._stirring, self._collisions = stirring, collisions
        self._control = StepControl(disk, settings, onset)
        self._spreading = Spreading(disk) if settings.spreading else None
        self._fixed = State.initial(disk).dispersion if settings.fixed_velocities else None
        self._grid = collisions.grid if collisions else None
        self._drag = None if disk.drag is None else Drag(disk, disk.drag, settings.times[-1])
        self._is_cascade = bool(settings.collisions and settings.collisions.strength)
        self._is_placed = disk.is_placed

    def attempt(self, time: float, state: State, memory: Memory, step: float) -> Attempt:
        guess = _extrapolated(state, memory, step)
        if self._fixed is not None:
            guess = replace(guess, dispersion=self._fixed)
        inflow = memory.get("drag_inflow", np.zeros_like(state.number))
        first = None
        for is_last in (False, True):
            end, solved, rates, inflow = self._pass(state, guess, inflow, step, first)
            error = self._control.change(state, end, time, step, solved.is_unsolved)
            worst = error.max()
            if worst > _REJECTED_AT * (1 if is_last else 2):
                return Attempt(state, error / _REJECTED_AT, step * max(0.8 / worst, 0.1), memory)
            if not is_last:
                guess, first = self._mean_state(state, end, solved), solved.as_pass

        memory = {**memory, "trend": _trend(state, end, solved) / step}
        if self._drag:
            memory["drag_inflow"] = inflow
        if self._collisions and self._grid:
            end, zone_mass = self._collisions.regridded(
                end, solved.mass_variance, memory.get("zone_mass")
            )
            memory = {**memory, "zone_mass": zone_mass}
        if self._fixed is not None:
            end = replace(end, dispersion=self._fixed)
        next_step = min(step / max(worst, 0.5), self._control.longest(time + step))
        return Attempt(end, error / _REJECTED_AT, next_step, memory, rates)

    def _pass(
        self, state: State, guess: State, inflow: Array, step: float, first: Pass | None
    ) -> tuple[State, CollisionStep, StirringRates | None, Array]:
        """The step at the rates of `guess`, and the `inflow` by drag that it found."""
        rates, heating, friction = None, *np.zeros((2, *state.dispersion.shape))
        if self._fixed is None or self._spreading:
            rates = self._stirring.rates(guess)
            friction = rates.friction
            heating = rates.dispersion + friction * guess.dispersion
        drift = self._drag.rates(guess) if self._drag else None
        if self._collisions:
            drag = np.array([drift, inflow]) if self._is_cascade and self._drag else None
            solved = self._collisions.advance(state, guess, heating, friction, drag, step, first)
        else:
            solved = relaxed(state, guess, heating, friction, step)
        end = solved.state
        if self._drag and drift is not None:
            end, inflow = self._drag.move(end, drift, step, solved.drag)
            solved = solved._replace(turnover=np.maximum(solved.turnover, step * drift))
        if self._spreading and rates:
            # A grain spreads only for as long as it lives.
            transport = (rates.transport + solved.transport) / (1 + solved.turnover)
            end = self._spreading.move(end, self._spreading.rates(guess, transport) * step)
        if self._fixed is not None:
            end = replace(end, dispersion=self._fixed)
        elif not np.isfinite(heating).all():
            # The kernels choose between values, and would drop a NaN without a word.
            end = replace(end, dispersion=np.where(np.isfinite(heating), state.dispersion, np.nan))
        return end, solved, rates, inflow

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


def _trend(start: State, end: State, solved: CollisionStep) -> Array:
    """The change from the start of a step to its mean, in ln e², ln i² and ln of the number."""
    # Slow batches may change bin before the next step, and the solver follows their numbers well.
    numbers = np.where(solved.turnover > 1, end.number / start.number, 1.0)
    ratios = np.concatenate([solved.mean_dispersion / start.dispersion, [numbers]])
    return np.where((start.number > 0) & (end.number > 0), np.log(ratios), 0.0)


def _extrapolated(state: State, memory: Memory, step: float) -> State:
    """A first guess at the step's mean state.

    Dust that is renewed within a step would otherwise trail its steady state by several steps,
    because its numbers and its speeds depend on each other.
    """
    if "trend" not in memory:
        return state
    factor = np.exp(np.clip(_TRUST * step * memory["trend"], -_FURTHEST_GUESS, _FURTHEST_GUESS))
    return replace(state, dispersion=state.dispersion * factor[:2], number=state.number * factor[2])
