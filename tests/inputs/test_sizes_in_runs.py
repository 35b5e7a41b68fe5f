"""A continuous law's count, its warning in a result, and runs that older results store."""

import numpy as np
import pytest
from inputs.test_sizes import PAPER, SPAN, moment, ring
from pytest import approx

import diskstir
from diskstir.inputs.discretise import build_disk


@pytest.mark.parametrize("q", [2.5, 3.5, 4.5])
@pytest.mark.parametrize("batches", [2, 3, 20])
def test_a_count_is_that_of_the_law(q, batches):
    disk = build_disk(ring({**SPAN, "batches": batches, "q": q}, count=1e6))
    mass, number = disk.mass / disk.mass[-1], disk.number[0]
    for power in (0, 1, 2) if batches > 2 else (1, 2):
        assert number @ mass**power == approx(1e6 * moment(q, power) / moment(q, 0))


def test_a_stored_run_with_q_filled_in_keeps_its_equal_mass_batches():
    run = ring(PAPER)
    stored = run.resolved()
    stored["populations"][0]["sizes"]["q"] = 4.0
    again = diskstir.load_run(stored)
    np.testing.assert_array_equal(build_disk(again).number, build_disk(run).number)
    assert stored["populations"][0]["sizes"]["q"] == 4.0


def test_a_result_says_that_its_batches_were_too_coarse():
    with pytest.warns(diskstir.RangeWarning) as caught:
        diskstir.simulate(ring({**SPAN, "batches": 3, "q": 3.5}))
    assert "too coarse" in str(caught[0].message)
