"""Encounters between planets and the belt, at the rates that `ohtsuki2002` gives a placed body."""

import numpy as np

from diskstir.physics import conjunctions, radial_kernel, resonances
from diskstir.physics.conjunctions import LAST_RESONANCE
from diskstir.physics.orbits import hill_factor, orbital_frequency
from diskstir.solver import pairs
from diskstir.solver.compilation.kernel_cache import compiled
from diskstir.solver.compilation.vector_math import KERNEL, inline_formulae, inlined
from diskstir.solver.disk import Array, Disk
from diskstir.solver.grouping import Stirrers, blank_stirrers, copy_cell
from diskstir.solver.models.ohtsuki2002 import (
    Factors,
    Model,
    PairTables,
    near_sums,
    one_row,
    store_rates,
)
from diskstir.solver.pairs import HALF_WIDTH, LANES, MASS, OMEGA, A, Target
from diskstir.solver.processes.planets.profile import profile
from diskstir.solver.processes.planets.rings import Rings
from diskstir.solver.scrambling import (
    Swarms,
    annulus_swarms,
    perturbers,
    resonant_heating,
    scrambling,
)
from diskstir.solver.state import Coherent, State

inline_formulae(resonances)

_LEAST_STRENGTH = 1e-3
_LARGEST_E = 0.3
"""Planets that even so eccentric a belt would not reach are left out."""


class Scattering:
    def __init__(self, disk: Disk) -> None:
        self._rings = Rings(disk)
        mass, a, e = np.array([(planet.mass, planet.a, planet.e) for planet in disk.planets]).T
        nearest = np.clip(a, disk.edges[0], disk.edges[-1])
        reach = conjunctions.overlap_reach(mass / disk.star_mass, _LARGEST_E)
        reach = np.maximum(np.maximum(reach, LAST_RESONANCE), _LARGEST_E + e)
        self._near = np.flatnonzero(2 * np.abs(a - nearest) / (a + nearest) < reach)
        self._resonances = _resonances(disk)
        # The planets as cells of no width, padded, with a last slot for the cell that they stir.
        slots = np.pad(self._near, (0, -len(self._near) % LANES + 1))
        self._cells = np.ones((pairs.PER_AREA + 1, len(slots)))
        self._cells[[A, MASS]], self._cells[HALF_WIDTH] = (a[slots], mass[slots]), 0.0
        self._cells[OMEGA] = orbital_frequency(disk.star_mass, a[slots])
        self._relative: tuple[Coherent, Array] | None = None

    @property
    def acts(self) -> bool:
        """Whether any planet is near enough to the grid."""
        return len(self._near) + len(self._resonances) > 0

    def rates(
        self, model: pairs.PairModel, state: State, own: Array, others: Array, channels: int
    ) -> Array:
        """The channels that the planets add to those of `PairModel.evaluate`."""
        assert isinstance(model, Model) and state.coherent is not None
        out = np.zeros((*state.number.shape, channels))
        belt = model.cells, model.rings, model.own_hill, model.in_swarm
        planets = self._cells, self._relative_motion(state.coherent), self._resonances
        _sum_rates(own, others, state.number, *belt, *planets, model.factors, out)
        return out

    def _relative_motion(self, coherent: Coherent) -> Array:
        """Each planet's e² and i² relative to each annulus: (2, annuli, planets)."""
        if self._relative is None or self._relative[0] is not coherent:
            mean, squares = (each[..., None] for each in profile(self._rings, coherent))
            apart = np.abs(coherent.planets[:, None, self._near] - mean) ** 2
            self._relative = coherent, apart + np.maximum(squares - np.abs(mean) ** 2, 1e-24)
        return self._relative[1]


def _resonances(disk: Disk) -> Array:
    """The distant resonances on or near the grid, as rows of ln a, multiple, strength and share."""
    inner, outer = np.log(disk.edges[[0, -1]]) + np.array([-_LARGEST_E, _LARGEST_E])
    rows = [
        # The placed body's rates end in the middle of the 2:1, and so hold its nearer half.
        (log_a, each.multiple, each.strength * planet.mass / disk.star_mass, min(each.order / 2, 1))
        for planet in disk.planets
        for each in resonances.distant_resonances(planet.e)
        if inner < (log_a := np.log(each.a * planet.a)) < outer and each.strength > _LEAST_STRENGTH
    ]
    return np.array(rows, dtype=float).reshape(-1, 4)


