"""`diskstir belts`: the workflow's steps for a catalogue of belts."""

import json
from dataclasses import asdict
from pathlib import Path
from typing import Any

import typer

from diskstir.atomic import write_text
from diskstir.inference import files
from diskstir.inference.names import job_name
from diskstir.inference.result import Inference, bad_row, columns_of

app = typer.Typer(no_args_is_help=True)


@app.command()
def solve(task: Path, output: Path) -> None:
    """Solve one belt, and find its allowed region."""
    from diskstir.inference.assumptions import Assumptions
    from diskstir.inference.belt import Belt
    from diskstir.inference.entry import Entry
    from diskstir.inference.region import allowed_region
    from diskstir.inference.solve import solve_entry

    row = _read(task)
    row.pop("grains_digest", None)
    assumptions = Assumptions.model_validate(row.pop("assumptions"))
    result = solve_entry(Entry(**row | {"belt": Belt.model_validate(row["belt"])}), assumptions)
    write_text(output, json.dumps({"result": asdict(result), "region": allowed_region(result)}))


@app.command()
def draw(solved: Path, outputs: list[Path]) -> None:
    """Draw one belt's allowed region."""
    from diskstir.figures.style import save
    from diskstir.inference.region_figure import draw_region

    content = _read(solved)
    save(draw_region(Inference(**content["result"]), content["region"]), *outputs)


@app.command()
def overview(index: Path, solved: Path, outputs: list[Path]) -> None:
    """Draw the catalogue's overview."""
    from diskstir.figures.style import save
    from diskstir.inference.overview import plot_catalogue

    save(plot_catalogue(_results(index, solved).values()), *outputs)


@app.command()
def table(index: Path, solved: Path, output: Path, page: Path) -> None:
    """Write the table, with the run files beside it, and remove those of belts that are gone."""
    from diskstir.storage.pages import table_page

    results, runs = _results(index, solved), output.parent / "runs"
    files.check_run_files(runs, [stem for stem in results if results[stem].run])
    for path in runs.glob("*.yaml"):
        if path.stem not in results and files.is_solution(path):
            path.unlink()
    current = {job_name(stem) for stem in results if results[stem].inputs}
    for path in solved.glob("[!.]*.json"):
        if path.stem not in current:
            for suffix in ("png", "pdf"):
                (output.parent / "figures" / f"{path.stem}.{suffix}").unlink(missing_ok=True)
            path.unlink()
    for stem, result in results.items():
        files.write_run_file(runs, stem, result)
        result.run_file = files.run_file_name(stem) if result.run else ""
    files.write_table(output, results.values())
    columns = columns_of(results.values())
    rows = ([one.name, *files.table_row(one, columns)[1:]] for one in results.values())
    write_text(page, table_page("The bodies that stir each belt", columns, rows))


def _results(index: Path, solved: Path) -> dict[str, Inference]:
    """By the names of their files, in the catalogue's order."""
    return {
        row["stem"]: bad_row(row["name"], row["fault"])
        if row["fault"]
        else Inference(**_read(solved / f"{job_name(row['stem'])}.json")["result"])
        for row in _read(index)
    }


def _read(path: Path) -> Any:
    return json.loads(path.read_bytes())
