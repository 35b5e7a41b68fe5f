"""The state of an unfinished run, kept beside its output.

`OUTPUT.checkpoint` is a series of records, each with its length and checksum. A save appends one
record, with the outputs since the last save and the present state, so the history is written
once. A record that a kill has cut short is ignored, and the run resumes from the one before.
"""

import hashlib
import io
import itertools
import json
import os
import re
import struct
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import astuple, dataclass
from pathlib import Path
from typing import Any

import numpy as np

from diskstir.atomic import WriteError, atomic_path, read_checksummed, remove_leftovers
from diskstir.solver.disk import Array, Disk
from diskstir.solver.evolution import Snapshot
from diskstir.solver.settings import Settings
from diskstir.solver.state import State
from diskstir.sources import solver_digest

_RECORD_HEAD = struct.Struct("<Q32s")
_SCALARS = ("time", "next_step", "steps", "evaluations")
_LEAST_RECORDS = 8
"""The file is written afresh once its outdated states outnumber both this and its outputs."""
_OTHER_SOLVER = "is from other physics (another version of the solver)"


@dataclass(frozen=True)
class Checkpoint:
    """An unfinished run."""

    snapshot: Snapshot
    outputs: Sequence[State]
    counters: dict[str, Any]
    """What the driver counts across resumes, as JSON data."""


class CheckpointFile:
    """The checkpoint of one run into one output."""

    def __init__(self, output: Path, disk: Disk, settings: Settings) -> None:
        self.path = output.with_name(output.name + ".checkpoint")
        self._identity = {"run": _run_digest(disk, settings), "source": solver_digest()}
        # What this process has written, as far as it knows the file to be whole.
        self._records = self._outputs = self._bytes = 0

    def save(self, checkpoint: Checkpoint) -> None:
        """Add to the file, or write it afresh. After a WriteError the last save still holds."""
        outputs = len(checkpoint.outputs)
        if not (0 < self._records < max(_LEAST_RECORDS, outputs) and self._append(checkpoint)):
            self._records = 0
            record = self._record(checkpoint, 0)
            with atomic_path(self.path, keep_suffix=False) as temporary:
                temporary.write_bytes(record)
            self._bytes = len(record)
        self._records, self._outputs = self._records + 1, outputs

    def load(self, notify: Callable[[str], None]) -> Checkpoint | None:
        """This run's checkpoint, if there is one. Any other is set aside, with a message."""
        remove_leftovers(self.path)
        try:
            records = list(_whole_records(self.path.read_bytes()))
            if not records:
                # Release 0.1.0 wrote one checksummed block.
                reason = _OTHER_SOLVER if read_checksummed(self.path) else "is damaged"
            elif records[0][0]["source"] != self._identity["source"]:
                reason = _OTHER_SOLVER
            elif records[0][0]["run"] != self._identity["run"]:
                reason = "is from other physics (another run)"
            else:
                return _checkpoint_of(records)
        except FileNotFoundError:
            return None
        except OSError as error:
            reason = f"cannot be read ({error.strerror})"
        notify(f"checkpoint {self.path} {reason}; set aside as {self._set_aside().name}")
        return None

    def remove(self) -> None:
        """Delete the file, once the result is safe."""
        with suppress(OSError):
            self.path.unlink()

    def _append(self, checkpoint: Checkpoint) -> bool:
        record = self._record(checkpoint, self._outputs)
        with suppress(OSError), self.path.open("r+b") as file:
            if file.seek(0, os.SEEK_END) == self._bytes:
                file.write(record)
                file.flush()
                os.fsync(file.fileno())
                self._bytes += len(record)
                return True
        return False

    def _record(self, checkpoint: Checkpoint, first_output: int) -> bytes:
        snapshot, outputs = checkpoint.snapshot, checkpoint.outputs[first_output:]
        header = {name: getattr(snapshot, name) for name in _SCALARS}
        header |= self._identity | {"counters": checkpoint.counters}
        states = [state.arrays() for state in (*outputs, snapshot.state)]
        arrays: dict[str, Any] = {"variance_rate": snapshot.variance_rate}
        arrays |= {f"state/{name}": [state[name] for state in states] for name in states[0]}
        arrays |= {f"memory/{name}": value for name, value in snapshot.memory.items()}
        stream = io.BytesIO()
        np.savez(stream, **arrays)
        content = json.dumps(header).encode() + b"\n" + stream.getvalue()
        return _RECORD_HEAD.pack(len(content), hashlib.sha256(content).digest()) + content

    def _set_aside(self) -> Path:
        names = (self.path.with_suffix(f".rejected-{count}") for count in itertools.count(1))
        try:
            return self.path.rename(next(name for name in names if not name.exists()))
        except OSError as error:
            raise WriteError(f"cannot set aside {self.path}: {error.strerror}") from error


def _whole_records(data: bytes) -> Iterator[tuple[dict[str, Any], Mapping[str, Array]]]:
    """Each record's header and arrays, up to the first that is not as it was written."""
    start = _RECORD_HEAD.size
    while start <= len(data):
        length, checksum = _RECORD_HEAD.unpack_from(data, start - _RECORD_HEAD.size)
        content = data[start : start + length]
        if hashlib.sha256(content).digest() != checksum:
            return
        header, _, arrays = content.partition(b"\n")
        yield json.loads(header), np.load(io.BytesIO(arrays))
        start += length + _RECORD_HEAD.size


def _checkpoint_of(records: list[tuple[dict[str, Any], Mapping[str, Array]]]) -> Checkpoint:
    outputs: list[State] = []
    for _, arrays in records:
        stacks = _named("state/", arrays)
        rows = zip(*stacks.values(), strict=True)
        *stored, state = (State.from_arrays(dict(zip(stacks, row, strict=True))) for row in rows)
        outputs += stored
    header, arrays = records[-1]
    snapshot = Snapshot(
        **{name: header[name] for name in _SCALARS},
        state=state,
        memory=_named("memory/", arrays),
        variance_rate=arrays["variance_rate"],
    )
    return Checkpoint(snapshot, outputs, header["counters"])


def _named(prefix: str, arrays: Mapping[str, Array]) -> dict[str, Array]:
    return {name.removeprefix(prefix): arrays[name] for name in arrays if name.startswith(prefix)}


def _run_digest(disk: Disk, settings: Settings) -> str:
    """A hash of all that the solver is given.

    The disk enters to 12 digits, since processors differ in the last bit of a power.
    """
    arrays = (disk.edges, disk.body_mass, disk.radius, disk.e, disk.i, disk.number, *disk.placed)
    choices = re.sub(r"(\.\d{11})\d+", r"\1", repr((astuple(settings)[1:], disk.planets)))
    arrays += () if disk.drag is None else (disk.drag,)
    digest = hashlib.sha256(repr((disk.population, choices)).encode())
    for array in (np.array([disk.star_mass, *settings.times]), *arrays):
        digest.update(repr([f"{value:.11e}" for value in array.flat]).encode())
    return digest.hexdigest()
