"""What any right solution must obey, whatever its values."""

import numpy as np
import pytest
from made_disks import (
    batch_rms,
    channels_at,
    evolve,
    make_run,
    mixed_run,
    model_of,
    population,
    power_law,
    random_state,
)

from diskstir.inputs.discretise import build_disk
from diskstir.solver.parallel.division import balanced_bounds

MODELS = [{"model": "kb2001"}, {"model": "ohtsuki2002"}, {"spreading": True}]
each_model = pytest.mark.parametrize("model", MODELS, ids=str)


def hot_ring(model, annuli=40, mass=1e24, sigma=10, times=(200, 2000, 20000)):
    """The ring of Figs. 9-11, in which every length scales with the Hill radius."""
    scale = (mass / 1e24) ** (1 / 3)
    bodies = population(
        surface_density=power_law(sigma, 1, -1), mass=f"{mass} g", e=2e-3 * scale, i=1e-3 * scale
    )
    return make_run(1 - 0.028 * scale, 1 + 0.028 * scale, annuli, [bodies], times, **model)


def centre(history, name):
    middle = history.e.shape[1] // 2
    return getattr(history, name)[:, middle - 1 : middle + 1, 0].mean(axis=1)


@each_model
def test_the_centre_does_not_depend_on_the_grid(model):
    coarse, fine = (evolve(hot_ring(model, annuli))[0] for annuli in (20, 80))
    for name in "ei":
        np.testing.assert_allclose(centre(coarse, name), centre(fine, name), rtol=0.02)


@each_model
def test_results_scale_with_the_hill_radius(model):
    first = evolve(hot_ring(model))[0]
    # Eqs. (A15)-(A16): time goes as m^⅓ / Σ.
    scaled = evolve(hot_ring(model, mass=8e24, sigma=100, times=(40, 400, 4000)))[0]
    for name in "ei":
        np.testing.assert_allclose(centre(scaled, name), 2 * centre(first, name), rtol=2e-3)


@each_model
def test_only_the_product_of_surface_density_and_time_matters(model):
    def disk(x):
        sizes = {"largest": "200 km", "batches": 3, "mass_ratio": 1000}
        swarm = population(surface_density=power_law(0.1 * x), sizes=sizes)
        return evolve(make_run(60, 80, 12, [swarm], [1e7 / x, 1e9 / x], **model))[0]

    light, heavy = disk(1), disk(10)
    np.testing.assert_allclose(heavy.e, light.e, rtol=1e-6)
    np.testing.assert_allclose(heavy.i, light.i, rtol=1e-6)


@pytest.mark.parametrize("model", ["kb2001", "ohtsuki2002"])
def test_splitting_a_population_changes_nothing(model):
    def ring(*counts):
        rings = [population(f"p{n}", count=c, mass="1e24 g") for n, c in enumerate(counts)]
        return evolve(make_run(0.97, 1.03, 10, rings, [3000], model=model, tolerance=1e-6))[0]

    np.testing.assert_allclose(batch_rms(ring(200, 600), "e"), batch_rms(ring(800), "e"), rtol=1e-5)


@pytest.mark.parametrize("model", ["kb2001", "ohtsuki2002"])
def test_any_division_of_the_annuli_gives_the_same_bits(model):
    run = mixed_run(model=model)
    disk = build_disk(run)
    state = random_state(disk, 0)
    whole = channels_at(run, state)
    pieces = np.zeros_like(whole)
    for start, stop in [(0, 7), (7, 7), (7, 29), (29, 40)]:
        model_of(run).evaluate(state, state, disk.number, start, stop, pieces)
    np.testing.assert_array_equal(pieces, whole)


def test_ranks_are_balanced_by_work():
    work = np.array([8.0] * 10 + [1.0] * 80)
    assert balanced_bounds(work, 2).tolist() == [0, 10, 90]
    bounds = balanced_bounds(np.ones(2), 5)
    assert (bounds[0], bounds[-1]) == (0, 2) and (np.diff(bounds) >= 0).all()
