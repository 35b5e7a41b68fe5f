"""What an integrator offers: single attempts at a step, each with its error."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, replace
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


@dataclass(frozen=True)
class Background:
    """What spreading does to each cell while a step of stirring lasts."""

    filling: Array
    """The change in ln of its number over the step, in whose middle the state's number holds."""
    source: Array
    """d ln(e², i²)/dt."""
    slowing: Array | float = 1.0
    """A factor on its stirring."""

    def at(self, state: State, progress: float) -> State:
        """The state with the numbers that hold once this share of the step is done."""
        return replace(state, number=state.number * np.exp((progress - 0.5) * self.filling))

    def applied(self, rates: StirringRates, dispersion: Array) -> StirringRates:
        """The rates of stirring at this `dispersion`, slowed and with the source added."""
        return rates._replace(dispersion=rates.dispersion * self.slowing + dispersion * self.source)


class StirringIntegrator(ABC):
    """Advances e² and i² while masses stand still, and numbers too unless it has a `Background`."""

    default_tolerance: float

    def __init__(self, stirring: Stirring, tolerance: float | None, onset: float) -> None:
        """`onset` is the time in s over which the starting state first changes."""
        self.stirring = stirring
        self.tolerance = tolerance or self.default_tolerance
        self.onset = onset
        self.background: Background | None = None

    def rates(
        self,
        state: State,
        dispersion: Array | None = None,
        stirrers: Array | None = None,
        progress: float = 0.0,
    ) -> StirringRates:
        """As `Stirring.rates`, in the `background` after the share `progress` of the step."""
        if self.background is None:
            return self.stirring.rates(state, dispersion, stirrers)
        rates = self.stirring.rates(self.background.at(state, progress), dispersion, stirrers)
        return self.background.applied(
            rates, state.dispersion if dispersion is None else dispersion
        )

    def stiffness(self, time: float, memory: Memory, step: float) -> Array | float:
        """The step over the time in which each e² and i² relaxes, where it may be the longer."""
        return 0.0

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
