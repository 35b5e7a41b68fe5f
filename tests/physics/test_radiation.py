"""Radiation forces and temperatures, against published numbers and astropy."""

import numpy as np
import pytest
from astropy import constants
from astropy import units as u
from astropy.modeling.physical_models import BlackBody

from diskstir import InputError
from diskstir.inputs.sections import validate
from diskstir.inputs.star import Star
from diskstir.physics import constants as ours
from diskstir.physics import radiation
from diskstir.physics.constants import AU, MICRON, SOLAR_LUMINOSITY, SOLAR_MASS, YEAR


def test_the_constants_are_astropys():
    theirs = [constants.L_sun, constants.pc, 1 * u.Jy, constants.c, constants.h, constants.k_B]
    mine = [SOLAR_LUMINOSITY, ours.PARSEC, ours.JANSKY, ours.SPEED_OF_LIGHT, ours.PLANCK]
    expected = [value.cgs.value for value in (*theirs, constants.sigma_sb)]
    np.testing.assert_allclose([*mine, ours.BOLTZMANN, ours.STEFAN_BOLTZMANN], expected, rtol=1e-14)


def test_beta_and_the_fall_time_are_those_of_burns_lamy_and_soter():
    beta = radiation.beta(MICRON, 1.0, SOLAR_MASS, SOLAR_LUMINOSITY)
    assert beta == pytest.approx(0.57, rel=0.01)
    drift = radiation.drag_drift(AU, MICRON, 1.0, SOLAR_LUMINOSITY)
    assert AU / (-2 * drift) / YEAR == pytest.approx(400 / beta, rel=0.002)


def test_the_solar_wind_adds_a_third_to_the_drag_and_little_to_the_push():
    sun = {"mass": "1 Msun", "luminosity": "1 Lsun"}
    calm, windy = validate(Star, sun), validate(Star, sun | {"wind": "1 solar"})
    assert windy.drag_drift(AU, 1, 1) / calm.drag_drift(AU, 1, 1) == pytest.approx(1.3, abs=0.01)
    assert 1 < windy.blowout_radius(1) / calm.blowout_radius(1) < 1.001
    assert radiation.beta(calm.blowout_radius(2), 2, SOLAR_MASS, SOLAR_LUMINOSITY) == pytest.approx(
        0.5
    )
    assert windy == validate(Star, sun | {"wind": "2e-14 Msun/yr"})


def test_black_bodies():
    assert radiation.blackbody_temperature(AU, SOLAR_LUMINOSITY) == pytest.approx(278.3, abs=0.05)
    wavelengths = np.geomspace(1e-3, 1, 7)
    theirs = BlackBody(50 * u.K)(wavelengths * u.cm).value
    np.testing.assert_allclose(radiation.planck(wavelengths, 50.0), theirs, rtol=1e-10)


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"luminosity": 16}, "needs a unit"),
        ({"luminosity": "16 erg/s"}, "outside"),
        ({"temperature": "8.6 K"}, "outside"),
        ({"wind": "3 Msun"}, "wrong dimension"),
        ({"wind_speed": "400 km/s"}, "wind: needed"),
        ({"teff": "8600 K"}, "temperature"),
    ],
)
def test_a_stars_faults_are_named(keys, cause):
    with pytest.raises(InputError, match=cause):
        validate(Star, {"mass": "1 Msun"} | keys)
