"""Let short jobs share one start of Python, which takes longer than their work.

Each stays a job of Snakemake, with its own output, log and exit status. Its command is handed to a
fork of a server that has loaded the libraries; see ``cli/fork_server.py``.
"""

import atexit
import os
import shlex
import shutil
import socket
import subprocess
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from diskstir.sources import PACKAGE

_VARIABLES = {"solver": "DISKSTIR_SOLVER_SOCKET", "analysis": "DISKSTIR_ANALYSIS_SOCKET"}
# Snakemake sets these for a job of one thread, and a library reads them only as it is loaded.
_ONE_THREAD = {f"{name}_NUM_THREADS": "1" for name in ("OMP", "OPENBLAS", "MKL", "NUMEXPR")}


class ForkServers:
    """The servers of one Snakemake process: ``solver`` for runs, and ``analysis`` for the rest.

    Parameters
    ----------
    workflow
        Snakemake's ``workflow``.
    """

    def __init__(self, workflow: Any) -> None:
        # Elsewhere it is unsafe to fork; and a job with its own environment needs its own Python.
        self._is_used = (
            sys.platform == "linux" and not workflow.deployment_settings.deployment_method
        )
        for variable in _VARIABLES.values():
            os.environ.pop(variable, None)
        if workflow.remote_exec:  # A job on a cluster does not call `onstart`.
            self.start()

    def start(self) -> None:
        """Start the servers, which load nothing until a job calls and end with this process."""
        for libraries, variable in _VARIABLES.items() if self._is_used else ():
            with suppress(OSError):  # Without a server, each job starts Python for itself.
                os.environ[variable] = _start_server(libraries)

    def launcher(self, libraries: str) -> Callable[[Any, Any], str]:
        """Return a rule's param for the words before ``diskstir`` that make it a server's fork.

        It is a function of resources, whose changes Snakemake does not track.
        """
        client = [sys.executable, "-I", "-S", str(PACKAGE / "cli" / "fork_client.py")]
        words = shlex.join([*client, _VARIABLES[libraries]]) if self._is_used else ""
        return lambda wildcards, resources: words


def _start_server(libraries: str) -> str:
    """The path of its socket, in a folder that is closed to other users."""
    folder = tempfile.mkdtemp(prefix="diskstir-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    address = str(Path(folder, "socket"))
    with socket.socket(socket.AF_UNIX) as listener:
        listener.bind(address)
        listener.listen(socket.SOMAXCONN)
        descriptor = listener.fileno()
        server = subprocess.Popen(
            [sys.executable, "-P", "-m", "diskstir.cli.fork_server", libraries, str(descriptor)],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            env=os.environ | _ONE_THREAD,
            pass_fds=[descriptor],
            # A fork gets Ctrl-C from its client, and a second one would stop it without saving.
            start_new_session=True,
        )
    atexit.register(_stop, server)
    return address


def _stop(server: "subprocess.Popen[bytes]") -> None:
    """A server heeds the signal only while it loads, and else ends as its input closes."""
    server.terminate()
    server.communicate()
