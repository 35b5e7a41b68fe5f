import dataclasses
import json

import numpy as np
import pytest
from paper.folders import CONFIG

from diskstir import InputError, load_run
from diskstir.cli import main
from diskstir.simulation import run_to_file
from diskstir.sweeps.plan import Plan
from diskstir.sweeps.reading import read_config
from diskstir.validation.comparison import Case, measure_gap
from diskstir.validation.measured_case import holds_realisations
from diskstir.validation.plan import SETUP, ValidationSection, own_case, reference_cases
from diskstir.validation.summary import read_summary, summarise_model

SUMMARIES = sorted((CONFIG / "nbody").glob("*.json"))
REFERENCES = [path for path in SUMMARIES if not holds_realisations(path)]
FIG13 = CONFIG / "nbody" / "fig13.json"


@pytest.fixture(scope="module")
def fig13_result(tmp_path_factory):
    path = tmp_path_factory.mktemp("fig13") / "kb2001.nc"
    setup = read_summary(FIG13).run.resolved()
    run_to_file(load_run({key: setup[key] for key in SETUP} | {"model": "kb2001"}), path)
    return path


@pytest.mark.parametrize("path", REFERENCES, ids=lambda path: path.stem)
def test_each_reference_belongs_to_its_run_file_and_adds_up(path):
    summary, run = read_summary(path), load_run(path.with_suffix(".yaml"))
    assert all(summary.run.resolved()[key] == run.resolved()[key] for key in SETUP)
    for population in run.populations:
        census = summary.populations[population.name]
        assert (census.count == (population.count or len(population.at))).all()
        assert census.count_profile.sum(axis=1) == pytest.approx(census.count, rel=0.02)


def test_the_config_validates_every_reference_and_names_stay_in_their_folder(tmp_path):
    plan = Plan(read_config([CONFIG / "config.yaml"], {"results": str(tmp_path)}))
    cases = reference_cases(plan, ValidationSection())
    assert sorted(summary for summary, _ in cases.values()) == [*map(str, SUMMARIES)]
    odd = tmp_path / "..{a} $b.yaml"
    odd.write_bytes(FIG13.with_suffix(".yaml").read_bytes())
    assert own_case(plan, ValidationSection(run=str(odd))).name == "a_b"


def test_a_model_without_spreading_keeps_the_width_of_its_ring(fig13_result):
    census = summarise_model(fig13_result).populations["small"]
    assert census.count == pytest.approx(805)
    assert census.spread == pytest.approx(35 * 0.003235 / np.sqrt(12), rel=1e-4)


def test_the_worst_error_leaves_out_the_first_time():
    reference = read_summary(FIG13)
    small = reference.populations["small"]
    wrong = dataclasses.replace(small, e=small.e * [2, 1.05, 0.92, 1, 1, 1])
    model = dataclasses.replace(reference, populations={"small": wrong})
    case = Case("fig13", reference, [model])
    assert case.swarms == ["small"]
    assert case.worst_error(model, "small", "e") == pytest.approx((-0.08, 400))


def test_the_gap_is_found_in_n_body_and_not_without_spreading(fig13_result):
    case = Case("fig13", read_summary(FIG13), [summarise_model(fig13_result)])
    direct, model = (measure_gap(case, each, "small") for each in (case.reference, *case.models))
    in_zone = case.reference.populations["small"].count_profile[-1, 26:29].sum()
    assert direct.remaining == pytest.approx(in_zone / (3 * 23), rel=0.01)
    assert direct.wings_over_centre > 1.2
    assert model.remaining == pytest.approx(1)


def test_the_commands_write_tables_and_a_figure(fig13_result, tmp_path):
    for step in ("tables", "figures"):
        assert main(["validate", step, tmp_path, FIG13, fig13_result]) == 0
    (row,) = json.loads((tmp_path / "errors.json").read_text())["errors"]
    assert row["worst"]["e"] == min(row["e"][1:])
    assert not row["within_target"]
    assert "| fig13 | small | N-body |" in (tmp_path / "errors.md").read_text()
    assert (tmp_path / "fig13.png").read_bytes().startswith(b"\x89PNG")


def test_the_reference_of_another_run_is_refused(fig13_result):
    other = read_summary(CONFIG / "nbody" / "fig14.json")
    with pytest.raises(InputError, match="differ in populations"):
        Case("fig14", other, [summarise_model(fig13_result)])


def test_a_damaged_summary_is_refused(tmp_path):
    data = json.loads(FIG13.read_text())
    data["populations"]["small"]["e"].pop()
    (tmp_path / "cut.json").write_text(json.dumps(data))
    with pytest.raises(InputError, match=r"cut\.json: a damaged"):
        read_summary(tmp_path / "cut.json")
