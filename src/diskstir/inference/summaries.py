"""Bands, variations and curves in words, for the table and the terminal."""

from typing import Any

from diskstir.wording import figure


def mass_ranges(row: dict[str, Any]) -> str:
    """Return the disk masses of one row of a band."""
    ranges = (dict.fromkeys(figure(end, 2) for end in ends) for ends in row["masses_mearth"])
    return " or ".join(" to ".join(ends) for ends in ranges)


def band_words(band: list[dict[str, Any]]) -> list[str]:
    """Return a line for each radius of a band."""
    return [f"{row['radius_km']:g} km: {mass_ranges(row)} Mearth" for row in band]


def answer_words(variation: dict[str, Any]) -> str:
    """Return what a variation's answer is, or why it has none."""
    if variation["flag"] == "one_measurement":
        return ", ".join(band_words(variation["band"])) or "no solution"
    if variation["flag"]:
        return str(variation["flag"]).replace("_", " ")
    mass, radius = (figure(variation[key], 2) for key in ("disk_mass_mearth", "largest_radius_km"))
    return f"{mass} Mearth, {radius} km"


def planet_words(curve: list[dict[str, Any]]) -> list[str]:
    """Return a line for each point of a planet's curve, with the closed form in brackets."""
    return [
        f"{figure(row['a_au'])} au: {figure(row['mass_mjup'])} "
        f"({figure(row['mustill_wyatt_mjup'])}) Mjup"
        for row in curve
    ]
