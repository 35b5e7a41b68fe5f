"""The base of every typed model, and its faults as short messages that name file and key."""

import re
from collections.abc import Mapping
from typing import Any, ClassVar, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError, model_validator

from diskstir.errors import InputError
from diskstir.inputs.text import closest, shown

_MOST_FAULTS = 5
_Model = TypeVar("_Model", bound=BaseModel)


class InvalidKeyError(InputError):
    """An error that a section's validator finds in one of the keys below it."""

    def __init__(self, *key_and_problem: str | int) -> None:
        *self.key, problem = key_and_problem
        super().__init__(problem)


class Section(BaseModel):
    """A mapping with fixed keys; an unknown key is answered with the nearest known one."""

    model_config = ConfigDict(extra="forbid", defer_build=True)
    other_words: ClassVar[dict[str, str]] = {}
    """Keys that people try, which are too unlike the right one for a spelling match."""

    @classmethod
    def from_shorthand(cls, value: Any) -> Any:
        """The mapping that a value stands for."""
        return value

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, value: Any) -> Any:
        if isinstance(value, cls):
            return value
        value = cls.from_shorthand(value)
        keys = [field.alias or name for name, field in cls.model_fields.items()]
        if not isinstance(value, Mapping):
            found = "nothing" if value is None else shown(value)
            raise InputError(f"expected keys ({', '.join(keys)}), found {found}")
        for key in value:
            if key not in keys:
                raise InvalidKeyError(str(key), f"unknown key; {cls._advice(str(key), keys)}")
        return dict(value)

    @classmethod
    def _advice(cls, key: str, keys: list[str]) -> str:
        if re.match(r"[0-9]", key):
            return "a comma inside { } starts a new key, so write decimals with a point"
        if ":" in key:
            return "put a space after the colon"
        guess = cls.other_words.get(key.lower()) or closest(key, keys)
        return f"did you mean '{guess}'?" if guess else f"the keys here are {', '.join(keys)}"

    def given(self, *keys: str) -> list[str]:
        """Those of `keys` that have a value."""
        return [key for key in keys if getattr(self, key) is not None]

    def exactly_one(self, what: str, *keys: str) -> str:
        """The one of `keys` that has a value."""
        given = self.given(*keys)
        if len(given) != 1:
            found = " and ".join(given) or "none"
            raise InputError(f"needs one {what} out of {', '.join(keys)}; found {found}")
        return given[0]


class FrozenSection(Section):
    """A section that cannot be changed once it is checked."""

    model_config = ConfigDict(frozen=True)

    def _set_fields(self, **values: Any) -> None:
        """For validators, which put values into their canonical form."""
        self.__dict__.update(values)


def validate(model: type[_Model], data: Any, origin: str = "", context: Any = None) -> _Model:
    """Check data against a typed model.

    Parameters
    ----------
    model
        The model to build.
    data
        A mapping as the user gave it.
    origin
        The file's name, for messages.
    context
        Passed on to the model's validators.

    Raises
    ------
    InputError
        With a line for each fault, in the form "origin: key: problem".
    """
    try:
        return model.model_validate(data, context=context)
    except ValidationError as error:
        faults = error.errors(include_url=False)
    lines = [": ".join(filter(None, (origin, *_describe(f)))) for f in faults[:_MOST_FAULTS]]
    if len(faults) > _MOST_FAULTS:
        lines.append(f"and {len(faults) - _MOST_FAULTS} more")
    raise InputError("\n".join(lines))


def _describe(fault: Any) -> tuple[str, str]:
    cause = fault.get("ctx", {}).get("error")
    path = ""
    for part in (*fault["loc"], *getattr(cause, "key", ())):
        if isinstance(part, int):
            path += f"[{part}]"
        else:
            path += "." + (part if re.fullmatch(r"[\w.-]{1,60}", part) else shown(part))
    problem = "this key is missing" if fault["type"] == "missing" else str(cause or fault["msg"])
    return path.removeprefix("."), problem
