"""The size and wall time of every run, as a page of the report."""

from collections.abc import Iterable

from diskstir.storage.pages import Folded, table_page
from diskstir.storage.results import read_header
from diskstir.sweeps.study import Study

_HEADER = ("Study", "Run", "Annuli", "Batches", "Ranks", "Steps", "Wall time (s)", "Warnings")


def run_times_page(studies: Iterable[Study]) -> str:
    """Return an HTML page with a row for each run of `studies`."""
    rows = []
    seconds: dict[str, float] = {}
    for study in studies:
        for member in study.members:
            attributes, lengths = read_header(member.path)
            run, wall_time = attributes["run"], attributes["wall_time"]
            time = "shared" if run in seconds else f"{wall_time:.2f}"
            seconds[run] = wall_time
            lines = attributes["warnings"].splitlines()
            warnings = Folded(str(len(lines)), lines) if lines else ""
            sizes = (lengths["annulus"], lengths["batch"])
            work = (attributes["ranks"], attributes["steps"], time)
            rows.append((study.name, member.name, *sizes, *work, warnings))
    note = (
        f"{len(rows)} runs, {len(seconds)} of them distinct, took {sum(seconds.values()):.1f} s "
        "in all, without the start of Python. A shared run equals one further up and was computed "
        "once."
    )
    return table_page("Run times", _HEADER, rows, note)
