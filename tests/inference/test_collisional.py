"""The collisional mode: belts made by forward runs, and belts that the data do not fix."""

import json
from dataclasses import asdict

import numpy as np
import pytest
from inference.sample_belts import read_rows, write_catalogue

import diskstir
from diskstir.cli import main
from diskstir.inference.assumptions import Assumptions
from diskstir.inference.belt import Belt
from diskstir.inference.catalogue import read_catalogue
from diskstir.inference.collisional import solve
from diskstir.inference.collisional.model import Cascade, cascade_run
from diskstir.inference.collisional.survey import Survey
from diskstir.inference.region_figure import draw_region
from diskstir.inference.result import COLLISIONAL_COLUMNS, Inference
from diskstir.physics.bodies import body_radius
from diskstir.physics.constants import EARTH_MASS, KM

pytestmark = pytest.mark.filterwarnings("ignore::diskstir.RangeWarning")

BELT = {"star_mass": "1 Msun", "luminosity": 1, "age": "100 Myr", "wavelength": "1.3 mm"}
BELT |= {"radius": "60 au", "width": "40 au", "width_convention": "flat"}
QUICK = {"annuli": 1, "least_radius": "700 km", "compare": False}
LIGHT = {"extrapolate": True}


def seen(run):
    result = diskstir.simulate(run).isel(time=-1)
    return (
        float(diskstir.observed_aspect_ratio(result, wavelength="1.3 mm", **LIGHT)),
        1e3 * diskstir.sed(result, wavelengths="870 um", distance="20 pc", **LIGHT).item(),
    )


@pytest.fixture(scope="module")
def measured():
    """A belt of 150 Mearth and 2000 km, on finer batches and more annuli than the fit has."""
    sizes = {"largest": "2000 km", "smallest": "8 um", "batches": 60, "q": 3.5}
    return seen(
        {
            "star": {"mass": "1 Msun", "luminosity": "1 Lsun", "temperature": "5800 K"},
            "grid": {"inner": "40 au", "outer": "80 au", "annuli": 2, "spacing": "linear"},
            "collisions": {"outcome": "fragment", "smallest": "8 um"},
            "populations": [
                {"name": "belt", "total_mass": "150 Mearth", "surface_density": {"slope": 0}}
                | {"sizes": sizes, "e": 1e-3, "i": 5e-4}
            ],
            "times": ["100 Myr"],
        }
    )


@pytest.fixture(scope="module")
def solved(measured):
    flux = {"flux": f"{measured[1]}±{0.1 * measured[1]} mJy", "flux_wavelength": "870 um"}
    return diskstir.infer_belt(**BELT, **QUICK, **flux, aspect_ratio=measured[0], distance="20 pc")


def test_a_synthetic_belt_is_recovered_in_both_unknowns(solved):
    assert solved.disk_mass_mearth == pytest.approx(150, rel=0.15)
    assert solved.largest_radius_km == pytest.approx(2000, rel=0.15)
    assert solved.disk_mass_low_mearth < solved.disk_mass_mearth < solved.disk_mass_high_mearth
    assert solved.flags == ["missing_errors"]


def test_its_run_gives_the_measurements_back(solved, measured):
    assert seen(solved.run) == pytest.approx(measured, rel=0.015)


def test_the_result_survives_the_workflows_files_and_is_drawn(solved):
    again = Inference(**json.loads(json.dumps(asdict(solved))))
    labels = [text.get_text() for text in draw_region(again, again.region).axes[0].legend_.texts]
    assert {"Fits the aspect ratio", "Fits the flux", "Solution"} <= set(labels)
    assert diskstir.plot_catalogue([again]).axes[1].get_xlabel().startswith("Disk mass")


