"""Arguments and options that several subcommands share."""

from pathlib import Path
from typing import Annotated

import typer

from diskstir.errors import InputError

FIGURE_SUFFIXES = (".png", ".pdf", ".svg")

ResultFile = Annotated[Path, typer.Argument(help="A NetCDF file that a run or a sweep wrote.")]
RunName = Annotated[
    str | None, typer.Option(help="For a sweep's combined file, the name of one of its runs.")
]


def check_output(output: Path, result_file: Path, suffixes: tuple[str, ...]) -> None:
    """Refuse an output whose name has none of the `suffixes`, or which is the result itself."""
    if output.suffix.lower() not in suffixes:
        raise InputError(f"{output}: the name must end in {', '.join(suffixes)}")
    if output.exists() and output.samefile(result_file):
        raise InputError(f"{output}: the output would replace the result; choose another name")
