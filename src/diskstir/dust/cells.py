"""A run's bodies as sources of light, with the cascade that lies below its mass grid."""

import json
import math
import warnings
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
import xarray as xr

from diskstir.analysis.each_run import collisional_run
from diskstir.analysis.masses import cell_arrays, shared_out
from diskstir.analysis.optical_depth import radial_optical_depth
from diskstir.dust.emission import Emission, planck_weights
from diskstir.dust.grains import RADII_PER_DECADE, WAVELENGTHS, BlackBodyGrains, Grains
from diskstir.errors import InputError, RangeWarning
from diskstir.inputs.sections import validate
from diskstir.inputs.star import Star
from diskstir.physics.bodies import body_radius
from diskstir.physics.constants import AU, MICRON, SOLAR_LUMINOSITY
from diskstir.physics.radiation import blackbody_temperature
from diskstir.physics.strength_laws import cascade_slope, threshold_at_reference_speed
from diskstir.solver.disk import Array
from diskstir.wording import figure, length

if TYPE_CHECKING:
    from astropy.units import Quantity

LARGEST_DEPTH = 0.3
"""The optical depth along the midplane at which shade takes a tenth of the light."""
LARGEST_MISSING = 0.2
"""The share of a value that may lie below the mass grid without a warning."""
LARGEST_DUST = 100 * MICRON
"""A run without a cascade has no dust to speak of if its smallest bodies are above this."""
SMALLEST_GRAIN = 0.1 * MICRON
"""Where a cascade is taken to end if the star cannot expel larger grains."""
_OPAQUE_RADIUS = 1e3
"""In cm. Larger bodies absorb as these do."""
_LARGEST_UNKNOWN = 0.05
_CASCADE_STEP = 0.15


@dataclass(frozen=True)
class Request:
    """The arguments that all observables share, and the warnings that they have given cause for."""

    grains: Grains
    extrapolate: bool = False
    luminosity: "str | Quantity | None" = None
    temperature: "str | Quantity | None" = None
    messages: dict[str, str] = field(default_factory=dict)

    def warn(self) -> None:
        """Give each kind of warning once, at the caller of the public function."""
        for message in self.messages.values():
            warnings.warn(message, RangeWarning, stacklevel=3)


