"""What a telescope would see of the disk from 30 to 150 au."""

import numpy as np
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

from diskstir.collision_checks import readings
from diskstir.collision_checks.figures.parts import LEGEND, label_distance, panels
from diskstir.collision_checks.plan import GROWTH
from diskstir.dust.images import brightness_profile
from diskstir.dust.observables import fractional_luminosity
from diskstir.figures.annotation import TIME_LABEL
from diskstir.figures.style import BLACK, VERMILION
from diskstir.paper.claims import Claims
from diskstir.paper.studies import Studies

_WAVELENGTH = 70
"""In µm, near the peak of this dust's spectrum."""
_CONTRAST = 100


def dust(studies: Studies, claims: Claims) -> Figure:
    """Draw the fractional luminosity against age, and map the brightness with its peak."""
    run = studies.one(GROWTH)
    result, time = run.member.open(), run.time[1:]
    figure, (left, right) = panels(1, 2)
    left.loglog(time, fractional_luminosity(result).values[1:])
    left.set(xlabel=TIME_LABEL, ylabel=r"$L_\mathrm{dust} / L_\star$", title="Luminosity")

    profile = brightness_profile(result, wavelength=f"{_WAVELENGTH} um")[1:]
    distance, brightness = profile["separation"].values, profile.values
    relative = np.maximum(brightness / brightness.max(axis=1, keepdims=True), 1 / _CONTRAST)
    mesh = right.pcolormesh(distance, time, relative, norm=LogNorm(), rasterized=True)
    figure.colorbar(mesh, ax=right, pad=0.02, label="Share of the peak at that time")
    peak = distance[brightness.argmax(axis=1)]
    right.plot(peak, time, color=BLACK, marker="o", markersize=2.5, ls="none", label="peak")
    right.plot(run.a, readings.growth_times(run, 1000), "+", color=VERMILION, label="1000 km")
    right.set(yscale="log", xlim=run.a[[0, -1]], ylim=time[[0, -1]], ylabel=TIME_LABEL)
    right.set_title(f"Surface brightness at {_WAVELENGTH} µm")
    label_distance(right)
    right.legend(loc="lower right", frameon=True, **LEGEND)
    return figure
