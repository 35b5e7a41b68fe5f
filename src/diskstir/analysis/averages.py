"""Averages over the whole disk."""

import numpy as np
import xarray as xr

from diskstir.physics.orbits import Real


def disk_rms(result: xr.Dataset, values: xr.DataArray) -> Real:
    """Return the root mean square of a quantity over all bodies of each batch.

    Parameters
    ----------
    result
        A result, or a selection from one that keeps the ``annulus`` dimension.
    values
        The quantity in each annulus.

    Returns
    -------
    The rms in the unit of `values`; NaN for a batch without bodies.
    """
    number = result["number"]
    total = number.sum("annulus")
    return np.sqrt((number * values**2).sum("annulus") / total.where(total > 0))
