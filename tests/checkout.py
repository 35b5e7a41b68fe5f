"""A copy of the project in which a test may edit sources and call Snakemake."""

import json
import os
import re
import shutil
import subprocess
import sys
from contextlib import contextmanager

from dry_runs import dry_run
from sweep_configs import ROOT

from diskstir.precompile import compile_kernels
from diskstir.sources import PACKAGE, command_files

_JOB = re.compile(
    r"^Job \d+: (?P<message>.*)$"
    r"|^(?:local)?rule (?P<rule>\w+):\n(?:(?:    .*\n)*?    wildcards: (?P<wildcards>.*))?",
    re.MULTILINE,
)

# Each job notes the modules that it has really imported. A fork ends with os._exit.
_NOTE_IMPORTS = """
import atexit, json, os, pathlib, sys

os._exit = lambda status, exit=os._exit: (note(), exit(status))

@atexit.register
def note():
    if pathlib.Path(sys.argv[0]).name == "diskstir":
        files = [m.__file__ for name, m in list(sys.modules.items()) if name.startswith("diskstir")]
        with pathlib.Path(__file__).with_name("imports.jsonl").open("a") as notes:
            notes.write(json.dumps([sys.argv[1:3], files]) + "\\n")
"""
_SOLVER_SERVER = command_files("compile", "run")


class Checkout:
    def __init__(self, parent):
        self.root = parent / "a path with spaces"
        self.root.mkdir()
        compile_kernels()  # so that the copy takes the compiled kernels along
        for folder in ("src", "workflow", "profiles", "config"):
            shutil.copytree(ROOT / folder, self.root / folder)
        for file in ("Snakefile", "environment.yml"):
            shutil.copy2(ROOT / file, self.root)
        (self.root / "src/sitecustomize.py").write_text(_NOTE_IMPORTS)
        self.environment = os.environ | {"PYTHONPATH": str(self.root / "src")}

    def call(self, *words, check=True):
        done = subprocess.run(
            [sys.executable, "-m", *map(str, words)],
            cwd=self.root,
            env=self.environment,
            capture_output=True,
            text=True,
        )
        assert not check or done.returncode == 0, done.stdout + done.stderr
        return done

    def jobs(self, *arguments):
        """The jobs that Snakemake runs (or with -n would run), by their messages, sorted."""
        words = ["--cores", "2", *map(str, arguments)]
        if "-n" in words:
            done = dry_run(words, self.root, self.environment)
            assert done.returncode == 0, done.stdout
        else:
            done = self.call("snakemake", *words)
        return jobs_in(done.stdout + done.stderr)

    def imports_not_hashed(self):
        """For each command that has run, what it imported beyond its derived source files."""
        missed = {}
        for line in set((self.root / "src/imports.jsonl").read_text().splitlines()):
            words, files = json.loads(line)
            command = " ".join(word for word in words if re.fullmatch("[a-z][a-z-]*", word))
            loaded = {PACKAGE / os.path.relpath(file, self.root / "src/diskstir") for file in files}
            # Their server has loaded what `compile` and `run` need, whether they use it or not.
            is_served = command in ("compile", "run", "belts solve")
            hashed = {*command_files(command), *(_SOLVER_SERVER if is_served else ())}
            missed.setdefault(command, set()).update(loaded - hashed)
        return missed

    @contextmanager
    def edited(self, path, old, new, keep_date=False):
        """Replace text in a file for a while."""
        file = self.root / path
        text, status = file.read_text(), file.stat()
        dates = (status.st_atime_ns, status.st_mtime_ns)
        assert old in text
        file.write_text(text.replace(old, new, 1))
        if keep_date:
            os.utime(file, ns=dates)
        try:
            yield
        finally:
            file.write_text(text)
            os.utime(file, ns=dates)


def jobs_in(output):
    jobs = (
        found["message"] or f"{found['rule']} {found['wildcards'] or ''}".strip()
        for found in _JOB.finditer(output)
    )
    return sorted(job for job in jobs if not job.startswith(("the results are", "the runs are")))
