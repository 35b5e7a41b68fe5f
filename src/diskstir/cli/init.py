"""`diskstir init`: a commented run file to start from."""

from importlib.resources import files
from pathlib import Path
from typing import Annotated

import typer

from diskstir.atomic import write_text
from diskstir.errors import InputError


def command(
    run_file: Annotated[Path, typer.Argument(help="The file to write; - prints it.")] = Path(
        "run.yaml"
    ),
    force: Annotated[bool, typer.Option("--force", help="Replace an existing file.")] = False,
) -> None:
    """Write a commented example run file."""
    example = files(__package__).joinpath("example.yaml").read_text(encoding="utf-8")
    if run_file == Path("-"):
        print(example, end="")
        return
    if run_file.is_file() and not force:
        raise InputError(f"{run_file} exists already; give another name, or --force to replace it")
    write_text(run_file, example)
    print(f"wrote {run_file}")
