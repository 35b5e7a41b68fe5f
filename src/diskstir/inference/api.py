"""Inference from Python."""

from __future__ import annotations

import warnings
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from diskstir.inference.assumptions import Assumptions, Options
from diskstir.inference.batch import Outputs, solve_entries
from diskstir.inference.belt import Belt
from diskstir.inference.catalogue import read_catalogue
from diskstir.inference.files import check_table_path, write_table
from diskstir.inference.headings import column_map
from diskstir.inference.result import Inference
from diskstir.inference.solve import solve_belt
from diskstir.inputs.arguments import number_argument, prefix_errors, suggests_keywords
from diskstir.inputs.sections import validate

if TYPE_CHECKING:
    from astropy.units import Quantity

    from diskstir.inputs.table_sources import TableSource


@suggests_keywords
def infer_belt(
    *,
    age: str | Quantity | None = None,
    radius: str | Quantity | None = None,
    width: str | Quantity | None = None,
    aspect_ratio: float | str | None = None,
    disk_mass: str | Quantity | None = None,
    star_mass: str | Quantity | None = None,
    luminosity: float | str | Quantity | None = None,
    name: str = "belt",
    age_minus: str | Quantity | None = None,
    age_plus: str | Quantity | None = None,
    aspect_ratio_minus: float | None = None,
    aspect_ratio_plus: float | None = None,
    age_limit: str | bool | None = None,
    width_limit: str | bool | None = None,
    aspect_ratio_limit: str | bool | None = None,
    width_convention: str = "fwhm",
    aspect_ratio_convention: str = "sigma",
    q: float = 3.5,
    smallest: str | Quantity | None = None,
    largest: str | Quantity = "500 km",
    batches: int = 5,
    mass_ratio: float | None = None,
    continuous: bool = True,
    density: str | Quantity = "1.5 g/cm3",
    initial_e: float = 1e-3,
    initial_i: float | str | Quantity | None = None,
    annuli: int = 21,
    shattering_speed: str | Quantity | None = None,
) -> Inference:
    """Find the bodies that stir one observed belt.

    A quantity is text with a unit, such as ``"80 au"``, or an astropy quantity. Text may hold
    errors or a limit: ``"23±3 Myr"``, ``"10-30 Myr"``, ``"<0.1"``. Among the belt's values, None,
    NaN and a masked value all mean that it is not known.

    Parameters
    ----------
    age
        The time for which the belt has been stirred. Required.
    radius, width
        The distance of the belt's centre from the star, and its radial width. Required.
    aspect_ratio
        The belt's height over its radius. Without it, only the shattering mass is found.
    disk_mass
        The mass in bodies of all sizes. Without it, only the shattering mass is found.
    star_mass, luminosity
        One is required. The luminosity, in L☉ if it has no unit, serves to estimate the mass.
    name
        The belt's name in the result.
    age_minus, age_plus, aspect_ratio_minus, aspect_ratio_plus
        The lower and upper errors, which give the intervals.
    age_limit, width_limit, aspect_ratio_limit
        ``"upper"`` or ``"lower"`` if the value is only a limit. True means ``"upper"``.
    width_convention
        ``"fwhm"``, ``"hwhm"`` or ``"sigma"`` of a Gaussian ring, or ``"flat"`` for the distance
        between the edges of a uniform one.
    aspect_ratio_convention
        Whether the height is the Gaussian's ``"sigma"``, ``"fwhm"`` or ``"hwhm"``.
    q
        The slope of the size distribution, dN/dr ∝ r^-q.
    smallest
        The radius of the small bodies, whose thickness and speed are read. The default is 1 km.
    largest
        The radius of the largest bodies, for the shattering mass.
    batches
        How many sizes stand for the distribution. With 1, all bodies are equal.
    mass_ratio
        The ratio of body masses in neighbouring batches. It replaces `smallest`, as in a run file.
    continuous
        With `mass_ratio`, False gives the bodies only the batches' own sizes. A `q` of 4 then
        gives the equal-mass batches of Kenyon & Bromley (2001).
    density
        The bodies' bulk density.
    initial_e, initial_i
        The rms eccentricity and inclination at t = 0. The inclination is in radians if it has no
        unit, and half of `initial_e` by default.
    annuli
        The odd number of annuli. With 1, the belt is a single uniform zone.
    shattering_speed
        The random velocity that counts as shattering. By default, a collision of two small bodies
        must eject a fifth of their mass.

    Returns
    -------
    The largest radius in km and the shattering mass in M⊕, with intervals, flags and runs.

    Examples
    --------
    >>> belt = infer_belt(star_mass="1.5 Msun", age="50±10 Myr", radius="80 au", width="40 au",
    ...                   aspect_ratio=0.03, disk_mass="100 Mearth")
    >>> belt.largest_radius_low_km < belt.largest_radius_km < belt.largest_radius_high_km
    True
    """
    arguments = dict(locals())
    assumed = {key: arguments.pop(key) for key in Assumptions.model_fields}
    return solve_belt(validate(Belt, arguments), validate(Options, assumed).assumptions)


@suggests_keywords
def infer_catalogue(
    catalogue: TableSource,
    *,
    output: str | PathLike[str] | None = None,
    runs: str | PathLike[str] | None = None,
    jobs: int = 1,
    columns: Mapping[str, str] | None = None,
    disk_mass: str | Quantity | None = None,
    width_convention: str = "fwhm",
    aspect_ratio_convention: str = "sigma",
    q: float = 3.5,
    smallest: str | Quantity | None = None,
    largest: str | Quantity = "500 km",
    batches: int = 5,
    mass_ratio: float | None = None,
    continuous: bool = True,
    density: str | Quantity = "1.5 g/cm3",
    initial_e: float = 1e-3,
    initial_i: float | str | Quantity | None = None,
    annuli: int = 21,
    shattering_speed: str | Quantity | None = None,
) -> list[Inference]:
    """Find the bodies that stir each belt of a catalogue.

    Parameters
    ----------
    catalogue
        An astropy table, a pandas frame, a mapping from names to columns, or the path of a file in
        any format that astropy reads. Its declared units are used, and masked cells are empty.
    output
        A CSV file to write the results to.
    runs
        A folder in which to write each solution's run file.
    jobs
        The number of processes, which does not change the results.
    columns
        The catalogue's own heading for each of our names that it does not use, such as
        ``{"age_myr": "Age"}``.
    disk_mass, width_convention, aspect_ratio_convention
        As in `infer_belt`, for the rows that give none.
    q, smallest, largest, batches, mass_ratio, continuous, density
        The bodies, as in `infer_belt`.
    initial_e, initial_i, annuli, shattering_speed
        The runs, as in `infer_belt`.

    Returns
    -------
    A result for each row, in order. One that cannot be read is flagged ``bad_row``.
    """
    arguments = dict(locals())
    options = validate(Options, {key: arguments[key] for key in Options.model_fields})
    processes = max(int(number_argument("jobs", jobs)), 1)
    with prefix_errors("columns"):
        names = column_map(columns)
    read = read_catalogue(catalogue, options.belt_defaults, names)
    for message in read.warnings:
        warnings.warn(message, stacklevel=3)
    table, folder = (None if path is None else Path(path).expanduser() for path in (output, runs))
    if table:
        source = Path(catalogue).expanduser() if isinstance(catalogue, str | PathLike) else None
        check_table_path(table, source)
    results = list(solve_entries(read.entries, options.assumptions, Outputs(folder), processes))
    if table:
        write_table(table, results)
    return results
