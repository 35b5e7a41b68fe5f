"""Secular forcing round any other integrator.

The coherent motion is advanced exactly, however fast orbits precess. Half of the random motion that
it gives off is added before the other processes take their step, and half after it.
"""

from dataclasses import replace

import numpy as np

from diskstir.solver.disk import Array
from diskstir.solver.integrators.base import Attempt, Integrator, Memory
from diskstir.solver.processes.planets.forcing import Forcing
from diskstir.solver.settings import DEFAULT_TOLERANCE, Settings
from diskstir.solver.state import State

_LONGEST_STEP = 0.3
"""As a share of the time so far, while other processes act on what the planets do. It holds at a
tolerance of 10⁻⁴, and shrinks with its cube root. It is doubled while the planets heat nothing."""
_FIRST_STEP = 0.05
"""The same as a share of the first output time, which holds while it is the longer."""
_ACTING = 1e-2
"""The change in e² or i² in a step from which the other processes count as acting."""


class WithPlanets:
    def __init__(self, inner: Integrator, forcing: Forcing, settings: Settings) -> None:
        self._inner, self._forcing, self._spreading = inner, forcing, settings.spreading
        self._strictness = ((settings.tolerance or DEFAULT_TOLERANCE) / DEFAULT_TOLERANCE) ** (
            1 / 3
        )
        self._first_output = min(settings.times[1:], default=0.0)

    def attempt(self, time: float, state: State, memory: Memory, step: float) -> Attempt:
        forcing = self._forcing
        belt = forcing.belt(state, memory.get("belt"))
        coherent, heat = forcing.advance(state, belt, step)
        middle = _heated(state, heat / 2)
        jump = memory.get("jump", np.array(0.0))
        inner_memory = {**memory, "jump": jump + self._change(state, middle)}
        attempt = self._inner.attempt(time, middle, inner_memory, step)
        attempt = replace(attempt, memory={**attempt.memory, "belt": belt, "jump": jump})
        if not attempt.is_good:
            return attempt

        end, late_heat = replace(attempt.state, coherent=coherent), heat / 2
        scattered = np.zeros(len(state.number))
        if attempt.rates:
            if self._spreading:
                coherent, carried = forcing.spread(end, attempt.rates.transport, step)
                heat, late_heat = heat + carried, late_heat + carried
            if attempt.rates.from_planets is not None:
                scattered = attempt.rates.from_planets * step
        coherent = replace(coherent, given=coherent.given + np.array([heat[0], scattered]))
        next_step = attempt.next_step
        if forcing.has_gravity(belt) or self._change(middle, attempt.state) > _ACTING:
            share = _LONGEST_STEP * (1 if inner_memory["jump"] > _ACTING else 2)
            longest = max(share * (time + step), _FIRST_STEP * self._first_output)
            next_step = min(next_step, self._strictness * longest)
        end = _heated(replace(end, coherent=coherent), late_heat)
        # Scattering depends on the coherent motion, which has just moved on.
        jump = np.array(self._change(attempt.state, _heated(end, np.array([scattered] * 2))))
        memory = {**attempt.memory, "jump": jump}
        return replace(attempt, state=end, next_step=next_step, memory=memory)

    @staticmethod
    def _change(before: State, after: State) -> float:
        """The largest relative change in e² or i² of a cell with bodies."""
        change = np.abs(after.dispersion / before.dispersion - 1)
        return float(change.max(where=before.number > 0, initial=0.0))


def _heated(state: State, heat: Array) -> State:
    """Bodies of all sizes follow the same secular orbits, so they all gain the same e² and i²."""
    return replace(state, dispersion=state.dispersion + heat[..., None])
