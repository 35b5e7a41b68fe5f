"""From a run to the disk that the solver starts from."""

from dataclasses import replace

import numpy as np

from diskstir.inputs.amounts import bodies_per_annulus
from diskstir.inputs.mass_grid import grid_bodies
from diskstir.inputs.run import Run
from diskstir.physics.bodies import body_mass, body_radius
from diskstir.solver.disk import Array, Disk, Planet
from diskstir.solver.settings import MassGrid


def build_disk(run: Run) -> Disk:
    """The disk at t = 0."""
    disk = starting_batches(run)
    if grid := run.mass_grid:
        disk = _on_mass_grid(run, disk, grid)
    if run.drag:
        density = disk.mass / body_mass(disk.radius, 1.0)
        drag = -run.star.drag_drift(1.0, disk.radius, density)
        disk = replace(disk, drag=np.where(disk.is_placed, 0.0, drag))
    return disk


def _on_mass_grid(run: Run, disk: Disk, grid: MassGrid) -> Disk:
    swarms = run.swarms
    bodies = grid_bodies(grid, swarms, disk.edges)
    kept = np.flatnonzero(disk.is_placed)

    def with_placed(on_grid: Array, own: Array) -> Array:
        shape = (*on_grid.shape[:-1], len(kept))
        return np.concatenate([on_grid, np.broadcast_to(own[..., kept], shape)], axis=-1)

    name = " + ".join(swarm.name for swarm in swarms)
    return replace(
        disk,
        population=(*[name] * grid.batches, *(disk.population[batch] for batch in kept)),
        mass=with_placed(grid.masses, disk.mass),
        radius=with_placed(body_radius(grid.masses, grid.density), disk.radius),
        e=with_placed(bodies.e, disk.e),
        i=with_placed(bodies.i, disk.i),
        number=with_placed(bodies.number, disk.number),
        placed=(*[np.empty(0)] * grid.batches, *(disk.placed[batch] for batch in kept)),
        mean_mass=with_placed(bodies.mass, disk.mass),
        blown_out=bodies.below,
    )


def starting_batches(run: Run) -> Disk:
    """The disk at t = 0 with each population in its own batches, whatever its collisions."""
    edges = run.grid.edges
    owners = [population for population in run.populations for _ in population.batch_radius]
    disk = Disk(
        star_mass=run.star.mass,
        edges=edges,
        population=tuple(owner.name for owner in owners),
        mass=np.concatenate([population.batch_mass for population in run.populations]),
        radius=np.concatenate([population.batch_radius for population in run.populations]),
        e=np.array([owner.e for owner in owners]),
        i=np.array([owner.i for owner in owners]),
        number=np.hstack([bodies_per_annulus(population, edges) for population in run.populations]),
        placed=tuple(np.array(owner.at or (), dtype=float) for owner in owners),
        planets=tuple(Planet(**dict(planet)) for planet in run.planets or ()),
    )
    for batch, positions in enumerate(disk.placed):
        np.add.at(disk.number[:, batch], disk.annulus_of(positions), 1.0)
    return disk
