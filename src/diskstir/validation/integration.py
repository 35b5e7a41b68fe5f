"""A run file as point masses in REBOUND, whose units here are G = M★ = 1 and the innermost a."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from diskstir.errors import DiskstirError, InputError, SolverError
from diskstir.inputs.discretise import build_disk
from diskstir.inputs.run import Run
from diskstir.inputs.units import TIME
from diskstir.physics.orbits import hill_factor, orbital_frequency
from diskstir.solver.disk import Array
from diskstir.validation.bodies import Bodies, draw_bodies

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
    """The largest relative change of the total energy at a stored time."""
    method: str


def integrate(run: Run, seed: int, on_stored: Callable[[float], None] | None = None) -> Integration:
    """Follow every body to each of the run's times; `on_stored` is told each time in s."""
    random = np.random.default_rng(seed)
    start = draw_bodies(run, random)
    length = start.a.min()
    frequency = orbital_frequency(run.star.mass, length)
    step = 2 * math.pi / STEPS_PER_ORBIT
    _check_work(len(start.batch), run.times[-1] * frequency / step)
    rebound = _import_rebound()
    mass = build_disk(run).mass[start.batch] / run.star.mass

    simulation = rebound.Simulation()
    simulation.add(m=1.0)
    _add_bodies(simulation, mass, start.a[0] / length, start.e[0], start.i[0], random)
    simulation.move_to_com()
    simulation.integrator = "trace"
    simulation.softening = SOFTENING * hill_factor(2 * mass.min(), 1.0)

    energy, energy_error = simulation.energy(), 0.0
    elements = [np.concatenate([start.a, start.e, start.i])]
    for time in run.times:
        # Whole steps that end on the stored time; a last short one would break the symmetry.
        span = time * frequency - simulation.t
        count = max(math.ceil(span / step), 1)
        simulation.dt = span / count
        simulation.integrate(simulation.t + span - simulation.dt / 2, exact_finish_time=0)
        orbits = simulation.orbits(primary=simulation.particles[0])
        elements.append(np.array([(orbit.a * length, orbit.e, orbit.inc) for orbit in orbits]).T)
        if not np.isfinite(elements[-1]).all():
            raise SolverError(f"the N-body orbits are no longer finite at {TIME.format(time)}")
        energy_error = max(energy_error, abs(simulation.energy() / energy - 1))
        if on_stored:
            on_stored(time)
    a, e, i = np.stack(elements, axis=1)
    method = f"REBOUND {rebound.__version__}, TRACE, {STEPS_PER_ORBIT} steps an orbit, seed {seed}"
    bodies = Bodies(start.batch, np.array([0.0, *run.times]), a, e, i)
    return Integration(bodies, simulation.steps_done, energy_error, method)


def _import_rebound() -> Any:
    try:
        import rebound
    except ImportError:
        raise DiskstirError("N-body runs need REBOUND: pip install rebound") from None
    return rebound


def _check_work(bodies: int, steps: float) -> None:
    if steps * max(bodies, _FEWEST_CHARGED) ** 2 > MOST_WORK:
        raise InputError(
            f"times: {steps:.2g} steps of {bodies:,} bodies are above the limit of "
            f"{MOST_WORK:g} on steps × bodies² for N-body; end the run sooner"
        )


def _add_bodies(
    simulation: Any, mass: Array, a: Array, e: Array, i: Array, random: np.random.Generator
) -> None:
    """Add each body with random angles, drawn again while it lies too close to an earlier one."""
    position = np.empty((len(mass), 3))
    for body in range(len(mass)):
        clearance = _CLEARANCE * a[body] * hill_factor(mass[body] + mass[:body], 1.0)
        for _ in range(_PLACING_TRIES):
            angles = dict(zip(("Omega", "omega", "M"), random.uniform(0, math.tau, 3), strict=True))
            star = simulation.particles[0]
            simulation.add(primary=star, m=mass[body], a=a[body], e=e[body], inc=i[body], **angles)
            position[body] = simulation.particles[body + 1].xyz
            if (np.linalg.norm(position[:body] - position[body], axis=1) > clearance).all():
                break
            simulation.remove(body + 1)
        else:
            raise InputError(
                f"the bodies are too crowded to start {_CLEARANCE:g} mutual Hill radii apart"
            )
