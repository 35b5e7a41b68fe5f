"""From a run to the disk that the solver starts from."""

import numpy as np

from diskstir.inputs.amounts import bodies_per_annulus
from diskstir.inputs.run import Run
from diskstir.solver.disk import Disk


def build_disk(run: Run) -> Disk:
    """The disk at t = 0."""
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
    )
    for batch, positions in enumerate(disk.placed):
        np.add.at(disk.number[:, batch], disk.annulus_of(positions), 1.0)
    return disk
