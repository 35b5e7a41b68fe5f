"""Intervals, limits, conventions and flags of one belt."""

import inspect
import math

import numpy as np
import pytest
from astropy import units
from astropy.utils.masked import Masked
from inference.sample_belts import BELT, COARSE, thickness_at

import diskstir
from diskstir.inference import solve
from diskstir.inference.assumptions import Options
from diskstir.inference.region import allowed_region
from diskstir.inference.result import VALIDITY_FLAGS
from diskstir.inference.roots import reach_one

pytestmark = pytest.mark.filterwarnings("ignore::diskstir.RangeWarning")

ERRORS = {
    "age_minus": "10 Myr",
    "age_plus": "20 Myr",
    "aspect_ratio_minus": 0.005,
    "aspect_ratio_plus": 0.01,
}


def infer(**changes):
    return diskstir.infer_belt(**BELT | COARSE | changes)


def interval(result):
    return result.largest_radius_low_km, result.largest_radius_high_km


@pytest.fixture(scope="module")
def plain():
    return infer(**ERRORS)


def test_an_ordinary_belt_warns_only_of_its_grains_and_its_run_is_the_one_solved(plain):
    assert (plain.flags, plain.shattering_flags) == (["grain_collisions"], [])
    result = diskstir.simulate(plain.run)
    assert thickness_at(result, 80) == pytest.approx(plain.model_aspect_ratio, rel=1e-12)
    assert plain.model_aspect_ratio == pytest.approx(0.03, rel=1e-3)
    assert float(result["radius"][-1]) == pytest.approx(plain.largest_radius_km, rel=1e-12)
    assert float(result["time"][-1]) == 50e6
    assert np.abs(result["a"].values - 80).min() < 1e-6


def test_the_interval_spans_the_corners_of_the_errors(plain):
    corners = infer(aspect_ratio=0.025, age="70 Myr"), infer(aspect_ratio=0.04, age="40 Myr")
    assert interval(plain) == pytest.approx([one.largest_radius_km for one in corners], rel=3e-3)
    masses = plain.shattering_mass_low_mearth, plain.shattering_mass_high_mearth
    assert masses == pytest.approx([one.shattering_mass_mearth for one in corners], rel=5e-3)
    assert interval(corners[0]) == (None, None)
    assert corners[0].flags == ["missing_errors", "grain_collisions"]


@pytest.mark.parametrize(
    ("changes", "mass_limit"),
    [
        ({"aspect_ratio_limit": "upper"}, ""),
        ({"aspect_ratio": "< 0.03"}, ""),
        ({"width_limit": True}, "upper"),
    ],
)
def test_an_upper_limit_in_gives_an_upper_limit_out(plain, changes, mass_limit):
    result = infer(**ERRORS | changes)
    assert (result.largest_radius_limit, result.shattering_mass_limit) == ("upper", mass_limit)
    assert result.largest_radius_low_km is None
    assert plain.largest_radius_km == result.largest_radius_km < result.largest_radius_high_km


@pytest.mark.parametrize(
    ("changes", "limits"),
    [
        ({"aspect_ratio": ">0.03"}, ("lower", "")),
        ({"width": ">40 au"}, ("lower", "lower")),
        ({"age": "<50 Myr"}, ("lower", "lower")),
        ({"age": ">50 Myr"}, ("upper", "upper")),
    ],
)
def test_each_limit_bounds_the_answers_from_its_own_side(plain, changes, limits):
    result = infer(**ERRORS | changes)
    assert (result.largest_radius_limit, result.shattering_mass_limit) == limits
    assert result.largest_radius_km == plain.largest_radius_km
    low, high = interval(result)
    if limits[0] == "lower":
        assert high is None and plain.largest_radius_low_km <= low < plain.largest_radius_km
        assert np.isinf(allowed_region(result)["high"]).all()
    else:
        assert low is None and plain.largest_radius_km < high < plain.largest_radius_high_km


def test_limits_that_pull_both_ways_give_no_radius():
    result = infer(aspect_ratio=">0.03", width="<40 au")
    assert result.largest_radius_km is None and "opposed_limits" in result.flags
    assert result.shattering_mass_limit == "upper"


def test_errors_in_the_values_give_the_same_interval(plain):
    result = infer(age="50+20-10 Myr", aspect_ratio="0.03 +0.01 -0.005", disk_mass="100±9 Mearth")
    assert interval(result) == interval(plain)
    assert result.notes[0] == "unused_errors: the intervals leave out the errors of disk_mass"


@pytest.mark.parametrize(
    ("error", "low", "high", "is_mass_reversed"),
    [
        ({"radius": "80±10 au"}, {"radius": "70 au"}, {"radius": "90 au"}, False),
        ({"width": "30-50 au"}, {"width": "30 au"}, {"width": "50 au"}, False),
        ({"star_mass": "1.5±0.2 Msun"}, {"star_mass": "1.3 Msun"}, {"star_mass": "1.7 Msun"}, True),
    ],
)
def test_the_intervals_take_in_the_belts_size_and_its_star(error, low, high, is_mass_reversed):
    result, ends = infer(**error), [infer(**low), infer(**high)]
    assert interval(result) == pytest.approx([one.largest_radius_km for one in ends], rel=3e-3)
    masses = [one.shattering_mass_mearth for one in ends][:: -1 if is_mass_reversed else 1]
    found = [result.shattering_mass_low_mearth, result.shattering_mass_high_mearth]
    assert found == pytest.approx(masses, rel=5e-3) and found == sorted(found)


