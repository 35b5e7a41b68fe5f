"""The typed model of the claims file, which alone holds the paper's numbers."""

import json
from os import PathLike
from typing import Annotated, Any, NamedTuple, Self

from pydantic import BeforeValidator, Field, PlainSerializer, model_validator

from diskstir.errors import InputError
from diskstir.inputs.documents import read_document
from diskstir.inputs.fields import Number, listed, quantity
from diskstir.inputs.numbers import parse_number
from diskstir.inputs.sections import InvalidKeyError, Section, validate
from diskstir.inputs.text import shown
from diskstir.inputs.units import SPEED
from diskstir.physics.constants import METRE

BOUNDS = ("below", "above")


class Tolerance(NamedTuple):
    """How far our value may lie from the paper's."""

    kind: str
    """report, percent, absolute, factor, below or above."""
    amount: float | None = None
    """A bound without one is the paper's value."""

    def __str__(self) -> str:
        if self.amount is None:
            return self.kind
        form = {"percent": "{}%", "absolute": "{}"}.get(self.kind, self.kind + " {}")
        return form.format(f"{self.amount:.14g}")


def _tolerance(typed: object) -> Tolerance:
    text = str(typed).strip().lower()
    word, _, rest = text.partition(" ")
    if text == "report":
        return Tolerance(text)
    try:
        if word in BOUNDS:
            return Tolerance(word, parse_number(rest) if rest else None)
        if word == "factor" and (factor := parse_number(rest)) >= 1:
            return Tolerance(word, factor)
        amount = parse_number(text.removesuffix("%").strip())
    except InputError:
        amount = -1
    if amount < 0:
        forms = "25%, 0.05, factor 3, below, above, below 3 and report"
        raise InputError(f"{shown(typed)} is none of {forms}")
    return Tolerance("percent" if text.endswith("%") else "absolute", amount)


def _argument(typed: object) -> float | str:
    try:
        return parse_number(typed)
    except InputError:
        if isinstance(typed, str):
            return typed
        raise


class Claim(Section):
    """One number of the paper, and how ours is measured."""

    id: str = Field(description="Names the row in scorecard.json.")
    claim: str = Field(description="What is compared.")
    paper: Annotated[tuple[Number, ...], listed(2)] = Field(description="A value, or a range.")
    unit: str = ""
    tolerance: Annotated[Any, BeforeValidator(_tolerance), PlainSerializer(str)] = Field(
        Tolerance("report"), description="25%, 0.05, factor 3, below, above, below 3 or report."
    )
    measure: str = Field(description="A function in diskstir.paper.measures.")
    at: dict[str, Annotated[float | str, BeforeValidator(_argument)]] = Field(
        {}, description="Its arguments, in yr, au and km."
    )
    note: str = Field("", description="How the claim is read, or the cause of a difference.")

    @classmethod
    def from_shorthand(cls, value: Any) -> Any:
        """A value that is not from a paper may be given as `reference`."""
        if isinstance(value, dict) and "paper" not in value:
            return {"paper" if key == "reference" else key: item for key, item in value.items()}
        return value

    @property
    def low(self) -> float:
        """The lower end of the paper's range, or its value."""
        return min(self.paper)

    @property
    def high(self) -> float:
        """The upper end of the paper's range, or its value."""
        return max(self.paper)

    @property
    def middle(self) -> float:
        """The middle of the paper's range, or its value."""
        return (self.low + self.high) / 2

    @property
    def spelt(self) -> str:
        """The paper's value or range as text."""
        return " to ".join(f"{value:g}" for value in self.paper)


class Topic(Section):
    """The claims of one part of the paper."""

    title: str
    claims: list[Claim]


class Claims(Section):
    """All that the paper claims."""

    shattering_speed: Annotated[float, quantity(SPEED), PlainSerializer(SPEED.format)]
    topics: list[Topic]

    @model_validator(mode="after")
    def _check(self) -> Self:
        names = [claim.id for topic in self.topics for claim in topic.claims]
        if twice := [name for name in names if names.count(name) > 1]:
            raise InvalidKeyError("topics", f"the id {shown(twice[0])} names two claims")
        return self

    @property
    def threshold(self) -> float:
        """The shattering speed in m/s."""
        return self.shattering_speed / METRE

    def find(self, measure: str, **at: Any) -> list[Claim]:
        """Return the claims on a measure that have these arguments."""
        claims = (claim for topic in self.topics for claim in topic.claims)
        return [c for c in claims if c.measure == measure and at.items() <= c.at.items()]

    def value(self, measure: str, **at: Any) -> float | None:
        """Return the paper's number for a measure with these arguments, if it gives one."""
        found = self.find(measure, **at)
        return found[0].middle if found else None

    def as_json(self, *leave_out: str) -> str:
        """Return the same text however the file was spelt, without these keys of each claim."""
        exclude: Any = {"topics": {"__all__": {"claims": {"__all__": set(leave_out)}}}}
        return json.dumps(self.model_dump(mode="json", exclude=exclude), sort_keys=True)


def load_claims(path: str | PathLike[str]) -> Claims:
    """Read and check a claims file, such as config/claims.yaml."""
    return validate(Claims, read_document(path), str(path))
