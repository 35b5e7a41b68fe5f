"""The run that stands for a belt whose bodies collide, and what a telescope sees of it."""

import json
import warnings
from collections.abc import Iterable, Sequence
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from diskstir.dust.grains import Grains, as_grains
from diskstir.errors import RangeWarning
from diskstir.inference.assumptions import Assumptions, as_typed
from diskstir.inference.belt import FLAT, MYR, USUAL_WAVELENGTH, Belt
from diskstir.inference.run_file import INNERMOST, grid_section, layout
from diskstir.inference.sizes import DIGITS
from diskstir.inference.star import main_sequence_luminosity, main_sequence_temperature
from diskstir.inputs.discretise import build_disk
from diskstir.inputs.profiles import FWHM_PER_SIGMA
from diskstir.inputs.run import load_run
from diskstir.inputs.star import Star
from diskstir.inputs.units import DENSITY, MASS_LOSS
from diskstir.physics.constants import EARTH_MASS, JANSKY, KM, MICRON, SOLAR_MASS
from diskstir.physics.strength_laws import DEFAULT_LAW
from diskstir.solver.disk import Array
from diskstir.solver.evolution import Evolution
from diskstir.solver.history import History
from diskstir.solver.state import State
from diskstir.storage.layout import Result, result_values

if TYPE_CHECKING:
    import xarray as xr

MASS_RATIO = 3.0
_REACH = 2.5
"""The grid covers this many σ each way, which leaves out 1% of a ring."""
_LAW_BATCHES = 48
_EDGE_OVER_BLOWOUT = 10.0
"""Starlight gives smaller grains e > 0.05, so they keep breaking however cold the belt is. In a run
they would be as slow as the belt, pile up and damp it."""
_EDGES = 1 * MICRON, 30 * MICRON


@lru_cache(maxsize=4)
def _grains(source: str, changed: float) -> Grains:
    """Mie spheres keep their efficiencies, so they are made anew only if their file changes."""
    return as_grains(source)


def cascade_run(
    belt: Belt, assumptions: Assumptions, disk_mass: float, largest: float
) -> dict[str, Any]:
    """The run as it is written to its file, for a starting mass in g and largest radius in cm."""
    star, typed = _star(belt), as_typed(assumptions)
    blowout = Star.model_validate(star).blowout_radius(assumptions.density)
    edge = assumptions.smallest_grain or max(
        np.clip(_EDGE_OVER_BLOWOUT * blowout, *_EDGES), blowout
    )
    grain = blowout if isinstance(edge, str) else edge
    lowest = f"{grain / MICRON:.3g} um"
    is_dust = (assumptions.smallest or 0.0) <= 1.01 * grain
    grid, profile = _layout(belt, assumptions.annulus_count)
    sizes = {
        "largest": f"{largest / KM:.{DIGITS}g} km",
        "smallest": lowest if is_dust else typed["smallest"],
        "batches": _LAW_BATCHES,
        "q": assumptions.q,
    }
    return {
        "model": "ohtsuki2002",
        "spreading": False,
        "collisions": {
            "outcome": "fragment",
            "strength": typed.get("strength", DEFAULT_LAW),
            "smallest": edge if isinstance(edge, str) else lowest,
            "mass_ratio": assumptions.mass_ratio or MASS_RATIO,
        },
        "star": star,
        "grid": grid,
        "populations": [
            {
                "name": "belt",
                "total_mass": f"{disk_mass / EARTH_MASS:.{DIGITS}g} Mearth",
                "surface_density": profile,
                "sizes": sizes,
                "density": DENSITY.format(assumptions.density),
                "e": assumptions.initial_e,
                "i": assumptions.starting_i,
            }
        ],
        "times": [f"{share * belt.age / MYR:.12g} Myr" for share in (0.01, 0.1, 0.5, 1.0)],
    }


def _star(belt: Belt) -> dict[str, str]:
    mass = belt.central_mass
    luminosity = belt.luminosity or main_sequence_luminosity(mass)
    temperature = belt.temperature or main_sequence_temperature(mass, luminosity)
    star = {
        "mass": f"{mass / SOLAR_MASS:.{DIGITS}g} Msun",
        "luminosity": f"{luminosity:.{DIGITS}g} Lsun",
        "temperature": f"{temperature:.4g} K",
    }
    return star | ({"wind": MASS_LOSS.format(belt.wind)} if belt.wind else {})


