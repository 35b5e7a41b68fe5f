"""The planet that would have stirred a belt."""

import numpy as np
import pytest

import diskstir

# With no thickness and no need to stir, only the planet is worked out.
BELT = {"star_mass": "1 Msun", "age": "383 Myr", "radius": "60 au", "width": "10 au"}
BELT |= {"shattering_speed": "1 cm/s", "annuli": 1}


def mass_at(result, a, key):
    rows = [row for row in result.planet_curve if row["side"] == "inner"]
    x, y = np.log([[row["a_au"], row[key]] for row in rows]).T
    return np.exp(np.interp(np.log(a), x, y))


def test_a_distant_planet_has_the_mass_of_mustill_and_wyatt():
    # They give 383 Myr at 60 au for 0.001 Msun at 5 au with e = 0.1.
    result = diskstir.infer_belt(**BELT)
    assert mass_at(result, 5, "mustill_wyatt_mjup") == pytest.approx(1.0476, rel=0.01)
    assert mass_at(result, 5, "mass_mjup") == pytest.approx(1.0476, rel=0.03)
    rounder = diskstir.infer_belt(**BELT, planet_e=0.01)
    assert mass_at(rounder, 5, "mass_mjup") == pytest.approx(10.6, rel=0.03)


def test_the_curve_ends_where_the_chaotic_zone_meets_the_belt():
    result = diskstir.infer_belt(**BELT, disk_mass="1 Mearth")
    reach = 1.5 * (result.planet_mass_mjup / 1047.6) ** (2 / 7)
    assert result.planet_a_au * 1.1 * (1 + reach) == pytest.approx(55, rel=1e-3)
    assert result.planet_mass_mjup < result.mustill_wyatt_mass_mjup
    assert min(row["a_au"] for row in result.planet_curve if row["side"] == "outer") > 65 / 0.9
    assert len(diskstir.plot_stirring_planet(result).axes[0].lines) == 6


def test_a_belt_too_young_for_any_planet_has_no_curve():
    result = diskstir.infer_belt(**BELT | {"age": "100 yr"})
    assert result.planet_curve == [] and result.planet_mass_mjup is None
    assert diskstir.plot_stirring_planet(result).axes[0].texts
