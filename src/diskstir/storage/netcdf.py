"""The one NetCDF writer. It needs netCDF4 alone, which starts much faster than xarray."""

import os
from collections.abc import Mapping
from typing import Any

import netCDF4
import numpy as np
from numpy.typing import NDArray

from diskstir.atomic import atomic_path
from diskstir.storage.layout import Contents

_SMALLEST_COMPRESSED = 1 << 16
"""Bytes in a variable; below this the index of its chunks outweighs the saving."""


def write_netcdf(contents: Contents, path: str | os.PathLike[str]) -> None:
    """Write a file whole or not at all, with its large variables compressed without loss."""
    with atomic_path(path, keep_suffix=False) as temporary:
        try:
            with netCDF4.Dataset(temporary, "w") as file:
                file.setncatts(contents.attributes)
                for name, variable in contents.variables.items():
                    _add_variable(file, name, *variable)
        except (RuntimeError, OSError) as error:
            # The library does not tell a full disk from other faults; one more write does.
            with temporary.open("ab") as partial:
                partial.write(bytes(1 << 20))
            raise OSError(str(error)) from error


def _add_variable(
    file: netCDF4.Dataset,
    name: str,
    dimensions: tuple[str, ...],
    values: NDArray[Any],
    attributes: Mapping[str, Any],
) -> None:
    for dimension, size in zip(dimensions, values.shape, strict=True):
        if dimension not in file.dimensions:
            file.createDimension(dimension, size)
    attributes = dict(attributes)
    if values.dtype.kind in "OSTU":
        variable = file.createVariable(name, str, dimensions)
        # xarray marks a missing text with NaN.
        texts = [text if isinstance(text, str | bytes) else "" for text in values.flat]
        values = np.array(texts, dtype=object).reshape(values.shape)
    else:
        variable = file.createVariable(
            name,
            values.dtype,
            dimensions,
            compression="zlib" if values.nbytes >= _SMALLEST_COMPRESSED else None,
            complevel=1,
            fill_value=attributes.pop("_FillValue", None),
        )
    variable.set_auto_maskandscale(False)
    variable.setncatts(attributes)
    variable[...] = values
