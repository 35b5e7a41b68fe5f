"""What the workflow must know of the validation before any job; quick to import."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

from pydantic import Field

from diskstir.inputs.fields import Integer, within
from diskstir.inputs.run import Run, load_run
from diskstir.inputs.sections import Section
from diskstir.storage.names import folder_name
from diskstir.sweeps.plan import Plan

STUDY_PREFIX = "nbody_"
MODELS = {"kb2001": False, "ohtsuki2002": True}
"""Those that a user's own case is run with, and whether each spreads."""
SETUP = ("star", "grid", "populations", "times")
"""The keys of every run that matter to N-body."""
_LATER_SETUP = ("collisions", "velocities", "planets")
"""Those that matter if a run has them. The paper's model has none."""


class ValidationSection(Section):
    """The config's `validation`."""

    references: str = Field(
        "nbody",
        description=f"The folder, from the config's, in which the study `{STUDY_PREFIX}CASE` "
        "finds its N-body summary `CASE.json`.",
    )
    run: str | None = Field(
        None, description="For the target `nbody`: a run file, from the working directory."
    )
    seed: Annotated[Integer, within(0, 2**31 - 1)] = Field(
        0, description="For the target `nbody`: chooses the starting orbits."
    )


@dataclass(frozen=True)
class OwnCase:
    """A user's run file, staged once for REBOUND and once for each model."""

    name: str
    setup: str
    run_files: dict[str, str]


def setup_of(run: Run) -> dict[str, Any]:
    """Return the part of a resolved run that matters to N-body."""
    resolved = run.resolved()
    setup = {key: resolved[key] for key in (*SETUP, *_LATER_SETUP) if key in resolved}
    if collisions := setup.get("collisions"):
        setup["collisions"] = {
            k: collisions[k] for k in ("outcome", "restitution") if k in collisions
        }
    return setup


def reference_cases(plan: Plan, section: ValidationSection) -> dict[str, tuple[str, list[str]]]:
    """Return, for each case, its summary's path and its study's runs."""
    studies = [study for study in plan.studies if study.startswith(STUDY_PREFIX)]
    folder = Path(plan.locate(section.references))
    return {
        name: (str(folder / f"{name}.json"), list(plan.runs(study)))
        for study in studies
        if (name := study.removeprefix(STUDY_PREFIX))
    }


def own_case(plan: Plan, section: ValidationSection) -> OwnCase | None:
    """Stage the run file that the config's `validation.run` names, if it names one."""
    if section.run is None:
        return None
    path = Path(section.run).expanduser()
    run = load_run(path)
    setup = setup_of(run)
    models = MODELS if setup.keys() == set(SETUP) else [run.model]
    # The mass grid is the model's own affair, and stays as the user chose it.
    own = {key: value for key, value in run.resolved().items() if key in setup}
    runs = {model: {**own, "model": model, "spreading": MODELS[model]} for model in models}
    return OwnCase(
        name=folder_name(path, fallback="case"),
        setup=plan.stage(json.dumps(setup, sort_keys=True)),
        run_files={model: plan.stage(json.dumps(runs[model], sort_keys=True)) for model in runs},
    )
