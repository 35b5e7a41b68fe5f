"""Coagulation with the three kernels that have exact solutions, from bodies of one mass.

A run file cannot ask for such a kernel, so these short runs are made where they are needed. Masses
are in units of the first bodies', numbers are shares of their number, and η is the time multiplied
by that number and by the kernel of two such bodies (half of it for the sum kernel).
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.special import gammaln, xlogy

from diskstir.errors import InputError
from diskstir.inputs.discretise import build_disk
from diskstir.inputs.run import load_run
from diskstir.inputs.text import shown
from diskstir.physics.constants import YEAR
from diskstir.solver.disk import Array
from diskstir.solver.evolution import Evolution

KERNELS = ("constant", "sum", "product")
"""K = 1, m₁ + m₂ and m₁ m₂."""

# Only the number matters: there must be many bodies even when the mean mass has grown e⁸-fold.
_NUMBER, _MASS = 1e12, 1e15


class Solution(NamedTuple):
    """The solver's batches at each η: (times, batches)."""

    number: Array
    mass: Array

    def moment(self, order: int) -> Array:
        """Return Σ n m^order at each η."""
        return (self.number * self.mass**order).sum(axis=1)


def solve_kernel(kernel: str, eta: Sequence[float] | Array) -> Solution:
    """Run the solver with one of `KERNELS` to rising values of η."""
    if kernel not in KERNELS:
        raise InputError(f"the kernels are {', '.join(KERNELS)}, not {shown(kernel)}")
    bodies = {"name": "swarm", "count": _NUMBER, "mass": f"{_MASS} g", "e": 0.01, "i": 0.005}
    run = load_run(
        {
            "star": {"mass": "1 Msun"},
            "grid": {"inner": "40 au", "outer": "60 au", "annuli": 1},
            "collisions": "merge",
            "velocities": "fixed",
            "populations": [bodies],
            "times": [f"{value} Myr" for value in eta],
        }
    )
    settings, power = run.settings(), KERNELS.index(kernel)
    assert settings.collisions
    rates = [0.0, 0.0, 0.0]
    rates[power] = 1 / (_NUMBER * _MASS**power * 1e6 * YEAR)
    collisions = replace(settings.collisions, kernel=(rates[0], rates[1], rates[2]))
    evolution = Evolution(build_disk(run), replace(settings, collisions=collisions))
    while not evolution.finished:
        evolution.step()
    return Solution(
        np.array([state.number[0] for state in evolution.outputs[1:]]) / _NUMBER,
        np.array([state.mass[0] for state in evolution.outputs[1:]]) / _MASS,
    )


def moment_ratios(kernel: str, order: int, last: float) -> tuple[Array, Array]:
    """Return twelve values of η from 0.05 to the last, and our moment over the exact one there."""
    eta = np.geomspace(0.05, last, 12)
    return eta, solve_kernel(kernel, eta).moment(order) / exact_moment(kernel, order, eta)


def exact_moment(kernel: str, order: int, eta: Array) -> Array:
    """Return the exact number (order 0) or second moment (order 2); η < 1 for the product."""
    if kernel == "constant":
        return {0: 1 / (1 + eta / 2), 2: 1 + eta}[order]
    if kernel == "sum":
        return {0: np.exp(-eta), 2: np.exp(2 * eta)}[order]
    return {0: 1 - eta / 2, 2: 1 / (1 - eta)}[order]


def exact_number(kernel: str, mass: Array, eta: float) -> Array:
    """Return the exact number of bodies of each whole mass, continued smoothly between them."""
    if kernel == "constant":
        return (eta / (2 + eta)) ** (mass - 1) / (1 + eta / 2) ** 2
    age, factor = (-np.expm1(-eta), np.exp(-eta)) if kernel == "sum" else (eta, 1 / mass)
    return factor * np.exp(xlogy(mass - 1, mass * age) - mass * age - gammaln(mass + 1))
