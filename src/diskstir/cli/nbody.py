"""`diskstir nbody`: a small run file, body by body, in REBOUND."""

from pathlib import Path
from typing import Annotated

import typer

from diskstir.errors import InputError


def command(
    run_file: Annotated[Path, typer.Argument(help="The run, in YAML or JSON.")],
    output: Annotated[Path, typer.Option("--output", "-o", help="The NetCDF file to write.")],
    seed: Annotated[
        int, typer.Option(min=0, max=2**31 - 1, help="Chooses the starting orbits.")
    ] = 0,
) -> None:
    """Integrate every body of a small run directly, to check the models against.

    The result has the usual layout, and each body's a, e and i too. Bodies may merge or bounce,
    and planets are bodies. It needs REBOUND.
    """
    from diskstir.atomic import check_writable
    from diskstir.inputs.run import load_run
    from diskstir.inputs.units import TIME
    from diskstir.storage.results import save_result
    from diskstir.validation.nbody import simulate_directly

    run = load_run(run_file)
    if output.exists() and output.samefile(run_file):
        raise InputError(f"{output}: this is the run file; name another output")
    check_writable(output)

    def say_reached(time: float) -> None:
        typer.echo(f"reached {TIME.format(time)} of {TIME.format(run.times[-1])}", err=True)

    try:
        result = simulate_directly(run, seed, say_reached)
    except InputError as error:
        raise InputError(f"{run_file}: {error}") from None
    save_result(result, output)
    for warning in result.attrs["warnings"].splitlines():
        typer.echo(f"warning: {warning}", err=True)
    typer.echo(f"wrote {output}; energy kept to {result.attrs['energy_error']:.0e}", err=True)
