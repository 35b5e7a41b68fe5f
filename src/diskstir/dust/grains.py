"""Kinds of grain, each of which says how well a sphere absorbs and emits."""

import math
from abc import ABC, abstractmethod
from functools import lru_cache
from os import PathLike
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np

from diskstir.errors import DiskstirError, InputError
from diskstir.inputs.arguments import number_argument, prefix_errors
from diskstir.inputs.optical_constants import read_optical_constants
from diskstir.inputs.table_sources import TableSource, is_table
from diskstir.inputs.text import closest, shown
from diskstir.solver.disk import Array

WAVELENGTHS = np.geomspace(3e-7, 30.0, 401)
"""In cm. They span the light of bodies from 1 K to 200,000 K."""
RADII_PER_DECADE = 16
_LARGEST_MIE = 300.0
"""The size parameter 2πs/λ above which rays take the place of Mie's series."""
_SMOOTH_FROM = 20.0
_LEAST_EFFICIENCY = 1e-30


class Grains(ABC):
    """A kind of grain."""

    known_wavelengths: tuple[float, float] = (0.0, math.inf)
    """The range in cm outside which the efficiency is extrapolated."""

    @abstractmethod
    def efficiency(self, radius: Array, wavelength: Array) -> Array:
        """Return Q_abs for radii and wavelengths in cm: (radii, wavelengths)."""


class BlackBodyGrains(Grains):
    """Grains that absorb and emit perfectly at every wavelength."""

    def efficiency(self, radius: Array, wavelength: Array) -> Array:
        """Return ones: (radii, wavelengths)."""
        return np.ones((len(radius), len(wavelength)))


class SimpleGrains(Grains):
    """Grains that are black up to the wavelength 2πs, so that Q_abs = min(1, (2πs/λ)^slope).

    Parameters
    ----------
    slope
        How steeply the efficiency falls at longer wavelengths, up to 3.
    """

    def __init__(self, slope: float = 1.0) -> None:
        self._slope = number_argument("slope", slope, at_most=3)

    def efficiency(self, radius: Array, wavelength: Array) -> Array:
        """Return Q_abs for radii and wavelengths in cm: (radii, wavelengths)."""
        return np.minimum(2 * np.pi * np.divide.outer(radius, wavelength), 1.0) ** self._slope


class MieGrains(Grains):
    """Compact spheres of one material, by Mie theory. They need the package `miepython`.

    Below the table's wavelengths the refractive index n + ik stays as it is. Above them, n stays
    and k falls as 1/λ. Making one of these and using it again saves computing its efficiencies.

    Parameters
    ----------
    optical_constants
        A table, or its file, with the columns ``wavelength`` (with its unit), ``n`` and ``k``.
    """

    def __init__(self, optical_constants: TableSource) -> None:
        self._mie = _import_miepython()
        wavelength, n, k = read_optical_constants(optical_constants)
        self.known_wavelengths = float(wavelength[0]), float(wavelength[-1])
        real, imaginary = (_resampled(WAVELENGTHS, wavelength, part) for part in (n, k))
        self._index = real + 1j * imaginary * np.minimum(wavelength[-1] / WAVELENGTHS, 1.0)
        self._at_node = lru_cache(maxsize=None)(self._spectrum)

    def efficiency(self, radius: Array, wavelength: Array) -> Array:
        """Return Q_abs for radii and wavelengths in cm: (radii, wavelengths)."""
        rows = []
        for place in np.round(RADII_PER_DECADE * np.log10(radius), 9):
            below, above = math.floor(place), math.ceil(place)
            share = place - below
            spectrum = (1 - share) * self._at_node(below) + share * self._at_node(above)
            rows.append(_resampled(wavelength, WAVELENGTHS, spectrum))
        return np.reshape(rows, (len(radius), len(wavelength)))

    def _spectrum(self, node: int) -> Array:
        size = 2 * np.pi * 10 ** (node / RADII_PER_DECADE) / WAVELENGTHS
        absorbed = np.maximum(ray_efficiency(self._index, size), _LEAST_EFFICIENCY)
        small = size < _LARGEST_MIE
        # The series is slow for large spheres, which differ from rays only by a smooth factor.
        exact = small & ((size < _SMOOTH_FROM) | (np.arange(len(size)) % 5 == 0))
        if exact.any():
            extinction, scattering, *_ = self._mie.efficiencies_mx(
                self._index[exact].conj(), size[exact]
            )
            factor = (extinction - scattering) / absorbed[exact]
            absorbed[small] *= _resampled(WAVELENGTHS[small], WAVELENGTHS[exact], factor)
        return np.maximum(absorbed, _LEAST_EFFICIENCY)


GrainsSource: TypeAlias = "Grains | TableSource"
_NAMED = {"simple": SimpleGrains, "blackbody": BlackBodyGrains}


def as_grains(grains: GrainsSource) -> Grains:
    """Return the grains that an argument stands for.

    Parameters
    ----------
    grains
        ``"simple"``, ``"blackbody"``, a table of optical constants or its file, or a `Grains`.
    """
    if isinstance(grains, Grains):
        return grains
    with prefix_errors("grains"):
        word = "".join(filter(str.isalnum, grains.lower())) if isinstance(grains, str) else ""
        if word in _NAMED:
            return _NAMED[word]()
        is_word = isinstance(grains, str | PathLike) and not Path(grains).expanduser().exists()
        if is_word or not is_table(grains):
            hint = f"; did you mean '{guess}'?" if (guess := closest(grains, _NAMED)) else ""
            raise InputError(
                f"{shown(grains)} is not simple, blackbody or a file of optical constants{hint}"
            )
        return MieGrains(grains)


def ray_efficiency(index: np.ndarray, size: Array) -> Array:
    """Return Q_abs of spheres far larger than the wavelength, by following rays through them.

    Q_abs = ⟨(1 − R)(1 − t) / (1 − R t)⟩ over the sphere's face and both polarisations, with
    Fresnel's reflectance R and the share t of light that survives one chord.

    Parameters
    ----------
    index
        The refractive index n + ik.
    size
        The size parameter 2πs/λ, with the same shape.
    """
    points, weights = np.polynomial.legendre.leggauss(48)
    outside, m = (points + 1) / 2, index[..., None]
    inside = np.sqrt(1 - (1 - outside**2) / m**2)
    survives = np.exp(-4 * m.imag * size[..., None] * np.abs(inside))
    absorbed = 0.0
    for one, other in ((outside, m * inside), (m * outside, inside)):
        reflected = np.minimum(np.abs((one - other) / (one + other)) ** 2, 1 - 1e-12)
        absorbed += (1 - reflected) * (1 - survives) / (1 - reflected * survives) / 2
    return absorbed @ (weights * outside)


def _resampled(wanted: Array, wavelength: Array, values: Array) -> Array:
    logarithm = np.log(np.maximum(values, _LEAST_EFFICIENCY))
    return np.exp(np.interp(np.log(wanted), np.log(wavelength), logarithm))


def _import_miepython() -> Any:
    try:
        import miepython
    except ImportError:
        raise DiskstirError("Mie grains need miepython: pip install miepython") from None
    return miepython
