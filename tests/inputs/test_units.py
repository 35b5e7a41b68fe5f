"""Numbers and quantities as typed, against astropy."""

import numpy as np
import pytest
from astropy import constants
from astropy import units as u
from hypothesis import given, settings
from hypothesis import strategies as st

from diskstir import InputError
from diskstir.inputs import units
from diskstir.inputs.numbers import parse_boolean, parse_integer, parse_number
from diskstir.physics import constants as ours

SPELLINGS = {
    (units.DISTANCE, u.au): ["au", "AU", "Au", "A.U.", "astronomical units"],
    (units.DISTANCE, u.pc): ["pc"],
    (units.RADIUS, u.km): ["km", "KM", "kilometres"],
    (units.RADIUS, u.m): ["m"],
    (units.RADIUS, u.cm): ["cm"],
    (units.RADIUS, u.mm): ["mm"],
    (units.RADIUS, u.Mm): ["Mm"],
    (units.RADIUS, u.um): ["um", "µm", "micron"],
    (units.RADIUS, u.R_earth): ["Rearth", "R_earth"],
    (units.STAR_MASS, u.M_sun): ["solMass", "Msun", "M_sun", "M☉", "M⊙", "MSUN", r"$M_\odot$"],
    (units.DISK_MASS, u.M_earth): ["Mearth", "M_Earth", "M⊕", "earthMass", "M_E"],
    (units.DISK_MASS, u.M_jup): ["Mjup", "M_J"],
    (units.BODY_MASS, u.g): ["g"],
    (units.BODY_MASS, u.kg): ["kg"],
    (units.TIME, u.s): ["s"],
    (units.TIME, u.day): ["d", "day"],
    (units.TIME, u.yr): ["yr", "years"],
    (units.TIME, u.kyr): ["kyr"],
    (units.TIME, u.Myr): ["Myr", "Myrs", "MYR", "Ma"],
    (units.TIME, u.Gyr): ["Gyr", "gyr"],
    (units.DENSITY, u.g / u.cm**3): [
        *("g/cm3", "g/cm^3", "g/cm**3", "g cm-3", "g/cm³", "g cm⁻³", "g cm^-3", "g cm−3"),
        *("g·cm⁻³", "g.cm-3", "g / cm3", "g/cc", "G/CM3", "g cm^{-3}"),
    ],
    (units.DENSITY, u.kg / u.m**3): ["kg/m3", "kg m-3", "KG/M3"],
    (units.SURFACE_DENSITY, u.g / u.cm**2): ["g/cm2", "g/cm²", "g cm-2", "g per cm2"],
    (units.SURFACE_DENSITY, u.M_earth / u.au**2): ["Mearth/au2", "M⊕ AU-2", "M_earth/AU^2"],
    (units.SPEED, u.m / u.s): ["m/s", "m s-1"],
    (units.SPEED, u.cm / u.s): ["cm/s"],
    (units.SPEED, u.km / u.s): ["km/s"],
    (units.SPECIFIC_ENERGY, u.erg / u.g): ["erg/g", "erg g-1"],
    (units.SPECIFIC_ENERGY, u.J / u.kg): ["J/kg"],
    (units.LUMINOSITY, u.L_sun): ["Lsun", "L_sun", "L☉", "solLum"],
    (units.TEMPERATURE, u.K): ["K", "kelvin"],
    (units.MASS_LOSS, u.M_sun / u.yr): ["Msun/yr", "M☉ yr-1", "solMass / yr"],
    (units.MASS_LOSS, u.g / u.s): ["g/s"],
    (units.ANGLE, u.deg): ["deg", "°"],
    (units.ANGLE, u.rad): ["rad", ""],
}


@pytest.mark.parametrize(("measure", "unit"), SPELLINGS, ids=str)
def test_spellings_give_astropys_value(measure, unit):
    from_quantity = measure.parse(2.5 * unit)
    assert from_quantity == pytest.approx((2.5 * unit).cgs.value, rel=1e-13, abs=0)
    for spelling in SPELLINGS[measure, unit]:
        assert measure.parse(f"2.5 {spelling}") == from_quantity, spelling
        assert measure.parse(f"2.5{spelling}") == from_quantity, spelling


def test_every_factor_of_the_table_is_checked_above():
    checked = [(measure.dimension, (1 * unit).cgs.value) for measure, unit in SPELLINGS]
    for dimension, factor in set(units.EVERYDAY.values()):
        assert (dimension, pytest.approx(factor, rel=1e-14)) in checked


def test_constants_are_astropys():
    theirs = [constants.G, constants.au, constants.M_sun, constants.M_earth, 1 * u.yr]
    mine = [ours.G, ours.AU, ours.SOLAR_MASS, ours.EARTH_MASS, ours.YEAR]
    np.testing.assert_allclose(mine, [value.cgs.value for value in theirs], rtol=1e-15)


@pytest.mark.parametrize(
    "typed",
    [
        "1e-3",
        "1.0E-03",
        "1e−3",
        " .001 ",
        "+0.001",
        "1d-3",
        "1×10⁻³",
        "1 x 10^-3",
        "10**-3",
        "1/1000",
    ],
)
def test_a_thousandth(typed):
    assert parse_number(typed) == 0.001


@pytest.mark.parametrize("typed", ["1e3", "1.0e3", "1_000", "01000", "10³", 1e3, np.int64(1000)])
def test_a_thousand(typed):
    assert parse_integer(typed) == 1000


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        (100, "needs a unit of length"),
        ("1e3", "needs a unit of length"),
        ("3 Msun", "wrong dimension.*mass, not of length"),
        ("3 km2", "wrong dimension.*area"),
        (3 * u.K, "wrong dimension.*temperature"),
        ("3 furlongs", "unknown unit"),
        ("3 M", "unknown unit"),
        ("3 (5 km)", "unknown unit"),
        ("1,5 km", "comma.*ambiguous"),
        ("1,500 km", "comma.*ambiguous"),
        ("1 500 km", "not a number"),
        ("30-50 au", "not a number"),
        ("1.2.3 km", "not a number"),
        ("NaN km", "not a finite"),
        (np.nan * u.km, "not a finite"),
        ("1e999 km", "not a finite"),
        (10**400, "not a finite"),
        ("1e200 km", "beyond any physical"),
        ([1, 2] * u.km, "one number"),
        (True, "one number"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_refusals_name_the_cause(typed, cause):
    with pytest.raises(InputError, match=cause):
        units.RADIUS.parse(typed)


def test_a_milliyear_is_taken_for_a_slip():
    with pytest.raises(InputError, match="write Myr"):
        units.TIME.parse("10 myr")


def test_switches():
    assert [parse_boolean(word) for word in ("false", "No", "OFF", 0, False)] == [False] * 5
    assert [parse_boolean(word) for word in ("True", "yes", "on", 1, np.True_)] == [True] * 5
    with pytest.raises(InputError, match="true or false"):
        parse_boolean("maybe")


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.integers(1, 10**9), st.integers(-8, 8))
def test_the_unit_typed_leaves_no_trace(digits, power):
    for measure, small, large in ((units.DISTANCE, "m", "km"), (units.TIME, "Myr", "Gyr")):
        value = measure.parse(f"{digits}e{power} {large}")
        assert measure.parse(f"{digits}e{power + 3} {small}") == value
        assert measure.parse(measure.format(value)) == value


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.text("0123456789.eE-+ ^*/()kmgcauM³⁻,_", max_size=12))
def test_any_text_gives_a_number_or_an_input_error(text):
    try:
        assert np.isfinite(units.RADIUS.parse("1" + text))
    except InputError as error:
        assert len(str(error)) < 200
