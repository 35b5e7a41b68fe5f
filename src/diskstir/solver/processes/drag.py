"""Poynting-Robertson and wind drag, which carry grains inwards from annulus to annulus.

A grain may cross the whole grid within a step, so the annuli are solved from the outside in. In a
cascade, drag competes with collisions, and each annulus has both in its own solve. It is then
given the inflow of the last evaluation, and the sweep here passes on only the difference.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from diskstir.solver.disk import Array, Disk
from diskstir.solver.implicit import implicit_end, implicit_weight
from diskstir.solver.state import State

_LEAST_DRIFT = 1e-3
"""Batches that cross less than this share of any annulus in the whole run are left alone."""
_TRACE = 1e-12
"""A cell with less than this share of its batch's fullest one passes nothing on."""
_STEEPEST = 1.5
_ECCENTRICITY_POWER = 2.5
"""Drag also rounds an orbit: e² ∝ a^(5/2) while e is small."""


class SolvedDrag(NamedTuple):
    """What the annuli's own solves have already done, in each cell."""

    received: Array
    passed_on: Array
    """The masses that came in and went out, in g."""
    turnover: Array
    """The rate at which mass leaves by drag or collisions, times the step."""


class Drag:
    def __init__(self, disk: Disk, drag: Array, duration: float) -> None:
        """`drag` is each batch's −a da/dt, for its nominal mass."""
        crossing = drag / (disk.a * disk.width)[:, None]
        self._crossing = np.where(duration * crossing.max(axis=0) > _LEAST_DRIFT, crossing, 0.0)
        self._mass = disk.mass
        self._rounding = np.append((disk.a[:-1] / disk.a[1:]) ** _ECCENTRICITY_POWER, 1.0)

    def rates(self, state: State) -> Array:
        """The share of each cell's mass that crosses its inner edge in a second."""
        rates, held = self._crossing * np.cbrt(self._mass / state.mass), state.cell_mass
        rates = np.where(held >= _TRACE * held.max(axis=0), rates, np.where(held > 0, 0.0, rates))
        if len(held) < 3:
            return rates
        # The flux at the edge, from van Leer's slope of its logarithm, gives second order.
        rise = np.clip(-np.diff(np.log(rates * held + 1e-300), axis=0), -_STEEPEST, _STEEPEST)
        rise = np.concatenate([rise[:1], rise, rise[-1:]])
        product, total = rise[:-1] * rise[1:], rise[:-1] + rise[1:]
        slope = np.divide(2 * product, total, out=np.zeros_like(total), where=product > 1e-12)
        return rates * np.divide(
            slope, -np.expm1(-slope), out=np.ones_like(slope), where=slope != 0
        )

    def move(
        self, state: State, rates: Array, step: float, solved: SolvedDrag | None = None
    ) -> tuple[State, Array]:
        """The state after a step, and the mass per second that each cell got from the next."""
        held, mass, dispersion = state.cell_mass, state.mass.copy(), state.dispersion.copy()
        dragged = step * rates
        turnover = dragged if solved is None else np.maximum(solved.turnover, dragged)
        by_drag = np.divide(dragged, turnover, out=np.ones_like(dragged), where=turnover > 0)
        ground, inflow = state.ground.copy(), np.zeros((len(held) + 1, held.shape[1]))
        for j in range(len(held) - 1, -1, -1):
            arriving, before = inflow[j + 1], held[j].copy()
            if solved is None:
                held[j] = implicit_end(before, arriving, turnover[j])
                inflow[j] = np.maximum(before + arriving - held[j], 0.0)
            else:
                extra = arriving - solved.received[j]
                kept = np.maximum(implicit_end(0.0, extra, turnover[j]), -before)
                inflow[j] = np.maximum(solved.passed_on[j] + (extra - kept) * by_drag[j], 0.0)
                held[j] = before + kept
                # The rest was hit on its way, and ends as dust below the grid.
                ground[j] += (extra - kept - (inflow[j] - solved.passed_on[j])).sum()
            if j + 1 < len(held):
                share = np.minimum(implicit_end(0.0, arriving, turnover[j]) / (held[j] + 1e-300), 1)
                weight = implicit_weight(turnover[j + 1])
                outer = weight * dispersion[:, j + 1] + (1 - weight) * state.dispersion[:, j + 1]
                outer[0] *= self._rounding[j]
                dispersion[:, j] += share * (outer - dispersion[:, j])
                mass[j] /= 1 + share * (mass[j] / mass[j + 1] - 1)
        number = np.where(self._crossing > 0, held / mass, state.number)
        moved = replace(state, number=number, mass=mass, dispersion=dispersion, ground=ground)
        return replace(moved, dragged=state.dragged + inflow[0]), inflow[1:] / step
