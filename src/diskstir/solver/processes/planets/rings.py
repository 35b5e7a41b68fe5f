"""The rings on which secular theory is solved, and the way between them and the annuli.

The rings follow the belt and not the run's grid, so neither the accuracy nor the cost of the
secular solution depends on the annuli.
"""

from itertools import pairwise

import numpy as np

from diskstir.solver.disk import Array, Disk

_WIDTH = 0.01
"""A ring's width in ln a, as far as the next two allow."""
_FEWEST, _MOST = 32, 128
"""The limits on the number of rings across the starting belt."""
_WIDENING = 0.15
"""Outside the starting belt, rings may be wider by this share of their distance from it."""
_TRACE = 1e-6


class Rings:
    def __init__(self, disk: Disk) -> None:
        in_belt = (disk.number > _TRACE * disk.number.max(axis=0)).any(axis=1)
        self.span = np.diff(np.log(disk.edges))[in_belt].sum()
        """The starting belt's width in ln a."""
        self.edges = _ring_edges(disk, in_belt, self.span)
        self.a = (self.edges[1:] + self.edges[:-1]) / 2
        self.log_width = np.diff(np.log(self.edges))
        # A piece is the part that one ring and one annulus have in common.
        cuts = np.union1d(self.edges, disk.edges)
        self._ring = np.searchsorted(self.edges, cuts[:-1], side="right") - 1
        self._annulus = disk.annulus_of(cuts[:-1])
        self._share = np.diff(cuts) / disk.width[self._annulus]
        self._first_piece = (
            np.searchsorted(cuts, self.edges[:-1]),
            np.searchsorted(cuts, disk.edges[:-1]),
        )

    def totals(self, amount: Array) -> Array:
        """Each ring's part of an amount that is spread evenly over each annulus, the last axis."""
        pieces = amount[..., self._annulus] * self._share
        return np.add.reduceat(pieces, self._first_piece[0], axis=-1)

    def means(self, values: Array, weight: Array) -> Array:
        """Each ring's weighted mean of the annuli's values; the plain mean where all is empty."""
        weight = weight + 1e-30 * weight.max() + 1e-200
        return self.totals(values * weight) / self.totals(weight)

    def on_annuli(self, values: np.ndarray) -> np.ndarray:
        """Each annulus's mean of the rings' values, which run along the last axis."""
        pieces = values[..., self._ring] * self._share
        return np.add.reduceat(pieces, self._first_piece[1], axis=-1)


def _ring_edges(disk: Disk, in_belt: np.ndarray, span: float) -> Array:
    logs, middles = np.log(disk.edges), np.log(disk.a)
    below = np.maximum.accumulate(np.where(in_belt, middles, -np.inf))
    above = np.minimum.accumulate(np.where(in_belt, middles, np.inf)[::-1])[::-1]
    width = np.clip(_WIDTH, span / _MOST, span / _FEWEST)
    width = width + _WIDENING * np.minimum(middles - below, above - middles)
    count = np.append(0.0, np.cumsum(np.diff(logs) / width))
    count *= min(2 * _MOST / count[-1], 1.0)

    # The belt's two ends are edges of rings too.
    ends = np.unique([0, *(np.flatnonzero(in_belt)[[0, -1]] + [0, 1]), len(middles)])
    edges = [disk.edges[0]]
    for first, last in pairwise(ends):
        marks = np.linspace(count[first], count[last], round(count[last] - count[first]) + 1)
        edges += [*np.exp(np.interp(marks[1:-1], count, logs)), disk.edges[last]]
    return np.array(edges)
