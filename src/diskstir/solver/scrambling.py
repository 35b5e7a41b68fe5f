"""Which conjunctions of a disk are scrambled, so that their kicks add up, for `ohtsuki2002`.

The formulae are those of physics/conjunctions.py. Every reach is a separation ε = Δa / a.
"""

from typing import NamedTuple

import numpy as np

from diskstir.physics import conjunctions, ohtsuki2002, radial_kernel
from diskstir.physics.conjunctions import ECCENTRIC_POWER, LAST_RESONANCE
from diskstir.physics.elementary import choose, exp, larger, log, smaller
from diskstir.physics.encounters import encounter_rate
from diskstir.solver.compilation.vector_math import inline_formulae, inlined
from diskstir.solver.disk import Array
from diskstir.solver.pairs import (
    HALF_WIDTH,
    LANES,
    MASS,
    OMEGA,
    PER_AREA,
    A,
    Sources,
    pair_half_width,
)

inline_formulae(conjunctions, ohtsuki2002, radial_kernel)

_NEGLIGIBLE_SHARE = 1e-9


class Scrambling(NamedTuple):
    """What the present state gives each cell."""

    bulk_e_squared: Array
    """The e² of most of its bodies, which leaves out a scattered few among cold ones."""
    e_factor: Array
    """The fifth root of that e, by which the eccentric reach grows."""
    continuum: Array
    """The share of its distant kicks that add up at any separation, as one body of very many."""


class Perturbers(NamedTuple):
    """The cells whose bodies are too few to make a continuum."""

    a: Array
    half_width: Array
    omega: Array
    mass: Array
    number: Array
    """Their bodies, times the share of their kicks that the continuum leaves out."""
    e_squared: Array
    reach: Array
    """The chaotic zone in a belt of circular orbits."""
    eccentric_reach: Array
    """For a belt with e = 1."""


class Swarms(NamedTuple):
    """The swarms of one annulus: their mass-weighted e², and d⟨(Δa/a)²⟩/dt from each other."""

    e_squared: float
    diffusion: float


@inlined
def scrambling(sources: Sources, cells: Array, hill: Array, in_swarm: Array) -> Scrambling:
    """The scrambling of all cells, where `hill` is χ between two bodies of each batch.

    `in_swarm` is zero for individual bodies, and one otherwise.
    """
    batches, size = len(hill), len(in_swarm)
    number = sources.number * in_swarm
    others = _equivalent_others(number, cells[MASS], batches)
    bulk_e = _bulk_e(sources.e_squared, number, cells[A], batches)
    found = Scrambling(bulk_e**2, np.ones(size), np.zeros(size))
    for start in range(0, size - LANES, batches):
        e_squared, held = sources.e_squared[start:], sources.number[start:]
        is_swarm, continuum = in_swarm[start:], found.continuum[start:]
        for batch in range(batches):
            wander = np.sqrt(e_squared[batch] + hill[batch] ** 2)
            share = conjunctions.continuum_share(others[batch], wander)
            continuum[batch] = choose(held[batch] > 0, is_swarm[batch] * share, 0.0)
    for cell in range(size - LANES):
        found.e_factor[cell] = exp(ECCENTRIC_POWER * log(bulk_e[cell]))
    return found


@inlined
def perturbers(
    sources: Sources, scrambled: Scrambling, cells: Array, star_mass: float
) -> Perturbers:
    """The cells that stir through separate resonances."""
    chosen = np.flatnonzero((sources.number > 0) & (scrambled.continuum < 1 - _NEGLIGIBLE_SHARE))
    mass = cells[MASS][chosen]
    reach, eccentric_reach = np.empty(len(chosen)), np.empty(len(chosen))
    for index, cell in enumerate(chosen):
        mass_ratio, e = mass[index] / star_mass, np.sqrt(scrambled.bulk_e_squared[cell])
        reach[index] = conjunctions.overlap_reach(mass_ratio, e)
        eccentric_reach[index] = conjunctions.eccentric_reach(mass_ratio, 1.0)
    return Perturbers(
        cells[A][chosen],
        cells[HALF_WIDTH][chosen],
        cells[OMEGA][chosen],
        mass,
        sources.number[chosen] * (1 - scrambled.continuum[chosen]),
        sources.e_squared[chosen],
        reach,
        eccentric_reach,
    )


