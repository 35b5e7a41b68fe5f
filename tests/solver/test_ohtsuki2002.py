"""ohtsuki2002 against a third party's code, and the kernel against its known limits."""

import numpy as np
import pytest
from made_disks import (
    channels_at,
    evolve,
    make_run,
    mixed_run,
    population,
    power_law,
    random_state,
    starting_rates,
)

from diskstir.inputs.discretise import build_disk
from diskstir.physics.orbits import orbital_frequency
from diskstir.solver import pairs
from diskstir.solver.models import ohtsuki2002

# From the single-zone code kazpc1215/AnalyticalFormula_Ohtsuki2002: heavy e, i, then light e, i.
THIRD_PARTY = {
    1e3: (3.989e-3, 1.838e-3, 5.538e-3, 2.587e-3),
    1e4: (6.872e-3, 3.653e-3, 1.015e-2, 5.226e-3),
    1e6: (2.369e-2, 1.317e-2, 3.580e-2, 1.901e-2),
}


@pytest.mark.parametrize("annuli", [1, 9, 151])
def test_a_wide_uniform_disk_gives_the_single_zone_values(annuli):
    swarms = [
        population(name, 1e-4, 5e-5, surface_density=power_law(5, 1, 0), mass=f"{mass} Msun")
        for name, mass in [("heavy", 2e-9), ("light", 5e-10)]
    ]
    history, _ = evolve(make_run(0.6, 1.4, annuli, swarms, THIRD_PARTY))
    values = np.stack([history.e, history.i], axis=-1)[1:, annuli // 2].reshape(3, 4)
    np.testing.assert_allclose(values, list(THIRD_PARTY.values()), rtol=2e-3)


@pytest.mark.parametrize("spacing", ["linear", "log"])
@pytest.mark.parametrize("e", [1e-4, 2e-3, 1e-2])
@pytest.mark.parametrize("spreading", [False, True])
def test_the_kernel_sums_to_one(e, spacing, spreading):
    def middle_rates(inner, outer, annuli):
        swarm = population(e=e, i=e / 2, surface_density=power_law(5, 1, 0), mass="1e24 g")
        run = make_run(inner, outer, annuli, [swarm], spacing=spacing, spreading=spreading)
        rates, disk, _ = starting_rates(run)
        return [np.interp(1.495978707e13, disk.a, rate[:, 0]) for rate in rates]

    np.testing.assert_allclose(middle_rates(0.7, 1.3, 801), middle_rates(0.7, 1.3, 1), rtol=3e-3)


@pytest.mark.parametrize("neighbour", ["ring", "body"])
@pytest.mark.parametrize("a", [0.9, 1.03, 1.2])
def test_distant_conjunctions_with_a_swarm_give_the_known_kick(neighbour, a):
    ring = {"count": 50, "between": [f"{a - 5e-4} au", f"{a + 5e-4} au"]}
    tracers = population(mass="1e10 g", **(ring if neighbour == "ring" else {"at": [f"{a} au"]}))
    embryo = population("embryos", count=1e5, between=["0.9995 au", "1.0005 au"], mass="2e26 g")
    rates, disk, _ = starting_rates(make_run(0.8005, 1.3005, 500, [tracers, embryo]))
    own, embryos = disk.a[disk.number[:, 0].argmax()], disk.a[disk.number[:, 1].argmax()]
    kick = 2.24 * 2e26 / disk.star_mass * ((own + embryos) / 2 / (own - embryos)) ** 2
    shear = abs(orbital_frequency(disk.star_mass, own) - orbital_frequency(disk.star_mass, embryos))
    assert rates[0, :, 0].max() == pytest.approx(
        1e5 * kick**2 * shear / (2 * np.pi), rel=0.01, abs=0
    )


@pytest.mark.parametrize("hottest", [1e-3, 0.05])
def test_the_kernel_is_reciprocal(hottest):
    """Friction only moves energy, and the drifts of a pair cancel."""
    friction = {"high_velocity_stirring": False, "low_velocity_stirring": False}
    for terms, channel in [(friction, pairs.RATE_E), (friction, pairs.RATE_I), ({}, pairs.DRIFT)]:
        run = mixed_run(terms=terms, spreading=True)
        disk = build_disk(run)
        channels = channels_at(run, random_state(disk, 1, hottest))
        flow = disk.number * disk.mass * channels[..., channel]
        assert abs(flow.sum()) < 1e-10 * np.abs(flow).sum()


@pytest.mark.parametrize("hottest", [1e-4, 0.01])
def test_the_far_sums_equal_the_pair_by_pair_sums(hottest):
    """With no shortcuts, a very hot trace makes every annulus a near one, and stirs nothing."""
    run = mixed_run()
    disk = build_disk(run)
    model, state = ohtsuki2002.Model(disk, run.settings()), random_state(disk, 2, hottest)
    number = disk.number.copy()
    number[:, 0] = 1e-20
    pruned, whole = np.zeros((2, *number.shape, pairs.CHANNELS))
    model.evaluate(state, state, number, 0, len(number), pruned)
    state[:, :, 0], model.shortcuts = 0.5, ohtsuki2002.Shortcuts(0.0, 0.0)
    model.evaluate(state, state, number, 0, len(number), whole)
    assert pruned[..., pairs.WORK].sum() < whole[..., pairs.WORK].sum() / 3
    for channel in (pairs.RATE_E, pairs.RATE_I, pairs.DRIFT):
        ours, expected = pruned[:, 1:, channel], whole[:, 1:, channel]
        np.testing.assert_allclose(ours, expected, rtol=1e-6, atol=1e-10 * np.abs(expected).max())


def test_a_thin_ring_that_cannot_spread_is_stirred_less_than_a_wide_disk():
    def middle(half_width):
        swarm = population(surface_density=power_law(), radius="200 km")
        return evolve(make_run(70 - half_width, 70 + half_width, 31, [swarm], [1e9]))[0].e[
            -1, 15, 0
        ]

    assert middle(0.1) < middle(0.6) < middle(15)


def test_a_body_on_the_edge_of_an_empty_annulus_is_not_stirred_by_it(monkeypatch):
    # Uncompiled, since whether the pole is hit exactly depends on the processor's rounding.
    monkeypatch.setattr(ohtsuki2002, "sum_rates", ohtsuki2002.sum_rates.py_func)
    with np.errstate(all="ignore"):
        rates, _, _ = starting_rates(
            make_run(0.99, 1.01, 20, [population(at=["1 au"], mass="1e25 g")])
        )
    np.testing.assert_array_equal(rates, 0.0)


def test_inclined_circular_orbits_are_not_driven_through_zero():
    bodies = population(e=1e-7, i=5e-4, at=["1.0 au", "1.0037 au"], mass="1e25 g")
    history, _ = evolve(make_run(0.99, 1.01, 20, [bodies], [1e3], spreading=True))
    assert np.nanmin(history.e[-1]) > 1e-7
