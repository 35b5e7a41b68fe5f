"""Dotted keys into a run as it was typed, such as `populations.swarm.sizes.largest`."""

import copy
from collections.abc import Iterator, Mapping
from typing import Any

from diskstir.errors import InputError
from diskstir.inputs.numbers import split_number
from diskstir.inputs.text import closest, shown

_EVERY = "*"
Place = tuple[Any, str | int]
"""A mapping or list, and a key or index in it."""


def set_keys(run: dict[str, Any], changes: Mapping[str, Any]) -> None:
    """Change a run in place.

    Parameters
    ----------
    run
        A run as it was typed.
    changes
        New values by dotted key; None removes a key. They are applied from the broadest key to
        the narrowest, so their order does not matter.
    """
    for key in sorted(changes, key=lambda key: (key.count("."), _EVERY not in key, key)):
        # Backwards, so that removing an entry of a list does not move the next.
        for parent, name in reversed(_places(run, key, create=True)):
            is_there = isinstance(parent, list) or name in parent
            if changes[key] is None and is_there:
                del parent[name]
            else:
                # A null under a misspelt key stays, for the run's check to find.
                parent[name] = copy.deepcopy(changes[key])


def scale_key(run: dict[str, Any], key: str, factor: float) -> None:
    """Multiply the number, quantity or list at a dotted `key` of `run` by `factor`, in place."""
    for parent, name in _places(run, key, create=False):
        if isinstance(parent, dict) and name not in parent:
            raise InputError(f"{_printable(key)}: {_absent(name, parent)}")
        try:
            parent[name] = _scaled(parent[name], factor)
        except InputError as error:
            raise InputError(f"{_printable(key)}: cannot be scaled: {error}") from None


def value_at(run: dict[str, Any], key: str) -> Any:
    """Return the first value of `run` that a dotted `key` addresses, or None."""
    try:
        parent, name = _places(run, key, create=False)[0]
        return parent[name]
    except (InputError, LookupError):
        return None


def _scaled(value: Any, factor: float) -> Any:
    if isinstance(value, list):
        return [_scaled(item, factor) for item in value]
    number, unit = split_number(value)
    return f"{number * factor:.15g} {unit}".strip()


def _places(run: dict[str, Any], key: str, create: bool) -> list[Place]:
    try:
        return list(_walk(run, key, create))
    except InputError as error:
        raise InputError(f"{_printable(key)}: {error}") from None


def _walk(node: Any, key: str, create: bool) -> Iterator[Place]:
    steps: list[tuple[Any, str]]
    if isinstance(node, list):
        steps = _entries(node, key)
    elif isinstance(node, dict):
        name, _, rest = key.partition(".")
        if rest and node.get(name) is None:
            if not create:
                raise InputError(_absent(name, node))
            node[name] = {}
        steps = [(name, rest)]
    else:
        raise InputError(f"{shown(node)} is a single value, with no {shown(key)} inside it")
    for step, rest in steps:
        if rest:
            yield from _walk(node[step], rest, create)
        else:
            yield node, step


def _entries(items: list[Any], key: str) -> list[tuple[int, str]]:
    """Entries by name (which may hold dots), all of them, or by position from 0."""
    names = {
        str(item["name"]).strip(): index
        for index, item in enumerate(items)
        if isinstance(item, dict) and "name" in item
    }
    for name in sorted(names, key=len, reverse=True):
        if f"{key}.".startswith(f"{name}."):
            return [(names[name], key[len(name) + 1 :])]
    first, _, rest = key.partition(".")
    if first == _EVERY:
        return [(index, rest) for index in range(len(items))]
    if first in map(str, range(len(items))):
        return [(int(first), rest)]
    if not names:
        raise InputError(f"this list has the entries 0 to {len(items) - 1}, not {shown(first)}")
    guess = closest(first, names)
    hint = f"did you mean {shown(guess)}?" if guess else f"there are {shown(list(names))}"
    raise InputError(f"no entry of the list is named {shown(first)}; {hint}")


def _absent(name: str | int, parent: dict[str, Any]) -> str:
    guess = closest(name, parent)
    hint = f"did you mean {shown(guess)}?" if guess else "write it into the base to scale it"
    return f"the run has no {shown(name)} here; {hint}"


def _printable(key: str) -> str:
    return key if key.isprintable() and len(key) < 120 else shown(key)
