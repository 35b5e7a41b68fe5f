"""Numbers in words, for printed lines and legends."""

import math


def figure(value: float, digits: int = 3) -> str:
    """A few significant digits, without an exponent up to 99,999; a dash for NaN."""
    if math.isnan(value):
        return "-"
    return f"{float(f'{value:.{digits}g}'):.5g}".replace("e+0", "e").replace("e+", "e")


def in_steps(value: float, units: dict[str, float]) -> str:
    """`value` in the largest of the rising `units` that it reaches."""
    name = [name for n, (name, size) in enumerate(units.items()) if n == 0 or value >= size][-1]
    return f"{figure(value / units[name])} {name}"


def years(value: float) -> str:
    return in_steps(value, {"yr": 1, "kyr": 1e3, "Myr": 1e6, "Gyr": 1e9})


def length(centimetres: float) -> str:
    units = {"um": 1e-4, "mm": 0.1, "cm": 1.0, "m": 100.0, "km": 1e5}
    # Rounding must not turn 1 mm into 1000 um.
    return in_steps(centimetres * (1 + 1e-9), units)


def duration(seconds: float) -> str:
    return in_steps(seconds, {"s": 1.0, "min": 60.0, "h": 3600.0, "days": 86400.0})


def counted(number: int, one: str, several: str) -> str:
    return f"{number:,} {one if number == 1 else several}"
