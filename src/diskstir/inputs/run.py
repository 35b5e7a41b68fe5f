"""The typed model of a run file. Its quantities are plain floats in cgs."""

import dataclasses
import string
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Annotated, Any, Self, TypeAlias, get_args, get_type_hints

from pydantic import BeforeValidator, Field, create_model, model_validator

from diskstir.errors import InputError
from diskstir.inputs import limits
from diskstir.inputs.amounts import bodies_per_annulus
from diskstir.inputs.axes import Grid, expand_times
from diskstir.inputs.collisions import BLOWOUT, Collisions
from diskstir.inputs.documents import read_document
from diskstir.inputs.fields import Number, Positive, Switch, Time, listed, one_of, within
from diskstir.inputs.mass_grid import mass_grid
from diskstir.inputs.planets import Planet
from diskstir.inputs.population import Population
from diskstir.inputs.sections import FrozenSection, InvalidKeyError, validate
from diskstir.inputs.sizes import without_filled_in_q
from diskstir.inputs.star import Star
from diskstir.inputs.text import shown
from diskstir.inputs.units import DISTANCE, TIME
from diskstir.solver.models import MODEL_NAMES
from diskstir.solver.settings import CollisionSettings, Constants, MassGrid, Settings, Terms

PAPER_MODEL = "kb2001"
_PAPER_TERMS = ("long_range_continuum", "long_range_bodies")
_DEFAULT = Settings(times=())


def _section_for(settings: Any, kind: Any, **special: Any) -> Any:
    """A section with the keys and defaults of one of the solver's dataclasses."""
    keys: Any = {
        field.name: (special.get(field.name, kind), field.default)
        for field in dataclasses.fields(settings)
    }
    return create_model(
        f"{settings.__name__}Section", __base__=FrozenSection, __doc__=settings.__doc__, **keys
    )


def _choices(setting: str) -> BeforeValidator:
    return one_of(*get_args(get_type_hints(Settings)[setting]))


TermsSection: Any = _section_for(Terms, Switch)
ConstantsSection: Any = _section_for(
    Constants, Annotated[Number, within(0, 1e6)], transition_speed=Positive
)


