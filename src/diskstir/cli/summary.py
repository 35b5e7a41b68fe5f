"""`diskstir summary`: a result in a few lines."""

import math
from itertools import groupby
from typing import TYPE_CHECKING, Annotated, Any

import typer

from diskstir.cli.parameters import ResultFile, RunName
from diskstir.cli.printing import print_facts, print_table, print_warnings
from diskstir.physics.constants import EARTH_MASS, KM, SOLAR_MASS
from diskstir.wording import counted, figure, length, years

if TYPE_CHECKING:
    import xarray as xr


_WARMED = 2
"""The factor on the highest starting speed from which an annulus no longer counts as cold."""
_SPEEDS = ("rms e", "rms i", "V (m/s)", "aspect ratio")


def command(
    result_file: ResultFile,
    time: Annotated[
        str | None, typer.Option(help="A stored time, such as '10 Myr'. [default: the last]")
    ] = None,
    run: RunName = None,
) -> None:
    """Describe a result: its run, its mass, each batch's state, and where small bodies shatter."""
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
    (_print_decades if "body_mass" in result else _print_batches)(result.isel(time=index))
    print_warnings(str(result.attrs.get("warnings", "")).splitlines())


def _print_runs(sweep: "xr.Dataset", time: str | None) -> None:
    from diskstir.analysis.averages import disk_rms
    from diskstir.analysis.front import stirring_front
    from diskstir.analysis.masses import largest_body, mass_account
    from diskstir.analysis.selection import TIME_MATCH, one_batch, runs_of, time_index

    runs, rows = runs_of(sweep), []
    growth = ("largest (km)", "disk (Mearth)") if "body_mass" in sweep else ()
    wanted = None if time is None else float(sweep["time"][time_index(sweep, time)])
    for name, run in runs.items():
        when = float(run["time"][-1]) if wanted is None else wanted
        # A run that does not store this time shows dashes.
        nearest: Any = {"time": [when], "method": "nearest", "tolerance": TIME_MATCH * when}
        now = one_batch(run).reindex(**nearest)
        values = [disk_rms(now, now["e"]), disk_rms(now, now["velocity"]), stirring_front(now)]
        if growth:
            masses = largest_body(run), mass_account(run)["in_disk"] / EARTH_MASS
            values += [each.reindex(**nearest) for each in masses]
        warnings = str(len(run.attrs["warnings"].splitlines()))
        rows.append((name, years(when), *(figure(x.item()) for x in values), warnings))
    print(f"the smallest bodies in a sweep of {counted(len(runs), 'run', 'runs')}")
    print_table(("run", "time", "rms e", "V (m/s)", "front (au)", *growth, "warnings"), rows)


def _facts(result: "xr.Dataset", index: int) -> dict[str, str]:
    a, half, attributes = result["a"].values, result["width"].values / 2, result.attrs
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
        **_collisions(result),
        **_masses(result.isel(time=index)),
        "shattering": _shattering(result, index),
        **(_forcing(result, index) if "e_coherent" in result else {}),
    }


def _forcing(result: "xr.Dataset", index: int) -> dict[str, str]:
    from diskstir.analysis.masses import cell_mass

    now, facts = result.isel(time=index), {}
    for planet in (now.isel(planet=k) for k in range(now.sizes["planet"])):
        facts[f"planet {planet['planet'].item()}"] = (
            f"{figure(float(planet['planet_mass']) / EARTH_MASS, 4)} Mearth at "
            f"{figure(float(planet['planet_a']), 4)} au, e = {figure(float(planet['planet_e']))}, "
            f"i = {figure(float(planet['planet_i']))}"
        )
    mass = cell_mass(now).sum("batch")
    e, i = (math.sqrt((now[f"{x}_coherent"] ** 2).weighted(mass).mean()) for x in "ei")
    facts["coherent"] = f"rms e = {figure(e)} and i = {figure(i)}, beside the random ones below"
    so_far = result.isel(time=slice(index % result.sizes["time"] + 1))
    return facts | _first_stirred(so_far, mass.values > 0)


def _first_stirred(result: "xr.Dataset", has_bodies: Any) -> dict[str, str]:
    """The ranges of the belt that each process first brought to shattering, or else warmed."""
    from diskstir.analysis.front import first_stirred_by

    warm = f"{_WARMED * float(result['velocity'].isel(time=0).max())} m/s"
    pairs = zip(*(first_stirred_by(result, speed=x).values for x in (None, warm)), strict=True)
    labels = [
        f"first stirred by {first}" if first else f"warmed by {warmed}" if warmed else "still cold"
        for first, warmed in pairs
    ]
    a, half = result["a"].values, result["width"].values / 2
    spans: dict[str, list[str]] = {}
    for (label, is_held), group in groupby(range(len(a)), lambda j: (labels[j], has_bodies[j])):
        annuli = list(group)
        inner, outer = a[annuli[0]] - half[annuli[0]], a[annuli[-1]] + half[annuli[-1]]
        if is_held:
            spans.setdefault(label, []).append(f"{figure(inner)} to {figure(outer)}")
    return {label: ", ".join(each) + " au" for label, each in spans.items()}


