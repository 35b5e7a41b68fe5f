"""Numbers, counts and switches as people type or paste them."""

import math
import re
import unicodedata
from decimal import Decimal
from numbers import Real

from diskstir.errors import InputError
from diskstir.inputs.quantities import is_masked, is_scalar_object, number_and_unit
from diskstir.inputs.text import shown

_LONGEST = 200
_PASTED = str.maketrans(
    dict.fromkeys("−‐‑‒–—", "-") | dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff\u00ad", "")
)
_SUPERSCRIPTS = re.compile("[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_POWER = r"10(?:\^|\*\*)[({]?(?P<%s>[-+]?[0-9]+)[)}]?"
_NUMBER = re.compile(
    rf"(?P<sign>[-+]?) ?(?:{_POWER % 'alone'}"
    r"|(?P<digits>[0-9]+(?:_[0-9]+)*\.?[0-9]*|\.[0-9]+)"
    rf"(?:[eEdD](?P<exponent>[-+]?[0-9]+)| ?[x×*·⋅] ?{_POWER % 'power'})?)"
)
_FRACTION = re.compile(r"([-+]?[0-9]{1,9}) ?[/⁄] ?([1-9][0-9]{0,8})")
_NOT_FINITE = re.compile(r"[-+]?\.?(nan|inf|infinity|∞)(?![a-z])", re.IGNORECASE)
_SWITCHES = dict.fromkeys(["true", "yes", "on", "1"], True) | dict.fromkeys(
    ["false", "no", "off", "0"], False
)


def clean(text: str) -> str:
    """Pasted minus signs, spaces, quotes and superscripts in their keyboard form."""
    # NFKC alone would turn 10³ into 103.
    text = _SUPERSCRIPTS.sub(lambda found: "^" + found[0], text)
    # Likewise 1½ into 11⁄2.
    text = re.sub("(?<=[0-9])(?=[¼-¾⅐-⅞])", " ", text)
    text = unicodedata.normalize("NFKC", text).translate(_PASTED)
    return " ".join(text.split()).strip("“”‘’„ ")


def rounded(value: float, digits: int = 14) -> float:
    """Without the last bits, which depend on the unit that a value was typed in."""
    return float(f"{value:.{digits}g}") + 0.0


def split_number(value: object) -> tuple[float, str]:
    """Return a finite number and the text of its unit, from text, a number or a quantity."""
    if is_masked(value):
        raise InputError("is masked, so it has no value")
    if is_scalar_object(value):
        plain, unit = number_and_unit(value)
        number, rest = split_number(float(plain) if hasattr(plain, "shape") else plain)
        return number, unit or rest
    if isinstance(value, Real | Decimal) and not isinstance(value, bool):
        try:
            number, rest = float(value), ""
        except OverflowError:
            number, rest = math.inf, ""
    elif isinstance(value, str) and len(value) <= _LONGEST:
        number, rest = _split_text(value)
    elif value is None:
        raise InputError("has no value")
    else:
        raise InputError(f"expected one number, found {shown(value)}")
    if not math.isfinite(number):
        raise InputError(f"{shown(value)} is not a finite number (NaN or infinite)")
    return number, rest


def _split_text(typed: str) -> tuple[float, str]:
    text = clean(typed)
    if _NOT_FINITE.match(text):
        return math.nan, ""
    if re.match(r"[-+]?[0-9.]*,[0-9]", text):
        raise InputError(
            f"the comma in {shown(typed)} is ambiguous; "
            "write a decimal point and no thousands separator"
        )
    found = _NUMBER.match(text)
    rest = text[found.end() :].strip() if found else ""
    if not found or re.match(r"[-+0-9.,:'’_/^]|[eE]$", rest):
        raise InputError(f"{shown(typed)} is not a number; write it like 1500, 1.5 or 1.5e3")
    exponent = found["alone"] or found["exponent"] or found["power"] or "0"
    return float(f"{found['sign']}{found['digits'] or 1}e{exponent}"), rest


def parse_number(value: object) -> float:
    """A finite number without a unit, also as a fraction such as -3/2."""
    if isinstance(value, str) and (parts := _FRACTION.fullmatch(clean(value))):
        return int(parts[1]) / int(parts[2])
    number, rest = split_number(value)
    if rest:
        raise InputError(f"expected a plain number without a unit, found {shown(value)}")
    return number + 0.0


def parse_integer(value: object) -> int:
    """A whole number, also when written 1e4 or 128.0."""
    number = parse_number(value)
    if not number.is_integer():
        raise InputError(f"expected a whole number, found {shown(value)}")
    return int(number)


def parse_boolean(value: object) -> bool:
    """True or false, also as yes/no, on/off or 1/0 in any letter case."""
    word = "" if isinstance(value, list | dict) else clean(str(value)).lower()
    if word not in _SWITCHES:
        raise InputError(f"expected true or false, found {shown(value)}")
    return _SWITCHES[word]
