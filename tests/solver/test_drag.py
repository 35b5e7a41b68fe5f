"""Drag against the drift of single orbits, and against Wyatt's (2005) profile."""

from dataclasses import replace

import numpy as np
import pytest
from astropy import constants
from made_disks import evolve, population, power_law

from diskstir import load_run
from diskstir.inputs.discretise import build_disk
from diskstir.physics.constants import AU, YEAR
from diskstir.solver.evolution import Evolution

SUN = {"mass": "1 Msun", "luminosity": "1 Lsun"}
GM, LIGHT = constants.GM_sun.cgs.value, constants.c.cgs.value


def beta(radius):
    return 3 * constants.L_sun.cgs.value / (16 * np.pi * GM * LIGHT * 1.5 * radius)


def dusty_run(populations, annuli, times, **keys):
    grid = {"inner": "10 au", "outer": "100 au", "annuli": annuli, "spacing": "linear"}
    keys |= {"star": SUN, "grid": grid, "populations": populations, "drag": True}
    return load_run(keys | {"times": [f"{time} yr" for time in times]})


def test_a_ring_of_grains_spirals_in_and_leaves_the_grid():
    ring = population(count=1e20, radius="10 um", between=["80 au", "100 au"], e=0.05, i=0.02)
    history, disk = evolve(dusty_run([ring], 90, [3e7, 1e9]))
    share = history.number[:2, :, 0] / 1e20
    start, later = share @ disk.a**2
    assert start - later == pytest.approx(4 * beta(1e-3) * GM / LIGHT * 3e7 * YEAR, rel=0.02)
    e = np.sqrt(share[1] @ np.nan_to_num(history.e[1, :, 0] ** 2))
    assert e == pytest.approx(0.05 * (later / start) ** 0.625, rel=0.02)
    assert history.dragged[-1, 0] == pytest.approx(1e20 * disk.mass[0], rel=1e-6)


@pytest.mark.parametrize("depth", [3e-7, 3e-5])
def test_grains_that_destroy_their_own_kind_follow_wyatt_s_profile(depth):
    """The outermost annulus is refilled, as parent bodies would do."""
    radius = 1e-3
    sigma = depth * 4 / 3 * 1.5 * radius
    source = population(
        surface_density=power_law(sigma, slope=0), between=["99 au", "100 au"], radius="10 um"
    )
    collisions = {"outcome": "fragment", "strength": {"strength": "1e-3 erg/g"}, "sharp_edge": True}
    collisions |= {"smallest": f"{10 / 10 ** (1 / 6)} um", "mass_ratio": 10}
    run = dusty_run([source], 90, [1e9], collisions=collisions, velocities="fixed")
    disk = build_disk(run)
    evolution = Evolution(disk, run.settings())
    while not evolution.finished:
        number = evolution.state.number.copy()
        number[-1] = disk.number[-1]
        evolution.state = replace(evolution.state, number=number)
        evolution.step()
    a, tau = disk.a[:80], evolution.state.number[:80, 0] * np.pi * radius**2 / disk.area[:80]
    # Wyatt takes the collision rate as 2τΩ. With i = e/2 it is 2F/π² τΩ, for F = 17.344.
    eta = 5000 * tau[-1] * np.sqrt(a[-1] / AU) / beta(radius) * 17.344 / np.pi**2
    np.testing.assert_allclose(tau, tau[-1] / (1 + 4 * eta * (1 - np.sqrt(a / a[-1]))), rtol=0.05)


def test_a_cascade_ends_at_the_blow_out_size_and_counts_every_gram():
    sizes = {"smallest": "0.1 um", "largest": "10 m", "batches": 25, "q": 3.5}
    belt = population(total_mass="1e-3 Mearth", between=["70 au", "100 au"], sizes=sizes, e=0.1)
    collisions = {"outcome": "fragment", "smallest": "blowout", "mass_ratio": 4}
    run = dusty_run([belt], 6, [1e8], collisions=collisions, velocities="fixed")
    history, disk = evolve(run)
    assert beta(disk.radius[0] / 4 ** (1 / 6)) == pytest.approx(0.5)
    held = (history.number * history.body_mass).sum(axis=(1, 2))
    total = held + history.ground.sum(axis=1) + history.dragged.sum(axis=1)
    np.testing.assert_allclose(total, run.populations[0].total_mass, rtol=1e-11)
    assert history.ground[0].sum() > 0
    assert history.dragged[-1].sum() > 0
    assert history.number[-1, 0, 0] > 0
