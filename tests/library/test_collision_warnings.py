"""Each warning on collisions appears when it should, and a sound run has none."""

import pytest
from library.collisional import cascade, embryos, growth, result_of
from made_disks import evolve

import diskstir
from diskstir.analysis.validity import range_warnings

ICE = {"name": "ice", "count": 1e6, "radius": "20 km", "density": "0.9 g/cm3", "e": 1e-3, "i": 1e-3}
DUST = {"radius": "1 cm", "end": "20 yr", "annuli": 1, "collisions": "bounce"}
FAST = {"e": 0.1, "i": 0.05, "end": "100 kyr"}


def dusty(mass):
    run = cascade("1 um", mass_ratio=10)
    run["populations"][0] |= {"total_mass": mass, "i": 0.002}
    return run | {"times": ["10 kyr"]}


CASES = {
    "take the mean density": (growth(ICE, end="20 yr"), growth(end="20 yr")),
    "end in sticking": (
        growth(collisions="bounce", radius="100 km"),
        growth(collisions="bounce", radius="100 km", end="20 yr"),
    ),
    "bounce at speeds that would shatter": (
        growth(collisions="bounce", radius="1 km", **FAST),
        growth(collisions="bounce", radius="1000 km"),
    ),
    "merge at speeds that would shatter": (growth(**FAST), growth(end="1 kyr")),
    "Toomre": (growth(radius="1 m", annuli=1, collisions="bounce"), growth()),
    "vertical optical depth": (growth(**DUST), growth(total_mass="1e-4 Mearth", **DUST)),
    "thick along the midplane": (dusty("10 Mearth"), dusty("0.001 Mearth")),
    "can reach each other": (growth(embryos(0.949, 0.951)), growth(embryos(0.95, 1.05))),
    "as wide as their feeding zones": (
        growth(embryos(1.0, mass="1e24 g"), annuli=1, end="10 kyr"),
        growth(embryos(1.0, mass="1e24 g"), annuli=9, end="10 kyr"),
    ),
    "chance decides": (growth(end="1 Myr"), growth(end="1 kyr")),
    "lower smallest": (
        cascade("100 m") | {"populations": growth(radius="1 km", e=0.1)["populations"]},
        cascade(),
    ),
    "in bursts": (
        growth(collisions={"outcome": "fragment", "mass_ratio": 4}, annuli=1, end="1 Myr"),
        cascade(),
    ),
    "of the mass is left": (cascade() | {"times": ["1e13 yr"]}, cascade()),
    "below the blow-out": (cascade("0.1 um", mass_ratio=10), dusty("0.001 Mearth")),
    "fewer than one body": (
        growth(total_mass=None, count=0.5, radius="1000 km", end="20 yr"),
        growth(),
    ),
    "set collisions": (growth(collisions=None), growth(collisions="bounce")),
}


@pytest.mark.parametrize("words", CASES)
def test_a_warning_comes_with_its_cause(words):
    with_cause, without = (result_of(run).attrs["warnings"] for run in CASES[words])
    assert words in with_cause
    assert words not in without


@pytest.mark.parametrize("run", [cascade(), growth(end="1 kyr")], ids=["cascade", "growth"])
def test_a_sound_run_has_none(run):
    assert result_of(run).attrs["warnings"] == ""


def test_oligarchs_are_no_planets():
    lines = result_of(growth(end="1 Myr")).attrs["warnings"]
    assert not any(word in lines for word in ("resonances", "chaotic", "secular", "place them"))


def test_mass_lost_over_the_edge_is_a_share_of_the_whole_swarm():
    result = result_of(growth(annuli=8, radius="500 km") | {"spreading": True})
    lost = 100 * float(result["mass_lost_inner"][-1].sum()) / (0.5 * 5.972167867791379e27)
    assert f"{lost:.3g}% inwards" in result.attrs["warnings"]


@pytest.mark.parametrize(("mass_ratio", "is_warned"), [(1e-3, True), (0.1, False)])
def test_an_annulus_that_falls_behind_both_neighbours_is_named(mass_ratio, is_warned):
    run = diskstir.load_run(growth(annuli=3, end="100 yr"))
    history, disk = evolve(run)
    history.body_mass[-1, 1] *= mass_ratio
    lines = range_warnings(disk, run.settings(), history)
    assert any("growth has stalled in 1 annulus" in line for line in lines) == is_warned
