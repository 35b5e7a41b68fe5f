"""What is derived, summarised and drawn from a run with planets."""

import numpy as np
import pytest
from made_disks import make_run, population
from matplotlib.figure import Figure
from sweeps.test_summaries import run_study

import diskstir
from diskstir.analysis.selection import runs_of
from diskstir.cli import main
from diskstir.figures.result_figure import result_figure
from diskstir.sweeps.combined import combine

pytestmark = pytest.mark.filterwarnings("ignore::diskstir.RangeWarning")

PLANET = {"name": "b", "mass": "1 Mjup", "a": "10 au", "e": 0.2, "i": 0.02}
BELT = population(e=1e-4, i=5e-5, total_mass="0.01 Mearth", sizes={"radii": ["1 km", "300 km"]})


@pytest.fixture(scope="module")
def result():
    times = np.geomspace(1e5, 1e9, 21)
    return diskstir.simulate(make_run(30, 300, 20, [BELT], times, spacing="log", planets=[PLANET]))


def test_thickness_includes_the_forced_tilt_and_impacts_do_not(result):
    early = result.isel(time=3, annulus=0, batch=0)
    assert early.i < 1e-3 < 0.01 < early.i_coherent
    total = float(np.hypot(early.i, early.i_coherent))
    assert diskstir.total_inclination(early) == pytest.approx(total)
    assert diskstir.aspect_ratio(early) == pytest.approx(total / np.sqrt(2))
    assert early.scale_height == pytest.approx(total * float(early.a))
    assert diskstir.total_eccentricity(early) > 30 * early.e
    assert diskstir.total_velocity(early) > 30 * diskstir.relative_speed(early)
    assert diskstir.intercepted_starlight(early) < total / 4


def test_the_planet_stirs_the_inner_belt_first_and_the_belt_the_outer(result):
    first = diskstir.first_stirred_by(result, speed="3 m/s").values
    assert (first[0], first[12]) == ("secular forcing", "self-stirring")
    assert set(diskstir.first_stirred_by(result, speed="1 cm/s").values) == {"initial speeds"}
    assert set(diskstir.first_stirred_by(result, speed="9 km/s").values) == {""}


def test_a_near_planet_stirs_by_scattering():
    planets = [{"mass": "10 Mearth", "a": "39 au"}]
    result = diskstir.simulate(make_run(40, 80, 20, [BELT], [1e4, 1e5, 1e6], planets=planets))
    assert diskstir.first_stirred_by(result).values[[0, -1]].tolist() == ["scattering", ""]


def test_the_summary_names_the_planet_and_the_process(result, tmp_path, capsys):
    diskstir.save_result(result, tmp_path / "out.nc")
    assert main(["summary", str(tmp_path / "out.nc")]) == 0
    printed = " ".join(capsys.readouterr().out.split())
    assert "planet b 317.8 Mearth at 10 au" in printed
    assert "first stirred by secular forcing 30 to" in printed
    assert "warmed by self-stirring" in printed


def test_the_plots_show_the_parts(result):
    ax = diskstir.plot_forcing(result, "i", ax=Figure().subplots())
    assert [line.get_label() for line in ax.lines] == ["total", "coherent", "random"]
    np.testing.assert_array_equal(ax.lines[1].get_ydata(), result.i_coherent[-1])
    ax = diskstir.plot_profile(result, "e_coherent", ax=Figure().subplots())
    np.testing.assert_array_equal(ax.lines[-1].get_ydata(), result.e_coherent[-1])
    assert len(result_figure(result).axes) == 6


def test_a_sweep_varies_a_planets_keys_and_their_number(tmp_path):
    base = make_run(40, 60, 4, [BELT], [1e5], planets=[PLANET]).resolved()
    cases = {
        "none": {"planets": None},
        "one": {},
        "round": {"planets.b.e": 0.1},
        "two": {"planets": [PLANET | {"name": "inner"}, {"mass": "1 Mearth", "a": "200 au"}]},
    }
    diskstir.save_result(
        combine(run_study(tmp_path, base=base, axes={"c": {"cases": cases}})), tmp_path / "all.nc"
    )
    sweep = diskstir.open_result(tmp_path / "all.nc")
    runs = runs_of(sweep)
    assert "e_coherent" not in runs["c-none"]
    assert runs["c-two"].planet.values.tolist() == ["inner", "b"]
    assert runs["c-round"].planet_e[0].values == pytest.approx([0.1])
    ratio = runs["c-one"].e_coherent[-1] / runs["c-round"].e_coherent[-1]
    np.testing.assert_allclose(ratio, 2, rtol=0.05)
    np.testing.assert_array_equal(
        diskstir.total_eccentricity(sweep).sel(c="none"), runs["c-none"].e
    )
    assert diskstir.first_stirred_by(sweep).dims == ("c", "annulus")
    for name in runs:
        assert main(["summary", str(tmp_path / "all.nc"), "--run", name]) == 0
