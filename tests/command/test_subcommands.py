"""init, check, summary and plot, and what the command does with a fault."""

import json
import re
import subprocess
import sys
from pathlib import Path

import pytest
import xarray as xr
from inputs.samples import RUN, TEXT, run_with

import diskstir
from diskstir.cli import main
from diskstir.cli.registry import SUBCOMMANDS
from diskstir.inputs.documents import parse_document


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_the_example_runs_within_the_models_range_and_equals_the_librarys_result(capsys):
    assert main(["init"]) == main(["check", "run.yaml"]) == 0
    assert main(["run", "run.yaml", "-o", "my belt.nc"]) == main(["summary", "my belt.nc"]) == 0
    printed = capsys.readouterr()
    assert "warning" not in printed.err
    result = diskstir.simulate("run.yaml")
    xr.testing.assert_equal(result, diskstir.open_result("my belt.nc"))
    assert f"out to {float(diskstir.stirring_front(result)[-1]):.3g} au" in printed.out


def test_the_examples_commented_population_is_valid(capsys):
    main(["init", "-"])
    head, tail = capsys.readouterr().out.split("placed with at:\n")
    run = diskstir.load_run(parse_document(head + "\n" + tail.replace("  # ", "  "), ""))
    assert [population.name for population in run.populations] == ["belt", "embryos"]


def test_every_subcommand_that_the_docs_teach_is_in_the_help(capsys):
    root = Path(__file__).parents[2]
    text = "".join(page.read_text() for page in [root / "README.md", *root.glob("docs/*.md")])
    taught = set(re.findall(r"(?:^|`)diskstir ([a-z]+)", text, re.MULTILINE)) & SUBCOMMANDS.keys()
    assert main(["--help"]) == 0
    assert "validate" in taught
    assert taught <= set(re.findall(r"^  ([a-z]+) ", capsys.readouterr().out, re.MULTILINE))


def test_init_keeps_an_existing_file(capsys):
    Path("run.yaml").write_text("mine")
    assert main(["init"]) == 2
    assert "--force" in capsys.readouterr().err
    assert Path("run.yaml").read_text() == "mine"
    assert main(["init", "--force"]) == main(["check", "run.yaml"]) == 0


def test_check_says_what_a_run_means(capsys):
    Path("run.yaml").write_text(TEXT)
    assert main(["check", "run.yaml"]) == 0
    printed = capsys.readouterr().out
    # 4π Σ(70 au) (70 au)^1.5 (√150 − √30) au^0.5
    assert "186.7 Mearth" in printed
    assert "6.283e21" in printed
    assert "on one core" in printed
    main(["check", "run.yaml", "--resolved"])
    assert json.loads(capsys.readouterr().out) == diskstir.load_run(RUN).resolved()


@pytest.mark.parametrize("words", [["check"], ["run", "-o", "out.nc"]])
def test_a_fault_is_one_line_on_stderr_and_leaves_no_file(words, capsys):
    Path("bad.yaml").write_text(TEXT.replace("radius", "raduis"))
    assert main([*words, "bad.yaml"]) == 2
    expected = "error: bad.yaml: populations[0].raduis: unknown key; did you mean 'radius'?\n"
    assert capsys.readouterr() == ("", expected)
    assert [path.name for path in Path().iterdir()] == ["bad.yaml"]


def test_only_the_first_rank_reports(capsys, monkeypatch):
    monkeypatch.setenv("PMI_RANK", "1")
    assert main(["check", "none.yaml"]) == 2
    assert capsys.readouterr().err == ""


def test_a_range_warning_reaches_library_command_and_summary(capsys):
    Path("hot.json").write_text(json.dumps(run_with(e=0.4, times="1 yr")))
    with pytest.warns(diskstir.RangeWarning, match="above 0.3"):
        diskstir.simulate("hot.json")
    for words in (
        ["check", "hot.json"],
        ["run", "hot.json", "-o", "hot.nc"],
        ["summary", "hot.nc"],
    ):
        assert main(words) == 0
        assert "warning: the eccentricity e is above 0.3" in capsys.readouterr().err


@pytest.mark.filterwarnings("error")
def test_summary_and_plot_take_the_barest_result(capsys):
    grid = {"inner": "60 au", "outer": "70 au", "annuli": 1}
    run = run_with(grid=grid, surface_density=None, at="65 au", times="1 yr", name=r"$\x$ <b>")
    diskstir.save_result(diskstir.simulate(run), "one.nc")
    assert main(["summary", "one.nc", "--time", "0"]) == main(["plot", "one.nc"]) == 0
    assert "reached nowhere" in capsys.readouterr().out
    assert Path("one.png").read_bytes().startswith(b"\x89PNG")
    for flags in (["-o", "one.nc"], ["--quantity", "x"], ["--batch", "1"]):
        assert main(["plot", "one.nc", *flags]) == 2
    assert diskstir.open_result("one.nc").sizes["batch"] == 1


def test_a_sweeps_runs_are_listed_and_shown_without_their_padding(capsys):
    short = run_with(grid=RUN["grid"] | {"annuli": 3}, times="1 Myr", radius="200 km")
    results = [diskstir.simulate(run) for run in (short, run_with(times="2 Myr"))]
    named = [
        result.assign(run_name=name, resolved_run=result.attrs["run"], warnings="")
        .reset_coords()
        .pad(annulus=(0, 12 - result.sizes["annulus"]))
        for name, result in zip(("short", "long"), results, strict=True)
    ]
    sweep = xr.concat(named, "x", data_vars="all", join="outer")
    diskstir.save_result(sweep.set_coords(list(results[0].coords)), "sweep.nc")
    diskstir.save_result(results[0], "short.nc")

    def printed(*words):
        assert main(["summary", *words]) == 0
        return capsys.readouterr().out.splitlines()

    assert [line.split()[:2] for line in printed("sweep.nc")[-2:]] == [
        ["short", "1"],
        ["long", "2"],
    ]
    assert printed("sweep.nc", "--run", "short")[4:] == printed("short.nc")[4:]
    assert main(["plot", "sweep.nc"]) == main(["plot", "sweep.nc", "--run", "shrot"]) == 2
    assert "did you mean 'short'" in capsys.readouterr().err


@pytest.mark.parametrize("subcommand", ["summary", "plot"])
def test_a_file_that_is_no_result(subcommand, capsys):
    Path("run.yaml").write_text(TEXT)
    assert main([subcommand, "run.yaml"]) == 2
    assert "run.yaml: not a NetCDF file" in capsys.readouterr().err


def test_help_and_check_import_nothing_heavy():
    Path("run.yaml").write_text(TEXT.replace("solMass", "M☉"), encoding="utf-8")
    program = """
import sys
from diskstir.cli import main
from diskstir.cli.registry import SUBCOMMANDS
for words in "--help,--version,init -h,check -h,run -h,summary -h,plot -h".split(","):
    assert main(words.split()) == 0
assert not {"numpy", "yaml", "rich"} & set(sys.modules)
assert main(["check", "run.yaml"]) == 0
assert not {"astropy", "xarray", "scipy", "matplotlib", "numba", "mpi4py"} & set(sys.modules)
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert f"diskstir {diskstir.__version__}\n" in done.stdout


def test_every_public_name_exists():
    assert all(callable(getattr(diskstir, name)) for name in diskstir.__all__)
