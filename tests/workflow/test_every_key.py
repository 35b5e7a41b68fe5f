"""Each key of the typed run model, changed alone, reruns the run that holds it and no other."""

from copy import deepcopy
from typing import get_args

import pytest
from checkout import Checkout
from pydantic import BaseModel
from sweep_configs import base, plan_of, write_config

from diskstir.inputs.axes import TimeRange
from diskstir.inputs.run import Run
from diskstir.solver.settings import Constants, Terms

# Between them, these use every key.
POPULATIONS = {
    "law": {
        "surface_density": {"value": "0.01 g/cm2", "at": "70 au", "slope": -1},
        "sizes": {"largest": "10 km", "batches": 2, "mass_ratio": 8, "q": 3.5},
    },
    "ring": {
        "surface_density": {"peak": "0.01 g/cm2", "centre": "70 au", "sigma": "5 au"},
        "sizes": {"largest": "10 km", "smallest": "5 km", "batches": 2},
    },
    "belt": {
        "total_mass": "1 Mearth",
        "surface_density": {"centre": "70 au", "fwhm": "9 au"},
        "sizes": {"radii": ["1 km", "2 km"], "mass_fractions": [1, 2]},
    },
    "listed": {
        "surface_density": {"table": [["60 au", "0.01 g/cm2"], ["80 au", "0.02 g/cm2"]]},
        "sizes": {"masses": ["1e18 g"]},
    },
    "few": {"count": 1000, "between": ["65 au", "75 au"], "radius": "10 km"},
    "one": {"at": ["71 au"], "mass": "1e22 g"},
}
IN_POPULATIONS = {
    "one.name": "lone",
    "one.at": ["72 au"],
    "one.mass": "2e22 g",
    "one.density": "2 g/cm3",
    "one.e": 0.002,
    "one.i": 0.002,
    "few.count": 1001,
    "few.between": ["65 au", "76 au"],
    "few.radius": "11 km",
    "belt.total_mass": "2 Mearth",
    "law.surface_density.value": "0.02 g/cm2",
    "law.surface_density.at": "71 au",
    "law.surface_density.slope": -2,
    "ring.surface_density.peak": "0.02 g/cm2",
    "ring.surface_density.centre": "71 au",
    "ring.surface_density.sigma": "6 au",
    "belt.surface_density.fwhm": "10 au",
    "listed.surface_density.table": [["60 au", "0.01 g/cm2"], ["80 au", "0.03 g/cm2"]],
    "law.sizes.largest": "11 km",
    "law.sizes.batches": 3,
    "law.sizes.mass_ratio": 9,
    "law.sizes.q": 3.6,
    "law.sizes.continuous": False,
    "ring.sizes.smallest": "4 km",
    "belt.sizes.radii": ["1 km", "3 km"],
    "belt.sizes.mass_fractions": [2, 1],
    "listed.sizes.masses": ["2e18 g"],
}
LAW = {"strength": "1e6 erg/g", "strength_slope": -0.4, "gravity": "1 erg/g", "gravity_slope": 1.3}
FRAGMENT = {"outcome": "fragment", "strength": LAW | {"at": "1 cm"}, "smallest": "1 km"}
# What a case needs before its key can be changed, by the start of that key.
NEEDS = {
    "drag": {"model": "ohtsuki2002", "star.luminosity": "16 Lsun"},
    "planets": {"model": "ohtsuki2002", "planets": [{"name": "b", "mass": "1 Mjup", "a": "9 au"}]},
    "star.wind_speed": {"star.wind": "1 solar"},
    "spreading": {"model": "ohtsuki2002", "grid.annuli": 3},
    "velocities": {"model": "ohtsuki2002", "grid.annuli": 3},
    "collisions.outcome": {"model": "ohtsuki2002", "collisions": {"outcome": "bounce"}},
    "collisions.restitution": {"model": "ohtsuki2002", "collisions": {"outcome": "bounce"}},
    "collisions": {"model": "ohtsuki2002", "collisions": FRAGMENT},
}
IN_PLANETS = {
    "name": "c",
    "mass": "2 Mjup",
    "a": "10 au",
    "e": 0.1,
    "i": 0.1,
    "pericentre": "30 deg",
    "node": "30 deg",
}
CHANGES = {
    **{f"planets.b.{key}": value for key, value in IN_PLANETS.items()},
    "velocities": "fixed",
    "drag": True,
    "collisions.outcome": "merge",
    "collisions.restitution": 0.4,
    "collisions.smallest": "0.5 km",
    "collisions.mass_ratio": 3,
    "collisions.sharp_edge": True,
    "collisions.strength.strength": "2e6 erg/g",
    "collisions.strength.strength_slope": -0.3,
    "collisions.strength.gravity": "2 erg/g",
    "collisions.strength.gravity_slope": 1.2,
    "collisions.strength.at": "2 cm",
    "collisions.strength.speed_slope": 0.5,
    "model": "ohtsuki2002",
    "spreading": True,
    "integrator": "rk4",
    "tolerance": 1e-4,
    "coulomb": "collisional",
    "star.mass": "2 Msun",
    "star.luminosity": "16 Lsun",
    "star.temperature": "8600 K",
    "star.wind": "10 solar",
    "star.wind_speed": "500 km/s",
    "grid.inner": "59 au",
    "grid.outer": "81 au",
    "grid.annuli": 5,
    "grid.spacing": "linear",
    "times.start": "2 yr",
    "times.stop": "200 yr",
    "times.count": 4,
    "times.spacing": "linear",
    **{f"populations.{key}": value for key, value in IN_POPULATIONS.items()},
    **{f"terms.{key}": not value for key, value in vars(Terms()).items()},
    **{f"constants.{key}": 1.000001 * value for key, value in vars(Constants()).items()},
}
LABELS = {key: f"k{number}" for number, key in enumerate(CHANGES)}


