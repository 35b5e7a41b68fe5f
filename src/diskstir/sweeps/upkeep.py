"""What is done to the results folder before the first job and after the last."""

import json
import re
import sys
from contextlib import suppress
from pathlib import Path

from diskstir.sources import command_files, digest
from diskstir.storage.atomic import atomic_path
from diskstir.sweeps.plan import Plan

REPORT = "report.html"
_LEDGER = "contents.json"
_LEDGER_ENTRY = re.compile(r"(runs/[\w-]+|combined|fits|figures)/\w[\w.-]*")
_STORE_ENTRY = re.compile(r"(?:kernels-)?([0-9a-f]{20})(\..+)?")


class Upkeep:
    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._results, self._store = Path(plan.results), Path(plan.store)
        self._stored_before: set[Path] = set()

    def start(self) -> None:
        """Write the staged files, and take away the readable files that are no longer current."""
        for path, text in self._plan.staged.items():
            if not Path(path).exists():
                _write(Path(path), text)
        self._withdraw_stale()
        self._stored_before = set(self._store.glob("*.nc"))

    def finish(self) -> None:
        """Runs that started after an edit to the solver do not hold what their keys promise."""
        if digest(command_files("run")) == self._plan.solver_digest:
            return
        for path in set(self._store.glob("*.nc")) - self._stored_before:
            path.unlink()
        print("warning: the solver changed while the workflow ran; run it again", file=sys.stderr)

    def prune(self) -> list[Path]:
        """Delete what the store holds for earlier configs and earlier code."""
        plan = self._plan
        needed = {*plan.simulations, plan.solver_digest, *(Path(path).stem for path in plan.staged)}
        unused = [
            path
            for path in self._store.glob("*")
            if (found := _STORE_ENTRY.fullmatch(path.name)) and found[1] not in needed
        ]
        for path in unused:
            path.unlink()
        return unused

    def _withdraw_stale(self) -> None:
        """Only files in the ledger are touched, so nothing of the user's is ever deleted."""
        ledger, contents = self._store / _LEDGER, self._plan.contents()
        previous: dict[str, str] = {}
        with suppress(FileNotFoundError, ValueError):
            previous = json.loads(ledger.read_bytes())
        for name in filter(_LEDGER_ENTRY.fullmatch, previous):
            path = self._results / name
            if contents.get(name) != previous[name] and path.exists():
                (self._results / REPORT).unlink(missing_ok=True)
                path.unlink()
                with suppress(OSError):
                    path.parent.rmdir()
        if contents != previous:
            _write(ledger, json.dumps(contents, indent=1))


def _write(path: Path, text: str) -> None:
    with atomic_path(path) as temporary:
        temporary.write_text(text, encoding="utf-8")
