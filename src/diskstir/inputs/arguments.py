"""Arguments of functions and flags, read like the values of a run file."""

import inspect
import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import ParamSpec, TypeVar

from diskstir.errors import InputError
from diskstir.inputs.fields import one_of, positive_quantity
from diskstir.inputs.numbers import parse_number
from diskstir.inputs.text import closest
from diskstir.inputs.units import Measure

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


@contextmanager
def prefix_errors(name: str) -> Iterator[None]:
    """Put `name` before the message of an InputError."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def suggests_keywords(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Make a function answer an unknown keyword with an InputError that names the nearest one."""
    known = list(inspect.signature(function).parameters)

    @wraps(function)
    def checked(*arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> _Result:
        for key in sorted(keywords.keys() - known):
            hint = f"; did you mean '{guess}'?" if (guess := closest(key, known)) else ""
            raise InputError(f"{key}: unknown argument{hint}")
        return function(*arguments, **keywords)

    return checked


def quantity_argument(name: str, value: object, measure: Measure, *, zero: bool = False) -> float:
    """Read an argument that is a positive quantity.

    Parameters
    ----------
    name
        The argument's name, for messages.
    value
        Text with a unit, or a quantity of astropy, pint or unyt.
    measure
        The kind of quantity that is expected.
    zero
        Whether zero is allowed.

    Returns
    -------
    The value in cgs.
    """
    with prefix_errors(name):
        return positive_quantity(value, measure, zero=zero)


def number_argument(name: str, value: object, above: float = 0, at_most: float = math.inf) -> float:
    """Read the argument called `name`, a plain number in the range (`above`, `at_most`]."""
    with prefix_errors(name):
        number = parse_number(value)
        if not above < number <= at_most:
            upper = f" and at most {at_most:g}" if at_most < math.inf else ""
            raise InputError(f"must be above {above:g}{upper}, not {number:g}")
        return number


def word_argument(name: str, value: object, *words: str) -> str:
    """Read the argument called `name`, which is one of a few words in any letter case."""
    with prefix_errors(name):
        return str(one_of(*words).func(value))  # type: ignore[call-arg]
