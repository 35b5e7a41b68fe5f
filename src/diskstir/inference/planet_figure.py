"""The mass against distance of the planet that would have stirred a belt."""

from matplotlib.figure import Figure, FigureBase

from diskstir.errors import InputError
from diskstir.figures import style
from diskstir.inference.belt import Belt
from diskstir.inference.labels import label_of
from diskstir.inference.planet import belt_edges
from diskstir.inference.result import Inference
from diskstir.inputs.text import shown
from diskstir.physics.constants import AU
from diskstir.wording import figure as number


def plot_stirring_planet(result: Inference) -> Figure:
    """Plot the least mass, against its distance, of a planet that stirs a belt by its age.

    Parameters
    ----------
    result
        A result of `infer_belt`, or one of `infer_catalogue`.

    Returns
    -------
    A figure of the mass in Jupiter masses against the semimajor axis in au, beside the closed form
    of Mustill & Wyatt (2009).
    """
    if not result.inputs:
        raise InputError(f"{shown(result.name)} is a bad row, so it has no planet")
    with style.styled():
        figure = Figure(figsize=(style.PAGE, 3.2), layout="constrained")
        draw_planet(figure, result, f"{label_of(result.name)}: a")
    return figure


def draw_planet(figure: FigureBase, result: Inference, title: str = "A") -> None:
    """Draw the curve on a figure, or on a part of one."""
    belt = Belt.model_validate((result.inputs or {})["belt"])
    axes = figure.add_subplot(xscale="log", yscale="log")
    curves = [
        ("mass_mjup", "Orbits cross by the age", style.BLUE, style.SOLID),
        ("mustill_wyatt_mjup", "Mustill & Wyatt (2009)", style.VERMILION, style.DASHED),
    ]
    if result.disk_mass_mearth:
        label = f"Roughly overcomes\na {number(result.disk_mass_mearth)} $M_\\oplus$ belt"
        curves.append(("overcoming_mjup", label, style.GREY, style.DOTTED))
    for key, label, colour, line in curves:
        for side in ("inner", "outer"):
            rows = [row for row in result.planet_curve if row["side"] == side]
            a, mass = ([row[column] for row in rows] for column in ("a_au", key))
            axes.plot(
                a, mass, color=colour, linestyle=line, label=label if side == "inner" else None
            )
    axes.axvspan(
        *(edge / AU for edge in belt_edges(belt)), color="0.85", linewidth=0, label="The belt"
    )
    if not result.planet_curve:
        axes.text(0.5, 0.5, "No planet is enough", ha="center", transform=axes.transAxes)
    axes.set(xlabel="The planet's semimajor axis (au)", ylabel=r"Its mass ($M_\mathrm{Jup}$)")
    axes.set_title(
        f"{title} planet with $e$ = {result.planet_e:g} that would stir the belt instead"
    )
    axes.legend(loc="upper left", bbox_to_anchor=(1.02, 1.0), borderaxespad=0)
