"""`diskstir infer`: from observed belts to the bodies that stir them."""

import re
import sys
import warnings
from pathlib import Path
from typing import Annotated, Any

import typer

from diskstir.cli.printing import print_facts, print_table, print_warnings
from diskstir.errors import InputError
from diskstir.inference.assumptions import Options, as_typed
from diskstir.inference.belt import Belt
from diskstir.inference.catalogue import Catalogue, read_catalogue, with_stems
from diskstir.inference.entry import Entry
from diskstir.inference.files import check_table_path, write_table
from diskstir.inference.headings import column_map
from diskstir.inference.result import BAD_ROW, Inference
from diskstir.inputs.arguments import prefix_errors
from diskstir.inputs.measurements import UPPER
from diskstir.inputs.sections import validate
from diskstir.inputs.text import shown
from diskstir.wording import counted, figure

_DEFAULTS = as_typed(Options())
_FORMATS = ("png", "pdf", "svg", "none")
_SHOWN_OTHERWISE = ("no_aspect_ratio", "width_limit", "age_limit", "star_mass_estimated")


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
    smallest: Annotated[str | None, _flag("The small bodies' radius. [default: 1 km]")] = None,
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
    annuli: Annotated[str | None, _flag("An odd number; 1 for one zone.", "annuli")] = None,
    largest: Annotated[
        str | None, _flag("The largest radius, for the least mass that shatters.", "largest")
    ] = None,
    shattering_speed: Annotated[
        str | None, _flag("A random velocity V to reach. [default: from the paper's eq. 4]")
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
) -> None:
    """Find how large a belt's unseen bodies are, from its age, radius, width and thickness.

    Also gives the least disk mass that stirs each belt to shattering speed.
    """
    options, read = _read_inputs(catalogue, context.params)
    if (kind := figures.strip().lower()) not in _FORMATS:
        raise InputError(f"--figures: {shown(figures)} is not one of {', '.join(_FORMATS)}")
    output, runs = (path and path.expanduser() for path in (output, runs))
    if output:
        check_table_path(output, catalogue and catalogue.expanduser())
    faults = [f"{catalogue}: {entry.fault}" for entry in read.entries if entry.fault]
    print_warnings([*read.warnings, *faults])

    from diskstir.inference.batch import Outputs, available_cores, solve_entries

    warnings.filterwarnings("ignore", "Glyph .* missing from font")
    outputs = Outputs(runs, None if kind == "none" else kind)
    results = []
    for one in solve_entries(read.entries, options.assumptions, outputs, jobs or available_cores()):
        results.append(one)
        if catalogue and not quiet:
            print(f"[{len(results)}/{len(read.entries)}] {one.name}", file=sys.stderr, flush=True)
    if output:
        write_table(output, results)
    if not quiet:
        _print_catalogue(results) if catalogue else _print_belt(results[0])
    if any("no_disk_mass" in one.flags for one in results):
        print_warnings(["a largest radius needs a disk mass; give --disk-mass"])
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
        options = validate(Options, {key: flags[key] for key in Options.model_fields})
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
    return options, read_catalogue(catalogue, options.belt_defaults, names)


def _number(value: float | None) -> str:
    return "-" if value is None else figure(value)


def _interval(value: float | None, low: float | None, high: float | None, limit: str) -> str:
    if value is None:
        return "-"
    if limit:
        sign, end = ("<", high) if limit == UPPER else (">", low)
        return f"{sign} {figure(value)}" + (f" ({figure(end)})" if end else "")
    ends = f" ({figure(low or 0.0)} to {figure(high) if high else 'any'})"
    return figure(value) + (ends if low or high else "")


def _answers(one: Inference) -> tuple[str, str, str]:
    radius = one.largest_radius_km, one.largest_radius_low_km, one.largest_radius_high_km
    ends = one.shattering_mass_low_mearth, one.shattering_mass_high_mearth
    return (
        _interval(*radius, one.largest_radius_limit),
        _number(one.one_zone_radius_km),
        _interval(one.shattering_mass_mearth, *ends, one.shattering_mass_limit),
    )


def _print_belt(one: Inference) -> None:
    radius, formula, mass = _answers(one)
    print_facts(
        {
            "largest radius (km)": radius,
            "  one-zone formula, C_e = 40": formula,
            "  one-zone formula, C_e = 5.16 A": _number(one.one_zone_coulomb_radius_km),
            "largest mass (Mearth)": _number(one.largest_mass_mearth),
            "bodies of half that mass or more": _number(one.largest_bodies),
            "rms e of the small bodies": _number(one.model_e),
            f"shattering mass for {one.shattering_largest_km:g} km (Mearth)": mass,
        }
    )
    for note in one.notes:
        print(note)


def _print_catalogue(results: list[Inference]) -> None:
    def codes(one: Inference) -> str:
        flags = [flag for flag in one.flags if flag not in _SHOWN_OTHERWISE]
        return " ".join([*flags, *(f"mass:{flag}" for flag in one.shattering_flags)])

    width = max(len(codes(one)) for one in results)
    header = "name", "largest radius (km)", "one-zone", "shattering mass (Mearth)"
    rows = ((one.name, *_answers(one), codes(one).ljust(width)) for one in results)
    print_table((*header, "flags".ljust(width)), rows)
    if estimated := sum("star_mass_estimated" in one.flags for one in results):
        print(f"\nThe mass of {counted(estimated, 'star', 'stars')} is estimated from luminosity.")
