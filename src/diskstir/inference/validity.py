"""Whether a finished run lies within the range in which its model holds."""

import math
from dataclasses import replace
from functools import cached_property

import numpy as np

from diskstir.analysis.collisions import collision_time
from diskstir.analysis.validity import HEAVIEST_DISK, LARGEST_E
from diskstir.inference.result import FEW_BODIES
from diskstir.inference.sizes import fine_sizes, largest_bodies
from diskstir.inference.trial import Trial
from diskstir.physics.bodies import body_mass
from diskstir.physics.constants import AU, YEAR
from diskstir.wording import figure, years


class ValidityChecks:
    """The quantities, in cgs, that decide which flags a finished run gets."""

    def __init__(self, trial: Trial) -> None:
        self._trial, self._history = trial, trial.evolution.history()
        self.largest_bodies = largest_bodies(trial.assumptions, trial.largest, trial.disk_mass)

    @cached_property
    def stirring_time(self) -> float:
        """i² / (di²/dt) of the small bodies at the end: twice the age while i⁴ ∝ t."""
        time, i = self._history.time[-2:], self._history.i[-2:, self._trial.centre, 0]
        power = 2 * math.log(i[1] / i[0]) / math.log(time[1] / time[0])
        return float(time[1] / power) if power > 0 else math.inf

    @cached_property
    def damping_time(self) -> float:
        """The time in which a small body meets its own mass.

        A few batches would misplace the cross-section, so it is summed over the whole power law.
        """
        trial, history = self._trial, self._history
        disk, centre = trial.disk, trial.centre
        radius, shares = fine_sizes(trial.assumptions, trial.largest)
        mass = body_mass(radius, trial.assumptions.density)
        number = (disk.number[centre] @ disk.mass * shares / mass)[np.newaxis]
        e, i = (np.interp(radius, disk.radius, x[-1, centre]) for x in (history.e, history.i))
        annulus = replace(
            disk,
            edges=disk.edges[centre : centre + 2],
            mass=mass,
            radius=radius,
            placed=(np.empty(0),) * len(radius),
        )
        return float(collision_time(annulus, e[np.newaxis], i[np.newaxis], number)[0, 0])

    @cached_property
    def least_width(self) -> float:
        """The full width that a thin ring would show by now: σ² = ⟨Δa²⟩ + a² e² / 2."""
        belt, e = self._trial.belt, self._trial.orbits[0]
        rms = math.hypot(self._history.spread[-1, 0], belt.radius * e / math.sqrt(2))
        return rms * belt.full_width_per_rms

    def flags(self) -> dict[str, str]:
        """Each flag that applies, with its reason."""
        belt, history, found = self._trial.belt, self._history, {}
        hottest = max(np.nanmax(history.e[-1]), np.nanmax(history.i[-1]))
        if hottest > LARGEST_E:
            found["high_e"] = f"e reaches {hottest:.2f}, and the rates hold to {LARGEST_E:g}"
        if self.largest_bodies < FEW_BODIES:
            count = figure(self.largest_bodies, 2)
            found["few_bodies"] = f"only {count} bodies have half the largest mass or more"
        if self.damping_time < self.stirring_time:
            damping, stirring = (years(t / YEAR) for t in (self.damping_time, self.stirring_time))
            found["damping"] = f"collisions damp the small bodies in {damping}, "
            found["damping"] += f"and stirring takes {stirring}"
        if self.least_width > belt.full_width:
            least, seen = (figure(width / AU) for width in (self.least_width, belt.full_width))
            found["too_narrow"] = f"this stirring spreads a thin ring to {least} au, "
            found["too_narrow"] += f"and the belt is {seen} au wide"
        if (ratio := self._trial.disk_mass / belt.central_mass) > HEAVIEST_DISK:
            found["heavy_disk"] = f"the disk has {figure(ratio, 2)} of the star's mass"
        for warning in self._trial.size_warnings:
            found["coarse_batches"] = warning
        return found
