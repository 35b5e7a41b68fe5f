"""A catalogue's row, apart from its reader so that solving does not depend on that."""

from dataclasses import dataclass

from diskstir.inference.belt import Belt


@dataclass(frozen=True)
class Entry:
    """One row of a catalogue."""

    name: str
    belt: Belt | None
    fault: str = ""
    """Why there is no belt."""
    stem: str = ""
    """The name of its files."""
    is_duplicate: bool = False
