"""A population's size distribution."""

import math
from collections.abc import Mapping
from typing import Annotated, Any, ClassVar, Self

import numpy as np
from pydantic import Field, model_validator

from diskstir.errors import InputError
from diskstir.inputs import limits
from diskstir.inputs.fields import (
    BodyMass,
    Integer,
    Number,
    Positive,
    Radius,
    Switch,
    listed,
    within,
)
from diskstir.inputs.numbers import rounded
from diskstir.inputs.sections import FrozenSection, InvalidKeyError
from diskstir.physics.bodies import body_mass, body_radius
from diskstir.physics.size_distribution import (
    EQUAL_MASS_Q,
    counted_shares,
    mean_body_mass,
    power_law_shares,
)
from diskstir.solver.disk import Array

_LADDER = ("largest", "smallest", "batches", "mass_ratio", "q", "continuous")
_ALWAYS_RESOLVED = {"model", "spreading", "integrator", "terms"}


class Sizes(FrozenSection):
    """Either `largest` with two of `batches`, `mass_ratio` and `smallest`, or a list: `radii` or
    `masses`. A bare list stands for `radii`."""

    other_words: ClassVar = {
        **dict.fromkeys(["slope", "index", "exponent"], "q"),
        **dict.fromkeys(["max", "r_max", "rmax"], "largest"),
        **dict.fromkeys(["min", "r_min", "rmin"], "smallest"),
        **dict.fromkeys(["bins", "count"], "batches"),
        "delta": "mass_ratio",
    }

    largest: Radius | None = Field(None, description="The radius of the largest batch.")
    smallest: Radius | None = Field(
        None,
        description="The radius of the smallest batch. With `mass_ratio`, the number of batches "
        "is rounded; a continuous law then adjusts the ratio, and other batches this radius.",
    )
    batches: Annotated[Integer, within(1, limits.BATCHES)] | None = Field(
        None, description="The number of batches."
    )
    mass_ratio: Positive | None = Field(
        None, description="δ, the ratio of body masses in neighbouring batches; above 1."
    )
    q: Annotated[Number, within(-10, 10)] | None = Field(
        None,
        description="The batches stand for the continuous law dN/dr ∝ r^-q, from the smallest "
        "radius to the largest. Without it, every batch has the same mass, as in the paper.",
    )
    continuous: Switch | None = Field(
        None,
        description="With `q`, true by default. If false, the bodies have only the batches' own "
        "sizes, and a batch's mass goes as r^(4−q).",
    )
    radii: Annotated[tuple[Radius, ...], Field(fail_fast=True), listed(limits.BATCHES)] | None = (
        Field(None, description="One radius for each batch, in any order.")
    )
    masses: (
        Annotated[tuple[BodyMass, ...], Field(fail_fast=True), listed(limits.BATCHES)] | None
    ) = Field(None, description="One body mass for each batch, in any order.")
    mass_fractions: (
        Annotated[tuple[Positive, ...], Field(fail_fast=True), listed(limits.BATCHES)] | None
    ) = Field(
        None, description="The listed batches' relative shares of the mass. Without it, equal."
    )

    @classmethod
    def from_shorthand(cls, value: Any) -> Any:
        is_list = hasattr(value, "__len__") and not isinstance(value, Mapping | str)
        return {"radii": value} if is_list else value

    @model_validator(mode="after")
    def _complete(self) -> Self:
        form = self.exactly_one("form", "largest", "radii", "masses")
        foreign = self.given("mass_fractions") if form == "largest" else self.given(*_LADDER)
        if foreign:
            raise InvalidKeyError(foreign[0], f"does not go with {form}")
        if self.largest is None:
            self._sort_list(form)
        else:
            self._complete_ladder(self.largest)
        return self

    def _sort_list(self, key: str) -> None:
        sizes = getattr(self, key)
        shares = self.mass_fractions or (1.0,) * len(sizes)
        if len(shares) != len(sizes):
            raise InvalidKeyError(
                "mass_fractions", f"has {len(shares)} entries for {len(sizes)} {key}"
            )
        if len(set(sizes)) < len(sizes):
            raise InvalidKeyError(key, "lists a size twice")
        sizes, shares = zip(*sorted(zip(sizes, shares, strict=True)), strict=True)
        self._set_fields(**{key: sizes})
        self._set_fields(mass_fractions=tuple(rounded(share / max(shares)) for share in shares))

    def _complete_ladder(self, largest: float) -> None:
        given = self.given("batches", "mass_ratio", "smallest")
        if len(given) != 2 and not (given == ["batches"] and self.batches == 1):
            found = ", ".join(given) or "none"
            raise InputError(f"needs two of batches, mass_ratio and smallest; found {found}")
        if self.mass_ratio is not None and self.mass_ratio <= 1:
            raise InvalidKeyError("mass_ratio", f"must be above 1, not {self.mass_ratio:g}")
        if self.q is None and self.continuous is not None:
            raise InvalidKeyError("continuous", "needs q, the slope of the law")
        if self.q is not None and self.continuous is None:
            self._set_fields(continuous=True)
        if self.smallest is not None:
            self._reach_down(3 * math.log(largest / self.smallest))
        self._set_fields(smallest=None)
        if self.batches == 1:
            self._set_fields(mass_ratio=None)

    def _reach_down(self, log_mass_span: float) -> None:
        if log_mass_span < 0:
            raise InvalidKeyError("smallest", "is above largest")
        if self.mass_ratio is not None:
            batches = 1 + round(log_mass_span / math.log(self.mass_ratio))
            if batches > limits.BATCHES:
                problem = f"gives {batches:,} batches, above the limit of {limits.BATCHES:,}"
                raise InvalidKeyError("mass_ratio", problem)
            if not self.continuous:
                self._set_fields(batches=batches)
                return
            # The law's mass depends on where it ends, so both ends must be batches.
            self._set_fields(batches=max(batches, 2) if log_mass_span > 0 else 1)
        if (self.batches == 1) != (log_mass_span == 0):
            raise InvalidKeyError("batches", "must be 1 if smallest equals largest, and only then")
        if self.batches and self.batches > 1:
            self._set_fields(mass_ratio=rounded(math.exp(log_mass_span / (self.batches - 1)), 13))

    def radius(self, density: float) -> Array:
        """Each batch's body radius in cm, rising."""
        if self.masses:
            return body_radius(np.array(self.masses), density)
        if self.radii:
            return np.array(self.radii)
        steps_down = np.arange(self.batches or 1)[::-1]
        # The cube root is taken first so that δ = 1000 gives round radii.
        with np.errstate(over="ignore"):
            return self.largest / np.cbrt(self.mass_ratio or 1.0) ** steps_down

    def mass(self, density: float) -> Array:
        """Each batch's body mass in g, rising."""
        return np.array(self.masses) if self.masses else body_mass(self.radius(density), density)

    def shares(self, density: float, *, counted: bool = False) -> Array:
        """Each batch's fraction of the mass; `counted` also holds a law's number of bodies."""
        if self.mass_fractions:
            weights = np.array(self.mass_fractions)
        elif (q := self._law_slope) is not None:
            shares = counted_shares(self.mass(density), q) if counted else None
            return power_law_shares(self.mass(density), q) if shares is None else shares
        else:
            radius = self.radius(density)
            weights = (radius / radius[-1]) ** (0.0 if self.q is None else EQUAL_MASS_Q - self.q)
        return weights / weights.sum()

    def mean_mass(self, density: float) -> float:
        """The population's mass over its number of bodies, in g."""
        mass = self.mass(density)
        if (q := self._law_slope) is not None:
            return mean_body_mass(mass[0], mass[-1], q)
        return float(1 / (self.shares(density) / mass).sum())

    @property
    def _law_slope(self) -> float | None:
        """q, if the batches stand for a continuous law."""
        return self.q if self.continuous and self.batches != 1 else None


def without_filled_in_q(run: Any) -> Any:
    """Return a run's document without the `q: 4` that older results store for equal-mass batches.

    Such a run has all of its defaults written out, yet lacks `continuous`, which a resolved run
    now has beside every q.

    Parameters
    ----------
    run
        A run as plain data, before it is checked.

    Returns
    -------
    A copy without those entries. Any other document is returned as it is.
    """
    is_resolved = isinstance(run, Mapping) and run.keys() >= _ALWAYS_RESOLVED
    if not is_resolved or not isinstance(run.get("populations"), list):
        return run
    return {**run, "populations": [_without_q(population) for population in run["populations"]]}


def _without_q(population: Any) -> Any:
    match population:
        case {"sizes": {"q": float(q), **rest}} if q == EQUAL_MASS_Q and not (
            rest.keys() & {"continuous", "smallest"}
        ):
            return {**population, "sizes": rest}
    return population
