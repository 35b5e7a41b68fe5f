"""Rewrite the tables of run-file.md from the typed model: `python docs/update_run_file.py`."""

import ast
import inspect
import json
import re
from itertools import pairwise
from pathlib import Path

from diskstir.inputs import limits
from diskstir.inputs.axes import LATEST_YEAR, Grid, TimeRange
from diskstir.inputs.collisions import Collisions, StrengthSection
from diskstir.inputs.planets import Planet
from diskstir.inputs.population import Population
from diskstir.inputs.profiles import SurfaceDensity
from diskstir.inputs.run import ConstantsSection, Run, TermsSection
from diskstir.inputs.sizes import Sizes
from diskstir.inputs.star import Star
from diskstir.solver.settings import Constants, Terms

PAGE = Path(__file__).with_name("run-file.md")
SECTIONS = {
    "Top level": Run,
    "`star`": Star,
    "`grid`": Grid,
    "`populations`": Population,
    "`surface_density`": SurfaceDensity,
    "`sizes`": Sizes,
    "`collisions`": Collisions,
    "`strength`": StrengthSection,
    "`planets`": Planet,
    "A range in `times`": TimeRange,
    "`terms`": TermsSection,
    "`constants`": ConstantsSection,
}
SOLVER_CLASSES = {TermsSection: Terms, ConstantsSection: Constants}


def attribute_docstrings(dataclass):
    body = ast.parse(inspect.getsource(dataclass)).body[0].body
    return {
        field.target.id: after.value.value
        for field, after in pairwise(body)
        if isinstance(field, ast.AnnAssign) and isinstance(after, ast.Expr)
    }


def one_line(text):
    return " ".join(text.split())


def key_table(section):
    solver_class = SOLVER_CLASSES.get(section)
    notes = attribute_docstrings(solver_class) if solver_class else {}
    defaults = section.model_construct().model_dump(mode="json", warnings=False)
    rows = ["| Key | Default | Meaning |", "|---|---|---|"]
    for key, field in section.model_fields.items():
        if field.is_required():
            default = "required"
        elif field.default_factory or defaults[key] is None:
            default = ""
        else:
            default = "`" + json.dumps(defaults[key]).strip('"') + "`"
        meaning = field.description or notes[key]
        rows.append(f"| `{key}` | {default} | {one_line(meaning)} |")
    return "\n".join(rows)


def keys():
    return "\n\n".join(
        f"### {title}\n\n{one_line(section.__doc__)}\n\n{key_table(section)}"
        for title, section in SECTIONS.items()
    )


def limit_table():
    rows = {
        "Annuli": limits.ANNULI,
        "Batches": limits.BATCHES,
        "Annuli × batches": limits.CELLS,
        "Individually placed bodies": limits.PLACED_BODIES,
        "Output times": limits.TIMES,
        "Times × annuli × batches": limits.OUTPUT_VALUES,
        "Bytes in a run file or a table": limits.FILE_BYTES,
        "Keys and values, with YAML aliases expanded": limits.DOCUMENT_VALUES,
        "Levels of nesting": limits.DOCUMENT_DEPTH,
        "Rows in a run's tables": limits.TABLE_ROWS,
        "Characters in a name": limits.NAME_LENGTH,
    }
    lines = [f"| {name} | {value:,} |" for name, value in rows.items()]
    return "\n".join(["| What | At most |", "|---|---|", *lines, f"| Time | {LATEST_YEAR:g} yr |"])


def updated(page):
    parts = {"keys": keys, "limits": limit_table}
    return re.sub(
        r"(<!-- (\w+): written by .*?-->\n).*?(<!-- end -->)",
        lambda found: f"{found[1]}\n{parts[found[2]]()}\n\n{found[3]}",
        page,
        flags=re.DOTALL,
    )


if __name__ == "__main__":
    PAGE.write_text(updated(PAGE.read_text(encoding="utf-8")), encoding="utf-8")
