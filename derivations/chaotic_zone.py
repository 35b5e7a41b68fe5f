"""Measure on real orbits how far from a planet its conjunctions add up.

`python -m derivations.chaotic_zone` prints the table of docs/ohtsuki2002.md. It needs REBOUND.
"""

import numpy as np
import rebound

from diskstir.physics.conjunctions import overlap_reach

ORBITS = 3000
BODIES = 120
_STEPS_PER_ORBIT = 30


def is_chaotic(mass: float, e: float, side: int, separation: np.ndarray) -> np.ndarray:
    """Whether each test particle wanders in a by more than the gap between two resonances."""
    generator = np.random.default_rng(0)
    start = ((2 + separation) / (2 - separation)) ** side
    simulation = rebound.Simulation()
    simulation.add(m=1.0)
    simulation.add(m=mass, a=1.0)
    for a in start:
        longitude, pericentre = generator.uniform(0, 2 * np.pi, 2)
        simulation.add(a=a, e=e, inc=e / 2, l=longitude, pomega=pericentre)
    simulation.N_active, simulation.integrator = 2, "whfast"
    simulation.dt = 2 * np.pi * min(start.min(), 1) ** 1.5 / _STEPS_PER_ORBIT
    wandered = np.zeros(len(start), dtype=bool)
    for time in np.linspace(0, 2 * np.pi * ORBITS, 31)[1:]:
        simulation.integrate(time, exact_finish_time=0)
        a = np.array([orbit.a for orbit in simulation.orbits()[1:]])
        wandered |= np.abs(a / start - 1) > 1.5 * separation**2
    return wandered


def measured_reach(mass: float, e: float, side: int) -> float:
    """The width of the chaotic zone, if its ragged edge were sharp."""
    predicted = overlap_reach(mass, e)
    edges = np.linspace(0.6, 1.8, BODIES + 1) * predicted
    wandered = is_chaotic(mass, e, side, (edges[1:] + edges[:-1]) / 2)
    return float(edges[0] + np.diff(edges) @ wandered)


if __name__ == "__main__":
    print("| μ | e | Formula | Inside the planet | Outside |\n|---|---|---|---|---|")
    for planet, eccentricities in {3e-6: (0, 0.02), 5e-5: (0, 0.04), 1e-3: (0, 0.08)}.items():
        for start_e in eccentricities:
            widths = [measured_reach(planet, start_e, side) for side in (-1, 1)]
            row = " | ".join(f"{width:.3f}" for width in [overlap_reach(planet, start_e), *widths])
            print(f"| {planet:g} | {start_e:g} | {row} |", flush=True)
