"""The collision solver against closed forms, and what it must keep in any disk."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from made_disks import evolve, make_run, population, power_law
from scipy.special import erf

from diskstir import InputError, load_run
from diskstir.inputs.discretise import build_disk
from diskstir.physics.constants import AU, KM, YEAR
from diskstir.physics.orbits import orbital_frequency
from diskstir.solver.processes.collisions import repeats

FAST = {"e": 0.02, "i": 0.01}
GROWING = population(
    surface_density=power_law(0.18, 30),
    sizes={"smallest": "1 m", "largest": "1 km", "batches": 10, "q": 3},
    e=1e-4,
    i=5e-5,
)


def mass_account(history):
    """The mass in the cells and in every sink, at each time, over the first."""
    total = (history.number * history.body_mass).sum(axis=(1, 2)) + history.ground.sum(axis=1)
    if history.dragged is not None:
        total += history.dragged.sum(axis=1)
    return total


def largest_radius(history, density=1.5):
    """The radius in km that at least one body of the whole grid reaches, at each time."""
    radii = []
    for number, mass in zip(history.number, history.body_mass, strict=True):
        order = np.argsort(-mass.ravel())
        radii.append(mass.ravel()[order][np.searchsorted(number.ravel()[order].cumsum(), 0.999)])
    return np.cbrt(np.array(radii) / (4 * np.pi / 3 * density)) / KM


@pytest.mark.parametrize("annuli", [1, 4, 24])
@pytest.mark.parametrize("width", [0.3, 2.0, 20.0])
def test_a_ring_collides_as_often_as_its_bodies_overlap(width, annuli):
    """Whatever the annuli, the rate is the uniform one times the share of partners on the ring."""
    ring = population(count=1e12, radius="1 km", **FAST)
    keys = {"collisions": "merge", "velocities": "fixed"}
    history, disk = evolve(make_run(50 - width / 2, 50 + width / 2, annuli, [ring], [100], **keys))
    a, sigma = 50 * AU, np.sqrt(0.6 * 2) * 0.02 * 50
    x = width / (np.sqrt(2) * sigma)
    overlap = erf(x) + np.expm1(-x * x) / (x * np.sqrt(np.pi))
    omega = np.mean(orbital_frequency(disk.star_mass, disk.a) * a / disk.a)
    rate = 1e12 / (2 * np.pi * a * width * AU) * (2 * KM) ** 2 * omega * 17.344 / (2 * np.pi)
    merged = 1 - history.number[-1].sum() / 1e12
    assert merged == pytest.approx(overlap * rate * 100 * YEAR / 2, rel=0.04)


def test_large_bodies_sweep_up_small_ones_from_the_next_annulus():
    large = population("large", count=1e6, radius="100 km", between=["49 au", "50 au"], **FAST)
    small = population("small", count=1e12, radius="100 m", between=["50 au", "51 au"], **FAST)
    keys = {"collisions": "merge", "velocities": "fixed"}
    history, _ = evolve(make_run(49, 51, 2, [large, small], [1e6], **keys))
    mass, is_large = history.number * history.body_mass, history.body_mass > 1e21
    on_large = np.where(is_large, mass, 0).sum(axis=2)
    eaten = mass[0, 1].sum() - mass[1, 1].sum()
    assert eaten > 1e-5 * mass[0, 1].sum()
    assert on_large[1, 0] - on_large[0, 0] == pytest.approx(eaten, rel=1e-6)
    assert on_large[1, 1] < 1e-9 * eaten


def test_a_placed_body_grows_at_the_rate_of_two_body_focusing():
    swarm = population(surface_density=power_law(1, 50, 0), radius="1 km", e=0.03, i=0.015)
    embryo = population("embryo", at=["50 au"], radius="1000 km", e=1e-6, i=1e-6)
    keys = {"collisions": "merge", "velocities": "fixed"}
    history, disk = evolve(make_run(41, 59, 9, [swarm, embryo], [1e4], **keys))
    mass = history.body_mass[:, 4, -1]
    hill = np.cbrt(mass[0] / (3 * disk.star_mass))
    r, e = 1001 * KM / (hill * 50 * AU), 0.03 / hill
    probability = r * r * 17.344 / (2 * np.pi) + 3 * r * 38.219 / (np.pi * e * e)
    rate = (hill * 50 * AU) ** 2 * orbital_frequency(disk.star_mass, 50 * AU) * probability
    assert mass[1] - mass[0] == pytest.approx(rate * 1e4 * YEAR, rel=0.05)
    np.testing.assert_array_equal(history.number[1, :, -1], history.number[0, :, -1])
    np.testing.assert_allclose(mass_account(history), mass_account(history)[0], rtol=1e-13)


@pytest.mark.parametrize("annuli", [1, 12])
def test_a_lone_body_neither_hits_nor_stirs_itself(annuli):
    body = population(count=1, mass="1e27 g", e=0.01, i=0.005)
    history, _ = evolve(make_run(0.995, 1.005, annuli, [body], [1e6], collisions="merge"))
    assert history.number[-1].sum() == pytest.approx(1, rel=1e-9)
    assert np.nanmax(history.e[-1]) == pytest.approx(0.01, rel=1e-3)


def test_a_few_large_bodies_in_a_wide_disk_stay_as_they_are():
    large = population("large", count=5, radius="2000 km")
    small = population("small", total_mass="1 Mearth", radius="10 km")
    history, _ = evolve(make_run(30, 150, 12, [large, small], [1e5], collisions="merge"))
    assert largest_radius(history) == pytest.approx(2000, rel=1e-3)


def test_rare_collisions_leave_the_stirring_as_it_is_without_them():
    sizes = {"smallest": "0.1 km", "largest": "5 km", "batches": 18, "q": 3.5}
    belt = population(total_mass="10 Mearth", sizes=sizes, density="1e6 g/cm3")
    results = [
        evolve(make_run(60, 90, 8, [belt], [1e7], **keys))
        for keys in ({}, {"collisions": "bounce"}, {"collisions": "merge"})
    ]
    plain, bouncing, merging = (np.nanmax(history.e[-1], axis=1) for history, _ in results)
    np.testing.assert_allclose(bouncing, plain, rtol=0.005)
    np.testing.assert_allclose(merging, plain, rtol=0.02)


def test_growth_is_converged_on_the_default_mass_grid():
    times = np.geomspace(5e6, 5e7, 41)

    def time_to(radius, mass_ratio):
        collisions = {"outcome": "merge", "mass_ratio": mass_ratio}
        history, _ = evolve(make_run(27, 33, 1, [GROWING], times, collisions=collisions))
        return np.interp(radius, np.maximum.accumulate(largest_radius(history)[1:]), times)

    np.testing.assert_allclose(time_to([300, 1000], None), time_to([300, 1000], 1.4**0.5), rtol=0.2)


@settings(max_examples=8)
@given(
    outcome=st.sampled_from(["merge", "fragment"]),
    log_sigma=st.floats(-3, 1.5),
    log_e=st.floats(-5, -0.8),
    log_radius=st.floats(-2, 3),
    spreading=st.booleans(),
    drag=st.booleans(),
)
def test_any_disk_keeps_its_mass_and_every_sign(
    outcome, log_sigma, log_e, log_radius, spreading, drag
):
    orbits = {"e": 10**log_e, "i": 10**log_e / 2}
    sizes = {"smallest": "1 m", "largest": f"{10**log_radius} km", "batches": 20, "q": 3.5}
    belt = population(surface_density=power_law(10**log_sigma), sizes=sizes, **orbits)
    embryo = population("embryo", at=["41 au"], radius="2000 km", **orbits)
    collisions = {"outcome": outcome, "mass_ratio": 6, "smallest": "1 cm"}
    run = make_run(
        36, 44, 3, [belt, embryo], [1e5, 1e7], collisions=collisions, spreading=spreading
    )
    star = {"mass": "1 Msun", "luminosity": "10 Lsun"}
    history, disk = evolve(load_run(run.resolved() | {"star": star, "drag": drag}))
    total = mass_account(history) + (history.lost_inner + history.lost_outer) @ disk.mass
    np.testing.assert_allclose(total, total[0], rtol=1e-11)
    assert (history.number >= 0).all()
    assert (np.diff(history.body_mass[..., :-1]) > 0).all()
    np.testing.assert_array_equal((history.e > 0) & (history.i > 0), history.number > 0)


def test_the_swarms_keep_their_number_and_mass_on_the_grid():
    few = population("few", count=1e4, radius="37 km", between=["30 au", "31 au"], e=0.01)
    run = make_run(30, 33, 3, [GROWING, few], collisions="fragment")
    disk, plain = build_disk(run), build_disk(make_run(30, 33, 3, [GROWING, few]))
    np.testing.assert_allclose(
        (disk.number * disk.body_mass).sum(axis=1), plain.number @ plain.mass, rtol=1e-12
    )
    # dN/dr ∝ r⁻³ from 1 m to 1 km has a mean mass of 2/1.001 × 1000 of the smallest bodies.
    mean = 4 * np.pi / 3 * 1.5e6 * 2000 / 1.001
    assert disk.number[1].sum() == pytest.approx(plain.number[1] @ plain.mass / mean, rel=1e-9)
    assert disk.e[0, disk.number[0] > 0][-1] == pytest.approx(0.01)


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"collisions": {"outcome": "stick"}}, "not one of bounce, merge, fragment"),
        ({"collisions": {"outcome": "merge", "restitution": 0.5}}, "belongs to outcome bounce"),
        ({"collisions": {"outcome": "bounce", "restitution": 1.5}}, "above the limit of 1"),
        ({"collisions": {"outcome": "fragment", "strength": "basallt"}}, "did you mean 'basalt'"),
        ({"collisions": {"outcome": "fragment", "strength": {"strength": 1e6}}}, "needs a unit"),
        ({"collisions": {"outcome": "fragment", "smallest": "1 km"}}, "above the smallest bodies"),
        ({"collisions": {"outcome": "fragment", "smallest": "blowout"}}, "star.luminosity"),
        ({"collisions": {"outcome": "fragment", "mass_ratio": 1.05}}, "above the limit of 1,000"),
        ({"collisions": "merge", "model": "kb2001"}, "use model: ohtsuki2002"),
        ({"collisions": "merge", "integrator": "rk4"}, "leave the key out"),
        ({"drag": True}, "star.luminosity"),
    ],
)
def test_what_cannot_be_run_is_refused_with_its_cause(keys, cause):
    with pytest.raises(InputError, match=cause):
        make_run(30, 33, 3, [GROWING], **keys)


def test_the_dust_behind_a_wave_of_growth_has_a_smooth_size_distribution():
    collisions = {"outcome": "fragment", "smallest": "1 um"}
    history, disk = evolve(make_run(30, 35.8, 7, [GROWING], [2.2e7, 2.4e7], collisions=collisions))
    held = (history.number * history.body_mass)[1:, :4, disk.radius < 1e3]
    assert np.abs(np.diff(np.log(held), 2)).mean() < 0.05


def test_quiet_annuli_lose_nothing_by_keeping_their_first_pass(monkeypatch):
    sizes = {"smallest": "1 m", "largest": "200 km", "batches": 17, "q": 3.5}
    belt = population(surface_density=power_law(0.05), sizes=sizes, **FAST)
    collisions = {"outcome": "fragment", "smallest": "1 m"}
    run = make_run(
        20, 200, 6, [belt], np.geomspace(1e6, 1e8, 60), spacing="log", collisions=collisions
    )
    spared, _ = evolve(run)
    monkeypatch.setattr(repeats, "ALIKE", 0.0)
    twice, _ = evolve(run)
    assert not np.array_equal(spared.ground, twice.ground)
    np.testing.assert_allclose(spared.ground[-1], twice.ground[-1], rtol=0.003)
    np.testing.assert_allclose(spared.e[-1, :, :30], twice.e[-1, :, :30], rtol=0.003)
