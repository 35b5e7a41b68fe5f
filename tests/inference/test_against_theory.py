"""Inference against forward runs that share none of its set-up, and against closed forms."""

import numpy as np
import pytest
from astropy import constants, units
from inference.sample_belts import BELT, seen_at, thickness_at
from scipy.integrate import quad
from scipy.optimize import brentq

import diskstir
from diskstir.inference import one_zone
from diskstir.inference.assumptions import Assumptions
from diskstir.inference.sizes import fine_sizes, largest_bodies, lobatto_rule
from diskstir.inference.star import main_sequence_mass
from diskstir.physics.constants import AU, EARTH_MASS, KM, SOLAR_MASS, YEAR, G
from diskstir.physics.integrals import stirring_integrals

pytestmark = pytest.mark.filterwarnings("ignore::diskstir.RangeWarning")

ONE_ZONE = BELT | {"annuli": 1, "width": "60 au", "age": "5 Gyr"}
"""So old that the bodies are small and e is over 100 Hill units, where the formula applies."""
NO_SHATTERING = {"shattering_speed": "0.1 cm/s"}
"""Met from the start, which spares the runs for the least mass."""


def forward(star, age, radius, fwhm, mass, sizes):
    """On a linear grid that is not the one of the inference."""
    reach = min(1.3 * fwhm, 0.95 * radius)
    step = reach / 10.5
    outside = round((1.3 * fwhm - reach) / step)
    grid = {"inner": f"{radius - reach} au", "outer": f"{radius + reach + outside * step} au"}
    swarm = {"name": "swarm", "total_mass": f"{mass} Mearth", "sizes": sizes, "e": 1e-3, "i": 5e-4}
    return diskstir.simulate(
        {
            "star": {"mass": f"{star} Msun"},
            "grid": grid | {"annuli": 21 + outside, "spacing": "linear"},
            "populations": [
                swarm | {"surface_density": {"centre": f"{radius} au", "fwhm": f"{fwhm} au"}}
            ],
            "times": [f"{age} Myr"],
        }
    )


def binned(largest, q):
    """The power law from 1 km in plain bins, each with its exact mass, at its middle."""
    edges = np.append(np.geomspace(1, largest / 10, 4)[:-1], np.geomspace(0.1, 1, 17) * largest)
    radii = [f"{radius} km" for radius in np.sqrt(edges[1:] * edges[:-1])]
    return {"radii": radii, "mass_fractions": np.abs(np.diff(edges ** (4 - q))).tolist()}


def recovered(star, age, radius, fwhm, mass, sizes, **options):
    return diskstir.infer_belt(
        star_mass=f"{star} Msun",
        age=f"{age} Myr",
        radius=f"{radius} au",
        width=f"{fwhm} au",
        disk_mass=f"{mass} Mearth",
        aspect_ratio=thickness_at(forward(star, age, radius, fwhm, mass, sizes), radius),
        **options,
        **NO_SHATTERING,
    ).largest_radius_km


SYNTHETIC = [
    # star, age, radius, FWHM, disk mass; largest radius, q
    ((0.5, 20, 35, 15, 10), 1500, 3.5),
    ((2.0, 400, 140, 10, 50), 800, 3.5),
    ((1.2, 2000, 100, 130, 300), 200, 3.0),
    ((1.8, 12, 70, 40, 1000), 5000, 4.3),
]


@pytest.mark.parametrize(("belt", "largest", "q"), SYNTHETIC)
def test_a_synthetic_belt_is_recovered(belt, largest, q):
    assert recovered(*belt, binned(largest, q), q=q) == pytest.approx(largest, rel=0.004)


@pytest.mark.parametrize("weights", [{"q": 4, "continuous": False}, {"q": 4}, {"q": 3.5}])
def test_a_ladder_of_sizes_means_what_it_does_in_a_run_file(weights):
    ladder = {"batches": 6, "mass_ratio": 1000, **weights}
    found = recovered(3, 100, 70, 30, 100, {"largest": "500 km", **ladder}, **ladder)
    assert found == pytest.approx(500, rel=0.002)


def test_a_run_files_continuous_law_is_recovered():
    sizes = {"largest": "800 km", "smallest": "1 km", "batches": 40, "q": 3.5}
    assert recovered(2.0, 400, 140, 10, 50, sizes) == pytest.approx(800, rel=0.002)


def test_the_usual_formula_by_hand():
    result = diskstir.infer_belt(**ONE_ZONE, batches=1)
    star, a = 1.5 * units.Msun, 80 * units.au
    mass = 4 / 3 * np.pi * 1.5 * units.g / units.cm**3 * (result.one_zone_radius_km * units.km) ** 3
    omega = np.sqrt(constants.G * star / a**3)
    rate = 40 / (2 * np.pi) * omega * (80 / 60) * (mass / star) * (100 * units.Mearth / star)
    e = float(2 * 5 * units.Gyr * rate) ** 0.25
    assert e / 2 / np.sqrt(2) == pytest.approx(0.03, rel=1e-9)


