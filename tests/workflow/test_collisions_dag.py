"""The target `collisions`: what it asks for, and the whole of it on a config of two small runs."""

import json

import pytest
from checkout import Checkout
from sweep_configs import write_config

from diskstir.collision_checks.plan import FAMILIES, STUDIES

CONFIG = {
    "results": "results/small",
    "paper": {},
    "studies": {
        "collisions_runaway": {"base": "collisions/runaway.yaml", "optional": True},
        "nbody_hot_merge": {"base": "nbody/hot_merge.yaml", "optional": True},
    },
}
SMALL = ("--configfile", "config/small.yaml")
SCORECARD = "write the scorecard of the collisions"
REPORT = "write results/small/report.html"


@pytest.fixture(scope="module")
def checkout(tmp_path_factory):
    checkout = Checkout(tmp_path_factory.mktemp("collisions"))
    write_config(checkout.root / "config/small.yaml", CONFIG)
    checkout.jobs("collisions", *SMALL)
    checkout.results = checkout.root / "results/small"
    return checkout


def test_only_the_target_asks_for_the_runs(tmp_path):
    checkout = Checkout(tmp_path)
    assert not [job for job in checkout.jobs("-n") if "collision" in job]
    jobs = checkout.jobs("collisions", "-n")
    assert {f"list the runs of {study}" for study in [*STUDIES, "nbody_damping"]} <= set(jobs)
    assert any("collisions_growth" in job and job.startswith("simulate") for job in jobs)
    assert not [job for job in jobs if "nbody_fig09" in job]


@pytest.mark.slow
def test_the_scorecard_and_the_figures_are_in_the_report(checkout):
    rows = json.loads((checkout.results / "collisions/scorecard.json").read_text())["rows"]
    measured = {row["topic"] for row in rows if row["verdict"] != "not run"}
    assert measured == {"N-body rings", "Exact kernels", "Wetherill & Stewart (1993)"}
    page = (checkout.results / "report.html").read_text()
    for name in ["hot_merge", *FAMILIES["growth"].titles]:
        assert f'"name": "{name}.png"' in page
    assert page.count('"name": "scorecard.html"') == 2


@pytest.mark.slow
def test_the_hashes_cover_all_that_the_jobs_imported(checkout):
    missed = checkout.imports_not_hashed()
    assert missed.keys() >= {"collisions score", "collisions figures"}
    assert not any(missed.values()), missed


@pytest.mark.slow
def test_a_tolerance_reruns_the_scorecard_alone_without_the_target(checkout):
    with checkout.edited("config/collisions/claims.yaml", "tolerance: 2%", "tolerance: 3%"):
        jobs = set(checkout.jobs("-n", *SMALL))
    # The table of run times takes in optional studies once they exist.
    assert jobs - {"tabulate the run times"} == {SCORECARD, REPORT}
