"""`diskstir sweep`: the workflow on a config file, from any folder and in any encoding."""

import argparse
import io
from contextlib import redirect_stderr, redirect_stdout, suppress
from importlib.util import find_spec
from pathlib import Path
from typing import Annotated

import typer

from diskstir.errors import DiskstirError, InputError
from diskstir.inputs.arguments import prefix_errors
from diskstir.inputs.numbers import parse_integer
from diskstir.sources import PACKAGE
from diskstir.sweeps.entry import same_config
from diskstir.sweeps.folder import ResultsFolder
from diskstir.sweeps.plan import Plan
from diskstir.sweeps.reading import read_config


def command(
    file: Annotated[Path, typer.Argument(help="The sweep: a base run and axes, YAML or JSON.")],
    more: Annotated[
        list[str] | None, typer.Argument(metavar="[-- ...]", help="Passed on to Snakemake.")
    ] = None,
    results: Annotated[
        str | None, typer.Option("--results", "-o", help="The results folder.")
    ] = None,
    cores: Annotated[
        str | None, typer.Option(help="How many cores to use. The default is all.")
    ] = None,
    check: Annotated[bool, typer.Option("--check", help="List the runs, and stop.")] = False,
    unlock: Annotated[
        bool, typer.Option("--unlock", help="Remove the lock that a killed sweep left, and stop.")
    ] = False,
) -> None:
    """Run a sweep: its runs, one combined file, power-law fits, an overview and a report."""
    overrides = {"results": results} if results else {}
    plan = Plan(read_config([file], overrides, flag="--results"))
    if check:
        ResultsFolder(plan).check()
        _describe(plan)
        return
    if not find_spec("snakemake"):
        raise DiskstirError("a sweep needs Snakemake; install diskstir with its extra [workflow]")
    arguments = ["--quiet", "reason", "--snakefile", str(_snakefile())]
    if cores is not None:
        arguments += ["--cores", cores if cores == "all" else str(_core_count(cores))]
    if unlock:
        arguments.append("--unlock")
    arguments = _with_config([*arguments, *(more or ())], same_config(plan))
    from snakemake.cli import main

    # In this process, which has loaded it already, and so that signals reach it.
    main(arguments)


def _with_config(arguments: list[str], ours: list[str]) -> list[str]:
    """Join the profile's, our and the user's `--config`, of which Snakemake heeds only one."""
    from snakemake.cli import parse_args

    parser = argparse.ArgumentParser("snakemake", add_help=False, allow_abbrev=False)
    parser.add_argument("--config", "-C", nargs="*", action="extend", default=[])
    typed, others = parser.parse_known_args(arguments)
    defaults = ["--config"]
    # Snakemake itself reports what is wrong with the arguments, or shows its help.
    quiet = io.StringIO()
    with suppress(Exception, SystemExit), redirect_stderr(quiet), redirect_stdout(quiet):
        _, settings = parse_args(others)
        defaults += settings.config or ()
        if settings.cores is None and settings.jobs is None:
            defaults = ["--cores", "all", *defaults]
    return [*defaults, *ours, *typed.config, *others]


def _core_count(typed: str) -> int:
    with prefix_errors("--cores"):
        if (count := parse_integer(typed)) < 1:
            raise InputError("must be at least 1")
    return count


def _describe(plan: Plan) -> None:
    paths = {path: key for study in plan.studies for path, key in plan.runs(study).items()}
    for path, key in paths.items():
        print(f"{key[:8]}  {path}")
    print(f"{len(paths)} runs, {len(plan.simulations)} of them distinct")


def _snakefile() -> Path:
    """The checkout's, or the copy in an installed package."""
    installed = PACKAGE / "_workflow" / "Snakefile"
    return installed if installed.exists() else PACKAGE.parents[1] / "Snakefile"
