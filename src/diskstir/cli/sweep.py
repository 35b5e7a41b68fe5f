"""`diskstir sweep`: the workflow on a config file, from any folder and in any encoding."""

import os
import sys
from importlib.util import find_spec
from pathlib import Path
from typing import Annotated

import typer

from diskstir.errors import DiskstirError, InputError
from diskstir.inputs.arguments import blaming
from diskstir.inputs.numbers import parse_integer
from diskstir.sources import PACKAGE
from diskstir.sweeps.entry import same_config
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
    cores: Annotated[str, typer.Option(help="How many cores to use.")] = "all",
    check: Annotated[bool, typer.Option("--check", help="List the runs, and stop.")] = False,
) -> None:
    """Run a sweep: its runs, one combined file, power-law fits, an overview and a report."""
    overrides = {"results": results} if results else {}
    plan = Plan(read_config([file], overrides, flag="--results"))
    if check:
        _describe(plan)
        return
    if not find_spec("snakemake"):
        raise DiskstirError("a sweep needs Snakemake; install diskstir with its extra [workflow]")
    arguments = ["--cores", cores if cores == "all" else str(_core_count(cores))]
    arguments += ["--quiet", "reason", "--snakefile", str(_snakefile()), *(more or ())]
    # Snakemake heeds the last --config alone, so ours joins the user's.
    flags = [place for place, word in enumerate(arguments) if word in ("--config", "-C")]
    if flags:
        arguments[flags[-1] + 1 : flags[-1] + 1] = same_config(plan)
    else:
        arguments += ["--config", *same_config(plan)]
    # In this process's place, so that signals reach Snakemake.
    os.execv(sys.executable, [sys.executable, "-m", "snakemake", *arguments])


def _core_count(typed: str) -> int:
    with blaming("--cores"):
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
