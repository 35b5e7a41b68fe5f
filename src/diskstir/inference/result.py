"""The answer for one belt."""

from dataclasses import dataclass, field, fields
from typing import Any

FEW_BODIES = 5
"""Fewer of the largest bodies than this are individuals, which a statistical rate cannot follow."""
BAD_ROW = "bad_row"
VALIDITY_FLAGS = ("high_e", "few_bodies", "damping", "too_narrow", "heavy_disk", "coarse_batches")
"""The flags which say that an answer lies outside the model's range."""

_NO_COLUMN = {"column": False}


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

    def flag(self, name: str, reason: str, *, shattering: bool = False) -> None:
        """Flag the radius or the shattering mass, and note why."""
        flags = self.shattering_flags if shattering else self.flags
        if name not in flags:
            flags.append(name)
        self.notes.append(f"{name}{' (shattering)' if shattering else ''}: {reason}")


COLUMNS = tuple(one.name for one in fields(Inference) if one.metadata != _NO_COLUMN)


def bad_row(name: str, reason: str) -> Inference:
    """Return the result of a row that cannot be used."""
    result = Inference(name)
    result.flag(BAD_ROW, reason)
    return result
