"""A population's surface density: a power law, a Gaussian ring or a table."""

import math
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Annotated, Any, ClassVar, Self

import numpy as np
from pydantic import Field, ValidationInfo, field_validator, model_validator

from diskstir.errors import InputError
from diskstir.inputs import limits
from diskstir.inputs.fields import (
    Column,
    Distance,
    Number,
    TableColumn,
    TableDistance,
    as_list,
    within,
)
from diskstir.inputs.profile_table import read_profile
from diskstir.inputs.sections import FrozenSection, InvalidKeyError
from diskstir.inputs.table_sources import is_table
from diskstir.inputs.text import shown
from diskstir.inputs.units import DISTANCE
from diskstir.solver.disk import Array

FWHM_PER_SIGMA = math.sqrt(8 * math.log(2))
RING_REACH = 8
"""A ring ends this many σ from its centre, which leaves out 1e-15 of its mass."""
_FORMS = {
    "a power law": ("value", "at", "slope"),
    "a Gaussian ring": ("peak", "centre", "sigma", "fwhm"),
    "a table": ("table",),
}


class SurfaceDensity(FrozenSection):
    """A power law (`value`, `at`, `slope`), a Gaussian ring (`peak`, `centre`, and `sigma` or
    `fwhm`) or a `table`. A bare value is a uniform disk. With `total_mass` or `count` in the
    population, leave out `value` or `peak`: the profile then gives the shape alone."""

    other_words: ClassVar = {
        **dict.fromkeys(["file", "csv", "path"], "table"),
        **dict.fromkeys(["index", "exponent", "power"], "slope"),
        **dict.fromkeys(["radius", "mean"], "centre"),
        "width": "fwhm",
    }

    value: Column | None = Field(None, description="Σ = value × (a / at)^slope.")
    at: Distance | None = Field(None, description="Where the power law equals `value`.")
    slope: Annotated[Number, within(-20, 20)] | None = Field(
        None, description="The power law's exponent; negative for Σ falling outwards."
    )
    peak: Column | None = Field(None, description="Σ = peak × exp(−(a − centre)² / 2σ²).")
    centre: Distance | None = Field(None, description="The ring's radius.")
    sigma: Distance | None = Field(
        None, description=f"The ring's standard deviation σ. It ends at ±{RING_REACH}σ."
    )
    fwhm: Distance | None = Field(None, description="The ring's full width at half maximum.")
    table: (
        Annotated[tuple[tuple[TableDistance, TableColumn], ...], Field(fail_fast=True)] | None
    ) = Field(
        None,
        description="The path of a [table](tables.md), relative to the run file, or a list of "
        "[a, Σ] pairs. "
        "Σ is linear between rows and zero beyond them.",
    )

    @classmethod
    def from_shorthand(cls, value: Any) -> Any:
        """A bare value is a uniform disk, and a bare table is the `table`."""
        if not isinstance(value, Mapping):
            return {"table" if hasattr(value, "columns") else "value": value}
        if "center" in value and "centre" not in value:
            return {"centre" if key == "center" else key: item for key, item in value.items()}
        return value

    @field_validator("table", mode="before")
    @classmethod
    def _read_table(cls, value: Any, info: ValidationInfo) -> Any:
        if value is None:
            return None
        context = info.context or {}
        if isinstance(value, str | PathLike):
            value = Path(context.get("base_dir") or "", value)
        rows: list[Any] = (
            read_profile(value) if is_table(value) else as_list(value, limits.TABLE_ROWS)
        )
        context["rows"] = context.get("rows", 0) + len(rows)
        if context["rows"] > limits.TABLE_ROWS:
            raise InputError(f"the run's tables pass the limit of {limits.TABLE_ROWS:,} rows")
        for index, row in enumerate(rows):
            if not isinstance(row, list | tuple) or len(row) != 2:
                raise InvalidKeyError(index, f"expected a pair [a, Σ], found {shown(row)}")
        return rows

    @model_validator(mode="after")
    def _complete(self) -> Self:
        forms = {form: given[0] for form, keys in _FORMS.items() if (given := self.given(*keys))}
        if len(forms) != 1:
            found = " and ".join(f"{key} of {form}" for form, key in forms.items()) or "none"
            raise InputError(f"needs the keys of one of {', '.join(_FORMS)}; found {found}")
        if self.table is not None:
            self._sort_table(self.table)
        elif "a power law" in forms:
            self._complete_power_law()
        else:
            self._complete_ring()
        return self

    def _sort_table(self, rows: tuple[tuple[float, float], ...]) -> None:
        self._set_fields(table=tuple(sorted(rows)))
        a = np.array([row[0] for row in sorted(rows)])
        if len(a) < 2:
            raise InvalidKeyError("table", "needs at least two rows")
        if len(repeated := a[1:][np.diff(a) == 0]):
            raise InvalidKeyError("table", f"has two rows at {DISTANCE.format(repeated[0])}")

    def _complete_power_law(self) -> None:
        if self.slope is None and self.at is not None:
            raise InvalidKeyError("slope", "this key is missing; 0 gives a uniform disk")
        self._set_fields(slope=self.slope or 0.0)
        if self.slope == 0 or self.value is None:
            self._set_fields(at=None)
        elif self.at is None:
            raise InvalidKeyError("at", "this key is missing: the distance at which Σ equals value")

    def _complete_ring(self) -> None:
        if self.centre is None:
            raise InvalidKeyError("centre", "this key is missing")
        self.exactly_one("width", "sigma", "fwhm")
        if self.fwhm is not None:
            self._set_fields(sigma=DISTANCE.canonical(self.fwhm / FWHM_PER_SIGMA), fwhm=None)

    @property
    def extent(self) -> tuple[float, float]:
        """The range of a, in cm, beyond which Σ is zero."""
        if self.table:
            return self.table[0][0], self.table[-1][0]
        if self.centre and self.sigma:
            return self.centre - RING_REACH * self.sigma, self.centre + RING_REACH * self.sigma
        return 0.0, math.inf

    def mass_between(self, edges: Array) -> Array:
        """∫ 2π a Σ da between rising edges inside `extent`: in g, or relative for a bare shape."""
        if self.table:
            return _table_mass(edges, *np.array(self.table).T)
        if self.centre and self.sigma:
            return (self.peak or 1.0) * _ring_mass(edges, self.centre, self.sigma)
        return (self.value or 1.0) * _power_law_mass(edges, self.at or edges[0], self.slope or 0.0)


