"""`diskstir validate`: the steps that compare the models with N-body runs."""

from pathlib import Path
from typing import Annotated

import typer

from diskstir.errors import InputError
from diskstir.validation.comparison import Case
from diskstir.validation.measured_case import (
    MeasuredCase,
    holds_realisations,
    needs_measures,
    pool,
    read_measured_case,
    write_realisations,
)
from diskstir.validation.nbody import read_bodies
from diskstir.validation.summary import (
    read_summary,
    summarise_bodies,
    summarise_model,
    write_summary,
)

app = typer.Typer(no_args_is_help=True, rich_markup_mode=None)

Folder = Annotated[Path, typer.Argument(help="Where to write.")]
Files = Annotated[
    list[Path],
    typer.Argument(help="For each case, its summary CASE.json and then the models' NetCDF files."),
]


@app.command()
def summarise(
    results: Annotated[
        list[Path], typer.Argument(help="A file from `diskstir nbody`, or several of one run.")
    ],
    output: Annotated[Path, typer.Option("--output", "-o", help="The JSON file to write.")],
) -> None:
    """Reduce N-body results to a small reference."""
    if output.suffix != ".json":
        raise InputError(f"{output}: a summary's name ends in .json")
    read = [read_bodies(result) for result in results]
    if len(read) > 1 or needs_measures(*read[0][:2]):
        write_realisations(pool(read), output)
    else:
        write_summary(summarise_bodies(*read[0]), output)


@app.command()
def tables(folder: Folder, files: Files) -> None:
    """Write the models' errors."""
    from diskstir.validation.error_tables import write_tables

    write_tables(_cases(files), folder)


@app.command()
def figures(folder: Folder, files: Files) -> None:
    """Draw the models over each case, as CASE.png and CASE.pdf."""
    from diskstir.figures.style import save_both, styled
    from diskstir.validation.figure import draw_case
    from diskstir.validation.measured_figure import draw_measured_case

    for case in _cases(files):
        with styled():
            figure = draw_case(case) if isinstance(case, Case) else draw_measured_case(case)
            save_both(figure, folder / case.name)


def _cases(files: list[Path]) -> list[Case | MeasuredCase]:
    starts = [index for index, path in enumerate(files) if path.suffix == ".json"]
    if 0 not in starts:
        raise InputError(f"{files[0]}: expected an N-body summary, CASE.json, before the results")
    groups = [files[start:end] for start, end in zip(starts, [*starts[1:], None], strict=True)]
    return [
        read_measured_case(summary, results)
        if holds_realisations(summary)
        else Case(summary.stem, read_summary(summary), [summarise_model(path) for path in results])
        for summary, *results in groups
    ]