def _collisions(result: "xr.Dataset") -> dict[str, str]:
    from diskstir.analysis.each_run import collisional_run, run_texts

    run = collisional_run(run_texts(result).item())
    if run is None or (section := run.collisions) is None:
        return {}
    words = [section.outcome]
    if section.restitution is not None:
        words.append(f"restitution {section.restitution:g}")
    if law := section.strength:
        words.append(f"strength {law}" if isinstance(law, str) else "a strength of its own")
    if run.velocities == "fixed":
        words.append("fixed velocities")
    return {"collisions": ", ".join(words)}


def _masses(now: "xr.Dataset") -> dict[str, str]:
    from diskstir.analysis.masses import LOSS_PREFIX, largest_body, mass_account

    account = mass_account(now)
    facts = {"total mass": f"{figure(float(account['in_disk']) / EARTH_MASS, 4)} Mearth"}
    for name, lost in account.items():
        if str(name).startswith(LOSS_PREFIX) and lost > 0:
            way = lost.attrs["long_name"].removeprefix("mass ")
            facts[f"lost ({str(name).removeprefix(LOSS_PREFIX)})"] = (
                f"{figure(float(lost) / EARTH_MASS, 4)} Mearth {way}, "
                f"{figure(100 * float(lost / account['total']))}% of the start"
            )
    if "body_mass" in now:
        largest = largest_body(now)
        mass = figure(float(largest["largest_mass"]))
        facts["largest body"] = f"{length(float(largest) * KM)} in radius, {mass} g"
    return facts


def _shattering(result: "xr.Dataset", index: int) -> str:
    from diskstir.analysis.derived import shattering_speed
    from diskstir.analysis.front import shattering_time, stirring_front
    from diskstir.analysis.selection import one_batch

    smallest = one_batch(result)
    radius, speed = smallest["radius"], shattering_speed(smallest)
    size = f"{figure(float(radius.min()))} km"
    if "body_mass" in result:
        now = smallest.isel(time=index)
        radius = now["radius"].where(now["number"] > 0, math.inf)
        annulus = int(radius.argmin("annulus"))
        size = length(float(now["radius"].broadcast_like(radius)[annulus]) * KM)
        speed = speed.isel(time=index, annulus=annulus)
    needs = f"{size} bodies need impacts at {figure(float(speed))} m/s"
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
        ("population", "batch", "radius (km)", "bodies", *_SPEEDS),
        (
            (str(name), str(batch), *(figure(float(column[batch])) for column in columns))
            for batch, name in enumerate(now["population"].values)
        ),
    )


def _print_decades(now: "xr.Dataset") -> None:
    """A row for each factor of ten in radius, and for each batch of placed bodies."""
    import numpy as np

    from diskstir.analysis.derived import aspect_ratio, bodies_of
    from diskstir.analysis.masses import cell_mass

    held, radius = cell_mass(now), bodies_of(now)[1]
    shown = now["e"], now["i"], now["velocity"], aspect_ratio(now)
    decade = np.floor(np.log10(now["radius"].values * KM) + 1e-9)
    group = np.where(now["placed"] == 1, decade.max() + 1 + np.arange(len(decade)), decade)
    rows = []
    for chosen in (np.flatnonzero(group == each) for each in np.unique(group)):
        if not (mass := float((weight := held.isel(batch=chosen)).sum())):
            continue
        first, last = chosen[[0, -1]]
        size = f"{length(10 ** decade[first])} to {length(10 ** (decade[first] + 1))}"
        if now["placed"][first]:
            size = length(float((weight * radius.isel(batch=chosen)).sum()) / mass)
        numbers = [float(now["number"].isel(batch=chosen).sum()), mass / EARTH_MASS]
        numbers += [math.sqrt((weight * x.isel(batch=chosen) ** 2).sum() / mass) for x in shown]
        batches = str(first) if first == last else f"{first}-{last}"
        rows.append((str(now["population"].values[first]), batches, size, *map(figure, numbers)))
    print_table(("population", "batches", "radius", "bodies", "Mearth", *_SPEEDS), rows)
