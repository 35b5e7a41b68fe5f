"""Objects that carry a unit or a mask, in a run given as a mapping."""

import numpy as np
import pytest
import xarray as xr
from astropy import units as u
from astropy.table import Column, MaskedColumn
from astropy.utils.masked import Masked
from inputs.samples import RUN, run_with

from diskstir import InputError, load_run
from diskstir.inputs.fields import as_list
from diskstir.inputs.units import ANGLE, BODY_MASS, SURFACE_DENSITY


@pytest.mark.parametrize(
    "masked",
    [np.ma.masked, np.ma.array(0.1, mask=True), Masked(0.1, True), Masked(3 * u.deg, True)],
)
def test_a_masked_value_is_refused(masked):
    with pytest.raises(InputError, match=r"\.i: is masked"):
        load_run(run_with(i=masked))


@pytest.mark.parametrize(
    "times",
    [MaskedColumn([1, 2], mask=[False, True], unit="Myr"), Masked([1, 2] * u.Myr, [False, True])],
)
def test_a_masked_element_is_refused(times):
    with pytest.raises(InputError, match=r"times\[1\]: is masked"):
        load_run(RUN | {"times": times})


@pytest.mark.parametrize(
    "degrees",
    [
        Column([0.3], unit="deg"),
        Column(["0.3"], unit="deg"),
        Column([0.3], unit=u.Unit("Degrees", parse_strict="silent")),
        Masked([0.3] * u.deg),
        [18] * u.arcmin,
        xr.DataArray([0.3], attrs={"units": "deg"}),
        xr.DataArray([0.3] * u.deg),
    ],
)
def test_an_arrays_unit_reaches_its_elements(degrees):
    assert [ANGLE.parse(one) for one in as_list(degrees, 9)] == pytest.approx([np.radians(0.3)])


@pytest.mark.parametrize("library", ["pint", "unyt"])
def test_other_libraries_convert_their_own_units(library):
    module = pytest.importorskip(library)
    units = module.UnitRegistry() if library == "pint" else module
    for degrees in (0.3 * units.degree, np.array([0.3]) * units.degree):
        assert ANGLE.parse(as_list(degrees, 9)[0]) == pytest.approx(np.radians(0.3))
    assert SURFACE_DENSITY.parse(10 * units.kg / units.m**2) == pytest.approx(1)


def test_a_unit_of_an_unknown_library_is_refused():
    class Number(float):
        units = "degree"

    class Array(np.ndarray):
        units = "degree"

    for value in (Number(0.3), np.array(0.3).view(Array), np.array([0.3]).view(Array)):
        with pytest.raises(InputError, match="cannot read the unit"):
            ANGLE.parse(as_list(value, 9)[0])


def test_the_electron_is_never_taken_for_the_earth():
    assert BODY_MASS.parse(1e50 * u.M_e) == pytest.approx(9.10938e22, rel=1e-5)
    for measure, text in (
        (BODY_MASS, "1 M_e"),
        (BODY_MASS, "1 me"),
        (SURFACE_DENSITY, "1 M_e/au2"),
    ):
        with pytest.raises(InputError, match="electron"):
            measure.parse(text)


@pytest.mark.parametrize("unit", [u.MJ, u.mJ, u.G, u.kG])
def test_astropys_units_that_are_spelt_like_our_masses_are_no_masses(unit):
    with pytest.raises(InputError, match="wrong dimension"):
        BODY_MASS.parse(1 * unit)
