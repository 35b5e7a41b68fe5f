"""One forward run of a belt, read where an observer looks: the small bodies at its radius."""

import math
from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np

from diskstir.analysis.strength import CASCADE_FRACTION, DisruptionLaw, Strength, collision_speed
from diskstir.analysis.validity import size_warnings
from diskstir.inference.assumptions import Assumptions
from diskstir.inference.belt import Belt
from diskstir.inference.run_file import belt_run
from diskstir.inputs.discretise import build_disk
from diskstir.inputs.run import load_run
from diskstir.physics import starlight
from diskstir.physics.orbits import random_speed
from diskstir.solver.evolution import Evolution


class Trial:
    """A belt's run for one largest radius in cm, disk mass in g and age in s.

    Its properties describe the moment that the run has reached. `changes` replace keys of the run.
    """

    def __init__(
        self,
        belt: Belt,
        assumptions: Assumptions,
        largest: float,
        disk_mass: float,
        age: float,
        changes: Mapping[str, Any] | None = None,
    ) -> None:
        self.belt, self.assumptions = belt, assumptions
        self.run = belt_run(belt, assumptions, largest, disk_mass, age) | dict(changes or {})
        run = load_run(self.run)
        self.size_warnings = size_warnings(run)
        self.disk = build_disk(run)
        self.evolution = Evolution(self.disk, run.settings())
        self.centre = int(self.disk.annulus_of(np.array([belt.radius]))[0])
        # As the run file has them, to its last digit.
        self.largest = float(self.disk.radius[-1])
        self.disk_mass = run.populations[0].total_mass or disk_mass

    def finish(self) -> "Trial":
        """Evolve the run to its last time."""
        while not self.evolution.finished:
            self.evolution.step()
        return self

    @property
    def orbits(self) -> tuple[float, float]:
        """The rms e and i."""
        e, i = np.sqrt(self.evolution.state.dispersion[:, self.centre, 0])
        return float(e), float(i)

    @property
    def thickness(self) -> float:
        """The aspect ratio σ_z / r."""
        return float(starlight.aspect_ratio(self.orbits[1]))

    @cached_property
    def thresholds(self) -> tuple[float, float]:
        """The random velocity V and the impact speed at which two small bodies shatter.

        V is zero if their escape speed is enough.
        """
        assumptions, bodies = self.assumptions, (self.disk.mass[0], self.disk.radius[0])
        if speed := assumptions.shattering_speed:
            return speed, float(collision_speed(speed, speed, bodies, bodies))
        law = (
            DisruptionLaw.from_coefficients(assumptions.strength_law)
            if assumptions.strength
            else Strength()
        )
        impact = float(law.speed(CASCADE_FRACTION, bodies, bodies))
        at_rest = collision_speed(0.0, 0.0, bodies, bodies)
        return math.sqrt(max(impact**2 - at_rest**2, 0.0) / 2), impact

    @property
    def shattering(self) -> float:
        """The random velocity over the one that shatters, by the criterion of `shattering_time`."""
        speed = random_speed(*self.orbits, self.disk.star_mass, self.disk.a[self.centre])
        return float(speed / self.thresholds[0]) if self.thresholds[0] else math.inf
