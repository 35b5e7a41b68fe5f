"""Writing tables and JSON, atomically and without NaN."""

import json
import math
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from diskstir.storage.atomic import write_text

BLANK = "–"


def write_json(path: Path, data: Any) -> None:
    write_text(path, json.dumps(plain(data), indent=1, ensure_ascii=False) + "\n")


def plain(data: Any) -> Any:
    """Data as strict JSON holds it: null in place of NaN and infinity."""
    if isinstance(data, dict):
        return {key: plain(value) for key, value in data.items()}
    if isinstance(data, list | tuple):
        return [plain(value) for value in data]
    if hasattr(data, "tolist"):
        return plain(data.tolist())
    return None if isinstance(data, float) and not math.isfinite(data) else data


def markdown_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """A table whose cells stay text."""
    lines = [header, ["---"] * len(header), *rows]
    return "".join("| " + " | ".join(map(markdown_text, line)) + " |\n" for line in lines)


def markdown_text(text: str) -> str:
    return re.sub(r"([\\|<>`*\[\]&])", r"\\\1", " ".join(text.split()))


def three_digits(value: float) -> str:
    if not math.isfinite(value):
        return BLANK
    return f"{value:.0f}" if 99.95 <= abs(value) < 1e6 else f"{value:#.3g}"


def signed_percent(percent: float) -> str:
    return f"{round(percent, 1) + 0.0:+.1f}%" if math.isfinite(percent) else BLANK
