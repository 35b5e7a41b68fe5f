"""Numbers of bodies, against quadrature and closed forms."""

from itertools import pairwise

import numpy as np
import pytest
from inputs.samples import disk_with
from scipy.integrate import quad

from diskstir.physics.constants import AU, EARTH_MASS, KM

TABLE = [(41.0, 0.0), (44.0, 2.0), (47.5, 0.5), (93.0, 1.0)]
PROFILES = {
    "power law": (
        {"value": "2 g/cm2", "at": "70 au", "slope": -1.5},
        lambda a: 2 * (a / 70) ** -1.5,
    ),
    "slope -2": ({"value": "2 g/cm2", "at": "70 au", "slope": -2}, lambda a: 2 * (a / 70) ** -2),
    "uniform": ("2 g/cm2", lambda a: 2),
    "ring": (
        {"peak": "2 g/cm2", "centre": "90 au", "sigma": "8 au"},
        lambda a: 2 * np.exp(-((a - 90) ** 2) / 128),
    ),
    "ring by FWHM": (
        {"peak": "2 g/cm2", "center": "90 au", "fwhm": "20 au"},
        lambda a: 2 * 0.5 ** ((a - 90) / 10) ** 2,
    ),
    "table": (
        {"table": [[f"{a} au", f"{sigma} g/cm2"] for a, sigma in TABLE]},
        lambda a: np.interp(a, *np.transpose(TABLE), left=0, right=0),
    ),
}


@pytest.mark.parametrize("between", [(30, 150), (43, 101.5), (72, 73)])
@pytest.mark.parametrize("name", PROFILES)
def test_each_annulus_holds_the_profiles_integral(name, between):
    keys, sigma = PROFILES[name]
    disk = disk_with(surface_density=keys, between=[f"{a} au" for a in between])
    expected = [
        quad(lambda a: 2 * np.pi * a * sigma(a), *ends, points=[a for a, _ in TABLE], epsabs=0)[0]
        for ends in pairwise(np.clip(np.linspace(30, 150, 13), *between))
    ]
    np.testing.assert_allclose(disk.number[:, 0] * disk.mass / AU**2, expected, rtol=1e-9)


@pytest.mark.parametrize("fwhm", ["1e-3 au", "14 au", "500 au"])
def test_a_ring_takes_its_total_mass(fwhm):
    disk = disk_with(surface_density={"centre": "77 au", "fwhm": fwhm}, total_mass="10 Mearth")
    assert (disk.number * disk.mass).sum() == pytest.approx(10 * EARTH_MASS, rel=1e-12)


def test_a_count_is_spread_evenly_in_a():
    disk = disk_with(surface_density=None, count="1e4", between=["45 au", "65 au"])
    np.testing.assert_allclose(disk.number[:, 0], [0, 2500, 5000, 2500] + [0] * 8, rtol=1e-12)


def test_rounded_edges_leave_no_slivers():
    grid = {"inner": "0.9110375 au", "outer": "1.088963 au", "annuli": 55, "spacing": "linear"}
    ends = ["0.9433875 au", "1.056613 au"]
    number = disk_with(grid=grid, surface_density=None, count=805, between=ends).number[:, 0]
    np.testing.assert_allclose(number, [0] * 10 + [23] * 35 + [0] * 10, rtol=1e-4)
    assert number.sum() == pytest.approx(805, rel=1e-13)


def test_a_range_thinner_than_a_sliver_keeps_its_bodies():
    disk = disk_with(surface_density=None, count=8, between=["49.999999 au", "50.000003 au"])
    np.testing.assert_allclose(disk.number[1:3, 0], [2, 6], rtol=1e-6)


def test_the_papers_log_grid():
    outer = 30 * (1.00625 / 0.99375) ** 128
    disk = disk_with(grid={"inner": "30 au", "outer": f"{outer} au", "annuli": 128})
    np.testing.assert_allclose(disk.width / disk.a, 0.0125, rtol=1e-11)


def test_equal_mass_batches_hang_from_the_largest():
    disk = disk_with(radius=None, sizes={"largest": "500 km", "batches": 6, "mass_ratio": 1000})
    np.testing.assert_allclose(disk.radius / KM, [0.005, 0.05, 0.5, 5, 50, 500], rtol=1e-14)
    whole = disk_with()
    np.testing.assert_allclose(disk.number * disk.mass, np.tile(whole.number * whole.mass / 6, 6))


@pytest.mark.parametrize(("ratio", "batches"), [(1000, 6), (31.6, 11), (5.6, 21), (2, 51)])
def test_smallest_stands_in_for_batches(ratio, batches):
    disk = disk_with(
        radius=None, sizes={"largest": "500 km", "smallest": "5 m", "mass_ratio": ratio}
    )
    assert len(disk.mass) == batches
    np.testing.assert_allclose(disk.mass[1:] / disk.mass[:-1], ratio)


def test_a_power_law_has_its_slope():
    sizes = {"smallest": "1 km", "largest": "100 km", "batches": 9, "q": 3.5}
    disk = disk_with(radius=None, sizes=sizes, surface_density=None, total_mass="1 Mearth")
    number = disk.number.sum(axis=0)
    # A batch spans dr ∝ r, except at the two ends.
    slope = np.polyfit(np.log(disk.radius[1:-1]), np.log(number / disk.radius)[1:-1], 1)[0]
    assert (slope, disk.radius[0]) == pytest.approx((-3.5, KM))


def test_a_list_is_sorted_with_its_shares():
    sizes = {"radii": ["100 km", "1 km"], "mass_fractions": [3, 1]}
    disk = disk_with(radius=None, sizes=sizes, surface_density=None, total_mass="4 Mearth")
    assert disk.radius.tolist() == [KM, 100 * KM]
    np.testing.assert_allclose(disk.number.sum(axis=0) * disk.mass / EARTH_MASS, [1, 3])


def test_placed_bodies_land_in_their_annuli():
    disk = disk_with(surface_density=None, at=["150 au", "30 au", "65 au", "66 au"])
    assert disk.number[:, 0].tolist() == [1, 0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 1]
    np.testing.assert_allclose(disk.placed[0] / AU, [30, 65, 66, 150])
