"""The paper's whole workflow on config/tiny.yaml, and what a change to its last stages reruns."""

import json
import os
import re
import shutil
import subprocess

import pytest
import xarray as xr
from checkout import Checkout

from diskstir.paper.plan import FAMILIES

TINY = ("--configfile", "config/tiny.yaml")
FIGURES = [f"draw the figures of {family}" for family in FAMILIES]
SCORECARD = "fit the paper's laws and write the scorecard"
REPORT = "write results/tiny/report.html"


@pytest.fixture(scope="module")
def checkout(tmp_path_factory):
    checkout = Checkout(tmp_path_factory.mktemp("tiny"))
    checkout.first_jobs = checkout.jobs(*TINY)
    checkout.results = checkout.root / "results/tiny"
    return checkout


def test_it_leaves_figures_fits_and_scorecard(checkout):
    for number in range(1, 17):
        stem = checkout.results / f"figures/fig{number:02}"
        assert stem.with_suffix(".png").read_bytes().startswith(b"\x89PNG")
        assert stem.with_suffix(".pdf").read_bytes().startswith(b"%PDF")
    assert json.loads((checkout.results / "fits/power_laws.json").read_text())
    assert json.loads((checkout.results / "scorecard.json").read_text())
    assert "|" in (checkout.results / "scorecard.md").read_text()
    assert not list(checkout.results.rglob("*partial*"))


def test_equal_runs_are_computed_once_and_some_on_two_ranks(checkout):
    runs = [xr.load_dataset(path).attrs for path in checkout.results.glob("runs/*/*.nc")]
    simulated = [job for job in checkout.first_jobs if job.startswith("simulate")]
    assert len(simulated) == len({run["run"] for run in runs}) < len(runs)
    assert {run["ranks"] for run in runs} == {1, 2}


def test_the_report_holds_each_figure_and_table(checkout):
    page = (checkout.results / "report.html").read_text()
    names = [f"fig{number:02}.png" for number in range(1, 17)]
    for name in (*names, "scorecard.html", "power_laws.html", "run_times.html"):
        assert f'"name": "{name}"' in page


def test_the_report_opens_in_a_browser(checkout, tmp_path):
    if not (browser := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("needs Chromium")
    flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-sync "
    flags += "--disable-background-networking --disable-component-update --dump-dom"
    flags += " --no-sandbox" * (os.geteuid() == 0)
    address = (checkout.results / "report.html").as_uri()
    command = [browser, *flags.split(), f"--user-data-dir={tmp_path}", address]
    page = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    drawn = re.sub(r"<script.*?</script>", "", page, flags=re.DOTALL)
    for entry in ("Figures", "Fits", "Scorecard", "Run times"):
        assert f">{entry}<" in drawn
    assert '<img alt="fig07"' in drawn and 'id="rulegraph"' not in drawn


def test_the_hashes_cover_all_that_the_jobs_imported(checkout):
    missed = checkout.imports_not_hashed()
    assert missed.keys() >= {"run", "paper score", "paper figures"}
    assert not any(missed.values()), missed


def test_no_change_and_one_core_rerun_nothing(checkout):
    assert checkout.jobs("-n", *TINY, "--cores", "1") == []


def test_plot_style_reruns_the_figures_alone(checkout):
    with checkout.edited("src/diskstir/figures/style.py", "#0072B2", "#0072B3"):
        assert checkout.jobs("-n", *TINY) == sorted([*FIGURES, REPORT])


def test_figure_code_reruns_its_own_figures(checkout):
    with checkout.edited("src/diskstir/paper/figures/rings.py", "\n\n", "\n\nEDIT = 1\n"):
        assert checkout.jobs("-n", *TINY) == ["draw the figures of rings", REPORT]


def test_a_paper_value_reruns_no_simulation(checkout):
    with checkout.edited("config/claims.yaml", "paper: 800,", "paper: 801,"):
        assert checkout.jobs("-n", *TINY) == sorted([*FIGURES, SCORECARD, REPORT])


def test_a_tolerance_reruns_the_scorecard_alone(checkout):
    with checkout.edited("config/claims.yaml", "tolerance: 10%", "tolerance: 11%"):
        assert checkout.jobs("-n", *TINY) == [SCORECARD, REPORT]
