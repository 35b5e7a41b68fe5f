"""The cheap collision checks with the scorecard's own tolerances, and how runs are read."""

import json
from importlib import import_module
from pathlib import Path

import numpy as np
import pytest
from sweep_configs import ROOT

from diskstir.atomic import write_text
from diskstir.collision_checks import readings
from diskstir.collision_checks.exact_kernels import KERNELS, exact_moment, exact_number
from diskstir.collision_checks.plan import (
    BELT,
    CASCADE,
    CONVERGENCE,
    FAMILIES,
    FIG07,
    GROWTH,
    LATE_CASCADE,
    STUDIES,
)
from diskstir.collision_checks.scorecard import score_checks, write_scorecard
from diskstir.errors import InputError
from diskstir.paper.claims import Claim, load_claims
from diskstir.paper.scorecard import MISS, NOT_RUN, PASS, Row
from diskstir.paper.studies import Studies
from diskstir.simulation import run_to_file
from diskstir.sweeps.plan import Plan
from diskstir.sweeps.reading import read_config

CONFIG = ROOT / "config/config.yaml"
CLAIMS = load_claims(ROOT / "config/collisions/claims.yaml")
CHEAP = ("Exact kernels", "Steady cascade", "A belt at fixed speeds")


def run_studies(folder, names, **changes):
    """Fill a results folder as the workflow would, in this process."""
    overrides = {"results": str(folder), "studies": changes}
    plan = Plan(read_config([CONFIG], overrides))
    for name in names:
        write_text(Path(plan.index(name)), plan.staged[plan.studies[name].staged_index])
        for path, key in plan.runs(name).items():
            run_to_file(plan.simulations[key].run, path)
    return Studies(folder)


@pytest.fixture(scope="module")
def rows(tmp_path_factory):
    studies = run_studies(tmp_path_factory.mktemp("cheap"), [CASCADE, BELT])
    return {row.claim.id: row for row in score_checks(studies, CLAIMS)}


@pytest.mark.parametrize(
    "name",
    [claim.id for topic in CLAIMS.topics for claim in topic.claims if topic.title in CHEAP],
)
def test_a_cheap_check_is_met(rows, name):
    assert rows[name].verdict == PASS, rows[name].ours


def test_absent_studies_are_not_run_and_misses_come_first(rows, tmp_path):
    assert {row.verdict for row in rows.values() if row.topic not in CHEAP} == {NOT_RUN}
    missed = Row("last", rows["flux"].claim, 2.0)
    write_scorecard([rows["slope_0"], missed], tmp_path)
    card = json.loads((tmp_path / "scorecard.json").read_text())
    assert (card["counts"][PASS], card["counts"][MISS]) == (1, 1)
    assert [row["reference"] for row in card["rows"]] == [3.5, 1]
    page = (tmp_path / "scorecard.html").read_text()
    assert page.index("mass flux") < page.index("q for p = 0")


@pytest.mark.parametrize("kernel", KERNELS)
def test_the_exact_distributions_have_the_exact_moments(kernel):
    mass = np.arange(1.0, 2000)
    number = exact_number(kernel, mass, 0.6)
    wanted = [exact_moment(kernel, 0, 0.6), 1, exact_moment(kernel, 2, 0.6)]
    assert [number @ mass**order for order in range(3)] == pytest.approx(wanted)


@pytest.mark.parametrize(
    ("ours", "verdict"), [(4.9, MISS), (5.1, PASS), (59, PASS), (61, MISS), (np.inf, MISS)]
)
def test_a_factor_widens_a_range_at_both_ends(ours, verdict):
    claim = Claim(id="x", claim="x", reference=[15, 20], tolerance="factor 3", measure="x")
    assert Row("", claim, ours).verdict == verdict


def test_a_factor_below_one_is_refused(tmp_path):
    text = (ROOT / "config/collisions/claims.yaml").read_text().replace("factor 3", "factor 0.3")
    (tmp_path / "claims.yaml").write_text(text)
    with pytest.raises(InputError, match="is none of"):
        load_claims(tmp_path / "claims.yaml")


def test_a_level_is_reached_as_a_power_of_time():
    time = np.array([0, 1, 10, 100.0])
    assert readings.time_to_reach(time, time**2, 900) == pytest.approx(30)
    assert readings.time_to_reach(time, time**2, 1e5) == np.inf


@pytest.mark.parametrize("change", [{"coulomb": "collisional"}, {"integrator": "rk4"}])
def test_a_setting_of_the_papers_model_leaves_the_runs_with_collisions_alone(change):
    usual, changed = (Plan(read_config([CONFIG], {"set": each})) for each in ({}, change))
    assert changed.runs(GROWTH) == usual.runs(GROWTH)
    assert changed.runs("single_size") != usual.runs("single_size")


@pytest.mark.filterwarnings("ignore::diskstir.errors.RangeWarning")
def test_every_row_and_figure_is_made_from_coarse_runs(tmp_path):
    coarse = {"tolerance": 1e-2, "collisions.mass_ratio": 10}
    growing = coarse | {"collisions.smallest": "0.5 mm", "times": ["1 Myr", "0.1 Gyr", "10 Gyr"]}
    grids = {"finer_masses": {"collisions.mass_ratio": 8}, "more_annuli": {"grid.annuli": 2}}
    few = {"grid.annuli": 4, "grid.inner": "20 au", "grid.outer": "200 au", "tolerance": 1e-2}
    colliding = few | {"collisions": {"outcome": "fragment", "smallest": "1 m", "mass_ratio": 8}}
    steps = dict.fromkeys(["paper", "newer_model", "finer_masses"], few)
    steps |= dict.fromkeys(["collisions", "finer_collisions"], colliding)
    changes = {name: {"set": coarse} for name in STUDIES} | {
        GROWTH: {"set": growing | few},
        CONVERGENCE: {"set": growing | {"grid.annuli": 1}, "axes": {"case": {"cases": grids}}},
        LATE_CASCADE: {"axes": {"case": {"cases": {"finer_masses": grids["finer_masses"]}}}},
        FIG07: {"axes": {"case": {"cases": steps}}},
    }
    studies = run_studies(tmp_path, STUDIES, **changes)
    rows = score_checks(studies, CLAIMS)
    assert [(row.claim.id, row.lacking) for row in rows if row.verdict == NOT_RUN] == []
    for name, family in FAMILIES.items():
        figures = import_module(f"diskstir.collision_checks.figures.{name}").FIGURES
        assert figures.keys() == family.titles.keys()
        for draw in figures.values():
            assert all(axes.has_data() for axes in draw(studies, CLAIMS).axes)
