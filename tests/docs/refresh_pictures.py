"""Runs the pages' examples and stores the pictures that they draw.

python tests/docs/refresh_pictures.py [PAGE.md ...]
"""

import sys
from contextlib import chdir
from pathlib import Path
from tempfile import TemporaryDirectory

import matplotlib
from examples import PAGES, blocks, pictures, run_blocks
from PIL import Image

_WIDEST = 1100  # pixels


def refresh(page):
    found = blocks(page.read_text(encoding="utf-8"), page.name)
    with TemporaryDirectory() as folder, chdir(folder):
        run_blocks(found)
        for path in pictures(page):
            picture = Image.open(path.name).convert("RGB")
            picture.thumbnail((_WIDEST, _WIDEST), Image.Resampling.LANCZOS)
            path.parent.mkdir(parents=True, exist_ok=True)
            # A palette keeps the repository small.
            picture.quantize(256, Image.Quantize.MAXCOVERAGE).save(path, optimize=True)
            print("wrote", path)


if __name__ == "__main__":
    matplotlib.use("agg")
    for page in [Path(name).resolve() for name in sys.argv[1:]] or filter(pictures, PAGES):
        refresh(page)
