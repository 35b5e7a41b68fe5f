"""The four panels that `diskstir plot` draws for any result."""

import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from diskstir.analysis.front import shattering_time
from diskstir.analysis.selection import one_run
from diskstir.analysis.strength import CASCADE_FRACTION
from diskstir.figures import plots, style
from diskstir.wording import years


def result_figure(
    result: xr.Dataset, quantity: str = "velocity", batch: int | str | None = None
) -> Figure:
    """Draw a quantity against a and time, the surface density, and the way to shattering.

    The parameters are those of `plot_profile`.
    """
    result = one_run(result)
    with style.styled():
        figure = Figure(figsize=(11, 6.4), layout="constrained")
        profile, evolution, surface, shattering = figure.subplots(2, 2).flat
        plots.plot_profile(result, quantity, batch=batch, ax=profile)
        plots.plot_evolution(result, quantity, ax=evolution)
        _surface_density(result, surface)
        if (shattering_time(result, batch=batch) > 0).any():
            plots.plot_front(result, batch=batch, ax=shattering)
        else:
            shattering.axhline(CASCADE_FRACTION, label="shattering", **style.THRESHOLD)
            plots.plot_profile(result, "ejected_fraction", batch=batch, ax=shattering)
    return figure


def _surface_density(result: xr.Dataset, ax: Axes) -> None:
    names = list(dict.fromkeys(result["population"].values.tolist()))
    end = years(float(result["time"][-1]))
    for order, (name, colour) in enumerate(zip(names, style.COLOURS, strict=False)):
        total = result["surface_density"].isel(batch=result["population"] == name).sum("batch")
        first, last = (total.where(total > 0).isel(time=index) for index in (0, -1))
        label = plots.population_label(name)
        if not first.equals(last.assign_coords(time=first["time"])):
            line = {"color": colour, "linestyle": style.DASHED}
            plots.draw_curve(ax, result["a"], first, f"{label}, start", line, order)
        plots.draw_curve(ax, result["a"], last, label, {"color": colour}, order)
    which = "each population" if len(names) <= len(style.COLOURS) else "the first six populations"
    y_label = plots.axis_label(result["surface_density"])
    plots.label_axes(ax, plots.DISTANCE_LABEL, y_label, f"{which} at {end}")
