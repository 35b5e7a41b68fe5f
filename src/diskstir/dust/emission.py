"""The temperature and the thermal light of grains in starlight, on plain arrays in cgs."""

import numpy as np
from numpy.typing import ArrayLike

from diskstir.dust.grains import WAVELENGTHS, GrainsSource, as_grains
from diskstir.physics.constants import JANSKY, STEFAN_BOLTZMANN
from diskstir.physics.radiation import blackbody_temperature, planck
from diskstir.solver.disk import Array

_TEMPERATURES = np.geomspace(0.5, 2e5, 260)


def planck_weights(temperature: ArrayLike) -> Array:
    """Return the share of a black body's light at each of `WAVELENGTHS`: (..., wavelengths).

    Parameters
    ----------
    temperature
        In K.
    """
    light = planck(WAVELENGTHS, np.asarray(temperature)[..., None]) / WAVELENGTHS
    return light / light.sum(axis=-1, keepdims=True)


_WEIGHTS = planck_weights(_TEMPERATURES)


class Emission:
    """Grains of several sizes round one star, each as warm as balances the light it absorbs.

    The methods give values for one grain, with the sizes along the last axis. Multiply them by
    the numbers of grains and sum. Nothing shades the grains.

    Parameters
    ----------
    radius
        The grains' radii, in cm: (sizes,).
    luminosity
        The star's luminosity, in erg/s.
    temperature
        The star's effective temperature, in K. Its light is taken to be a black body's.
    grains
        ``"simple"``, ``"blackbody"``, a table of optical constants or its file, or a `Grains`.
    """

    def __init__(
        self,
        radius: ArrayLike,
        luminosity: float,
        temperature: float,
        grains: GrainsSource = "simple",
    ) -> None:
        self.radius = np.atleast_1d(np.asarray(radius, dtype=float))
        self.grains = as_grains(grains)
        self._luminosity = luminosity
        efficiency = self.grains.efficiency(self.radius, WAVELENGTHS)
        self.absorption = efficiency @ planck_weights(temperature)
        """Q_abs averaged over the star's spectrum: (sizes,)."""
        self._log_emitted = np.log(efficiency @ _WEIGHTS.T * _TEMPERATURES**4)

    def luminosity_ratio(self, a: ArrayLike) -> Array:
        """Return one grain's luminosity over the star's, ⟨Q_abs⟩ s² / 4a², at distances in cm."""
        return self.absorption * (self.radius / (2 * np.asarray(a)[..., None])) ** 2

    def temperature(self, a: ArrayLike) -> Array:
        """Return the grains' temperatures in K at distances in cm: (..., sizes)."""
        log_heating = 4 * np.log(blackbody_temperature(np.asarray(a), self._luminosity))
        logarithms = [
            np.interp(log_heating + np.log(absorption), emitted, np.log(_TEMPERATURES))
            for absorption, emitted in zip(self.absorption, self._log_emitted, strict=True)
        ]
        return np.exp(np.stack(logarithms, axis=-1))

    def flux(self, a: ArrayLike, wavelength: ArrayLike, distance: float) -> Array:
        """Return one grain's flux density, Q_abs π s² B_ν(T) / d².

        Parameters
        ----------
        a
            The distances from the star, in cm.
        wavelength
            One wavelength or several, in cm.
        distance
            The distance from the observer, in cm.

        Returns
        -------
        Jy, with the axes of `wavelength`, then those of `a`, and then the sizes.
        """
        temperature, wavelengths = self.temperature(a), np.ravel(wavelength).astype(float)
        solid_angle = np.pi * (self.radius / distance) ** 2
        emitting = self.grains.efficiency(self.radius, wavelengths).T * solid_angle / JANSKY
        fluxes = [
            q * planck(one, temperature) for q, one in zip(emitting, wavelengths, strict=True)
        ]
        return np.reshape(fluxes, np.shape(wavelength) + temperature.shape)


def star_flux(
    wavelength: ArrayLike, luminosity: float, temperature: float, distance: float
) -> Array:
    """Return the flux density in Jy of a star that is a black body, B_ν L / (4σT⁴d²).

    Parameters
    ----------
    wavelength, distance
        In cm.
    luminosity
        In erg/s.
    temperature
        In K.
    """
    solid_angle = luminosity / (4 * STEFAN_BOLTZMANN * temperature**4 * distance**2)
    return solid_angle * planck(np.asarray(wavelength), temperature) / JANSKY
