"""The state of an unfinished run, kept beside its output."""

import hashlib
import io
import itertools
import json
from collections.abc import Callable
from contextlib import suppress
from dataclasses import astuple, dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from diskstir.solver.disk import Disk
from diskstir.solver.settings import Settings
from diskstir.sources import solver_digest
from diskstir.storage.atomic import WriteError, remove_leftovers
from diskstir.storage.checksummed import read_checksummed, write_checksummed


@dataclass(frozen=True)
class Checkpoint:
    state: dict[str, NDArray[Any]]
    """The evolution's snapshot."""
    tally: dict[str, Any]
    """What the driver counts across resumes, as JSON data."""


class CheckpointFile:
    """`OUTPUT.checkpoint`: a checksum, a line of JSON that says whose it is, and the arrays."""

    def __init__(self, output: Path, disk: Disk, settings: Settings) -> None:
        self.path = output.with_name(output.name + ".checkpoint")
        self._identity = {"run": _run_digest(disk, settings), "source": solver_digest()}

    def save(self, checkpoint: Checkpoint) -> None:
        content = io.BytesIO()
        content.write(json.dumps(self._identity | {"tally": checkpoint.tally}).encode() + b"\n")
        arrays: dict[str, Any] = checkpoint.state
        np.savez(content, **arrays)
        write_checksummed(self.path, content.getvalue())

    def load(self, notify: Callable[[str], None]) -> Checkpoint | None:
        """This run's checkpoint, if there is one. Any other is set aside, with a message."""
        remove_leftovers(self.path)
        try:
            content = read_checksummed(self.path)
        except FileNotFoundError:
            return None
        except OSError as error:
            reason = f"cannot be read ({error.strerror})"
        else:
            line, _, arrays = (content or b"{}").partition(b"\n")
            header = json.loads(line)
            if not header:
                reason = "is damaged"
            elif header["source"] != self._identity["source"]:
                reason = "is from other physics (another version of the solver)"
            elif header["run"] != self._identity["run"]:
                reason = "is from other physics (another run)"
            else:
                return Checkpoint(dict(np.load(io.BytesIO(arrays))), header["tally"])
        notify(f"checkpoint {self.path} {reason}; set aside as {self._set_aside().name}")
        return None

    def remove(self) -> None:
        with suppress(OSError):
            self.path.unlink()

    def _set_aside(self) -> Path:
        names = (self.path.with_suffix(f".rejected-{count}") for count in itertools.count(1))
        try:
            return self.path.rename(next(name for name in names if not name.exists()))
        except OSError as error:
            raise WriteError(f"cannot set aside {self.path}: {error.strerror}") from error


def _run_digest(disk: Disk, settings: Settings) -> str:
    """A hash of all that the solver is given.

    The disk enters to 12 digits, since processors differ in the last bit of a power.
    """
    arrays = (disk.edges, disk.mass, disk.radius, disk.e, disk.i, disk.number, *disk.placed)
    digest = hashlib.sha256(repr((disk.population, astuple(settings)[1:])).encode())
    for array in (np.array([disk.star_mass, *settings.times]), *arrays):
        digest.update(repr([f"{value:.11e}" for value in array.flat]).encode())
    return digest.hexdigest()
