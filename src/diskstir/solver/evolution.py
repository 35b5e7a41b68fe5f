"""A disk on its way through time, one accepted step after another."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from diskstir.errors import SolverError
from diskstir.physics.constants import AU, KM, YEAR
from diskstir.physics.encounters import jacobi_variance
from diskstir.solver.disk import Array, Disk
from diskstir.solver.history import History
from diskstir.solver.integrators.base import (
    Attempt,
    Integrator,
    Memory,
    StirringIntegrator,
    step_integral,
)
from diskstir.solver.integrators.rk4 import StepDoubling
from diskstir.solver.integrators.secular import WithPlanets
from diskstir.solver.integrators.splitting import WithSpreading
from diskstir.solver.integrators.stiff import Stiff
from diskstir.solver.parallel.communicator import Communicator
from diskstir.solver.processes.planets.forcing import Forcing
from diskstir.solver.processes.spreading import Spreading
from diskstir.solver.processes.stirring import Stirring, StirringRates
from diskstir.solver.settings import DEFAULT_TOLERANCE, Settings
from diskstir.solver.state import State

_INTEGRATORS: dict[str, type[StirringIntegrator]] = {"stiff": Stiff, "rk4": StepDoubling}
_FIRST_STEP = 0.02  # of the onset time
_COLLISIONAL_ONSET = 1e-2  # of the first output time
_SHORTEST_STEP = 1e-12  # of the time since the start, plus the onset time
_MOST_STEPS = 1_000_000


@dataclass(frozen=True)
class Snapshot:
    """All that a run needs, beside its stored outputs, to go on to the same bits."""

    time: float
    next_step: float
    steps: int
    evaluations: int
    state: State
    memory: Memory
    variance_rate: Array


class Evolution:
    """Every rank holds the same state and takes the same decisions."""

    def __init__(
        self,
        disk: Disk,
        settings: Settings,
        communicator: Communicator | None = None,
        threads: int = 1,
    ) -> None:
        self.time = 0.0
        self.steps = 0
        self.state = State.initial(disk)
        forcing = Forcing(disk, settings.times[-1], settings.spreading) if disk.planets else None
        if forcing:
            self.state = replace(self.state, coherent=forcing.initial())
        self.outputs = [self.state]
        """The state at each output time that has been reached."""
        self._disk = disk
        self._times = settings.times
        communicator = communicator or Communicator()
        self._stirring = Stirring(disk, settings, communicator, threads)
        with np.errstate(all="ignore"):
            rates = self._stirring.rates(self.state)
        self._onset = self._onset_time(rates)
        if settings.is_collisional:
            # How soon collisions act is not known yet, so the steps start short.
            self._onset = min(self._onset, _COLLISIONAL_ONSET * self._times[1])
        self._variance_rate = self._mean_variance_rate(rates)
        self._integrator = _integrator(
            disk, settings, self._stirring, self._onset, communicator, threads
        )
        if forcing:
            self._integrator = WithPlanets(self._integrator, forcing, settings)
        self._memory: Memory = {}
        self._next_step = _FIRST_STEP * self._onset

    @property
    def finished(self) -> bool:
        return len(self.outputs) == len(self._times)

    def step(self) -> None:
        """Advance by one accepted step, which ends on the next output time if it is near."""
        output_time = self._times[len(self.outputs)]
        remaining = output_time - self.time
        next_step, memory = self._next_step, self._memory
        while True:
            # Equal steps, so that no sliver is left before the output.
            step = remaining / np.ceil(remaining / (1.1 * next_step))
            with np.errstate(all="ignore"):
                attempt = self._integrator.attempt(self.time, self.state, memory, step)
            if attempt.is_good:
                break
            next_step, memory = attempt.next_step, attempt.memory
            if not next_step > _SHORTEST_STEP * (self.time + self._onset):
                raise self._collapse(attempt)
        if self.steps >= _MOST_STEPS + len(self._times):
            raise self._failure(attempt.error, f"{_MOST_STEPS:,} steps did not reach the end")
        # A short hop between close outputs says nothing about the step that is possible.
        is_hop = step < next_step / 4
        self._next_step = max(attempt.next_step, next_step if is_hop else 0.0)
        self.state, self._memory = attempt.state, attempt.memory
        if attempt.rates:
            self._add_variance(attempt.rates, step)
        self.time = output_time if step == remaining else self.time + step
        self.steps += 1
        if step == remaining:
            self.outputs.append(self.state)

    def history(self) -> History:
        """What has been stored so far."""
        evaluations = self._stirring.evaluations
        return History.of(self._disk, self._times, self.outputs, self.steps, evaluations)

    def snapshot(self) -> Snapshot:
        """The present moment, for `restore`."""
        return Snapshot(
            time=float(self.time),
            next_step=float(self._next_step),
            steps=self.steps,
            evaluations=self._stirring.evaluations,
            state=self.state,
            memory=self._memory,
            variance_rate=self._variance_rate,
        )

    def restore(self, snapshot: Snapshot, outputs: Sequence[State]) -> None:
        """Go back to a snapshot of the same run, with the outputs that it had by then."""
        self.time, self._next_step, self.steps = snapshot.time, snapshot.next_step, snapshot.steps
        self.state, self._memory, self.outputs = snapshot.state, snapshot.memory, list(outputs)
        self._stirring.evaluations = snapshot.evaluations
        self._variance_rate = snapshot.variance_rate

    def _onset_time(self, rates: StirringRates) -> float:
        """The time in which the fastest e² or i² would change by its own size, at most the run."""
        pace = np.abs(rates.dispersion) / self.state.dispersion
        if not np.isfinite(pace).all():
            raise self._failure(~np.isfinite(pace), "the stirring rate is not a finite number")
        return 1 / max(pace.max(), 1 / max(self._times[-1], 1.0))

    def _mean_variance_rate(self, rates: StirringRates) -> Array:
        number, rate = self.state.number, jacobi_variance(self._disk.a[:, None], rates.heating)
        return (number * rate).sum(axis=0) / np.maximum(number.sum(axis=0), np.finfo(float).tiny)

    def _add_variance(self, rates: StirringRates, step: float) -> None:
        rate = self._mean_variance_rate(rates)
        gained = step_integral(self._variance_rate, rate, self.time + self._onset, step)
        self.state = replace(self.state, variance=np.maximum(self.state.variance + gained, 0.0))
        self._variance_rate = rate

    def _collapse(self, attempt: Attempt) -> SolverError:
        if np.isfinite(attempt.error).all():
            return self._failure(attempt.error, "the time step has collapsed")
        return self._failure(attempt.error, "the time step has collapsed on a NaN or infinite rate")

    def _failure(self, error: Array, cause: str) -> SolverError:
        variable, annulus, batch = np.unravel_index(np.argmax(error), error.shape)
        disk, value = self._disk, np.sqrt(self.state.dispersion[variable, annulus, batch])
        return SolverError(
            f"{cause} at t = {self.time / YEAR:.6g} yr, in batch {batch} "
            f"({disk.population[batch]}, radius {disk.radius[batch] / KM:.4g} km) "
            f"at {disk.a[annulus] / AU:.6g} au, where {'ei'[variable]} = {value:.3g}"
        )


def _integrator(
    disk: Disk,
    settings: Settings,
    stirring: Stirring,
    onset: float,
    communicator: Communicator,
    threads: int,
) -> Integrator:
    if settings.is_collisional:
        # Imported here, so that a run without collisions starts no slower for them.
        from diskstir.solver.integrators.midpoint import Midpoint
        from diskstir.solver.processes.collisions.process import Collisions

        collisions = None
        if settings.collisions:
            strictness = (settings.tolerance or DEFAULT_TOLERANCE) / DEFAULT_TOLERANCE
            collisions = Collisions(disk, settings.collisions, communicator, threads, strictness)
        return Midpoint(disk, settings, stirring, collisions, onset)
    inner = _INTEGRATORS[settings.integrator](stirring, settings.tolerance, onset)
    return WithSpreading(inner, Spreading(disk)) if settings.spreading else inner
