"""When and where bodies reach shattering speed."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np
import xarray as xr

from diskstir.analysis.crossing import first_crossing, last_crossing
from diskstir.analysis.derived import bodies_of, labelled
from diskstir.analysis.run_strength import with_law
from diskstir.analysis.selection import one_batch
from diskstir.analysis.strength import CASCADE_FRACTION, LawSource, shattering_ratio
from diskstir.errors import InputError
from diskstir.inputs.arguments import number_argument, quantity_argument
from diskstir.inputs.units import SPEED
from diskstir.physics.constants import METRE
from diskstir.solver.disk import Array

if TYPE_CHECKING:
    from astropy.units import Quantity

_PROCESSES = ("self-stirring", "secular forcing", "scattering")


def shattering_time(
    result: xr.Dataset,
    *,
    batch: int | str | None = None,
    fraction: float | None = None,
    law: LawSource | None = None,
    speed: "str | Quantity | None" = None,
) -> xr.DataArray:
    """Return the time at which collisions in each annulus become destructive.

    Between stored times, V⁴ is taken to be linear in time, as it is for steady stirring.

    Parameters
    ----------
    result
        A result, a sweep's combined dataset, or a selection from one.
    batch
        A batch's index or a population's name. The default is the smallest bodies.
    fraction
        The share of the colliding mass that an impact must eject. The default is 0.2.
    law
        A `Strength`, a `DisruptionLaw` or a law's name, such as ``"basalt"``. The default is the
        run's own if it fragments, and otherwise ``Strength()``.
    speed
        A threshold on the random velocity itself, such as ``"100 m/s"``, in place of `fraction`
        and `law`.

    Returns
    -------
    Years, along ``annulus``; NaN where the run ends first.
    """
    ratio = _speed_over_threshold(one_batch(result, batch), fraction, law, speed)
    time = _along("time", first_crossing, ratio, result["time"])
    return labelled(time, "shattering_time", "yr", "time to reach shattering speed")


def stirring_front(
    result: xr.Dataset,
    *,
    batch: int | str | None = None,
    fraction: float | None = None,
    law: LawSource | None = None,
    speed: "str | Quantity | None" = None,
) -> xr.DataArray:
    """Return the outermost distance at which collisions are destructive.

    Between annuli, V is taken to be a power of the semimajor axis.

    Parameters
    ----------
    result
        A result, a sweep's combined dataset, or a selection from one.
    batch
        A batch's index or a population's name. The default is the smallest bodies.
    fraction
        The share of the colliding mass that an impact must eject. The default is 0.2.
    law
        A `Strength`, a `DisruptionLaw` or a law's name, such as ``"basalt"``. The default is the
        run's own if it fragments, and otherwise ``Strength()``.
    speed
        A threshold on the random velocity itself, such as ``"100 m/s"``, in place of `fraction`
        and `law`.

    Returns
    -------
    The semimajor axis in au, along ``time``; NaN while bodies shatter nowhere.
    """
    ratio = _speed_over_threshold(one_batch(result, batch), fraction, law, speed)
    front = _along("annulus", last_crossing, ratio, result["a"])
    return labelled(front, "stirring_front", "au", "stirring front")


def first_stirred_by(
    result: xr.Dataset,
    *,
    batch: int | str | None = None,
    fraction: float | None = None,
    law: LawSource | None = None,
    speed: "str | Quantity | None" = None,
) -> xr.DataArray:
    """Return the process that first made collisions destructive in each annulus.

    The random e² is shared among the processes by what each has added. The first is the one whose
    share alone reaches the threshold soonest, or else the one with the largest share when all
    together do. Close rivals can be told apart only if enough times are stored.

    Parameters
    ----------
    result
        A result, a sweep's combined dataset, or a selection from one.
    batch, fraction, law, speed
        As for `shattering_time`.

    Returns
    -------
    Text, along ``annulus``: ``"self-stirring"``, ``"secular forcing"``, ``"scattering"`` by a
    planet, ``"initial speeds"``, or ``""`` where the run ends first. Placed bodies count as part
    of the belt.
    """
    bodies = one_batch(result, batch)
    ratio = _speed_over_threshold(bodies, fraction, law, speed)
    if "time" not in ratio.dims:
        raise InputError("this needs the result's whole time dimension")
    squared = bodies["e"] ** 2
    given = [
        bodies.get(name, 0 * squared).fillna(0.0) ** 2
        for name in ("e_from_forcing", "e_from_scattering")
    ]
    arrays = ratio, result["time"].variable, squared, *given
    core = [["time"]] * len(arrays)
    names = xr.apply_ufunc(
        _first_process, *arrays, input_core_dims=core, vectorize=True, output_dtypes=[object]
    )
    return labelled(names, "first_stirred_by", "1", "process that first stirred the annulus")


def _first_process(ratio: Array, time: Array, squared: Array, *given: Array) -> str:
    reached = np.flatnonzero(ratio >= 1)
    if len(reached) == 0:
        return ""
    if time[reached[0]] == 0:
        return "initial speeds"
    start = squared[np.isfinite(squared)][0]
    added = np.array([np.maximum(squared - start - sum(given), 0.0), *given])
    shares = added / np.maximum(np.maximum(added.sum(axis=0), squared), 1e-300)
    times = np.array([first_crossing(ratio * np.sqrt(share), time) for share in shares])
    if (times <= time[reached[0]]).any():
        return _PROCESSES[np.nanargmin(times)]
    return _PROCESSES[added[:, reached[0]].argmax()]


def _speed_over_threshold(
    batch: xr.Dataset, fraction: float | None, law: LawSource | None, speed: "str | Quantity | None"
) -> xr.DataArray:
    velocity = batch["velocity"] * METRE
    if speed is None:
        fraction = CASCADE_FRACTION if fraction is None else fraction
        share, bodies = number_argument("fraction", fraction, at_most=1), bodies_of(batch)
        return with_law(batch, law, lambda law: shattering_ratio(velocity, bodies, share, law))
    if fraction is not None or law is not None:
        raise InputError("speed sets the threshold itself, so it does not go with fraction or law")
    return velocity / quantity_argument("speed", speed, SPEED)


def _along(
    dimension: str, crossing: Callable[..., float], ratio: xr.DataArray, axis: xr.DataArray
) -> xr.DataArray:
    if dimension not in ratio.dims:
        raise InputError(f"this needs the result's whole {dimension} dimension")
    core = [[dimension], [dimension]]
    return xr.apply_ufunc(crossing, ratio, axis.variable, input_core_dims=core, vectorize=True)
