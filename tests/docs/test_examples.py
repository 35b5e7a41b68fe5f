"""Every example in the README and the docs works, and the generated reference is current."""

import os
import re
import runpy
import shutil
import sys
import tomllib
from pathlib import Path

import matplotlib
import pytest
from docs.examples import PAGES, ROOT, blocks, pictures, run_blocks, without_blocks

import diskstir
from diskstir.inputs.documents import read_document

SLOW_PAGES = ("tutorial-belt", "tutorial-planet", "tutorial-sweep")


def name_of(page):
    return str(page.relative_to(ROOT))


each_page = pytest.mark.parametrize("page", PAGES, ids=name_of)


@pytest.fixture
def scratch_checkout(tmp_path, monkeypatch):
    """A copy of the checkout's inputs, with this environment active."""
    for name in ("config", "docs", "profiles", "workflow"):
        shutil.copytree(ROOT / name, tmp_path / name)
    for path in ROOT.iterdir():
        if path.name in ("src", "tests", "benchmarks"):
            (tmp_path / path.name).symlink_to(path)
        elif path.is_file():
            shutil.copy(path, tmp_path)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setenv("MPLBACKEND", "agg")
    matplotlib.use("agg")


@pytest.mark.parametrize(
    "page",
    [
        pytest.param(page, marks=[pytest.mark.slow] * (page.stem in SLOW_PAGES), id=name_of(page))
        for page in PAGES
    ],
)
@pytest.mark.filterwarnings("ignore::diskstir.RangeWarning")
def test_examples_run(page, scratch_checkout):
    text = page.read_text(encoding="utf-8")
    found = blocks(text, page.name)
    assert 2 * len(found) == len(re.findall(r"^ *```", text, re.MULTILINE))
    assert not re.search(r"\n\n {4,}(diskstir|make|snakemake) ", without_blocks(text)), "fence it"
    run_blocks(found)
    assert [path.name for path in pictures(page) if not Path(path.name).exists()] == []


@pytest.mark.parametrize(
    "example",
    [
        "```python\n1 / 0\n```",
        "```bash\ndiskstir check none.yaml\n```",
        "```python\nprint('21 Myr')\n```\n```output\n100 Myr\n```",
        "```python\nprint('nan Myr')\n```\n```output\n100 Myr\n```",
        "```bash\nfalse | cat\n```",
        "```yaml\n{star: 1, grid: 1, populations: 1, times: 1}\n```",
        "```\ndiskstir init\n```",
        "<!-- not run: a cluster -->\n```bash\nsrun diskstir run a.yaml --rank-count 2\n```",
    ],
)
def test_a_broken_example_is_caught(example):
    with pytest.raises((AssertionError, ZeroDivisionError, diskstir.InputError)):
        run_blocks(blocks(example, "page"))


@each_page
def test_links_lead_somewhere(page):
    text = without_blocks(page.read_text(encoding="utf-8"))
    for target, anchor in re.findall(r"\]\((?!\w+:)([^)#\s]*)(?:#([^)]+))?\)", text):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
            slugs = [re.sub(r"[^\w -]", "", one.lower()).replace(" ", "-") for one in headings]
            assert anchor in slugs, f"{target}#{anchor}"


def test_the_run_file_reference_is_current():
    script = runpy.run_path(str(ROOT / "docs/update_run_file.py"))
    page = script["PAGE"].read_text(encoding="utf-8")
    assert "| `mass_ratio` |" in page
    assert page == script["updated"](page), "run python docs/update_run_file.py"


def test_the_library_page_names_everything_public():
    page = (ROOT / "docs/library.md").read_text(encoding="utf-8")
    assert [name for name in diskstir.__all__ if f"`{name}" not in page] == []


def test_the_reference_holds_everything_public():
    pages = "".join(page.read_text(encoding="utf-8") for page in ROOT.glob("docs/reference/*.md"))
    assert [name for name in diskstir.__all__ if f"::: diskstir.{name}\n" not in pages] == []


def test_the_citation_is_of_this_version():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    citation = read_document(ROOT / "CITATION.cff")
    assert (citation["version"], citation["license"]) == (project["version"], project["license"])
