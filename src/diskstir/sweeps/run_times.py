"""The size and wall time of every run, as a page of the report."""

from collections.abc import Iterable

import netCDF4

from diskstir.storage.pages import Folded, table_page
from diskstir.sweeps.study import Study

_HEADER = ("Study", "Run", "Annuli", "Batches", "Ranks", "Steps", "Wall time (s)", "Warnings")


def run_times_page(studies: Iterable[Study]) -> str:
    """Return an HTML page with a row for each run of `studies`."""
    rows = []
    seconds: dict[str, float] = {}
    for study in studies:
        for member in study.members:
            # xarray's import would take longer than reading a hundred headers.
            with netCDF4.Dataset(member.path) as file:
                sizes = [len(file.dimensions[name]) for name in ("annulus", "batch")]
                time = "shared" if file.run in seconds else f"{file.wall_time:.2f}"
                seconds[file.run] = file.wall_time
                lines = file.warnings.splitlines()
                warnings = Folded(str(len(lines)), lines) if lines else ""
                work = (file.ranks, file.steps, time)
            rows.append((study.name, member.name, *sizes, *work, warnings))
    note = (
        f"{len(rows)} runs, {len(seconds)} of them distinct, took {sum(seconds.values()):.1f} s "
        "in all, without the start of Python. A shared run equals one further up and was computed "
        "once."
    )
    return table_page("Run times", _HEADER, rows, note)
