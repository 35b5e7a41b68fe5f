"""Observables of results, against closed forms and against each other."""

import numpy as np
import pytest
from astropy import units as u
from astropy.io import fits
from astropy.modeling.physical_models import BlackBody
from astropy.wcs import WCS
from dust.materials import GLASS
from library.collisional import SUN, cascade, result_of
from pytest import approx

import diskstir
from diskstir.cli import main
from diskstir.dust.rings import Rings, View
from diskstir.physics.constants import AU, EARTH_MASS, SOLAR_LUMINOSITY

pytestmark = pytest.mark.filterwarnings("error")
MM = {"wavelength": "1 mm", "distance": "10 pc"}
DUSTY = cascade("0.77 um")


def ring(*more, star=SUN, **changes):
    grains = {"name": "grains", "count": 1e27, "radius": "50 um", "e": 0.04, "i": 0.02} | changes
    grid = {"inner": "49.5 au", "outer": "50.5 au", "annuli": 1}
    run = {"star": star, "grid": grid, "populations": [grains, *more], "times": ["1 yr"]}
    return result_of(run | {"velocities": "fixed"})


def moment(image, angle):
    """The rms extent along a position angle in degrees."""
    along = image["north"] * np.cos(np.radians(angle)) + image["east"] * np.sin(np.radians(angle))
    return float(np.sqrt((image * along**2).sum() / image.sum()))


def test_a_ring_of_black_bodies_meets_the_closed_forms():
    area = 1e27 * np.pi * (50 * u.um) ** 2
    luminosity = diskstir.fractional_luminosity(ring(), grains="blackbody")
    np.testing.assert_allclose(luminosity, (area / (4 * np.pi * (50 * u.au) ** 2)).to_value(""))
    wavelengths = [24, 70, 850, 1e4] * u.um
    light = BlackBody(278.33 / np.sqrt(50) * u.K)(wavelengths) * u.sr * area / (10 * u.pc) ** 2
    flux = diskstir.sed(ring(), wavelengths=wavelengths, distance=10 * u.pc, grains="blackbody")
    assert flux.dims == ("time", "wavelength") and flux["wavelength"][0] == 24
    np.testing.assert_allclose(flux[-1], light.to_value(u.Jy), rtol=1e-3)
    assert diskstir.dust_mass(ring())[0] == approx(1e27 * 4 / 3 * np.pi * 1.5 * 50e-4**3)


@pytest.mark.parametrize(
    "grains", ["blackbody", "simple", diskstir.SimpleGrains(2), GLASS], ids=type
)
def test_the_spectrum_integrates_to_the_luminosity(grains):
    if grains is GLASS:
        pytest.importorskip("miepython")
        grains = diskstir.MieGrains(GLASS)
    result, wavelengths = (
        result_of(DUSTY).isel(time=-1, batch=slice(15)),
        np.geomspace(1, 1e5, 300) * u.um,
    )
    flux = diskstir.sed(result, wavelengths=wavelengths, distance="10 pc", grains=grains)
    light = -np.trapezoid(flux.values * u.Jy, wavelengths.to(u.Hz, u.spectral()))
    ratio = (4 * np.pi * (10 * u.pc) ** 2 * light).cgs.value / SOLAR_LUMINOSITY
    assert ratio == approx(float(diskstir.fractional_luminosity(result, grains=grains)), rel=3e-3)


def test_the_aspect_ratio_is_that_of_the_grains_that_shine():
    pebbles = {"name": "pebbles", "count": 1e25, "radius": "1 mm", "e": 0.2, "i": 0.1}
    both = ring(pebbles, radius="1 um", count=1e29)
    near, far = (diskstir.observed_aspect_ratio(both, wavelength=x)[0] for x in ("10 um", "1 cm"))
    assert (near, far) == approx((0.02 / np.sqrt(2), 0.1 / np.sqrt(2)), rel=2e-3)
    black = diskstir.observed_aspect_ratio(both, wavelength="1 mm", grains="blackbody")[0]
    assert black == approx(np.sqrt((0.02**2 + 100 * 0.1**2) / 101 / 2))


