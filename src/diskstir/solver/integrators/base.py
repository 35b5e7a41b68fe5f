"""What an integrator offers: single attempts at a step, each with its error."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Protocol, TypeAlias

import numpy as np

from diskstir.solver.disk import Array
from diskstir.solver.processes.stirring import Stirring, StirringRates
from diskstir.solver.state import State

Memory: TypeAlias = Mapping[str, Array]
"""All that an integrator carries from one attempt to the next, so that a checkpoint can hold it.

Under "jump", a caller gives the largest share by which it has changed e², i² or their rates since
the last step."""


@dataclass(frozen=True)
class Attempt:
    """A step that the caller may keep or throw away."""

    state: State
    error: Array
    """The errors over the tolerance, (2, annuli, batches); infinite where the step failed."""
    next_step: float
    """The length in s to try next, whether this one is kept or not."""
    memory: Memory
    """For the next attempt, whether this one is kept or not."""
    rates: StirringRates | None = None
    """The stirring at the end of a good step."""

    @property
    def is_good(self) -> bool:
        return bool(self.error.max() <= 1)


class Integrator(Protocol):
    def attempt(self, time: float, state: State, memory: Memory, step: float) -> Attempt:
        """Try to advance `state` from `time` by `step` seconds, changing none of the arguments."""


class StirringIntegrator(ABC):
    """Advances e² and i² while numbers and masses stand still."""

    default_tolerance: float

    def __init__(self, stirring: Stirring, tolerance: float | None, onset: float) -> None:
        """`onset` is the time in s over which the starting state first changes."""
        self.stirring = stirring
        self.tolerance = tolerance or self.default_tolerance
        self.onset = onset
        self.slowing: Array | None = None
        """A factor on each cell's de²/dt and di²/dt."""

    def rates(
        self, state: State, dispersion: Array | None = None, stirrers: Array | None = None
    ) -> StirringRates:
        """As `Stirring.rates`, with `slowing` applied."""
        return self.slowed(self.stirring.rates(state, dispersion, stirrers))

    def slowed(self, rates: StirringRates) -> StirringRates:
        """The rates with `slowing` applied."""
        if self.slowing is None:
            return rates
        return rates._replace(dispersion=rates.dispersion * self.slowing)

    @abstractmethod
    def attempt(
        self,
        time: float,
        state: State,
        memory: Memory,
        step: float,
        start: StirringRates | None = None,
        leniency: Array | float = 1.0,
    ) -> Attempt:
        """As `Integrator.attempt`.

        `start` holds the rates at `state`, and is needed if the last step did not end there.
        `leniency` is a factor on the tolerance of each cell.
        """


def scaled_error(error: Array, allowed: Array | float) -> Array:
    """|error| over what is allowed, with NaN as infinity so that it is the largest."""
    return np.where(np.isfinite(error), np.abs(error) / allowed, np.inf)


def step_integral(at_start: Array, at_end: Array, clock: float, step: float) -> Array:
    """A rate's integral from `clock` to `clock + step`: a trapezoid in ln t, to suit power laws."""
    return (at_start * clock + at_end * (clock + step)) * (np.log1p(step / clock) / 2)
