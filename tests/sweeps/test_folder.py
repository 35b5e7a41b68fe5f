"""Stale files leave the results folder, and nothing else does."""

import json
from pathlib import Path

import pytest
from sweep_configs import base, plan_of, write_config

from diskstir.errors import InputError
from diskstir.sweeps.folder import ResultsFolder
from diskstir.sweeps.plan import Plan
from diskstir.sweeps.reading import read_config

E = "populations.swarm.e"


def started(folder, values, **config):
    plan = plan_of(folder, results=str(folder / "out"), axes={E: values}, **config)
    results = ResultsFolder(plan)
    results.start()
    return plan, results


def as_if_run(plan):
    summaries = [path for study in plan.studies for path in plan.summaries(study)]
    for path in [
        *plan.files_of_runs(list(plan.studies)),
        *summaries,
        f"{plan.results}/report.html",
    ]:
        Path(path).parent.mkdir(parents=True, exist_ok=True)
        Path(path).touch()


def visible(folder):
    files = (path for path in (folder / "out").rglob("*") if path.is_file())
    return sorted(path.name for path in files if ".store" not in path.parts)


def test_a_removed_value_takes_its_run_and_the_summaries_with_it(tmp_path):
    as_if_run(started(tmp_path, [0.1, 0.2])[0])
    (tmp_path / "out/runs/my/mine.nc").touch()
    started(tmp_path, [0.1])
    assert visible(tmp_path) == ["mine.nc", "swarm_e-0.1.nc"]


def test_changed_physics_withdraws_the_name_and_keeps_the_stored_run(tmp_path):
    plan, _ = started(tmp_path, [0.1])
    as_if_run(plan)
    started(tmp_path, [0.1], set={"star.mass": "2 Msun"})
    assert visible(tmp_path) == []
    assert Path(plan.stored("my", "swarm_e-0.1")).exists()


def test_prune_keeps_what_the_config_needs(tmp_path):
    old, _ = started(tmp_path, [0.1, 0.2])
    as_if_run(old)
    Path(old.stored("my", "swarm_e-0.2") + ".checkpoint").touch()
    new, results = started(tmp_path, [0.1])
    results.prune()
    kept = {
        *new.staged,
        new.stored("my", "swarm_e-0.1"),
        *(f"{new.store}/{n}.json" for n in ("contents", "configs")),
    }
    assert set(map(str, Path(new.store).iterdir())) == kept


def test_an_edited_ledger_deletes_nothing_outside(tmp_path):
    plan, _ = started(tmp_path, [0.1])
    outside = tmp_path / "thesis.tex"
    outside.touch()
    names = ["../thesis.tex", str(outside), "runs/../../thesis.tex"]
    Path(plan.store, "contents.json").write_text(json.dumps(dict.fromkeys(names, "")))
    started(tmp_path, [0.1])
    assert outside.exists()


def test_runs_made_while_the_solver_was_edited_are_not_kept(tmp_path, monkeypatch, capsys):
    as_if_run(started(tmp_path, [0.1])[0])
    plan, results = started(tmp_path, [0.1, 0.2])
    as_if_run(plan)
    monkeypatch.setattr("diskstir.sweeps.folder.simulation_digest", lambda: "edited")
    results.finish()
    assert Path(plan.stored("my", "swarm_e-0.1")).exists()
    assert not Path(plan.stored("my", "swarm_e-0.2")).exists()
    assert "the solver changed" in capsys.readouterr().err


def run_config(folder, file, values, *more_files, **config):
    (folder / file).parent.mkdir(exist_ok=True)
    config = {"base": base(), "axes": {E: values}} | config
    files = [write_config(folder / file, config), *more_files]
    plan = Plan(read_config(files, {"results": str(folder / "out")}))
    ResultsFolder(plan).start()
    as_if_run(plan)


def snapshot(folder):
    return {path: path.read_bytes() for path in (folder / "out").rglob("*") if path.is_file()}


@pytest.mark.parametrize("second", ["other.yaml", "elsewhere/my.yaml", "my.json"])
@pytest.mark.parametrize("values", [[0.3], [0.1, 0.2, 0.3]])
def test_another_sweep_is_refused_and_nothing_is_touched(tmp_path, second, values):
    run_config(tmp_path, "my.yaml", [0.1, 0.2])
    before = snapshot(tmp_path)
    with pytest.raises(InputError, match=r"out holds the results of \S*my.yaml.*overwrite: true"):
        run_config(tmp_path, second, values)
    assert snapshot(tmp_path) == before


def test_another_sweep_may_be_told_to_replace_the_first(tmp_path, capsys):
    run_config(tmp_path, "my.yaml", [0.1, 0.2])
    run_config(tmp_path, "other.yaml", [0.3], overwrite=True)
    run_config(tmp_path, "other.yaml", [0.4])
    assert [path.name for path in tmp_path.glob("out/runs/*/*.nc")] == ["swarm_e-0.4.nc"]
    assert "removed 2 run(s)" in capsys.readouterr().err


def test_a_copy_of_the_config_and_a_moved_project_are_the_same_sweep(tmp_path):
    (project := tmp_path / "project").mkdir()
    run_config(project, "my.yaml", [0.1])
    run_config(project, "copy/my.yaml", [0.1])
    moved = project.rename(tmp_path / "moved")
    run_config(moved, "copy/my.yaml", [0.2])
    assert [path.name for path in moved.glob("out/runs/*/*.nc")] == ["swarm_e-0.2.nc"]


def test_one_more_file_is_an_edit_but_another_in_its_place_is_another_sweep(tmp_path):
    two, three = (
        write_config(tmp_path / f"{mass}.yaml", {"set": {"star.mass": f"{mass} Msun"}})
        for mass in (2, 3)
    )
    run_config(tmp_path, "my.yaml", [0.1])
    run_config(tmp_path, "my.yaml", [0.1], two)
    with pytest.raises(InputError, match=r"2\.yaml, which"):
        run_config(tmp_path, "my.yaml", [0.1], three)


def test_a_folder_that_names_no_config_is_known_by_its_studies(tmp_path):
    run_config(tmp_path, "my.yaml", [0.1])
    (tmp_path / "out/.store/configs.json").unlink()
    with pytest.raises(InputError, match="holds the results of another sweep"):
        run_config(tmp_path, "other.yaml", [0.1])
    run_config(tmp_path, "my.yaml", [0.2])


def test_the_belts_of_another_config_are_not_replaced(tmp_path):
    def start(file):
        config = {"results": str(tmp_path / "out"), "infer": {"catalogue": f"{file}.csv"}}
        ResultsFolder(Plan(read_config([write_config(tmp_path / file, config)]))).start()

    start("north.yaml")
    (tmp_path / "out/infer").mkdir()
    start("north.yaml")
    with pytest.raises(InputError, match=r"holds the results of \S*north.yaml"):
        start("south.yaml")