class Run(FrozenSection):
    """One disk, the physics that acts on it and the times at which it is stored."""

    model: Annotated[str, one_of(*MODEL_NAMES)] = Field(
        _DEFAULT.model, description=" or ".join(f"`{name}`" for name in MODEL_NAMES) + "."
    )
    spreading: Switch = Field(
        _DEFAULT.spreading,
        description=f"Lets bodies diffuse between annuli. Not with `{PAPER_MODEL}`.",
    )
    collisions: Collisions | None = Field(
        None, description=f"Lets bodies bounce, merge or break. Not with `{PAPER_MODEL}`."
    )
    velocities: Annotated[str, one_of("evolve", "fixed")] = Field(
        "evolve", description=f"`fixed` holds e and i as they start. Not with `{PAPER_MODEL}`."
    )
    drag: Switch = Field(
        False,
        description="Lets Poynting-Robertson drag and the star's wind carry grains inwards. It "
        f"needs the star's luminosity. Not with `{PAPER_MODEL}`.",
    )
    star: Star = Field(description="The central star.")
    grid: Grid = Field(description="The annuli.")
    populations: Annotated[
        tuple[Population, ...], Field(fail_fast=True), listed(limits.BATCHES)
    ] = Field(description="The bodies.")
    planets: Annotated[tuple[Planet, ...], Field(fail_fast=True), listed(limits.PLANETS)] | None = (
        Field(
            None, description=f"Planets that force and scatter the belt. Not with `{PAPER_MODEL}`."
        )
    )
    times: Annotated[tuple[Time, ...], BeforeValidator(expand_times)] = Field(
        description="The output times: a time, a range, or a list of either, in any order. "
        "t = 0 is always stored too."
    )
    integrator: Annotated[str, _choices("integrator")] = Field(
        _DEFAULT.integrator, description="`stiff`, or the paper's step-doubling `rk4`."
    )
    tolerance: Annotated[Number, within(1e-13, 0.1)] | None = Field(
        _DEFAULT.tolerance,
        description="The relative error allowed in a step. Without it, the integrator's own.",
    )
    coulomb: Annotated[str, _choices("coulomb")] = Field(
        _DEFAULT.coulomb,
        description=f"`{PAPER_MODEL}` only. Λ from the paper's eq. (A7), `collisionless`, "
        "or eq. (A8), `collisional`.",
    )
    terms: TermsSection = Field(default_factory=TermsSection, description="Which terms act.")
    constants: ConstantsSection = Field(
        default_factory=ConstantsSection, description=f"`{PAPER_MODEL}` only. Its constants."
    )

    @classmethod
    def from_shorthand(cls, value: Any) -> Any:
        if isinstance(value, Mapping) and isinstance(value.get("planets"), list | tuple):
            # A sweep that removes the only planet leaves an empty list.
            value = {**value, "planets": value["planets"] or None}
        return without_filled_in_q(value)

    @model_validator(mode="after")
    def _check(self) -> Self:
        self._check_model()
        self._check_size(sum(len(population.batch_radius) for population in self.populations))
        names = [population.name for population in self.populations]
        for index, population in enumerate(self.populations):
            try:
                if population.name in names[:index]:
                    raise InvalidKeyError("name", f"{shown(population.name)} names two populations")
                self._check_population(population)
            except InvalidKeyError as fault:
                raise InvalidKeyError("populations", index, *fault.key, str(fault)) from None
        try:
            batches = self.batches
        except InvalidKeyError as fault:
            raise InvalidKeyError("collisions", *fault.key, str(fault)) from None
        self._check_size(batches)
        if self.planets:
            self._check_planets(self.planets)
        return self

    def _check_planets(self, planets: tuple[Planet, ...]) -> None:
        if self.model != _DEFAULT.model:
            raise InvalidKeyError("planets", f"{self.model} has none; use model: {_DEFAULT.model}")
        if self.velocities == "fixed":
            raise InvalidKeyError("planets", "cannot stir a belt whose velocities are fixed")
        taken = [planet.name for planet in planets]
        letters = (letter for letter in string.ascii_lowercase[1:] if letter not in taken)
        for index, planet in enumerate(planets):
            if planet.name and planet.name in taken[:index]:
                problem = f"{shown(planet.name)} names two planets"
                raise InvalidKeyError("planets", index, "name", problem)
            if planet.mass >= self.star.mass:
                raise InvalidKeyError("planets", index, "mass", "outweighs the star")
        named = (each.model_copy(update={"name": each.name or next(letters)}) for each in planets)
        self._set_fields(planets=tuple(named))

    def _check_model(self) -> None:
        asked = {"collisions": self.collisions, "drag": self.drag}
        asked["velocities"] = self.velocities == "fixed"
        if self.model == PAPER_MODEL and self.spreading:
            raise InvalidKeyError(
                "spreading", f"{PAPER_MODEL} has none; use model: {_DEFAULT.model}"
            )
        for key in (key for key, value in asked.items() if value):
            if self.model != _DEFAULT.model:
                problem = f"does not go with {self.model}; use model: {_DEFAULT.model}"
                raise InvalidKeyError(key, problem)
            if self.integrator != _DEFAULT.integrator:
                problem = f"{self.integrator} does not go with {key}; leave the key out"
                raise InvalidKeyError("integrator", problem)
        if self.star.luminosity is None:
            if self.drag:
                raise InvalidKeyError("star", "luminosity", "this key is missing; drag needs it")
            if self.collisions and self.collisions.smallest == BLOWOUT:
                problem = "this key is missing; the blow-out size needs it"
                raise InvalidKeyError("star", "luminosity", problem)
        if self.model == PAPER_MODEL:
            return
        changed: list[tuple[str, ...]] = []
        if self.coulomb != _DEFAULT.coulomb:
            changed.append(("coulomb",))
        changed += [("terms", key) for key in _PAPER_TERMS if not getattr(self.terms, key)]
        changed += [("constants", key) for key in self.constants.model_dump(exclude_defaults=True)]
        if changed:
            raise InvalidKeyError(
                *changed[0], f"belongs to model {PAPER_MODEL}, not to {self.model}"
            )

    def _check_size(self, batches: int) -> None:
        annuli, times = self.grid.annuli, len(self.times) + 1
        if batches > limits.BATCHES:
            problem = f"{batches:,} batches are above the limit of {limits.BATCHES:,}"
            raise InvalidKeyError("populations", problem)
        size = f"{annuli:,} annuli × {batches:,} batches"
        if annuli * batches > limits.CELLS:
            raise InvalidKeyError(
                "grid", "annuli", f"{size} are above the limit of {limits.CELLS:,}"
            )
        if times * annuli * batches > limits.OUTPUT_VALUES:
            problem = f"are above the limit of {limits.OUTPUT_VALUES:,} on the output's size"
            raise InvalidKeyError("times", f"{times:,} times × {size} {problem}")
        if sum(len(population.at or ()) for population in self.populations) > limits.PLACED_BODIES:
            problem = f"more placed bodies than the limit of {limits.PLACED_BODIES:,}"
            raise InvalidKeyError("populations", problem)

    def _check_population(self, population: Population) -> None:
        inner, outer = self.grid.inner, self.grid.outer
        places: list[tuple[tuple[str, ...], float]] = [
            ((key,), a) for key in ("at", "between") for a in getattr(population, key) or ()
        ]
        profile = population.surface_density
        if profile and profile.centre and not profile.peak:
            places.append((("surface_density", "centre"), profile.centre))
        for key, a in places:
            if not inner <= a <= outer:
                span = f"{DISTANCE.format(inner)} to {DISTANCE.format(outer)}"
                raise InvalidKeyError(*key, f"{DISTANCE.format(a)} is off the grid, {span}")
        if population.between == (inner, outer):
            population._set_fields(between=None)
        if population.batch_mass[-1] >= self.star.mass:
            size = population.given("radius", "mass", "sizes")[0]
            raise InvalidKeyError(size, "gives a body that outweighs the star")
        if not population.at:
            bodies_per_annulus(population, self.grid.edges)

    @property
    def swarms(self) -> list[Population]:
        """The populations whose bodies are not placed one by one."""
        return [population for population in self.populations if not population.at]

    @property
    def mass_grid(self) -> MassGrid | None:
        """The batches that the swarms share, if their bodies merge or break."""
        if self.collisions is None or self.collisions.outcome == "bounce":
            return None
        return mass_grid(self.collisions, self.swarms, self.grid.edges, self.star)

    @property
    def batches(self) -> int:
        """The number of batches in the result."""
        if grid := self.mass_grid:
            return grid.batches + len(self.populations) - len(self.swarms)
        return sum(len(population.batch_radius) for population in self.populations)

    @property
    def years(self) -> tuple[float, ...]:
        """The output times in yr as they were typed, from 0."""
        return (0.0, *(TIME.number(time) for time in self.times))

    def resolved(self) -> dict[str, Any]:
        """The run as plain JSON data that loads again, the same however it was spelt.

        Defaults are filled in, units are canonical, and ranges and tables are written out.
        """
        unused: Any = {"coulomb": True, "constants": True, "terms": set(_PAPER_TERMS)}
        exclude = {} if self.model == PAPER_MODEL else unused
        # Runs that use none of the later keys stay readable by every release.
        if self.velocities == "evolve":
            exclude["velocities"] = True
        if not self.drag:
            exclude["drag"] = True
        return self.model_dump(mode="json", exclude_none=True, exclude=exclude)

    def settings(self) -> Settings:
        """What the solver needs beside the disk."""
        plain = self.model_dump(include={"model", "spreading", "coulomb", "integrator", "drag"})
        return Settings(
            times=(0.0, *self.times),
            terms=Terms(**self.terms.model_dump()),
            constants=Constants(**self.constants.model_dump()),
            tolerance=self.tolerance,
            collisions=self._collision_settings(),
            fixed_velocities=self.velocities == "fixed",
            **plain,
        )

    def _collision_settings(self) -> CollisionSettings | None:
        section, grid = self.collisions, self.mass_grid
        if section is None:
            return None
        if grid is None:
            return CollisionSettings(restitution=section.restitution or 0.0)
        law = section.strength_law(grid.density)
        return CollisionSettings(grid=grid, strength=law, sharp_edge=bool(section.sharp_edge))


RunSource: TypeAlias = str | PathLike[str] | Mapping[str, Any] | Run


def load_run(
    source: RunSource, *, origin: str | None = None, base_dir: str | PathLike[str] | None = None
) -> Run:
    """Read and check a run: a YAML or JSON file's path, or a mapping with the same keys.

    `origin` names the source in messages, and tables are looked for in `base_dir`. They default to
    the file and its folder; for a mapping, to nothing and the working directory.
    """
    if isinstance(source, Run):
        return source
    if isinstance(source, str | PathLike):
        origin = origin or str(source)
        base_dir = Path(source).parent if base_dir is None else base_dir
        source = read_document(source)
    if not isinstance(source, Mapping):
        raise InputError(f"expected a run file's path or a mapping, found {shown(source)}")
    return validate(Run, source, origin or "", {"base_dir": base_dir})
