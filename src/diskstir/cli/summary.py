"""`diskstir summary`: a result in a few lines."""

import math
from typing import TYPE_CHECKING, Annotated

import typer

from diskstir.cli.parameters import ResultFile, RunName
from diskstir.cli.printing import print_facts, print_table, print_warnings
from diskstir.physics.constants import EARTH_MASS, SOLAR_MASS
from diskstir.wording import counted, figure, years

if TYPE_CHECKING:
    import xarray as xr


def command(
    result_file: ResultFile,
    time: Annotated[
        str | None, typer.Option(help="A stored time, such as '10 Myr'. [default: the last]")
    ] = None,
    run: RunName = None,
) -> None:
    """Describe a result: its run, each batch's state, and where small bodies shatter."""
    from diskstir.analysis.selection import one_run, time_index
    from diskstir.inputs.arguments import prefix_errors
    from diskstir.storage.results import open_result

    result = open_result(result_file)
    if run is None and "run_name" in result and result["run_name"].ndim:
        _print_runs(result, time)
        return
    with prefix_errors(str(result_file)):
        result = one_run(result, run)
    index = -1 if time is None else time_index(result, time)
    print_facts(_facts(result, index))
    _print_batches(result.isel(time=index))
    print_warnings(str(result.attrs.get("warnings", "")).splitlines())


def _print_runs(sweep: "xr.Dataset", time: str | None) -> None:
    from diskstir.analysis.averages import disk_rms
    from diskstir.analysis.front import stirring_front
    from diskstir.analysis.selection import TIME_MATCH, one_batch, runs_of, time_index

    runs, rows = runs_of(sweep), []
    wanted = None if time is None else float(sweep["time"][time_index(sweep, time)])
    for name, run in runs.items():
        when = float(run["time"][-1]) if wanted is None else wanted
        # A run that does not store this time shows dashes.
        now = one_batch(run).reindex(time=[when], method="nearest", tolerance=TIME_MATCH * when)
        values = disk_rms(now, now["e"]), disk_rms(now, now["velocity"]), stirring_front(now)
        warnings = str(len(run.attrs["warnings"].splitlines()))
        rows.append((name, years(when), *(figure(x.item()) for x in values), warnings))
    print(f"the smallest bodies in a sweep of {counted(len(runs), 'run', 'runs')}")
    print_table(("run", "time", "rms e", "V (m/s)", "front (au)", "warnings"), rows)


def _facts(result: "xr.Dataset", index: int) -> dict[str, str]:
    a, half, attributes = result["a"].values, result["width"].values / 2, result.attrs
    mass = float((result["number"].isel(time=index) * result["mass"]).sum())
    effort = ""
    if {"steps", "wall_time"} <= attributes.keys():
        effort = f", in {attributes['steps']} steps and {figure(attributes['wall_time'], 2)} s"
    return {
        "model": str(attributes.get("model")),
        "star": f"{figure(float(result['star_mass']) / SOLAR_MASS, 4)} Msun",
        "grid": f"{counted(len(a), 'annulus', 'annuli')} from {figure(a[0] - half[0], 5)} to "
        f"{figure(a[-1] + half[-1], 5)} au",
        "run": f"to {years(float(result['time'][-1]))}{effort}",
        "shown at": years(float(result["time"][index])),
        "total mass": f"{figure(mass / EARTH_MASS, 4)} Mearth",
        "shattering": _shattering(result, index),
    }


def _shattering(result: "xr.Dataset", index: int) -> str:
    from diskstir.analysis.derived import shattering_speed
    from diskstir.analysis.front import shattering_time, stirring_front
    from diskstir.analysis.selection import one_batch

    smallest = one_batch(result)
    needs = (
        f"{figure(float(smallest['radius']))} km bodies need impacts at "
        f"{figure(float(shattering_speed(smallest)))} m/s"
    )
    front = float(stirring_front(result)[index])
    if math.isnan(front):
        return f"{needs}, reached nowhere at this time"
    first = years(float(shattering_time(result).min()))
    return f"{needs}, first reached at {first} and now out to {figure(front)} au"


def _print_batches(now: "xr.Dataset") -> None:
    from diskstir.analysis.averages import disk_rms
    from diskstir.analysis.derived import aspect_ratio

    shown = now["e"], now["i"], now["velocity"], aspect_ratio(now)
    columns = [now["radius"], now["number"].sum("annulus"), *(disk_rms(now, x) for x in shown)]
    print_table(
        (
            "population",
            "batch",
            "radius (km)",
            "bodies",
            "rms e",
            "rms i",
            "V (m/s)",
            "aspect ratio",
        ),
        (
            (str(name), str(batch), *(figure(float(column[batch])) for column in columns))
            for batch, name in enumerate(now["population"].values)
        ),
    )
