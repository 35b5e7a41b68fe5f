"""The typed model of one axis of a study."""

from collections.abc import Mapping
from typing import Annotated, Any, ClassVar, Self

import numpy as np
from pydantic import BeforeValidator, Field, model_validator

from diskstir.errors import InputError
from diskstir.inputs.fields import Integer, Spacing, as_list, listed, within
from diskstir.inputs.sections import InvalidKeyError, Section, validate
from diskstir.inputs.text import shown
from diskstir.sweeps import limits
from diskstir.sweeps.values import common_unit, read_value


def as_mapping(value: object) -> dict[str, Any]:
    """Return a mapping as it is, and an empty one for a key that was left blank."""
    if value is not None and not isinstance(value, dict):
        raise InputError(f"expected lines of 'key: value', found {shown(value)}")
    return value or {}


Keys = Annotated[tuple[str, ...], listed(limits.RUNS)]
Changes = Annotated[dict[str, Any], BeforeValidator(as_mapping)]


class ValueRange(Section):
    """Evenly spaced values, both ends included."""

    other_words: ClassVar = {"from": "start", "to": "stop", "n": "count", "num": "count"}

    start: Any = Field(description="The first value, a number or a quantity.")
    stop: Any = Field(description="The last value.")
    count: Annotated[Integer, within(2, limits.RUNS)] = Field(description="How many values.")
    spacing: Spacing = Field("log", description="`log` or `linear`.")

    def values(self) -> list[str]:
        """Return the values as a user would type them, with their unit."""
        ends = [read_value(self.start), read_value(self.stop)]
        if (unit := common_unit(ends)) is None:
            raise InputError("start and stop must be numbers, or quantities of one kind")
        start, stop = (end.to(unit) for end in ends)
        if self.spacing == "log" and start * stop <= 0:
            raise InputError("a log range cannot reach zero; add spacing: linear")
        spaced = np.geomspace if self.spacing == "log" else np.linspace
        suffix = f" {unit}" if ends[0].dimension else ""
        return [f"{number:.12g}{suffix}" for number in spaced(start, stop, self.count)]


def _values(value: Any) -> list[Any]:
    if isinstance(value, Mapping):
        return validate(ValueRange, value).values()
    return as_list(value, limits.RUNS)


class Axis(Section):
    """`key` with `values`, `scale` with `values`, or `cases`."""

    other_words: ClassVar = {"path": "key", "keys": "key", "multiply": "scale", "set": "cases"}

    key: Keys | None = Field(None, description="The key or keys that take each value.")
    scale: Keys | None = Field(
        None, description="The key or keys to multiply by value / reference."
    )
    reference: Any = Field(1, description="The value at which `scale` changes nothing.")
    values: Annotated[tuple[Any, ...], BeforeValidator(_values)] | None = Field(
        None, description="A list, or a range with start, stop, count and spacing."
    )
    cases: dict[str, Changes] | None = Field(
        None, description="For each label, the keys that it sets."
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        form = self.exactly_one("form", "key", "scale", "cases")
        if (self.values is None) != (form == "cases"):
            problem = "does not go with cases" if self.values else "this key is missing"
            raise InvalidKeyError("values", problem)
        if form != "scale" and "reference" in self.model_fields_set:
            raise InvalidKeyError("reference", "goes with scale only")
        if self.cases == {}:
            raise InvalidKeyError("cases", "needs at least one case")
        if form == "scale":
            for label in self.labels:
                self.factor(label)
        return self

    @property
    def labels(self) -> tuple[Any, ...]:
        """The values or the cases' labels, as typed."""
        return self.values or tuple(self.cases or ())

    def changes(self, label: Any) -> dict[str, Any]:
        """Return the keys that this axis sets at one of its labels."""
        return self.cases[label] if self.cases else dict.fromkeys(self.key or (), label)

    def factor(self, label: Any) -> float:
        """Return what the keys of `scale` are multiplied by at one of the labels."""
        value, reference = read_value(label), read_value(self.reference)
        if not reference.number:
            raise InvalidKeyError("reference", "must be a number or a quantity, and not zero")
        if value.number is None:
            raise InvalidKeyError("values", f"{shown(label)} is not a finite number or a quantity")
        if value.dimension != reference.dimension:
            problem = f"{shown(label)} needs a reference of its kind, not {shown(self.reference)}"
            raise InvalidKeyError("values", problem)
        return value.number / reference.number
