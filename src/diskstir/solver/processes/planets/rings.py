"""The rings on which secular theory is solved, and the way between them and the annuli.

Wide annuli are cut and very narrow ones are joined, so that neither the accuracy nor the cost of
the secular solution depends on the run's grid.
"""

import numpy as np

from diskstir.solver.disk import Array, Disk

_WIDEST = 0.02
"""A ring's width in ln a, unless the belt would then have more than `_MOST` rings."""
_FEWEST, _MOST = 32, 128
"""The numbers of rings across the starting belt beyond which annuli are cut or joined."""
_WIDENING = 0.15
"""Outside the starting belt, rings may be wider by this share of their distance from it."""
_TRACE = 1e-6


class Rings:
    def __init__(self, disk: Disk) -> None:
        self.edges = _ring_edges(disk)
        self.a = (self.edges[1:] + self.edges[:-1]) / 2
        self.log_width = np.diff(np.log(self.edges))
        # A piece is the part that one ring and one annulus have in common.
        cuts = np.union1d(self.edges, disk.edges)
        middles = (cuts[1:] + cuts[:-1]) / 2
        self._ring = np.searchsorted(self.edges, middles) - 1
        self._annulus = disk.annulus_of(middles)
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


def _ring_edges(disk: Disk) -> Array:
    logs = np.log(disk.edges)
    widths, middles = np.diff(logs), np.log(disk.a)
    in_belt = (disk.number > _TRACE * disk.number.max(axis=0)).any(axis=1)
    span = widths[in_belt].sum()
    below = np.maximum.accumulate(np.where(in_belt, middles, -np.inf))
    above = np.minimum.accumulate(np.where(in_belt, middles, np.inf)[::-1])[::-1]
    extra = _WIDENING * np.minimum(middles - below, above - middles)
    narrowest = span / _MOST + extra
    widest = max(min(_WIDEST, span / _FEWEST), span / _MOST) + extra

    edges = [disk.edges[0]]
    for j, outer in enumerate(disk.edges[1:]):
        is_border = j + 1 == len(widths) or in_belt[j] != in_belt[j + 1]
        if is_border or np.log(outer / edges[-1]) > narrowest[j] / 1.5:
            parts = int(np.ceil(widths[j] / widest[j] - 0.25))
            edges += [*np.linspace(edges[-1], outer, max(parts, 1) + 1)[1:-1], outer]
    return np.array(edges)
