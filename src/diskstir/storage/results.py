"""Results as xarray datasets: made in memory, opened and saved."""

import errno
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from numbers import Integral
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np
import xarray as xr

from diskstir.errors import InputError
from diskstir.storage.layout import FORMAT_VERSION, REQUIRED, Contents, Result
from diskstir.storage.netcdf import write_netcdf

_PLAIN_ATTRIBUTES = {"units", "long_name", "coordinates"}
_PLAIN_TYPES = (np.dtype("float64"), np.dtype("int8"))


def as_dataset(result: Result) -> xr.Dataset:
    """The dataset that opening the written result would give."""
    dataset = xr.Dataset(result.contents().variables, attrs=result.attributes)
    return xr.decode_cf(dataset, decode_times=False).load().drop_encoding()


def open_result(path: str | os.PathLike[str]) -> xr.Dataset:
    """Read a result into memory and close its file, which a new run is then free to replace.

    Parameters
    ----------
    path
        A NetCDF file that any release wrote for a run or a sweep.

    Returns
    -------
    xarray.Dataset
        All that the file holds.

    Raises
    ------
    InputError
        If the file is missing, locked, damaged, not a result or of a newer format.
    """
    dataset = read_netcdf(path)
    version = dataset.attrs.get("format_version")
    if isinstance(version, str) and version.isdecimal():
        version = int(version)
    if not isinstance(version, Integral) or int(version) < 1:
        raise InputError(f"{path}: not a diskstir result (it has no valid format_version)")
    if int(version) > FORMAT_VERSION:
        raise InputError(
            f"{path}: written in format version {version}, which is newer than this diskstir "
            f"reads (up to {FORMAT_VERSION}); upgrade diskstir"
        )
    if missing := [name for name in REQUIRED if name not in dataset.variables]:
        raise InputError(f"{path}: not the whole result of a run (it lacks {', '.join(missing)})")
    return dataset


def save_result(dataset: xr.Dataset, path: str | os.PathLike[str]) -> None:
    """Write a dataset as NetCDF, whole or not at all, even while the old file is held open.

    Parameters
    ----------
    dataset
        A result, or anything made from results.
    path
        The file to write. Missing folders are made.
    """
    # An encoding describes the file that a variable came from, such as its longest text.
    variables, attributes = xr.conventions.encode_dataset_coordinates(dataset.drop_encoding())
    encoded, attributes = xr.conventions.cf_encoder(variables, attributes)
    plain = {str(name): (each.dims, each.values, each.attrs) for name, each in encoded.items()}
    write_netcdf(Contents(plain, attributes), Path(path).expanduser())


def read_netcdf(path: str | os.PathLike[str]) -> xr.Dataset:
    """Any NetCDF file, in memory, or an InputError that says why it cannot be read."""
    with _reading(path) as file:
        if (dataset := _read_unencoded(file)) is None:
            dataset = xr.load_dataset(file, engine="netcdf4", decode_times=False).drop_encoding()
        return dataset


def read_header(path: str | os.PathLike[str]) -> tuple[dict[str, Any], dict[str, int]]:
    """A NetCDF file's attributes and the sizes of its dimensions, without its data."""
    with _reading(path) as file, netCDF4.Dataset(file) as opened:
        attributes = {name: opened.getncattr(name) for name in opened.ncattrs()}
        return attributes, {name: len(each) for name, each in opened.dimensions.items()}


def _read_unencoded(file: Path) -> xr.Dataset | None:
    """What xarray would read, in less time, or None unless the file is as plain as a run's own."""
    with netCDF4.Dataset(file) as opened:
        opened.set_auto_maskandscale(False)
        attributes = {name: opened.getncattr(name) for name in opened.ncattrs()}
        if "coordinates" in attributes:
            return None
        variables, coordinates = {}, set[str]()
        for name, stored in opened.variables.items():
            own = {key: stored.getncattr(key) for key in stored.ncattrs()}
            is_text = stored.dtype is str and stored.ndim > 0
            is_number = isinstance(stored.datatype, np.dtype) and stored.dtype in _PLAIN_TYPES
            if own.keys() - _PLAIN_ATTRIBUTES or not (is_text or is_number):
                return None
            coordinates.update(own.pop("coordinates", "").split())
            values = stored[...].astype(str) if is_text else stored[...]
            variables[name] = (stored.dimensions, values, own)
    if coordinates - variables.keys():
        return None
    labels = {n: v for n, v in variables.items() if n in coordinates or v[0] == (n,)}
    data = {name: variable for name, variable in variables.items() if name not in labels}
    return xr.Dataset(data, labels, attributes)


@contextmanager
def _reading(path: str | os.PathLike[str]) -> Iterator[Path]:
    file = Path(path).expanduser().absolute()
    try:
        if file.exists() and not file.is_file():
            raise InputError(f"{path}: not a file")
        file.open("rb").close()
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from error
    try:
        yield file
    except (OSError, RuntimeError, ValueError, AttributeError) as error:
        cause = _lock_fault(file) or "not a NetCDF file, or a damaged one"
        raise InputError(f"{path}: {cause}") from error


def _lock_fault(file: Path) -> str | None:
    """Why HDF5 could not lock the file, which its own error does not tell from damage."""
    with suppress(ImportError), file.open("rb") as stream:
        import fcntl

        try:
            fcntl.flock(stream, fcntl.LOCK_SH | fcntl.LOCK_NB)
        except BlockingIOError:
            return "locked by a program that has it open for writing; close it there, or copy it"
        except OSError as error:
            if error.errno in (errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP):
                return "its file system gives no lock; set HDF5_USE_FILE_LOCKING=FALSE"
    return None
