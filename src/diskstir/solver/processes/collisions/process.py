"""Collisions as a process: one implicit step of the whole disk, divided among ranks and threads."""

import math
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from diskstir.physics.size_distribution import EQUAL_MASS_Q
from diskstir.physics.strength_laws import StrengthLaw, cascade_slope, threshold_at_reference_speed
from diskstir.solver.disk import Array, Disk
from diskstir.solver.parallel.communicator import Communicator
from diskstir.solver.parallel.division import Division
from diskstir.solver.processes.collisions import annulus, overlap, repeats
from diskstir.solver.processes.collisions.annulus import Cells, Setup, Surroundings
from diskstir.solver.processes.collisions.dispersions import relax
from diskstir.solver.processes.collisions.regrid import regrid, starting_zone_mass
from diskstir.solver.processes.drag import SolvedDrag
from diskstir.solver.settings import CollisionSettings
from diskstir.solver.state import State

_UNBREAKABLE = StrengthLaw(math.inf, 0.0, 0.0, 0.0)
_FLATTEST_CASCADE = 0.03
"""The least d ln M / d ln m below the grid, which keeps the mass there finite."""
_RETURN = 0.3
"""The share of the way back to its bin's middle that a stiff batch's body mass goes in a step."""
_LEAST_DISPERSION = 1e-24
_PIECES = 16  # of each thread's work


class CollisionStep(NamedTuple):
    """The result of `Collisions.advance`."""

    state: State
    """At the end of the step, with the batches still in the bins that they started in."""
    mean_dispersion: Array
    turnover: Array
    """The rate at which mass leaves each cell, times the step."""
    mass_variance: Array
    """The spread that each cell's bodies have gained and do not show yet, over their mass²."""
    transport: Array
    """The rates that `Spreading.move` takes, from bounces: (3, annuli, batches)."""
    is_unsolved: np.ndarray
    """The annuli in which the step was too long to solve."""
    drag: SolvedDrag | None = None
    as_pass: repeats.Pass | None = None
    """For a second pass of the same step."""


def relaxed(
    state: State, guess: State, heating: Array, friction: Array, step: float
) -> CollisionStep:
    """The step of `Collisions.advance` for a disk that is only stirred."""
    zeros, is_unsolved = np.zeros((3, *state.number.shape)), np.zeros(len(state.number), bool)
    new, mean = relax(state.dispersion, guess.dispersion, heating, 0.0, friction, step)
    end = replace(state, dispersion=new)
    return CollisionStep(end, mean, zeros[0], zeros[0], zeros, is_unsolved)


