"""A user's model, written against release 95679f0. Do not adapt it to later code."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from diskstir.physics.constants import G
from diskstir.physics.integrals import integrals_by_quadrature
from diskstir.solver import pairs
from diskstir.solver.disk import Array, Disk
from diskstir.solver.settings import Settings

_BLOCK_PAIRS = 8000  # so that the temporaries stay in the processor's cache
_LOG_BETA = np.linspace(-8, 8, 8001)


@dataclass(frozen=True)
class Reading:
    """Other ways to read the appendix; derivations/readings.py tries them."""

    reach_in_fraction: bool = True
    """Whether 2.4 R_H counts in the denominator of the overlap fraction."""
    printed_long_range: bool = False
    """Whether eq. (A13) runs to the printed D_max, weighted by the overlap."""


class Model(pairs.PairModel):
    reading = Reading()

    def __init__(self, disk: Disk, settings: Settings) -> None:
        self.settings, self.star_mass = settings, disk.star_mass
        annuli, batches = disk.number.shape
        self.a, self.width, self.area = np.repeat([disk.a, disk.width, disk.area], batches, axis=1)
        self.mass, self.radius = np.tile([disk.mass, disk.radius], annuli)
        self.placed = np.tile(disk.is_placed, annuli)
        self.omega = np.sqrt(G * disk.star_mass / self.a**3)
        rows = max(_BLOCK_PAIRS // self.a.size, 1)
        self.blocks = [_Block(self, slice(k, k + rows)) for k in range(0, self.a.size, rows)]

    def evaluate(
        self, own: Array, others: Array, number: Array, start: int, stop: int, out: Array
    ) -> None:
        own, others, count = own.reshape(2, -1), others.reshape(2, -1), number.ravel()
        rates = np.hstack([block.rates(own, others, count) for block in self.blocks])
        out[..., [pairs.RATE_E, pairs.RATE_I]] = (rates * (count > 0)).T.reshape(*number.shape, 2)


class _Block:
    """Some stirred cells (rows) against all stirring ones, with what never changes kept."""

    def __init__(self, model: Model, rows: slice) -> None:
        self.model, self.rows = model, rows
        self.pair_mass = model.mass[rows, None] + model.mass
        self.a = (model.a[rows, None] + model.a) / 2
        self.omega = (model.omega[rows, None] + model.omega) / 2
        self.kepler_squared = (self.a * self.omega) ** 2
        self.hill_radius = np.cbrt(self.pair_mass / (3 * model.star_mass)) * self.a
        self.reach = model.settings.constants.hill_reach * self.hill_radius
        distance = np.abs(model.a[rows, None] - model.a)
        self.near, self.far = distance - model.width / 2, distance + model.width / 2
        self.sides = np.where(self.near < 0, 2.0, 1.0)
        cells = np.arange(model.a.size)
        self.itself = (cells[rows, None] == cells) & model.placed
        # The paper's G, with V_K averaged over the pair as everything else is.
        self.gravity = self.kepler_squared * self.a / model.star_mass
        self.low_h = (self.gravity**2 / self.pair_mass) ** (2 / 3) * self.omega ** (1 / 3)
        self.low_v = (self.gravity / self.pair_mass**2) ** (2 / 3) / self.omega ** (1 / 3)
        self.low_friction = self.omega * (self.hill_radius / self.pair_mass) ** 2

    def rates(self, own: Array, others: Array, count: Array) -> Array:
        model, rows = self.model, self.rows
        terms, constants = model.settings.terms, model.settings.constants
        own_e, own_i = own[:, rows, None]
        own_mass, mass = model.mass[rows, None], model.mass
        bodies = count - self.itself
        sigma = bodies * (mass / model.area)
        e_squared, i_squared = own_e + others[0], own_i + others[1]
        h_squared = 5 / 8 * e_squared * self.kepler_squared
        v_squared = 0.5 * i_squared * self.kepler_squared
        h, height = np.sqrt(h_squared), np.sqrt(i_squared) * self.a
        drive_h = 5 / 8 * self.kepler_squared * (mass * others[0] - own_mass * own_e)
        drive_v = 0.5 * self.kepler_squared * (mass * others[1] - own_mass * own_i)

        # Eqs. (A3)-(A8).
        speed_squared, beta_squared = h_squared + v_squared, i_squared / e_squared
        j_e, j_z, h_e, h_z = _integrals(beta_squared)
        lambda_squared = self._coulomb(height, speed_squared) ** 2
        a_lambda = np.log1p(lambda_squared)
        b_lambda = terms.high_velocity_stirring * (a_lambda - lambda_squared / (1 + lambda_squared))
        a_lambda *= terms.high_velocity_friction * constants.high_friction_scale
        density = sigma / (constants.layer_heights * height)
        c = (5 / 8) ** 1.5 / np.sqrt(np.pi) * self.gravity**2 * density / (h_squared * h)
        high_h = c * (h_squared * mass * b_lambda * j_e + drive_h * a_lambda * h_e)
        high_v = c / beta_squared * (v_squared * mass * b_lambda * j_z + drive_v * a_lambda * h_z)

        # Eqs. (A9)-(A12).
        stirring = terms.low_velocity_stirring * mass
        friction = terms.low_velocity_friction * self.low_friction
        low_h = constants.low_stirring_e * stirring * self.low_h
        low_h += constants.low_friction_e * friction * drive_h
        low_v = constants.low_stirring_i * stirring * self.low_v * v_squared
        low_v += constants.low_friction_i * friction * drive_v
        switch = (constants.transition_speed * self.hill_radius * self.omega) ** 2
        low = 1 / (1 + (speed_squared / switch) ** 2)

        own_extent = _extent(model.width[rows, None], np.sqrt(own_e) * model.a[rows, None])
        extent = _extent(model.width, np.sqrt(others[0]) * model.a)
        overlap = self._overlap(own_extent, extent)
        weight, column = overlap / self.kepler_squared, low * sigma / 2
        rate_e = (weight * ((1 - low) * high_h + column * low_h)).sum(axis=1) / (5 / 8)
        rate_i = (weight * ((1 - low) * high_v + column * low_v)).sum(axis=1) / 0.5

        # Eqs. (A13)-(A14).
        closest = np.maximum(self.reach, constants.speed_reach * h / self.omega)
        near, far, share = (
            np.maximum(self.near, closest),
            np.maximum(self.far, closest),
            self.sides / 2,
        )
        if model.reading.printed_long_range:
            limits = closest, np.maximum(np.maximum(own_extent, extent) / 2, closest)
            bracket = overlap * _bracket(height, *limits)
        else:
            bracket = share * _bracket(height, near, far)
        strength = terms.long_range_continuum * constants.long_range_continuum * ~model.placed
        long_h = (strength * mass * sigma / (2 * height) * bracket / self.omega).sum(axis=1)
        if terms.long_range_bodies and (placed := model.placed).any():
            soft = 0.5 * others[1, placed] * model.a[placed] ** 2
            mean = 1 / (near[:, placed] ** 2 + soft) - 1 / (far[:, placed] ** 2 + soft)
            mean *= share[:, placed] / model.width[placed] * bodies[:, placed] * mass[placed] ** 2
            mean /= np.pi * self.omega[:, placed] * self.a[:, placed]
            long_h += constants.long_range_bodies * mean.sum(axis=1)
        rate_e += G**2 * long_h / (5 / 8 * (model.a[rows] * model.omega[rows]) ** 2)
        return np.array([rate_e, rate_i])

    def _coulomb(self, height: Array, speed_squared: Array) -> Array:
        model = self.model
        if model.settings.coulomb == "collisionless":
            thickness = (height + self.hill_radius) / self.a
            return (
                model.star_mass / self.pair_mass * thickness * speed_squared / self.kepler_squared
            )
        pair_radius = model.radius[self.rows, None] + model.radius
        escape_squared = 2 * G * self.pair_mass / pair_radius
        focusing = 1 + 2 * escape_squared / speed_squared
        return (height + G * self.pair_mass / speed_squared) / (pair_radius * focusing)

    def _overlap(self, own_extent: Array, extent: Array) -> Array:
        """Eq. (A1)'s fraction, integrated across annulus j, over the larger width."""
        own, other = own_extent + self.reach, extent + self.reach
        narrow, wide = np.minimum(own, other), np.maximum(own, other)
        flat = (wide - narrow) / 2

        def integral(x: Array) -> Array:
            slope = np.clip(np.abs(x) - flat, 0, narrow)
            return np.sign(x) * (narrow * (np.minimum(np.abs(x), flat) + slope) - slope**2 / 2)

        denominator = own if self.model.reading.reach_in_fraction else own_extent
        return (integral(self.far) - integral(self.near)) / (denominator * wide)


