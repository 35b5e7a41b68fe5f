"""Batches stand for the continuous law that q describes, and the paper's stay as they are."""

import json

import numpy as np
import pytest
from made_disks import evolve, make_run, population
from pytest import approx
from scipy.integrate import quad

from diskstir.analysis.validity import size_warnings
from diskstir.errors import InputError
from diskstir.inputs.discretise import build_disk
from diskstir.inputs.run import load_run
from diskstir.physics.constants import KM

SPAN = {"smallest": "10 km", "largest": "1000 km"}
PAPER = {"largest": "500 km", "batches": 6, "mass_ratio": 1000}


def ring(sizes, **amount):
    swarm = population(sizes=sizes, **(amount or {"total_mass": "10 Mearth"}))
    return make_run(65, 85, 1, [swarm], [1e7, 1e8], star=2)


def moment(q, power):
    """∫ m^power dN over SPAN, up to a factor, with m in units of the largest body's mass."""
    return quad(lambda x: np.exp((3 * power + 1 - q) * x), np.log(0.01), 0)[0]


@pytest.mark.parametrize("q", [-2, 1, 2.5, 3.5, 4, 4.5, 7])
@pytest.mark.parametrize("form", [{"batches": 2}, {"batches": 12}, {"mass_ratio": 50}])
def test_batches_stir_as_strongly_as_the_law(q, form):
    disk = build_disk(ring({**SPAN, **form, "q": q}))
    mass, number = disk.mass / disk.mass[-1], disk.number[0]
    assert disk.radius[[0, -1]] == approx([10 * KM, 1000 * KM])
    assert number @ mass**2 / (number @ mass) == approx(moment(q, 2) / moment(q, 1))


@pytest.mark.parametrize("q", [2.5, 3.5, 4, 4.5])
def test_speeds_converge_to_those_of_finely_sampled_sizes(q):
    def final_e(sizes):
        return evolve(ring(sizes))[0].e[1:, 0, 0]

    edges = np.geomspace(10, 1000, 61)
    radii = np.sqrt(edges[1:] * edges[:-1])
    sampled = {"radii": [f"{r} km" for r in radii], "mass_fractions": list(radii ** (4 - q))}
    limit = final_e(sampled)
    for batches, error in {3: 0.08, 7: 0.03, 12: 0.012}.items():
        assert final_e({**SPAN, "batches": batches, "q": q}) == approx(limit, rel=error)


@pytest.mark.parametrize("sizes", [PAPER, {**PAPER, "q": 4, "continuous": False}])
def test_equal_mass_batches(sizes):
    disk = build_disk(ring(sizes))
    assert disk.number[0] * disk.mass == approx(disk.number[0, 0] * disk.mass[0])
    assert size_warnings(ring(sizes)) == []


def test_a_typed_q_of_four_is_a_law_like_its_neighbours():
    below, at = (build_disk(ring({**PAPER, "q": q})).number for q in (4 - 1e-9, 4.0))
    assert at == approx(below)


@pytest.mark.parametrize(
    "sizes",
    [
        PAPER,
        {**PAPER, "q": 4},
        {**PAPER, "q": 4, "continuous": False},
        {**SPAN, "mass_ratio": 50, "q": 3.5},
        {**SPAN, "mass_ratio": 1e20, "q": 3.5},
        {"largest": "5 km", "batches": 1, "q": 3},
    ],
)
def test_a_resolved_run_gives_the_same_disk(sizes):
    run = ring(sizes)
    again = load_run(json.loads(json.dumps(run.resolved())))
    assert again == run
    np.testing.assert_array_equal(build_disk(again).number, build_disk(run).number)


def test_continuous_needs_a_slope():
    with pytest.raises(InputError, match="continuous: needs q"):
        ring({**PAPER, "continuous": True})


def test_too_few_batches_are_warned_about():
    (coarse,) = size_warnings(ring({**SPAN, "batches": 6, "q": 3.5}))
    assert "too coarse" in coarse and "at least 7 batches" in coarse
    assert size_warnings(ring({**SPAN, "batches": 7, "q": 3.5})) == []
    (single,) = size_warnings(ring({"largest": "5 km", "batches": 1, "q": 3}))
    assert "q has no effect" in single
