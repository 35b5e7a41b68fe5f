"""The coherent motion of the rings, as the annuli see it."""

from typing import NamedTuple

import numpy as np

from diskstir.solver.disk import Array
from diskstir.solver.processes.planets.rings import Rings
from diskstir.solver.state import Coherent

_MOST_TURNS = 6
"""Winding with more turns than this across the belt no longer shows in its rms e and i."""


class Profile(NamedTuple):
    """The eccentricity and the inclination vectors within each annulus: (2, annuli)."""

    mean: np.ndarray
    mean_square: Array
    """It exceeds |mean|² by the winding within the annulus that has not yet become random."""


def profile(rings: Rings, coherent: Coherent) -> Profile:
    """Average over each annulus, with the free part wound up within each ring."""
    left = np.sinc(coherent.winding * rings.log_width / (2 * np.pi))
    mean = coherent.rings - coherent.free * (1 - left)
    squares = np.abs(mean) ** 2 + np.abs(coherent.free) ** 2 * (1 - left**2)
    return Profile(rings.on_annuli(mean), rings.on_annuli(squares))


def beat(rings: Rings, coherent: Coherent) -> Array:
    """What the phase of the mixed part adds to each annulus's mean e² and i²: (2, annuli).

    An orbit's own e swings between the sum and the difference of its forced and its free part,
    whether or not other orbits cross it. Only tight winding averages that out.
    """
    left = np.sinc(coherent.winding * rings.log_width / (2 * np.pi))
    left /= 1 + (coherent.winding * rings.span / (2 * np.pi * _MOST_TURNS)) ** 4
    forced = coherent.rings - coherent.free
    return rings.on_annuli(2 * left * (forced * coherent.mixed.conj()).real)
