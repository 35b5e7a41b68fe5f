"""The typed model of a workflow config: studies, each a base run and axes."""

import re
from collections.abc import Mapping
from pathlib import PurePath
from typing import Annotated, Any, ClassVar, Self

from pydantic import BeforeValidator, Field, field_validator, model_validator

from diskstir.errors import InputError
from diskstir.inputs.fields import Integer, Switch, within
from diskstir.inputs.numbers import parse_boolean
from diskstir.inputs.run import Run
from diskstir.inputs.sections import InvalidKeyError, Section
from diskstir.inputs.text import closest, shown
from diskstir.sweeps import limits
from diskstir.sweeps.axes import Axis, Changes, as_mapping

_STUDY_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9_-]{0,59}")
_AXIS_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]{0,59}")
_MOST_RANKS = 100_000


def _folder(value: object) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int) or not str(value).strip():
        raise InputError(f"expected a folder's path, found {shown(value)}")
    path = str(value).strip()
    # Snakemake reads braces and angle brackets in a path, and schedulers pass paths to a shell.
    if not path.isprintable() or re.search(r"""[{}<>$`"'\\;|&*?%]|^-""", path):
        raise InputError(f"{shown(path)} holds a character that a shell or Snakemake would read")
    if any(len(part.encode()) > 255 for part in PurePath(path).parts):
        raise InputError(f"{shown(path)} is too long for a folder's name")
    return path


def _base(value: object) -> object:
    if not isinstance(value, str | dict):
        raise InputError(f"expected a run, a name in bases or a run file, found {shown(value)}")
    return value


def _zip(value: Any) -> Any:
    if not isinstance(value, list):
        return parse_boolean(value)
    groups = value if all(isinstance(item, list) for item in value) else [value]
    if not all(isinstance(name, str) for group in groups for name in group):
        raise InputError(f"expected the names of axes, found {shown(value)}")
    return groups


Ranks = Annotated[Integer, within(1, _MOST_RANKS)]


class _ConfigSection(Section):
    other_words: ClassVar = {
        "run": "base",
        **dict.fromkeys(["vary", "parameters", "product"], "axes"),
        **dict.fromkeys(["output", "outdir", "folder"], "results"),
    }

    @classmethod
    def _advice(cls, key: str, keys: list[str]) -> str:
        if key.partition(".")[0] in Run.model_fields:
            return "a run's keys go under base, or under set to change the base"
        return super()._advice(key, keys)


class Study(_ConfigSection):
    """A base run, and the axes along which it is varied."""

    base: Annotated[Any, BeforeValidator(_base)] = Field(
        description="A run written in place, a name in `bases`, or a run file's path."
    )
    set: Changes = Field({}, description="Changes to the base, by dotted key. null removes a key.")
    axes: dict[str, Axis] = Field(
        {}, description="Each is `name: axis`, or `dotted.key: values` for short."
    )
    zip: Annotated[list[list[str]] | bool, BeforeValidator(_zip)] = Field(
        False, description="Axes that advance together: a list of them, several lists, or true."
    )
    ranks: Ranks | None = Field(
        None, description="MPI ranks for each run. Without it, chosen from the run's size."
    )
    optional: Switch = Field(False, description="Run only when a rule or a target asks for it.")

    @field_validator("axes", mode="before")
    @classmethod
    def _name_axes(cls, typed: Any) -> dict[str, Any]:
        axes: dict[str, Any] = {}
        for key, axis in as_mapping(typed).items():
            name = key
            if not isinstance(axis, Mapping) or "start" in axis:
                name, axis = _name_for(key), {"key": key, "values": axis}
            elif axis.keys() == {"values"}:
                name, axis = _name_for(key), {"key": key, **axis}
            if not _AXIS_NAME.fullmatch(name):
                raise InvalidKeyError(key, "an axis is named with up to 60 letters, digits and _")
            if name in axes:
                raise InvalidKeyError(key, f"the name {name} is taken; give this axis another")
            axes[name] = axis
        if len(axes) > limits.AXES:
            raise InputError(f"{len(axes)} axes are above the limit of {limits.AXES}")
        return axes

    @model_validator(mode="after")
    def _check(self) -> Self:
        for group in self.groups:
            lengths = {name: len(self.axes[name].labels) for name in group}
            if len(set(lengths.values())) > 1:
                found = ", ".join(f"{name} has {length}" for name, length in lengths.items())
                raise InvalidKeyError("zip", f"zipped axes need as many values each; {found}")
        return self

    @property
    def groups(self) -> list[tuple[str, ...]]:
        """The axes that advance together, sorted. The study is the product of these groups."""
        typed = [list(self.axes)] if self.zip is True else self.zip or []
        zipped = [tuple(sorted(map(self._find_axis, group))) for group in typed if group]
        names = [name for group in zipped for name in group]
        if len(set(names)) < len(names):
            raise InvalidKeyError("zip", "lists an axis twice")
        return sorted(zipped + [(name,) for name in self.axes if name not in names])

    def _find_axis(self, typed: str) -> str:
        for name in (typed, _name_for(typed)):
            if name in self.axes:
                return name
        guess = closest(_name_for(typed), self.axes)
        hint = f"did you mean '{guess}'?" if guess else f"the axes are {', '.join(self.axes)}"
        raise InvalidKeyError("zip", f"{shown(typed)} is not an axis; {hint}")


