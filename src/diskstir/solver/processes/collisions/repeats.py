"""Which annuli a step's second pass must solve again.

The fastest annulus sets the step, so in a wide disk most others hardly change within it. Their
first pass was already made at nearly the right rates.
"""

from typing import NamedTuple

import numpy as np

from diskstir.physics.elementary import larger, smaller
from diskstir.solver.compilation.kernel_cache import compiled
from diskstir.solver.compilation.vector_math import KERNEL, inlined
from diskstir.solver.disk import Array
from diskstir.solver.processes.collisions.annulus import Cells, Surroundings
from diskstir.solver.processes.collisions.overlap import DENSITY

ALIKE = 0.015
"""At the default tolerance, a change by this share in what sets an annulus's rates is let pass."""


class Pass(NamedTuple):
    """What a pass was given, and the channels that it found."""

    guess: Cells
    around: Surroundings
    out: Array


@compiled(**KERNEL)
def changes(first: Pass, guess: Cells, around: Surroundings, offset: int) -> Array:
    """The mean relative change of each annulus's inputs since the `first` pass.

    It is the largest of three means, weighted by mass, by n m² and by the number of bodies.
    """
    annuli, batches = guess.number.shape
    found, before, old = np.zeros(annuli), first.guess, first.around
    for j in range(annuli):
        fields, old_fields = around.fields[j + offset, DENSITY], old.fields[j + offset, DENSITY]
        mass = by_mass = squares = by_squares = bodies = by_number = 0.0
        for k in range(batches):
            change = _change(guess.number[j, k], before.number[j, k])
            change = larger(change, _change(fields[k], old_fields[k]))
            change = larger(change, _change(guess.mass[j, k], before.mass[j, k]))
            for kind in range(2):
                now, then = guess.dispersion[kind, j, k], before.dispersion[kind, j, k]
                heating = _change(around.heating[kind, j, k], old.heating[kind, j, k])
                drag = _change(around.drag[kind, j, k], old.drag[kind, j, k])
                change = larger(larger(change, _change(now, then)), larger(heating, drag))
            number = larger(guess.number[j, k], before.number[j, k])
            held = number * guess.mass[j, k]
            square = held * guess.mass[j, k]
            mass, squares, bodies = mass + held, squares + square, bodies + number
            by_mass, by_squares = by_mass + held * change, by_squares + square * change
            by_number += number * change
        found[j] = max(by_mass / mass, by_squares / squares, by_number / bodies) if mass else 0.0
    return found


@inlined
def _change(now: float, before: float) -> float:
    return smaller(abs(now - before) / (abs(before) + 1e-300), 1.0)
