"""Stirring and spreading together: half a step of transport, the stirring, and the other half."""

import copy
from dataclasses import replace

import numpy as np

from diskstir.solver.disk import Array
from diskstir.solver.integrators.base import Attempt, Memory, StirringIntegrator, step_integral
from diskstir.solver.processes.spreading import Spreading
from diskstir.solver.processes.stirring import StirringRates
from diskstir.solver.state import State

# The first two hold at a tolerance of 10⁻⁴, and shrink with its cube root.
_CHANGE = 0.02
"""The share of a batch's stirred bodies that half a step may move."""
_LONGEST_STEP = 0.25
"""As a share of the time so far."""
_SPARSE = 1e-2
"""An annulus with less than this share of the fullest one's bodies is allowed larger errors."""
_DRAINED = 1e-4
"""Likewise for a whole batch that has left the grid."""
_TRACE = 1e-6
"""A cell with less than this share of its batch's fullest one must not set the step."""
_TRACE_CHANGE = 0.3
"""The most by which stirring may change ln e² or ln i² of such a cell in a step."""


class WithSpreading:
    """Strang splitting round either integrator of stirring."""

    def __init__(self, inner: StirringIntegrator, spreading: Spreading) -> None:
        self._inner = inner
        self._spreading = spreading
        self._strictness = (inner.tolerance / 1e-4) ** (1 / 3)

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

        fullness = half.number / (_SPARSE * spreading.fullest)
        leniency = 1 / np.clip(np.sqrt(fullness), 0.01, 1.0)
        start = inner.stirring.rates(half)
        slowed = copy.copy(inner)
        slowed.slowing = slowing = _trace_slowing(half, start, step)
        attempt = slowed.attempt(time, half, memory, step, slowed.slowed(start), leniency)
        attempt = replace(attempt, next_step=min(attempt.next_step, longest))
        if not (attempt.is_good and attempt.rates):
            return attempt

        # What the traces were spared is made up as e⁴ ∝ t, the law of fast encounters.
        spared = 2 * step * (1 - slowing) * np.maximum(start.dispersion, 0) * half.dispersion
        heated = np.hypot(attempt.state.dispersion, np.sqrt(spared))
        stirred = replace(attempt.state, dispersion=heated)

        # The second half makes up whatever the first one's older rates missed.
        at_start = spreading.rates(half, start.transport)
        at_end = spreading.rates(half, attempt.rates.transport)
        impulse = step_integral(at_start, at_end, clock, step)
        whole = spreading.move(stirred, impulse - first_impulse)
        return replace(attempt, state=whole, memory={**attempt.memory, "transport": at_end})

    def _scaled_change(self, before: Array, after: Array, variance: Array) -> Array:
        """Each batch's change over the allowed one, put on its cells with the worst the largest."""
        weight = np.abs(variance) + 1e-150
        held = (weight * (before + _DRAINED * self._spreading.fullest)).sum(axis=0)
        change = weight * np.abs(after - before) / (held * _CHANGE * self._strictness + 1e-300)
        change *= change.sum(axis=0) / (change.max(axis=0) + 1e-300)
        return np.nan_to_num(change, nan=np.inf)


def _trace_slowing(state: State, rates: StirringRates, step: float) -> Array:
    """A factor on each cell's stirring, which holds mere traces of bodies to a gentle pace.

    Cold traces keep trickling into a zone that a planet has emptied, and are heated at once. The
    step would otherwise have to resolve that, again and again.
    """
    share = state.number / (_TRACE * state.number.max(axis=0) + 1e-300)
    pace = step * np.abs(rates.dispersion / state.dispersion).max(axis=0)
    return np.minimum(np.maximum(share, _TRACE_CHANGE / (pace + 1e-300)), 1.0)
