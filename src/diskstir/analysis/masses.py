"""Where a result's mass is: in which sizes, in the largest body, and what has been lost."""

import math

import numpy as np
import xarray as xr

from diskstir.analysis.bodies import heaviest_numbers
from diskstir.analysis.derived import bodies_of, labelled
from diskstir.analysis.each_run import collisional_run, for_each_run
from diskstir.analysis.selection import CELL
from diskstir.errors import InputError
from diskstir.physics.collision_rates import feeding_zone
from diskstir.physics.constants import AU, KM
from diskstir.physics.orbits import hill_factor
from diskstir.solver.disk import Array

LOSS_PREFIX = "mass_lost_"


def cell_mass(result: xr.Dataset) -> xr.DataArray:
    """Return the mass in g that each batch has in each annulus."""
    area = 2 * np.pi * result["a"] * result["width"] * AU**2
    return labelled(result["surface_density"] * area, "cell_mass", "g", "mass")


def cell_arrays(run: xr.Dataset) -> list[Array]:
    """Return each cell's number of bodies, their mass in g and their radius in cm, for one run."""
    number = run["number"]
    return [x.broadcast_like(number).transpose(*CELL).values for x in (number, *bodies_of(run))]


def mass_account(result: xr.Dataset) -> xr.Dataset:
    """Return the mass that is in the disk, and that which has left it by each way.

    Parameters
    ----------
    result
        A result, a sweep's combined dataset, or a selection of times from one.

    Returns
    -------
    Grams, along ``time``: ``in_disk``, each of the result's ``mass_lost_`` variables summed over
    the disk, and their ``total``, which stays at the starting mass.
    """

    def summed(values: xr.DataArray) -> xr.DataArray:
        return values.sum({"annulus", "a", "batch"} & {*values.dims}, min_count=1)

    held = labelled(summed(cell_mass(result)), "in_disk", "g", "mass in the disk")
    account = {"in_disk": held}
    for name in (str(name) for name in result.data_vars if str(name).startswith(LOSS_PREFIX)):
        lost = summed(result[name]).fillna(0).where(held.notnull())
        account[name] = labelled(lost, name, "g", result[name].attrs.get("long_name", name))
    total = sum(account.values(), 0 * held)
    return xr.Dataset(account | {"total": labelled(total, "total", "g", "total mass")})


def largest_body(result: xr.Dataset, *, per_annulus: bool = False) -> xr.DataArray:
    """Return the radius of the largest body, placed or grown.

    A result is a mean over many disks, so its heaviest bodies may be fractions. They are counted
    from the top until they add up to one body, whose mean size this is.

    Parameters
    ----------
    result
        A result, a sweep's combined dataset, or a selection from one.
    per_annulus
        Whether to give each annulus's own. In one that is narrower than a feeding zone, the
        count stops at the annulus's share of that zone.

    Returns
    -------
    The radius in km, along ``time``, with the body's mass in g as the coordinate ``largest_mass``.
    """

    def compute(run: xr.Dataset) -> xr.DataArray:
        number, *bodies = cell_arrays(run)
        if per_annulus:
            mass, radius = _heaviest_body(number, bodies, _share_of_zone(run, number, bodies[0]))
        else:
            number, *bodies = (x.reshape(len(x), -1) for x in (number, *bodies))
            mass, radius = _heaviest_body(number, bodies)
        dimensions = CELL[: mass.ndim]
        weight = (dimensions, mass, {"units": "g", "long_name": "mass of the largest body"})
        return xr.DataArray(radius / KM, {"largest_mass": weight}, dimensions)

    return labelled(for_each_run(result, compute), "largest_body", "km", "largest body's radius")


def _heaviest_body(
    number: Array, bodies: list[Array], whole: Array | float = 1.0
) -> tuple[Array, Array]:
    """The mean mass and the radius of the heaviest `whole` bodies along the last axis."""
    mass, radius = bodies
    taken = heaviest_numbers(number, mass, whole)
    with np.errstate(invalid="ignore"):
        share = taken / taken.sum(axis=-1, keepdims=True)
    return (share * mass).sum(axis=-1), np.cbrt((share * radius**3).sum(axis=-1))


def _share_of_zone(run: xr.Dataset, number: Array, mass: Array) -> Array:
    """The number of bodies in each annulus that makes one to a feeding zone, up to 1."""
    held = number * mass
    with np.errstate(invalid="ignore"):
        e = np.sqrt(np.nansum(held * run["e"].values ** 2, axis=-1) / held.sum(axis=-1))
    hill = hill_factor(2 * np.where(number > 0, mass, 0).max(axis=-1), run["star_mass"].item())
    return np.fmin(run["width"].values / (run["a"].values * feeding_zone(hill, e)), 1.0)[..., None]


def size_distribution(result: xr.Dataset) -> xr.DataArray:
    """Return the mass in each decade of radius, dM / dlog₁₀s, of bodies that merge or break.

    A cell's mass is shared between the two bins that its bodies lie between. For dN/ds ∝ s^−q the
    values go as s^(4 − q).

    Parameters
    ----------
    result
        A result on a mass grid, a sweep's combined dataset, or a selection from one.

    Returns
    -------
    Grams, along ``time`` and ``batch``, summed over the annuli; NaN for placed bodies.
    """

    def compute(run: xr.Dataset) -> xr.DataArray:
        values = np.full((run.sizes["time"], run.sizes["batch"]), np.nan)
        stored, bins = collisional_run(run.attrs["run"]), np.flatnonzero(run["placed"] == 0)
        if stored and (grid := stored.mass_grid) and len(bins):
            swarm = run.isel(batch=bins)
            body, held = cell_arrays(swarm)[1], cell_mass(swarm).values
            binned = shared_out(held, np.log(body), np.log(swarm["mass"].values)).sum(axis=1)
            values[:, bins] = binned / math.log10(np.cbrt(grid.mass_ratio))
        return xr.DataArray(values, dims=("time", "batch"))

    if "body_mass" not in result:
        raise InputError("only bodies that merge or fragment have a size distribution on a grid")
    return labelled(for_each_run(result, compute), "size_distribution", "g", "mass per decade")


def shared_out(amounts: Array, places: Array, points: Array) -> Array:
    """Share amounts between the rising `points` next to their places, along the last axis."""
    position = np.interp(places, points, np.arange(len(points)))
    below = position.astype(int)
    first = len(points) * np.arange(amounts[..., 0].size).reshape(*amounts.shape[:-1], 1)
    total = np.zeros(first.size * len(points))
    above = np.minimum(below + 1, len(points) - 1)
    for index, share in ((below, 1 - (position - below)), (above, position - below)):
        total += np.bincount((first + index).ravel(), (amounts * share).ravel(), len(total))
    return total.reshape(*amounts.shape[:-1], len(points))