def keys_of(model, prefix=""):
    for name, field in model.model_fields.items():
        inner = TimeRange if name == "times" else section_in(field.annotation)
        yield from keys_of(inner, f"{prefix}{name}.") if inner else [prefix + name]


def section_in(annotation):
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(section_in, get_args(annotation))), None)


def config(*changed):
    """A case for each key, and one that is never changed."""
    run = base() | {"times": {"start": "1 yr", "stop": "100 yr", "count": 3}}
    run["populations"] = [{"name": n, "e": 1e-3, "i": 1e-3, **p} for n, p in POPULATIONS.items()]
    cases = {label: {} for label in (*LABELS.values(), "control")}
    for key, label in LABELS.items():
        cases[label] = deepcopy(next((v for k, v in NEEDS.items() if key.startswith(k)), {}))
    for key in changed:
        cases[LABELS[key]][key] = CHANGES[key]
    return {"base": run, "axes": {"c": {"cases": cases}}, "summaries": False}


def test_the_changes_cover_the_typed_model():
    covered = [key for key in CHANGES if not key.startswith(("populations.", "planets."))]
    covered += [f"planets.{key}" for key in IN_PLANETS]
    covered += [f"populations.{key.partition('.')[2]}" for key in IN_POPULATIONS]
    assert sorted(covered) == sorted(keys_of(Run))


@pytest.fixture(scope="module")
def unchanged(tmp_path_factory):
    return plan_of(tmp_path_factory.mktemp("unchanged"), **config()).studies["my"].keys


@pytest.mark.parametrize("key", CHANGES)
def test_one_key_changes_the_identity_of_one_run(tmp_path, unchanged, key):
    content = config(key)
    cases = content["axes"]["c"]["cases"]
    content["axes"]["c"]["cases"] = {label: cases[label] for label in (LABELS[key], "control")}
    keys = plan_of(tmp_path, **content).studies["my"].keys
    assert [name for name in keys if keys[name] != unchanged[name]] == [f"c-{LABELS[key]}"]


def test_snakemake_reruns_the_run_of_each_key_and_not_the_control(tmp_path):
    checkout = Checkout(tmp_path)
    file = write_config(checkout.root / "my.yaml", config())
    first = checkout.jobs("runs", "--configfile", file)
    assert sum(job.startswith("simulate") for job in first) == len(
        {repr(need) for need in [{}, *NEEDS.values()]}
    )
    write_config(file, config(*CHANGES))
    expected = ["list the runs of my", "tabulate the run times"]
    for label in LABELS.values():
        expected.append(f"simulate my/c-{label} on 1 rank(s)")
        expected.append(f"copy to results/sweeps/my/runs/my/c-{label}.nc")
    assert checkout.jobs("runs", "-n", "--configfile", file) == sorted(expected)