def _layout(belt: Belt, annuli: int) -> tuple[dict[str, Any], dict[str, Any]]:
    grid, profile = layout(belt, annuli)
    if belt.width_convention == FLAT or annuli == 1:
        return grid, profile
    reach = _REACH * belt.full_width / FWHM_PER_SIGMA
    inner = max(belt.radius - reach, INNERMOST * belt.radius)
    return grid_section(inner, belt.radius + reach, annuli, "log"), profile


class Cascade:
    """A belt's run, whose methods describe the moment that it has reached. All is in cgs."""

    def __init__(self, belt: Belt, assumptions: Assumptions, run: dict[str, Any]) -> None:
        self.belt, self.run, loaded = belt, run, load_run(run)
        self.star, self.disk = loaded.star, build_disk(loaded)
        self.evolution = Evolution(self.disk, loaded.settings())
        self.warnings: list[str] = []
        """Those that the last observation gave."""
        self._resolved, table = json.dumps(loaded.resolved()), Path(assumptions.grains).expanduser()
        self._grains = _grains(assumptions.grains, table.stat().st_mtime if table.exists() else 0)

    def finish(self) -> "Cascade":
        """Evolve the run to its last time."""
        while not self.evolution.finished:
            self.evolution.step()
        return self

    def as_result(self, times: Sequence[float], states: Sequence[State]) -> "xr.Dataset":
        """Some states of the run, as the dataset that the library's functions take."""
        # Imported here, so that the collisionless mode starts without xarray.
        from diskstir.storage.results import as_dataset

        values = result_values(self.disk, History.of(self.disk, times, states, 0, 0))
        return as_dataset(Result(values, {"run": self._resolved}))

    def observe(self, keys: Iterable[str]) -> dict[str, float]:
        """The values now of some of the measured quantities of `Belt`."""
        now = self.observe_each(keys, [self.evolution.time], [self.evolution.state])
        return {key: float(values[0]) for key, values in now.items()}

    def observe_each(
        self, keys: Iterable[str], times: Sequence[float], states: Sequence[State]
    ) -> dict[str, Array]:
        """The same for several states, by the functions that users call on a result."""
        from diskstir.dust import observables

        result, belt = self.as_result(times, states), self.belt
        light: dict[str, Any] = {"grains": self._grains, "extrapolate": True}
        wavelength = belt.wavelength or USUAL_WAVELENGTH
        sky: dict[str, Any] = {
            "wavelengths": f"{belt.flux_wavelength or wavelength} cm",
            "distance": f"{belt.distance} cm",
        }
        functions = {
            "aspect_ratio": lambda: observables.observed_aspect_ratio(
                result, wavelength=f"{wavelength} cm", **light
            ),
            "dust_mass": lambda: observables.dust_mass(result, extrapolate=True),
            "fractional_luminosity": lambda: observables.fractional_luminosity(result, **light),
            "flux": lambda: JANSKY * observables.sed(result, **sky, **light),
        }
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", RangeWarning)
            seen = {key: functions[key]().values.ravel() for key in keys if key in functions}
        self.warnings = [str(one.message) for one in caught if one.category is RangeWarning]
        return seen

    def rms(self, weight: Array) -> Array:
        """The rms e and i, with a weight for each cell."""
        return np.sqrt((self.evolution.state.dispersion * weight).sum(axis=(1, 2)) / weight.sum())

    @property
    def small_bodies(self) -> Array:
        """The mass in each cell's bodies of 0.1 to 10 km, which feel little friction or damping."""
        return self.evolution.state.cell_mass * (np.abs(np.log10(self.disk.radius / KM)) < 1)

    @property
    def stirring_mass(self) -> float:
        """The mean mass of a body, weighted by mass, to which stirring is proportional."""
        state = self.evolution.state
        return float(np.average(state.mass, weights=state.cell_mass))
