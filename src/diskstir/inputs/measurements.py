"""Measured values as papers print them: 23±3, 23 +5 -3, 10-30 Myr and <0.1."""

import re

from diskstir.errors import InputError
from diskstir.inputs.numbers import clean, parse_boolean
from diskstir.inputs.text import shown

UPPER, LOWER = "upper", "lower"

_LIMITS = dict.fromkeys(["<", "<=", "≤", "≲", "⩽", "u", "ul", UPPER, "upper limit"], UPPER)
_LIMITS |= dict.fromkeys([">", ">=", "≥", "≳", "⩾", "l", "ll", LOWER, "lower limit"], LOWER)
_LIMITS |= dict.fromkeys(["", "=", "~", "≈"], "")
_LATEX = {r"\pm": "±", r"\lesssim": "<", r"\gtrsim": ">", r"\leq": "<", r"\geq": ">"}
_LATEX |= {r"\sim": "~", r"\,": " ", "$": "", "+/-": "±", "+-": "±"}

_NUMBER = r"[0-9]*[.,]?[0-9]+(?:[eE][-+]?[0-9]+)?"
# A number with a unit of its own. The units of measured values here have no exponents.
_PART = rf"{_NUMBER}(?: ?(?![eE][-+0-9]|to\b)[^\W\d_][^\W\d]*)?"
_PLUS, _MINUS = rf"\^?\{{?\+ ?(?P<plus>{_PART})\}}?", rf"_?\{{?- ?(?P<minus>{_PART})\}}?"
_VALUE, _UNIT = rf"\(?(?P<value>-?{_PART})", r"\)? ?(?P<unit>(?![eEx][-+ 0-9])[^\W\d_].*)?"
_FORMS = [
    re.compile(form + _UNIT)
    for form in (
        rf"{_VALUE} ?± ?(?P<error>{_PART})",
        rf"{_VALUE} ?\(?{_PLUS} ?[,/]? ?{_MINUS}",
        rf"{_VALUE} ?\(?{_MINUS} ?[,/]? ?{_PLUS}",
        rf"(?P<low>{_PART}) ?(?:--?|to|\.\.) ?(?P<high>{_PART})",
    )
]


def split_measurement(typed: str) -> dict[str, str]:
    """Split a measured value into its parts.

    Parameters
    ----------
    typed
        Text such as ``"23±3 Myr"``. A unit at its end belongs to every number that has none.

    Returns
    -------
    The text of those of ``value``, ``minus``, ``plus``, ``low``, ``high`` and ``limit`` that are
    there. Text in no known form is the ``value``.
    """
    text = clean(typed)
    for written, meant in _LATEX.items():
        text = text.replace(written, meant)
    if found := re.fullmatch(r"([<>]=?|[≤≥≲≳⩽⩾]) ?(.+)", text):
        return {"value": found[2], "limit": _LIMITS[found[1]]}
    text = text.lstrip("~≈∼ ")
    if len(text) > 200 or not (
        found := next(filter(None, (f.fullmatch(text) for f in _FORMS)), None)
    ):
        return {"value": text}
    parts = found.groupdict()
    unit = parts.pop("unit") or ""
    own_units = [re.sub(f"^-?{_NUMBER}", "", part).strip() for part in parts.values()]
    if unit and own_units[-1]:
        return {"value": text}
    unit = unit or next(filter(None, reversed(own_units)), "")
    parts = {
        key: part if own else f"{part} {unit}".strip()
        for (key, part), own in zip(parts.items(), own_units, strict=True)
    }
    if error := parts.pop("error", None):
        parts |= {"minus": error, "plus": error}
    return parts


def parse_limit(value: object) -> str:
    """Return 'upper', 'lower' or '' for a mark of a limit. A bare yes means an upper limit."""
    word = clean(str(value)).lower().rstrip(".")
    if word in _LIMITS:
        return _LIMITS[word]
    try:
        return UPPER if parse_boolean(word.removesuffix(".0")) else ""
    except InputError:
        raise InputError(f"expected 'upper', 'lower' or nothing, found {shown(value)}") from None