def test_the_profile_holds_the_flux_and_is_as_wide_as_e_makes_it():
    profile = diskstir.brightness_profile(ring(), wavelength="1 mm")[-1]
    r = profile["separation"].values
    flux = 2 * np.pi * r * profile.values * (r[1] - r[0]) / 10**2
    assert flux.sum() == approx(
        float(diskstir.sed(ring(), wavelengths="1 mm", distance="10 pc")[-1, 0]), rel=1e-3
    )
    variance = np.average((r - 50) ** 2, weights=flux)
    assert variance == approx((0.04 * 50) ** 2 / 2 + 1 / 12, rel=2e-3)


def test_an_image_read_back_has_the_spectrums_flux_and_its_place(tmp_path):
    result, view = result_of(DUSTY), {"inclination": "60 deg", "position_angle": "30 deg"}
    image = diskstir.sky_image(result, **MM, **view, beam="1 arcsec", pixels=100)
    diskstir.save_fits(image, tmp_path / "a.fits", ra="311.3 deg", dec="-31.3 deg")
    with fits.open(tmp_path / "a.fits") as (unit,):
        unit.verify("exception")
        data, header = unit.data.astype(float), unit.header
    flux = diskstir.sed(result, wavelengths="1 mm", distance="10 pc")[-1, 0]
    assert u.Unit(header["BUNIT"]) == u.Jy / u.pixel and header["BMAJ"] == approx(1 / 3600)
    assert data.sum() == approx(float(flux), rel=1e-3)
    star = WCS(header).pixel_to_world(49.5, 49.5)
    assert (star.ra.deg, star.dec.deg) == approx((311.3, -31.3))
    ansa = WCS(header).pixel_to_world(*np.unravel_index(data.argmax(), data.shape)[::-1])
    assert star.position_angle(ansa).deg % 180 == approx(30, abs=3)
    assert star.separation(ansa).arcsec == approx(4.7, abs=0.3)


def test_an_edge_on_ring_is_as_thick_as_its_inclination_and_the_beam():
    view = {"inclination": "90 deg", "position_angle": "20 deg"}
    image = diskstir.sky_image(ring(), **MM, **view, beam=["0.5 arcsec", "0.2 arcsec", "110 deg"])
    assert moment(image, 110) == approx(np.hypot(5 * 0.02 / np.sqrt(2), 0.5 / 2.355), rel=0.01)
    assert moment(image, 20) == approx(5 / np.sqrt(2), rel=0.01)


def test_rings_can_be_offset_and_tilted():
    one = [np.array([x]) for x in (1.0, AU, 0.01 * AU, 0.01, 0.001)]
    offsets = (np.arange(201) - 100) * 0.015
    image = Rings(*one, forced_e=0.2 + 0j).image(View(AU), 0.015, 201)
    # Averaged over time, a body lies 3ae/2 from the star, towards the apocentre.
    assert image.sum(axis=1) @ offsets == approx(-0.3, rel=0.01)
    image = Rings(*one, forced_i=0.1j).image(View(AU, np.pi / 2), 0.015, 201)
    assert offsets @ image @ offsets == approx(-0.1 / 2, rel=0.01)
    edges = np.linspace(0, 2, 401)
    flux = Rings(*one, forced_e=0.2 + 0j).flux_between(edges * AU)
    assert flux @ (edges[1:] - 0.0025) == approx(1 + 0.2**2 / 2, rel=1e-3)


def test_a_forced_ring_glows_at_its_pericentre_or_its_apocentre():
    forced = {"e_cos": 0.1, "e_sin": 0.0, "e_coherent": 0.1}
    result = ring().assign(
        {key: x + 0 * ring()["e"].isel(batch=0, drop=True) for key, x in forced.items()}
    )
    for wavelength, is_pericentre_brighter in (("24 um", True), ("1 cm", False)):
        image = diskstir.sky_image(result, wavelength=wavelength, distance="10 pc", beam="1 arcsec")
        north, south = (image.where(side * image["north"] > 4) for side in (1, -1))
        assert (north.max() > south.max()) == is_pericentre_brighter
        assert float(north.sel(east=0).idxmax()) == approx(4.5, abs=0.1)


def test_a_cascade_that_ends_early_warns_and_can_be_continued():
    whole, cut = (result_of(run).isel(time=-1) for run in (DUSTY, cascade("1 mm")))
    with pytest.warns(diskstir.RangeWarning, match="would give up to 99% of the luminosity"):
        diskstir.fractional_luminosity(cut)
    for function in (diskstir.fractional_luminosity, diskstir.dust_mass):
        assert float(function(cut, extrapolate=True)) == approx(float(function(whole)), rel=0.03)


