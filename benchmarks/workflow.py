"""The whole workflow."""

import subprocess
from pathlib import Path

from benchmarks import cases
from benchmarks.timing import BIN, median_seconds


def workflow(folder: Path) -> None:
    """The whole paper on two cores, into an empty folder."""
    folders = iter(range(3))

    def reproduce() -> None:
        results = f"results={folder}/results{next(folders)}"
        command = [BIN / "snakemake", "--cores", "2", "--config", results]
        subprocess.run(command, cwd=cases.ROOT, check=True, capture_output=True)

    print(f"workflow {median_seconds(reproduce, repeats=3)[0]:.0f} s")
