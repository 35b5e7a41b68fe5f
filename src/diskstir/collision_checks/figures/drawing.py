"""Drawing the collision checks' figures, a family at a time."""

import importlib
from pathlib import Path

from diskstir.figures.annotation import notice
from diskstir.figures.style import save_both, styled
from diskstir.paper.claims import Claims
from diskstir.paper.studies import NotRun, Studies


def draw_family(family: str, studies: Studies, claims: Claims, folder: Path) -> None:
    """Write NAME.png and .pdf for each figure of a module in this package."""
    module = importlib.import_module(f"diskstir.collision_checks.figures.{family}")
    for name, draw in module.FIGURES.items():
        with styled():
            try:
                figure = draw(studies, claims)
            except NotRun as lack:
                figure = notice(f"This figure is empty: {lack}.")
            save_both(figure, folder / name)
