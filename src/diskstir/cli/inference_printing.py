"""What `diskstir infer` prints, for one belt and for a catalogue."""

from diskstir.cli.printing import print_facts, print_table
from diskstir.inference.assumptions import COLLISIONAL
from diskstir.inference.result import Inference
from diskstir.inference.summaries import answer_words, band_words, mass_ranges
from diskstir.inputs.measurements import UPPER
from diskstir.wording import counted, figure

_SHOWN_OTHERWISE = ("no_aspect_ratio", "width_limit", "age_limit", "star_mass_estimated")


def print_belt(one: Inference) -> None:
    """Print a belt's answers, and the reason for each flag."""
    if one.mode == COLLISIONAL:
        _print_collisional(one)
    else:
        _print_collisionless(one)
    _print_planet(one)
    if one.notes:
        print("", *one.notes, sep="\n")


def print_catalogue(results: list[Inference]) -> None:
    """Print a row for each belt."""

    def codes(one: Inference) -> str:
        flags = [flag for flag in one.flags if flag not in _SHOWN_OTHERWISE]
        return " ".join([*flags, *(f"mass:{flag}" for flag in one.shattering_flags)])

    header: tuple[str, ...]
    cells: list[tuple[str, ...]]
    if any(one.mode == COLLISIONAL for one in results):
        header = "disk mass (Mearth)", "largest radius (km)", "radius, other assumptions"
        cells = [(_disk_mass(one), _radius(one), _other_radii(one)) for one in results]
    else:
        header = "largest radius (km)", "one-zone", "shattering mass (Mearth)", "Krivov & Booth"
        cells = [
            (
                *(_radius(one), _number(one.one_zone_radius_km)),
                *(_shattering_mass(one), _number(one.krivov_booth_mass_mearth)),
            )
            for one in results
        ]
    width = max(len(codes(one)) for one in results)
    rows = (
        (one.name, *row, codes(one).ljust(width)) for one, row in zip(results, cells, strict=True)
    )
    print_table(("name", *header, "flags".ljust(width)), rows)
    if found := next((one for one in results if one.shattering_speed_m_s is not None), None):
        print(f"\nThe bodies shatter at {_threshold(found)}.")
    if estimated := sum("star_mass_estimated" in one.flags for one in results):
        print(f"\nThe mass of {counted(estimated, 'star', 'stars')} is estimated from luminosity.")


def _print_collisionless(one: Inference) -> None:
    print_facts(
        {
            "largest radius (km)": _radius(one),
            "  one-zone formula, C_e = 40": _number(one.one_zone_radius_km),
            "  one-zone formula, C_e = 5.16 A": _number(one.one_zone_coulomb_radius_km),
            "largest mass (Mearth)": _number(one.largest_mass_mearth),
            "bodies of half that mass or more": _number(one.largest_bodies),
            "rms e of the small bodies": _number(one.model_e),
            f"shattering mass for {one.shattering_largest_km:g} km (Mearth)": _shattering_mass(one),
            "  threshold": _threshold(one),
            "  Krivov & Booth (2018), 200 km, 30 m/s": _number(one.krivov_booth_mass_mearth),
            "  their formula, our bodies and threshold": _number(one.krivov_booth_matched_mearth),
        }
    )


def _print_collisional(one: Inference) -> None:
    if one.run:
        facts = {
            "disk mass at the start (Mearth)": _disk_mass(one),
            "  its mass today": _number(one.present_disk_mass_mearth),
            "largest radius at the start (km)": _radius(one),
            "  its radius today": _number(one.present_largest_radius_km),
            "bodies of half that mass or more": _number(one.largest_bodies),
            "aspect ratio of the dust": _number(one.model_aspect_ratio),
            "  of 1 km bodies": _number(one.body_aspect_ratio),
            "dust mass below 1 cm (Mearth)": _number(one.model_dust_mass_mearth),
            "fractional luminosity": _number(one.model_fractional_luminosity),
        }
        print_facts(
            facts | ({"flux (mJy)": figure(one.model_flux_mjy)} if one.model_flux_mjy else {})
        )
    else:
        print("These data do not fix the disk's mass and its largest bodies.")
    if "dust_mass" in (one.region or {}).get("keys", ()):
        print("A dust mass that came from a flux rests on an opacity; if you can, give the flux.")
    if "one_measurement" in one.flags and one.variations:
        bands = {"as assumed": one.band} | {v["change"]: v["band"] for v in one.variations}
        cells = [{row["radius_km"]: mass_ranges(row) for row in band} for band in bands.values()]
        radii = sorted(set().union(*cells))
        print("\nThe disk masses that fit, in Mearth:")
        rows = ((f"{r:g}", *(column.get(r, "-") for column in cells)) for r in radii)
        print_table(("largest radius (km)", *bands), rows)
        return
    if one.band and (not one.run or one.largest_radius_limit):
        print("\nThese fit within the errors and limits:", *band_words(one.band), sep="\n  ")
    if one.variations:
        print_table(
            ("with", "the answer is"), ((v["change"], answer_words(v)) for v in one.variations)
        )


def _print_planet(one: Inference) -> None:
    print(f"\nA planet with e = {one.planet_e:g} would stir a light belt by its age", end="")
    if not one.planet_curve:
        print(" at no distance that keeps it clear of the belt.")
        return
    print(" from these masses on:")
    inner, outer = ([r for r in one.planet_curve if r["side"] == s] for s in ("inner", "outer"))
    rows = [*inner[::-4][::-1], *outer[::6]]
    columns = {
        "a_au": "a (au)",
        "mass_mjup": "mass (Mjup)",
        "mustill_wyatt_mjup": "Mustill & Wyatt",
    }
    if one.disk_mass_mearth:
        columns["overcoming_mjup"] = "to overcome the belt's gravity"
    print_table([*columns.values()], ([figure(row[key]) for key in columns] for row in rows))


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


def _radius(one: Inference) -> str:
    ends = one.largest_radius_low_km, one.largest_radius_high_km
    return _interval(one.largest_radius_km, *ends, one.largest_radius_limit)


def _disk_mass(one: Inference) -> str:
    ends = one.disk_mass_low_mearth, one.disk_mass_high_mearth
    return _interval(one.disk_mass_mearth, *ends, one.disk_mass_limit)


def _shattering_mass(one: Inference) -> str:
    ends = one.shattering_mass_low_mearth, one.shattering_mass_high_mearth
    return _interval(one.shattering_mass_mearth, *ends, one.shattering_mass_limit)


def _other_radii(one: Inference) -> str:
    radii = [other["largest_radius_km"] for other in one.variations if other["largest_radius_km"]]
    if not radii:
        return "-"
    low, high = figure(min(radii), 2), figure(max(radii), 2)
    return f"{low} to {high} ({len(radii)} of {len(one.variations)})"


def _threshold(one: Inference) -> str:
    speed, impact = _number(one.shattering_speed_m_s), _number(one.shattering_impact_speed_m_s)
    return f"a random velocity V of {speed} m/s, an impact speed of {impact} m/s"
