"""Compiled kernels kept on disk, keyed on all the sources they could have come from.

numba's own cache looks at the kernel's file alone, so an edit to a formula in another file
leaves a stale kernel; and its shared index can be mixed up by processes that compile at once.
Here each entry is one checksummed file, written atomically. numba's settings are not touched.
"""

import hashlib
import os
import pickle
import shutil
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.runtime import rtsys
from numba.core.serialize import dumps

import diskstir
from diskstir.atomic import read_checksummed, write_checksummed
from diskstir.sources import PACKAGE, solver_digest, solver_files

_SOURCE_DIGEST = solver_digest()
_VERSIONS_KEPT = 8


def compiled(*, variant: str = "", **options: Any) -> Callable[[Callable[..., Any]], Any]:
    """`numba.njit(**options)` with a cache that is never stale, for kernels called from Python.

    A kernel made by a factory needs a `variant` that names what it closes over.
    """

    def decorate(function: Callable[..., Any]) -> Any:
        if variant:
            # The name also becomes the machine code's symbol, which must not be shared.
            function.__qualname__ += f"_{variant}"
        elif function.__closure__:
            raise TypeError(f"{function.__qualname__} is a closure, so it needs a variant")
        kernel: Any = numba.njit(**options)(function)
        if kernel is not function:  # NUMBA_DISABLE_JIT hands the function back
            kernel._cache = _KernelCache(f"{function.__module__}.{function.__qualname__}")
        return kernel

    return decorate


def cache_folders() -> Iterator[Path]:
    """Where kernels are looked for, in order; they are saved in the first that can be written."""
    chosen = numba.config.CACHE_DIR  # type: ignore[attr-defined]
    if chosen:
        yield Path(chosen) / "diskstir"
    else:
        yield PACKAGE / "__pycache__" / "kernels"
    if chosen and os.access(chosen, os.W_OK):
        return
    with suppress(RuntimeError):  # a user without a home
        yield Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "diskstir"
    with suppress(OSError, AttributeError):
        private = Path(tempfile.gettempdir()) / f"diskstir-{os.getuid()}"
        with suppress(FileNotFoundError):
            # Entries are code, so a folder that someone else could fill is never used.
            status = private.lstat()
            if status.st_uid != os.getuid() or status.st_mode & 0o077:
                return
        yield private


class _KernelCache(NullCache):
    """One kernel's entries. Any trouble with the disk only costs a compilation."""

    def __init__(self, name: str) -> None:
        self._name = name

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        entry = self._entry(sig, target_context.codegen())
        for folder in cache_folders():
            with suppress(OSError):
                if payload := read_checksummed(folder / entry):
                    # Finished code needs numba's runtime alone, not the whole compiler.
                    rtsys.initialize(target_context)
                    return CompileResult._rebuild(target_context, *pickle.loads(payload))
        return None

    def save_overload(self, sig: Any, cres: Any) -> None:
        if cres.library.has_dynamic_globals or cres.lifted or _edited_since_import():
            return
        entry = self._entry(sig, cres.codegen)
        *parts, helpers = cres._reduce()
        payload = dumps((*parts, tuple(map(_Detached, helpers))))
        for folder in cache_folders():
            with suppress(OSError):
                shared_temp = folder.name.startswith("diskstir-")
                folder.mkdir(mode=0o700 if shared_temp else 0o777, parents=True, exist_ok=True)
                if folder not in cache_folders():  # someone else made it first
                    continue
                write_checksummed(folder / entry, payload)
                _drop_old_versions(folder)
                return

    def _entry(self, signature: Any, codegen: Any) -> Path:
        switches = [getattr(numba.config, name) for name in ("OPT", "BOUNDSCHECK")]
        versions = (sys.implementation.cache_tag, numba.__version__, np.__version__)
        key = repr((self._name, str(signature), codegen.magic_tuple(), versions, switches))
        label = self._name.rpartition(".")[2]
        return Path(_SOURCE_DIGEST, f"{label}-{hashlib.sha256(key.encode()).hexdigest()[:20]}")


class _Detached:
    """Pickles a helper's environment without numba's NumPy modules.

    Machine code never looks into them, and importing them loads SciPy: a fifth of a small run.
    """

    def __init__(self, environment: Any) -> None:
        self._environment = environment

    def __reduce__(self) -> Any:
        rebuild, (module, *rest) = self._environment.__reduce__()
        return rebuild, ("builtins" if module.startswith("numba.np.") else module, *rest)


def _edited_since_import() -> bool:
    """Whether the code in memory may differ from the code that was hashed."""
    imported_at = getattr(diskstir, "_IMPORTED_AT", time.time())
    try:
        return any(imported_at < path.stat().st_mtime <= time.time() for path in solver_files())
    except OSError:
        return True


def _drop_old_versions(folder: Path) -> None:
    with suppress(OSError):
        versions = folder.glob("[0-9a-f]" * len(_SOURCE_DIGEST))
        for old in sorted(versions, key=lambda path: path.stat().st_mtime)[:-_VERSIONS_KEPT]:
            shutil.rmtree(old, ignore_errors=True)
