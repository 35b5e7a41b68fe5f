"""Runs with collisions: on one core and on two, beside plain NumPy, and on a large grid."""

import json
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import xarray as xr
from scipy.integrate import BDF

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
    """SCALED FROM A PART: one annulus from 300 Myr to 1 Gyr, on one core, beside NumPy and BDF."""
    run = cases.growing_disk(inner="20 au", outer="40 au", annuli=1)
    collisions = run.resolved()["collisions"] | {"sharp_edge": True}
    run = cases.changed(run, collisions=collisions, times=["300 Myr", "1 Gyr"])
    disk, settings = build_disk(run), run.settings()
    evolution = Evolution(disk, settings)
    while len(evolution.outputs) < 2:
        evolution.step()
    plain, span = Cascade(disk, settings, evolution.state), settings.times[2] - settings.times[1]
    ours = seconds_of(lambda: evolved(evolution))

    started, limit = time.perf_counter(), 15 if quick else 600
    with np.errstate(all="ignore"):
        start, tolerances = np.zeros(plain.start.size), dict.fromkeys(("rtol", "atol"), 1e-2)
        bdf = BDF(lambda _, changes: span * plain.slopes(changes), 0, start, 1, **tolerances)
        while bdf.status == "running" and time.perf_counter() - started < limit:
            bdf.step()
    seconds = time.perf_counter() - started
    print(f"ours {ours:.3f} s, BDF {seconds:.1f} s with {plain.evaluations} evaluations", end="")
    if bdf.status != "finished":
        print(f" for only {bdf.t:.1%} of the stretch: more than {seconds / ours:.0f}×")
        return
    held = np.exp(plain.start[0] + bdf.y.reshape(3, -1)[0]).sum(), evolution.state.cell_mass.sum()
    lost = 1 - np.array(held) / evolution.outputs[1].cell_mass.sum()
    print(f": {seconds / ours:.0f}×; BDF grinds {lost[0]:.1%} of the mass, and ours {lost[1]:.1%}")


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
