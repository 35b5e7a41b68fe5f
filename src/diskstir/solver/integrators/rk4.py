"""The paper's method: fourth-order Runge-Kutta, with the error found by step doubling."""

from dataclasses import replace

import numpy as np

from diskstir.solver.disk import Array
from diskstir.solver.integrators.base import Attempt, Memory, StirringIntegrator, scaled_error
from diskstir.solver.processes.stirring import StirringRates
from diskstir.solver.state import State

_SAFETY = 0.9
_MOST_GROWTH = 4.0
_MOST_SHRINKAGE = 0.1


class _BadStage(Exception):
    """Ends an attempt before one bad value spreads, so that the error names the right cell."""


class StepDoubling(StirringIntegrator):
    default_tolerance = 1e-5

    def attempt(
        self,
        time: float,
        state: State,
        memory: Memory,
        step: float,
        start: StirringRates | None = None,
        leniency: Array | float = 1.0,
    ) -> Attempt:
        start = start or self.rates(state)
        try:
            whole, _ = self._advance(state, state.dispersion, start, step, 0.0, 1.0)
            middle, _ = self._advance(state, state.dispersion, start, step, 0.0, 0.5)
            halfway = self.rates(state, middle, progress=0.5)
            halves, end = self._advance(state, middle, halfway, step, 0.5, 0.5)
        except _BadStage as stage:
            error = np.where(stage.args[0], np.inf, 0.0)
            return Attempt(state, error, step * _MOST_SHRINKAGE, memory)
        error = scaled_error(whole / halves - 1, self.tolerance * leniency)
        worst = max(error.max(), 1e-10)
        change = _SAFETY * worst ** (-0.20 if worst <= 1 else -0.25)
        next_step = step * min(max(change, _MOST_SHRINKAGE), _MOST_GROWTH)
        return Attempt(replace(state, dispersion=halves), error, next_step, memory, end)

    def _advance(
        self,
        state: State,
        dispersion: Array,
        first: StirringRates,
        step: float,
        done: float,
        share: float,
    ) -> tuple[Array, StirringRates]:
        """The dispersion after a further `share` of the step, and the last stage's rates."""
        stages = [first]
        for part in (share / 2, share / 2, share):
            trial = _positive(dispersion + part * step * stages[-1].dispersion)
            stages.append(self.rates(state, trial, progress=done + part))
        k1, k2, k3, k4 = (stage.dispersion for stage in stages)
        return _positive(dispersion + share * step / 6 * (k1 + 2 * k2 + 2 * k3 + k4)), stages[-1]


def _positive(dispersion: Array) -> Array:
    is_bad = ~((dispersion > 0) & np.isfinite(dispersion))
    if is_bad.any():
        raise _BadStage(is_bad)
    return dispersion
