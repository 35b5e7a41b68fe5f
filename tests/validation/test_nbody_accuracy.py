"""ohtsuki2002 with spreading against the direct integrations in config/nbody."""

from functools import cache

import pytest
from paper.folders import CONFIG

from diskstir.inputs.documents import read_document
from diskstir.simulation import run_to_file
from diskstir.validation.comparison import QUANTITIES, Case, measure_gap
from diskstir.validation.error_tables import TARGET
from diskstir.validation.measured_case import holds_realisations
from diskstir.validation.summary import read_summary, summarise_model

pytestmark = pytest.mark.xdist_group("nbody_accuracy")
SUMMARIES = sorted((CONFIG / "nbody").glob("*.json"))
CASES = [path.stem for path in SUMMARIES if not holds_realisations(path)]
# The most that each may be off, just above its measured error; docs/validation.md gives the
# causes. The test fails if one of them is mended, too.
KNOWN_MISSES = {
    "fig16": {("small", "i"): 0.20},
    "two_masses": {("light", "e"): 0.11},
    "edge_embryo": {("small", "e"): 0.18, ("small", "i"): 0.97, ("small", "spread"): 0.37},
}


@pytest.fixture(scope="module")
def compared(tmp_path_factory):
    folder = tmp_path_factory.mktemp("accuracy")

    @cache
    def case(name):
        run = read_document(CONFIG / f"nbody/{name}.yaml") | {"spreading": True}
        run_to_file(run, folder / f"{name}.nc")
        reference = read_summary(CONFIG / f"nbody/{name}.json")
        return Case(name, reference, [summarise_model(folder / f"{name}.nc")])

    return case


@pytest.mark.parametrize("name", CASES)
def test_errors_are_within_the_target_but_for_the_known_misses(compared, name):
    case = compared(name)
    errors = {
        (swarm, quantity): case.worst_error(case.models[0], swarm, quantity)[0]
        for swarm in case.swarms
        for quantity in QUANTITIES
    }
    missed = {key for key, error in errors.items() if not abs(error) <= TARGET}
    assert errors
    bounds = KNOWN_MISSES.get(name, {})
    assert missed == bounds.keys(), errors
    assert all(abs(errors[key]) <= bound for key, bound in bounds.items()), errors


def test_a_large_body_opens_a_partial_gap_with_the_hottest_bodies_beside_it(compared):
    case = compared("fig13")
    direct, model = (measure_gap(case, each, "small") for each in (case.reference, *case.models))
    assert model.remaining == pytest.approx(direct.remaining, abs=0.1)
    assert model.wings_over_centre > 1
    assert model.hottest == pytest.approx(direct.hottest, abs=2)
