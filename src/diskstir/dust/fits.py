"""An image as a FITS file, with its place on the sky."""

import math
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

import xarray as xr

from diskstir.atomic import atomic_path
from diskstir.dust.images import angle_argument
from diskstir.errors import InputError
from diskstir.physics.constants import MICRON, SPEED_OF_LIGHT

if TYPE_CHECKING:
    from astropy.units import Quantity

_CARDS = {
    "WAVELEN": ("wavelength_um", "[um] wavelength"),
    "DISTANCE": ("distance_pc", "[pc] distance of the star"),
    "INCL": ("inclination_deg", "[deg] inclination of the disk"),
    "POSANG": ("position_angle_deg", "[deg] its long axis, east of north"),
    "BMAJ": ("beam_major_deg", "[deg] FWHM of the beam's long axis"),
    "BMIN": ("beam_minor_deg", "[deg] FWHM of the beam's short axis"),
    "BPA": ("beam_angle_deg", "[deg] the beam's long axis, east of north"),
}


def save_fits(
    image: xr.DataArray,
    path: str | PathLike[str],
    *,
    ra: "str | Quantity" = "0 deg",
    dec: "str | Quantity" = "0 deg",
) -> None:
    """Write an image as FITS, in Jy/pixel on a tangent plane in ICRS, whole or not at all.

    Parameters
    ----------
    image
        From `sky_image`, or a part of one that is cut out with ``.sel`` or ``.isel``.
    path
        The file to write. Missing folders are made.
    ra, dec
        The star's right ascension and declination, as angles with their units.
    """
    from astropy.io import fits

    if {*getattr(image, "dims", ())} != {"north", "east"} or "wavelength_um" not in image.attrs:
        raise InputError("save_fits needs an image from sky_image")
    star = math.degrees(angle_argument("ra", ra)) % 360, math.degrees(angle_argument("dec", dec))
    if abs(star[1]) > 90:
        raise InputError("dec: must be from -90 to 90 deg")
    unit = fits.PrimaryHDU(image.transpose("north", "east").values)
    header = unit.header
    header["BUNIT"] = image.attrs["units"]
    for n, (axis, kind) in enumerate((("east", "RA---TAN"), ("north", "DEC--TAN")), start=1):
        first, second = image[axis].values[:2] / 3600
        header[f"CTYPE{n}"], header[f"CUNIT{n}"], header[f"CRVAL{n}"] = kind, "deg", star[n - 1]
        header[f"CRPIX{n}"] = round(1 - first / (second - first), 6)
        header[f"CDELT{n}"] = second - first
    header["RADESYS"] = "ICRS"
    header["RESTFRQ"] = SPEED_OF_LIGHT / (image.attrs["wavelength_um"] * MICRON), "[Hz] frequency"
    for card, (name, comment) in _CARDS.items():
        if name in image.attrs:
            header[card] = image.attrs[name], comment
    if "time" in image.coords:
        header["AGE"] = float(image["time"]), "[yr] time since the start of the run"
    header["ORIGIN"] = "diskstir"
    with atomic_path(Path(path).expanduser()) as temporary:
        unit.writeto(temporary, overwrite=True)
