"""Text files as editors and spreadsheets save them, and users' values in messages."""

import codecs
import difflib
import re
import reprlib
from collections.abc import Iterable
from os import PathLike
from pathlib import Path

from diskstir.errors import InputError
from diskstir.inputs import limits

# UTF-32 comes first, as its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)

# A piece of UTF-8, or a run of accented letters such as another alphabet's code page gives.
_NOT_CP1252 = re.compile(rb"[\xc2\xc3\xce][\x80-\xbf]|\xe2[\x80-\xbf]{2}|[\xa1-\xff]{4}")

_SHORT = reprlib.Repr()
_SHORT.maxstring = _SHORT.maxother = 60
_SHORT.maxlevel = 2


def read_text(path: str | PathLike[str]) -> str:
    """Return a file's text with plain line ends, from UTF-8, UTF-16, UTF-32 or cp1252."""
    raw = read_bytes(path)
    try:
        return decode_text(raw)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def read_bytes(path: str | PathLike[str]) -> bytes:
    """Return a file's content, unless it is too large to be an input."""
    try:
        with Path(path).expanduser().open("rb") as file:
            raw = file.read(limits.FILE_BYTES + 1)
    except (OSError, ValueError, RuntimeError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"{path}: cannot be read: {reason}") from None
    if len(raw) > limits.FILE_BYTES:
        raise InputError(f"{path}: larger than the limit of {limits.FILE_BYTES / 1e6:g} MB")
    return raw


def decode_text(raw: bytes) -> str:
    """Return a file's content as text with plain line ends."""
    for encoding in _encodings(raw):
        try:
            text = raw.decode(encoding)
        except UnicodeDecodeError:
            continue
        if encoding == "cp1252" and (unclear := _NOT_CP1252.search(raw)):
            line = raw.count(b"\n", 0, unclear.start()) + 1
            raise InputError(f"line {line}: the encoding is unclear; save it as UTF-8")
        if "\0" not in text:
            return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    raise InputError("not a text file in UTF-8, UTF-16 or cp1252")


def _encodings(raw: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if raw.startswith(mark):
            return (encoding,)
    even, odd = raw[0::2].count(0), raw[1::2].count(0)
    if max(even, odd) > len(raw) / 4:
        return ("utf-16-be" if even > odd else "utf-16-le",)
    return ("utf-8", "cp1252")


def shown(value: object) -> str:
    """A user's value, quoted, short and free of control characters."""
    if isinstance(value, int) and value.bit_length() > 200:
        return "a huge integer"
    return _SHORT.repr(value)


def closest(word: object, known: Iterable[str]) -> str | None:
    """The known word that `word` most likely misspells."""
    by_lower_case = {name.lower(): name for name in known}
    found = difflib.get_close_matches(str(word)[:80].strip().lower(), by_lower_case, n=1)
    return by_lower_case[found[0]] if found else None
