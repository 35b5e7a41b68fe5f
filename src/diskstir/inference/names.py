"""Belts' names as file names and as spreadsheet cells."""

import re
from collections.abc import Sequence

from diskstir.storage.names import readable_stem, slug

# A spreadsheet set up for semicolons begins a new cell after each.
_FORMULA = re.compile(r"""(^|;)(?=[\s"]*[=+\-@＝＋－＠])""")
_NUMBER_OR_DATE = re.compile(r"0\d+|\d{16,}|[\d.]+(?:[eE][-+]?\d+|(?:[-/:.,]\d+)+)")


def file_stems(names: Sequence[str]) -> list[tuple[str, bool]]:
    """For each name, a file name without a suffix, and whether an earlier name had taken its own.

    Stems differ even where letter case is ignored or spaces become hyphens.
    """
    wanted = [readable_stem(name) for name in names]
    taken, copies = set(map(_key, wanted)), dict[str, int]()
    stems = []
    for stem in wanted:
        key, unique = _key(stem), stem
        if key in copies:
            while _key(unique) in taken:
                copies[key] += 1
                unique = f"{stem}-{copies[key]}"
            taken.add(_key(unique))
        copies.setdefault(key, 1)
        stems.append((unique, unique != stem))
    return stems


def job_name(stem: str) -> str:
    """A stem in the plain characters that schedulers accept."""
    return slug(stem, 60)


def as_cell(text: str) -> str:
    """With an apostrophe where a spreadsheet would see a formula, or rewrite a number or date."""
    return "'" + text if _NUMBER_OR_DATE.fullmatch(text) else _FORMULA.sub(r"\1'", text)


def _key(stem: str) -> str:
    return job_name(stem.casefold())
