"""The one style of all figures. Colours suit colour-blind readers and are never the only cue."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler

from diskstir.atomic import atomic_path

COLUMN = 4.2
PAGE = 7.2
"""Figure widths in inches."""

BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY = COLOURS = (
    "#0072B2",
    "#D55E00",
    "#009E73",
    "#CC79A7",
    "#E69F00",
    "#56B4E9",
)
"""Okabe and Ito's palette, for things that have no order."""
BLACK, GREY = "#000000", "#6B6B6B"
COLOUR_MAP = "viridis"

SOLID, DASHED, DOT_DASHED, DOT_DOT_DASHED, DOTTED = LINE_STYLES = (
    (0, ()),
    (0, (5, 2)),
    (0, (6, 2, 1, 2)),
    (0, (6, 2, 1, 2, 1, 2)),
    (0, (1, 2)),
)

THRESHOLD: dict[str, Any] = {"color": GREY, "linestyle": DOTTED, "linewidth": 1.0, "zorder": 1}
"""A level to be reached, such as the shattering speed."""

SETTINGS: Any = {
    "font.family": "STIXGeneral",
    "mathtext.fontset": "stix",
    "font.size": 10,
    "axes.titlesize": 10,
    "figure.titlesize": 11,
    "legend.fontsize": 9,
    "legend.frameon": False,
    "legend.handlelength": 2.6,
    "axes.linewidth": 0.7,
    "axes.prop_cycle": cycler("color", COLOURS),
    "lines.linewidth": 1.4,
    "lines.markersize": 4,
    "lines.markeredgewidth": 0.8,
    "xtick.direction": "in",
    "ytick.direction": "in",
    "xtick.top": True,
    "ytick.right": True,
    "xtick.major.pad": 4.5,
    "image.cmap": COLOUR_MAP,
    "savefig.dpi": 200,
    # TrueType, as journals refuse Type 3 fonts.
    "pdf.fonttype": 42,
}


@contextmanager
def styled() -> Iterator[None]:
    """Draw in the style, except for the settings that the user's session has changed.

    If ``MATPLOTLIBRC`` names the null device, as it does under the command, none of the user's
    settings count. In both cases they are as before when the block ends.
    """
    with mpl.rc_context():
        if os.environ.get("MATPLOTLIBRC") == os.devnull:
            # Matplotlib reads a matplotlibrc in the working directory even then.
            mpl.rcdefaults()
        unchanged = [key for key in SETTINGS if mpl.rcParams[key] == mpl.rcParamsDefault[key]]
        mpl.rcParams.update({key: SETTINGS[key] for key in unchanged})
        yield


def ordered_colours(count: int) -> list[Any]:
    """Return colours from dark to light, for curves that have an order."""
    return list(mpl.colormaps[COLOUR_MAP](np.linspace(0.0, 0.70, count)))


def literal(text: str) -> str:
    """Escape a user's text, which matplotlib would read as a formula between dollar signs."""
    return text.replace("$", r"\$")


def save(figure: Figure, *paths: str | os.PathLike[str]) -> None:
    """Write a figure atomically in each suffix's format, the same bytes every time."""
    with styled():
        for path in paths:
            undated = {"CreationDate": None} if Path(path).suffix.lower() == ".pdf" else None
            with atomic_path(path) as temporary:
                figure.savefig(temporary, metadata=undated)


def save_both(figure: Figure, stem: Path) -> None:
    """Write a figure as `stem`.png and `stem`.pdf."""
    save(figure, f"{stem}.png", f"{stem}.pdf")
