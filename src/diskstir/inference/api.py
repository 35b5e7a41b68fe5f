"""Inference from Python."""

from __future__ import annotations

import warnings
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from diskstir.inference.assumptions import Assumptions, Options, with_mode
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
    annuli: int | None = None,
    shattering_speed: str | Quantity | None = None,
    dust_mass: str | Quantity | None = None,
    flux: str | Quantity | None = None,
    fractional_luminosity: float | str | None = None,
    flux_wavelength: str | Quantity | None = None,
    distance: str | Quantity | None = None,
    temperature: str | Quantity | None = None,
    wind: str | Quantity | None = None,
    radius_minus: str | Quantity | None = None,
    radius_plus: str | Quantity | None = None,
    width_minus: str | Quantity | None = None,
    width_plus: str | Quantity | None = None,
    star_mass_minus: str | Quantity | None = None,
    star_mass_plus: str | Quantity | None = None,
    dust_mass_minus: str | Quantity | None = None,
    dust_mass_plus: str | Quantity | None = None,
    flux_minus: str | Quantity | None = None,
    flux_plus: str | Quantity | None = None,
    fractional_luminosity_minus: float | None = None,
    fractional_luminosity_plus: float | None = None,
    mode: str | None = None,
    wavelength: str | Quantity | None = None,
    strength: str | Mapping[str, Any] | None = None,
    grains: str | PathLike[str] = "simple",
    smallest_grain: str | Quantity | None = None,
    least_radius: str | Quantity = "200 km",
    compare: bool = True,
    planet_e: float = 0.1,
) -> Inference:
    """Find the bodies that stir one observed belt.

    Given a measure of its dust, the bodies collide, and both the disk's mass and its largest radius
    are found. That takes up to a minute. Otherwise they do not collide, and the mass is assumed.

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
        The odd number of annuli. With 1, the belt is a single uniform zone. The default is 21, or 7
        in the collisional mode.
    shattering_speed
        The random velocity that counts as shattering. By default, a collision of two small bodies
        must eject a fifth of their mass.
    dust_mass, flux, fractional_luminosity
        The mass in grains of up to 1 cm, the dust's flux density, or its luminosity over the
        star's. One is enough.
    flux_wavelength, distance
        Where the flux was measured, by default at `wavelength`, and the star's distance.
    temperature, wind
        The star's effective temperature and its rate of mass loss, as in a run file.
    radius_minus, radius_plus, width_minus, width_plus, star_mass_minus, star_mass_plus
        More errors for the intervals.
    dust_mass_minus, dust_mass_plus, flux_minus, flux_plus
        The errors of the dust's mass or flux.
    fractional_luminosity_minus, fractional_luminosity_plus
        Those of its luminosity.
    mode
        ``"collisional"`` or ``"collisionless"``. The default is the first if dust is given.
    wavelength
        The wavelength at which the aspect ratio was measured. The default is 1.3 mm.
    strength
        A strength law, by name or as in a run file. The default is ``"krivov2018"`` in the
        collisional mode, and otherwise eq. (4) of Kenyon & Bromley (2001).
    grains
        ``"simple"``, ``"blackbody"`` or the path of a table of optical constants.
    smallest_grain
        The radius at the mass grid's lower edge, or ``"blowout"``. The default is ten times the
        blow-out radius, within 1 to 30 µm, with the cascade continued below it.
    least_radius
        The search is for disks born with largest bodies of at least this radius.
    compare
        Whether to solve for the other strength laws and two other values of `q` as well.
    planet_e
        The eccentricity of the planet that would have stirred the belt instead.

    Returns
    -------
    The largest radius in km and the disk's mass or its shattering mass in M⊕, with intervals,
    flags and runs.

    Examples
    --------
    >>> belt = infer_belt(star_mass="1.5 Msun", age="50±10 Myr", radius="80 au", width="40 au",
    ...                   aspect_ratio=0.03, disk_mass="100 Mearth")
    >>> belt.largest_radius_low_km < belt.largest_radius_km < belt.largest_radius_high_km
    True
    """
    arguments = dict(locals())
    assumed = with_mode({key: arguments.pop(key) for key in Assumptions.model_fields}, arguments)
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
    annuli: int | None = None,
    shattering_speed: str | Quantity | None = None,
    mode: str | None = None,
    wavelength: str | Quantity | None = None,
    strength: str | Mapping[str, Any] | None = None,
    grains: str | PathLike[str] = "simple",
    smallest_grain: str | Quantity | None = None,
    least_radius: str | Quantity = "200 km",
    compare: bool = True,
    planet_e: float = 0.1,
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
    disk_mass, width_convention, aspect_ratio_convention, wavelength
        As in `infer_belt`, for the rows that give none.
    q, smallest, largest, batches, mass_ratio, continuous, density
        The bodies, as in `infer_belt`.
    initial_e, initial_i, annuli, shattering_speed
        The runs, as in `infer_belt`.
    mode
        ``"collisional"`` fits each belt's dust too. The default is ``"collisionless"``.
    strength, grains, smallest_grain, least_radius, compare, planet_e
        As in `infer_belt`.

    Returns
    -------
    A result for each row, in order. One that cannot be read is flagged ``bad_row``.
    """
    arguments = dict(locals())
    options = validate(Options, {key: arguments[key] for key in Options.model_fields})
    processes = max(int(number_argument("jobs", jobs)), 1)
    with prefix_errors("columns"):
        names = column_map(columns)
    read = read_catalogue(
        catalogue, options.belt_defaults, names, collisional=options.is_collisional
    )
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
