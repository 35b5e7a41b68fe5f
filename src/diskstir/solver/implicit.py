"""One step of an amount that is fed steadily, and lost at a rate that may be stiff.

The loss is taken at the mean θ new + (1 − θ) old. θ is ½ for a slow loss, which gives second order,
and tends to 1 for a stiff one, so that the amount stays positive. The turnover x is the rate of
loss times the step.
"""

from diskstir.physics.orbits import Real
from diskstir.solver.compilation.vector_math import inlined


@inlined
def implicit_weight(turnover: Real) -> Real:
    """θ, such that an amount decays by 1 / (1 + x + x²/2 + x³/6) in a step."""
    return 1 - (3 + turnover) / (6 + turnover * (3 + turnover))


@inlined
def implicit_end(old: Real, added: Real, turnover: Real) -> Real:
    """What is left of `old` and `added` after a step with that weight."""
    quadratic = 6 + turnover * (3 + turnover)
    return (6 * old + quadratic * added) / (6 + turnover * quadratic)