def test_grains_collide_as_often_as_their_optical_depth_says():
    # A q = 3.5 law from s to R has the cross-section 3M / (4ρ √(sR)).
    result = infer(annuli=1, wavelength="1 mm")
    area = (
        3
        * 100
        * 5.97e27
        / (4 * 1.5 * math.sqrt(0.1 / (2 * math.pi) * 1e5 * result.largest_radius_km))
    )
    depth = area / (2 * math.pi * 80 * 40 * 1.496e13**2)
    orbits = result.grain_collision_time_myr * 1e6 / math.sqrt(80**3 / 1.5)
    assert 1 / 100 < orbits * depth < 1 / 4
    assert "grain_collisions" not in infer(q=2, disk_mass="10 Mearth").flags


def test_the_threshold_follows_the_strength_law_and_stands_beside_krivov_and_booth():
    # HD 38206 as Pearce et al. (2022) take it, for which that formula gives 168 Mearth.
    belt = {"star_mass": "2.36 Msun", "age": "42 Myr", "radius": "165 au", "width": "50 au"}
    belt |= {
        "aspect_ratio": None,
        "width_convention": "flat",
        "largest": "200 km",
        "initial_e": 1e-3,
    }
    usual, weak = infer(**belt), infer(**belt, strength="weak_ice")
    assert usual.krivov_booth_mass_mearth == pytest.approx(168, rel=0.005)
    assert usual.shattering_impact_speed_m_s == pytest.approx(
        2**0.5 * usual.shattering_speed_m_s, rel=1e-3
    )
    assert "unstable" in usual.shattering_flags
    # Equal bodies lose a fifth of their mass at V_I² = 3.2 Q*_D.
    threshold = 2e5 * 1e5**-0.4 + 0.33 * 1e5**1.3
    assert weak.shattering_impact_speed_m_s == pytest.approx(math.sqrt(3.2 * threshold) / 100)
    assert weak.shattering_mass_mearth < usual.shattering_mass_mearth / 1000


@pytest.mark.parametrize(
    "absent", [np.ma.masked, Masked(0.03 * units.one, True), np.float32("nan")]
)
def test_a_masked_value_is_absent(absent):
    result = infer(aspect_ratio=absent, shattering_speed="1 cm/s")
    assert result.largest_radius_km is None and "no_aspect_ratio" in result.flags


@pytest.mark.parametrize("function", [diskstir.infer_belt, diskstir.infer_catalogue])
def test_the_signature_shows_every_option_with_its_true_default(function):
    parameters = inspect.signature(function).parameters
    shown = {key: parameters[key].default for key in Options.model_fields}
    assert Options.model_validate(shown) == Options()
    assert [key for key in parameters if key not in function.__doc__] == []


def test_a_narrower_belt_needs_smaller_bodies_and_less_mass(plain):
    narrow = infer(width="10 au")
    assert narrow.largest_radius_km < plain.largest_radius_km
    assert narrow.shattering_mass_mearth < plain.shattering_mass_mearth


def test_errors_that_reach_zero_leave_the_interval_open():
    result = infer(**ERRORS | {"age_minus": "60 Myr", "aspect_ratio_minus": 0.03})
    assert result.largest_radius_km > 0
    assert interval(result) == (None, None)
    assert result.shattering_mass_high_mearth is None
    assert result.flags[1:] == result.shattering_flags == ["open_interval"]


@pytest.mark.parametrize(
    "changes",
    [
        {"width": "20 au", "width_convention": "HWHM"},
        {"width": f"{40 / 2.354820045} au", "width_convention": "sigma"},
        {"aspect_ratio": 0.03 * 2.354820045, "aspect_ratio_convention": "fwhm"},
        {"aspect_ratio": 0.03 * 1.177410023, "aspect_ratio_convention": "hwhm"},
        {"age": 0.05 * units.Gyr, "star_mass": None, "luminosity": 1.5**4 * units.Lsun},
    ],
)
def test_the_same_belt_in_other_conventions(plain, changes):
    assert infer(**changes).largest_radius_km == pytest.approx(plain.largest_radius_km, rel=1e-4)


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"aspect_ratio": 3e-4}, "not above the starting 0.00354"),
        ({"aspect_ratio": 0.2, "disk_mass": "0.01 Mearth"}, "as heavy as the whole disk"),
        ({"aspect_ratio": 4e-3, "smallest": "400 km"}, "even a largest radius of 440 km"),
    ],
)
def test_no_solution_has_its_reason_and_keeps_the_least_mass(changes, reason):
    result = infer(**changes, shattering_speed="100 m/s")
    assert (result.largest_radius_km, result.run) == (None, None)
    assert any(note.startswith("no_solution") and reason in note for note in result.notes)
    assert result.shattering_mass_mearth > 0