class Collisions:
    """Every rank gets the whole disk, and the same bits however the work is cut."""

    def __init__(
        self,
        disk: Disk,
        settings: CollisionSettings,
        communicator: Communicator,
        threads: int = 1,
        strictness: float = 1.0,
    ) -> None:
        """`strictness` is the run's tolerance over the default one."""
        self._alike = repeats.ALIKE * strictness ** (2 / 3)
        self._disk, self.grid = disk, settings.grid
        self._division = Division(len(disk.a), communicator, threads, _PIECES)
        zones, offset = overlap.zone_edges(disk.edges)
        grid = settings.grid
        self._setup = Setup(
            edges=disk.edges,
            zones=zones,
            offset=offset,
            star_mass=float(disk.star_mass),
            unit_radius=disk.radius / np.cbrt(disk.mass),
            is_placed=disk.is_placed,
            restitution=float(settings.restitution),
            on_grid=grid.batches if grid else 0,
            lowest=grid.lowest if grid else 1.0,
            log_ratio=math.log(grid.mass_ratio) if grid else 1.0,
            law=StrengthLaw(*map(float, settings.strength or _UNBREAKABLE)),
            slope_below=_slope_below_grid(settings, disk.radius[0]),
            kernel=settings.kernel or (0.0, 0.0, 0.0),
        )
        # Shear alone makes bodies of radius r collide at about r Ω, so nothing gets colder.
        shear = np.maximum((disk.radius / disk.a[:, None]) ** 2, _LEAST_DISPERSION)
        self._coldest = np.minimum(shear, State.initial(disk).dispersion)

    def advance(
        self,
        state: State,
        guess: State,
        heating: Array,
        friction: Array,
        drag: Array | None,
        step: float,
        first: repeats.Pass | None = None,
    ) -> CollisionStep:
        """Advance `state` by `step` seconds, at the rates of the state `guess`.

        Stirring gives d(e², i²)/dt = heating − friction × (e², i²). Damping nearly cancels it, so
        both are in one solve. So is `drag`, if it is given: the share of each cell's mass that
        drifts away in a second, and the mass that drifts in.

        After a `first` pass of the same step, only the annuli whose inputs have changed are solved.
        """
        setup, cells = self._setup, _cells(guess)
        fields, own = overlap.zone_densities(*cells, setup.zones, setup.offset, setup.star_mass)
        around = Surroundings(
            fields, own, heating, friction, np.zeros_like(heating) if drag is None else drag
        )
        if first:
            out = first.out.copy()
            is_needed = ~(repeats.changes(first, cells, around, setup.offset) < self._alike)
            is_needed |= out[:, annulus.UNSOLVED, 0] > 0
        else:
            out = np.zeros((len(state.number), annulus.CHANNELS, state.number.shape[1]))
            is_needed = np.ones(len(out), bool)
        task = partial(
            annulus.advance_annuli, setup, _cells(state), cells, around, step, is_needed, out
        )
        self._division.fill(task, out, out[:, annulus.WORK], is_needed)
        solved = repeats.Pass(cells, around, out)
        out = out.transpose(1, 0, 2)

        new, mean = (
            np.maximum(out[n : n + 2], self._coldest, order="C")
            for n in (annulus.NEW, annulus.MEAN)
        )
        end = replace(state, dispersion=new)
        if self.grid:
            end = self._with_new_masses(end, guess, out, self.grid.masses)
        a, shift, variance = self._disk.a[:, None], out[annulus.DRIFT], out[annulus.VARIANCE]
        transport = np.zeros((3, *shift.shape))
        if not self.grid:
            transport[:2] = (variance / a - shift) / a**2, variance / a**4
        is_unsolved = out[annulus.UNSOLVED, :, 0] > 0
        turnover, solved_drag = out[annulus.TURNOVER], None
        if drag is not None:
            solved_drag = SolvedDrag(out[annulus.RECEIVED], out[annulus.PASSED_ON], turnover)
        spread = out[annulus.SPREAD].copy()
        return CollisionStep(
            end, mean, turnover, spread, transport, is_unsolved, solved_drag, solved
        )

    def regridded(
        self, state: State, mass_variance: Array, zone_mass: Array | None
    ) -> tuple[State, Array]:
        """The state with each batch in its bin, and the `zone_mass` for the next call."""
        cells = Cells(*(array.copy() for array in _cells(state)))
        if zone_mass is None:
            on_grid = np.s_[:, : self._setup.on_grid]
            start = starting_zone_mass(self._disk.number[on_grid], self._disk.body_mass[on_grid])
            zone_mass = np.full(len(state.number), start)
        zone_mass = zone_mass.copy()
        regrid(self._setup, cells, mass_variance, zone_mass)
        return replace(state, **cells._asdict()), zone_mass

    def _with_new_masses(self, state: State, guess: State, out: Array, middles: Array) -> State:
        setup, on_grid = self._setup, np.s_[:, : len(middles)]
        amounts = out[[annulus.HELD, annulus.ABSORBED, annulus.REACH]]
        held = overlap.deliver(
            *np.ascontiguousarray(amounts), guess.number, setup.is_placed, setup.edges
        )
        mass = state.mass * np.exp(out[annulus.GROWTH])
        # A batch that is renewed within the step has no history for its body mass to follow.
        returned = _RETURN * (1 - out[annulus.MOVING][on_grid])
        mass[on_grid] *= (middles / mass[on_grid]) ** returned
        number = np.where(setup.is_placed, state.number, held / mass)
        for batch in np.flatnonzero(setup.is_placed):
            mass[:, batch] = held[:, batch].sum() / number[:, batch].sum()
            np.divide(held[:, batch], number[:, batch], mass[:, batch], where=number[:, batch] > 0)
        ground = state.ground + out[annulus.GROUND, :, 0]
        return replace(state, number=number, mass=mass, ground=ground)


def _cells(state: State) -> Cells:
    return Cells(state.number, state.mass, state.dispersion)


def _slope_below_grid(settings: CollisionSettings, radius: float) -> float:
    """d ln M / d ln m of a steady cascade, for the strength law's slope at this radius."""
    if settings.strength is None or settings.sharp_edge:
        return 0.0
    thresholds = threshold_at_reference_speed(settings.strength, radius * np.exp([-1.0, 0.0]))
    q = cascade_slope(math.log(thresholds[1] / thresholds[0]))
    return max((EQUAL_MASS_Q - q) / 3, _FLATTEST_CASCADE)
