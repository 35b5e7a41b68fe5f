"""`diskstir paper`: the workflow's steps from the paper's runs to its fits and figures."""

from pathlib import Path
from typing import Annotated

import typer

from diskstir.errors import InputError
from diskstir.paper.claims import load_claims
from diskstir.paper.plan import FAMILIES, REPEAT_SUFFIX
from diskstir.paper.studies import Studies

app = typer.Typer(no_args_is_help=True, rich_markup_mode=None)

Results = Annotated[Path, typer.Argument(help="The results folder.")]
ClaimsFile = Annotated[Path, typer.Option("--claims", help="The paper's values.")]
Only = Annotated[
    str | None, typer.Option("--studies", help="Read only these studies, separated by commas.")
]


def _studies(results: Path, only: str | None, suffix: str = "") -> Studies:
    return Studies(results, suffix, only=None if only is None else only.split(","))


@app.command()
def score(results: Results, claims_file: ClaimsFile, only: Only = None) -> None:
    """Write the fits and the scorecard into the results folder."""
    from diskstir.paper.fit_files import write_fits
    from diskstir.paper.scorecard import score_studies
    from diskstir.paper.scorecard_files import write_scorecard

    studies, claims = _studies(results, only), load_claims(claims_file)
    rows = score_studies(studies, claims)
    write_fits(studies, claims.threshold, results / "fits")
    write_scorecard(rows, results)


@app.command()
def figures(
    results: Results,
    family: Annotated[str, typer.Argument(help=" or ".join(FAMILIES) + ".")],
    claims_file: ClaimsFile,
    only: Only = None,
) -> None:
    """Draw a family of the paper's figures into the results folder."""
    if family not in FAMILIES:
        raise InputError(f"the families of figures are {', '.join(FAMILIES)}")
    from diskstir.paper.figures.drawing import draw_family

    draw_family(family, _studies(results, only), load_claims(claims_file), results / "figures")


@app.command()
def comparison_tables(results: Results, claims_file: ClaimsFile, only: Only = None) -> None:
    """Tabulate the debris disks under both models, in models/."""
    from diskstir.paper.model_comparison import write_comparison

    both = _studies(results, only), _studies(results, only, REPEAT_SUFFIX)
    write_comparison(*both, load_claims(claims_file), results / "models")


@app.command()
def comparison_figure(results: Results, claims_file: ClaimsFile, only: Only = None) -> None:
    """Draw eqs. (9)-(10) and the shattering times under both models, in models/."""
    from diskstir.figures.style import save_both, styled
    from diskstir.paper.figures.model_comparison import draw_comparison

    both = _studies(results, only), _studies(results, only, REPEAT_SUFFIX)
    with styled():
        save_both(draw_comparison(*both, load_claims(claims_file)), results / "models/comparison")
