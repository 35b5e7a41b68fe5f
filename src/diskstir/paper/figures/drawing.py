"""Drawing the paper's figures, a family at a time."""

import importlib
from pathlib import Path

from diskstir.figures.annotation import notice
from diskstir.figures.style import save_both, styled
from diskstir.paper.claims import Claims
from diskstir.paper.studies import NotRun, Studies


def draw_family(family: str, studies: Studies, claims: Claims, folder: Path) -> None:
    """Write figNN.png and .pdf for each figure of a module in this package."""
    for number, draw in importlib.import_module(f"diskstir.paper.figures.{family}").FIGURES.items():
        with styled():
            try:
                figure = draw(studies, claims)
            except NotRun as lack:
                figure = notice(f"Figure {number} is empty: {lack}.")
            save_both(figure, folder / f"fig{number:02}")
