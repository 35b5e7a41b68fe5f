"""A run file as bodies in REBOUND, whose units here are G = M★ = 1 and the innermost a."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from diskstir.errors import DiskstirError, InputError, SolverError
from diskstir.inputs.run import Run
from diskstir.inputs.units import TIME
from diskstir.physics.orbits import hill_factor, orbital_frequency
from diskstir.solver.disk import Array
from diskstir.validation.bodies import Bodies, Start, draw_start
from diskstir.validation.contacts import Spheres, particle_arrays

STEPS_PER_ORBIT = 40
SOFTENING = 0.002
"""In mutual Hill radii of the lightest bodies; it bounds the cost of a near-collision."""
MOST_WORK = 1e13
"""Steps × bodies², a few days on one core."""
_FEWEST_CHARGED = 10
"""A step of fewer bodies costs as much as one of this many."""
_CLEARANCE = 2.0
"""In mutual Hill radii. A pair that starts closer may be bound, which stalls the integrator."""
_PLACING_TRIES = 1000


@dataclass(frozen=True)
class Integration:
    """The orbits of a finished N-body run, and how they were computed."""

    bodies: Bodies
    steps: int
    energy_error: float
    """The largest relative change of the energy at a stored time, apart from that in collisions."""
    method: str
    collisions: int = 0


def integrate(run: Run, seed: int, on_stored: Callable[[float], None] | None = None) -> Integration:
    """Follow every body to each of the run's times; `on_stored` is told each time in s."""
    _check_physics(run)
    random = np.random.default_rng(seed)
    start = draw_start(run, random)
    system = _System(run, start)
    frequency = orbital_frequency(run.star.mass, system.length)
    step = 2 * math.pi / STEPS_PER_ORBIT
    _check_work(system.mass, run.times[-1] * frequency / step)
    rebound = _import_rebound()
    simulation = system.simulation(rebound, random)
    restitution = run.collisions.restitution if run.collisions else None
    spheres = Spheres(simulation, restitution, system.rank)

    energy, energy_error = simulation.energy(), 0.0
    stored = [system.elements(simulation, spheres.remaining)]
    for time in run.times:
        # Whole steps that end on the stored time; a last short one would break the symmetry.
        span = time * frequency - simulation.t
        count = max(math.ceil(span / step), 1)
        if run.collisions:
            for _ in range(count):
                spheres.step(span / count)
        else:
            simulation.dt = span / count
            simulation.integrate(simulation.t + span - simulation.dt / 2, exact_finish_time=0)
        if not np.isfinite(particle_arrays(simulation)[0]).all():
            raise SolverError(f"the N-body orbits are no longer finite at {TIME.format(time)}")
        stored.append(system.elements(simulation, spheres.remaining))
        change = (simulation.energy() + spheres.dissipated) / energy - 1
        energy_error = max(energy_error, abs(change))
        if on_stored:
            on_stored(time)
    method = f"REBOUND {rebound.__version__}, TRACE, {STEPS_PER_ORBIT} steps an orbit, seed {seed}"
    bodies = system.bodies(np.array([0.0, *run.times]), np.stack(stored, axis=1))
    return Integration(bodies, simulation.steps_done, energy_error, method, spheres.collisions)


