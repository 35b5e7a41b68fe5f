"""The workflow's jobs for the config's `infer` section. Each belt's job sees its own row alone."""

import hashlib
import json
import sys
from pathlib import Path, PurePath
from typing import Annotated

from pydantic import BeforeValidator, Field

from diskstir.errors import InputError
from diskstir.inference.assumptions import Options, as_typed
from diskstir.inference.catalogue import read_catalogue
from diskstir.inference.entry import Entry
from diskstir.inference.headings import ColumnMap
from diskstir.inference.names import job_name
from diskstir.inputs.text import shown
from diskstir.sweeps.plan import Plan


def _path(value: object) -> str:
    if not isinstance(value, str | PurePath) or not str(value).strip():
        raise InputError(f"expected a table's path, found {shown(value)}")
    return str(value)


class InferSection(Options):
    """A catalogue, and the options of `diskstir infer`."""

    catalogue: Annotated[str, BeforeValidator(_path)]
    columns: ColumnMap = Field(default_factory=dict)


class BeltJobs:
    """The staged input of each belt's job. There are none without an `infer` section."""

    def __init__(self, plan: Plan) -> None:
        self.tasks: dict[str, str] = {}
        """For each job's name, the staged file that holds all it needs."""
        self.index = ""
        """The staged list of the catalogue's rows."""
        if plan.config.infer is None:
            return
        section = plan.section("infer", InferSection)
        path = plan.locate(section.catalogue)
        catalogue = read_catalogue(
            path, section.belt_defaults, section.columns, collisional=section.is_collisional
        )
        faults = [f"{section.catalogue}: {one.fault}" for one in catalogue.entries if one.fault]
        if len(faults) == len(catalogue.entries):
            raise InputError(f"no row can be used; {faults[0]}")
        for message in (*catalogue.warnings, *faults):
            print(f"warning: {message}", file=sys.stderr)
        common: dict[str, object] = {}
        if (grains := Path(plan.locate(section.grains))).is_file():
            # New optical constants under the old name must solve the belts again.
            common["grains_digest"] = hashlib.sha256(grains.read_bytes()).hexdigest()
            section = section.model_copy(update={"grains": str(grains)})
        common["assumptions"] = as_typed(section.assumptions)
        for entry in catalogue.entries:
            if entry.belt:
                task = _row(entry) | {"belt": as_typed(entry.belt)} | common
                self.tasks[job_name(entry.stem)] = plan.stage(json.dumps(task, sort_keys=True))
        self.index = plan.stage(json.dumps([_row(entry) for entry in catalogue.entries]))


def _row(entry: Entry) -> dict[str, object]:
    return {key: getattr(entry, key) for key in ("name", "fault", "stem", "is_duplicate")}
