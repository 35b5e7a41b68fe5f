"""`diskstir plot`: an overview figure of a result."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from diskstir.cli.parameters import FIGURE_SUFFIXES, ResultFile, RunName, check_output
from diskstir.errors import InputError

if TYPE_CHECKING:
    import xarray as xr
    from matplotlib.figure import Figure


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
    kind: Annotated[
        str,
        typer.Option(
            help="overview, or one panel: sizes (the size distribution), cumulative (bodies above "
            "each size), speeds (the quantity against size) or largest (the largest body)."
        ),
    ] = "overview",
    at: Annotated[
        str | None,
        typer.Option(help="For one panel, a distance such as '40 au'. [default: the whole disk]"),
    ] = None,
) -> None:
    """Draw a result: speeds, surface density, and shattering or the growth and sizes of bodies."""
    from diskstir.analysis.selection import one_run
    from diskstir.figures.style import save
    from diskstir.inputs.arguments import prefix_errors
    from diskstir.storage.results import open_result

    result = open_result(result_file)
    with prefix_errors(str(result_file)):
        result = one_run(result, run)
    output = output or result_file.with_suffix(".png")
    check_output(output, result_file, FIGURE_SUFFIXES)
    save(_figure(result, kind, quantity, batch, at), output)
    print(f"wrote {output}")


def _figure(
    result: "xr.Dataset", kind: str, quantity: str, batch: str | None, at: str | None
) -> "Figure":
    from diskstir.figures import sizes
    from diskstir.figures.result_figure import result_figure, single_figure
    from diskstir.inputs.arguments import word_argument

    panels = {
        "sizes": lambda ax: sizes.plot_size_distribution(result, a=at, ax=ax),
        "cumulative": lambda ax: sizes.plot_size_distribution(result, cumulative=True, a=at, ax=ax),
        "speeds": lambda ax: sizes.plot_by_size(result, quantity, a=at, ax=ax),
        "largest": lambda ax: sizes.plot_largest_body(result, a=at, ax=ax),
    }
    kind = word_argument("--kind", kind, "overview", *panels)
    unused = {
        "--at": at is not None and kind == "overview",
        "--batch": batch is not None and kind != "overview",
        "--quantity": quantity != "velocity" and kind not in ("overview", "speeds"),
    }
    if flag := next((flag for flag, is_unused in unused.items() if is_unused), None):
        raise InputError(f"{flag} does not go with --kind {kind}")
    if kind == "overview":
        return result_figure(result, quantity, batch)
    return single_figure(panels[kind])
