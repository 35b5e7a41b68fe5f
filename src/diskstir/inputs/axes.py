"""A run's two axes: the annuli and the output times."""

from collections.abc import Mapping
from typing import Annotated, Any, ClassVar, Self

import numpy as np
from pydantic import Field, model_validator

from diskstir.errors import InputError
from diskstir.inputs import limits
from diskstir.inputs.fields import (
    Distance,
    Integer,
    Spacing,
    Time,
    as_list,
    positive_quantity,
    within,
)
from diskstir.inputs.sections import FrozenSection, InvalidKeyError, validate
from diskstir.inputs.units import DISTANCE, TIME
from diskstir.physics.constants import YEAR
from diskstir.solver.disk import Array

_THINNEST = 1e-10
"""An annulus's width over its a; rounding blurs thinner ones."""
LATEST_YEAR = 1e15
_SPACED: dict[str, Any] = {"log": np.geomspace, "linear": np.linspace}


class Grid(FrozenSection):
    """The annuli."""

    other_words: ClassVar = dict.fromkeys(["n", "count", "bins", "cells", "rings"], "annuli")

    inner: Distance = Field(description="The inner edge of the first annulus.")
    outer: Distance = Field(description="The outer edge of the last.")
    annuli: Annotated[Integer, within(1, limits.ANNULI)] = Field(description="Their number.")
    spacing: Spacing = Field("log", description="`log` or `linear`.")

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.outer <= self.inner:
            raise InvalidKeyError("outer", f"must lie beyond inner, {DISTANCE.format(self.inner)}")
        if (self.outer - self.inner) / self.annuli < _THINNEST * self.outer:
            raise InvalidKeyError(
                "annuli", f"gives annuli thinner than {_THINNEST:g} of their radius"
            )
        return self

    @property
    def edges(self) -> Array:
        """The annuli's borders in cm."""
        return _SPACED[self.spacing](self.inner, self.outer, self.annuli + 1)


class TimeRange(FrozenSection):
    """Evenly spaced output times, both ends included."""

    other_words: ClassVar = {
        **dict.fromkeys(["from", "first", "begin", "min"], "start"),
        **dict.fromkeys(["to", "last", "end", "until", "max"], "stop"),
        **dict.fromkeys(["n", "num", "number", "steps", "points"], "count"),
    }

    start: Time = Field(description="The first time; above zero for log spacing.")
    stop: Time = Field(description="The last time.")
    count: Annotated[Integer, within(2, limits.TIMES)] = Field(description="How many times.")
    spacing: Spacing = Field("log", description="`log` or `linear`.")

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.stop <= self.start:
            raise InvalidKeyError("stop", f"must come after start, {TIME.format(self.start)}")
        if self.spacing == "log" and self.start == 0:
            raise InvalidKeyError(
                "start", "must be above zero for log spacing; t = 0 is always stored"
            )
        return self

    @property
    def years(self) -> Array:
        return _SPACED[self.spacing](TIME.number(self.start), TIME.number(self.stop), self.count)


def expand_times(value: Any) -> list[str]:
    """Times and ranges, in any order, as distinct rising times after zero."""
    entries = as_list(value, limits.TIMES + 1)
    times: list[float] = []
    for index, entry in enumerate(entries):
        try:
            if isinstance(entry, Mapping):
                times.extend(TIME.canonical(t * YEAR) for t in validate(TimeRange, entry).years)
            else:
                times.append(positive_quantity(entry, TIME, zero=True))
        except InputError as error:
            raise (InvalidKeyError(index, str(error)) if len(entries) > 1 else error) from None
        if len(times) - (0.0 in times[:1]) > limits.TIMES:
            raise InputError(f"more times than the limit of {limits.TIMES:,}")
    if not any(times):
        raise InputError("needs a time after zero")
    if max(times) > LATEST_YEAR * YEAR:
        raise InputError(f"{TIME.format(max(times))} is above the limit of {LATEST_YEAR:g} yr")
    return [TIME.format(time) for time in sorted(set(times) - {0.0})]