def _power_law_mass(edges: Array, at: float, slope: float) -> Array:
    inner, power = edges[:-1], slope + 2
    log_ratio = np.log1p(np.diff(edges) / inner)
    growth = np.expm1(power * log_ratio) / power if power else log_ratio
    return 2 * np.pi * inner**2 * (inner / at) ** slope * growth


def _ring_mass(edges: Array, centre: float, sigma: float) -> Array:
    x = (edges - centre) / (math.sqrt(2) * sigma)
    # Each wing is measured from its own far end, where erf itself has no digits left.
    above, below = (np.array([math.erfc(value) for value in side]) for side in (x, -x))
    erf_step = np.where(x[:-1] > 0, -np.diff(above), np.diff(below))
    moment = centre * math.sqrt(math.pi / 2) * erf_step - sigma * np.diff(np.exp(-x * x))
    return 2 * np.pi * sigma * np.maximum(moment, 0)


def _table_mass(edges: Array, a: Array, column: Array) -> Array:
    knots = np.union1d(edges, a[(a > edges[0]) & (a < edges[-1])])
    middles = (knots[1:] + knots[:-1]) / 2
    at_knots, at_middles = (x * np.interp(x, a, column) for x in (knots, middles))
    # Simpson's rule is exact, as aΣ is quadratic between knots.
    pieces = np.diff(knots) * (at_knots[:-1] + 4 * at_middles + at_knots[1:]) / 6
    annulus = np.searchsorted(edges, knots[:-1], side="right") - 1
    return 2 * np.pi * np.bincount(annulus, pieces, len(edges) - 1).astype(float)
