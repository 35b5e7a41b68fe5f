"""Snakemake's dry runs, forked from a process that has imported it, which is half of their time.

That process never imports diskstir, so each dry run reads the source of its own checkout.
"""

import multiprocessing
import os
import subprocess
import sys
import tempfile
from pathlib import Path

_CONTEXT = multiprocessing.get_context("forkserver")
_CONTEXT.set_forkserver_preload(["snakemake.cli", "pytest"])


def dry_run(arguments, folder, environment):
    """Return what `subprocess.run` would for `snakemake ARGUMENTS`, with stderr in stdout."""
    with tempfile.NamedTemporaryFile("r") as output:
        process = _CONTEXT.Process(target=_main, args=(arguments, folder, environment, output.name))
        process.start()
        process.join()
        return subprocess.CompletedProcess(arguments, process.exitcode, output.read(), "")


def _main(arguments, folder, environment, output):
    from snakemake.cli import main

    assert "diskstir" not in sys.modules
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    sys.path.insert(0, environment["PYTHONPATH"])
    with Path(output).open("w") as file:
        for descriptor in (1, 2):
            os.dup2(file.fileno(), descriptor)
    main(arguments)
