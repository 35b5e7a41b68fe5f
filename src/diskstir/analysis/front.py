"""When and where bodies reach shattering speed."""

from collections.abc import Callable
from typing import TYPE_CHECKING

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

if TYPE_CHECKING:
    from astropy.units import Quantity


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
