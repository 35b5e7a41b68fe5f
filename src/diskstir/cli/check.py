"""`diskstir check`: what a run file means, without running it."""

import json
import math
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from diskstir.cli.printing import print_facts, print_table, print_warnings
from diskstir.physics.constants import AU, EARTH_MASS, KM, SOLAR_MASS
from diskstir.wording import counted, duration, figure, years

if TYPE_CHECKING:
    from diskstir.inputs.run import Run
    from diskstir.solver.disk import Disk


def command(
    run_file: Annotated[Path, typer.Argument(help="The run, in YAML or JSON.")],
    resolved: Annotated[
        bool,
        typer.Option("--resolved", help="Print the run as JSON, with every default filled in."),
    ] = False,
) -> None:
    """Check a run file, and print its total mass, its batches and its rough cost."""
    from diskstir.analysis.validity import size_warnings, starting_warnings
    from diskstir.inputs.discretise import build_disk, starting_batches
    from diskstir.inputs.run import load_run

    run = load_run(run_file)
    disk = build_disk(run)
    if resolved:
        print(json.dumps(run.resolved(), indent=2))
    else:
        print(f"{run_file} is a valid run\n")
        print_facts(_facts(run, disk))
        _print_batches(starting_batches(run))
        if disk.planets:
            _print_planets(disk)
    print_warnings(size_warnings(run) + starting_warnings(disk))


def _facts(run: "Run", disk: "Disk") -> dict[str, str]:
    from diskstir.cost import estimate_run

    cost = estimate_run(disk, run.settings())
    seconds = f"{duration(cost.seconds)} on one core"
    if cost.ranks > 1:
        seconds += f" ({duration(cost.seconds_on(cost.ranks))} on {cost.ranks} MPI ranks)"
    mass = (disk.number * disk.body_mass).sum()
    return {
        "model": f"{run.model}, spreading {'on' if run.spreading else 'off'}",
        **_processes(run),
        "star": f"{figure(disk.star_mass / SOLAR_MASS, 4)} Msun",
        "grid": f"{counted(run.grid.annuli, 'annulus', 'annuli')}, {run.grid.spacing}, from "
        f"{figure(run.grid.inner / AU, 5)} to {figure(run.grid.outer / AU, 5)} au",
        "times": f"t = 0 and {len(run.times):,} more, to {years(run.years[-1])}",
        "total mass": f"{figure(mass / EARTH_MASS, 4)} Mearth ({figure(mass, 4)} g)",
        "rough cost": f"{seconds}, {cost.memory_mb:.0f} MB of memory, "
        f"{figure(cost.output_mb, 2)} MB of output",
    }


def _processes(run: "Run") -> dict[str, str]:
    from diskstir.physics.bodies import body_radius

    facts = {}
    if run.collisions:
        facts["collisions"] = run.collisions.outcome
    if grid := run.mass_grid:
        edges = body_radius(grid.edges[[0, -1]], grid.density) / KM
        facts["mass grid"] = (
            f"{grid.batches} batches with a mass ratio of {figure(grid.mass_ratio)}, for radii "
            f"from {figure(edges[0])} to {figure(edges[1])} km"
        )
    if run.drag:
        facts["drag"] = "on"
    if run.velocities == "fixed":
        facts["velocities"] = "fixed"
    return facts


def _print_batches(disk: "Disk") -> None:
    bodies = disk.number.sum(axis=0)
    columns = disk.radius / KM, disk.mass, bodies, bodies * disk.mass / EARTH_MASS
    print_table(
        ("population", "batch", "radius (km)", "body mass (g)", "bodies", "mass (Mearth)"),
        (
            (name, str(batch), *(figure(column[batch], 4) for column in columns))
            for batch, name in enumerate(disk.population)
        ),
    )


def _print_planets(disk: "Disk") -> None:
    rows = []
    for planet in disk.planets:
        angles = math.degrees(planet.pericentre), math.degrees(planet.node)
        values = planet.mass / EARTH_MASS, planet.a / AU, planet.e, planet.i, *angles
        rows.append((planet.name, *(figure(value, 4) for value in values)))
    headings = "planet", "mass (Mearth)", "a (au)", "e", "i (rad)", "pericentre (deg)", "node (deg)"
    print_table(headings, rows)
