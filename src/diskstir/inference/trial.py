"""One forward run of a belt, read where an observer looks: the small bodies at its radius."""

from typing import Any

import numpy as np

from diskstir.analysis.derived import CASCADE_FRACTION
from diskstir.analysis.strength import Strength
from diskstir.inference.assumptions import Assumptions
from diskstir.inference.belt import Belt
from diskstir.inference.run_file import belt_run
from diskstir.inputs.discretise import build_disk
from diskstir.inputs.run import load_run
from diskstir.physics import shattering, starlight
from diskstir.physics.bodies import escape_speed
from diskstir.physics.orbits import random_speed
from diskstir.solver.evolution import Evolution


class Trial:
    """Its properties describe the moment that the run has reached."""

    def __init__(
        self,
        belt: Belt,
        assumptions: Assumptions,
        largest: float,
        disk_mass: float,
        age: float,
        **changes: Any,
    ) -> None:
        self.belt, self.assumptions = belt, assumptions
        self.run = belt_run(belt, assumptions, largest, disk_mass, age) | changes
        run = load_run(self.run)
        self.disk = build_disk(run)
        self.evolution = Evolution(self.disk, run.settings())
        self.centre = int(self.disk.annulus_of(np.array([belt.radius]))[0])
        # As the run file has them, to its last digit.
        self.largest = float(self.disk.radius[-1])
        self.disk_mass = run.populations[0].total_mass or disk_mass

    def finish(self) -> "Trial":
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
        return float(starlight.aspect_ratio(self.orbits[1]))

    @property
    def shattering(self) -> float:
        """The speed over the shattering speed, by the criterion of `shattering_time`."""
        disk = self.disk
        speed = random_speed(*self.orbits, disk.star_mass, disk.a[self.centre])
        if self.assumptions.shattering_speed:
            return float(speed / self.assumptions.shattering_speed)
        body = disk.mass[0], disk.radius[0]
        escape = escape_speed(2 * body[0], 2 * body[1])
        impact = shattering.impact_speed(shattering.relative_speed(speed, speed), escape)
        return float(impact / Strength().speed(CASCADE_FRACTION, body, body))
