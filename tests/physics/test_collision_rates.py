"""The collision probability against orbits of Hill's problem, and in its limits."""

import numpy as np
import pytest
from pytest import approx

from derivations.hill_collisions import sample_approaches, sample_impacts
from diskstir.physics.collision_rates import colliding_pairs, collision_integrals


def probability(r, e, i):
    return colliding_pairs(r, e, i).probability


@pytest.mark.parametrize(
    ("r", "e", "i", "measured", "tolerance"),
    [
        (1e-4, 2, 1, 0.001397, 0.05),
        (1e-3, 1, 0.5, 0.03753, 0.07),
        (1e-3, 4, 1, 0.007293, 0.05),
        (1e-3, 4, 4, 0.001226, 0.05),
        (1e-3, 16, 8, 0.0001534, 0.02),
        (0.05, 0.05, 0.025, 2.623, 0.07),
        (0.05, 4, 2, 0.1506, 0.07),
        (0.05, 8, 4, 0.03877, 0.02),
        (1, 2, 1, 4.714, 0.1),
        (3, 0.05, 0.025, 13.77, 0.1),
    ],
)
def test_values_measured_by_hill_collisions(r, e, i, measured, tolerance):
    assert probability(r, e, i) == approx(measured, rel=tolerance)


def test_orbits_that_the_constants_were_not_fitted_to():
    impacts = sample_impacts(0.01, 20_000, seed=7)
    for e, i in [(2.5, 1.5), (5, 2), (10, 7)]:
        assert probability(0.01, e, i) == approx(impacts.probability(e, i)[0], rel=0.06)


def test_orbits_traced_back_and_followed_forwards_agree():
    back, back_error = sample_impacts(0.5, 20_000, seed=7).probability(3, 1.5)
    forwards, error = sample_approaches(3, 1.5, 20_000, seed=7).probability(0.5)
    assert back == approx(forwards, abs=3 * np.hypot(back_error, error))


@pytest.mark.parametrize("r", [1e-4, 0.01, 3])
@pytest.mark.parametrize("e", [300, 1e15])
def test_fast_bodies_collide_at_the_two_body_rate(r, e):
    integrals = collision_integrals(e, e / 2)
    two_body = r * r / (2 * np.pi) * (integrals.f + 6 * integrals.g / (r * e * e))
    assert probability(r, e, e / 2) == approx(two_body, rel=1e-3, abs=0)


def test_the_cold_limits():
    assert probability(1e-6, 0.2, 0.1) == approx(58e-6 / (np.pi * 0.1), rel=0.01)
    assert probability(1e-4, 2e-5, 1e-5) == approx(11.3 * np.sqrt(1e-4), rel=0.01)
    # Without gravity, the shear 3b/2 brings in all that lies within |b| < r̃.
    assert probability(100, 0.02, 0.01) == approx(1.5 * 100**2, rel=0.01)
