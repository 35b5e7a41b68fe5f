"""The panels that `diskstir plot` draws for any result."""

from collections.abc import Callable

import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from diskstir.analysis.front import shattering_time
from diskstir.analysis.selection import one_run
from diskstir.analysis.strength import CASCADE_FRACTION
from diskstir.figures import curves, plots, sizes, style
from diskstir.figures.planets import plot_forcing
from diskstir.wording import years


def result_figure(
    result: xr.Dataset, quantity: str = "velocity", batch: int | str | None = None
) -> Figure:
    """Draw a quantity against a and time, the surface density, and the way to shattering.

    On a mass grid, the sizes and the largest body take the place of the last of these. With
    planets, one more row shows the random and the coherent e and i.
    The parameters are those of `plot_profile`.
    """
    result = one_run(result)
    with style.styled():
        is_on_grid = "body_mass" in result
        has_planets = "e_coherent" in result
        rows = (3 if is_on_grid else 2) + (1 if has_planets else 0)
        figure = Figure(figsize=(11, 3.2 * rows), layout="constrained")
        profile, evolution, surface, last, *more = figure.subplots(rows, 2).flat
        plots.plot_profile(result, quantity, batch=batch, ax=profile)
        plots.plot_evolution(result, quantity, ax=evolution)
        _surface_density(result, surface)
        if has_planets:
            for name, ax in zip("ei", more[-2:], strict=True):
                plot_forcing(result, name, batch=batch, ax=ax)
        if is_on_grid:
            sizes.plot_largest_body(result, ax=last)
            sizes.plot_size_distribution(result, ax=more[0])
            sizes.plot_by_size(result, quantity, ax=more[1])
        elif (shattering_time(result, batch=batch) > 0).any():
            plots.plot_front(result, batch=batch, ax=last)
        else:
            last.axhline(CASCADE_FRACTION, label="shattering", **style.THRESHOLD)
            plots.plot_profile(result, "ejected_fraction", batch=batch, ax=last)
    return figure


def single_figure(draw: Callable[[Axes], object], size: tuple[float, float] = (6.4, 3.8)) -> Figure:
    """Return a figure of one panel, which `draw` fills. Its size is in inches."""
    with style.styled():
        figure = Figure(figsize=size, layout="constrained")
        draw(figure.subplots())
    return figure


def _surface_density(result: xr.Dataset, ax: Axes) -> None:
    names = list(dict.fromkeys(result["population"].values.tolist()))
    end = years(float(result["time"][-1]))
    for order, (name, colour) in enumerate(zip(names, style.COLOURS, strict=False)):
        total = result["surface_density"].isel(batch=result["population"] == name).sum("batch")
        first, last = (total.where(total > 0).isel(time=index) for index in (0, -1))
        label = curves.population_label(name)
        if not first.equals(last.assign_coords(time=first["time"])):
            line = {"color": colour, "linestyle": style.DASHED}
            curves.draw_curve(ax, result["a"], first, f"{label}, start", line, order)
        curves.draw_curve(ax, result["a"], last, label, {"color": colour}, order)
    which = "each population" if len(names) <= len(style.COLOURS) else "the first six populations"
    y_label = curves.axis_label(result["surface_density"])
    curves.label_axes(ax, plots.DISTANCE_LABEL, y_label, f"{which} at {end}")
