"""The implicit step for e² or i² in one annulus, with stirring and collisions in one balance."""

import numpy as np

from diskstir.physics.elementary import larger, smaller
from diskstir.physics.orbits import Real
from diskstir.solver.compilation.vector_math import inlined, subroutine
from diskstir.solver.disk import Array
from diskstir.solver.implicit import implicit_end, implicit_weight
from diskstir.solver.processes.collisions.masses import Masses

_TRACE = 1e-3
"""A batch that starts with less than this share of its inflow takes on the inflow's orbits."""
_MOST_SELECTIVE = 0.5
"""1 − w of colliding pairs, which is at most this without focusing."""


@inlined
def relax(
    old: Real, guess: Real, stirring: Real, gain: Real, loss: Real, step: float
) -> tuple[Real, Real]:
    """x at the end of a step and its mean over it, for dx/dt = stirring guess/x + gain − loss x.

    Stirring weakens as bodies get faster. Letting it fall as 1/x about the `guess` at which it was
    evaluated keeps its balance with a stiff loss stable. Either rate may be negative.
    """
    heating = larger(stirring, 0.0) * guess
    gain = gain + larger(-loss, 0.0) * guess
    turnover = step * (larger(loss, 0.0) + larger(-stirring, 0.0) / guess)
    weight = implicit_weight(turnover)
    square, linear = 1 + weight * turnover, old + weight * step * gain
    mean = (linear + np.sqrt(linear * linear + 4 * square * weight * step * heating)) / (2 * square)
    return implicit_end(old, step * (gain + heating / mean), turnover), mean


@subroutine
def advance_dispersion(
    carried: Array,
    kind: int,
    masses: Masses,
    old_mass: Array,
    old: Array,
    guess: Array,
    rates: Array,
    step: float,
) -> Array:
    """x at the end of a step and its mean, (2, rows), for e² (`kind` 0) or i² (1).

    `rates` holds each row's stirring, gain and loss. Fragments run down the batches, so the
    batches are solved from the top, each with its parents' new values.
    """
    rows = len(old)
    result, inflow, heat = np.empty((2, rows)), np.zeros(rows), np.zeros(rows)
    for parent in range(rows):
        held, flows, heats = (
            masses.mean[parent],
            carried[parent, 0, 1:],
            carried[parent, kind + 1, 1:],
        )
        for larger_row in range(np.uint64(parent + 1), np.uint64(rows)):
            inflow[larger_row] += held * flows[larger_row]
            heat[larger_row] += held * heats[larger_row]
    for row in range(rows - 1, -1, -1):
        start, gain, loss = old[row], rates[1, row], rates[2, row]
        refill = inflow[row] / masses.mean[row] if masses.mean[row] * inflow[row] > 1e-250 else 0.0
        # Collisions may take a batch's slowest bodies first, which heats the rest. That must never
        # cancel the refilling, as it could where the partners have changed within the step.
        loss = max(loss, -_MOST_SELECTIVE * (refill + 1 / step)) + refill
        if refill > 0:
            trace = _TRACE * step
            start = (old_mass[row] * start + trace * heat[row]) / (
                old_mass[row] + trace * inflow[row]
            )
            gain += heat[row] / masses.mean[row]
        result[0, row], result[1, row] = relax(start, guess[row], rates[0, row], gain, loss, step)
        held, guessed, warming = masses.mean[row], guess[row], result[1, row] - guess[row]
        flows, heats = carried[row, 0, 1:], carried[row, kind + 1, 1:]
        for child in range(row):
            flow, hot = flows[child], heats[child]
            # Fragments follow their parent's change, unless its partners set their orbits.
            ratio = hot / (flow * guessed + 1e-300)
            following = flow * smaller(ratio, 1 / (ratio + 1e-300))
            inflow[child] += held * flow
            heat[child] += held * (hot + following * warming)
    return result
