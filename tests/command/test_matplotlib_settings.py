"""Commands ignore the user's matplotlib set-up, and the library follows it."""

import os
import subprocess
import sys

import matplotlib as mpl
import pytest
from matplotlib import pyplot
from release.interface import DATA

import diskstir
from diskstir.cli import main

SETTINGS = """\
backend: module://absent
text.usetex: True
font.size: 30
savefig.bbox: tight
savefig.format: pgf
figure.autolayout: True
axes.facecolor: black
"""
BELT = ["--star-mass", "1.5 Msun", "--age", "50 Myr", "--radius", "80 au", "--width", "40 au"]
BELT += ["--aspect-ratio", "0.03", "--disk-mass", "100 Mearth", "--annuli", "5", "--batches", "2"]


@pytest.mark.parametrize(
    "words",
    [
        ["plot", DATA / "ring.nc", "-o", "figure.png"],
        ["study", "plot", DATA / "runs/uneven", "figure.png"],
        ["infer", *BELT, "-o", "belt.csv", "--runs", "runs"],
    ],
    ids=lambda words: words[0],
)
def test_a_command_writes_the_same_figure_whatever_the_settings(words, tmp_path, monkeypatch):
    plain, odd = tmp_path / "plain", tmp_path / "odd"
    plain.mkdir()
    odd.mkdir()
    monkeypatch.chdir(plain)
    before = dict(os.environ)
    assert main(words) == 0
    assert dict(os.environ) == before

    (odd / "matplotlibrc").write_text(SETTINGS)
    notebook = before | {"MPLBACKEND": "module://matplotlib_inline.backend_inline"}
    subprocess.run([sys.executable, "-m", "diskstir", *words], cwd=odd, env=notebook, check=True)
    figures = [path.relative_to(plain) for path in plain.rglob("*.png")]
    assert figures
    for figure in figures:
        assert (odd / figure).read_bytes() == (plain / figure).read_bytes()


def test_the_library_keeps_and_follows_the_sessions_settings():
    with mpl.rc_context({"axes.linewidth": 3, "lines.linewidth": 5, "axes.facecolor": "red"}):
        before = mpl.rcParams.copy()
        ax = diskstir.plot_profile(diskstir.open_result(DATA / "ring.nc"))
        pyplot.close(ax.figure)
        assert mpl.rcParams == before
    assert (ax.spines["left"].get_linewidth(), ax.lines[0].get_linewidth()) == (3, 5)
    assert ax.get_facecolor() == (1, 0, 0, 1)
