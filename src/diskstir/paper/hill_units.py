"""The appendix's rings in Hill units."""

from dataclasses import dataclass

import numpy as np

from diskstir.paper.studies import NotRun, StoredRun
from diskstir.physics.orbits import hill_factor
from diskstir.solver.disk import Array

LARGE_MASS = 2e26
"""m₂ in g. Figs. 12-16 use the Hill radius of a small and a large body, even with none there."""
SCALING_DENSITY, SCALING_MASS = 10.0, 1e24
"""The units of eqs. (A15)-(A16), in g/cm² and g."""


@dataclass(frozen=True)
class Ring:
    """A run with lengths in R_H = χ a₀, and e and i in χ."""

    run: StoredRun
    chi: float

    @property
    def offset(self) -> Array:
        """(a − a₀) / R_H."""
        return (self.run.a / self.run.midpoint - 1) / self.chi

    def centre(self, name: str) -> Array:
        """The small bodies' e or i in the central annuli: (time,)."""
        return self.run.centre(name) / self.chi

    def excitation(self, batch: int = 0) -> Array:
        """(e² + i²)^½: (time, annulus)."""
        return np.hypot(self.run.field("e", batch), self.run.field("i", batch)) / self.chi

    def large_bodies(self) -> tuple[Array, Array]:
        """The offsets of the annuli with placed bodies, and their excitation: (time, bodies)."""
        placed = np.flatnonzero(self.run.stored["placed"])
        if not len(placed):
            raise NotRun(f"{self.run.member.name} has no placed bodies")
        occupied = self.run.field("number", placed[-1])[0] > 0
        return self.offset[occupied], self.excitation(placed[-1])[:, occupied]

    @property
    def body_mass(self) -> float:
        """The mass of one small body, in g."""
        return float(self.run.stored["mass"][0])

    @property
    def surface_density(self) -> float:
        """The ring's mean at the start in g/cm², which does not depend on the grid."""
        area = self.run.a * self.run.stored["width"]
        return float(np.average(self.run.field("surface_density")[0], weights=area))

    @property
    def scaled_time(self) -> Array:
        """t′ = t (Σ / 10 g cm⁻²) (10²⁴ g / m₁)^⅓, in yr: eqs. (A15)-(A16)."""
        pace = self.surface_density / SCALING_DENSITY * np.cbrt(SCALING_MASS / self.body_mass)
        return self.run.time * pace


def hot_ring(run: StoredRun) -> Ring:
    """Return a run in the units of Figs. 9-11: the Hill radius of two small bodies."""
    return Ring(run, hill_factor(2 * float(run.stored["mass"][0]), float(run.stored["star_mass"])))


def cold_ring(run: StoredRun) -> Ring:
    """Return a run in the units of Figs. 12-16: the Hill radius of a small and a large body."""
    pair_mass = float(run.stored["mass"][0]) + LARGE_MASS
    return Ring(run, hill_factor(pair_mass, float(run.stored["star_mass"])))


def departure(ring: Ring, reference: Ring, name: str) -> Array:
    """Return the relative difference in central e or i at equal scaled times; NaN beyond them."""
    time, known = (np.log(each.scaled_time[1:]) for each in (ring, reference))
    expected = np.exp(np.interp(time, known, np.log(reference.centre(name)[1:])))
    shared = np.abs(time - np.clip(time, known[0], known[-1])) < 1e-9
    return np.where(shared, ring.centre(name)[1:] / expected - 1, np.nan)
