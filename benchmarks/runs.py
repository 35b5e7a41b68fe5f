"""Whole runs, beside the baseline and REBOUND."""

import subprocess
import sys
from pathlib import Path
from unittest.mock import patch

import numpy as np

from benchmarks import baseline, cases
from benchmarks.kernel import evaluation, final_state
from benchmarks.timing import median_processes, median_seconds, run_process, seconds_of, solve
from diskstir.inputs.run import Run

_TIGHT = 1e-8
_NBODY_YEARS = 20


def fig7(folder: Path) -> None:
    """The Fig. 7 run, with the baseline run in full, once."""
    run = cases.fig7()
    with patch("diskstir.solver.models.kb2001.Model", baseline.Model):
        plain = seconds_of(lambda: solve(cases.changed(run, integrator="rk4")))
    _compare(run, folder, plain, "run in full")


def fig8(folder: Path) -> None:
    """δ = 2, with the baseline's time as its counted evaluations times the time of one."""
    run = cases.fig8()
    count = solve(cases.changed(run, integrator="rk4")).evaluations
    (one,) = median_seconds(evaluation(baseline.Model, run, final_state(run)), repeats=21)
    _compare(run, folder, count * one, f"{count} evaluations × {one * 1e3:.1f} ms")


def _compare(run: Run, folder: Path, plain: float, method: str) -> None:
    (ours,) = median_processes(folder, (run, 1), repeats=5)
    default, tight = solve(run), solve(cases.changed(run, integrator="rk4", tolerance=_TIGHT))
    error = np.abs(np.array([default.e / tight.e, default.i / tight.i]) - 1).max()
    print(
        f"baseline {plain:.0f} s ({method}); process {ours.seconds:.2f} s, "
        f"{default.evaluations} evaluations: {plain / ours.seconds:.0f}×; "
        f"worst error in e and i against RK4 at {_TIGHT:g}: {error:.1e}"
    )


def large(folder: Path) -> None:
    """Ten times the annuli."""
    base, big = median_processes(folder, (cases.fig7(), 1), (cases.fig7(1280), 1), repeats=3)
    print(
        f"1280 annuli: {big.seconds:.1f} s, {big.megabytes:.0f} MB; over 128 annuli "
        f"{big.seconds / base.seconds:.0f}× for the process, "
        f"{big.solver_seconds / base.solver_seconds:.0f}× in the solver"
    )


def start_up(folder: Path) -> None:
    """A small run beside the bare imports."""
    run, imports = cases.small(), [sys.executable, "-c", "import numba, xarray, netCDF4"]
    ours, bare = median_seconds(
        lambda: run_process(run, folder), lambda: subprocess.run(imports, check=True), repeats=15
    )
    print(f"small run {ours:.2f} s, imports {bare:.2f} s: {ours / bare:.2f}×")


def nbody(folder: Path) -> None:
    """The Fig. 12 set-up beside REBOUND, which is timed over its first years alone."""
    run = cases.changed(cases.fig12(), spreading=True)
    (ours,) = median_processes(folder, (run, 1), repeats=5)
    start = cases.changed(run, times=[f"{_NBODY_YEARS} yr"])
    peer = run_process(start, folder, command="nbody").solver_seconds * run.years[-1] / _NBODY_YEARS
    print(
        f"REBOUND {peer:.0f} s (from its first {_NBODY_YEARS} yr); ohtsuki2002 with spreading "
        f"{ours.seconds:.2f} s: {peer / ours.seconds:.0f}×"
    )
