"""Whether a finished run lies within the range in which its model holds."""

import math
from functools import cached_property

import numpy as np

from diskstir.analysis.collisions import impacts
from diskstir.analysis.validity import HEAVIEST_DISK, LARGEST_E
from diskstir.inference.belt import USUAL_WAVELENGTH, Belt
from diskstir.inference.result import FEW_BODIES
from diskstir.inference.sizes import fine_sizes, largest_bodies, with_cascade
from diskstir.inference.trial import Trial
from diskstir.physics.bodies import body_mass
from diskstir.physics.constants import AU, YEAR, G
from diskstir.physics.orbits import orbital_frequency
from diskstir.solver.disk import Array, Disk
from diskstir.solver.state import State
from diskstir.wording import figure, years

LEAST_TOOMRE_Q = 2.0
"""A disk collapses into rings below 1, and its own wakes heat it below about 2."""


def toomre_q(disk: Disk, state: State) -> float:
    """The least Q = σ_r Ω / (3.36 G Σ) of any annulus, with σ_r = e V_K / √2 weighted by mass."""
    held = state.cell_mass.sum(axis=1)
    filled = held > 0
    e_squared = (state.cell_mass * state.dispersion[0]).sum(axis=1)[filled] / held[filled]
    a, column = disk.a[filled], (held / disk.area)[filled]
    pressure = np.sqrt(e_squared / 2) * a * orbital_frequency(disk.star_mass, a) ** 2
    return float((pressure / (3.36 * G * column)).min())


def least_width(belt: Belt, spread: float, e: float) -> float:
    """The full width that a thin ring would show by now: σ² = ⟨Δa²⟩ + a² e² / 2."""
    return math.hypot(spread, belt.radius * e / math.sqrt(2)) * belt.full_width_per_rms


def shared_flags(
    belt: Belt, disk_mass: float, *, e: float, bodies: float, width: float, toomre: float
) -> dict[str, str]:
    """Each flag of both modes that applies, with its reason."""
    found = {}
    if e > LARGEST_E:
        found["high_e"] = f"e reaches {e:.2f}, and the rates hold to {LARGEST_E:g}"
    if bodies < FEW_BODIES:
        found["few_bodies"] = f"only {figure(bodies, 2)} bodies have half the largest mass or more"
    if width > belt.full_width:
        least, seen = (figure(one / AU) for one in (width, belt.full_width))
        found["too_narrow"] = f"this stirring spreads a thin ring to {least} au, "
        found["too_narrow"] += f"and the belt is {seen} au wide"
    if (ratio := disk_mass / belt.central_mass) > HEAVIEST_DISK:
        found["heavy_disk"] = f"the disk has {figure(ratio, 2)} of the star's mass"
    if toomre < LEAST_TOOMRE_Q:
        found["unstable"] = f"Toomre's Q is {figure(toomre, 2)} even at today's speeds, "
        found["unstable"] += "so the disk would be gravitationally unstable"
    return found


class ValidityChecks:
    """The quantities, in cgs, that decide the flags of a run that has just stored an output."""

    def __init__(self, trial: Trial) -> None:
        self._trial, self._history = trial, trial.evolution.history()
        self.largest_bodies = largest_bodies(trial.assumptions, trial.largest, trial.disk_mass)
        self.toomre_q = toomre_q(trial.disk, trial.evolution.state)
        self.least_width = least_width(trial.belt, self._history.spread[-1, 0], trial.orbits[0])
        self.hottest = float(max(np.nanmax(self._history.e[-1]), np.nanmax(self._history.i[-1])))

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
        return self._collision_time(*fine_sizes(self._trial.assumptions, self._trial.largest))

    @cached_property
    def grain_collision_time(self) -> float:
        """The same for the grains that are seen, of radius λ/2π, at the small bodies' speeds."""
        sizes = fine_sizes(self._trial.assumptions, self._trial.largest)
        return self._collision_time(*with_cascade(*sizes, self._grain_radius))

    @property
    def _grain_radius(self) -> float:
        return (self._trial.belt.wavelength or USUAL_WAVELENGTH) / (2 * math.pi)

    def _collision_time(self, radius: Array, shares: Array) -> float:
        trial, history = self._trial, self._history
        disk, centre = trial.disk, trial.centre
        mass = body_mass(radius, trial.assumptions.density)
        number = disk.number[centre] @ disk.mass * shares / mass
        e, i = (np.interp(radius, disk.radius, x[-1, centre]) for x in (history.e, history.i))
        orbits = np.hypot(e[0], e), np.hypot(i[0], i)
        place = disk.star_mass, disk.a[centre], disk.width[centre]
        hits = impacts(*place, (mass[0], radius[0]), (mass, radius), *orbits)
        return float(1 / (hits.rate @ number))

    def flags(self) -> dict[str, str]:
        """Each flag that applies, with its reason."""
        trial = self._trial
        found = shared_flags(
            trial.belt,
            trial.disk_mass,
            e=self.hottest,
            bodies=self.largest_bodies,
            width=self.least_width,
            toomre=self.toomre_q,
        )
        if self.damping_time < self.stirring_time:
            found["damping"] = f"collisions damp the small bodies {self._within(self.damping_time)}"
        for warning in trial.size_warnings:
            found["coarse_batches"] = warning
        return found

    def grain_warning(self) -> str:
        """Why the observed grains need not be as thick as the small bodies, if there is cause."""
        if self.grain_collision_time >= self.stirring_time:
            return ""
        return (
            f"the observed grains of {figure(10 * self._grain_radius, 2)} mm collide "
            f"{self._within(self.grain_collision_time)}, so they may be damped and the bodies "
            "larger; the collisional mode follows them"
        )

    def _within(self, time: float) -> str:
        return f"in {years(time / YEAR)}, and stirring takes {years(self.stirring_time / YEAR)}"
