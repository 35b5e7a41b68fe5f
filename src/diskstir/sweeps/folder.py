"""The results folder: whose it is, and what is done to it before the first job and after the last.

Two records lie in its store. One lists the files that the workflow has put in the folder, and the
other names the config files that asked for them.
"""

import json
import os
import re
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any

from diskstir.atomic import write_text
from diskstir.errors import InputError
from diskstir.sweeps.plan import Plan
from diskstir.sweeps.reading import short_path
from diskstir.sweeps.sources import simulation_digest

REPORT = "report.html"
_CONTENTS = "contents.json"
_CONFIGS = "configs.json"
_SECOND_NAMES = "*.nc.kept"
_CONTENTS_ENTRY = re.compile(r"(runs/[\w-]+|combined|fits|figures)/\w[\w.-]*")
_STORE_ENTRY = re.compile(r"(?:kernels-)?([0-9a-f]{20})(\..+)?")


class ResultsFolder:
    """Keeps the folder of a plan in step with it.

    Parameters
    ----------
    plan
        What the folder should hold.
    """

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._results, self._store = Path(plan.results), Path(plan.store)
        self._stored_before: set[Path] = set()

    def check(self) -> None:
        """Raise InputError if running the plan would remove or replace another config's results."""
        configs = _read_record(self._store / _CONFIGS).get("files")
        if self._plan.config.overwrite or self._is_same_sweep(configs):
            return
        # Belts are not in the list of contents, and any other catalogue would replace them.
        if not self._stale_files() and not (configs and (self._results / "infer").exists()):
            return
        paths = [(self._results.resolve() / file["relative"]).resolve() for file in configs or ()]
        raise InputError(
            f"{self._plan.loaded.origin}: results: {self._results} holds the results of "
            f"{', '.join(map(short_path, paths)) or 'another sweep'}, which this one would remove. "
            "Choose another folder with `results:` or -o, or write `overwrite: true` in the config "
            "to replace them."
        )

    def start(self) -> None:
        """Write the staged files, and remove the readable files that are no longer current."""
        self.check()
        for path, text in self._plan.staged.items():
            if not Path(path).exists():
                write_text(path, text)
        self._remove_stale_files()
        self._remove_second_names()
        write_text(self._store / _CONTENTS, json.dumps(self._plan.contents(), indent=1))
        write_text(self._store / _CONFIGS, json.dumps({"files": self._configs()}, indent=1))
        self._stored_before = set(self._store.glob("*.nc"))

    def restore_runs(self) -> list[str]:
        """Put back the finished runs of a cluster's failed jobs, and return their paths.

        Snakemake deletes all the outputs of such a job, but each run has left a second name.
        """
        kept = list(self._store.glob(_SECOND_NAMES))
        return [path.replace(path.with_suffix("")).as_posix() for path in kept]

    def finish(self) -> None:
        """Discard the new runs if their source was edited meanwhile, as their keys are wrong."""
        self._remove_second_names()
        if simulation_digest() == self._plan.solver_digest:
            return
        for path in set(self._store.glob("*.nc")) - self._stored_before:
            path.unlink()
        print("warning: the solver changed while the workflow ran; run it again", file=sys.stderr)

    def prune(self) -> list[Path]:
        """Delete what the store holds for earlier configs and earlier code; return those paths."""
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

    def _remove_second_names(self) -> None:
        for path in self._store.glob(_SECOND_NAMES):
            path.unlink()

    def _configs(self) -> list[dict[str, str]]:
        """Each path in two forms, so that the folder may move with its config or without it."""
        return [
            {"absolute": str(path), "relative": os.path.relpath(path, self._results.resolve())}
            for path in map(Path.resolve, self._plan.loaded.files)
        ]

    def _is_same_sweep(self, earlier: list[dict[str, str]] | None) -> bool:
        if earlier is None:
            # A folder from before configs were recorded can be known only by its studies.
            studies = {name.split("/")[1] for name in self._listed() if name.startswith("runs/")}
            return studies <= self._plan.studies.keys()
        # A further file that is merged over the others, or no longer is, counts as an edit.
        fewer, more = sorted((earlier, self._configs()), key=len)
        return bool(fewer) == bool(more) and all(
            any(file.items() & other.items() for other in more) for file in fewer
        )

    def _listed(self) -> dict[str, str]:
        listed = _read_record(self._store / _CONTENTS)
        return {name: key for name, key in listed.items() if _CONTENTS_ENTRY.fullmatch(name)}

    def _stale_files(self) -> list[str]:
        """Only listed files count, so nothing that the user put in the folder is ever deleted."""
        changed = self._listed().items() - self._plan.contents().items()
        return sorted(name for name, _ in changed if (self._results / name).exists())

    def _remove_stale_files(self) -> None:
        stale, wanted = self._stale_files(), self._plan.contents()
        for name in stale:
            (self._results / REPORT).unlink(missing_ok=True)
            (self._results / name).unlink()
            with suppress(OSError):
                (self._results / name).parent.rmdir()
        if gone := [n for n in stale if n not in wanted and re.fullmatch(r"runs/.*\.nc", n)]:
            print(
                f"note: removed {len(gone)} run(s) that the config no longer gives, such as "
                f"{gone[0]}; {self._store} keeps them until `snakemake prune`",
                file=sys.stderr,
            )


def _read_record(path: Path) -> dict[str, Any]:
    with suppress(FileNotFoundError, ValueError):
        if isinstance(record := json.loads(path.read_bytes()), dict):
            return record
    return {}
