import fcntl
import os
from pathlib import Path

import pytest
from paper.folders import CONFIG

from diskstir.paper.claims import load_claims
from diskstir.simulation import run_to_file
from diskstir.sweeps.plan import Plan
from diskstir.sweeps.reading import read_config


@pytest.fixture(scope="session")
def claims():
    return load_claims(CONFIG / "claims.yaml")


@pytest.fixture(scope="session")
def paper_results(tmp_path_factory):
    """Every run of the paper at full resolution, made by the first of pytest's workers to ask."""
    shared = tmp_path_factory.getbasetemp()
    shared = shared.parent if "PYTEST_XDIST_WORKER" in os.environ else shared
    with (shared / "paper.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (shared / "paper").exists():
            _run_paper(unfinished := tmp_path_factory.mktemp("unfinished"))
            unfinished.rename(shared / "paper")
    return shared / "paper"


def _run_paper(folder):
    plan = Plan(read_config([CONFIG / "config.yaml"], {"results": str(folder)}))
    for name, study in plan.studies.items():
        if not study.optional:
            for path, key in plan.runs(name).items():
                run_to_file(plan.simulations[key].run, Path(path))
            Path(plan.index(name)).write_text(plan.staged[study.staged_index])
