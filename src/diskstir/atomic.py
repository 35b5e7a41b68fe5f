"""Write beside the target, flush to disk, then rename: a file is whole or absent."""

import hashlib
import os
import re
import secrets
import socket
import time
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from diskstir.errors import DiskstirError

# A writer on another machine cannot be asked whether it lives, so its silence decides.
_ABANDONED_AFTER_SECONDS = 3600
_OWNER = re.compile(r"([0-9a-f]{8})-(\d{1,9})-[0-9a-f]{8}\b")


class WriteError(DiskstirError, OSError):
    """A file that could not be written; whatever had its name before is untouched."""


@contextmanager
def atomic_path(target: str | os.PathLike[str], *, keep_suffix: bool = True) -> Iterator[Path]:
    """Give a temporary path that becomes `target` if the block ends without an error.

    Missing folders are made. The temporary name ends in the target's suffix, for writers
    that choose a format by it, unless `keep_suffix` is false.
    """
    with _temporary_beside(target, keep_suffix) as (final, temporary):
        yield temporary
        # Windows flushes only a descriptor that is open for writing.
        _flush(temporary, os.O_RDWR)
        temporary.replace(final)
        # Some file systems cannot flush a folder; the file itself is whole by now.
        with suppress(OSError):
            _flush(final.parent, os.O_RDONLY)


def write_text(target: str | os.PathLike[str], text: str, *, encoding: str = "utf-8") -> None:
    """Write a text file whole or not at all, with its line ends as given."""
    with atomic_path(target) as temporary:
        temporary.write_text(text, encoding=encoding, newline="")


def write_checksummed(path: Path, content: bytes) -> None:
    """Write a file that begins with a hash of its content, so that any damage is noticed."""
    with atomic_path(path, keep_suffix=False) as temporary, temporary.open("wb") as file:
        file.write(hashlib.sha256(content).digest())
        file.write(content)


def read_checksummed(path: Path) -> bytes | None:
    """The content, or None if it is not what was written."""
    with path.open("rb") as file:
        checksum = file.read(hashlib.sha256().digest_size)
        content = file.read()
    return content if hashlib.sha256(content).digest() == checksum else None


def check_writable(target: str | os.PathLike[str]) -> None:
    """Raise the WriteError that writing `target` would, before time is spent on its content."""
    with _temporary_beside(target, keep_suffix=False) as (final, temporary):
        with suppress(FileNotFoundError):
            final.lstat()
        temporary.write_bytes(b"\0")


def remove_leftovers(target: Path) -> None:
    """Delete the temporary files that killed writers of `target` left behind."""
    prefix = _prefix(target)
    with suppress(OSError):
        # Plain names, since a sweep's store has thousands and this is done for each.
        names = [name for name in os.listdir(target.parent) if name.startswith(prefix)]  # noqa: PTH208
        for name in names:
            path, match = target.parent / name, _OWNER.match(name, len(prefix))
            with suppress(OSError):
                if match and _abandoned(path, *match.groups()):
                    path.unlink()


@contextmanager
def _temporary_beside(
    target: str | os.PathLike[str], keep_suffix: bool
) -> Iterator[tuple[Path, Path]]:
    final = Path(os.path.realpath(target))
    owner = f"{_host()}-{os.getpid()}-{secrets.token_hex(4)}"
    temporary = final.parent / (_prefix(final) + owner + (final.suffix if keep_suffix else ""))
    try:
        if final.exists() and not final.is_file():
            raise OSError("it is a folder" if final.is_dir() else "it is not a regular file")
        if not final.parent.exists():
            final.parent.mkdir(parents=True, exist_ok=True)
        remove_leftovers(final)
        yield final, temporary
    except OSError as error:
        if isinstance(error, DiskstirError):
            raise
        raise WriteError(f"cannot write {target}: {error.strerror or error}") from error
    finally:
        with suppress(OSError):
            temporary.unlink()


def _prefix(target: Path) -> str:
    # Shortened, so that a name at the file system's limit still has a temporary one.
    return f".{target.name[:40]}.{zlib.crc32(os.fsencode(target.name)):08x}.partial-"


def _host() -> str:
    return f"{zlib.crc32(socket.gethostname().encode()):08x}"


def _abandoned(path: Path, host: str, pid: str) -> bool:
    if host == _host() and os.name == "posix" and _has_ended(int(pid)):
        return True
    return time.time() - path.stat().st_mtime > _ABANDONED_AFTER_SECONDS


def _has_ended(pid: int) -> bool:
    # A rank that died with its launcher stays a zombie until init gets round to it.
    with suppress(OSError):
        return Path(f"/proc/{pid}/stat").read_bytes().rpartition(b") ")[2].startswith(b"Z")
    try:
        os.kill(pid, 0)
    except OSError as error:
        return isinstance(error, ProcessLookupError)
    return False


def _flush(path: Path, mode: int) -> None:
    descriptor = os.open(path, mode)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
