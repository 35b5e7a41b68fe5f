"""Stirring and spreading together: half a step of transport, the stirring, and the other half.

Friction holds the largest bodies at a balance. A jump in their e, or in the bodies round them,
would start a transient that the real disk does not have, and the steps would shrink to follow it.
So the first half is turned into a steady change that goes on throughout the stirring. Only what the
second half then differs by is a jump, and its size sets the next step.
"""

import copy
from dataclasses import replace

import numpy as np

from diskstir.solver.disk import Array
from diskstir.solver.integrators.base import (
    Attempt,
    Background,
    Memory,
    StirringIntegrator,
    step_integral,
)
from diskstir.solver.processes.spreading import Spreading
from diskstir.solver.processes.stirring import StirringRates
from diskstir.solver.settings import DEFAULT_TOLERANCE
from diskstir.solver.state import State

# The first four hold at the default tolerance. They shrink as the step does, with its cube root.
_CHANGE = 0.02
"""The share of a batch's stirred bodies that half a step may move."""
_JUMP = 7e-3
"""The jump in the logarithm of a cell's number, e² or i² that the steps aim for."""
_SHORTEST_STEP, _LONGEST_STEP = 0.004, 0.25
"""As shares of the time so far. A jump alone makes no step shorter than the first."""

_SPARSE = 1e-2
"""An annulus with less than this share of the fullest one's bodies is allowed larger errors."""
_DRAINED = 1e-4
"""Likewise for a whole batch that has left the grid."""
_TRACE = 1e-6
"""A cell with less than this share of its batch's fullest one must not set the step."""
_TRACE_CHANGE = 0.3
"""The most by which stirring may change ln e² or ln i² of such a cell in a step."""
_STIFF_LENIENCY = 20.0
"""A stiff cell forgets its error within a step, while the errors of the others add up."""
_SHARE_OF_TRANSPORT = 0.05
"""A cell's stirring need not be more exact than this share of what transport does to it."""
_GENTLE = 0.3
"""What half a step changes in a logarithm beyond this is not carried on, and stays a jump."""


