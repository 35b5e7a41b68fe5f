"""The package's own files as a rule's dependency. Snakemake does not look into imports."""

from functools import cache

from diskstir.sources import command_files, digest, matching_files, solver_files
from diskstir.sweeps.reading import short_path

_command_files = cache(command_files)


def command_sources(*commands: str, **known: str) -> list[str]:
    """Return the files that these subcommands use, for a rule's ``input``.

    The arguments are those of `diskstir.sources.command_files`.
    """
    return [short_path(path) for path in _command_files(*commands, **known)]


def command_digest(*commands: str, **known: str) -> str:
    """Return a hash of `command_sources`, for ``params``. It sees new content under an old date."""
    return digest(_command_files(*commands, **known))


def simulation_digest() -> str:
    """Return a hash of all the code that decides a simulation's result, as the files are now."""
    # A result records the hash of all the solver's files, even of those that it does not import.
    return digest(sorted({*command_files("run"), *solver_files()}))


def sources(*patterns: str) -> list[str]:
    """Return the files in these folders, files or globs of the package, for a rule's ``input``."""
    return [short_path(path) for path in matching_files(*patterns)]


def source_digest(*patterns: str) -> str:
    """Return a hash of `sources`, for ``params``."""
    return digest(matching_files(*patterns))
