"""The solver over the exact solutions of the coagulation equation."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from diskstir.collision_checks.exact_kernels import exact_number, moment_ratios, solve_kernel
from diskstir.collision_checks.figures.parts import LEGEND, panels
from diskstir.figures.annotation import OPEN, plain_log_ticks
from diskstir.figures.style import BLUE, DASHED, SOLID, THRESHOLD, VERMILION, ordered_colours
from diskstir.paper.claims import Claims
from diskstir.paper.studies import Studies

_SHOWN = {"constant": (10, 300, 1e4), "sum": (1, 3, 8), "product": (0.3, 0.6, 0.8)}
_MOMENTS = {0: ("number", BLUE, SOLID), 2: ("second moment", VERMILION, DASHED)}
_FAINTEST = 1e-4


def exact_kernels(studies: Studies, claims: Claims) -> Figure:
    """Draw each kernel's mass distribution at three times, and the errors of two moments."""
    figure, grid = panels(2, len(_SHOWN), sharey="row")
    for (kernel, shown), (top, bottom) in zip(_SHOWN.items(), grid.T, strict=True):
        _draw_distributions(top, kernel, shown)
        bottom.axhline(0, **THRESHOLD)
        for order, (label, colour, dashes) in _MOMENTS.items():
            eta, ratio = moment_ratios(kernel, order, shown[-1])
            bottom.semilogx(eta, 100 * (ratio - 1), color=colour, ls=dashes, label=label)
        bottom.set_xlabel(r"$\eta$")
        plain_log_ticks(bottom.xaxis)
    grid[0, 0].set_ylabel(r"Share of the mass per $\ln m$")
    grid[1, 0].set_ylabel("Error (%)")
    grid[1, 0].legend(**LEGEND)
    figure.suptitle("The solver (circles) and the exact solutions (curves)")
    return figure


def _draw_distributions(axes: Axes, kernel: str, shown: tuple[float, ...]) -> None:
    ours = solve_kernel(kernel, shown)
    for eta, number, mass, colour in zip(shown, *ours, ordered_colours(len(shown)), strict=True):
        is_held = number > 0
        # Batches move, so each stands for the range of mass halfway to its neighbours.
        per_log = (number * mass)[is_held] / np.gradient(np.log(mass[is_held]))
        smooth = np.geomspace(1, 2 * mass[is_held][per_log > _FAINTEST].max(), 300)
        exact = smooth**2 * exact_number(kernel, smooth, eta)
        axes.loglog(smooth, exact, color=colour, label=rf"$\eta = {eta:g}$")
        axes.plot(mass[is_held], per_log, color=colour, markersize=3, **OPEN)
    axes.set(title=f"{kernel.capitalize()} kernel", xlabel="$m / m_0$")
    axes.set(xlim=(0.7, smooth[-1]), ylim=(_FAINTEST, 30))
    axes.legend(loc="upper right", **LEGEND)