def test_one_measurement_gives_a_band_through_the_truth_and_no_number(measured, tmp_path):
    header = "name,star_mass_msun,luminosity_lsun,age_myr,radius_au,width_au,aspect_ratio"
    path = write_catalogue(tmp_path, f"A,1,1,100,60,40,{measured[0]}±0.001", header=header)
    flags = ["--mode=collisional", "--width-convention=flat", "--annuli=1", "--compare=no"]
    assert main(["infer", path, *flags, "--least-radius=1500 km", "-o", tmp_path / "o.csv"]) == 0
    (row,) = read_rows(tmp_path / "o.csv")
    assert tuple(row) == COLLISIONAL_COLUMNS
    assert row["disk_mass_mearth"] == row["largest_radius_km"] == row["run_file"] == ""
    assert "one_measurement" in row["flags"].split()
    first = row["band"].split(" | ")[0].split()
    assert first[:2] == ["2000", "km:"] and float(first[2]) < 150 < float(first[4])


@pytest.fixture
def power_laws(monkeypatch):
    """Replace the runs by h ∝ (M R³ t / Δa)^¼ and a dust mass of one's choice."""
    model = {"dust": lambda mass, radius: 0.01 * (mass / 100) ** 0.5 * (2000 / radius)}

    def observe(belt, assumptions, mass, radius):
        mass, radius = mass / EARTH_MASS, radius / KM
        stirred = mass / 100 * (radius / 2000) ** 3 * belt.age / belt.width
        usual = Belt.model_validate(BELT)
        dust = model["dust"](mass, radius) * (2 if assumptions.strength == "basalt" else 1)
        thickness = 0.04 * (stirred * usual.width / usual.age) ** 0.25
        return {"aspect_ratio": thickness, "dust_mass": dust * EARTH_MASS}

    def survey(belt, assumptions, keys, rough=False):
        axes = np.log([EARTH_MASS, 200 * KM]) + np.linspace(0, [10, 4.6], 100)
        mass, radius = np.meshgrid(*np.exp(axes.T), indexing="ij")
        values = observe(belt, assumptions, mass, radius) | {"disk_mass": mass}
        return Survey(keys, *axes.T, np.log(np.stack([values[key] for key in keys], axis=-1)))

    class Instant(Cascade):
        def __init__(self, belt, assumptions, point):
            self.values = observe(belt, assumptions, *point)

        def finish(self):
            return self

        def observe(self, keys):
            return self.values

    def describe(result, cascade, assumptions, mass, radius):
        result.disk_mass_mearth, result.largest_radius_km = mass / EARTH_MASS, radius / KM

    monkeypatch.setattr(Survey, "of", survey)
    monkeypatch.setattr(solve, "Cascade", Instant)
    monkeypatch.setattr(solve, "cascade_run", lambda belt, assumptions, *point: point)
    monkeypatch.setattr(solve, "one_zone", lambda b, a, *point, **_: (Instant(b, a, point), 1.0))
    monkeypatch.setattr(solve, "describe", describe)
    return model


def infer(**changes):
    return diskstir.infer_belt(
        **BELT | {"aspect_ratio": 0.04, "dust_mass": "0.01 Mearth"} | changes
    )


def answers(result):
    return result.disk_mass_mearth, result.largest_radius_km


def test_errors_add_in_quadrature(power_laws):
    # These laws give M ∝ (Δa h⁴)^0.4 D^1.2 and R ∝ (Δa h⁴)^0.2 D^-0.4.
    result = infer(width="40+20-0 au", dust_mass="0.01+0.002-0 Mearth")
    assert answers(result) == pytest.approx((100, 2000), rel=1e-3)
    width, dust = np.log([1.5, 1.2])
    assert result.disk_mass_high_mearth == pytest.approx(
        100 * np.exp(np.hypot(0.4 * width, 1.2 * dust)), rel=1e-3
    )
    radii = result.largest_radius_low_km, result.largest_radius_high_km
    assert radii == pytest.approx((2000 * 1.2**-0.4, 2000 * 1.5**0.2), rel=1e-3)


def test_each_other_law_and_slope_gets_its_own_answer(power_laws):
    found = {one["change"]: one["disk_mass_mearth"] for one in infer().variations}
    assert list(found) == ["basalt", "ice", "weak_ice", "q = 3.25", "q = 3.75"]
    assert (found["basalt"], found["ice"]) == pytest.approx((100 * 2**-1.2, 100), rel=1e-3)


