"""The secular coefficients, against their integrals and against published values."""

import numpy as np
import pytest
from scipy.integrate import quad

from diskstir.physics import secular
from diskstir.physics.constants import AU, SOLAR_MASS, YEAR
from diskstir.physics.resonances import distant_resonances


def laplace(m, s, alpha, height=0.0):
    def integrand(angle):
        return np.cos(m * angle) / ((1 + alpha**2) * (1 + height) - 2 * alpha * np.cos(angle)) ** s

    return 2 / np.pi * quad(integrand, 0, np.pi, points=[0.01, 0.1], epsrel=1e-11, limit=200)[0]


@pytest.mark.parametrize("alpha", [0.01, 0.3, 0.5, 0.9, 0.995])
def test_the_laplace_coefficients_are_their_integrals(alpha):
    expected = [laplace(m, 1.5, alpha) for m in range(3)]
    assert secular.laplace_coefficients(alpha) == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize(("alpha", "softening"), [(0.5, 0.0), (0.8, 0.05), (1.0, 0.03)])
def test_the_softened_coupling_is_hahns(alpha, softening):
    height = softening**2 / 2
    thick = 3 * alpha**2 * height * (2 + height)
    first, second = (alpha * laplace(m, 1.5, alpha, height) for m in (1, 2))
    steep = [thick * laplace(m, 2.5, alpha, height) for m in (0, 1)]
    expected = np.array([first - steep[0], second - steep[1], first]) / 8
    assert secular.coupling(2.0, 2 * alpha, softening) == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize("e", [0.0, 0.2, 0.6])
def test_an_eccentric_planet_has_the_multipole_limits(e):
    def gain(a):
        return np.divide(secular.eccentric_coupling(a, 1.0, e), secular.coupling(a, 1.0))[:2]

    assert gain(200.0) == pytest.approx([1 + 1.5 * e**2, 1 + 0.75 * e**2], rel=1e-3)
    assert gain(0.002) == pytest.approx([(1 - e**2) ** -1.5, (1 - e**2) ** -2.5], rel=1e-3)


def test_the_crossing_time_of_a_distant_planet_is_mustill_and_wyatts():
    def both(planet_a):
        orbits = 60 * AU, SOLAR_MASS, 1e-3 * SOLAR_MASS, planet_a * AU, 0.1
        return secular.crossing_time(*orbits), secular.mustill_wyatt_time(*orbits)

    assert both(5)[1] / YEAR == pytest.approx(383e6, rel=2e-3)
    for own, closed in (both(2), both(3000)):
        assert own == pytest.approx(closed, rel=0.02)


def test_the_two_to_one_resonances_have_the_tabulated_strengths():
    """Murray & Dermott's 0.4284 outside the planet and 1.1905 α inside it."""
    outer, inner = (each for each in distant_resonances(0.0) if each.order == 1)
    assert (outer.strength, inner.strength) == pytest.approx((0.4284, 1.1905 * 0.63), rel=1e-3)
    assert outer.name == inner.name == "2:1"