class _System:
    """A run's particles in REBOUND's order: the star, the planets, the bodies, the tracers."""

    def __init__(self, run: Run, start: Start) -> None:
        self.run, self.start, self.planets = run, start, run.planets or ()
        self.order = np.argsort(start.is_tracer, kind="stable")
        bodies = start.bodies

        def column(key: str, of_bodies: np.ndarray, of_star: float = 0.0) -> Array:
            of_planets = [getattr(planet, key, 0.0) for planet in self.planets]
            return np.concatenate([[of_star], of_planets, of_bodies[self.order]])

        a = column("a", bodies.a[0])
        self.length = a[1:].min()
        self.a, self.e, self.i = a / self.length, column("e", bodies.e[0]), column("i", bodies.i[0])
        pulling = np.where(start.is_tracer, 0.0, start.mass)
        self.mass = column("mass", pulling, run.star.mass) / run.star.mass
        self.radius = column("radius", start.radius) / self.length if run.collisions else 0 * a
        self.rank = column("rank", start.is_placed)
        # The star's reflex motion would look like eccentricity in a belt outside a planet.
        last = len(self.planets) if bodies.weight is None else np.count_nonzero(self.mass) - 1
        self.central = np.arange(last + 1)

    def simulation(self, rebound: Any, random: np.random.Generator) -> Any:
        """The simulation at t = 0."""
        simulation = rebound.Simulation()
        for mass, radius in zip(self.mass, self.radius, strict=True):
            simulation.add(m=mass, r=radius)
        position = np.full((len(self.mass), 3), np.inf)
        outwards = self.central[np.argsort(self.a[self.central])]
        for index in [*outwards[1:], *range(len(outwards), len(self.mass))]:
            position[index] = self._place(simulation, index, position, random)
        simulation.move_to_com()
        simulation.integrator = "trace"
        if self.start.is_tracer.any():
            simulation.N_active = np.count_nonzero(self.mass)
        elif not self.run.collisions:
            simulation.softening = SOFTENING * hill_factor(2 * self.mass.min(), 1.0)
        return simulation

    def _place(
        self, simulation: Any, index: int, taken: Array, random: np.random.Generator
    ) -> list[float]:
        """Give a particle random angles, drawn again while it lies too close to an earlier one."""
        hill = self.a[index] * hill_factor(self.mass[index] + self.mass, 1.0)
        clearance = np.maximum(_CLEARANCE * hill, self.radius[index] + self.radius)
        particle = simulation.particles[int(index)]
        orbit = {"m": particle.m, "a": self.a[index], "e": self.e[index], "inc": self.i[index]}
        for _ in range(_PLACING_TRIES):
            angles = dict(zip(("Omega", "omega", "M"), random.uniform(0, math.tau, 3), strict=True))
            if index <= len(self.planets):
                planet = self.planets[index - 1]
                angles |= {"Omega": planet.node, "omega": planet.pericentre - planet.node}
            centre = self._centre(simulation, index)
            drawn = type(particle)(simulation=simulation, primary=centre, **orbit, **angles)
            if (np.linalg.norm(taken - drawn.xyz, axis=1) > clearance).all():
                particle.xyz, particle.vxyz = drawn.xyz, drawn.vxyz
                return list(drawn.xyz)
        raise InputError(
            f"the bodies are too crowded to start {_CLEARANCE:g} mutual Hill radii apart, "
            "and without touching"
        )

    def _centre(self, simulation: Any, index: int) -> Any:
        """The centre of mass of the star and the planets that start inside a particle's orbit."""
        inside = [simulation.particles[int(k)] for k in self.central if self.a[k] < self.a[index]]
        masses = [body.m for body in inside]
        mean = np.average([body.xyz + body.vxyz for body in inside], axis=0, weights=masses)
        centre = inside[0].copy()
        centre.m, centre.xyz, centre.vxyz = sum(masses), mean[:3], mean[3:]
        return centre

    def elements(self, simulation: Any, remaining: np.ndarray) -> Array:
        """Mass, a, e, i, ϖ and Ω of all starting particles; NaN for those that are gone."""
        values = np.full((6, len(self.mass)), np.nan)
        for particle, index in zip(simulation.particles[1:], remaining[1:], strict=True):
            orbit = particle.orbit(primary=self._centre(simulation, index))
            values[:, index] = particle.m, orbit.a, orbit.e, orbit.inc, orbit.pomega, orbit.Omega
        return values

    def bodies(self, time: Array, elements: Array) -> Bodies:
        """The bodies in their own order and units, from `elements` at each time."""
        first, start = 1 + len(self.planets), self.start.bodies
        mass, a, e, i, *angles = elements[:, :, first + np.argsort(self.order)]
        a *= self.length
        a[0], e[0], i[0] = start.a[0], start.e[0], start.i[0]
        bodies = replace(start, time=time, a=a, e=e, i=i)
        if start.mass is not None:
            bodies = replace(bodies, mass=np.nan_to_num(mass) * self.run.star.mass)
        if self.planets:
            vectors = elements[2:4, :, 1:first] * np.exp(1j * elements[4:, :, 1:first])
            bodies = replace(bodies, angles=np.stack(angles, 1), planets=vectors.swapaxes(0, 1))
        return bodies


def _import_rebound() -> Any:
    try:
        import rebound
    except ImportError:
        raise DiskstirError("N-body runs need REBOUND: pip install rebound") from None
    return rebound


def _check_physics(run: Run) -> None:
    if run.collisions and run.collisions.outcome == "fragment":
        raise InputError("collisions.outcome: N-body cannot follow fragments; use merge or bounce")
    if run.velocities == "fixed":
        raise InputError("velocities: N-body cannot hold e and i fixed; leave the key out")


def _check_work(mass: Array, steps: float) -> None:
    bodies, pulling = len(mass) - 1, int(np.count_nonzero(mass)) - 1
    if steps * max(bodies, _FEWEST_CHARGED) * max(pulling, _FEWEST_CHARGED) > MOST_WORK:
        raise InputError(
            f"times: {steps:.2g} steps of {bodies:,} bodies are above the limit of "
            f"{MOST_WORK:g} on steps × bodies² for N-body; end the run sooner"
        )
