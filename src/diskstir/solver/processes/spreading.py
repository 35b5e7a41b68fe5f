"""Radial transport: bodies hop between neighbouring annuli and carry their random energy.

The hop rates match the mean and the variance of the change in z = 1/a, which is orbital energy.
Each step is implicit, so numbers stay positive and their sum is kept to rounding.
"""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from diskstir.solver.compilation.kernel_cache import compiled
from diskstir.solver.disk import Array, Disk
from diskstir.solver.state import State

_TRACE = 1e-10
"""An empty annulus stays so, unless it gets this share of its batch's fullest one."""
_LEAST_ANNULUS = 1e-7
"""On a mass grid it must also get this share of the fullest annulus's whole mass."""
_SUBSTEPS = 12
_TINY = np.finfo(float).tiny


class Hops:
    """The hops between neighbours on a radial grid with these edges."""

    def __init__(self, edges: Array) -> None:
        a = (edges[1:] + edges[:-1]) / 2
        # One more annulus beyond each edge takes what leaves the grid.
        z = 1 / np.concatenate([[edges[0] ** 2 / a[0]], a, [edges[-1] ** 2 / a[-1]]])
        self.inward = (z[:-2] - z[1:-1])[:, None]
        self.outward = (z[1:-1] - z[2:])[:, None]

    def least_variance(self, drift: Array) -> Array:
        """A drift with less variance than this would need a negative hop rate."""
        return np.maximum(drift * self.inward, -drift * self.outward)

    def expected(self, drift: Array, variance: Array) -> Array:
        """The inward and outward hops that give this ⟨Δz⟩ and ⟨Δz²⟩: (2, annuli, batches)."""
        inward, outward = self.inward, self.outward
        variance = np.maximum(variance, self.least_variance(drift))
        hops = np.array(
            [(variance + drift * outward) / inward, (variance - drift * inward) / outward]
        )
        return np.maximum(hops / (inward + outward), 0.0)

    @staticmethod
    def moved(amount: Array, hops: Array) -> Array:
        """An amount per cell, after those hops."""
        return _hop(np.ascontiguousarray(amount), np.ascontiguousarray(hops))[0]


class Spreading:
    def __init__(self, disk: Disk) -> None:
        self._hops = Hops(disk.edges)
        self._is_swarm = ~disk.is_placed
        self._on_mass_grid = disk.mean_mass is not None
        self.fullest = np.maximum(disk.number.max(axis=0), _TINY)
        """Each batch's largest number in one annulus at t = 0."""

    def rates(self, state: State, transport: Array) -> Array:
        """The transport rates, with empty annuli taking those of the nearest that has bodies.

        Without rates they would be walls, on which the front of a ring would pile up.
        """
        nearest = np.take_along_axis(transport, _nearest(state.number > 0)[None], axis=1)
        return np.where(self._is_swarm, nearest, 0.0)

    def move(self, state: State, impulse: Array) -> State:
        """Apply ⟨Δz⟩, ⟨Δz²⟩ and the drift of e² relative to its bodies, (3, annuli, batches)."""
        drift, variance, energy_drift = impulse
        inward, outward = self._hops.inward, self._hops.outward
        variance = np.maximum(variance, self._hops.least_variance(drift))
        hops = self._hops.expected(drift, variance)
        bias = energy_drift / np.maximum(variance, _TINY)
        # The energy drift is a first-order term; unbounded, a hop could arrive with no e at all.
        carried = 1 + np.clip(np.array([bias * outward, -bias * inward]), -0.5, 0.5)

        number, (e_squared, i_squared) = state.number, state.dispersion
        moved, lost = _hop(number, hops)
        fullest, weight, moved_weight = self.fullest, number, moved
        if self._on_mass_grid:
            # A batch's bodies then differ between annuli, and e² and i² go with their mass.
            fullest, weight = number.max(axis=0), state.cell_mass
            moved_weight, lost = _hop(weight, hops)
            # Rare large bodies alone must not found an annulus: they would grow without limit.
            reached = moved_weight.sum(axis=1, keepdims=True)
            fullest = np.where(reached > _LEAST_ANNULUS * reached.max(), fullest, np.inf)
        else:
            lost = lost * state.mass[0]
        amounts = (
            moved,
            moved_weight,
            _hop(weight * e_squared, hops * carried)[0],
            _hop(weight * i_squared, hops)[0],
        )
        # Traces go back to the nearest annulus with bodies, so that tails stay finite.
        home = _nearest((number > 0) | (moved > _TRACE * fullest))
        cell = (home * number.shape[1] + np.arange(number.shape[1])).ravel()
        gathered = [np.bincount(cell, amount.ravel(), number.size) for amount in amounts]
        totals = np.array(gathered, dtype=float).reshape(4, *number.shape)
        moved, weight, energy = totals[0], totals[1], totals[2:]
        is_filled = (moved > 0) & (energy > 1e-200).all(axis=0)
        mass = state.mass
        if self._on_mass_grid:
            mass = np.divide(weight, moved, out=mass.copy(), where=is_filled & self._is_swarm)
        return replace(
            state,
            number=moved,
            mass=mass,
            dispersion=np.divide(energy, weight, out=state.dispersion.copy(), where=is_filled),
            lost=state.lost + lost,
        )


def _nearest(is_held: NDArray[np.bool_]) -> NDArray[np.intp]:
    """For each cell, the nearest annulus where its batch is held; its own if there is none."""
    annuli = len(is_held)
    own = np.arange(annuli)[:, None]
    below = np.maximum.accumulate(np.where(is_held, own, -2 * annuli))
    above = np.minimum.accumulate(np.where(is_held, own, 3 * annuli)[::-1])[::-1]
    return np.where(is_held.any(axis=0), np.where(own - below <= above - own, below, above), own)


@compiled(error_model="numpy")
def _hop(amount: Array, hops: Array) -> tuple[Array, Array]:
    """Backward-Euler substeps of a chain with expected inward and outward hops per annulus."""
    annuli, batches = amount.shape
    amount, lost = amount.copy(), np.zeros((2, batches))
    pivot = np.empty(annuli)
    for batch in range(batches):
        inward, outward = hops[0, :, batch] / _SUBSTEPS, hops[1, :, batch] / _SUBSTEPS
        column = amount[:, batch]
        # The pivots are built from sums alone: a difference would lose the conservation.
        staying = 1.0
        for j in range(annuli):
            kept = 1 + inward[j] * staying
            pivot[j] = kept + outward[j]
            staying = kept / pivot[j]
        for _ in range(_SUBSTEPS):
            for j in range(1, annuli):
                column[j] += column[j - 1] * (outward[j - 1] / pivot[j - 1])
            column[-1] /= pivot[-1]
            for j in range(annuli - 2, -1, -1):
                column[j] = (column[j] + inward[j + 1] * column[j + 1]) / pivot[j]
            lost[0, batch] += inward[0] * column[0]
            lost[1, batch] += outward[-1] * column[-1]
    return amount, lost
