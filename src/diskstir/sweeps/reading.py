"""From config files and `--config` to one checked config.

Snakemake's own reading is not used: it would merge a user's studies into the paper's, keep the
last of two equal keys, and take `1e-3` for text.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

from diskstir.errors import InputError
from diskstir.inputs.documents import read_document
from diskstir.inputs.fields import as_list
from diskstir.inputs.sections import validate
from diskstir.inputs.text import shown
from diskstir.storage.names import folder_name
from diskstir.sweeps.config import Config, Study

FILE_KEY = "sweep"
"""`--config sweep=FILE` names a config file without letting Snakemake open it."""

_SAYS_WHAT_TO_RUN = {"studies", "base", "infer"}
_NULL = ("null", "~")
_MOST_FILES = 100


@dataclass(frozen=True)
class LoadedConfig:
    """A checked config, with where it came from and where its results go."""

    config: Config
    studies: dict[str, Study]
    results: Path
    origin: str
    """Names the files, and `--config`, in messages."""
    folder: Path
    """Where the config's relative paths start."""
    files: tuple[Path, ...]
    overrides: dict[str, Any]


def read_config(
    files: Sequence[str | PathLike[str]],
    overrides: Mapping[str, Any] | None = None,
    default: Path | None = None,
    flag: str = "--config",
) -> LoadedConfig:
    """Merge config files and overrides, and check the outcome.

    Parameters
    ----------
    files
        YAML or JSON files. Each is merged over those before it.
    overrides
        Keys that are merged over all the files.
    default
        A file that goes first, unless the others say what to run.
    flag
        What messages call the overrides.

    Raises
    ------
    InputError
        Naming the file and the key at fault.
    """
    changes = _with_nulls(overrides or {})
    paths = [*map(Path, files), *_named_files(changes)]
    documents = [read_document(path) for path in paths]
    origin = ", ".join([*map(short_path, paths), *([flag] if changes else [])])
    stands_alone = any(_SAYS_WHAT_TO_RUN & document.keys() for document in documents)
    if default and not stands_alone and "base" not in changes:
        origin = origin if paths else ", ".join(filter(None, (short_path(default), origin)))
        paths.insert(0, default)
        documents.insert(0, read_document(default))
    merged: dict[str, Any] = {}
    for document in (*documents, changes):
        merged = _merged(merged, document)
    config = validate(Config, merged, origin)
    name = folder_name(paths[0]) if paths else FILE_KEY
    studies = config.studies
    if config.lone_study:
        studies = {name: validate(Study, config.lone_study, origin)}
    is_default = default and paths and paths[0].resolve() == default.resolve()
    usual = "results" if is_default else f"results/sweeps/{name}"
    results = _results_folder(config.results or usual, origin)
    folder = paths[0].parent if paths else Path()
    return LoadedConfig(config, studies, results, origin, folder, tuple(paths), changes)


def short_path(path: Path) -> str:
    """Return the path from the working directory, if it lies below it."""
    here = Path.cwd()
    return str(path.relative_to(here) if path.is_relative_to(here) else path)


def _results_folder(typed: str, origin: str) -> Path:
    try:
        folder = Path(typed).expanduser()
        if any(path.exists() and not path.is_dir() for path in (folder, *folder.parents)):
            raise OSError("a file stands in the way")
    except (OSError, RuntimeError) as error:
        raise InputError(f"{origin}: results: {shown(typed)} cannot be made: {error}") from None
    # Snakemake does not match paths that start with ./
    return folder if folder.parts else Path.cwd()


def _named_files(changes: dict[str, Any]) -> list[Path]:
    if FILE_KEY not in changes:
        return []
    named = changes.pop(FILE_KEY)
    if not named:
        raise InputError(f"--config: {FILE_KEY}: needs a config file's path")
    return [Path(str(name)) for name in as_list(named, _MOST_FILES)]


def _with_nulls(value: Any) -> Any:
    """Snakemake leaves what is nested in `--config` as text; all but null is read from text."""
    if isinstance(value, Mapping):
        return {str(key): _with_nulls(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_with_nulls(item) for item in value]
    return None if isinstance(value, str) and value.lower() in _NULL else value


def _merged(old: Any, new: Any) -> Any:
    if not (isinstance(old, dict) and isinstance(new, dict)):
        return new
    return old | {key: _merged(old.get(key), value) for key, value in new.items()}
