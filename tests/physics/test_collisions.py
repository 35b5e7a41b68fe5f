"""Single collisions: the rates against their definitions, and what every outcome must keep."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from derivations.collision_series import integrals_by_quadrature
from diskstir.physics import collision_outcomes as outcomes
from diskstir.physics.collision_rates import colliding_pairs, collision_integrals
from diskstir.physics.constants import KM, METRE
from diskstir.physics.strength_laws import named_laws, threshold_at_reference_speed


def powers_of_ten(low, high):
    return st.floats(low, high).map(lambda power: 10.0**power)


MASSES = powers_of_ten(-14, 30)
DISPERSIONS = powers_of_ten(-12, -1)


@pytest.mark.parametrize("beta", [1e-3, 0.1, 0.5, 1, 2, 30])
def test_the_series_equal_their_integrals(beta):
    series = collision_integrals(2.0, 2 * beta)
    assert list(series) == pytest.approx(integrals_by_quadrature(beta), rel=2e-3)


def test_f_and_g_are_those_of_greenzweig_and_lissauer():
    series = collision_integrals(1.0, 0.5)
    assert (series.f, series.g) == pytest.approx((17.34, 38.22), rel=1e-3)


def test_fast_dust_collides_at_its_geometric_rate():
    assert colliding_pairs(1e-3, 1e9, 5e8).probability == pytest.approx(17.344e-6 / 2 / np.pi, 1e-3)


@pytest.fixture(scope="module")
def hits():
    """Pairs at one point of a uniform disk, weighted by their approach speed (Ω = a = 1)."""
    generator = np.random.default_rng(0)
    e_squared, i_squared = np.array([1.0, 3.0]), np.array([0.6, 0.4])
    e = generator.normal(size=(2, 2, 400_000)) * np.sqrt(e_squared / 2)[:, None, None]
    # Bodies that touch have one height, so the vector of their relative i lies along the speed.
    i = generator.normal(size=(2, 2, 400_000)) * np.sqrt(i_squared / 2)[:, None, None]
    gap = i[0, 0] - i[1, 0]
    i[0, 0] -= gap * i_squared[0] / i_squared.sum()
    i[1, 0] = i[0, 0]
    velocity = np.stack([e[:, 1], e[:, 0] / 2, i[:, 1]], axis=1)
    speed = np.linalg.norm(velocity[0] - velocity[1], axis=0)
    pairs = colliding_pairs(1.0, 2e6, 1e6)
    return e, i, velocity, speed, e_squared, i_squared, pairs


def test_a_merged_body_has_the_mean_momentum_of_its_parents(hits):
    e, i, _, speed, e_squared, i_squared, pairs = hits
    for share in (1e-9, 0.2, 0.5):
        for vector, own, weight in ((e, e_squared, pairs.w_e), (i, i_squared, pairs.w_i)):
            merged = (((1 - share) * vector[0] + share * vector[1]) ** 2).sum(axis=0)
            expected = np.average(merged, weights=speed)
            assert outcomes.product_dispersion(share, *own, weight) == pytest.approx(expected, 0.01)


def test_a_bounce_changes_the_orbit_as_hard_spheres_do(hits):
    e, i, velocity, speed, e_squared, i_squared, pairs = hits
    relative, recoil = velocity[0] - velocity[1], 1.5 * 0.4
    normal = np.random.default_rng(1).normal(size=relative.shape)
    normal /= np.linalg.norm(normal, axis=0)
    closing = (relative * normal).sum(axis=0)
    after = velocity[0] - recoil * closing * normal
    gained_e = after[0] ** 2 + 4 * after[1] ** 2 - (e[0] ** 2).sum(axis=0)
    gained_i = after[2] ** 2 - i[0, 1] ** 2
    shift = 2 * (after[1] - velocity[0, 1])
    mean = [np.average(x, weights=np.abs(closing)) for x in (gained_e, gained_i, shift**2)]
    kicks = outcomes.bounce_kicks(recoil, 4.0, 1.0, pairs.w_e, pairs.w_i, pairs.w_v)
    b_squared = np.average((e[0, 0] - e[1, 0]) ** 2, weights=speed)
    assert b_squared == pytest.approx(0.6 * 4.0, rel=0.02)
    expected = [
        kicks[0] - recoil * pairs.w_e * e_squared[0],
        kicks[1] - recoil * pairs.w_i * i_squared[0],
        outcomes.bounce_shift(recoil, 0.0, b_squared, 4.0 * pairs.w_v)[1],
    ]
    assert mean == pytest.approx(expected, abs=0.015)


@given(MASSES, MASSES, powers_of_ten(-40, 8))
def test_a_breakup_keeps_the_mass_and_every_sign(one, other, phi):
    mass_l, mass_k = sorted((one, other))
    parts, total = outcomes.breakup(mass_k, mass_l, phi), mass_k + mass_l
    fragments = parts.fragment_share * total
    # Against the small terms themselves, not against m_k, in which they would be lost.
    assert abs(parts.mass_change + fragments - mass_l) <= 1e-14 * max(fragments, mass_l)
    assert 0 < parts.largest_fragment <= fragments <= total
    assert parts.mass_change > -mass_k


@given(MASSES, MASSES, DISPERSIONS, DISPERSIONS, st.floats(0.25, 1.5))
def test_a_merger_is_the_same_from_both_sides_and_gains_no_energy(m_k, m_l, x_k, x_l, weight):
    share, pair = m_l / (m_k + m_l), x_k + x_l
    product = outcomes.product_dispersion(share, x_k, x_l, weight)
    mirrored = outcomes.product_dispersion(m_k / (m_k + m_l), x_l, x_k, weight)
    leaving = [
        x * (1 + outcomes.colliding_excess(x, y, weight)) for x, y in ((x_k, x_l), (x_l, x_k))
    ]
    gain, loss = outcomes.merger_change(share, pair, weight)
    assert product > 0
    assert product == pytest.approx(mirrored, rel=1e-4)
    assert product == pytest.approx(leaving[0] + gain - loss * x_k, abs=1e-13 * pair)
    # With the momentum kept, just the energy of the relative motion is lost.
    lost = (1 - share) * leaving[0] + share * leaving[1] - product
    assert lost == pytest.approx(share * (1 - share) * weight * pair, abs=1e-13 * pair)


@given(MASSES, MASSES, st.floats(0, 1), st.floats(-1e13, 1e13))
def test_a_bounce_keeps_the_angular_momentum(m_k, m_l, restitution, b):
    recoils = (1 + restitution) * np.array([m_l, m_k]) / (m_k + m_l)
    shifts = outcomes.bounce_shift(recoils, np.array([b, -b]), b * b, 0.0)[0]
    assert m_k * shifts[0] == pytest.approx(-m_l * shifts[1], rel=1e-12, abs=1e-250)


def test_the_named_laws_have_their_published_values():
    laws = named_laws(3.0)
    assert threshold_at_reference_speed(laws["krivov2018"], METRE) == pytest.approx(5e6, rel=1e-3)
    assert threshold_at_reference_speed(laws["krivov2018"], KM) == pytest.approx(5.416e6, rel=1e-3)
    assert threshold_at_reference_speed(laws["basalt"], 1.0) == pytest.approx(
        3.5e7 + 0.9, rel=1e-12
    )
