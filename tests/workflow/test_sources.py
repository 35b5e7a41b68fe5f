"""A command's source files follow from its imports, and each rule hashes those of its command."""

import os
import re
import shutil

import pytest
from snakemake.api import SnakemakeApi
from snakemake.settings.types import ConfigSettings, ResourceSettings
from sweep_configs import ROOT, base, write_config

from diskstir import sources
from diskstir.sources import command_files, digest
from diskstir.sweeps.sources import simulation_digest

TOY = {
    "__init__.py": "if TYPE_CHECKING:\n    from diskstir.api import late as late",
    "api.py": "",
    "cli/__init__.py": "",
    "cli/template.yaml": "",
    "cli/toy.py": (
        "def add_up():\n    _helper()\n"
        "def _helper():\n    from diskstir.core import sums\n"
        "def draw():\n    import diskstir.drawing\n"
    ),
    "core/__init__.py": "",
    "core/sums.py": (
        "if TYPE_CHECKING:\n    import diskstir.drawing\n"
        "def f(name):\n    try:\n        from . import near\n"
        "    except ImportError:\n        from ..far import x\n"
        "    from diskstir import late\n"
        "    importlib.import_module(f'diskstir.core.models.{name}')\n"
    ),
    "core/near.py": "from diskstir.core.sums import f",
    "core/unused.py": "",
    "core/data/table.csv": "1",
    "core/models/__init__.py": "",
    "core/models/one.py": "",
    "core/models/two.py": "not Python, so far",
    "far.py": "",
    "drawing.py": "",
}
LITTER = [
    ".ipynb_checkpoints/one-checkpoint.py",
    "__pycache__/one.cpython-311.pyc",
    *("one.py~", "one.py.bak", "one.py.orig", ".one.py.swp", "#one.py#", "one (copy).py"),
    *("Untitled.ipynb", ".DS_Store", "Thumbs.db", "4913"),
]


@pytest.fixture
def package(tmp_path, monkeypatch):
    monkeypatch.setattr(sources, "PACKAGE", tmp_path)
    for name, text in TOY.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    return tmp_path


def names(*commands, **known):
    return {p.relative_to(sources.PACKAGE).as_posix() for p in command_files(*commands, **known)}


def test_every_way_of_importing_is_followed_and_data_counts(package):
    assert TOY.keys() - names("toy add-up") == {"cli/template.yaml", "core/unused.py", "drawing.py"}
    assert names("toy add-up") - names("toy add-up", name="one") == {"core/models/two.py"}
    assert names("toy draw") == {"__init__.py", "cli/__init__.py", "cli/toy.py", "drawing.py"}
    with pytest.raises(LookupError, match="no function paint"):
        names("toy paint")


def test_a_new_import_is_seen_at_once(package):
    names("toy draw")
    (package / "drawing.py").write_text("import diskstir.far")
    assert "far.py" in names("toy draw")


def test_what_editors_and_notebooks_leave_behind_changes_no_hash(package):
    def hashes():
        return digest(command_files("toy add-up")), digest(sources.matching_files("core"))

    before = hashes()
    for folder in ("", "core", "core/data", "core/models"):
        for name in LITTER:
            (package / folder / name).parent.mkdir(exist_ok=True)
            (package / folder / name).write_text("x = 1")
    assert hashes() == before


@pytest.mark.parametrize(
    ("command", "source"),
    [
        ("run", "analysis/collisions.py"),
        ("run", "wording.py"),
        ("nbody", "inputs/discretise.py"),
        ("belts solve", "inputs/discretise.py"),
        ("study combine", "storage/results.py"),
    ],
)
def test_modules_far_from_a_command_count(command, source):
    assert source in names(command)


@pytest.mark.parametrize("command", ["run", "nbody", "belts solve", "study fit", "paper score"])
def test_nothing_that_computes_depends_on_figures(command):
    drawing = [
        p for p in command_files(command) if re.search(r"matplotlib\b.*import", p.read_text())
    ]
    assert drawing == []


def test_each_rule_hashes_the_commands_in_its_shell(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", os.environ["PATH"])
    shutil.copy(ROOT / "config/examples/made_up_belts.csv", tmp_path)
    everything = {
        "summaries": True,
        "validation": {"run": str(write_config(tmp_path / "run.yaml", base()))},
        "infer": {"catalogue": str(tmp_path / "made_up_belts.csv")},
    }
    with SnakemakeApi() as api:
        settings = ResourceSettings(cores=1), ConfigSettings(config=everything)
        rules = list(api.workflow(*settings, snakefile=ROOT / "Snakefile")._workflow.rules)
    hashed = []
    for rule in rules:
        commands = re.findall(r"diskstir ([a-z]+(?: [a-z][a-z-]*)?)", rule.shellcmd or "")
        if rule.name.startswith("simulate") or commands in ([], ["compile"]):
            continue  # A simulation's hash is in its output's name.
        known = {"family": rule.params.family} if "family" in rule.params.keys() else {}  # noqa: SIM118
        wanted = digest(command_files(*commands, **known))
        assert rule.params.code == (simulation_digest() if commands == ["run"] else wanted), (
            rule.name
        )
        hashed.append(rule.name)
    assert {"integrate_bodies", "infer_belt", "scorecard", "fit_study"} <= set(hashed)
