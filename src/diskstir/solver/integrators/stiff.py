"""An L-stable implicit Runge-Kutta method, for the stiff friction on the largest bodies.

It works in y = ln(e², i²) against τ = ln(t + onset), where power-law growth is a straight line
and nothing can turn negative. The scheme is the third-order ESDIRK of Kennedy & Carpenter's
ARK3(2)4L[2]SA. Its stages are solved by Newton's method with each cell's own 2×2 Jacobian,
which holds the stiffness; Anderson mixing makes up for the coupling that this leaves out.
"""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from diskstir.solver.disk import Array
from diskstir.solver.integrators.base import Attempt, Memory, StirringIntegrator, scaled_error
from diskstir.solver.integrators.newton import StageSolver
from diskstir.solver.processes.stirring import StirringRates
from diskstir.solver.settings import DEFAULT_TOLERANCE
from diskstir.solver.state import State

GAMMA = 1767732205903 / 4055673282236
NODES = (0.0, 2 * GAMMA, 0.6, 1.0)
# Each implicit stage's weights on the earlier stages; the last stage is the solution.
WEIGHTS = (
    (GAMMA,),
    (2746238789719 / 10658868560708, -640167445237 / 6845629431997),
    (
        1471266399579 / 7840856788654,
        -4482444167858 / 7529755066697,
        11266239266428 / 11593286722821,
    ),
)
EMBEDDED = (
    2756255671327 / 12835298489170,
    -10771552573575 / 22201958757719,
    9247589265047 / 10645013368117,
    2193209047091 / 5459859503100,
)

_LONGEST_STEP = 1.0  # in τ
_NEWTON_SHARE = 0.3  # of the tolerance
_JUMP_SHARE = 0.1  # of a jump, which is allowed as an error in the step after it
_MOST_SLACK = 100.0  # times the tolerance
_JACOBIAN_STEPS = 6
_NUDGE = 1e-4


class Stiff(StirringIntegrator):
    default_tolerance = DEFAULT_TOLERANCE

    def attempt(
        self,
        time: float,
        state: State,
        memory: Memory,
        step: float,
        start: StirringRates | None = None,
        leniency: Array | float = 1.0,
    ) -> Attempt:
        memory, clock = dict(memory), time + self.onset
        length = math.log1p(step / clock)
        tolerance = np.full(state.dispersion.shape, self.tolerance) * leniency
        if (jump := memory.get("jump", 0.0)) > self.tolerance:
            # Friction answers a jump with a transient that the real disk does not have.
            tolerance *= np.clip(_JUMP_SHARE * jump / self.default_tolerance, 1.0, _MOST_SLACK)
            memory.pop("slope", None)
        if "slope" not in memory:
            start = start or self.rates(state)
        if start:
            memory["slope"] = clock * start.dispersion / state.dispersion
        if "jacobian" not in memory or memory["age"] >= _JACOBIAN_STEPS:
            memory["jacobian"] = self._jacobian(state, start or self.rates(state), clock)
            memory["age"] = np.array(0)
        inverse = _inverse_newton_matrix(memory["jacobian"], GAMMA * length)

        first, slopes = np.log(state.dispersion), [memory["slope"]]
        # A stiff cell's slope says little about where it is heading; the last step does.
        trend = memory.get("trend", _apply(inverse, slopes[0]))
        bend = memory.get("bend", np.zeros_like(first))
        solver = StageSolver(inverse, _NEWTON_SHARE * tolerance)
        for node, weights in zip(NODES[1:], WEIGHTS, strict=True):
            known = first + length * sum(w * k for w, k in zip(weights, slopes, strict=True))
            guess = first + node * length * (trend + node * length / 2 * bend)
            weight = GAMMA * length * clock * math.exp(node * length)
            rates_at = partial(self.rates, state, progress=clock * math.expm1(node * length) / step)
            stage, rates, unsolved = solver.solve(rates_at, known, guess, weight)
            if unsolved is not None:
                if memory["age"] > 0:
                    del memory["jacobian"]
                miss = scaled_error(unsolved, tolerance) + 2
                return Attempt(state, miss, clock * math.expm1(length / 3), memory)
            slopes.append((stage - known) / (GAMMA * length))
            bend = 2 * ((stage - first) / (node * length) - trend) / (node * length)

        lower_order = first + length * sum(w * k for w, k in zip(EMBEDDED, slopes, strict=True))
        error = scaled_error(_apply(inverse, stage - lower_order), tolerance)
        worst = error.max()
        if worst <= 1:
            memory["bend"] = (slopes[3] - slopes[2]) / ((1 - NODES[2]) * length)
            memory["slope"] = memory["trend"] = slopes[3]
            memory["age"] = memory["age"] + 1
            clock += step
        change = min(max(0.85 * max(worst, 1e-10) ** (-1 / 3), 0.2), 4.0)
        next_step = clock * math.expm1(min(length * change, _LONGEST_STEP))
        return Attempt(replace(state, dispersion=np.exp(stage)), error, next_step, memory, rates)

    def stiffness(self, time: float, memory: Memory, step: float) -> Array | float:
        if "jacobian" not in memory:
            return 0.0
        diagonal = np.einsum("aajk->ajk", memory["jacobian"])
        return np.maximum(-diagonal, 0.0) * math.log1p(step / (time + self.onset))

    def _jacobian(self, state: State, rates: StirringRates, clock: float) -> Array:
        """∂(dy/dτ)/∂y of each cell on itself, the rest held still: (2, 2, annuli, batches)."""
        slope = rates.dispersion / state.dispersion
        columns = []
        for variable in range(2):
            nudged = state.dispersion.copy()
            nudged[variable] *= math.exp(_NUDGE)
            nudged_rates = self.rates(state, nudged, state.dispersion)
            columns.append(nudged_rates.dispersion / nudged - slope)
        return np.stack(columns, axis=1) * (clock / _NUDGE)


def _inverse_newton_matrix(jacobian: Array, step: float) -> Array:
    """(1 − step · J)⁻¹ for each cell, with growth left to the iteration so it is never singular."""
    (ee, ei), (ie, ii) = -step * jacobian
    ee, ii = 1 + np.maximum(ee, 0), 1 + np.maximum(ii, 0)
    determinant = np.maximum(ee * ii - ei * ie, 1.0)
    return np.array(((ii, -ei), (-ie, ee))) / determinant


def _apply(blocks: Array, vector: Array) -> Array:
    return np.einsum("abjk,bjk->ajk", blocks, vector)
