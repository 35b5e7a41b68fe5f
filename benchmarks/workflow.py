"""The whole workflow on two cores: a sweep of small runs, and the paper beside a release."""

import json
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path
from statistics import median
from typing import NamedTuple

import netCDF4

from benchmarks.cases import ROOT
from benchmarks.timing import BIN

RELEASE = "95679f0"
_SMALL_RUN = {
    "star": {"mass": "1 Msun"},
    "grid": {"inner": "60 au", "outer": "80 au", "annuli": 8},
    "populations": [
        {"name": "belt", "total_mass": "1 Mearth", "radius": "100 km", "e": 1e-3, "i": 5e-4}
    ],
    "times": ["100 Myr", "1 Gyr"],
}


class _Time(NamedTuple):
    wall: float
    cpu: float


def sweep(folder: Path, quick: bool = False) -> None:
    """All that a sweep of small runs costs beyond the solver, beside a process for each run."""
    masses = 2 if quick else 10
    axes = {
        "m": {"key": "star.mass", "values": [f"{1 + n / 10} Msun" for n in range(masses)]},
        "r": {"key": "populations.belt.radius", "values": [f"{n}0 km" for n in range(1, 11)]},
        "x": {"scale": "populations.belt.total_mass", "values": list(range(1, 11))},
    }
    (folder / "run.json").write_text(json.dumps(_SMALL_RUN))
    (folder / "sweep.json").write_text(json.dumps({"base": _SMALL_RUN, "axes": axes}))
    _time([BIN / "diskstir", "compile"], folder)
    alone = median(
        _time([BIN / "diskstir", "run", "run.json", "-o", "run.nc"], folder).wall
        - _solver_seconds(folder / "run.nc")
        for _ in range(5)
    )
    command = [BIN / "diskstir", "sweep", "sweep.json", "-o", "out", "--cores", "2"]
    first, second = _time(command, folder), _time(command, folder)
    runs = list(folder.glob("out/runs/*/*.nc"))
    solver = sum(map(_solver_seconds, runs))
    each = (first.wall - solver / 2) / len(runs)
    print(
        f"{len(runs)} runs with their summaries and report {first.wall:.1f} s, of which the solver "
        f"takes {solver / 2:.1f} s on each core; overhead {each:.3f} s a run "
        f"({(first.cpu - solver) / len(runs):.3f} s of CPU), {each / alone:.2f}× the {alone:.2f} s "
        f"of one run by itself; the same command again {second.wall:.1f} s"
    )


def workflow(folder: Path, quick: bool = False) -> None:
    """`make` without its set-up, into an empty folder, beside the same in an earlier release."""
    release = folder / "release"
    if not _unpack_release(release):
        print(f"skipped: release {RELEASE} is taken from git, and this copy lacks that history")
        return
    # The release's source comes first on the path, so both run on the same libraries.
    environments = {release: {"PYTHONPATH": str(release / "src")}, ROOT: {}}
    for root, environment in environments.items():
        _time([sys.executable, "-m", "compileall", "-qq", "src"], root)
        _time([BIN / "diskstir", "compile"], root, environment)

    def reproduce(root: Path) -> _Time:
        shutil.rmtree(folder / "results", ignore_errors=True)
        progress = [sys.executable, "-m", "diskstir.cli.make"] if root == ROOT else []
        options = ["--quiet", "reason", "--cores", "2", "--config", f"results={folder}/results"]
        return _time([*progress, BIN / "snakemake", *options], root, environments[root])

    rounds = [[reproduce(root) for root in environments] for _ in range(1 if quick else 3)]
    old, new = (_Time(*map(median, zip(*each, strict=True))) for each in zip(*rounds, strict=True))
    print(
        f"release {RELEASE}, taken from git into a temporary folder, {old.wall:.1f} s "
        f"({old.cpu:.0f} s of CPU); now {new.wall:.1f} s ({new.cpu:.0f} s of CPU): "
        f"{new.wall / old.wall:.2f}× ({new.cpu / old.cpu:.2f}× in CPU)"
    )


def _unpack_release(target: Path) -> bool:
    archive = target.with_suffix(".tar")
    command = ["git", "archive", "--output", archive, RELEASE]
    if not shutil.which("git") or subprocess.run(command, cwd=ROOT, capture_output=True).returncode:
        return False
    shutil.unpack_archive(archive, target)
    return True


def _time(
    command: list[str | Path], folder: Path, environment: dict[str, str] | None = None
) -> _Time:
    """The command's wall time, and the CPU time of all its processes."""
    before, start = os.times(), time.perf_counter()
    variables = os.environ | (environment or {})
    done = subprocess.run(command, cwd=folder, env=variables, capture_output=True, text=True)
    wall, after = time.perf_counter() - start, os.times()
    if done.returncode:
        raise RuntimeError(done.stderr[-4000:])
    user = after.children_user - before.children_user
    return _Time(wall, user + after.children_system - before.children_system)


def _solver_seconds(result: Path) -> float:
    with netCDF4.Dataset(result) as file:
        return float(file.wall_time)