def test_a_disk_mass_stands_in_for_the_dust(power_laws):
    result = infer(dust_mass=None, disk_mass="800 Mearth", mode="collisional")
    assert answers(result) == pytest.approx((800, 1000), rel=1e-3)


@pytest.mark.parametrize(
    ("changes", "limits"),
    [
        ({"aspect_ratio": "<0.04"}, ("upper", "upper")),
        ({"dust_mass": "<0.01 Mearth"}, ("upper", "lower")),
    ],
)
def test_a_limit_bounds_each_unknown_from_its_own_side(power_laws, changes, limits):
    result = infer(**changes)
    assert (result.disk_mass_limit, result.largest_radius_limit) == limits


@pytest.mark.parametrize(
    ("dust", "changes", "flag"),
    [
        (None, {"dust_mass": "30 Mearth"}, "no_solution"),
        (None, {"aspect_ratio": "<0.04", "dust_mass": "<0.01 Mearth"}, "opposed_limits"),
        (lambda m, r: 0.005 * (1 + np.log(r / 2000) ** 2), {}, "several_solutions"),
        (lambda m, r: 0.01 * (m / 100) ** 0.5 * (r / 2000) ** 1.49, {}, "degenerate"),
    ],
)
def test_data_that_do_not_fix_the_answer_give_no_number(power_laws, dust, changes, flag):
    power_laws["dust"] = dust or power_laws["dust"]
    result = infer(**changes)
    assert flag in result.flags and answers(result) == (None, None)


def test_an_error_that_reaches_zero_leaves_the_interval_open(power_laws):
    result = infer(aspect_ratio="0.04±0.05")
    assert "open_interval" in result.flags and result.largest_radius_low_km is None
    assert result.largest_radius_high_km == pytest.approx(2000 * 2.25**0.8, rel=1e-3)


@pytest.mark.parametrize(
    ("grain", "microns", "is_sharp"), [(None, 7.66, False), ("blowout", 0.766, True)]
)
def test_the_mass_grid_ends_above_the_blowout_size_unless_asked(grain, microns, is_sharp):
    assumptions = Assumptions(mode="collisional", smallest_grain=grain)
    run = cascade_run(Belt.model_validate(BELT), assumptions, EARTH_MASS, 500 * KM)
    collisions = diskstir.load_run(run).settings().collisions
    assert 1e4 * body_radius(collisions.grid.lowest, 1.5) == pytest.approx(microns, rel=0.01)
    assert collisions.sharp_edge == is_sharp


def test_dust_columns_are_read_in_the_collisional_mode_alone(tmp_path):
    header = "name,luminosity_lsun,age_myr,radius_au,width_au,flux_mjy,flux_mjy_err,wavelength_mm"
    path = write_catalogue(
        tmp_path, "A,1,9,60,30,5,0.5,0.87,20", "B,1,9,60,30,n.d.,,,", header=f"{header},distance_pc"
    )
    good, bad = read_catalogue(path, {}, collisional=True).entries
    assert (good.belt.flux, good.belt.flux_plus, good.belt.wavelength) == pytest.approx(
        (5e-26, 5e-27, 0.087), rel=1e-9, abs=0
    )
    assert "flux_mjy" in bad.fault
    assert all(entry.belt and not entry.belt.flux for entry in read_catalogue(path, {}).entries)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"flux": "5 mJy"}, "distance: needed beside a flux"),
        ({"flux": "5 au"}, "flux: wrong dimension"),
        ({"wavelength": "1.3 Mm"}, "wavelength: .* is outside"),
        ({"mode": "collisionless"}, "dust_mass: belongs to the collisional mode"),
        ({"shattering_speed": "30 m/s"}, "shattering_speed: belongs to the collisionless mode"),
        ({"strength": "basalts"}, "did you mean 'basalt'"),
        ({"grains": "blackbod"}, "did you mean 'blackbody'"),
        ({"mass_ratio": 1000}, "mass_ratio: must be from"),
    ],
)
def test_bad_input_names_its_cause(changes, message):
    with pytest.raises(diskstir.InputError, match=message):
        infer(**changes)
