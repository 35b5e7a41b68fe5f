"""Objects that carry a unit or a mask: those of astropy, NumPy, xarray, pint and unyt.

Each library converts its own units to base units, because their names do not agree: astropy's
`M_e` is the electron's mass, and its `MJ` is a megajoule.
"""

import math
from typing import Any

import numpy as np

from diskstir.errors import InputError

_BASE_UNITS = {"m", "kg", "s", "rad", "A", "K", "mol", "cd"}


def is_masked(value: object) -> bool:
    """Return whether a value, or any element of it, is masked."""
    mask = getattr(value, "mask", None)
    return isinstance(mask, np.ndarray | np.bool_) and bool(mask.any())


def is_absent(value: object) -> bool:
    """Return whether a single value is None, NaN or masked."""
    if is_scalar_object(value):
        if is_masked(value):
            return True
        value = np.asarray(getattr(value, "magnitude", value)).item()
    return value is None or (isinstance(value, float) and math.isnan(value))


def has_unit(value: object) -> bool:
    """Return whether an object declares a unit, in any library's way."""
    return any(getattr(value, name, None) is not None for name in ("unit", "units"))


def is_scalar_object(value: object) -> bool:
    """Return whether a value is an array or a quantity that holds a single number."""
    return getattr(value, "shape", () if has_unit(value) else None) == ()


def number_and_unit(value: Any) -> tuple[Any, str]:
    """Split a scalar array or quantity into a plain Python value and the text of its unit."""
    if hasattr(value, "dims") and hasattr(value, "attrs"):
        number, unit = number_and_unit(value.data)
        declared = str(value.attrs.get("units", value.attrs.get("unit", "")))
        return number, unit or ("" if declared == "1" else declared)
    if not has_unit(value):
        return np.asarray(value).item(), ""
    if hasattr(getattr(value, "unit", None), "physical_type"):
        number, unit = np.asarray(value).item(), value.unit
        if hasattr(unit, "physical_unit"):
            number, unit = float(unit.to(unit.physical_unit, number)), unit.physical_unit
        scale, text = in_base_units(unit)
        return number * scale if isinstance(number, int | float) else number, text
    if hasattr(value, "to_base_units"):
        base = value.to_base_units()
        return np.asarray(base.magnitude).item(), format(base.units, "~C")
    if hasattr(value, "in_mks"):
        # unyt converts in the array's own precision, in which a star's mass may overflow.
        base = value.astype(float).in_mks()
        return base.value.item(), "" if str(base.units) == "dimensionless" else str(base.units)
    raise _unknown_library(value)


def _unknown_library(value: object) -> InputError:
    return InputError(
        f"cannot read the unit of a {type(value).__name__}; "
        "give text such as '30 au', or an astropy quantity"
    )


def in_base_units(unit: Any) -> tuple[float, str]:
    """Return an astropy unit as a factor and SI base units, or as typed if astropy cannot say."""
    try:
        base = unit.decompose()
    except ValueError:
        return 1.0, str(unit)
    if not {str(part) for part in base.bases} <= _BASE_UNITS:
        return 1.0, str(unit)
    powers = zip(base.bases, base.powers, strict=True)
    return float(base.scale), " ".join(f"{u}{'' if n == 1 else n}" for u, n in powers)


def elements(values: Any) -> list[Any]:
    """Return a collection's elements with their unit, which those of a table's column lack."""
    unit = getattr(values, "unit", None)
    if hasattr(unit, "physical_type"):
        return [_with_unit(item, unit) for item in values]
    items = list(values)
    if unit := getattr(values, "attrs", {}).get("units"):
        return [item if hasattr(item, "attrs") else f"{item} {unit}" for item in items]
    if has_unit(values) and not all(map(has_unit, items)):
        raise _unknown_library(values)
    return items


def _with_unit(item: Any, unit: Any) -> Any:
    if has_unit(item) or is_masked(item):
        return item
    if isinstance(item, str):
        return f"{item} {unit}"
    try:
        return item * unit
    except ValueError:  # a spelling that astropy does not know
        return f"{item} {unit}"
