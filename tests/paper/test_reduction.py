import json
from contextlib import suppress

import numpy as np
import pytest
from paper.folders import CONFIG, edited_results

from diskstir import InputError, open_result
from diskstir.cli import main
from diskstir.figures.annotation import spread_apart
from diskstir.paper.figures import full_disks, narrow_grids, rings
from diskstir.paper.figures.model_comparison import draw_comparison
from diskstir.paper.model_comparison import write_comparison
from diskstir.paper.plan import FAMILIES
from diskstir.paper.scorecard import score_studies
from diskstir.paper.studies import NotRun, Studies

pytestmark = pytest.mark.xdist_group("paper")
FIGURES = narrow_grids.FIGURES | full_disks.FIGURES | rings.FIGURES


@pytest.fixture(scope="module")
def studies(paper_results):
    return Studies(paper_results)


def marked(axes, marker):
    lines = [line for line in axes.lines if line.get_marker() == marker]
    return np.concatenate([line.get_xydata() for line in lines])


def texts(axes):
    return [text.get_text() for text in axes.texts]


def test_the_workflow_knows_every_figure():
    assert sorted(FIGURES) == list(range(1, 17))
    for module in (narrow_grids, full_disks, rings):
        assert FAMILIES[module.__name__.split(".")[-1]].titles.keys() == module.FIGURES.keys()


def test_fig_2_shows_the_central_annuli_and_the_papers_law(studies, claims):
    panels = FIGURES[2](studies, claims).axes
    assert [texts(axes)[-1] for axes in panels[::2]] == ["140 au", "70 au", "35 au"]
    assert texts(panels[3])[:4] == ["0.01", "0.1", "1", "10"]
    result = open_result(studies.one("single_size", radius=100, distance=35, x=10).member.path)
    expected = result["scale_height"][1:, 6:10, 0].mean("annulus")
    assert panels[5].lines[-1].get_ydata() == pytest.approx(expected.values)
    law = 60 * np.array([0.01, 0.1, 1, 10]) ** 0.25 * 2**0.75
    assert marked(panels[4], "*")[:, 1] == pytest.approx(law)


def test_fig_7_has_narrow_grid_symbols_and_the_papers_crossings(studies, claims):
    top, bottom = FIGURES[7](studies, claims).axes
    assert "$H$" in top.get_ylabel()
    assert {*marked(top, "o")[:, 0]} == {35, 70, 140}
    assert marked(bottom, "D").tolist() == [[35, 100], [70, 100], [140, 100]]
    assert {"$t = 0$", "$10^{7}$ yr", "$10^{9}$ yr"} <= {*texts(bottom)}


def test_fig_16_has_its_large_bodies_in_place(studies, claims):
    (axes,) = FIGURES[16](studies, claims).axes
    circles = [line for line in axes.lines if str(line.get_markerfacecolor()) == "white"]
    assert len(circles) == 4
    assert circles[-1].get_xdata() == pytest.approx([-14, -10, -6, -2, 2, 6, 10, 14], abs=0.01)


def test_the_papers_values_do_not_enter_ours(studies, claims):
    doubled = claims.model_copy(deep=True)
    for topic in doubled.topics:
        topic.claims[:] = [c.model_copy(update={"paper": (2 * c.high,)}) for c in topic.claims]
    before, after = (score_studies(studies, each) for each in (claims, doubled))
    assert [row.ours for row in before] == [row.ours for row in after]
    assert sum(row.verdict == "miss" for row in after) > 40


def test_fits_hold_their_points_and_survive_removed_values(paper_results, tmp_path):
    def edit(study, values):
        gone = values.get("distance") == 70 or values.get("delta") == 2 or study == "embryos"
        return None if gone else values

    folder = edited_results(paper_results, tmp_path, edit)
    assert main(["paper", "score", folder, "--claims", CONFIG / "claims.yaml"]) == 0
    rows = {row["id"]: row for row in json.loads((folder / "scorecard.json").read_text())["rows"]}
    assert rows["eq9_late"]["verdict"] == "pass"
    assert (rows["delta_2"]["verdict"], rows["delta_2"]["ours"]) == ("not run", None)
    assert "delta = 2" in rows["delta_2"]["note"]
    fit = json.loads((folder / "fits/power_laws.json").read_text())["fits"]["distribution"][0]
    points = {key: np.array(values) for key, values in fit["points"].items()}
    assert {*points["distance"]} == {35, 140}
    law = (
        fit["amplitude"]["value"] * (points["radius"] / 100) ** fit["exponents"]["radius"]["value"]
    )
    law *= (points["distance"] / 70) ** fit["exponents"]["distance"]["value"]
    assert points["value"] / law - 1 == pytest.approx(points["residual"])


def test_figures_survive_other_values_on_their_axes(paper_results, tmp_path, claims):
    def edit(study, values):
        if values.get("radius") == 10 or values.get("annuli") in (35, 80) or values.get("x") == 0.1:
            return None
        is_new = study == "distribution" and values["radius"] == 50
        return (
            values | {"x": 3 * values["x"], "distance": values["distance"] + 1}
            if is_new
            else values
        )

    studies, drawn = Studies(edited_results(paper_results, tmp_path, edit)), {}
    for number, draw in FIGURES.items():
        with suppress(NotRun):
            drawn[number] = draw(studies, claims)
    assert FIGURES.keys() - drawn.keys() == {1, 3}
    assert len(drawn[5].axes) == 6 * 4
    drawn[5].draw_without_rendering()


def test_a_figure_without_runs_says_so(tmp_path):
    (tmp_path / "runs").mkdir()
    assert (
        main(["paper", "figures", tmp_path, "full_disks", "--claims", CONFIG / "claims.yaml"]) == 0
    )
    assert len(list(tmp_path.glob("figures/fig0[3467].p[nd][gf]"))) == 8


def test_a_study_that_left_the_config_is_not_read(paper_results):
    assert Studies(paper_results, only=["embryos"]).select("single_size") == []


def test_a_damaged_run_is_named(paper_results, tmp_path):
    run = Studies(edited_results(paper_results, tmp_path, lambda _, values: values)).select(
        "embryos"
    )[0]
    run.member.path.unlink()
    run.member.path.write_text("not NetCDF")
    with pytest.raises(InputError, match=run.member.name):
        run.centre("e")


def test_a_model_compared_with_itself_has_ratios_of_one(studies, claims, tmp_path):
    write_comparison(studies, studies, claims, tmp_path)
    data = json.loads((tmp_path / "comparison.json").read_text())
    assert "eq10_late" in [row["id"] for row in data["claims"]]
    assert all(row["kb2001"] == row["ohtsuki2002"] for rows in data.values() for row in rows)
    assert len(draw_comparison(studies, studies, claims).axes) == 5


def test_crowded_labels_move_apart_evenly():
    assert spread_apart(np.array([0, 5, 5.2, 9]), 1) == pytest.approx([0, 4.6, 5.6, 9])
