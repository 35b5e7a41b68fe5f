"""The normal modes of planets and rings, for the eccentricities and for the inclinations.

The orbits are the planets followed by the rings. Arrays that begin with an axis of two hold the
eccentricities first.
"""

from itertools import combinations
from typing import NamedTuple

import numpy as np

from diskstir.physics import secular
from diskstir.physics.conjunctions import cold_reach
from diskstir.physics.constants import G
from diskstir.solver.disk import Array, Disk
from diskstir.solver.processes.planets.rings import Rings

_LIGHTEST_RING = 1e-13
"""As a share of the heaviest planet. An empty ring needs a mass for the matrix to be symmetric."""
_LARGEST_RELATIVE_E = 0.9
_GRAINY = (0.4, 0.8)
"""The mean square difference between neighbouring rings over which a mode, of mean square one,
changes from a wave that the rings resolve to a piece of a continuum, whose difference is 1 to 2."""
_WAVY = (2.0, 4.0)
"""A mode's rms wavenumber times the belt's rms width, over which it changes from a shape of the
whole belt to a wave within it."""


class Modes(NamedTuple):
    """dz/dt = i A z, solved for fixed masses and thicknesses."""

    momentum: Array
    """Each orbit's circular angular momentum L. The modes keep Σ L |z|²."""
    frequency: Array
    """In rad/s: (2, modes)."""
    shape: Array
    """The orthonormal eigenvectors of √L z: (2, orbits, modes)."""
    freedom: Array
    """How far each mode counts as free precession or a wave, and not as forced: (2, modes)."""
    precession: Array
    """Each ring's own rate, with all other orbits held: (2, rings)."""
    shear: Array
    """The derivative by ln a of the rate at which rings turn if they move as one: (2, rings)."""


class Couplings:
    """The parts of the secular matrix that never change, from which `modes` are made."""

    def __init__(self, disk: Disk, rings: Rings) -> None:
        self._rings, self._star_mass = rings, disk.star_mass
        self._planet_mass = np.array([planet.mass for planet in disk.planets])
        planet_a = np.array([planet.a for planet in disk.planets])
        self._specific = np.sqrt(G * disk.star_mass * np.concatenate([planet_a, rings.a]))
        self._on_planets, self._on_rings = _with_planets(disk, rings.a)
        at_edges = _with_planets(disk, rings.edges)[1]
        rate = _diagonal(at_edges, self._planet_mass) * np.sqrt(G / (disk.star_mass * rings.edges))
        self._planet_shear = np.diff(rate) / rings.log_width
        self._among_planets = _among_planets(disk)

    def modes(self, mass: Array, thickness: Array) -> Modes:
        """The modes for rings of this mass, in g, and this rms inclination."""
        planets, rings = len(self._planet_mass), self._rings
        masses = np.concatenate([self._planet_mass, mass])
        masses[planets:] += _LIGHTEST_RING * self._planet_mass.max()
        among_rings = _among_rings(rings, thickness)
        pairs = np.block(
            [
                [self._among_planets, self._on_planets.transpose(0, 2, 1)],
                [self._on_rings, among_rings],
            ]
        )
        weight = np.sqrt(G * masses / self._specific)
        matrix = np.array([-pairs[1], pairs[2]]) * np.outer(weight, weight)
        each = np.arange(len(masses))
        matrix[:, each, each] += _diagonal(pairs, masses) * G / self._specific
        frequency, shape = np.linalg.eigh(matrix)

        per_mass = G / self._specific[planets:]
        own = np.array([(among_rings[0] - among_rings[1]) @ mass * per_mass, 0 * mass])
        momentum = masses * self._specific
        return Modes(
            momentum,
            frequency,
            shape,
            _freedom(shape[:, planets:], momentum[planets:], np.log(rings.a)),
            precession=matrix[:, each[planets:], each[planets:]],
            shear=self._planet_shear + np.gradient(own, np.log(rings.a), axis=1),
        )


def _diagonal(pairs: Array, masses: Array) -> Array:
    """Σ m P and −Σ m V of each orbit."""
    return np.array([pairs[0] @ masses, -pairs[2] @ masses])


