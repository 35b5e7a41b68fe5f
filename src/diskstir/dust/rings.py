"""Shining rings of orbits, which may be offset and tilted, and how they look. All in cgs."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.signal import fftconvolve
from scipy.special import ndtr, ndtri
from scipy.stats import qmc

from diskstir.solver.disk import Array

_POINTS_LOG2 = 21
_BLOCK = 2**18
_PHASES = 16
_FWHM = math.sqrt(8 * math.log(2))


class View(NamedTuple):
    """The observer's distance, the disk's tilt, and its long axis east of north, in rad."""

    distance: float
    inclination: float = 0.0
    position_angle: float = 0.0


class Beam(NamedTuple):
    """A Gaussian's two full widths at half maximum, and its long axis east of north, in rad."""

    major: float
    minor: float
    angle: float = 0.0


@dataclass(frozen=True)
class Rings:
    """Each ring is even across its width, and blurred by its random e and i: (rings,).

    For Rayleigh distributions, the blurs are Gaussians of σ = e a / √2 and i a / √2. Longitudes
    count from the image's long axis.
    """

    flux: Array
    a: Array
    width: Array
    e: Array
    i: Array
    forced_e: np.ndarray | complex = 0j
    """e exp(iϖ), which all orbits of a ring share."""
    forced_i: np.ndarray | complex = 0j
    """I exp(iΩ), likewise."""
    slope: Array | float = 0.0
    """d ln F / d ln r of a grain, by which an eccentric ring is brighter where it is warmer."""

    @property
    def reach(self) -> float:
        """A distance from the star within which nearly all of the light lies."""
        spread = 3 * np.maximum(self.e, self.i) + np.abs(self.forced_e)
        outer = (self.a + self.width / 2) * (1.05 + spread)
        if not len(outer):
            return 0.0
        order = outer.argsort()
        return float(
            outer[order][np.searchsorted(self.flux[order].cumsum(), 0.999 * self.flux.sum())]
        )

    def flux_between(self, edges: Array) -> Array:
        """Return the flux between rising distances from the star."""
        phases = _PHASES if np.any(self.forced_e) else 1
        anomalies = np.pi * (np.arange(phases)[:, None] + 0.5) / phases
        stretch = 1 - np.abs(self.forced_e) * np.cos(anomalies) + 0 * self.a
        weights = stretch ** (1 + self.slope)
        sigma = np.maximum(self.e * self.a / np.sqrt(2), 1e-9 * self.width)
        within = np.zeros(len(edges))
        for middle, flux in zip(
            stretch * self.a, self.flux * weights / weights.sum(0), strict=True
        ):
            x = edges[:, None] - middle
            inner, outer = (_ramp((x + side * self.width / 2) / sigma) for side in (1, -1))
            within += (inner - outer) * sigma / self.width @ flux
        # A Gaussian's tail beyond the star belongs to the innermost bin.
        return np.maximum(np.diff(np.where(edges > 0, within, 0)), 0)

    def image(self, view: View, pixel: float, count: int, beam: Beam | None = None) -> Array:
        """Return the flux in each of count × count pixels, each `pixel` rad wide.

        Rows run to the north and columns to the west, with the star in the middle.
        """
        margin = math.ceil(2 * beam.major / pixel) if beam else 0
        side = count + 2 * margin
        image = np.zeros((side, side))
        if not len(self.flux):
            return np.zeros((count, count))
        # Evenly spread points have far less noise than random ones, and are the same every time.
        points = qmc.Sobol(5, scramble=False)
        edges, total = (np.arange(side + 1) - side / 2) * pixel * view.distance, 0.0
        for _ in range(2**_POINTS_LOG2 // _BLOCK):
            weight, place = self._sample(points.random(_BLOCK).T + 0.5 ** (_POINTS_LOG2 + 1))
            north, east = _on_sky(*place, view)
            image += np.histogram2d(north, -east, (edges, edges), weights=weight)[0]
            total += weight.sum()
        image *= self.flux.sum() / total
        if beam:
            image = np.maximum(fftconvolve(image, _kernel(beam, pixel, margin), mode="valid"), 0)
        return image

    def _sample(self, uniform: Array) -> tuple[Array, tuple[Array, Array, Array]]:
        """Points in the disk's frame, and their weights."""
        # Faint rings get more than their share of the points, so that they come out smooth too.
        chance = np.sqrt(self.flux)
        ring = np.searchsorted(chance.cumsum()[:-1] / chance.sum(), uniform[0])
        own = (self.forced_e, self.forced_i, self.slope)
        forced_e, forced_i, slope = (np.broadcast_to(x, self.a.shape)[ring] for x in own)
        anomaly, e = 2 * np.pi * uniform[1], np.abs(forced_e)
        a = self.a[ring] * (1 + ndtri(uniform[3]) * self.e[ring] / np.sqrt(2))
        a += self.width[ring] * (uniform[2] - 0.5)
        along = np.cos(anomaly) - e + 1j * np.sqrt(1 - e**2) * np.sin(anomaly)
        place = a * along * np.exp(1j * np.angle(forced_e))
        height = np.imag(place * np.conj(forced_i))
        height += np.abs(place) * ndtri(uniform[4]) * self.i[ring] / np.sqrt(2)
        # Bodies linger where they are far out, in proportion to their distance.
        weight = chance[ring] * np.abs(along) ** (1 + slope)
        return weight, (place.real, place.imag, height)


def _ramp(x: Array) -> Array:
    """The integral of the normal distribution function."""
    return x * ndtr(x) + np.exp(-x * x / 2) / np.sqrt(2 * np.pi)


def _on_sky(x: Array, y: Array, z: Array, view: View) -> tuple[Array, Array]:
    across = y * math.cos(view.inclination) - z * math.sin(view.inclination)
    turned = (x + 1j * across) * np.exp(1j * view.position_angle)
    return turned.real, turned.imag


def _kernel(beam: Beam, pixel: float, margin: int) -> Array:
    offsets = np.arange(-margin, margin + 1) * pixel
    turned = (offsets[:, None] - 1j * offsets) * np.exp(-1j * beam.angle) * _FWHM
    kernel = np.exp(-((turned.real / beam.major) ** 2 + (turned.imag / beam.minor) ** 2) / 2)
    return kernel / kernel.sum()