def _name_for(key: str) -> str:
    key = key.removeprefix("populations.").replace("*", "all")
    name = re.sub(r"[^A-Za-z0-9]+", "_", key).strip("_")
    return name if name[:1].isalpha() else f"population_{name}"


class Config(_ConfigSection):
    """What the workflow runs. A lone study's keys may stand at the top, in place of `studies`."""

    results: Annotated[str, BeforeValidator(_folder)] | None = Field(
        None,
        description="The results folder, relative to the working directory. "
        "Without it, `results/sweeps/<the file's name>`, or `results` for config/config.yaml.",
    )
    summaries: Switch = Field(
        True,
        description="Gives each study a combined file, power-law fits and an overview. "
        "Off by default where there is a `paper` section.",
    )
    overwrite: Switch = Field(
        False, description="Allows the results of another config in the same folder to be removed."
    )
    max_ranks: Ranks = Field(32, description="The most MPI ranks for one run.")
    bases: dict[str, Changes] = Field({}, description="Runs that studies share, by name.")
    studies: dict[str, Study] = Field({}, description="The studies, by name.")
    set: Changes = Field({}, description="Changes to every study's base, by dotted key.")
    base: Any = Field(None, description="A lone study's base.")
    axes: Any = Field(None, description="A lone study's axes.")
    zip: Any = Field(None, description="A lone study's zipped axes.")
    ranks: Any = Field(None, description="A lone study's ranks.")
    paper: Any = Field(None, description="Settings for the paper's figures and scorecard.")
    validation: Any = Field(None, description="Settings for the comparison with N-body runs.")
    collision_checks: Any = Field(None, description="Settings for the target `collisions`.")
    infer: Any = Field(None, description="Settings for a catalogue of observed belts.")

    @field_validator("studies", mode="before")
    @classmethod
    def _check_names(cls, studies: Any) -> Any:
        names = list(as_mapping(studies))
        for name in names:
            if not _STUDY_NAME.fullmatch(name):
                raise InvalidKeyError(
                    name, "a study is named with up to 60 letters, digits, _ and -"
                )
        if len({name.lower() for name in names}) < len(names):
            raise InputError("two names differ in letter case alone, and may share a folder")
        # A null switches a study off from a second file or from --config.
        return {name: studies[name] for name in names if studies[name] is not None}

    @model_validator(mode="after")
    def _check(self) -> Self:
        if "summaries" not in self.model_fields_set:
            self.summaries = not self.is_paper
        if self.studies and self.lone_study:
            raise InvalidKeyError(next(iter(self.lone_study)), "belongs inside one of the studies")
        if not (self.studies or self.lone_study or self.infer or self.validation):
            raise InputError("nothing to run; give a base and axes, or studies")
        return self

    @property
    def is_paper(self) -> bool:
        """Whether the config has a `paper` section, even an empty one."""
        return "paper" in self.model_fields_set

    @property
    def lone_study(self) -> dict[str, Any]:
        """The keys of a study that stand at the top of the config."""
        return {key: getattr(self, key) for key in self.given("base", "axes", "zip", "ranks")}
