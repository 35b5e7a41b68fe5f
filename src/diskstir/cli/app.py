"""Dispatch to a subcommand, and turn failures into a short message and an exit status."""

import importlib
import io
import os
import sys
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Annotated, Any

import typer

import diskstir
from diskstir.cli.registry import SUBCOMMANDS
from diskstir.errors import DiskstirError, InputError, RangeWarning

_RANK_VARIABLES = ("PMI_RANK", "PMIX_RANK", "OMPI_COMM_WORLD_RANK")
_BAD_INPUT, _FAILURE = 2, 1


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status."""
    words = [str(word) for word in (sys.argv[1:] if arguments is None else arguments)]
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    try:
        with warnings.catch_warnings(), default_matplotlib():
            _show_range_warnings_plainly()
            _application(words[0] if words else "")(args=words, prog_name="diskstir")
    except SystemExit as stop:
        if isinstance(stop.code, str):
            return _report(stop.code, _FAILURE)
        return stop.code or 0
    except DiskstirError as error:
        status = _BAD_INPUT if isinstance(error, InputError) else _FAILURE
        # Every rank meets the same fault, so one of them reports it.
        is_first = all(os.environ.get(name, "0") == "0" for name in _RANK_VARIABLES)
        return _report(str(error), status) if is_first else status
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        return _report(f"{place}{error.strerror or error}", _FAILURE)
    except MemoryError:
        return _report("out of memory; use fewer annuli, batches or times", _FAILURE)
    return 0


@contextmanager
def default_matplotlib() -> Iterator[None]:
    """Commands only write files, so no backend or setting of the user's may reach them."""
    # The environment carries this to worker processes, and costs no import of matplotlib.
    wanted = {"MPLBACKEND": "agg", "MATPLOTLIBRC": os.devnull}
    before = {name: os.environ[name] for name in wanted if name in os.environ}
    os.environ.update(wanted)
    try:
        yield
    finally:
        for name in wanted:
            os.environ.pop(name, None)
        os.environ.update(before)


def _report(message: str, status: int) -> int:
    print(f"error: {message}", file=sys.stderr, flush=True)
    return status


def _show_range_warnings_plainly() -> None:
    usual = warnings.showwarning

    def show(message: Any, category: type[Warning], *place: Any, **more: Any) -> None:
        if issubclass(category, RangeWarning):
            print(f"warning: {message}", file=sys.stderr, flush=True)
        else:
            usual(message, category, *place, **more)

    warnings.showwarning = show
    warnings.simplefilter("always", RangeWarning)


def _application(called: str) -> typer.Typer:
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_options)
    for name, (module_name, summary, hidden) in SUBCOMMANDS.items():
        if name != called:
            app.command(name, help=summary, hidden=hidden)(_placeholder)
        elif hasattr(module := importlib.import_module(module_name), "app"):
            app.add_typer(module.app, name=name, help=summary)
        else:
            app.command(name)(module.command)
    return app


def _placeholder() -> None:
    raise InputError("the subcommand must come first")


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"diskstir {diskstir.__version__}")
        raise typer.Exit


def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Gravitational stirring of planetesimals in debris disks."""
