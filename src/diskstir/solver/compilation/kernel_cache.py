"""Compiled kernels kept on disk, keyed on all the sources they could have come from.

numba's own cache looks at the kernel's file alone, so an edit to a formula in another file
leaves a stale kernel; and its shared index can be mixed up by processes that compile at once.
Here each entry is one checksummed file, written atomically. numba's settings are not touched.

This rests on private parts of numba. If they change, every process compiles its own kernels.
"""

import hashlib
import logging
import os
import pickle
import shutil
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
import numpy as np

import diskstir
from diskstir.atomic import read_checksummed, write_checksummed
from diskstir.sources import PACKAGE, solver_digest, solver_files

_SOURCE_DIGEST = solver_digest()
_VERSIONS_KEPT = 8


def compiled(*, variant: str = "", **options: Any) -> Callable[[Callable[..., Any]], Any]:
    """Return a decorator like `numba.njit`, with a cache that is never stale.

    Use it for the kernels that are called from Python.

    Parameters
    ----------
    variant
        For a kernel that a factory makes, a name for what it closes over.
    **options
        Passed on to `numba.njit`.
    """

    def decorate(function: Callable[..., Any]) -> Any:
        if variant:
            # The name also becomes the machine code's symbol, which must not be shared.
            function.__qualname__ += f"_{variant}"
        elif function.__closure__:
            raise TypeError(f"{function.__qualname__} is a closure, so it needs a variant")
        kernel: Any = numba.njit(**options)(function)
        if kernel is not function:  # NUMBA_DISABLE_JIT hands the function back
            with _private_numba():
                name = f"{function.__module__}.{function.__qualname__}"
                kernel._cache = _KernelCache(name, kernel._cache)
        return kernel

    return decorate


def cache_folders() -> Iterator[Path]:
    """Yield the folders that are searched for kernels; the first writable one gets new ones."""
    chosen = getattr(numba.config, "CACHE_DIR", "")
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


@contextmanager
def _private_numba() -> Iterator[None]:
    """Give up on the block if numba's private parts, imports included, are not as it expects."""
    try:
        yield
    except Exception as error:
        _warn_once()
        logging.getLogger(__name__).debug("the kernel cache failed", exc_info=error)


@cache
def _warn_once() -> None:
    logging.getLogger(__name__).warning(
        "warning: diskstir cannot cache its kernels with numba %s, so every run compiles them",
        numba.__version__,
    )


class _KernelCache:
    """One kernel's entries. Any trouble with the disk or with numba only costs a compilation."""

    def __init__(self, name: str, empty_cache: Any) -> None:
        self._name, self._empty_cache = name, empty_cache

    def __getattr__(self, name: str) -> Any:
        return getattr(self._empty_cache, name)

    def load_overload(self, *arguments: Any, **named: Any) -> Any:
        with _private_numba():
            return self._load(*arguments, **named)
        return None

    def save_overload(self, *arguments: Any, **named: Any) -> None:
        with _private_numba():
            self._save(*arguments, **named)

    def _load(self, sig: Any, target_context: Any) -> Any:
        from numba.core.compiler import CompileResult
        from numba.core.runtime import rtsys

        entry = self._entry(sig, target_context.codegen())
        for folder in cache_folders():
            with suppress(OSError):
                if payload := read_checksummed(folder / entry):
                    # Finished code needs numba's runtime alone, not the whole compiler.
                    rtsys.initialize(target_context)
                    return CompileResult._rebuild(target_context, *pickle.loads(payload))
        return None

    def _save(self, sig: Any, cres: Any) -> None:
        from numba.core.serialize import dumps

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
