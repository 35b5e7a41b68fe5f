"""`diskstir study`: the workflow's steps that read a study's runs."""

import json
from pathlib import Path
from typing import Annotated

import typer

from diskstir.atomic import write_text
from diskstir.sweeps.study import open_study

app = typer.Typer(no_args_is_help=True)


@app.command()
def combine(index: Path, output: Path) -> None:
    """Write a study's runs as one NetCDF file."""
    from diskstir.storage.results import save_result
    from diskstir.sweeps import combined

    save_result(combined.combine(open_study(index)), output)


@app.command()
def fit(index: Path, data: Path, page: Path) -> None:
    """Fit power laws along a study's axes, and write them as JSON and as HTML."""
    from diskstir.sweeps.fits import fit_study, fits_as_data, fits_page

    study = open_study(index)
    fits = fit_study(study, {member.name: member.open() for member in study.members})
    write_text(data, json.dumps(fits_as_data(study, fits), indent=1, allow_nan=False) + "\n")
    write_text(page, fits_page(study, fits))


@app.command()
def plot(index: Path, outputs: list[Path]) -> None:
    """Draw a study's overview."""
    from diskstir.figures.style import save
    from diskstir.sweeps.overview import draw_overview

    study = open_study(index)
    save(draw_overview(study, {member.name: member.open() for member in study.members}), *outputs)


@app.command()
def times(page: Path, indexes: Annotated[list[Path] | None, typer.Argument()] = None) -> None:
    """Tabulate the wall time of these studies' runs."""
    from diskstir.sweeps.run_times import run_times_page

    write_text(page, run_times_page(map(open_study, indexes or ())))


@app.command()
def front_page(results: Path, page: Path) -> None:
    """Write the main results of a results folder as the report's first page."""
    from diskstir.cli import front_page

    write_text(page, front_page.front_page(results))
