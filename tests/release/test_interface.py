"""Programs written against release 95679f0 keep working: things may be added, but not taken."""

import inspect
import json
import shutil

import pytest
from checkout import Checkout
from release import interface
from release.interface import DATA

import diskstir

RELEASED = json.loads((DATA / "interface.json").read_text())
MODULES = sorted({name.partition(":")[0] for name in RELEASED["names"]})
SMALL_RUN = {
    "star": {"mass": "1 Msun"},
    "grid": {"inner": "60 au", "outer": "80 au", "annuli": 4},
    "populations": [
        {"name": "belt", "total_mass": "1 Mearth", "radius": "100 km", "e": 1e-3, "i": 5e-4}
    ],
    "times": ["10 Myr"],
}


@pytest.fixture(scope="module")
def checkout(tmp_path_factory):
    return Checkout(tmp_path_factory.mktemp("release"))


@pytest.mark.parametrize("module", MODULES)
def test_every_name_exists_and_takes_the_released_arguments(module):
    for name, released in RELEASED["names"].items():
        if name.startswith(f"{module}:"):
            found = interface.find(name)
            if released is not None:
                check_call(name, found, released)


def check_call(name, function, released):
    today, signature = interface.parameters(function), inspect.signature(function)
    signature.bind_partial(**dict.fromkeys(released.keys() - {"self"}))
    for parameter, (place, _) in released.items():
        assert place is None or today[parameter][0] == place, f"{name}: {parameter} has moved"
    required = [{key for key, (_, needed) in each.items() if needed} for each in (today, released)]
    assert required[0] <= required[1], f"{name} requires more than it did"


def test_every_subcommand_has_its_flags_and_arguments():
    today = interface.commands()
    for command, flags in RELEASED["commands"].items():
        assert set(flags) <= set(today[command]), command


@pytest.mark.parametrize("kind", ["run", "config"])
def test_every_key_is_still_known(kind):
    assert set(RELEASED["keys"][kind]) <= set(interface.keys(kind))


def test_every_make_target_exists():
    assert set(RELEASED["make"]) <= set(interface.make_targets())


def test_a_users_model_runs_from_the_folder_of_models(checkout):
    model = checkout.root / "src/diskstir/solver/models/mine.py"
    (checkout.root / "mine.json").write_text(json.dumps(SMALL_RUN | {"model": "mine"}))
    shutil.copy(DATA / "users_model.py", model)
    try:
        checkout.call("diskstir", "run", "mine.json", "-o", "mine.nc")
    finally:
        model.unlink()
    mine = diskstir.open_result(checkout.root / "mine.nc")
    same_physics = diskstir.simulate(SMALL_RUN | {"model": "kb2001"})
    assert mine.attrs["model"] == "mine"
    assert (mine["e"][-1] > 1.1 * mine["e"][0]).all()
    assert mine["e"].values == pytest.approx(same_physics["e"].values, rel=1e-3)


def test_a_users_rules_and_the_released_targets_and_sections_are_planned(checkout):
    rules = checkout.root / "workflow/rules"
    shutil.copy(DATA / "users_rules.smk", rules / "mine.smk")
    with (rules / "common.smk").open("a") as common:
        common.write('\nRULE_FILES.append("mine")\n')
    (checkout.root / "mine.json").write_text(json.dumps(SMALL_RUN))
    done = checkout.call(
        *("snakemake", "-n", "--cores", "1"),
        *("all", "contents", "runs", "prune", "nbody", "infer"),
        *("--configfile", "config/tiny.yaml", "--config"),
        "validation={references: nbody, run: mine.json, seed: 1}",
        "infer={catalogue: examples/made_up_belts.csv, disk_mass: 100 Mearth, q: 3.5}",
    )
    assert "users_table.txt" in done.stdout + done.stderr
