"""The stiff integrator against the paper's, and both against an exact solution."""

import numpy as np
import pytest
from made_disks import evolve, make_run, mixed_run, population, power_law

from diskstir.inputs.discretise import build_disk
from diskstir.solver.integrators import stiff
from diskstir.solver.integrators.rk4 import StepDoubling
from diskstir.solver.integrators.splitting import WithSpreading
from diskstir.solver.parallel.communicator import Communicator
from diskstir.solver.processes.spreading import Spreading
from diskstir.solver.processes.stirring import Stirring
from diskstir.solver.settings import Terms
from diskstir.solver.state import State


def test_the_scheme_has_order_three_and_its_estimate_order_two():
    matrix = np.zeros((4, 4))
    for row, weights in enumerate(stiff.WEIGHTS, 1):
        matrix[row, : row + 1] = (*weights, stiff.GAMMA)
    nodes, weights, embedded = np.array(stiff.NODES), matrix[-1], np.array(stiff.EMBEDDED)
    np.testing.assert_allclose(matrix.sum(axis=1), nodes, atol=1e-14)
    conditions = [weights @ nodes, weights @ nodes**2, weights @ matrix @ nodes]
    assert conditions == pytest.approx([1 / 2, 1 / 3, 1 / 6])
    assert [embedded.sum(), embedded @ nodes] == pytest.approx([1, 1 / 2])


@pytest.mark.parametrize("model", ["kb2001", "ohtsuki2002"])
def test_the_two_agree_on_a_stiff_size_distribution(model):
    sizes = {"largest": "500 km", "batches": 11, "mass_ratio": 31.6}
    swarm = population(surface_density=power_law(1), sizes=sizes)
    default, paper = (
        evolve(make_run(34.9, 35.1, 4, [swarm], [1e5, 1e7, 1e9], 3, model=model, integrator=name))[
            0
        ]
        for name in ("stiff", "rk4")
    )
    np.testing.assert_allclose([default.e, default.i], [paper.e, paper.i], rtol=1e-3)
    assert default.evaluations < paper.evaluations / 4


@pytest.mark.parametrize("keys", [{"model": "kb2001"}, {}, {"spreading": True}], ids=str)
def test_the_two_agree_with_rings_and_placed_bodies(keys):
    default, paper = (
        evolve(mixed_run(12, times=[1e4, 1e6], integrator=name, **keys))[0]
        for name in ("stiff", "rk4")
    )
    is_held = paper.number > 0.01 * paper.number.max(axis=1, keepdims=True)
    for name in ("e", "i", "number"):
        ours, theirs = getattr(default, name)[is_held], getattr(paper, name)[is_held]
        np.testing.assert_allclose(ours, theirs, rtol=1e-3)


@pytest.mark.parametrize("integrator", ["stiff", "rk4"])
def test_friction_alone_ends_in_equipartition_with_the_energy_kept(integrator):
    batches = [
        population(f"m{n}", count=500, mass=f"{mass} g") for n, mass in enumerate([1e24, 4e24])
    ]
    terms = {name: "friction" in name for name in vars(Terms()) if "velocity" in name}
    run = make_run(0.9, 1.1, 1, batches, [3e4], terms=terms, integrator=integrator)
    history, _ = evolve(run)
    np.testing.assert_allclose(history.e[-1, 0] ** 2, [2.5e-6, 0.625e-6], rtol=1e-3)


def test_a_disk_that_nothing_stirs_stays_as_it_is():
    terms = dict.fromkeys(vars(Terms()), False)
    history, _ = evolve(mixed_run(12, model="kb2001", terms=terms))
    np.testing.assert_allclose(history.e[-1], history.e[0], rtol=1e-14)


@pytest.mark.parametrize("integrator", [stiff.Stiff, StepDoubling])
def test_an_attempted_step_changes_nothing(integrator):
    run = mixed_run(12, spreading=True)
    disk = build_disk(run)
    stirring = Stirring(disk, run.settings(), Communicator())
    stepper = WithSpreading(integrator(stirring, None, 1e10), Spreading(disk))
    start = stepper.attempt(0.0, State.initial(disk), {}, 1e8)
    for array in (*start.state.arrays().values(), *start.memory.values()):
        np.asarray(array).flags.writeable = False
    first, too_long, again = (
        stepper.attempt(1e8, start.state, start.memory, step) for step in (1e8, 1e15, 1e8)
    )
    assert first.is_good and not too_long.is_good
    np.testing.assert_equal(again.state.arrays(), first.state.arrays())
