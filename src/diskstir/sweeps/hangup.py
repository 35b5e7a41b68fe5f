"""End a workflow in good order when its terminal closes.

Snakemake leaves SIGHUP to kill it, which keeps its lock, and ``mpiexec`` answers SIGHUP by killing
its ranks outright. So the simulations ignore the signal, and Snakemake stops them as a scheduler
would, with SIGTERM, at which they write their checkpoints.
"""

import os
import signal
import stat
import threading
from contextlib import suppress
from types import FrameType

import psutil


def stop_on_hangup() -> None:
    """Have SIGHUP stop this process's jobs, and then act like Ctrl-C.

    Nothing changes under ``nohup``, or where the signal already has a handler.
    """
    if not hasattr(signal, "SIGHUP") or threading.current_thread() is not threading.main_thread():
        return
    if signal.getsignal(signal.SIGHUP) == signal.SIG_DFL:
        signal.signal(signal.SIGHUP, _stop)


def _stop(number: int, frame: FrameType | None) -> None:
    # Both the shell and the kernel send the signal.
    signal.signal(signal.SIGHUP, signal.SIG_IGN)
    _leave_terminal()
    for process in psutil.Process().children(recursive=True):
        # The shells and launchers above these end when they do, so Snakemake waits for them all.
        with suppress(psutil.Error):
            if not process.children():
                process.terminate()
    raise KeyboardInterrupt


def _leave_terminal() -> None:
    """Writing to a closed terminal or pipe would raise an error in the middle of cleaning up."""
    nowhere = os.open(os.devnull, os.O_WRONLY)
    for descriptor in (1, 2):
        if not stat.S_ISREG(os.fstat(descriptor).st_mode):
            os.dup2(nowhere, descriptor)
    os.close(nowhere)
