"""How ``make`` runs the workflow: a progress bar, then the headline results or the error.

``python -m diskstir.cli.make COMMAND...`` runs a command that starts Snakemake, and moves what
Snakemake says on stderr into ``logs/workflow.log`` of the results folder.
"""

import re
import signal
import subprocess
import sys
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path

from rich import progress
from rich.console import Console
from rich.table import Column

from diskstir.wording import counted

_RESULTS = re.compile(r"Results folder: (.*)")
_STARTED = re.compile(r"Execute \d+ jobs")
_JOB = re.compile(r"(?:Job \d+: |(?:local)?rule )(.*?):?$")
_STEPS = re.compile(r"(\d+) of (\d+) steps \(.*\) done")
_FAILED_JOB = re.compile(r"^Error in rule (\w+):\n((?:    .*\n)*)", re.MULTILINE)
_JOB_LOG = re.compile(r"    log: (.*) \(check log")
_PREAMBLE = re.compile(
    r"^\nSNAKEMAKE\n=+\n(  .*\n)+\n"
    r"|^(Using .*profile|Assuming unrestricted|Building DAG|Results folder|host:).*\n",
    re.MULTILINE,
)
_FOR_THE_USER = ("warning:", "note:")
_LINES_OFF_A_TERMINAL = 5
_LINES_OF_AN_ERROR = 20
_FAILURES_SHOWN = 3
_INTERRUPTED = 128 + signal.SIGINT


class Transcript:
    """Follows what Snakemake says, shows its progress and keeps the rest in a log.

    Parameters
    ----------
    console
        Where progress and warnings are shown.
    """

    def __init__(self, console: Console) -> None:
        self.lines: list[str] = []
        self.results: Path | None = None
        self.log: Path | None = None
        """None until a job starts, so that a dry run or a refused config writes nothing."""
        self._console = console
        self._logged = self._stage = 0
        job = Column(no_wrap=True, overflow="ellipsis", ratio=1)
        self._bar = progress.Progress(
            progress.BarColumn(bar_width=24),
            progress.MofNCompleteColumn(),
            progress.TimeElapsedColumn(),
            progress.TextColumn("{task.description}", markup=False, table_column=job),
            console=console,
            expand=True,
            transient=True,
        )
        self._task = self._bar.add_task("plan the jobs", total=None)

    def follow(self, lines: Iterable[str]) -> None:
        """Read Snakemake's lines until they end."""
        try:
            for line in lines:
                self.lines.append(line)
                self._show(line.rstrip("\n"))
                self._write_log()
        finally:
            if self._bar.live.is_started:
                self._bar.stop()

    def errors(self) -> str:
        """Return the end of each failed job's log, or else Snakemake's last lines."""
        failed: dict[str, str] = {}
        for rule, details in _FAILED_JOB.findall("".join(self.lines)):
            if path := _JOB_LOG.search(details):
                with suppress(OSError):
                    text = Path(path[1]).read_text(encoding="utf-8", errors="replace")
                    if text.strip():
                        failed[path[1]] = f"error: {rule} failed; {path[1]} ends:\n{_tail(text)}"
        shown = list(failed.values())[:_FAILURES_SHOWN]
        if more := len(failed) - len(shown):
            shown.append(f"{counted(more, 'more job', 'more jobs')} failed.")
        return "\n".join(shown) or _tail("".join(self.lines))

    def _show(self, line: str) -> None:
        if line.startswith(_FOR_THE_USER):
            self._console.print(line)
        elif found := _RESULTS.match(line):
            self.results = self.results or Path(found[1])
        elif _STARTED.match(line) and self.results and not self.log:
            self.log = self.results / "logs" / "workflow.log"
            if self._console.is_interactive:
                self._bar.start()
        elif found := re.fullmatch(r"total +(\d+)", line):
            self._bar.update(self._task, total=int(found[1]))
        elif found := _JOB.match(line):
            self._bar.update(self._task, description=found[1])
        elif found := _STEPS.match(line):
            done, total = map(int, found.groups())
            self._bar.update(self._task, completed=done, total=total)
            stage = _LINES_OFF_A_TERMINAL * done // total
            if stage > self._stage and not self._console.is_interactive:
                self._stage = stage
                self._console.print(f"{done} of {total} jobs done")

    def _write_log(self) -> None:
        if self.log:
            with suppress(OSError):  # A full disk is for the jobs to report.
                self.log.parent.mkdir(parents=True, exist_ok=True)
                with self.log.open("a" if self._logged else "w", encoding="utf-8") as file:
                    file.writelines(self.lines[self._logged :])
                self._logged = len(self.lines)


def main(command: Sequence[str]) -> int:
    """Run `command`, which starts Snakemake, and return its exit status."""
    console = Console(stderr=True, markup=False, emoji=False, highlight=False, soft_wrap=True)
    transcript, interrupts = Transcript(console), list[int]()
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, errors="replace") as process:
        # The terminal sends Ctrl-C to Snakemake too, which needs time to stop its jobs and unlock.
        signal.signal(signal.SIGINT, lambda number, _: interrupts.append(number))
        signal.signal(signal.SIGTERM, lambda *_: process.terminate())
        transcript.follow(process.stderr or ())
    status = process.returncode if process.returncode >= 0 else 128 - process.returncode
    if interrupts:
        console.print("Interrupted. Finished jobs are kept; run the same command to go on.")
        return _INTERRUPTED
    is_current = any(line.startswith("Nothing to be done") for line in transcript.lines)
    if not transcript.log and not is_current:
        unseen = [line for line in transcript.lines if not line.startswith(_FOR_THE_USER)]
        sys.stderr.write(_PREAMBLE.sub("", "".join(unseen)))
    elif status:
        console.print(transcript.errors())
        console.print(f"The whole log is {transcript.log}")
    elif transcript.results:
        _print_outcome(transcript.results, transcript.log)
    return status


def _print_outcome(results: Path, log: Path | None) -> None:
    from diskstir.cli.front_page import headline
    from diskstir.sweeps.folder import REPORT

    # Without a report, the scorecard and the fits may be those of earlier runs.
    report = results / REPORT
    lines = (
        [*headline(results), f"Report: {report}"] if report.exists() else [f"Results: {results}"]
    )
    lines.append(f"Log: {log}" if log else "Everything was up to date.")
    print("\n".join(lines).encode(sys.stdout.encoding, "replace").decode(sys.stdout.encoding))


def _tail(text: str) -> str:
    return "\n".join(f"    {line}" for line in text.rstrip().splitlines()[-_LINES_OF_AN_ERROR:])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
