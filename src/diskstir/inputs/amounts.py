"""How many of a swarm's bodies each annulus holds at the start."""

import numpy as np

from diskstir.inputs.population import Population
from diskstir.inputs.sections import InvalidKeyError
from diskstir.solver.disk import Array

# A range typed to seven digits misses an annulus's edge by up to this part of a.
_TYPING_ERROR = 1e-6
_THICKEST_SLIVER = 1e-3
_MOST_BODIES = 1e100


def bodies_per_annulus(population: Population, edges: Array) -> Array:
    """A swarm's numbers, (annuli, batches), from the exact integral over each annulus."""
    if population.at:
        return np.zeros((len(edges) - 1, 1))
    profile = population.surface_density
    key = population.given("surface_density", "count", "total_mass")[0]
    inner, outer = population.between or (edges[0], edges[-1])
    if profile:
        inner, outer = max(inner, profile.extent[0]), min(outer, profile.extent[1])
    if inner >= outer:
        raise InvalidKeyError(key, "puts no bodies on the grid")
    covered = _covered_edges(edges, inner, outer)
    bodies_per_gram = population.batch_shares / population.batch_mass
    with np.errstate(all="ignore"):
        mass = profile.mass_between(covered) if profile else np.diff(covered)
        if mass.sum() == 0:
            raise InvalidKeyError(key, "puts no bodies on the grid")
        if population.count:
            number = np.outer(mass / mass.sum(), bodies_per_gram * population.mean_mass)
            number *= population.count
        else:
            scale = population.total_mass / mass.sum() if population.total_mass else 1.0
            number = np.outer(mass * scale, bodies_per_gram)
    if not number.sum() < _MOST_BODIES:
        raise InvalidKeyError(key, f"gives more than {_MOST_BODIES:g} bodies")
    return number


def _covered_edges(edges: Array, inner: float, outer: float) -> Array:
    """The edges cut to a range, which leaves no sliver in an annulus that it merely touches."""
    cut = np.clip(edges, inner, outer)
    overlap = np.diff(cut)
    thin = _THICKEST_SLIVER * np.minimum(np.diff(edges), overlap.max())
    kept = np.flatnonzero(overlap > np.minimum(_TYPING_ERROR * edges[1:], thin))
    return np.clip(cut, cut[kept[0]], cut[kept[-1] + 1])
