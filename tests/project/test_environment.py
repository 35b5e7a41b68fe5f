"""The pins, environment.yml and the schemas keep in step with their sources."""

import re
import tomllib
from importlib import metadata
from pathlib import Path
from types import SimpleNamespace

import jsonschema
import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from snakemake.settings.types import DeploymentMethod
from sweep_configs import ROOT, base

from diskstir.errors import InputError
from diskstir.inputs.documents import read_document
from diskstir.sweeps.conda import conda_environment
from diskstir.sweeps.schemas import schema_texts

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
LINES = (ROOT / "requirements.txt").read_text().splitlines()


def applies(requirement):
    return not requirement.marker or requirement.marker.evaluate({"extra": ""})


PINS = {canonicalize_name(pin.name): pin for pin in map(Requirement, LINES) if applies(pin)}


def pinned(name):
    (exact,) = PINS[canonicalize_name(name)].specifier
    return exact.version


def test_pins_are_exact_and_name_no_address():
    assert all(re.fullmatch(r"[\w.-]+==[\w.]+( ; .+)?", line) for line in LINES)
    assert not any("://" in line for line in LINES)


def test_every_dependency_is_pinned_within_its_range():
    extras = [line for lines in PROJECT["optional-dependencies"].values() for line in lines]
    for wanted in filter(applies, map(Requirement, PROJECT["dependencies"] + extras)):
        assert pinned(wanted.name) in wanted.specifier, "run `make pins`"


def test_the_pins_hold_what_the_pinned_packages_need():
    for package in metadata.distributions():
        if canonicalize_name(package.name) in PINS and package.version == pinned(package.name):
            for need in map(Requirement, package.requires or ()):
                if applies(need):
                    assert canonicalize_name(need.name) in PINS, (package.name, need)


def test_the_conda_environment_installs_the_same_pins():
    python, pip, by_pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    assert (python, pip) == ("python" + PROJECT["requires-python"], "pip")
    assert by_pip == {"pip": ["-r requirements.txt", "-e ."]}


def test_the_schemas_are_those_of_the_typed_models():
    stored = {path.name: path.read_text() for path in (ROOT / "workflow/schemas").iterdir()}
    assert stored == schema_texts(), "run `make schemas`"


def schema(name):
    return read_document(ROOT / f"workflow/schemas/{name}.schema.json")


@pytest.mark.parametrize("file", ["config", "tiny", "examples/hr4796a", "examples/stars"])
def test_the_configs_meet_the_schema(file):
    jsonschema.validate(read_document(ROOT / f"config/{file}.yaml"), schema("config"))


def test_the_schemas_catch_a_misspelt_key_deep_down():
    run = base()
    jsonschema.validate(run, schema("run"))
    run["populations"][0]["surface_density"]["slop"] = 1
    for name, document in (("run", run), ("config", {"studies": {"s": {"base": run}}})):
        with pytest.raises(jsonschema.ValidationError, match="slop"):
            jsonschema.validate(document, schema(name))


def conda_workflow(root):
    deployment = SimpleNamespace(deployment_method={DeploymentMethod.CONDA})
    return SimpleNamespace(basedir=root, deployment_settings=deployment, is_main_process=True)


def test_the_environment_that_snakemake_copies_has_no_relative_path(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    environment = yaml.safe_load(Path(conda_environment(conda_workflow(ROOT))).read_text())
    assert environment["dependencies"][-1] == {"pip": [*LINES, f"-e {ROOT.as_uri()}"]}
    with pytest.raises(InputError, match="needs a checkout"):
        conda_environment(conda_workflow(tmp_path))
