"""Runs with collisions: on one core and on two, beside plain NumPy, and on a large grid."""

import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import xarray as xr
from scipy.integrate import solve_ivp

from benchmarks import cases
from benchmarks.cascade_baseline import Cascade
from benchmarks.timing import evolved, median_processes, run_process, seconds_of
from diskstir.inputs.discretise import build_disk
from diskstir.solver.evolution import Evolution

_SIMULATE = """
import sys, time, warnings, diskstir
warnings.simplefilter("ignore")
start = time.perf_counter()
diskstir.simulate(sys.argv[1], threads=2).to_netcdf(sys.argv[2])
print(time.perf_counter() - start)
"""
_BDF_TOLERANCE = 1e-2


def growing_annulus(folder: Path) -> None:
    """One annulus with collisions, from 1 µm to over 1000 km, for 1 Gyr."""
    run = cases.growing_disk(inner="27 au", outer="33 au", annuli=1)
    (ours,) = median_processes(folder, (run, 1), repeats=3)
    print(f"process {ours.seconds:.1f} s, solver {ours.solver_seconds:.1f} s")


def growing_disk(folder: Path, quick: bool) -> None:
    """64 annuli from 30 to 150 au, once each on one core, on two ranks and on two threads."""
    run = cases.growing_disk(stop="20 Myr" if quick else "1 Gyr")
    one = run_process(run, folder)
    expected = xr.load_dataset(folder / "out.nc")
    two = run_process(run, folder, ranks=2)
    is_same = expected.equals(xr.load_dataset(folder / "out.nc"))
    (folder / "run.json").write_text(json.dumps(run.resolved()))
    command = [sys.executable, "-c", _SIMULATE, folder / "run.json", folder / "out.nc"]
    threaded = float(subprocess.check_output(command))
    is_same &= expected.equals(xr.load_dataset(folder / "out.nc"))
    print(
        f"to {run.years[-1]:.0e} yr in {expected.steps} steps: one core {one.seconds:.1f} s; two "
        f"ranks {two.seconds:.1f} s ({one.seconds / two.seconds:.2f}×), {two.megabytes:.0f} MB; "
        f"simulate on two threads {threaded:.1f} s ({one.seconds / threaded:.2f}×); "
        f"the results are {'identical' if is_same else 'DIFFERENT'}"
    )


def numpy_bdf(quick: bool) -> None:
    """SCALED FROM A PART: one annulus over a stretch of time, on one core, beside NumPy and BDF."""
    stretches = [("300 Myr", "330 Myr")] if quick else [("8 Myr", "16 Myr"), ("300 Myr", "1 Gyr")]
    for times in stretches:
        run = cases.changed(cases.growing_disk(inner="20 au", outer="40 au", annuli=1), times=times)
        run = cases.changed(run, collisions=run.resolved()["collisions"] | {"sharp_edge": True})
        disk, settings = build_disk(run), run.settings()
        evolution = Evolution(disk, settings)
        while len(evolution.outputs) < 2:
            evolution.step()
        start, plain = evolution.state, Cascade(disk, settings, evolution.state)
        ours = seconds_of(lambda evolution=evolution: evolved(evolution))
        solved = []
        with np.errstate(all="ignore"):
            options = {"method": "BDF", "rtol": 1e-9, "atol": _BDF_TOLERANCE}
            arguments = plain.slopes, settings.times[1:], plain.start
            seconds = seconds_of(
                lambda a=arguments, o=options, s=solved: s.append(solve_ivp(*a, **o))
            )
        (solution,) = solved
        left = (
            np.exp(solution.y[: len(plain.start) // 3, -1]).sum(),
            evolution.state.cell_mass.sum(),
        )
        lost = 1 - np.array(left) / start.cell_mass.sum()
        print(
            f"{' to '.join(times)}: BDF {seconds:.1f} s ({plain.evaluations} evaluations, "
            f"{solution.message.lower()[:-1]}), ours {ours:.3f} s: {seconds / ours:.0f}×; "
            f"they grind away {lost[0]:.1%} and {lost[1]:.1%} of the mass"
        )


def many_annuli(folder: Path, quick: bool) -> None:
    """The peak memory of 64 and of 640 annuli, with all 31 outputs stored by an early time."""
    times = {"start": "1 kyr", "stop": "10 kyr" if quick else "3 Myr", "count": 8 if quick else 31}
    base, big = (
        run_process(cases.changed(cases.growing_disk(annuli=annuli), times=times), folder)
        for annuli in (64, 640)
    )
    print(
        f"{times['count']} outputs: {base.megabytes:.0f} MB and {big.megabytes:.0f} MB "
        f"({big.megabytes / base.megabytes:.1f}×), {big.solver_seconds / base.solver_seconds:.0f}× "
        "the time"
    )
