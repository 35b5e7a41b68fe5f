"""A population: how many bodies, of what sizes, on what orbits."""

from typing import Annotated, ClassVar, Self

import numpy as np
from pydantic import Field, model_validator

from diskstir.errors import InputError
from diskstir.inputs import limits
from diskstir.inputs.fields import (
    BodyMass,
    Density,
    DiskMass,
    Distance,
    Eccentricity,
    Inclination,
    Name,
    Positive,
    Radius,
    listed,
    within,
)
from diskstir.inputs.profiles import SurfaceDensity
from diskstir.inputs.sections import FrozenSection, InvalidKeyError
from diskstir.inputs.sizes import Sizes
from diskstir.physics.bodies import body_mass, body_radius
from diskstir.solver.disk import Array

_ATOM_RADIUS = 1e-8


class Population(FrozenSection):
    """Each population has one amount (`surface_density`, `count`, `total_mass` or `at`) and one
    size (`radius`, `mass` or `sizes`)."""

    other_words: ClassVar = {
        **dict.fromkeys(["eccentricity", "ecc", "e0", "e_rms"], "e"),
        **dict.fromkeys(["inclination", "inc", "i0", "i_rms"], "i"),
        **dict.fromkeys(["number", "n"], "count"),
        "sigma": "surface_density",
        "rho": "density",
        "range": "between",
    }

    name: Name = Field(description="Labels the population's batches in the output; unique.")
    surface_density: SurfaceDensity | None = Field(
        None, description="The mass per area of all its batches together."
    )
    count: Annotated[Positive, within(0, 1e60)] | None = Field(
        None,
        description="The number of bodies in all its batches together, "
        "spread evenly in a unless `surface_density` gives a shape.",
    )
    total_mass: DiskMass | None = Field(
        None, description="Its mass on the grid, spread like `count`."
    )
    at: (
        Annotated[tuple[Distance, ...], Field(fail_fast=True), listed(limits.PLACED_BODIES)] | None
    ) = Field(
        None,
        description="The semimajor axes of individual bodies of one size. None stirs itself.",
    )
    between: (
        Annotated[tuple[Distance, ...], Field(fail_fast=True), listed(limits.PLACED_BODIES)] | None
    ) = Field(None, description="[inner, outer]: confines the population to this part of the grid.")
    radius: Radius | None = Field(None, description="One body's radius.")
    mass: BodyMass | None = Field(None, description="One body's mass.")
    sizes: Sizes | None = Field(None, description="A size distribution, in batches.")
    density: Density = Field(1.5, description="The bodies' bulk density.")
    e: Eccentricity = Field(description="The rms eccentricity at t = 0; from 1e-12 to below 1.")
    i: Inclination = Field(
        description="The rms inclination at t = 0, in radians or with a unit; at least 1e-12."
    )

    @model_validator(mode="after")
    def _complete(self) -> Self:
        self._check_amount()
        size = self.exactly_one("size", "radius", "mass", "sizes")
        if (smallest := self.batch_radius[0]) < _ATOM_RADIUS:
            raise InvalidKeyError(size, f"gives bodies of {smallest:.3g} cm, smaller than an atom")
        if self.at is not None:
            self._set_fields(at=tuple(sorted(self.at)))
            if self.between is not None:
                raise InvalidKeyError("between", "does not go with at, which places each body")
            if len(self.batch_radius) > 1:
                raise InvalidKeyError("sizes", "bodies placed with at have one radius or mass")
        if self.between and (len(self.between) != 2 or self.between[0] >= self.between[1]):
            raise InvalidKeyError("between", "needs two distances, the inner one first")
        return self

    def _check_amount(self) -> None:
        profile = self.surface_density
        if profile is None or profile.given("value", "peak", "table"):
            self.exactly_one("amount", "surface_density", "count", "total_mass", "at")
        elif self.given("count", "total_mass", "at") not in (["count"], ["total_mass"]):
            level = "peak" if profile.centre else "value"
            raise InputError(
                f"surface_density has no {level}; give it one, "
                "or give the population either total_mass or count"
            )

    @property
    def batch_radius(self) -> Array:
        """Each batch's body radius in cm, rising."""
        if self.sizes:
            return self.sizes.radius(self.density)
        return np.array([self.radius or body_radius(self.mass, self.density)])

    @property
    def batch_mass(self) -> Array:
        """Each batch's body mass in g, rising."""
        if self.sizes:
            return self.sizes.mass(self.density)
        return np.array([self.mass or body_mass(self.radius, self.density)])

    @property
    def batch_shares(self) -> Array:
        """Each batch's fraction of the population's mass."""
        return (
            self.sizes.shares(self.density, counted=bool(self.count)) if self.sizes else np.ones(1)
        )

    @property
    def mean_mass(self) -> float:
        """The population's mass over its number of bodies, in g."""
        return self.sizes.mean_mass(self.density) if self.sizes else float(self.batch_mass[0])