def test_a_time_without_light_has_a_dark_profile():
    result = ring().copy(deep=True)
    result["number"][0] = 0
    profile = diskstir.brightness_profile(result, wavelength="1 mm")
    assert not profile[0].any() and profile[1].any()


def test_dust_mass_of_a_power_law():
    mass = diskstir.dust_mass(result_of(DUSTY), largest="30 m")[0]
    assert mass == approx(0.1 * EARTH_MASS * (30**0.5 - 1) / (1000**0.5 - 1), rel=0.02)


@pytest.mark.parametrize(
    ("changes", "words"),
    [({"radius": "1 km", "count": 1e9}, "dust that they would make"), ({"count": 1e34}, "thick")],
)
def test_a_result_that_cannot_give_the_light_says_so(changes, words):
    with pytest.warns(diskstir.RangeWarning, match=words):
        assert diskstir.fractional_luminosity(ring(**changes))[0] > 0


def test_a_small_field_and_short_optical_constants_warn():
    with pytest.warns(diskstir.RangeWarning, match="holds only"):
        diskstir.sky_image(ring(), **MM, size="9 arcsec")
    pytest.importorskip("miepython")
    optical = {"wavelength (um)": [0.1, 10], "n": [1.6, 1.6], "k": [0.1, 0.1]}
    with pytest.warns(diskstir.RangeWarning, match="extrapolated"):
        diskstir.sed(ring(), wavelengths="5 um", distance="10 pc", grains=optical)


def test_a_star_without_light_is_named_and_can_be_given_some():
    dark = ring(star={"mass": "1 Msun"})
    with pytest.raises(diskstir.InputError, match=r"star\.luminosity"):
        diskstir.sed(dark, distance="10 pc", grains="blackbody")
    with pytest.raises(diskstir.InputError, match=r"star\.temperature"):
        diskstir.fractional_luminosity(dark)
    lit = diskstir.sed(dark, distance="10 pc", luminosity="1 Lsun", temperature="5772 K")
    assert lit.identical(diskstir.sed(ring(), distance="10 pc"))


def test_selections_add_up():
    result = result_of(DUSTY)
    whole = diskstir.fractional_luminosity(result)
    parts = [result.isel(batch=0), result.isel(batch=slice(1, None), annulus=0)]
    np.testing.assert_allclose(sum(map(diskstir.fractional_luminosity, parts)), whole)
    by_distance = diskstir.fractional_luminosity(result.swap_dims(annulus="a").sel(time=1e8))
    assert by_distance.identical(whole.sel(time=1e8))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"inclination": 60}, "inclination: needs a unit"),
        ({"beam": "1 au"}, "beam: wrong dimension"),
        ({"distance": "50 au"}, "from the observer"),
        ({"pixels": 1e6}, "pixels"),
        ({"time": "3 yr"}, "not stored"),
        ({"extrapolate": True}, "only a run with collisions"),
    ],
)
def test_bad_arguments_are_named(arguments, cause):
    with pytest.raises(diskstir.InputError, match=cause):
        diskstir.sky_image(ring(), **(MM | arguments))


@pytest.mark.parametrize(
    "words",
    [
        ["luminosity"],
        ["mass", "--largest", "1 mm"],
        ["sed", "--distance", "10 pc"],
        ["thickness", "--wavelength", "1 mm"],
        ["profile", "--wavelength", "70 um", "--time", "10 Myr"],
        ["image", "--wavelength", "1 mm", "--distance", "10 pc", "--beam", "1 arcsec"],
    ],
    ids=lambda words: words[0],
)
def test_the_command_writes_figures_and_values(tmp_path, monkeypatch, words):
    monkeypatch.chdir(tmp_path)
    diskstir.save_result(result_of(DUSTY), "belt.nc")
    assert main(["observe", *words, "belt.nc", "-o", "a.png", "-o", "a.nc"]) == 0
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.nc", "a.png", "belt.nc"]
    assert main(["observe", *words, "belt.nc", "-o", "belt.nc"]) == 2


def test_the_command_names_missing_and_misplaced_flags(capsys):
    assert main(["observe", "sed", "belt.nc"]) == 2
    assert main(["observe", "mass", "belt.nc", "--beam", "1 arcsec"]) == 2
    assert capsys.readouterr().err.splitlines() == [
        "error: sed needs --distance",
        "error: --beam does not go with mass",
    ]
