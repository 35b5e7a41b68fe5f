"""Integrate a massless belt beside its planets, for the references in config/nbody/planets.

`python -m derivations.planet_belts CASE.yaml` prints the summary `CASE.json`. It needs REBOUND.
"""

import json
import sys

import numpy as np
import rebound

from diskstir.inputs.run import Run, load_run
from diskstir.physics.constants import AU, G

BODIES = 240
_STEPS_PER_ORBIT = 25
METHOD = (
    f"REBOUND {rebound.__version__}, WHFast, {_STEPS_PER_ORBIT} steps to the innermost orbit, "
    f"{BODIES} test particles, Jacobi elements, seed 0"
)


def final_orbits(run: Run) -> tuple[np.ndarray, np.ndarray]:
    """The belt's starting a in au and its final e. The belt is the run's first population."""
    belt, *planets = run.populations
    generator = np.random.default_rng(0)
    start = np.linspace(*belt.between, 2 * BODIES + 1)[1::2]
    placed = sorted(
        (a, planet.batch_mass[0], planet.e, planet.i) for planet in planets for a in planet.at
    )
    e, i = (generator.rayleigh(rms / np.sqrt(2), BODIES) for rms in (belt.e, belt.i))
    simulation = rebound.Simulation()
    simulation.G = G
    simulation.add(m=run.star.mass)
    for a, mass, own_e, own_i in [*placed, *zip(start, np.zeros(BODIES), e, i, strict=True)]:
        longitude, pericentre, node = generator.uniform(0, 2 * np.pi, 3)
        angles = {"l": longitude, "pomega": pericentre, "Omega": node}
        simulation.add(m=mass, a=a, e=own_e, inc=own_i, primary=_centre(simulation, a), **angles)
    simulation.N_active, simulation.integrator = 1 + len(placed), "whfast"
    innermost = min(start[0], placed[0][0])
    simulation.dt = 2 * np.pi * np.sqrt(innermost**3 / (G * run.star.mass)) / _STEPS_PER_ORBIT
    simulation.integrate(run.times[-1], exact_finish_time=0)
    bodies = zip(simulation.particles[1 + len(placed) :], start, strict=True)
    return start / AU, np.array(
        [body.orbit(primary=_centre(simulation, a)).e for body, a in bodies]
    )


def _centre(simulation: rebound.Simulation, a: float) -> rebound.Particle:
    """The centre of mass of the star and the planets within `a`."""
    star, *others = simulation.particles
    inside = sum(body.m > 0 and body**star < a for body in others)
    return simulation.com(last=1 + inside)


def summary(run: Run, a: np.ndarray, e: np.ndarray) -> dict[str, list]:
    """The number of bodies and their rms e in each annulus of the run's grid."""
    count = np.histogram(a, run.grid.edges / AU)[0]
    squares = np.histogram(a, run.grid.edges / AU, weights=e**2)[0]
    rms = [
        float(f"{np.sqrt(s / n):.3g}") if n else None for s, n in zip(squares, count, strict=True)
    ]
    return {"count": count.tolist(), "e": rms}


if __name__ == "__main__":
    case = load_run(sys.argv[1])
    print(json.dumps({"method": METHOD, **summary(case, *final_orbits(case))}))
