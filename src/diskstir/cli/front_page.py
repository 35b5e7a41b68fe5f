"""The main results of a results folder: what ``make`` ends with, and the report opens on."""

import base64
import json
from html import escape
from pathlib import Path
from typing import Any

from diskstir.wording import counted, figure

_MAIN_FIGURES = ("figures/fig07.png", "figures/*_overview.png", "infer/overview.png")
_MOST_FIGURES = 3
_MOST_FITS = 4


def headline(results: Path) -> list[str]:
    """Return a few lines on the scorecard and the fitted velocities in the folder `results`."""
    lines = []
    if (results / "scorecard.json").exists():
        from diskstir.paper.headline import headline as paper_headline

        lines += paper_headline(results)
    studies = [json.loads(p.read_bytes()) for p in sorted(results.glob("fits/*_power_laws.json"))]
    laws = [
        _law(study, fit)
        for study in studies
        for fit in study["fits"]
        if fit["quantity"] == "velocity"
    ]
    lines += [line for law in laws[:_MOST_FITS] for line in law]
    if more := laws[_MOST_FITS:]:
        lines.append(f"The report has {counted(len(more), 'more fit', 'more fits')} of V.")
    return lines


def front_page(results: Path) -> str:
    """Return the headline and the main figures of the folder `results`, as a piece of HTML."""
    parts = [f"<p>{escape(line)}</p>" for line in headline(results)]
    figures = [path for pattern in _MAIN_FIGURES for path in sorted(results.glob(pattern))]
    for path in figures[:_MOST_FIGURES]:
        data, name = base64.b64encode(path.read_bytes()).decode(), escape(path.stem)
        parts.append(f'<img alt="{name}" src="data:image/png;base64,{data}">')
    return '<div class="front-page">\n' + "\n".join(parts) + "\n</div>\n"


def _law(study: dict[str, Any], fit: dict[str, Any]) -> list[str]:
    def with_unit(axis: str, value: float | str) -> str:
        if isinstance(value, str):
            return value
        return f"{value:g} {study['units'][axis]}".removesuffix(" 1")

    held = "".join(f", {axis} = {with_unit(axis, value)}" for axis, value in fit["fixed"].items())
    powers = "".join(
        f" ({axis} / {with_unit(axis, fit['pivots'][axis])})^{power['value']:.2f}"
        for axis, power in fit["exponents"].items()
    )
    return [
        f"Velocity of {fit['population']} at the end of {study['study']}{held} "
        f"(worst residual {fit['worst_residual']:.1%}):",
        f"  V = {figure(fit['amplitude']['value'])} {fit['unit']}{powers}",
    ]
