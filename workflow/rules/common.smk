# What every rule file may use. See "Adding rules" in docs/workflow.md.
from pathlib import Path

from diskstir.sweeps.entry import existing, plan_for, same_config, short_errors
from diskstir.sweeps.sources import command_digest, command_sources, source_digest, sources
from diskstir.sweeps.upkeep import Upkeep

PLAN = plan_for(workflow)
RESULTS = PLAN.results
ROOT = Path(str(workflow.basedir))
ENVIRONMENT = str(ROOT / "environment.yml")
study_inputs = PLAN.study_inputs

DEFAULT_TARGETS = []
OPTIONAL_TARGETS = []

RULE_FILES = ["paper", "validation"] if PLAN.config.is_paper else []
RULE_FILES = [n for n in [*RULE_FILES, "infer"] if (ROOT / f"workflow/rules/{n}.smk").exists()]

UPKEEP = Upkeep(PLAN)


onstart:
    with short_errors():
        UPKEEP.start()


onsuccess:
    UPKEEP.finish()


onerror:
    UPKEEP.finish()
