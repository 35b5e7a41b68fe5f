"""The answer for one belt."""

from collections.abc import Iterable
from dataclasses import dataclass, field, fields
from typing import Any

FEW_BODIES = 5
"""Fewer of the largest bodies than this are individuals, which a statistical rate cannot follow."""
BAD_ROW = "bad_row"
VALIDITY_FLAGS = (
    *("high_e", "few_bodies", "damping", "too_narrow", "heavy_disk", "coarse_batches"),
    *("unstable", "runaway", "damped_dust", "drag", "optically_thick", "unconverged"),
)
"""The flags which say that an answer lies outside the model's range."""

_NO_COLUMN = {"column": False}
"""Marks what the collisionless table leaves out."""


@dataclass
class Inference:
    """One row of the output table, with the runs behind it.

    Each name ends in its unit, and None marks an empty cell. A ``_limit`` is ``"upper"``,
    ``"lower"`` or empty. The manual's page on inference describes every column and flag.
    """

    name: str
    largest_radius_km: float | None = None
    largest_radius_low_km: float | None = None
    largest_radius_high_km: float | None = None
    largest_radius_limit: str = ""
    one_zone_radius_km: float | None = None
    one_zone_coulomb_radius_km: float | None = None
    flags: list[str] = field(default_factory=list)
    shattering_mass_mearth: float | None = None
    shattering_mass_low_mearth: float | None = None
    shattering_mass_high_mearth: float | None = None
    shattering_mass_limit: str = ""
    shattering_largest_km: float | None = None
    shattering_flags: list[str] = field(default_factory=list)
    star_mass_msun: float | None = None
    disk_mass_mearth: float | None = None
    largest_mass_mearth: float | None = None
    largest_bodies: float | None = None
    model_aspect_ratio: float | None = None
    model_e: float | None = None
    stirring_time_myr: float | None = None
    damping_time_myr: float | None = None
    least_width_au: float | None = None
    run_file: str = ""
    notes: list[str] = field(default_factory=list)

    run: dict[str, Any] | None = field(default=None, repr=False, metadata=_NO_COLUMN)
    """The solution, as `simulate` takes it."""
    shattering_run: dict[str, Any] | None = field(default=None, repr=False, metadata=_NO_COLUMN)
    """The run of the least mass that shatters."""
    inputs: dict[str, Any] | None = field(default=None, repr=False, metadata=_NO_COLUMN)
    """The belt and the assumptions, with defaults filled in."""

    shattering_speed_m_s: float | None = None
    shattering_impact_speed_m_s: float | None = None
    krivov_booth_mass_mearth: float | None = None
    krivov_booth_matched_mearth: float | None = None
    grain_collision_time_myr: float | None = None
    toomre_q: float | None = None
    planet_e: float | None = None
    planet_a_au: float | None = None
    planet_mass_mjup: float | None = None
    mustill_wyatt_mass_mjup: float | None = None
    planet_curve: list[dict[str, Any]] = field(default_factory=list, repr=False)
    """For each ``a_au`` on either ``side``, ``mass_mjup``, ``mustill_wyatt_mjup`` and
    ``overcoming_mjup``."""

    mode: str = field(default="collisionless", metadata=_NO_COLUMN)
    disk_mass_low_mearth: float | None = field(default=None, metadata=_NO_COLUMN)
    disk_mass_high_mearth: float | None = field(default=None, metadata=_NO_COLUMN)
    disk_mass_limit: str = field(default="", metadata=_NO_COLUMN)
    present_disk_mass_mearth: float | None = field(default=None, metadata=_NO_COLUMN)
    present_largest_radius_km: float | None = field(default=None, metadata=_NO_COLUMN)
    model_dust_mass_mearth: float | None = field(default=None, metadata=_NO_COLUMN)
    model_fractional_luminosity: float | None = field(default=None, metadata=_NO_COLUMN)
    model_flux_mjy: float | None = field(default=None, metadata=_NO_COLUMN)
    body_aspect_ratio: float | None = field(default=None, metadata=_NO_COLUMN)
    numerical_error: float | None = field(default=None, metadata=_NO_COLUMN)
    band: list[dict[str, Any]] = field(default_factory=list, metadata=_NO_COLUMN)
    """At each of a few ``radius_km``, the ranges of disk mass that fit, as ``masses_mearth``."""
    variations: list[dict[str, Any]] = field(default_factory=list, metadata=_NO_COLUMN)
    """For each other assumption, its ``change``, ``disk_mass_mearth``, ``largest_radius_km`` and
    ``flag``, and its ``band``."""
    region: dict[str, Any] | None = field(default=None, repr=False, metadata=_NO_COLUMN)
    """In the collisional mode, the maps that `plot_allowed_region` draws."""

    def flag(self, name: str, reason: str, *, shattering: bool = False) -> None:
        """Flag the radius or the shattering mass, and note why."""
        flags = self.shattering_flags if shattering else self.flags
        if name not in flags:
            flags.append(name)
        self.notes.append(f"{name}{' (shattering)' if shattering else ''}: {reason}")


COLUMNS = tuple(one.name for one in fields(Inference) if not one.metadata)
"""The table's columns in the collisionless mode."""
COLLISIONAL_COLUMNS = (
    *("name", "disk_mass_mearth", "disk_mass_low_mearth", "disk_mass_high_mearth"),
    *("disk_mass_limit", "largest_radius_km", "largest_radius_low_km", "largest_radius_high_km"),
    *("largest_radius_limit", "flags", "present_disk_mass_mearth", "present_largest_radius_km"),
    *("largest_mass_mearth", "largest_bodies", "star_mass_msun", "model_aspect_ratio"),
    *("model_dust_mass_mearth", "model_fractional_luminosity", "model_flux_mjy"),
    *("body_aspect_ratio", "model_e", "least_width_au", "toomre_q", "numerical_error"),
    *("band", "variations", "run_file", "notes"),
    *("planet_e", "planet_a_au", "planet_mass_mjup", "mustill_wyatt_mass_mjup", "planet_curve"),
)


def columns_of(results: Iterable[Inference]) -> tuple[str, ...]:
    """Return the columns of these results' table."""
    is_collisional = any(result.mode == "collisional" for result in results)
    return COLLISIONAL_COLUMNS if is_collisional else COLUMNS


def bad_row(name: str, reason: str) -> Inference:
    """Return the result of a row that cannot be used."""
    result = Inference(name)
    result.flag(BAD_ROW, reason)
    return result
