"""`diskstir collisions`: the steps from the runs with collisions to their scorecard and figures."""

from pathlib import Path
from typing import Annotated

import typer

from diskstir.collision_checks.plan import FAMILIES
from diskstir.errors import InputError
from diskstir.inputs.documents import read_document
from diskstir.paper.claims import load_claims
from diskstir.paper.studies import Studies

app = typer.Typer(no_args_is_help=True, rich_markup_mode=None)

_FOLDER = "collisions"

Results = Annotated[Path, typer.Argument(help="The results folder.")]
ClaimsFile = Annotated[Path, typer.Option("--claims", help="The reference values.")]
Only = Annotated[
    str | None, typer.Option("--studies", help="Read only these studies, separated by commas.")
]


@app.command()
def score(
    results: Results,
    claims_file: ClaimsFile,
    nbody: Annotated[
        list[Path] | None, typer.Argument(help="For each N-body case, its summary and our run.")
    ] = None,
    notes_file: Annotated[
        Path | None, typer.Option("--notes", help="Notes on the N-body rows, by their ids.")
    ] = None,
    only: Only = None,
) -> None:
    """Write the scorecard into collisions/."""
    from diskstir.collision_checks.nbody_rows import nbody_rows
    from diskstir.collision_checks.scorecard import score_checks, write_scorecard

    files, notes = nbody or [], read_document(notes_file) if notes_file else {}
    if len(files) % 2:
        raise InputError("each N-body case needs two files: its summary, and then one run")
    cases = zip(files[::2], files[1::2], strict=True)
    rows = [row for summary, run in cases for row in nbody_rows(summary, run, notes)]
    studies = Studies(results, only=None if only is None else only.split(","))
    write_scorecard(rows + score_checks(studies, load_claims(claims_file)), results / _FOLDER)


@app.command()
def figures(
    results: Results,
    family: Annotated[str, typer.Argument(help=" or ".join(FAMILIES) + ".")],
    claims_file: ClaimsFile,
    only: Only = None,
) -> None:
    """Draw a family of figures into collisions/."""
    if family not in FAMILIES:
        raise InputError(f"the families of figures are {', '.join(FAMILIES)}")
    from diskstir.collision_checks.figures.drawing import draw_family

    studies = Studies(results, only=None if only is None else only.split(","))
    draw_family(family, studies, load_claims(claims_file), results / _FOLDER)
