import json
import sys

import numpy as np
import pytest
import xarray as xr

from diskstir import load_run, open_result
from diskstir.cli import main
from diskstir.inputs.discretise import build_disk
from diskstir.physics.constants import AU, SOLAR_MASS
from diskstir.validation.bodies import Bodies, bin_bodies, draw_bodies
from diskstir.validation.integration import integrate
from diskstir.validation.summary import read_summary

RING = {"name": "ring", "count": 12, "between": ["0.98 au", "1.02 au"], "mass": "1e25 g"}
START = {"e": 2e-3, "i": 1e-3}


def ring_run(*populations, times=("3 yr", "10 yr")):
    return {
        "star": {"mass": "1 Msun"},
        "grid": {"inner": "0.9 au", "outer": "1.1 au", "annuli": 10, "spacing": "linear"},
        "populations": [START | population for population in populations or [RING]],
        "times": list(times),
    }


def run_command(folder, run, *flags, name="out.nc"):
    (folder / "run.json").write_text(json.dumps(run))
    return main(["nbody", folder / "run.json", "-o", folder / name, *flags])


def test_one_distant_conjunction_gives_the_known_kick():
    """Δe = 2.24 (m / M★)(a / b)², to first order in b / a."""
    cold, b, mass = {"e": 1e-10, "i": 1e-10}, 0.02, 1e24
    synodic = 1 / (1 - (1 + b) ** -1.5)
    small = {"name": "small", "at": ["1 au"], "mass": "1e10 g", **cold}
    large = {"name": "large", "at": [f"{1 + b} au"], "mass": f"{mass} g", **cold}
    done = integrate(load_run(ring_run(small, large, times=[f"{synodic} yr"])), seed=0)
    assert done.bodies.e[-1, 0] == pytest.approx(2.24 * mass / SOLAR_MASS / b**2, rel=0.05)


def test_drawn_bodies_follow_the_run():
    shaped = RING | {"count": 1000, "surface_density": {"centre": "1 au", "sigma": "0.004 au"}}
    bodies = draw_bodies(load_run(ring_run(shaped)), np.random.default_rng(0))
    assert bodies.a.std() / AU == pytest.approx(0.004, rel=0.01)
    assert np.sqrt(np.mean(bodies.i**2)) == pytest.approx(1e-3)
    assert bodies.e.mean() == pytest.approx(2e-3 * np.sqrt(np.pi) / 2, rel=0.02)


def test_bodies_off_the_grid_or_unbound_are_counted_as_lost():
    a = np.array([[0.5, 1.01, 1.015, 2.0, -3.0]]) * AU
    e = np.array([[0.1, 0.3, 0.4, 0.1, 1.5]])
    bodies = Bodies(np.zeros(5, dtype=np.intp), np.zeros(1), a, e, e)
    history = bin_bodies(bodies, build_disk(load_run(ring_run())), 0)
    assert (history.lost_inner.item(), history.number.sum(), history.lost_outer.item()) == (1, 2, 2)
    assert history.e[0, 5, 0] == pytest.approx(np.sqrt(0.125))


def test_a_seed_fixes_the_result_which_has_the_usual_layout(tmp_path):
    for name, seed in {"a.nc": 1, "b.nc": 1, "c.nc": 2}.items():
        assert run_command(tmp_path, ring_run(), "--seed", seed, name=name) == 0
    a, b, c = (open_result(tmp_path / f"{name}.nc") for name in "abc")
    xr.testing.assert_equal(a, b)
    assert not np.allclose(a["body_e"], c["body_e"])
    assert a["time"].values.tolist() == [0, 3, 10]
    assert a["number"].sum(["annulus", "batch"]).values.tolist() == [12, 12, 12]
    assert a.attrs["energy_error"] < 1e-7
    assert main(["summary", tmp_path / "a.nc"]) == 0

    assert main(["validate", "summarise", tmp_path / "a.nc", "-o", tmp_path / "a.json"]) == 0
    census = read_summary(tmp_path / "a.json").populations["ring"]
    assert census.e == pytest.approx(np.sqrt((a["body_e"] ** 2).mean("body"))[1:], rel=1e-3)
    assert census.spread == pytest.approx(a["body_a"].std("body")[1:], rel=1e-3)
    column = a["surface_density"][1:, :, 0].values
    assert census.surface_density_profile == pytest.approx(column, rel=1e-3)


@pytest.mark.parametrize(
    ("run", "message"),
    [
        (ring_run(RING | {"count": 1e9, "mass": "1e15 g"}), "above the limit of 2,000"),
        (ring_run(RING | {"count": 0.2}), "holds 0.2 bodies"),
        (ring_run(RING | {"count": 500}, times=["1 Gyr"]), "end the run sooner"),
        (ring_run(RING | {"count": 50, "e": 0.9}), "unbound"),
        (ring_run(RING | {"count": 40, "mass": "1e31 g"}), "too crowded"),
        (ring_run() | {"collisions": "fragment"}, "cannot follow fragments"),
        (ring_run() | {"velocities": "fixed"}, "cannot hold e and i fixed"),
    ],
)
def test_a_run_that_cannot_be_done_is_refused(tmp_path, capsys, run, message):
    assert run_command(tmp_path, run) == 2
    assert message in capsys.readouterr().err
    assert not (tmp_path / "out.nc").exists()


def test_without_rebound_the_message_says_what_to_install(tmp_path, capsys, monkeypatch):
    monkeypatch.setitem(sys.modules, "rebound", None)
    assert run_command(tmp_path, ring_run()) == 1
    assert "pip install rebound" in capsys.readouterr().err


def test_the_run_file_is_not_overwritten(tmp_path):
    assert run_command(tmp_path, ring_run(), name="run.json") == 2
    assert json.loads((tmp_path / "run.json").read_text()) == ring_run()


def test_a_planet_forces_tracers_as_secular_theory_says(tmp_path, capsys):
    """At α = 0.5, z = z_forced (1 − exp(iAt)), with b⁽¹⁾ = 2.5805 and b⁽²⁾ = 1.558."""
    belt = {"name": "belt", "count": 1e6, "radius": "1 km", "between": ["0.9999 au", "1.0001 au"]}
    planet = {"mass": "1e-4 Msun", "a": "0.5 au", "e": 0.05, "i": 0.02, "pericentre": "90 deg"}
    run = ring_run(belt | {"e": 1e-6, "i": 1e-6}, times=["300 yr"]) | {"planets": [planet]}
    run["grid"]["annuli"] = 1
    assert run_command(tmp_path, run) == 0
    assert "massless tracers" in capsys.readouterr().err
    last = open_result(tmp_path / "out.nc").isel(time=-1, annulus=0, batch=0, planet=0)
    turn = np.exp(2j * np.pi * 300 / 4 * 1e-4 * 0.5 * 2.5805)
    forced = 0.05j * 1.558 / 2.5805 * (1 - turn)
    assert complex(last["e_cos"] + 1j * last["e_sin"]) == pytest.approx(forced, rel=0.1)
    assert complex(last["i_cos"] + 1j * last["i_sin"]) == pytest.approx(
        0.02 * (1 - 1 / turn), rel=0.03
    )
    assert last["i"] < 0.1 * last["i_coherent"]
    assert last["number"] == pytest.approx(1e6)
    assert last["planet_pericentre"] == pytest.approx(np.pi / 2, abs=1e-4)
    assert main(["summary", tmp_path / "out.nc"]) == 0