@inlined
def resonant_heating(
    annulus: int,
    bodies: Perturbers,
    sources: Sources,
    cells: Array,
    rings: Array,
    hill: Array,
    in_swarm: Array,
    star_mass: float,
) -> float:
    """de²/dt of an annulus's swarms, as they diffuse through resonances outside chaotic zones."""
    if len(bodies.a) == 0:
        return 0.0
    belt = annulus_swarms(annulus, sources, cells, hill, in_swarm, star_mass)
    own_a, own_omega = rings[A, annulus], rings[OMEGA, annulus]
    e, e_factor = np.sqrt(belt.e_squared), belt.e_squared**0.1
    heating = 0.0
    for j in range(len(bodies.a)):
        a, omega = 0.5 * (own_a + bodies.a[j]), 0.5 * (own_omega + bodies.omega[j])
        middle = abs(own_a - bodies.a[j]) / a
        half = pair_half_width(rings[HALF_WIDTH, annulus], bodies.half_width[j]) / a
        start = larger(bodies.reach[j], bodies.eccentric_reach[j] * e_factor)
        start = larger(start, np.sqrt(belt.e_squared + bodies.e_squared[j]))
        near, far = larger(middle - half, start), smaller(middle + half, LAST_RESONANCE)
        # An annulus that holds the body also has a part on its other side.
        opposite = smaller(half - middle, LAST_RESONANCE)
        at_near = radial_kernel.tail_beyond(near * near)
        tail = choose(far > near, at_near - radial_kernel.tail_beyond(far * far), 0.0)
        tail += choose(opposite > near, at_near - radial_kernel.tail_beyond(opposite**2), 0.0)

        mass = bodies.mass[j]
        share = conjunctions.crossing_share(
            np.sqrt(near * far), mass / star_mass, e, belt.diffusion / omega
        )
        density = bodies.number[j] * mass / (4 * np.pi * a * a * half)
        heating += encounter_rate(a, omega, density, 1.0, star_mass) * mass * tail * share
    return heating


@inlined
def _bulk_e(e_squared: Array, number: Array, a: Array, batches: int) -> Array:
    """Each cell's e, but no more above that of its batch in another annulus than Δa / a.

    Orbits span e a, so one population cannot have a steeper gradient. Where there is one, scattered
    bodies have landed among cold ones, and the rms e does not bring the cold ones near a planet.
    """
    bulk, cells = np.sqrt(e_squared), len(number) - LANES
    ceiling = np.empty(batches)
    for first, stop, step in ((0, cells, batches), (cells - batches, -batches, -batches)):
        ceiling[:] = np.inf
        for start in range(first, stop, step):
            here, before = a[start:], a[start if start == first else start - step :]
            own, held = bulk[start:], number[start:]
            for batch in range(batches):
                apart = 2 * abs(here[batch] - before[batch]) / (here[batch] + before[batch])
                lowest = smaller(own[batch], ceiling[batch] + apart)
                ceiling[batch] = choose(held[batch] > 0, lowest, ceiling[batch] + apart)
                own[batch] = choose(held[batch] > 0, lowest, own[batch])
    return bulk


@inlined
def _equivalent_others(number: Array, mass: Array, batches: int) -> Array:
    """The disk's other bodies, for one of each batch. Lighter ones count by their mass squared."""
    total, others = np.zeros(batches), np.empty(batches)
    for start in range(0, len(number) - LANES, batches):
        for batch in range(batches):
            total[batch] += number[start + batch]
    for batch in range(batches):
        bodies = 0.0
        for other in range(batches):
            bodies += total[other] * smaller(mass[other] / mass[batch], 1.0) ** 2
        others[batch] = max(bodies - 1, 0.0)
    return others


@inlined
def annulus_swarms(
    annulus: int, sources: Sources, cells: Array, hill: Array, in_swarm: Array, star_mass: float
) -> Swarms:
    """An annulus's swarms, taken together."""
    batches = len(hill)
    start = annulus * batches
    total = e_squared = i_squared = diffusion = 0.0
    for cell in range(start, start + batches):
        mass = sources.number[cell] * in_swarm[cell] * cells[MASS, cell]
        total += mass
        e_squared += mass * sources.e_squared[cell]
        i_squared += mass * sources.i_squared[cell]
    if total == 0:
        return Swarms(0.0, 0.0)
    e_squared, i_squared = e_squared / total, i_squared / total
    for batch in range(batches):
        cell, inverse_hill = start + batch, 1 / hill[batch]
        e_hill = np.sqrt(e_squared + sources.e_squared[cell]) * inverse_hill
        i_hill = np.sqrt(i_squared + sources.i_squared[cell]) * inverse_hill
        mass = cells[MASS, cell]
        density = sources.number[cell] * in_swarm[cell] * mass * cells[PER_AREA, cell]
        rate = encounter_rate(cells[A, cell], cells[OMEGA, cell], density, inverse_hill, star_mass)
        diffusion += rate * mass * ohtsuki2002.total_scattering(e_hill, i_hill)
    return Swarms(e_squared, diffusion)
