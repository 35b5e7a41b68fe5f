"""The Snakefile's way in, and the way back into Snakemake for the report."""

import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from diskstir.errors import DiskstirError, InputError
from diskstir.sweeps.jobs import use_own_commands
from diskstir.sweeps.plan import Plan
from diskstir.sweeps.reading import FILE_KEY, read_config


@contextmanager
def short_errors() -> Iterator[None]:
    """End with the message alone, where Snakemake would print a traceback."""
    try:
        yield
    except DiskstirError as error:
        print(f"error: {error}", file=sys.stderr)
        raise SystemExit(2) from None


def plan_for(workflow: Any) -> Plan:
    """Return the plan for the config files and ``--config`` of a Snakemake `workflow`."""
    use_own_commands()
    settings = workflow.config_settings
    default = Path(str(workflow.basedir), "config", "config.yaml")
    with short_errors():
        return Plan(read_config(settings.configfiles, settings.config, default))


def same_config(plan: Plan) -> list[str]:
    """Return the ``--config`` entries that give `plan` again."""
    files = [str(path) for path in plan.loaded.files]
    entries = ({FILE_KEY: files} if files else {}) | plan.loaded.overrides
    # The spaces keep Snakemake from stripping the quotes off a text.
    return [f"{key}= {json.dumps(value, ensure_ascii=False)} " for key, value in entries.items()]


def demand(files: list[str], advice: str) -> list[str]:
    """Return an optional target's `files`; if it has none, end the workflow with `advice`."""
    with short_errors():
        if not files:
            raise InputError(advice)
    return files