@compiled(**KERNEL)
def _sum_rates(
    own: Array,
    others: Array,
    number: Array,
    cells: Array,
    rings: Array,
    hill: Array,
    in_swarm: Array,
    planet_cells: Array,
    relative: Array,
    distant: Array,
    factors: Factors,
    out: Array,
) -> None:
    annuli, batches = number.shape
    count, size, star_mass = relative.shape[2], planet_cells.shape[1], factors.star_mass
    sources = pairs.padded_sources(others, number, cells)
    belt = Stirrers(cells, sources, scrambling(sources, cells, hill, in_swarm), in_swarm, in_swarm)
    planets = blank_stirrers(planet_cells.copy())
    run, tables = pairs.cell_run(0, 0, count), one_row(size)
    hottest = pairs.hottest(own, others, number).e_squared
    for annulus in range(annuli):
        is_close = is_resonant = False
        for k in range(count):
            e_squared = planets.scrambled.bulk_e_squared[k] = relative[0, annulus, k]
            planets.sources.e_squared[k] = e_squared
            planets.sources.i_squared[k] = relative[1, annulus, k]
            planets.sources.number[k], planets.scrambled.e_factor[k] = 1.0, e_squared**0.1
            gap = _gap(rings[A, annulus], rings[HALF_WIDTH, annulus], planet_cells[A, k])
            e = np.sqrt(e_squared + hottest[annulus])
            is_close |= gap < _close_reach(2 * planet_cells[MASS, k], star_mass, e)
            is_resonant |= gap < LAST_RESONANCE
        if hottest[annulus] == 0:
            continue
        swarms = annulus_swarms(annulus, sources, cells, hill, in_swarm, star_mass)
        resonant = _distant_heating(distant, rings, annulus, swarms)
        if is_resonant:
            planets.sources.number[size - 1] = 0.0
            few = perturbers(planets.sources, planets.scrambled, planets.cells, star_mass)
            resonant += resonant_heating(
                annulus, few, sources, cells, rings, hill, in_swarm, star_mass
            )
        resonant *= factors.low_stirring
        for batch in range(batches):
            if number[annulus, batch] <= 0:
                continue
            cell, result = annulus * batches + batch, out[annulus, batch]
            result[pairs.RATE_E] = result[pairs.HEATING] = in_swarm[cell] * resonant
            if is_close:
                copy_cell(belt, cell, planets, size - 1)
                _fill_tables(tables, planets.cells[MASS], count, star_mass)
                target = Target(size - 1, own[0, annulus, batch], own[1, annulus, batch])
                near = near_sums(target, 0, run, planets, tables, factors)
                store_rates(near, in_swarm[cell] * resonant, 0.0, result)


@inlined
def _distant_heating(distant: Array, rings: Array, annulus: int, swarms: Swarms) -> float:
    """de²/dt from the distant resonances, each spread as far as the belt's bodies wander."""
    a, omega, e = rings[A, annulus], rings[OMEGA, annulus], np.sqrt(swarms.e_squared)
    variance = (conjunctions.WANDER * e) ** 2 + (rings[HALF_WIDTH, annulus] / a) ** 2
    heating, own_log = 0.0, np.log(a)
    for row in range(len(distant)):
        log_a, multiple, strength, share = distant[row]
        total = resonances.passage_heating(multiple, strength, e, swarms.diffusion / omega)
        heating += share * total * np.exp(-((own_log - log_a) ** 2) / (2 * variance))
    return omega * heating / np.sqrt(2 * np.pi * variance)


@inlined
def _gap(a: float, half_width: float, planet_a: float) -> float:
    """The separation ε between a planet and the nearer edge of an annulus."""
    return 2 * (abs(a - planet_a) - half_width) / (a + planet_a)


@inlined
def _close_reach(pair_mass: float, star_mass: float, e: float) -> float:
    """The separation beyond which a planet has neither close encounters nor a chaotic zone."""
    hill = hill_factor(pair_mass, star_mass)
    crossing = hill * radial_kernel.crossing_reach(e / hill)
    return max(crossing, conjunctions.overlap_reach(pair_mass / star_mass, e))


@inlined
def _fill_tables(tables: PairTables, mass: Array, count: int, star_mass: float) -> None:
    """The tables between the planets and the cell in the last slot."""
    for k in range(count):
        pair_mass = mass[k] + mass[-1]
        tables.hill[0, k] = hill_factor(pair_mass, star_mass)
        tables.inverse_hill[0, k] = 1 / tables.hill[0, k]
        tables.cold_reach[0, k] = conjunctions.cold_reach(pair_mass / star_mass)
        tables.eccentric_reach[0, k] = conjunctions.eccentric_reach(pair_mass / star_mass, 1.0)
