"""The subcommands. Each is imported only when it is called, so that the others start at once."""

from typing import NamedTuple


class Subcommand(NamedTuple):
    """Where a subcommand is defined, and its line in --help."""

    module: str
    """Holds a typer function `command`, or a typer.Typer `app` with subcommands of its own."""
    summary: str
    hidden: bool = False
    """For the steps that only the workflow calls."""


SUBCOMMANDS = {
    "init": Subcommand("diskstir.cli.init", "Write a commented example run file."),
    "check": Subcommand("diskstir.cli.check", "Check a run file and say what it means."),
    "run": Subcommand("diskstir.cli.run", "Evolve a disk and write the result as NetCDF."),
    "compile": Subcommand("diskstir.cli.compile", "Compile the kernels ahead of the first run."),
    "sweep": Subcommand("diskstir.cli.sweep", "Run a sweep's config file through the workflow."),
    "study": Subcommand("diskstir.cli.study", "Summarise a study's runs.", hidden=True),
    "summary": Subcommand("diskstir.cli.summary", "Describe a result."),
    "plot": Subcommand("diskstir.cli.plot", "Draw an overview of a result."),
    "observe": Subcommand("diskstir.cli.observe", "Predict what a telescope sees of a result."),
    "infer": Subcommand("diskstir.cli.infer", "Find the bodies that stir observed belts."),
    "belts": Subcommand("diskstir.cli.belts", "Solve and tabulate a config's belts.", hidden=True),
    "nbody": Subcommand("diskstir.cli.nbody", "Integrate a small run body by body, in REBOUND."),
    "paper": Subcommand("diskstir.cli.paper", "Reduce the paper's runs.", hidden=True),
    "collisions": Subcommand("diskstir.cli.collisions", "Reduce the collision runs.", hidden=True),
    "validate": Subcommand("diskstir.cli.validate", "Compare results with N-body runs."),
}
