"""`diskstir infer`: from observed belts to the bodies that stir them."""

import re
import sys
import warnings
from pathlib import Path
from typing import Annotated, Any

import typer

from diskstir.cli.inference_printing import print_belt, print_catalogue
from diskstir.cli.printing import print_warnings
from diskstir.errors import InputError
from diskstir.inference.assumptions import Options, as_typed, with_mode
from diskstir.inference.belt import Belt
from diskstir.inference.catalogue import Catalogue, read_catalogue, with_stems
from diskstir.inference.entry import Entry
from diskstir.inference.files import check_table_path, write_table
from diskstir.inference.headings import column_map
from diskstir.inference.result import BAD_ROW
from diskstir.inputs.arguments import prefix_errors
from diskstir.inputs.documents import parse_document
from diskstir.inputs.sections import validate
from diskstir.inputs.text import shown

_DEFAULTS = as_typed(Options())
_FORMATS = ("png", "pdf", "svg", "none")


def _flag(words: str, key: str = "") -> Any:
    default = f" [default: {_DEFAULTS[key]}]" if key else ""
    return typer.Option(help=words + default, metavar="VALUE")


def command(
    context: typer.Context,
    catalogue: Annotated[
        Path | None,
        typer.Argument(
            help="A table of belts: CSV, ECSV, FITS, VOTable, ... Without it, flags give one belt."
        ),
    ] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="The CSV file to write.")
    ] = None,
    runs: Annotated[
        Path | None, typer.Option(metavar="DIR", help="A folder for run files and figures.")
    ] = None,
    figures: Annotated[
        str, typer.Option(metavar="FORMAT", help="Of those in DIR/figures: png, pdf, svg or none.")
    ] = "png",
    jobs: Annotated[
        int | None, typer.Option("--jobs", "-j", min=1, help="Processes. [default: all cores]")
    ] = None,
    quiet: Annotated[bool, typer.Option("--quiet", "-q", help="Print only warnings.")] = False,
    column: Annotated[
        list[str] | None,
        typer.Option(
            "--column",
            "--columns",
            metavar="OURS=THEIRS",
            help="Map one of the catalogue's own column names to ours, as in age_myr=Age. "
            "Repeat it for each.",
        ),
    ] = None,
    mode: Annotated[
        str | None,
        _flag(
            "collisional fits the dust too, and finds the disk's mass. "
            "[default: collisionless, but for one belt with dust]"
        ),
    ] = None,
    wavelength: Annotated[
        str | None,
        _flag("Of the aspect ratio and the flux, where a row has none. [default: 1.3 mm]"),
    ] = None,
    disk_mass: Annotated[
        str | None, _flag("The mass in all bodies, such as '100 Mearth', where a row has none.")
    ] = None,
    width_convention: Annotated[
        str | None, _flag("fwhm, hwhm or sigma of a Gaussian ring, or flat.", "width_convention")
    ] = None,
    aspect_ratio_convention: Annotated[
        str | None, _flag("The height's sigma, fwhm or hwhm.", "aspect_ratio_convention")
    ] = None,
    q: Annotated[str | None, _flag("The slope of dN/dr ~ r^-q.", "q")] = None,
    smallest: Annotated[
        str | None,
        _flag("The small bodies' radius. [default: 1 km; collisional: the smallest grain]"),
    ] = None,
    batches: Annotated[str | None, _flag("How many sizes; 1 for equal bodies.", "batches")] = None,
    mass_ratio: Annotated[
        str | None, _flag("Space the batches this far apart in mass, as in a run file.")
    ] = None,
    continuous: Annotated[
        str | None, _flag("With --mass-ratio: false for bodies of the batches' own sizes only.")
    ] = None,
    density: Annotated[str | None, _flag("The bodies' bulk density.", "density")] = None,
    initial_e: Annotated[str | None, _flag("The rms e at t = 0.", "initial_e")] = None,
    initial_i: Annotated[str | None, _flag("The rms i at t = 0. [default: half of e]")] = None,
    annuli: Annotated[
        str | None, _flag("An odd number; 1 for one zone. [default: 21; collisional: 7]")
    ] = None,
    largest: Annotated[
        str | None, _flag("The largest radius, for the least mass that shatters.", "largest")
    ] = None,
    shattering_speed: Annotated[
        str | None, _flag("A random velocity V to reach. [default: from the paper's eq. 4]")
    ] = None,
    strength: Annotated[
        str | None,
        _flag(
            "krivov2018, basalt, ice, weak_ice, or a run file's {strength: ...}. "
            "[default: the paper's eq. 4; collisional: krivov2018]"
        ),
    ] = None,
    grains: Annotated[
        str | None,
        _flag("Collisional: simple, blackbody or a file of optical constants.", "grains"),
    ] = None,
    smallest_grain: Annotated[
        str | None,
        _flag("Collisional: the mass grid's edge, or blowout. [default: 10 blow-out radii]"),
    ] = None,
    least_radius: Annotated[
        str | None, _flag("Collisional: the least largest radius that is tried.", "least_radius")
    ] = None,
    compare: Annotated[
        str | None, _flag("Collisional: false leaves out the other strength laws and q.")
    ] = None,
    planet_e: Annotated[
        str | None,
        _flag("The eccentricity of a planet that would stir the belt instead.", "planet_e"),
    ] = None,
    name: Annotated[str | None, _flag("One belt: its name.")] = None,
    star_mass: Annotated[str | None, _flag("One belt: such as '0.5 Msun'.")] = None,
    luminosity: Annotated[str | None, _flag("One belt: in Lsun, for want of a mass.")] = None,
    age: Annotated[
        str | None, _flag("One belt: such as '23 Myr', '23+-3 Myr' or '10-30 Myr'.")
    ] = None,
    age_minus: Annotated[str | None, _flag("One belt: the age's lower error.")] = None,
    age_plus: Annotated[str | None, _flag("One belt: the age's upper error.")] = None,
    age_limit: Annotated[str | None, _flag("One belt: 'upper' or 'lower' for a limit.")] = None,
    radius: Annotated[str | None, _flag("One belt: such as '32 au'.")] = None,
    width: Annotated[str | None, _flag("One belt: such as '18 au'.")] = None,
    width_limit: Annotated[str | None, _flag("One belt: 'upper' or 'lower' for a limit.")] = None,
    aspect_ratio: Annotated[str | None, _flag("One belt: height over radius.")] = None,
    aspect_ratio_minus: Annotated[str | None, _flag("One belt: its lower error.")] = None,
    aspect_ratio_plus: Annotated[str | None, _flag("One belt: its upper error.")] = None,
    aspect_ratio_limit: Annotated[
        str | None, _flag("One belt: 'upper' or 'lower' for a limit.")
    ] = None,
    dust_mass: Annotated[
        str | None, _flag("One belt: in grains up to 1 cm, such as '0.01+-0.002 Mearth'.")
    ] = None,
    flux: Annotated[
        str | None, _flag("One belt: the dust's flux density, such as '5+-0.5 mJy'.")
    ] = None,
    fractional_luminosity: Annotated[
        str | None, _flag("One belt: the dust's luminosity over the star's.")
    ] = None,
    flux_wavelength: Annotated[
        str | None, _flag("One belt: if the flux is not at --wavelength.")
    ] = None,
    distance: Annotated[str | None, _flag("One belt: for a flux, such as '9.7 pc'.")] = None,
    temperature: Annotated[str | None, _flag("One belt: the star's, such as '3700 K'.")] = None,
    wind: Annotated[
        str | None, _flag("One belt: the star's mass loss, such as '50 solar'.")
    ] = None,
    radius_minus: Annotated[str | None, _flag("One belt: the radius's lower error.")] = None,
    radius_plus: Annotated[str | None, _flag("One belt: the radius's upper error.")] = None,
    width_minus: Annotated[str | None, _flag("One belt: the width's lower error.")] = None,
    width_plus: Annotated[str | None, _flag("One belt: the width's upper error.")] = None,
    star_mass_minus: Annotated[str | None, _flag("One belt: the star mass's lower error.")] = None,
    star_mass_plus: Annotated[str | None, _flag("One belt: the star mass's upper error.")] = None,
    dust_mass_minus: Annotated[str | None, _flag("One belt: the dust mass's lower error.")] = None,
    dust_mass_plus: Annotated[str | None, _flag("One belt: the dust mass's upper error.")] = None,
    flux_minus: Annotated[str | None, _flag("One belt: the flux's lower error.")] = None,
    flux_plus: Annotated[str | None, _flag("One belt: the flux's upper error.")] = None,
    fractional_luminosity_minus: Annotated[
        str | None, _flag("One belt: the fractional luminosity's lower error.")
    ] = None,
    fractional_luminosity_plus: Annotated[
        str | None, _flag("One belt: the fractional luminosity's upper error.")
    ] = None,
) -> None:
    """Find how large a belt's unseen bodies are, from its age, radius, width and thickness.

    With a measure of its dust, the bodies collide, and the disk's mass is found too. Without, they
    do not, and the least disk mass that stirs the belt to shattering speed is also given.
    """
    options, read = _read_inputs(catalogue, context.params)
    if (kind := figures.strip().lower()) not in _FORMATS:
        raise InputError(f"--figures: {shown(figures)} is not one of {', '.join(_FORMATS)}")
    output, runs = (path and path.expanduser() for path in (output, runs))
    if output:
        check_table_path(output, catalogue and catalogue.expanduser())
    faults = [f"{catalogue}: {entry.fault}" for entry in read.entries if entry.fault]
    print_warnings([*read.warnings, *faults])

    from diskstir.inference.batch import Outputs, solve_entries
    from diskstir.solver.parallel.cores import allowed_cores

    warnings.filterwarnings("ignore", "Glyph .* missing from font")
    outputs = Outputs(runs, None if kind == "none" else kind)
    results = []
    for one in solve_entries(read.entries, options.assumptions, outputs, jobs or allowed_cores()):
        results.append(one)
        if catalogue and not quiet:
            print(f"[{len(results)}/{len(read.entries)}] {one.name}", file=sys.stderr, flush=True)
    if output:
        write_table(output, results)
    if not quiet:
        print_catalogue(results) if catalogue else print_belt(results[0])
    if any("no_disk_mass" in one.flags for one in results):
        print_warnings(
            ["a largest radius needs a disk mass; give --disk-mass, or use --mode collisional"]
        )
    if all(BAD_ROW in one.flags for one in results):
        raise InputError(f"{catalogue}: no row can be used")


