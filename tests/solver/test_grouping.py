"""The shortcuts of the pair sums, against the sums over every pair of batches."""

from dataclasses import replace

import numpy as np
import pytest
from made_disks import evolve, make_run, mixed_run, population, power_law, random_state

from diskstir.inputs.discretise import build_disk
from diskstir.solver import grouping, pairs
from diskstir.solver.evolution import Evolution
from diskstir.solver.models.ohtsuki2002 import Model, Shortcuts
from diskstir.solver.state import State

EXACT = Shortcuts(0.0, 0.0)


def sizes(batches, smallest="1 mm", largest="1000 km", q=3.5):
    return {"smallest": smallest, "largest": largest, "batches": batches, "q": q}


DISKS = {
    "cascade": [population(surface_density=power_law(0.05), sizes=sizes(60))],
    "steep": [population(total_mass="100 Mearth", sizes=sizes(60, "1 km", q=5.5), e=1e-5, i=5e-6)],
    "hot and cold": [
        population(total_mass="1 Mearth", sizes=sizes(20, largest="10 km"), e=1e-4, i=1e-5),
        population("embryos", at=["65 au", "75.1 au", "75.2 au"], mass="2e26 g"),
        population("lone", count=1, between=["60 au", "80 au"], radius="2000 km"),
        population("hot", total_mass="10 Mearth", sizes=sizes(40, "1 km", q=4), e=0.05, i=0.02),
    ],
}


def channels(model, state, shortcuts=None):
    model, out = model.at(state), np.zeros((*state.number.shape, pairs.FRICTION_I + 1))
    model.shortcuts = shortcuts or model.shortcuts
    model.evaluate(state.dispersion, state.dispersion, state.number, 0, len(out), out)
    return out


@pytest.mark.parametrize("name", DISKS)
def test_groups_give_e_and_i_of_every_batch_to_a_thousandth(name, monkeypatch):
    run = make_run(60, 80, 4, DISKS[name], [1e5, 1e7])
    grouped, _ = evolve(run)
    monkeypatch.setattr(grouping, "FEWEST_BATCHES", np.inf)
    each, _ = evolve(run)
    np.testing.assert_allclose([grouped.e, grouped.i], [each.e, each.i], rtol=1e-3)
    assert not np.array_equal(grouped.e, each.e, equal_nan=True)


def test_groups_of_one_are_the_batches_themselves(monkeypatch):
    run = make_run(60, 80, 12, DISKS["hot and cold"], spreading=True)
    disk = build_disk(run)
    state = replace(State.initial(disk), dispersion=random_state(disk, 3))
    grouped = channels(Model(disk, run.settings()), state, EXACT)
    monkeypatch.setattr(grouping, "FEWEST_BATCHES", np.inf)
    each = channels(Model(disk, run.settings()), state, EXACT)
    for channel in (pairs.RATE_E, pairs.RATE_I, pairs.VARIANCE, pairs.FRICTION_E):
        np.testing.assert_allclose(grouped[..., channel], each[..., channel], rtol=1e-5)


def test_ten_times_the_batches_are_under_twenty_times_the_pairs():
    def pairs_summed(batches):
        swarm = population(surface_density=power_law(0.05), sizes=sizes(batches), e=0.02, i=0.01)
        run = make_run(30, 150, 64, [swarm], spacing="log")
        disk = build_disk(run)
        return channels(Model(disk, run.settings()), State.initial(disk))[..., pairs.WORK].sum()

    assert pairs_summed(150) < 20 * pairs_summed(15)


def test_groups_on_a_mass_grid_heat_and_drag_as_their_batches_would():
    swarm = population(surface_density=power_law(0.05), sizes=sizes(10, "1 m", "1 km", 3), e=1e-4)
    run = make_run(30, 33, 4, [swarm | {"i": 5e-5}], [3e7], collisions="merge")
    evolution = Evolution(build_disk(run), run.settings())
    while not evolution.finished:
        evolution.step()
    model, state = Model(build_disk(run), run.settings()), evolution.state
    grouped, each = (channels(model, state, chosen)[state.number > 0] for chosen in (None, EXACT))
    assert grouped[:, pairs.WORK].sum() < each[:, pairs.WORK].sum() / 2
    for kind in (0, 1):
        # Heating and friction nearly cancel on large bodies, so the larger of them is the scale.
        cooling = each[:, pairs.FRICTION_E + kind] * state.dispersion[kind][state.number > 0]
        scale = np.maximum(cooling, np.abs(each[:, kind] + cooling))
        assert (np.abs(grouped[:, kind] - each[:, kind]) / scale).max() < 0.005


def test_a_hot_trace_widens_only_its_own_sums():
    run = mixed_run(80)
    disk = build_disk(run)
    model, number = Model(disk, run.settings()), disk.number.copy()
    number[:, 0] *= 1e-5
    cold = replace(State.initial(disk), number=number)
    hot = replace(cold, dispersion=cold.dispersion.copy())
    hot.dispersion[:, :, 0] = 0.04
    pruned, whole = channels(model, hot), channels(model, hot, EXACT)
    work = pruned[:, 1:, pairs.WORK].sum()
    assert work <= 1.1 * channels(model, cold)[:, 1:, pairs.WORK].sum()
    assert work < whole[:, 1:, pairs.WORK].sum() / 5
    for channel in (pairs.RATE_E, pairs.RATE_I):
        np.testing.assert_allclose(pruned[..., channel], whole[..., channel], rtol=1e-4)


def test_a_tighter_tolerance_tightens_the_shortcuts():
    run = make_run(60, 80, 4, DISKS["cascade"], tolerance=1e-8)
    assert max(Model(build_disk(run), run.settings()).shortcuts) < 1e-7
