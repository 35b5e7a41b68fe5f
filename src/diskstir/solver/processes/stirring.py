"""Gravitational stirring: a model's pair sums, with the annuli divided among ranks and threads."""

import importlib
from typing import NamedTuple

import numpy as np

from diskstir.solver import pairs
from diskstir.solver.disk import Array, Disk
from diskstir.solver.parallel.communicator import Communicator
from diskstir.solver.parallel.division import Division
from diskstir.solver.settings import Settings
from diskstir.solver.state import State


class StirringRates(NamedTuple):
    """What encounters do to each cell, per second."""

    dispersion: Array
    """de²/dt and di²/dt: (2, annuli, batches)."""
    heating: Array
    """The viscous part of d(e² + i²)/dt: (annuli, batches)."""
    transport: Array
    """The rates that `Spreading.move` takes, (3, annuli, batches); empty without spreading."""
    friction: Array
    """The rates at which friction alone takes e² and i² away, as shares of them. They have the
    shape of `dispersion` in runs with collisions or fixed velocities, and are otherwise empty."""
    from_planets: Array | None = None
    """The mass-weighted de²/dt that scattering by planets gives each annulus."""


class Stirring:
    """Every rank gets the rates of the whole disk, and the same bits however the work is cut."""

    def __init__(
        self, disk: Disk, settings: Settings, communicator: Communicator, threads: int = 1
    ) -> None:
        module = importlib.import_module(f"diskstir.solver.models.{settings.model}")
        self.model: pairs.PairModel = module.Model(disk, settings)
        self.evaluations = 0
        self._channels = pairs.CHANNELS if settings.spreading else pairs.DRIFT
        if settings.is_collisional:
            self._channels = pairs.FRICTION_I + 1
        threads = threads if self.model.runs_in_threads else 1
        self._division = Division(len(disk.a), communicator, threads)
        self._scattering = None
        if disk.planets:
            from diskstir.solver.processes.planets.scattering import Scattering

            scattering = Scattering(disk)
            self._scattering = scattering if scattering.acts else None

    def rates(
        self, state: State, dispersion: Array | None = None, stirrers: Array | None = None
    ) -> StirringRates:
        """The rates at `state`.

        An integrator may try another `dispersion` in place of the state's. To take derivatives, it
        gives the stirring bodies a dispersion of their own, `stirrers`.
        """
        own = state.dispersion if dispersion is None else dispersion
        others = own if stirrers is None else stirrers
        model, out = self.model.at(state), np.zeros((*state.number.shape, self._channels))
        self._division.fill(
            lambda start, stop: model.evaluate(own, others, state.number, start, stop, out),
            out,
            out[..., pairs.WORK],
        )
        from_planets = None
        if self._scattering:
            # A few pairs for each cell are not worth dividing among the ranks.
            added = self._scattering.rates(model, state, own, others, self._channels)
            out += added
            mass = state.cell_mass
            from_planets = (added[..., pairs.RATE_E] * mass).sum(axis=1) / (
                mass.sum(axis=1) + 1e-300
            )
        self.evaluations += 1
        return StirringRates(
            dispersion=np.array((out[..., pairs.RATE_E], out[..., pairs.RATE_I])),
            heating=out[..., pairs.HEATING],
            transport=out[..., pairs.DRIFT : pairs.CHANNELS].transpose(2, 0, 1),
            friction=np.ascontiguousarray(out[..., pairs.FRICTION_E :].transpose(2, 0, 1)),
            from_planets=from_planets,
        )