def _extent(width: Array, excursion: Array) -> Array:
    return (width + excursion) * np.maximum(excursion / width, 1) ** 0.25


def _bracket(height: Array, near: Array, far: Array) -> Array:
    return np.arctan(height / near) / near - np.arctan(height / far) / far


def _integrals(beta_squared: Array) -> list[Array]:
    """J_e, J_z, H_e and H_z, by linear interpolation in a table."""
    place = (0.5 * np.log(beta_squared) - _LOG_BETA[0]) / (_LOG_BETA[1] - _LOG_BETA[0])
    index = np.clip(np.nan_to_num(place), 0, len(_LOG_BETA) - 2).astype(np.intp)
    rest = place - index
    return [values.take(index) + rest * slopes.take(index) for values, slopes in _table()]


@cache
def _table() -> list[tuple[Array, Array]]:
    from scipy.interpolate import CubicSpline

    nodes = _LOG_BETA[::50]
    logs = np.log([integrals_by_quadrature(beta) for beta in np.exp(nodes)])
    k, p_df, q_df = np.exp(CubicSpline(nodes, logs)(_LOG_BETA)).T
    columns = 8 * (5 * k - 12 * p_df), 8 * (k - 12 * q_df), 64 * p_df, 64 * q_df
    return [(column, np.diff(column)) for column in columns]
