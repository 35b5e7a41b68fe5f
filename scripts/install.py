"""Fill the running Python's environment for `make`, which has already put uv in it.

The pins of requirements.txt are tried first. Where some have no wheels, the nearest versions that
do are taken, and an extra that cannot be installed is left out. To see what another platform would
get, without installing anything:

    python scripts/install.py --resolve --python-platform x86_64-apple-darwin --python-version 3.12
"""

import argparse
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PINS = ROOT / "requirements.txt"
OPTIONAL_EXTRAS = {
    "mpich": "each run takes one core",
    "nbody": "new N-body runs cannot be made",
    "mie": "dust cannot be made of Mie spheres",
    "dev": "`make test` and `make lint` will not work",
    "docs": "`make docs` will not work",
}
# These are pure Python or a little C. Building any other, such as llvmlite, needs much more.
BUILT_IF_NEEDED = ("connection-pool", "immutables", "rebound", "watchdog")


def main() -> None:
    """Install the package, or with --resolve print the versions that differ from the pins."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--resolve", action="store_true", help="install nothing")
    options, platform = parser.parse_known_args()
    with tempfile.TemporaryDirectory() as folder:
        installer = Installer(Path(folder, "chosen.txt"), platform, install=not options.resolve)
        try:
            installer.take(str(PINS))
        except subprocess.CalledProcessError:
            print("Some pinned versions do not install here; looking for others.", flush=True)
            take_nearest(installer)


class Installer:
    """Chooses versions that have wheels, keeping to the pins where it can, and installs them."""

    def __init__(self, chosen: Path, platform: list[str], *, install: bool) -> None:
        self.chosen, self._platform, self._install = chosen, platform, install

    def take(self, *wanted: str) -> None:
        """Resolve and install; raises CalledProcessError, with uv's message, if either fails."""
        shutil.copyfile(PINS, self.chosen)  # uv prefers the versions in its output file
        command = ["compile", *wanted, *self._platform, "--output-file", str(self.chosen)]
        command += ["--no-header", "--no-annotate", "--prerelease=disallow", "--only-binary=:all:"]
        uv_pip(*command, *(f"--no-binary={name}" for name in ("diskstir", *BUILT_IF_NEEDED)))
        if self._install:
            uv_pip("install", "--compile-bytecode", "-r", str(self.chosen), "--editable", ".")


def take_nearest(installer: Installer) -> None:
    """Install the workflow, which must succeed, and then each other extra that can be."""
    wanted = ["pyproject.toml", "--extra=workflow"]
    try:
        installer.take(*wanted)
    except subprocess.CalledProcessError as error:
        sys.exit(f"{error.stderr}\ndiskstir cannot be installed here; see docs/installing.md")
    chosen = installer.chosen.read_text()
    for extra, loss in OPTIONAL_EXTRAS.items():
        try:
            installer.take(*wanted, f"--extra={extra}")
        except subprocess.CalledProcessError as error:
            reason = error.stderr.strip().partition("\n")[0]
            print(f"warning: the extra [{extra}] is left out, so {loss} ({reason})")
        else:
            wanted.append(f"--extra={extra}")
            chosen = installer.chosen.read_text()
    if changed := sorted(set(chosen.split()) - set(PINS.read_text().split())):
        print("In place of the pins:", *changed)


def uv_pip(*words: str) -> None:
    """Call `uv pip` for this Python."""
    command = [sys.executable, "-m", "uv", "pip", *words, "--quiet", "--python", sys.executable]
    subprocess.run(command, cwd=ROOT, check=True, capture_output=True, text=True)


if __name__ == "__main__":
    main()