def _among_planets(disk: Disk) -> Array:
    """P, Q and V between all planets: (3, planets, planets).

    Each pair is coupled as strongly as its starting relative eccentricity makes it.
    """
    planets = disk.planets
    pairs = np.zeros((3, len(planets), len(planets)))
    for j, k in combinations(np.argsort([planet.a for planet in planets]), 2):
        inner, outer = planets[j], planets[k]
        apart = outer.e * np.exp(1j * (outer.pericentre - inner.pericentre)) - inner.e
        e = min(abs(apart), _LARGEST_RELATIVE_E)
        zone = 1 + cold_reach((inner.mass + outer.mass) / disk.star_mass)
        held = max(outer.a, inner.a * (1 + e) * zone)
        linear, felt = secular.coupling(held, inner.a), secular.eccentric_coupling(held, inner.a, e)
        precession = linear.precession * felt.forcing / linear.forcing
        pairs[:, j, k] = pairs[:, k, j] = precession, felt.forcing, felt.vertical
    return pairs


def _with_planets(disk: Disk, a: Array) -> Array:
    """P, Q and V between orbits at `a` and each planet, as the planet and as the orbit feels them.

    The shape is (2, 3, orbits, planets). They have a pole at the planet. Within its chaotic zone,
    where scattering takes over, they keep the value at the zone's nearer edge.
    """
    columns = []
    for planet in disk.planets:
        zone = 1 + cold_reach(planet.mass / disk.star_mass)
        inside = np.minimum(a, planet.a * (1 - planet.e) / zone)
        held = np.where(a < planet.a, inside, np.maximum(a, planet.a * (1 + planet.e) * zone))
        felt = secular.eccentric_coupling(held, planet.a, planet.e)
        # A planet's own precession gains far less from its e than that of the orbits round it.
        columns.append(
            [felt._replace(precession=secular.coupling(held, planet.a).precession), felt]
        )
    return np.array(columns).transpose(1, 2, 3, 0)


def _among_rings(rings: Rings, thickness: Array) -> Array:
    """P, Q and V between all rings: (3, rings, rings)."""
    a, width = rings.a, rings.log_width
    first, second = np.triu_indices(len(a))
    softening = np.sqrt((thickness[first] ** 2 + thickness[second] ** 2) / 2)
    # At this distance from itself, a ring completes the sum over the logarithmic part of P − Q.
    other = np.where(first == second, a[first] * np.exp(width[first] / (2 * np.pi)), a[second])
    upper = np.array(secular.coupling(a[first], other, softening))

    # A sum over thin rings misses the stiffness within each. The neighbours make up for it, so
    # that long waves run at the continuous belt's speed to second order in the rings' width.
    is_next, spacing = second == first + 1, np.diff(np.log(a))
    ratio = np.minimum(np.pi * softening[is_next] / spacing, 30.0)
    vertical = 2 * ratio / np.expm1(2 * ratio)
    planar = 2 * vertical - (ratio / np.sinh(ratio)) ** 2
    upper[:, is_next] += np.array([planar, planar, vertical]) / (4 * np.pi * a[1:] * spacing**2)

    pairs = np.empty((3, len(a), len(a)))
    pairs[:, first, second] = pairs[:, second, first] = upper
    return pairs


def _freedom(shape: Array, momentum: Array, log_a: Array) -> Array:
    """`Modes.freedom`, from the rings' part of the modes."""
    steps = np.diff(shape / np.sqrt(momentum)[:, None], axis=1) ** 2
    between = np.minimum(momentum[1:], momentum[:-1])
    continuum = ramp(between @ steps, *_GRAINY)
    share = momentum / momentum.sum()
    variance = share @ (log_a - share @ log_a) ** 2
    turns = np.sqrt(variance * (between / np.diff(log_a) ** 2) @ steps)
    return continuum + (1 - continuum) * ramp(turns, *_WAVY) * (shape**2).sum(axis=1)


def ramp(values: Array, start: float, end: float) -> Array:
    """Zero up to `start`, one from `end` on, and a straight line between."""
    return np.clip((values - start) / (end - start), 0.0, 1.0)
