"""Counting the bodies near a given one, so that a rare body neither stirs nor hits itself."""

import numpy as np

from diskstir.solver.compilation.vector_math import leaf, subroutine
from diskstir.solver.disk import Array

_CROWDED = 1e4


@leaf
def within_window(values: Array, edges: Array, annulus: int, width: float) -> float:
    """The sum of an amount per annulus over a window of this width round the annulus's middle."""
    middle = 0.5 * (edges[annulus] + edges[annulus + 1])
    inner, outer, total = middle - 0.5 * width, middle + 0.5 * width, 0.0
    j = annulus
    while j > 0 and edges[j] > inner:
        j -= 1
    while j < len(values) and edges[j] < outer:
        covered = min(edges[j + 1], outer) - max(edges[j], inner)
        total += values[j] * covered / (edges[j + 1] - edges[j])
        j += 1
    return total


@subroutine
def other_bodies_share(number: Array, edges: Array, annulus: int, windows: Array) -> Array:
    """1 − 1/N for each batch of a mass grid, where N counts its bodies and all heavier ones.

    Each batch is counted within its own window. One of the N is the body itself, so the share is
    zero for bodies that each have a window to themselves.
    """
    shares, count = np.ones(len(windows)), 0.0
    for k in range(len(windows) - 1, -1, -1):
        count += within_window(number[:, k], edges, annulus, windows[k])
        shares[k] = 1 - 1 / count if count > 1 else 0.0
        if count > _CROWDED:
            break
    return shares
