"""File names made from users' text. Stored results are found by these names, so they are fixed."""

import hashlib
import os
import re
from contextlib import suppress
from pathlib import PurePath

_READABLE = re.compile(r"[^\W_](?:[\w .+-]{0,48}[\w+-])?")
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d) *(\..*)?", re.IGNORECASE)
_LONGEST = 40
_HASH_LENGTH = 8


def text_digest(text: str) -> str:
    """Return 20 hexadecimal digits of the SHA-256 hash of `text`."""
    return hashlib.sha256(text.encode(errors="surrogatepass")).hexdigest()[:20]


def slug(text: str, longest: int = _LONGEST) -> str:
    """Return a name in the plain ASCII that shells and schedulers accept.

    Parameters
    ----------
    text
        Any text. Spaces become hyphens. If more than that is lost, a hash keeps the name distinct.
    longest
        The most characters in the name.
    """
    if re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_ .-]*", text) and len(text) <= longest:
        return text.replace(" ", "-")
    return _hashed(text, longest)


def readable_stem(text: str) -> str:
    """Return a file name without a suffix that keeps the spaces and letters of `text`.

    Parameters
    ----------
    text
        Any text, such as ``"β Pic"``. If some file system would refuse it, the name is made of its
        ASCII letters and digits, and a hash.
    """
    if _READABLE.fullmatch(text) and not _WINDOWS_DEVICE.fullmatch(text):
        with suppress(UnicodeEncodeError):
            os.fsencode(text)
            return text
    return _hashed(text, _LONGEST)


def folder_name(path: PurePath, *, fallback: str | None = None) -> str:
    """Return the name of the folder that holds what is made from an input file.

    Parameters
    ----------
    path
        The input file. The name keeps up to 50 letters, digits, ``_`` and ``-`` of its stem.
    fallback
        The name to use if nothing of the stem is left. Without one, a stem that is empty, too long
        or not ASCII gains a hash.
    """
    name = re.sub(r"[^A-Za-z0-9_-]+", "_", path.stem).strip("_-")[:50]
    if fallback is not None:
        return name or fallback
    if name and re.fullmatch(r"[ -~]{1,50}", path.stem):
        return name
    return f"{name}_{text_digest(path.stem)[:_HASH_LENGTH]}".lstrip("_")


def _hashed(text: str, longest: int) -> str:
    kept = re.sub(r"[^A-Za-z0-9]+", "-", text)[: longest - _HASH_LENGTH - 1].strip("-")
    return f"{kept}-{text_digest(text)[:_HASH_LENGTH]}".lstrip("-")
