"""Conservation and convergence of radial spreading."""

import numpy as np
import pytest
from made_disks import batch_rms, evolve, make_run, population

from diskstir.physics.constants import AU


def thin_rings(annuli, inner=46, outer=54, spacing="linear", spreading=True):
    ring = {"between": ["49.6 au", "50.4 au"], "e": 5e-3, "i": 2.5e-3}
    rings = [
        population("light", count=300, mass="2e24 g", **ring),
        population("heavy", count=200, mass="1e25 g", **ring),
    ]
    times = [1e4, 1e5, 1e6]
    return evolve(make_run(inner, outer, annuli, rings, times, 1, spacing, spreading=spreading))


def width(history, disk, batch):
    share = history.number[-1, :, batch] / history.number[-1, :, batch].sum()
    return np.sqrt(share @ (disk.a - share @ disk.a) ** 2)


@pytest.fixture(scope="module", params=["linear", "log"])
def spread(request):
    return thin_rings(100, spacing=request.param)


def test_empty_annuli_fill_and_no_number_is_negative(spread):
    history, _ = spread
    assert (history.number >= 0).all()
    assert (history.number[-1] > 1).sum() > 2 * (history.number[0] > 1).sum()
    np.testing.assert_array_equal(np.isfinite(history.e), history.number > 0)


def test_energy_and_angular_momentum_balance(spread):
    history, disk = spread
    mass, a = history.number * disk.mass, disk.a[:, None]
    energy = (mass / a).sum(axis=(1, 2))
    circular = (mass * np.sqrt(a)).sum(axis=(1, 2))
    deficit = (mass * np.sqrt(a) * np.nan_to_num(history.e**2 + history.i**2) / 2).sum(axis=(1, 2))
    gained = deficit[1:] - deficit[0]
    # Both are compared with the random motion that was gained, not with the far larger totals.
    assert (np.abs(energy[1:] / energy[0] - 1) < 1.2e-3 * gained / circular[0]).all()
    np.testing.assert_allclose(circular[1:] - circular[0], gained, rtol=1e-3)


def test_mass_is_kept_to_rounding_with_what_leaves_the_grid_counted():
    history, _ = thin_rings(25, 49, 51)
    assert min(history.lost_inner[-1].min(), history.lost_outer[-1].min()) > 10
    total = history.number.sum(axis=1) + history.lost_inner + history.lost_outer
    np.testing.assert_allclose(total, [[300, 200]] * 4, rtol=1e-13)


def test_results_converge_with_the_grid():
    def measures(annuli):
        history, disk = thin_rings(annuli)
        return np.array(
            [batch_rms(history, "e")[-1], width(history, disk, 0), width(history, disk, 1)]
        )

    coarse, medium, fine = (measures(annuli) for annuli in (40, 80, 320))
    np.testing.assert_allclose(medium, fine, rtol=1e-3)
    assert np.abs(medium / fine - 1).max() < np.abs(coarse / fine - 1).max() / 2


def test_without_spreading_bodies_stay_and_the_neglected_spread_is_told():
    history, _ = thin_rings(50, spreading=False)
    np.testing.assert_array_equal(history.number[-1], history.number[0])
    assert (history.spread[-1] > 0.4 * AU).all()


def test_an_embryo_stays_put_in_a_partial_gap_between_hot_wings():
    cold = {"e": 3.235e-5, "i": 3.235e-5}
    small = population(count=805, between=["0.9433875 au", "1.056612 au"], mass="2e24 g", **cold)
    embryo = population("embryo", at=["1 au"], mass="2e26 g", **cold)
    history, disk = evolve(
        make_run(0.9110375, 1.088963, 55, [small, embryo], [2000], spreading=True)
    )
    np.testing.assert_array_equal(history.number[-1, :, 1], history.number[0, :, 1])
    offset = np.abs(disk.a / AU - 1) / 0.003235
    assert 0.1 < history.number[-1, offset < 2.5, 0].mean() / 23 < 0.6
    hottest = np.where(history.number[-1, :, 0] > 1, history.e[-1, :, 0], 0).argmax()
    assert 3 < offset[hottest] < 12


def test_traces_in_a_planet_s_emptied_zone_do_not_set_the_step():
    belt = population(total_mass="1 Mearth", between=["35 au", "60 au"], radius="50 km")
    planet = population("planet", at=["30 au"], mass="1 Mjup", e=0.01, i=0.001)
    history, _ = evolve(make_run(15, 120, 60, [belt, planet], [1e8], 1, "log", spreading=True))
    assert history.steps < 1000
