"""Merging and bouncing in `diskstir nbody`."""

import json

import numpy as np
import pytest
import rebound
from paper.folders import CONFIG
from pytest import approx

from diskstir import SolverError, load_run, open_result
from diskstir.cli import main
from diskstir.inputs.documents import read_document
from diskstir.validation.contacts import Spheres
from diskstir.validation.integration import integrate
from diskstir.validation.measured_case import read_realisations
from diskstir.validation.measures import measure_bodies

STEP = 2 * np.pi / 40


def passing_pair(mass, radius, miss, speed, restitution):
    """Two bodies on nearly one orbit, which close vertically and are abreast in half a step."""
    simulation = rebound.Simulation()
    simulation.add(m=1.0)
    simulation.add(m=3 * mass, r=radius, x=1.0, vy=1.0)
    simulation.add(
        m=mass, r=radius, x=1.0, y=miss, z=-speed * np.tan(STEP / 2), vx=-miss, vy=1.0, vz=speed
    )
    simulation.move_to_com()
    simulation.integrator = "trace"
    return Spheres(simulation, restitution, np.zeros(3))


@pytest.mark.parametrize(("miss", "hits"), [(0.0, 1), (0.98, 1), (1.02, 0)])
def test_a_pair_that_crosses_within_a_step_is_found(miss, hits):
    spheres = passing_pair(1e-25, 1e-6, miss * 2e-6, 1e-3, None)
    spheres.step(STEP)
    assert (spheres.collisions, spheres.simulation.N) == (hits, 3 - hits)
    assert spheres.simulation.t == approx(STEP)


@pytest.mark.parametrize(("miss", "hits"), [(0.95, 1), (1.05, 0)])
def test_gravity_widens_the_cross_section_by_the_known_factor(miss, hits):
    """b² = R² (1 + v_esc² / v²), which is 9 R² here."""
    contact, speed = 2e-6, 0.005
    spheres = passing_pair(speed**2 * contact, contact / 2, miss * 3 * contact, speed, None)
    spheres.step(STEP)
    assert spheres.collisions == hits


@pytest.mark.parametrize("restitution", [0.2, 0.5, 1.0])
def test_a_head_on_bounce_loses_the_known_energy(restitution):
    spheres = passing_pair(1e-12, 1e-4, 0.0, 0.02, restitution)
    spin = spheres.simulation.angular_momentum()[2]
    spheres.step(STEP)
    kinetic = 0.5 * 0.75e-12 * 0.02**2
    assert spheres.collisions == 1
    assert spheres.dissipated / kinetic == approx(1 - restitution**2, abs=0.02)
    assert spheres.simulation.angular_momentum()[2] / spin == approx(1, abs=1e-9)


def test_bodies_at_rest_on_each_other_stop_the_run():
    spheres = passing_pair(1e-9, 1e-4, 0.0, 4e-3, 0.0)
    with pytest.raises(SolverError, match="come to rest"):
        for _ in range(40):
            spheres.step(STEP)


@pytest.mark.parametrize(("name", "key"), [("hot_merge", "count"), ("damping", "e")])
def test_a_ring_changes_as_in_the_hermite_reference(name, key):
    """A quarter as many bodies, with twice the radius, collide as often."""
    case = read_document(CONFIG / "nbody" / f"{name}.yaml")
    full = load_run(case).populations[0]
    case["populations"][0] |= {"count": full.count / 4, "density": f"{full.density / 8} g/cm3"}
    run = load_run(case | {"times": case["times"][:2]})
    done = integrate(run, seed=0)
    start, scale = (full.count, 4) if key == "count" else (full.e, 1)
    known = read_realisations(CONFIG / "nbody" / f"{name}.json").measures["bodies", key][:, 1]
    fall = start - scale * measure_bodies(run, done.bodies)["bodies", key][1]
    assert fall == approx(start - known.mean(), rel=2 / np.sqrt(done.collisions))
    assert done.collisions > 40
    assert done.energy_error < 1e-6


def test_merged_bodies_keep_their_mass_and_are_compared_like_a_model(tmp_path):
    case = read_document(CONFIG / "nbody" / "embryo.yaml") | {"times": ["2 yr", "6 yr"]}
    case["populations"][0] |= {
        "count": 60,
        "density": "1e-7 g/cm3",
        "between": ["0.99 au", "1.01 au"],
    }
    case["populations"][1] |= {"density": "1e-7 g/cm3"}
    run, summary, model = (tmp_path / name for name in ("run.json", "case.json", "model.nc"))
    run.write_text(json.dumps(case))
    files = [tmp_path / f"{seed}.nc" for seed in range(2)]
    for seed, path in enumerate(files):
        assert main(["nbody", run, "-o", path, "--seed", seed]) == 0
    assert main(["run", run, "-o", model]) == 0
    result = open_result(files[0])
    np.testing.assert_array_equal(result["mass"], open_result(model)["mass"])
    held = (result["number"] * result["body_mass"]).sum(["annulus", "batch"])
    assert held.values == approx(1.6e26, rel=1e-12)
    assert result["body_m"].sum("body").values == approx(1.6e26, rel=1e-12)
    assert result["number"][-1].sum() == 61 - result.attrs["collisions"]
    assert result["body_m"][-1, -1] > 1e26
    assert main(["summary", files[0]]) == 0

    assert main(["validate", "summarise", *files, "-o", summary]) == 0
    for step in ("tables", "figures"):
        assert main(["validate", step, tmp_path, summary, model]) == 0
    rows = json.loads((tmp_path / "errors.json").read_text())["measures"]
    counts = [open_result(path)["number"][1:].sum(["annulus", "batch"]) - 1 for path in files]
    assert rows[0]["nbody"] == approx(np.mean(counts, axis=0))
    assert (rows[-1]["bodies"], rows[-1]["quantity"]) == ("embryo", "mean mass")
    assert (tmp_path / "case.png").read_bytes().startswith(b"\x89PNG")