class WithSpreading:
    """Strang splitting round either integrator of stirring."""

    def __init__(self, inner: StirringIntegrator, spreading: Spreading) -> None:
        self._inner = inner
        self._spreading = spreading
        self._strictness = (inner.tolerance / DEFAULT_TOLERANCE) ** (1 / 3)

    def attempt(self, time: float, state: State, memory: Memory, step: float) -> Attempt:
        inner, spreading, clock = self._inner, self._spreading, time + self._inner.onset
        if "transport" not in memory:
            transport = spreading.rates(state, inner.stirring.rates(state).transport)
            memory = {**memory, "transport": transport}
        first_impulse = memory["transport"] * (step / 2)
        half = spreading.move(state, first_impulse)
        change = self._scaled_change(state.number, half.number, first_impulse[1])
        longest = min(step / max(change.max(), 0.1), _LONGEST_STEP * self._strictness * clock)
        if change.max() > 2:
            return Attempt(state, np.array([change, change]), longest, memory)

        background = _background(state, half, step)
        steady = np.exp(background.source * (step / 2))
        half = replace(half, dispersion=half.dispersion / steady)
        start = inner.stirring.rates(background.at(half, 0.0))
        stiffness = inner.stiffness(time, memory, step)
        stiff_share = stiffness**2 / (1 + stiffness**2)
        inner = copy.copy(inner)
        inner.background = background = replace(background, slowing=_slowing(half, start, step))
        at_first = background.applied(start, half.dispersion)
        leniency = self._leniency(half, background, stiff_share, step)
        attempt = inner.attempt(time, half, memory, step, at_first, leniency)
        attempt = replace(attempt, next_step=min(attempt.next_step, longest))
        if not (attempt.is_good and attempt.rates):
            return attempt

        # What the traces were spared is made up as e⁴ ∝ t, the law of fast encounters.
        spared = (1 - background.slowing) * np.maximum(start.dispersion, 0) * half.dispersion
        heated = np.hypot(attempt.state.dispersion, np.sqrt(2 * step * spared))

        # The second half makes up whatever the first one's older rates missed. The heat that was
        # foreseen for it is taken back: before it, or after it where friction has undone that heat.
        at_start = spreading.rates(half, start.transport)
        at_end = spreading.rates(half, attempt.rates.transport)
        impulse = step_integral(at_start, at_end, clock, step)
        stirred = replace(attempt.state, dispersion=heated / steady ** (1 - stiff_share))
        whole = spreading.move(stirred, impulse - first_impulse)
        whole = replace(whole, dispersion=whole.dispersion / steady**stiff_share)

        foreseen = replace(background.at(half, 1.0), dispersion=heated)
        aimed = step * np.sqrt(_JUMP / (self._jump(foreseen, whole, stiff_share) + 1e-300))
        next_step = min(attempt.next_step, self._strictness * max(aimed, _SHORTEST_STEP * clock))
        memory = {**attempt.memory, "transport": at_end}
        return Attempt(whole, attempt.error, next_step, memory, attempt.rates)

    def _leniency(
        self, half: State, background: Background, stiff_share: Array | float, step: float
    ) -> Array:
        """A factor on each cell's tolerance."""
        fullness = half.number / (_SPARSE * self._spreading.fullest)
        moved = np.abs(background.source * step) + np.abs(background.filling)
        leniency = np.maximum(
            _SHARE_OF_TRANSPORT * moved / DEFAULT_TOLERANCE, _STIFF_LENIENCY * stiff_share
        )
        return np.maximum(leniency, 1 / np.clip(np.sqrt(fullness), 0.01, 1.0))

    def _jump(self, foreseen: State, whole: State, stiff_share: Array | float) -> float:
        """The most by which a step's end differs from what its first half foresaw."""
        in_number = np.abs(_log_ratio(whole.number, foreseen.number))
        in_heat = np.abs(np.log(whole.dispersion / foreseen.dispersion)) * (1 - stiff_share)
        fullest = np.maximum(whole.number.max(axis=0), _SPARSE * self._spreading.fullest)
        counts = np.minimum(foreseen.number, whole.number) > _SPARSE * fullest
        return float(np.maximum(in_number, in_heat).max(where=counts, initial=0.0))

    def _scaled_change(self, before: Array, after: Array, variance: Array) -> Array:
        """Each batch's change over the allowed one, put on its cells with the worst the largest."""
        weight = np.abs(variance) + 1e-150
        held = (weight * (before + _DRAINED * self._spreading.fullest)).sum(axis=0)
        change = weight * np.abs(after - before) / (held * _CHANGE * self._strictness + 1e-300)
        change *= change.sum(axis=0) / (change.max(axis=0) + 1e-300)
        return np.nan_to_num(change, nan=np.inf)


def _background(state: State, half: State, step: float) -> Background:
    """The first half step of transport, carried on through the whole step."""
    is_held = (state.number > 0) & (half.number > 0)
    changes = _log_ratio(half.number, state.number), _log_ratio(half.dispersion, state.dispersion)
    filling, heating = (2 * np.clip(change * is_held, -_GENTLE, _GENTLE) for change in changes)
    return Background(filling, heating / step)


def _log_ratio(after: Array, before: Array) -> Array:
    return np.log(after + 1e-300) - np.log(before + 1e-300)


def _slowing(state: State, rates: StirringRates, step: float) -> Array:
    """A factor on each cell's stirring, which holds mere traces of bodies to a gentle pace.

    Cold traces keep trickling into a zone that a planet has emptied, and are heated at once. The
    step would otherwise have to resolve that, again and again.
    """
    share = state.number / (_TRACE * state.number.max(axis=0) + 1e-300)
    pace = step * np.abs(rates.dispersion / state.dispersion).max(axis=0)
    return np.minimum(np.maximum(share, _TRACE_CHANGE / (pace + 1e-300)), 1.0)
