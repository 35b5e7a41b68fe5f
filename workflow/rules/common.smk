# What every rule file may use. See "Adding rules" in docs/workflow.md.
import gc
from pathlib import Path

from snakemake.io import IOFile

from diskstir.sweeps.conda import conda_environment
from diskstir.sweeps.entry import demand, plan_for, same_config, short_errors
from diskstir.sweeps.folder import REPORT, ResultsFolder
from diskstir.sweeps.forking import ForkServers
from diskstir.sweeps.sources import command_digest, command_sources, source_digest, sources

# Snakemake's own modules stay to the end, and searching them for garbage would slow every step.
gc.freeze()
gc.set_threshold(50_000)

PLAN = plan_for(workflow)
RESULTS = PLAN.results
ROOT = Path(str(workflow.basedir))
with short_errors():
    ENVIRONMENT = conda_environment(workflow)
study_inputs = PLAN.study_inputs

SERVERS = ForkServers(workflow)
fork_solver, fork_analysis = SERVERS.launcher("solver"), SERVERS.launcher("analysis")

RULE_FILES = ["paper", "validation", "collisions", "infer"] if PLAN.config.is_paper else ["infer"]

DEFAULT_TARGETS = []
OPTIONAL_TARGETS = []
FILES_OF_TARGET = {}


def add_optional(target, files):
    """Put files in the report when `target` is asked for, and keep them current from then on."""
    OPTIONAL_TARGETS.extend(files)
    FILES_OF_TARGET.setdefault(target, []).extend(files)


def report_contents(wildcards):
    """An input function, since Snakemake knows its targets only after it has read the rules."""
    targets = workflow.dag_settings.targets
    asked = {path for target in targets for path in FILES_OF_TARGET.get(target, ())}
    optional = [path for path in OPTIONAL_TARGETS if path in asked or Path(path).exists()]
    return [*DEFAULT_TARGETS, *optional]


FOLDER = ResultsFolder(PLAN)
with short_errors():
    FOLDER.check()
logger.info(f"Results folder: {RESULTS}")


onstart:
    with short_errors():
        FOLDER.start()
    SERVERS.start()


onsuccess:
    FOLDER.finish()


onerror:
    for path in FOLDER.restore_runs():
        workflow.persistence.cleanup_metadata(IOFile(path))
    FOLDER.finish()