@pytest.mark.parametrize(
    ("changes", "flag"),
    [
        ({"aspect_ratio": 0.13, "width": "150 au", "age": "5 Gyr"}, "high_e"),
        ({"disk_mass": "3 Mearth"}, "few_bodies"),
        ({"smallest": "1 cm"}, "damping"),
        ({"width": "8 au"}, "too_narrow"),
        (
            {"disk_mass": "0.2 Msun", "age": "0.1 Myr", "width": "400 au", "aspect_ratio": 0.09},
            "heavy_disk",
        ),
        ({"disk_mass": "20000 Mearth", "age": "0.1 Myr"}, "unstable"),
        ({"mass_ratio": 100}, "coarse_batches"),
    ],
)
def test_each_validity_flag_is_raised_alone(changes, flag):
    assert [one for one in infer(**changes).flags if one in VALIDITY_FLAGS] == [flag]


def test_the_answer_does_not_hinge_on_the_resolution():
    usual, fine = (
        diskstir.infer_belt(**BELT, **more) for more in ({}, {"batches": 8, "annuli": 41})
    )
    for key in ("largest_radius_km", "shattering_mass_mearth", "damping_time_myr"):
        assert getattr(usual, key) == pytest.approx(getattr(fine, key), rel=0.015)


def test_the_allowed_region_passes_through_the_answers(plain):
    region = allowed_region(plain)

    def mass(curve, radius):
        return np.exp(np.interp(np.log(radius), np.log(region["radius_km"]), np.log(region[curve])))

    radii = {"best": plain.largest_radius_km, "low": interval(plain)[0], "high": interval(plain)[1]}
    assert [mass(*pair) for pair in radii.items()] == pytest.approx([100] * 3, rel=0.04)
    assert mass("shattering", 500) == pytest.approx(plain.shattering_mass_mearth, rel=0.04)


@pytest.mark.parametrize("changes", [{"smallest": "1 cm"}, {"width": "8 au"}], ids=str)
def test_the_figure_allows_nothing_that_a_solution_is_flagged_for(changes):
    result = infer(**ERRORS | changes)
    assert {"damping", "too_narrow"} & set(result.flags)
    shaded = {
        one.get_label(): one for one in diskstir.plot_allowed_region(result).axes[0].collections
    }
    inside = {
        label: any(
            path.contains_point((result.largest_radius_km, 100)) for path in area.get_paths()
        )
        for label, area in shaded.items()
    }
    assert inside["Fits, but flagged"] and not inside.get("Allowed")


def test_a_belt_too_thin_to_shatter_has_no_allowed_mass_at_any_age():
    region = allowed_region(infer(aspect_ratio=0.005, age_minus="50 Myr"))
    assert np.isinf(region["least"][:-2]).all() and np.isfinite(region["best"][3:]).all()


def test_a_failed_run_is_flagged_and_leaves_the_other_answer(monkeypatch):
    def fail(*_):
        raise diskstir.SolverError("the time step has collapsed")

    monkeypatch.setattr(solve._RadiusSearch, "solve", fail)
    result = infer()
    assert "failed: the time step has collapsed" in result.notes
    assert result.shattering_mass_mearth > 0


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"age": 50}, "age: 50 needs a unit"),
        ({"star_mass": None}, "luminosity: needed"),
        ({"anuli": 3}, "did you mean 'annuli'"),
        ({"annuli": 4}, "must be odd"),
        ({"aspect_ratio": 3}, "well below 1"),
        ({"disk_mass": "2 Msun"}, "outweighs the star"),
        ({"width": "170 au", "width_convention": "flat"}, "would reach the star"),
        ({"smallest": "600 km"}, "largest: must be at least 660 km"),
        ({"aspect_ratio_limit": "maybe"}, "expected 'upper'"),
        ({"age": "50±5 Myr", "age_plus": "5 Myr"}, "age: already says what age_plus does"),
        ({"age": "10-30"}, "age: '20' needs a unit"),
        ({"radius": "<80 au"}, "radius: needs a value"),
        ({"age": np.ma.masked}, "age: this key is missing"),
        ({"q": np.ma.masked}, "q: is masked"),
    ],
)
def test_bad_input_names_its_cause(changes, message):
    with pytest.raises(diskstir.InputError, match=message):
        infer(**changes)


@pytest.mark.parametrize("guess", [1e-9, 0.3, 7.0, 1e9])
def test_the_search_copes_with_a_curve_that_is_no_power_law(guess):
    def ratio(x):
        return 0.2 + 2 * math.atan(x**3)

    root = math.tan(0.4) ** (1 / 3)
    assert reach_one(ratio, guess, (1e-6, 1e6), 0.75) == pytest.approx(root, rel=2e-3)
    assert reach_one(ratio, guess, (1e-6, 0.5), 0.75) == "too low"
    assert reach_one(ratio, guess, (2.0, 1e6), 0.75) == "too high"
