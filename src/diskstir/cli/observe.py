"""`diskstir observe`: what a telescope would see of a result."""

import inspect
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import diskstir
from diskstir.cli.parameters import FIGURE_SUFFIXES, ResultFile, RunName, check_output
from diskstir.cli.printing import print_facts, print_table
from diskstir.errors import InputError
from diskstir.physics.constants import EARTH_MASS
from diskstir.wording import figure, years

if TYPE_CHECKING:
    import xarray as xr

_FUNCTIONS = {
    "luminosity": "fractional_luminosity",
    "mass": "dust_mass",
    "sed": "sed",
    "thickness": "observed_aspect_ratio",
    "profile": "brightness_profile",
    "image": "sky_image",
}
_MOST_ROWS = 25


def _option(text: str) -> Any:
    return typer.Option(help=text, show_default=False)


def command(
    what: Annotated[str, typer.Argument(help=", ".join(_FUNCTIONS) + ".")],
    result_file: ResultFile,
    output: Annotated[
        list[Path] | None,
        typer.Option(
            "--output",
            "-o",
            help="A PNG, PDF or SVG figure, a NetCDF file of the values, or an image's FITS file. "
            "It may be given several times.",
        ),
    ] = None,
    wavelength: Annotated[
        list[str] | None, _option("Such as '1.3 mm'. For sed it may be given several times.")
    ] = None,
    distance: Annotated[str | None, _option("The star's distance, such as '10 pc'.")] = None,
    time: Annotated[str | None, _option("One stored time, such as '10 Myr'.")] = None,
    grains: Annotated[
        str | None, _option("simple (the default), blackbody, or a file of optical constants.")
    ] = None,
    extrapolate: Annotated[
        bool, typer.Option("--extrapolate", help="Continue the cascade to the blow-out size.")
    ] = False,
    luminosity: Annotated[str | None, _option("The star's, in place of the run's.")] = None,
    temperature: Annotated[str | None, _option("The star's, in place of the run's.")] = None,
    largest: Annotated[str | None, _option("The largest radius of dust. [default: 1 cm]")] = None,
    inclination: Annotated[str | None, _option("Such as '60 deg'. [default: face on]")] = None,
    position_angle: Annotated[str | None, _option("Of the long axis, east of north.")] = None,
    beam: Annotated[
        str | None, _option("'0.5 arcsec', or '0.6 arcsec, 0.4 arcsec, 30 deg' for an ellipse.")
    ] = None,
    pixels: Annotated[int | None, _option("Pixels on each side. [default: 257]")] = None,
    size: Annotated[str | None, _option("The field's width, such as '20 arcsec'.")] = None,
    ra: Annotated[str | None, _option("The star's right ascension, such as '311.3 deg'.")] = None,
    dec: Annotated[str | None, _option("The star's declination.")] = None,
    run: RunName = None,
) -> None:
    """Predict the dust's luminosity, mass, spectrum, thickness, radial profile or image."""
    from diskstir.analysis.selection import one_run, time_index
    from diskstir.inputs.arguments import prefix_errors, word_argument

    what = word_argument("observe", what, *_FUNCTIONS)
    function = getattr(diskstir, _FUNCTIONS[what])
    flags: dict[str, Any] = {
        "wavelengths" if what == "sed" else "wavelength": _wavelengths(what, wavelength),
        "distance": distance,
        "grains": grains,
        "extrapolate": extrapolate or None,
        "luminosity": luminosity,
        "temperature": temperature,
        "largest": largest,
        "inclination": inclination,
        "position_angle": position_angle,
        "beam": beam and beam.split(", "),
        "pixels": pixels,
        "size": size,
    }
    arguments = _arguments(what, function, flags)
    outputs = output or []
    place = {name: value for name, value in (("ra", ra), ("dec", dec)) if value}
    if place and not any(path.suffix.lower() == ".fits" for path in outputs):
        raise InputError("--ra and --dec belong to a FITS file; name one with -o")
    result = diskstir.open_result(result_file)
    for path in outputs:
        check_output(path, result_file, (*FIGURE_SUFFIXES, ".nc", *[".fits"] * (what == "image")))
    with prefix_errors(str(result_file)):
        result = one_run(result, run)
    if time is not None:
        result = result.isel(time=[time_index(result, time)])
    values = function(result, **arguments)
    _print(values)
    for path in outputs:
        _write(values, path, place)
        print(f"wrote {path}")


def _wavelengths(what: str, given: list[str] | None) -> list[str] | str | None:
    if what == "sed" or not given:
        return given or None
    if len(given) > 1:
        raise InputError(f"{what} takes one --wavelength")
    return given[0]


def _arguments(what: str, function: Callable[..., Any], flags: dict[str, Any]) -> dict[str, Any]:
    """The flags that were given, once they are known to be those that the function needs."""
    given = {name: value for name, value in flags.items() if value is not None}
    parameters = inspect.signature(function).parameters
    for name in flags:
        flag = "--" + name.replace("_", "-")
        if name in given and name not in parameters:
            raise InputError(f"{flag} does not go with {what}")
        is_needed = name in parameters and parameters[name].default is inspect.Parameter.empty
        if is_needed and name not in given:
            raise InputError(f"{what} needs {flag}")
    return given


def _print(values: "xr.DataArray") -> None:
    name, unit = values.attrs["long_name"], values.attrs["units"]
    if "north" in values.dims:
        pixel = float(values["north"][1] - values["north"][0])
        print_facts(
            {
                "time": years(float(values["time"])),
                "flux": f"{figure(float(values.sum()))} Jy",
                "pixels": f"{len(values)} on each side, of {figure(pixel)} arcsec",
            }
        )
        return
    if unit == "g":
        values, unit = values / EARTH_MASS, "Mearth"
    heading = name if unit == "1" else f"{name} ({unit})"
    if values.ndim == 1:
        rows = zip(map(years, values["time"].values), map(figure, values.values), strict=True)
        print_table(("time", heading), rows)
        return
    last = values.isel(time=-1)
    axis = last[last.dims[0]]
    print(f"at {years(float(last['time']))}")
    if axis.name == "separation":
        last = last.where(last >= 1e-3 * last.max(), drop=True)
    last = last[:: -(-len(last) // _MOST_ROWS)]
    columns = {f"{axis.attrs['long_name']} ({axis.attrs['units']})": last[axis.name], heading: last}
    if "star_flux" in last.coords:
        columns["the star's (Jy)"] = last["star_flux"]
    print_table(list(columns), zip(*(map(figure, x.values) for x in columns.values()), strict=True))


def _write(values: "xr.DataArray", path: Path, place: dict[str, str]) -> None:
    if path.suffix.lower() == ".fits":
        diskstir.save_fits(values, path, **place)
    elif path.suffix.lower() == ".nc":
        diskstir.save_result(values.to_dataset(), path)
    else:
        from diskstir.figures.result_figure import single_figure
        from diskstir.figures.style import save

        size = (5.4, 4.4) if "north" in values.dims else (6.4, 3.8)
        save(single_figure(lambda ax: diskstir.plot_observable(values, ax=ax), size), path)