def test_the_coulomb_form_has_the_constants_of_the_two_body_integrals():
    def imbalance(beta):
        p, q, *_ = stirring_integrals(1.0, beta)
        return q / p - beta**2

    beta = brentq(imbalance, 0.45, 0.7)
    assert beta == pytest.approx(one_zone.SETTLED_I_OVER_E, abs=5e-4)
    c_e = 8 * stirring_integrals(1.0, beta)[0] / (np.pi * beta)
    assert c_e == pytest.approx(one_zone.C_E_PER_LOGARITHM, abs=0.01)


def formula_age(radius_km, disk_mearth, pair=1):
    """The Myr in which de⁴/dt = 2/T reaches the belt's thickness, with C_e = 5.16 A(e) / pair.

    `pair` is 2 for equal bodies, as e₁₂² and the pair's mass are then twice one body's.
    """
    star, mass = 1.5 * SOLAR_MASS, 4 / 3 * np.pi * 1.5 * (radius_km * KM) ** 3
    omega = np.sqrt(G * star / (80 * AU) ** 3)
    rate = 5.16 / pair / np.pi * omega * (80 / 60) * mass * disk_mearth * EARTH_MASS / star**2

    def slowness(e):
        e_hill = e * np.sqrt(pair) / (pair * mass / (3 * star)) ** (1 / 3)
        return 4 * e**3 / np.log1p((0.546 * (1 + 0.546**2) * e_hill**3 / 12) ** 2)

    last = 0.03 * np.sqrt(2) / 0.546
    return quad(slowness, last / 10, last)[0] / rate / (1e6 * YEAR)


def test_one_zone_with_cold_stirrers_of_one_size_matches_the_formula():
    """Small bodies that hold nearly all the mass keep the stirrers cold, as the formula has it."""
    two_sizes = {"batches": 2, "mass_ratio": 1e12, "q": 5, "continuous": False}
    ours = diskstir.infer_belt(**ONE_ZONE | {"disk_mass": "100010 Mearth"}, **two_sizes)
    formula = diskstir.infer_belt(**ONE_ZONE | {"disk_mass": "10 Mearth"}, batches=1)
    assert ours.largest_radius_km == pytest.approx(formula.one_zone_coulomb_radius_km, rel=0.03)
    assert formula_age(ours.largest_radius_km, 10) == pytest.approx(5000, rel=0.015)
    assert 0.03 * np.sqrt(2) / ours.model_e == pytest.approx(0.546, rel=0.02)


def test_equal_bodies_in_one_zone_stir_at_half_the_formulas_rate():
    ours = diskstir.infer_belt(**ONE_ZONE, batches=1)
    assert formula_age(ours.largest_radius_km, 100, pair=2) == pytest.approx(5000, rel=0.015)


@pytest.mark.parametrize("speed", [None, "100 m/s"])
def test_the_least_mass_shatters_just_at_the_age(speed):
    result = diskstir.infer_belt(**BELT | {"aspect_ratio": None}, shattering_speed=speed)
    longer = diskstir.simulate(result.shattering_run | {"times": ["45 Myr", "55 Myr"]})
    onset = diskstir.shattering_time(longer, speed=speed)
    assert float(onset[np.abs(longer["a"].values - 80).argmin()]) == pytest.approx(50e6, rel=5e-3)
    assert float(seen_at(longer, 80)["radius"]) == 1
    assert float(longer["radius"][-1]) == 500


def test_the_lobatto_rule_is_the_textbook_one_for_a_flat_weight():
    nodes, weights = lobatto_rule(*np.polynomial.legendre.leggauss(20), (-1.0, 1.0), 5)
    assert nodes == pytest.approx([-1, -((3 / 7) ** 0.5), 0, (3 / 7) ** 0.5, 1], abs=1e-12)
    assert weights == pytest.approx([1 / 10, 49 / 90, 32 / 45, 49 / 90, 1 / 10])


@pytest.mark.parametrize("q", [0, 2.5, 3.5, 4.5, 9])
@pytest.mark.parametrize("largest", [1.1, 3000])
def test_the_batches_hold_the_power_laws_mass_and_mean_body_mass(q, largest):
    fine = fine_sizes(Assumptions(q=q), largest * KM)
    radii, shares = lobatto_rule(*fine, (KM, largest * KM), 5)
    mean_cube = (largest ** (7 - q) - 1) / (7 - q) * (4 - q) / (largest ** (4 - q) - 1)
    assert shares.min() > 0
    assert (shares.sum(), shares @ (radii / KM) ** 3) == pytest.approx((1, mean_cube), rel=1e-8)


def test_the_count_of_largest_bodies():
    bodies = 100 * EARTH_MASS / (4 / 3 * np.pi * 1.5 * (900 * KM) ** 3)
    expected = bodies * (2 ** (2.5 / 3) - 1) / 5 / (1 - 1 / 30)
    assert largest_bodies(Assumptions(), 900 * KM, 100 * EARTH_MASS) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("luminosity", "mass"), [(0.23 * 0.2**2.3, 0.2), (0.6**4, 0.6), (1, 1), (1.4 * 3**3.5, 3)]
)
def test_the_mass_luminosity_relation(luminosity, mass):
    assert main_sequence_mass(luminosity) == pytest.approx(mass * SOLAR_MASS)