def _read_inputs(catalogue: Path | None, flags: dict[str, Any]) -> tuple[Options, Catalogue]:
    keys = [key for key in Belt.model_fields if key not in Options.model_fields]
    belt_flags = {key: flags[key] for key in keys if flags.get(key) is not None}
    if not catalogue and not belt_flags:
        raise InputError(
            "give a CSV file or other table, or one belt by --age, --radius, --width, ..."
        )
    try:
        if "{" in (flags["strength"] or ""):
            flags = flags | {"strength": parse_document(flags["strength"], "strength")}
        options = validate(
            Options, with_mode({key: flags[key] for key in Options.model_fields}, belt_flags)
        )
        with prefix_errors("column"):
            names = column_map(flags["column"])
        if not catalogue:
            if names:
                raise InputError("column: needs a catalogue")
            belt = validate(Belt, options.belt_defaults | belt_flags)
            return options, Catalogue(with_stems([Entry(belt.name, belt)]), [])
        if belt_flags:
            raise InputError(f"{next(iter(belt_flags))}: describes one belt, not a catalogue")
    except InputError as error:
        message = re.sub(r"(?m)^\w+(?=:)", lambda key: "--" + key[0].replace("_", "-"), str(error))
        raise InputError(message.replace("this key", "this flag")) from None
    return options, read_catalogue(
        catalogue, options.belt_defaults, names, collisional=options.is_collisional
    )