class Dust:
    """The cells of one run, in cgs: (times, annuli, batches).

    Batches for the cascade below the mass grid follow the run's own. Unless they were asked for,
    they only serve to say how much is missing.
    """

    def __init__(self, run: xr.Dataset, request: Request) -> None:
        self._request = request
        self.a, self.width = run["a"].values * AU, run["width"].values * AU
        self.star = _star(run, request)
        (self.forced_e, e), (self.forced_i, i) = _orbits(run, "e"), _orbits(run, "i")
        own = [*cell_arrays(run), e, i]
        below = self._cascade(run, *own)
        number, mass, self.radius, self.e, self.i = (
            np.concatenate(parts, axis=-1) for parts in zip(own, below, strict=True)
        )
        self.mass, self.cross_section = number * mass, number * np.pi * self.radius**2
        self.is_counted = (np.arange(number.shape[-1]) < run.sizes["batch"]) | request.extrapolate
        decades = np.log10(np.minimum([self.radius.min(), self.radius.max()], _OPAQUE_RADIUS))
        first, last = RADII_PER_DECADE * decades
        self.radii = 10 ** (np.arange(math.floor(first), math.ceil(last) + 1) / RADII_PER_DECADE)
        """The radii at which the grains' light is worked out."""

    def star_value(self, name: str) -> float:
        """Return the star's luminosity or temperature, which the caller cannot do without."""
        if value := getattr(self.star, name):
            return float(value)
        example = {"luminosity": "16 Lsun", "temperature": "8600 K"}[name]
        raise InputError(
            f"the star has no {name}; set star.{name} in the run file, or give {name} here, "
            f"such as '{example}'"
        )

    @cached_property
    def emission(self) -> Emission:
        """The light of grains of the sizes `radii`."""
        grains = self._request.grains
        # Black bodies absorb alike whatever the star, so any temperature will do.
        is_black = isinstance(grains, BlackBodyGrains)
        temperature = 5000.0 if is_black else self.star_value("temperature")
        emission = Emission(
            self.radii, self.star.luminosity or SOLAR_LUMINOSITY, temperature, grains
        )
        absorbing = self.cross_section * self.is_counted * self.per_cell(emission.absorption)
        if (depth := radial_optical_depth(absorbing, self.i, self.a).max()) > LARGEST_DEPTH:
            self._request.messages["depth"] = (
                f"the dust is optically thick along the midplane, with a depth of up to "
                f"{figure(depth, 2)}; its shade is left out, so it comes out too bright"
            )
        self._check_range("the star's light", planck_weights(temperature))
        return emission

    def flux(self, wavelength: Array | float, distance: float) -> Array:
        """Return Jy for each cm² of cross-section: (..., annuli, `radii`)."""
        warmth = blackbody_temperature(self.a, self.star_value("luminosity"))
        self._check_range("the dust's light", planck_weights(warmth))
        low, high = self._request.grains.known_wavelengths
        if np.min(wavelength) < low * (1 - 1e-9) or np.max(wavelength) > high * (1 + 1e-9):
            self._warn_of_range("some of the wavelengths")
        return self.emission.flux(self.a, wavelength, distance) / (np.pi * self.radii**2)

    def per_cell(self, values: Array) -> Array:
        """Interpolate values along `radii`, or along annuli and `radii`, to each cell's radius."""
        rows = np.broadcast_to(values, (len(self.a), len(self.radii)))
        places, points = np.log(self.radius), np.log(self.radii)
        return np.stack([np.interp(places[:, j], points, row) for j, row in enumerate(rows)], 1)

    def counted(self, amounts: Array, what: str) -> Array:
        """Return each cell's amount of something, or zero for the cascade that is left out."""
        self._check_missing((amounts * self.is_counted).sum((1, 2)), amounts.sum((1, 2)), what)
        return amounts * self.is_counted

    def cell_flux(self, wavelength: float, distance: float) -> Array:
        """Return each cell's flux density in Jy."""
        flux = self.cross_section * self.per_cell(self.flux(wavelength, distance))
        return self.counted(flux, f"flux at {length(wavelength)}")

    def flux_slope(self, wavelength: float) -> Array:
        """Return d ln F / d ln a of each cell's grains, whose warmth falls with distance."""
        near, far = (self.emission.flux(self.a * x, wavelength, AU) for x in (1 / 1.01, 1.01))
        with np.errstate(divide="ignore", invalid="ignore"):
            slope = np.log(far / near) / (2 * math.log(1.01))
        return self.per_cell(np.nan_to_num(slope, neginf=0.0))

    def spectrum(self, wavelengths: Array, distance: float) -> Array:
        """Return the flux density of all cells in Jy: (times, wavelengths)."""
        flux = self.flux(wavelengths, distance).reshape(len(wavelengths), -1)
        counted, whole = (
            shared_out(area, np.log(self.radius), np.log(self.radii)).reshape(len(area), -1)
            @ flux.T
            for area in (self.cross_section * self.is_counted, self.cross_section)
        )
        # Far on the Wien side, the warmest grains give all of a flux that nobody could measure.
        matters = whole >= 1e-6 * whole.max(axis=1, keepdims=True)
        self._check_missing(counted[matters], whole[matters], "flux")
        return counted

    def _check_missing(self, counted: Array, whole: Array, what: str) -> None:
        missing = np.divide(whole - counted, whole, out=np.zeros_like(whole), where=whole > 0)
        if missing.max() > LARGEST_MISSING:
            smallest = length(self.radius[..., self.is_counted].min())
            self._request.messages["missing"] = (
                f"the run's bodies end near {smallest}, and the cascade below them would give up "
                f"to {missing.max():.0%} of the {what}; ask to extrapolate it, or run with "
                "smallest: blowout"
            )

    def _check_range(self, what: str, weights: Array) -> None:
        low, high = self._request.grains.known_wavelengths
        if (weights @ ((low > WAVELENGTHS) | (high < WAVELENGTHS))).max() > _LARGEST_UNKNOWN:
            self._warn_of_range(f"much of {what}")

    def _warn_of_range(self, what: str) -> None:
        low, high = map(length, self._request.grains.known_wavelengths)
        self._request.messages["range"] = (
            f"the optical constants run from {low} to {high}, and are extrapolated for {what}"
        )

    def _cascade(
        self, run: xr.Dataset, number: Array, mass: Array, radius: Array, e: Array, i: Array
    ) -> list[Array]:
        """The same five arrays for a steady cascade that joins the lowest bins of the grid."""
        nothing = [number[..., :0]] * 5
        stored = collisional_run(run.attrs["run"])
        collisions = stored.settings().collisions if stored else None
        if not (collisions and collisions.strength and (grid := collisions.grid)):
            self._check_has_dust(radius[number > 0])
            return nothing
        edge = body_radius(grid.lowest, grid.density)
        if self._request.extrapolate:
            self.star_value("luminosity")
        end = self.star.blowout_radius(grid.density) if self.star.luminosity else MICRON
        span = math.log(edge / max(end, SMALLEST_GRAIN))
        bins = math.ceil(math.log(8, grid.mass_ratio) - 1e-9)
        lowest = (run["placed"].values == 0) & (run["mass"].values < grid.edges[: bins + 1][-1])
        if (
            span < 1e-6
            or not lowest.any()
            or (collisions.sharp_edge and not self._request.extrapolate)
        ):
            return nothing
        thresholds = threshold_at_reference_speed(collisions.strength, edge * np.exp([-span, 0]))
        q = cascade_slope(math.log(thresholds[1] / thresholds[0]) / span)
        cuts = np.linspace(-span, 0, math.ceil(span / _CASCADE_STEP) + 1)
        middles = (cuts[1:] + cuts[:-1]) / 2
        # Mass per unit of ln s goes as s^(4 − q). Take its level from the lowest factor 2 in s.
        held = (number * mass)[..., lowest]
        places = np.log(run["mass"].values[lowest] / grid.lowest) / 3
        level = held.sum(-1) / (np.exp((4 - q) * places).sum() * math.log(grid.mass_ratio) / 3)
        shares = np.exp((4 - q) * middles) * np.diff(cuts)
        body = grid.lowest * np.exp(3 * middles)
        with np.errstate(invalid="ignore"):
            orbits = [
                np.sqrt(np.nansum(held * x[..., lowest] ** 2, -1) / held.sum(-1)) for x in (e, i)
            ]
        parts = level[..., None] * shares / body, body, edge * np.exp(middles)
        return list(np.broadcast_arrays(*parts, *(x[..., None] for x in orbits)))

    def _check_has_dust(self, radius: Array) -> None:
        if self._request.extrapolate:
            raise InputError("extrapolate: only a run with collisions: fragment has a cascade")
        if len(radius) and radius.min() > LARGEST_DUST * (1 + 1e-9):
            self._request.messages["missing"] = (
                f"the smallest bodies are {length(radius.min())} in radius, and the dust that "
                "they would make is left out; run with collisions: fragment and smallest: blowout"
            )


def _orbits(run: xr.Dataset, name: str) -> tuple[np.ndarray, Array]:
    """The mean e or i vector that planets force in each annulus, and each cell's rms about it."""
    random = run[name].values
    if f"{name}_coherent" not in run:
        return np.zeros(random.shape[:2], complex), random
    x, y, coherent = (run[f"{name}_{part}"].fillna(0).values for part in ("cos", "sin", "coherent"))
    # Orbits that wind up within an annulus blur it as random ones do.
    wound = np.maximum(coherent**2 - x**2 - y**2, 0)
    return x + 1j * y, np.sqrt(random**2 + wound[..., None])


def _star(run: xr.Dataset, request: Request) -> Star:
    stored = json.loads(run.attrs["run"] or "{}").get("star", {})
    given = {"luminosity": request.luminosity, "temperature": request.temperature}
    keys = {"mass": f"{run['star_mass'].item()} g"} | stored
    return validate(Star, keys | {key: value for key, value in given.items() if value is not None})
