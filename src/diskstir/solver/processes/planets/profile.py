"""The coherent motion of the rings, as the annuli see it."""

from typing import NamedTuple

import numpy as np

from diskstir.solver.disk import Array
from diskstir.solver.processes.planets.rings import Rings
from diskstir.solver.state import Coherent, State

_TINY = 1e-300
_DEEPEST_TROUGH = 1e-2
_MOST_TURNS = 6
"""Winding with more turns than this across the belt no longer shows in its rms e and i."""


class Profile(NamedTuple):
    """The eccentricity and the inclination vectors within each annulus: (2, annuli)."""

    mean: np.ndarray
    mean_square: Array
    """It exceeds |mean|² by the winding within the annulus that has not yet become random."""


def profile(rings: Rings, coherent: Coherent) -> Profile:
    """The coherent motion that encounters with a planet feel."""
    return Profile(*map(rings.on_annuli, _within_rings(rings, coherent)))


def stored_profile(rings: Rings, state: State) -> tuple[Profile, Array]:
    """The coherent motion as it is stored, and a factor on each annulus's random e² and i².

    An orbit's own e beats between the sum and the difference of its forced and its free part,
    whether or not other orbits cross it, and only tight winding averages that out. So that the
    two stored parts add up to the orbits' own e² and i², the beat is added to the coherent one.
    Where a trough is deeper than that, the random one is lowered.
    """
    coherent, weight = state.coherent, state.cell_mass + _TINY
    assert coherent is not None
    mass = weight.sum(axis=1)
    random = rings.means((state.dispersion * (weight / mass[:, None])).sum(axis=2), mass)
    left = _unwound(rings, coherent)
    left /= 1 + (coherent.winding * rings.span / (2 * np.pi * _MOST_TURNS)) ** 4
    # Collisions damp the beat along with the random motion.
    left *= np.sqrt(random / np.maximum(np.abs(coherent.mixed) ** 2, random))
    mean, squares = _within_rings(rings, coherent)
    squares += 2 * left * ((coherent.rings - coherent.free) * coherent.mixed.conj()).real
    lowered = np.maximum(random + np.minimum(squares, 0.0), _DEEPEST_TROUGH * random)
    squares = np.maximum(squares, 0.0)
    mean *= np.minimum(np.sqrt(squares) / (np.abs(mean) + _TINY), 1.0)
    factor = rings.on_annuli(lowered) / rings.on_annuli(random)
    return Profile(rings.on_annuli(mean), rings.on_annuli(squares)), factor


def _unwound(rings: Rings, coherent: Coherent) -> Array:
    """The mean over each ring of a unit vector that winds as the free part does."""
    return np.sinc(coherent.winding * rings.log_width / (2 * np.pi))


def _within_rings(rings: Rings, coherent: Coherent) -> Profile:
    left = _unwound(rings, coherent)
    mean = coherent.rings - coherent.free * (1 - left)
    return Profile(mean, np.abs(mean) ** 2 + np.abs(coherent.free) ** 2 * (1 - left**2))
