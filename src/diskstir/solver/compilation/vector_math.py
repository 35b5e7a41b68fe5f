"""Compiled forms of the elementary operations, without calls or branches, so loops vectorise.

They are plain arithmetic: LLVM picks the vector width, and any processor runs them.
"""

import inspect
import math
from collections.abc import Callable
from contextlib import suppress
from types import ModuleType
from typing import Any

import numba
import numpy as np
from numba import types
from numba.extending import intrinsic, overload, register_jitable

from diskstir.physics import elementary
from diskstir.physics.elementary import choose, larger, polynomial, smaller

KERNEL: dict[str, Any] = {
    "error_model": "numpy",
    # Sums may be reordered, which vectorising needs; NaN and infinity keep their meaning.
    "fastmath": {"reassoc", "contract", "arcp", "nsz"},
}
_INLINED: Any = {**KERNEL, "forceinline": True}
# A private option of numba, without which the kernels are only slower.
_UNCOUNTED: Any = {}
with suppress(AttributeError):
    _UNCOUNTED = {"_nrt": False} if numba.core.cpu.CPUTargetOptions._nrt else {}

_MANTISSA_BITS = 52
_SQRT_HALF_BITS = int(np.float64(math.sqrt(0.5)).view(np.int64))
# ln m = 2 atanh(s) with s = (m − 1)/(m + 1), and |s| < 0.172 for m within √2 of one.
_ATANH_SERIES = tuple(2 / n for n in range(13, 0, -2))
_EXP_SERIES = tuple(1 / math.factorial(n) for n in range(9, -1, -1))
# atan(r)/r as a polynomial in r², for r up to one.
_ARCTAN_SERIES = tuple(
    np.polynomial.Chebyshev.interpolate(lambda z: np.arctan(z**0.5) / z**0.5, 11, (0, 1))
    .convert(kind=np.polynomial.Polynomial)
    .coef[::-1]
    .tolist()
)

_registered: set[Callable[..., Any]] = set()


def inlined(function: Callable[..., Any]) -> Callable[..., Any]:
    """Let kernels call a plain function, as part of their own loop."""
    if function not in _registered:
        _registered.add(function)
        register_jitable(**_INLINED)(function)
    return function


def subroutine(function: Callable[..., Any]) -> Callable[..., Any]:
    """Let kernels call a plain function that has loops of its own, and is compiled only once."""
    return register_jitable(**KERNEL)(function)


def leaf(function: Callable[..., Any]) -> Callable[..., Any]:
    """A `subroutine` that makes no array, and so need not count references to those it is given.

    The counts are atomic, which is slow, and slower still where threads share an array.
    """
    return register_jitable(**KERNEL, **_UNCOUNTED)(function)


def inline_formulae(*modules: ModuleType) -> None:
    """Let kernels call every function of these physics modules."""
    for module in modules:
        for function in vars(module).values():
            if inspect.isfunction(function) and function.__module__ == module.__name__:
                inlined(function)


@intrinsic
def _to_bits(typing_context: Any, x: Any) -> Any:
    return types.int64(types.float64), _bitcast


@intrinsic
def _from_bits(typing_context: Any, x: Any) -> Any:
    return types.float64(types.int64), _bitcast


def _bitcast(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.bitcast(arguments[0], context.get_value_type(signature.return_type))


@intrinsic
def _horner(typing_context: Any, x: Any, coefficients: Any) -> Any:
    def unrolled(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        variable, terms = arguments
        total = builder.extract_value(terms, 0)
        for index in range(1, len(coefficients)):
            product = builder.fmul(total, variable, flags=("contract",))
            total = builder.fadd(product, builder.extract_value(terms, index), flags=("contract",))
        return total

    return types.float64(types.float64, coefficients), unrolled


def _replaces(operation: Callable[..., Any]) -> Callable[[Callable[..., Any]], None]:
    def register(form: Callable[..., Any]) -> None:
        overload(operation, jit_options=_INLINED, strict=False)(lambda *arguments: form)

    return register


@_replaces(choose)
def _choose(condition: bool, if_true: float, if_false: float) -> float:
    return if_true if condition else if_false


@_replaces(larger)
def _larger(x: float, y: float) -> float:
    return x if x > y else y


@_replaces(smaller)
def _smaller(x: float, y: float) -> float:
    return x if x < y else y


@_replaces(polynomial)
def _polynomial(x: float, coefficients: tuple[float, ...]) -> float:
    return _horner(x, coefficients)  # type: ignore[call-arg]


@inlined
def _log_near_one(x: float, excess_if_near: float) -> float:
    """ln x, where `excess_if_near` is x − 1 without the rounding of x."""
    bits: int = _to_bits(x)  # type: ignore[call-arg]
    exponent = (bits - _SQRT_HALF_BITS) >> _MANTISSA_BITS
    mantissa = _from_bits(bits - (exponent << _MANTISSA_BITS))
    excess = choose(exponent == 0, excess_if_near, mantissa - 1.0)
    s = excess / (2.0 + excess)
    # Through int32, which processors without AVX-512 can also convert in a vector.
    return float(np.int32(exponent)) * math.log(2.0) + s * polynomial(s * s, _ATANH_SERIES)


@_replaces(elementary.log1p)
def _log1p(x: float) -> float:
    return _log_near_one(1.0 + x, x)


@_replaces(elementary.log)
def _log(x: float) -> float:
    return _log_near_one(x, x - 1.0)


@_replaces(elementary.exp)
def _exp(x: float) -> float:
    exponent = np.floor(x * (1 / math.log(2.0)) + 0.5)
    bits = (np.int64(np.int32(exponent)) + 1023) << _MANTISSA_BITS
    power: float = _from_bits(bits)  # type: ignore[call-arg]
    return power * polynomial(x - exponent * math.log(2.0), _EXP_SERIES)


@_replaces(elementary.arctan_over_product)
def _arctan_over_product(y: float, x: float) -> float:
    inverse = 1.0 / (x * y)
    ratio = smaller(x, y) ** 2 * inverse
    angle = ratio * polynomial(ratio * ratio, _ARCTAN_SERIES)
    return choose(y > x, math.pi / 2 - angle, angle) * inverse
