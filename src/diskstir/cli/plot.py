"""`diskstir plot`: an overview figure of a result."""

from pathlib import Path
from typing import Annotated

import typer

from diskstir.cli.parameters import ResultFile, RunName
from diskstir.errors import InputError

_SUFFIXES = (".png", ".pdf", ".svg")


def command(
    result_file: ResultFile,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output", "-o", help="A PNG, PDF or SVG file. [default: RESULT_FILE as .png]"
        ),
    ] = None,
    quantity: Annotated[
        str, typer.Option(help="What to draw: velocity, e, i, aspect_ratio, impact_speed, ...")
    ] = "velocity",
    batch: Annotated[
        str | None,
        typer.Option(help="The batch to follow, by index or population. [default: the smallest]"),
    ] = None,
    run: RunName = None,
) -> None:
    """Draw a result: a quantity against distance and time, the surface density and shattering."""
    from diskstir.analysis.selection import one_run
    from diskstir.figures.result_figure import result_figure
    from diskstir.figures.style import save
    from diskstir.inputs.arguments import prefix_errors
    from diskstir.storage.results import open_result

    result = open_result(result_file)
    with prefix_errors(str(result_file)):
        result = one_run(result, run)
    output = output or result_file.with_suffix(".png")
    if output.suffix.lower() not in _SUFFIXES:
        raise InputError(f"{output}: the name must end in {', '.join(_SUFFIXES)}")
    if output.exists() and output.samefile(result_file):
        raise InputError(f"{output}: the figure would replace the result; choose another name")
    save(result_figure(result, quantity, batch), output)
    print(f"wrote {output}")
