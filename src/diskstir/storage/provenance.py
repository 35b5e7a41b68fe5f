"""Which code made a result."""

import json
import subprocess
from contextlib import suppress
from functools import cache
from importlib import metadata

from diskstir.sources import PACKAGE, solver_digest


@cache
def code_attributes() -> dict[str, str]:
    return {
        "diskstir_version": metadata.version("diskstir"),
        "commit": _checkout_commit() or _installed_commit() or "unknown",
        "source_digest": solver_digest(),
    }


def _checkout_commit() -> str | None:
    checkout = PACKAGE.parents[1]
    # An installed copy may lie inside the user's own repository, whose commit is not ours.
    if PACKAGE.parent.name != "src" or not (checkout / ".git").exists():
        return None
    command = ["git", "--no-optional-locks", "status", "--porcelain=2", "--branch", "--", "src"]
    with suppress(OSError, subprocess.SubprocessError):
        status = subprocess.run(command, cwd=checkout, capture_output=True, check=True, timeout=10)
        lines = status.stdout.decode(errors="replace").splitlines()
        edited = any(not line.startswith("#") for line in lines)
        return lines[0].removeprefix("# branch.oid ") + ("-dirty" if edited else "")
    return None


def _installed_commit() -> str | None:
    """The commit that pip or uv recorded when it installed from a git URL."""
    origin = json.loads(metadata.distribution("diskstir").read_text("direct_url.json") or "{}")
    return origin.get("vcs_info", {}).get("commit_id")
