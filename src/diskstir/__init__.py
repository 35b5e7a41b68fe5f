"""Gravitational stirring of planetesimals in debris disks.

Names are imported on first use, so that the command starts at once.
"""

import importlib
import time
from typing import TYPE_CHECKING, Any

from diskstir.errors import DiskstirError, InputError, RangeWarning, SolverError

if TYPE_CHECKING:
    from diskstir.analysis.derived import aspect_ratio as aspect_ratio
    from diskstir.analysis.derived import disk_lifetime as disk_lifetime
    from diskstir.analysis.derived import ejected_fraction as ejected_fraction
    from diskstir.analysis.derived import impact_speed as impact_speed
    from diskstir.analysis.derived import intercepted_starlight as intercepted_starlight
    from diskstir.analysis.derived import luminosity_ratios as luminosity_ratios
    from diskstir.analysis.derived import relative_speed as relative_speed
    from diskstir.analysis.derived import shattering_speed as shattering_speed
    from diskstir.analysis.derived import total_eccentricity as total_eccentricity
    from diskstir.analysis.derived import total_inclination as total_inclination
    from diskstir.analysis.derived import total_velocity as total_velocity
    from diskstir.analysis.front import first_stirred_by as first_stirred_by
    from diskstir.analysis.front import shattering_time as shattering_time
    from diskstir.analysis.front import stirring_front as stirring_front
    from diskstir.analysis.masses import largest_body as largest_body
    from diskstir.analysis.masses import mass_account as mass_account
    from diskstir.analysis.masses import size_distribution as size_distribution
    from diskstir.analysis.strength import DisruptionLaw as DisruptionLaw
    from diskstir.analysis.strength import Strength as Strength
    from diskstir.dust.fits import save_fits as save_fits
    from diskstir.dust.grains import MieGrains as MieGrains
    from diskstir.dust.grains import SimpleGrains as SimpleGrains
    from diskstir.dust.images import brightness_profile as brightness_profile
    from diskstir.dust.images import sky_image as sky_image
    from diskstir.dust.observables import dust_mass as dust_mass
    from diskstir.dust.observables import fractional_luminosity as fractional_luminosity
    from diskstir.dust.observables import observed_aspect_ratio as observed_aspect_ratio
    from diskstir.dust.observables import sed as sed
    from diskstir.figures.observables import plot_observable as plot_observable
    from diskstir.figures.planets import plot_forcing as plot_forcing
    from diskstir.figures.plots import plot_evolution as plot_evolution
    from diskstir.figures.plots import plot_front as plot_front
    from diskstir.figures.plots import plot_profile as plot_profile
    from diskstir.figures.sizes import plot_by_size as plot_by_size
    from diskstir.figures.sizes import plot_largest_body as plot_largest_body
    from diskstir.figures.sizes import plot_size_distribution as plot_size_distribution
    from diskstir.inference.api import infer_belt as infer_belt
    from diskstir.inference.api import infer_catalogue as infer_catalogue
    from diskstir.inference.overview import plot_catalogue as plot_catalogue
    from diskstir.inference.planet_figure import plot_stirring_planet as plot_stirring_planet
    from diskstir.inference.region_figure import plot_allowed_region as plot_allowed_region
    from diskstir.inputs.run import load_run as load_run
    from diskstir.simulation import simulate as simulate
    from diskstir.storage.results import open_result as open_result
    from diskstir.storage.results import save_result as save_result

# The kernel cache does not save code whose source was edited after this moment.
_IMPORTED_AT = time.time()

_HOMES = {
    "diskstir.analysis.derived": [
        "aspect_ratio",
        "disk_lifetime",
        "ejected_fraction",
        "impact_speed",
        "intercepted_starlight",
        "luminosity_ratios",
        "relative_speed",
        "shattering_speed",
        "total_eccentricity",
        "total_inclination",
        "total_velocity",
    ],
    "diskstir.analysis.front": ["first_stirred_by", "shattering_time", "stirring_front"],
    "diskstir.analysis.strength": ["DisruptionLaw", "Strength"],
    "diskstir.analysis.masses": ["largest_body", "mass_account", "size_distribution"],
    "diskstir.dust.fits": ["save_fits"],
    "diskstir.dust.grains": ["MieGrains", "SimpleGrains"],
    "diskstir.dust.images": ["brightness_profile", "sky_image"],
    "diskstir.dust.observables": [
        "dust_mass",
        "fractional_luminosity",
        "observed_aspect_ratio",
        "sed",
    ],
    "diskstir.figures.observables": ["plot_observable"],
    "diskstir.figures.planets": ["plot_forcing"],
    "diskstir.figures.sizes": ["plot_by_size", "plot_largest_body", "plot_size_distribution"],
    "diskstir.figures.plots": ["plot_evolution", "plot_front", "plot_profile"],
    "diskstir.inference.api": ["infer_belt", "infer_catalogue"],
    "diskstir.inference.overview": ["plot_catalogue"],
    "diskstir.inference.planet_figure": ["plot_stirring_planet"],
    "diskstir.inference.region_figure": ["plot_allowed_region"],
    "diskstir.inputs.run": ["load_run"],
    "diskstir.simulation": ["simulate"],
    "diskstir.storage.results": ["open_result", "save_result"],
}
_HOME_OF = {name: module for module, names in _HOMES.items() for name in names}

__all__ = ["DiskstirError", "InputError", "RangeWarning", "SolverError"]
__all__ += list(_HOME_OF)


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return importlib.import_module("importlib.metadata").version("diskstir")
    if name not in _HOME_OF:
        raise AttributeError(f"module 'diskstir' has no attribute '{name}'")
    return getattr(importlib.import_module(_HOME_OF[name]), name)


def __dir__() -> list[str]:
    return sorted(__all__)
