"""How far a model lies from an N-body run of the same case."""

from dataclasses import dataclass

import numpy as np

from diskstir.errors import InputError
from diskstir.inputs.amounts import bodies_per_annulus
from diskstir.inputs.run import Run
from diskstir.physics.constants import AU
from diskstir.physics.orbits import hill_factor
from diskstir.solver.disk import Array
from diskstir.validation.plan import setup_of
from diskstir.validation.summary import Summary, weighted_rms

FEWEST_BODIES = 50
"""The rms of fewer bodies is mostly chance."""
QUANTITIES = {"e": "rms e", "i": "rms i", "spread": "radial spread"}
GAP, WINGS = 1.5, 5.5
"""A large body's own zone, and that beside it, end this many mutual Hill radii from its orbit."""
FARTHEST = 10


@dataclass(frozen=True)
class Case:
    """An N-body reference, and the models' results for the same set-up."""

    name: str
    reference: Summary
    models: list[Summary]

    def __post_init__(self) -> None:
        for model in self.models:
            check_same_setup(self.name, self.reference.run, model.run)

    @property
    def swarms(self) -> list[str]:
        """The populations that are large enough to compare."""
        populations = self.reference.populations
        return [name for name in populations if populations[name].count[0] >= FEWEST_BODIES]

    @property
    def placed(self) -> list[tuple[float, float]]:
        """Each placed body's starting a in au, and its mass in g."""
        populations = self.reference.run.populations
        return [(a / AU, each.batch_mass[0]) for each in populations for a in each.at or ()]

    def errors(self, model: Summary, swarm: str, quantity: str) -> Array:
        """Return the model's relative difference from N-body at each stored time."""
        ours, known = (getattr(s.populations[swarm], quantity) for s in (model, self.reference))
        return ours / known - 1

    def worst_error(self, model: Summary, swarm: str, quantity: str) -> tuple[float, float]:
        """The largest error from the second stored time on, and its time in yr.

        At the first, bodies may have met so few others that no statistical model applies.
        """
        errors = self.errors(model, swarm, quantity)
        first = min(1, len(errors) - 1)
        worst = first + int(np.argmax(np.abs(errors[first:])))
        return float(errors[worst]), float(self.reference.years[worst])


@dataclass(frozen=True)
class Gap:
    """A swarm round a lone large body, at the last time."""

    remaining: float
    """The bodies in the large body's own zone, over those there at the start."""
    wings_over_centre: float
    """rms e beside that zone over rms e in it."""
    hottest: float
    """The distance from the large body's orbit, in Hill radii, at which rms e is highest."""


def check_same_setup(name: str, reference: Run, run: Run) -> None:
    """Refuse a run that differs from its N-body reference in more than the grid and the model."""
    known, own = setup_of(reference), setup_of(run)
    for key in known | own:
        if key != "grid" and own.get(key) != known.get(key):
            raise InputError(
                f"{name}: the run and its N-body reference differ in {key}; "
                "make the reference again"
            )


def sampling_noise(count: Array | float) -> Array | float:
    """Return the relative error of the rms of N Rayleigh-distributed values: 1 / 2√N."""
    return 0.5 / np.sqrt(count)


def measure_gap(case: Case, summary: Summary, swarm: str) -> Gap | None:
    """Measure the gap round a lone large body; None unless one starts well inside the swarm."""
    if len(case.placed) != 1:
        return None
    (a, mass), run = case.placed[0], summary.run
    population = next(each for each in run.populations if each.name == swarm)
    hill = a * hill_factor(mass + population.batch_mass[0], run.star.mass)
    edges, binned = (summary.edges - a) / hill, summary.populations[swarm]
    start = bodies_per_annulus(population, run.grid.edges).sum(axis=1)
    if not all(start @ _share(edges, side * GAP, side * WINGS) > 0 for side in (-1, 1)):
        return None

    def zone(inner: float, outer: float) -> Array:
        return _share(edges, inner, outer) + _share(edges, -inner, -outer)

    def rms_e(inner: float, outer: float) -> float:
        return float(
            weighted_rms(binned.count_profile[-1] * zone(inner, outer), binned.e_profile[-1])
        )

    offsets = np.arange(FARTHEST + 1)
    folded = [rms_e(max(offset - 0.5, 0), offset + 0.5) for offset in offsets]
    return Gap(
        remaining=float(binned.count_profile[-1] @ zone(0, GAP) / (start @ zone(0, GAP))),
        wings_over_centre=rms_e(GAP, WINGS) / rms_e(0, GAP),
        hottest=float(offsets[np.argmax(np.nan_to_num(folded))]),
    )


def _share(edges: Array, one: float, other: float) -> Array:
    """The part of each bin that lies between two places."""
    return np.diff(np.clip(edges, min(one, other), max(one, other))) / np.diff(edges)
