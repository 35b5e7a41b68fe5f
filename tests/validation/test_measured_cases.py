"""ohtsuki2002 with collisions or planets against the pooled N-body runs in config/nbody."""

import dataclasses
import json

import numpy as np
import pytest
from paper.folders import CONFIG
from pytest import approx

from diskstir import InputError, load_run
from diskstir.inputs.documents import read_document
from diskstir.physics.constants import AU
from diskstir.simulation import run_to_file
from diskstir.sweeps.plan import Plan
from diskstir.sweeps.reading import read_config
from diskstir.validation.bodies import Bodies
from diskstir.validation.measured_case import (
    MeasuredCase,
    holds_realisations,
    pool,
    read_measured_case,
    read_realisations,
    write_realisations,
)
from diskstir.validation.measures import measure_bodies
from diskstir.validation.plan import ValidationSection, own_case

FOLDER = CONFIG / "nbody"
CASES = [path.stem for path in sorted(FOLDER.glob("*.json")) if holds_realisations(path)]
# For each measure that misses its target, the most that it may be off: just above its measured
# error. docs/validation.md gives the causes.
KNOWN_MISSES = {
    "embryo": {("bodies", "count"): 0.06, ("bodies", "i"): 0.095},
    "heavy_belt": {("belt, inner third", "e"): 0.16, ("belt, inner third", "i"): 0.14},
    "far_neptune": {("belt, inner third", "i"): 0.11, ("belt, middle third", "e"): 0.12},
    "near_neptune": {
        ("belt", "e"): 0.83,
        ("belt", "i"): 0.38,
        ("belt, inner third", "e"): 0.90,
        ("belt, inner third", "i"): 0.50,
        ("belt, middle third", "e"): 0.34,
        ("belt, middle third", "i"): 0.36,
        ("belt, outer third", "e"): 0.66,
        ("belt, outer third", "i"): 0.13,
    },
}


def run_file(name):
    path = FOLDER / f"{name}.yaml"
    return path if path.exists() else FOLDER / "planets" / path.name


@pytest.mark.parametrize("name", CASES)
def test_measures_meet_their_targets_but_for_the_known_misses(name, tmp_path):
    run_to_file(run_file(name), tmp_path / "model.nc")
    rows = read_measured_case(FOLDER / f"{name}.json", [tmp_path / "model.nc"]).rows()
    missed = {(row.bodies, row.key): abs(row.error[row.worst]) for row in rows if row.met is False}
    bounds = KNOWN_MISSES.get(name, {})
    assert rows
    assert all(error <= bounds.get(key, 0) for key, error in missed.items()), missed


def test_growth_is_measured_by_mass_over_the_bound_bodies():
    a = np.array([[1.0, 1.0, np.nan, -2.0]]) * AU
    e, mass = np.array([[0.1, 0.2, np.nan, 1.5]]), np.array([[3.0, 1.0, 0.0, 9.0]])
    bodies = Bodies(np.zeros(4, dtype=np.intp), np.ones(1), a, e, e, mass)
    measures = measure_bodies(load_run(run_file("runaway")), bodies)
    found = [measures["bodies", key].item() for key in ("count", "e", "mean_mass", "largest_mass")]
    assert found == approx([2, np.sqrt(0.07 / 4), 2.5, 3])


def test_a_row_has_the_pooled_value_the_scatter_and_the_worst_time():
    reference = read_realisations(FOLDER / "runaway.json")
    two = np.array([[90.0] * 5, [110.0] * 5])
    reference = dataclasses.replace(reference, measures={("bodies", "count"): two})
    model = {("bodies", "count"): np.array([94, 100, 104, 100, 100.0])}
    (row,) = MeasuredCase("case", reference, [("model", model)]).rows()
    assert (row.worst, row.error[0], row.met) == (0, approx(-0.06), False)
    assert row.scatter == approx(np.sqrt(0.02))


def test_a_summary_is_written_as_it_is_read(tmp_path):
    write_realisations(read_realisations(FOLDER / "heavy_belt.json"), tmp_path / "copy.json")
    assert (tmp_path / "copy.json").read_text() == (FOLDER / "heavy_belt.json").read_text()
    data = read_document(tmp_path / "copy.json")
    data["measures"][0]["values"][0].pop()
    (tmp_path / "cut.json").write_text(json.dumps(data))
    with pytest.raises(InputError, match=r"cut\.json: a damaged"):
        read_realisations(tmp_path / "cut.json")


def test_other_runs_are_neither_pooled_nor_compared(tmp_path):
    other = load_run(read_document(run_file("damping")) | {"collisions": "merge"})
    with pytest.raises(InputError, match="cannot be pooled"):
        pool([(load_run(run_file("damping")), None, ""), (other, None, "")])
    run_to_file(other, tmp_path / "other.nc")
    with pytest.raises(InputError, match="differ in collisions"):
        read_measured_case(FOLDER / "damping.json", [tmp_path / "other.nc"])


@pytest.mark.parametrize(("name", "key"), [("damping", "collisions"), ("heavy_belt", "planets")])
def test_an_own_case_keeps_its_physics_and_skips_the_papers_model(name, key, tmp_path):
    plan = Plan(read_config([CONFIG / "config.yaml"], {"results": str(tmp_path)}))
    staged = []
    plan.stage = lambda text: staged.append(json.loads(text))
    case = own_case(plan, ValidationSection(run=str(run_file(name))))
    assert list(case.run_files) == ["ohtsuki2002"]
    assert [run[key] for run in staged] == [load_run(run_file(name)).resolved()[key]] * 2
