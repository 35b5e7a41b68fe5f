"""Grains on plain arrays, against closed forms and miepython itself."""

import numpy as np
import pytest
from dust.materials import GLASS
from scipy.special import gamma, zeta

from diskstir import InputError
from diskstir.dust.emission import Emission, star_flux
from diskstir.dust.grains import MieGrains, SimpleGrains, as_grains, ray_efficiency
from diskstir.inputs.optical_constants import read_optical_constants
from diskstir.physics.constants import AU, JANSKY, MICRON, PARSEC, SOLAR_LUMINOSITY, SPEED_OF_LIGHT

SUN = SOLAR_LUMINOSITY, 5772.0
WAVELENGTHS = np.geomspace(0.02 * MICRON, 10, 1500)


def luminosity_of(flux):
    frequency = SPEED_OF_LIGHT / WAVELENGTHS
    return -4 * np.pi * PARSEC**2 * JANSKY * np.trapezoid(flux, frequency, axis=0)


def test_black_bodies_have_the_textbook_temperature():
    warmth = Emission([1e-4, 1e5], 16 * SOLAR_LUMINOSITY, 8600, "blackbody").temperature(100 * AU)
    assert warmth == pytest.approx(278.3 * 2 / 10, rel=2e-4)


@pytest.mark.parametrize("slope", [1, 2])
def test_small_grains_follow_the_closed_form_of_a_power_law(slope):
    radius, black = 3 * MICRON, 278.33 / 100
    moment = gamma(4 + slope) * zeta(4 + slope) / (gamma(4) * zeta(4))
    expected = (black**4 * (1.438777 / (2 * np.pi * radius)) ** slope / moment) ** (1 / (4 + slope))
    emission = Emission(radius, *SUN, SimpleGrains(slope))
    assert emission.temperature(1e4 * AU) == pytest.approx([expected], rel=1e-3)


@pytest.mark.parametrize("grains", ["blackbody", "simple", SimpleGrains(2), GLASS], ids=type)
def test_each_grain_emits_what_it_absorbs(grains):
    if grains is GLASS:
        pytest.importorskip("miepython")
    emission, a = Emission([2e-5, 1.3e-4, 0.03, 1e5], *SUN, grains), np.array([0.3, 100]) * AU
    emitted = luminosity_of(emission.flux(a, WAVELENGTHS, PARSEC)) / SOLAR_LUMINOSITY
    np.testing.assert_allclose(emitted, emission.luminosity_ratio(a), rtol=3e-3)


def test_the_stars_spectrum_holds_its_luminosity():
    assert luminosity_of(star_flux(WAVELENGTHS, *SUN, PARSEC)) == pytest.approx(SUN[0], rel=1e-3)


@pytest.mark.parametrize("index", [1.7 + 0.03j, 3.4 + 0.002j, 2 + 1j, 1.3 + 1e-3j])
def test_rays_meet_mies_series_where_they_take_over(index):
    extinction, scattering, *_ = pytest.importorskip("miepython").efficiencies_mx(index, 300.0)
    rays = ray_efficiency(np.array([index]), np.array([300.0]))
    assert rays == pytest.approx([extinction - scattering], rel=0.06)


def test_mie_spheres_between_the_computed_wavelengths():
    mie = pytest.importorskip("miepython")
    grains = MieGrains({"wavelength (um)": [0.01, 1e4], "n": [1.7, 1.7], "k": [0.03, 0.03]})
    size = np.geomspace(0.1, 2000, 23)
    extinction, scattering, *_ = mie.efficiencies_mx(1.7 - 0.03j, size)
    ours = grains.efficiency([10 * MICRON], 2 * np.pi * 10 * MICRON / size)[0]
    np.testing.assert_allclose(ours, extinction - scattering, rtol=0.06)


def test_small_mie_spheres_absorb_as_rayleigh_says():
    pytest.importorskip("miepython")
    grains = MieGrains({"wavelength (um)": [1, 1e4], "n": [2, 2], "k": [0.1, 0.1]})
    m, size = 2 + 0.1j, 2 * np.pi * 1.1 / 1000
    expected = 4 * size * ((m**2 - 1) / (m**2 + 2)).imag
    assert grains.efficiency([1.1 * MICRON], [0.1]).item() == pytest.approx(expected, rel=5e-3)


@pytest.mark.parametrize(
    "text",
    [
        "wavelength (um),n,k\n0.5,1.7,0.03\n100,3.1,0.5\n",
        "My glass\n# lambda[nm]  k  n\n1e5 -0.5 3.1\n500 -0.03 1.7\n",
        "wl;n;k\nµm;;\n0,5;1,7;0,03\n100;3,1;0,5\n",
    ],
)
def test_optical_constants_as_people_write_them(tmp_path, text):
    (tmp_path / "nk.txt").write_text(text, encoding="utf-8")
    expected = [[5e-5, 1e-2], [1.7, 3.1], [0.03, 0.5]]
    np.testing.assert_allclose(read_optical_constants(tmp_path / "nk.txt"), expected)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("0.5 1.7 0.03\n100 3.1 0.5\n", "no header row"),
        ("wavelength,n,k\n0.5,1.7,0.03\n100,3.1,0.5\n", "needs a unit"),
        ("wavelength (um),n\n0.5,1.7\n100,3.1\n", "no columns for k"),
        ("wavelength (um),n,k\n0.5,1.7,0.03\n0.5,3.1,0.5\n", "two different rows"),
        ("wavelength (um),n,k\n0.5,1.7,0\n100,3.1,0\n", "absorb nothing"),
        ("wavelength (um),n,k\n0.5,1.7,0.1\n100,-3,0\n", "line 3.*no refractive index"),
    ],
)
def test_faults_of_optical_constants_are_named(tmp_path, text, cause):
    (tmp_path / "nk.txt").write_text(text)
    with pytest.raises(InputError, match=cause):
        read_optical_constants(tmp_path / "nk.txt")


def test_a_misspelt_kind_of_grain():
    with pytest.raises(InputError, match="did you mean 'blackbody'"):
        as_grains("blakbody")
