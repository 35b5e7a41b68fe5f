"""Load the libraries once, and run each command that `fork_client` hands over in a fork.

``python -m diskstir.cli.fork_server LIBRARIES DESCRIPTOR`` serves on a listening socket that it
inherits, until its standard input closes. Each fork is a worker that runs one command at a time,
so a crash costs that command alone. Only a worker that has finished a simulation is used again:
the solver keeps no state, and a new fork would take longer than a small run.
"""

import gc
import io
import marshal
import multiprocessing
import os
import shutil
import signal
import socket
import sys
from contextlib import suppress
from importlib import import_module
from multiprocessing.connection import wait
from pathlib import Path
from typing import Any

from diskstir.cli.app import default_matplotlib, main

_USUAL_HANDLERS: dict[int, Any] = {
    signal.SIGINT: signal.default_int_handler,
    signal.SIGTERM: signal.SIG_DFL,
    signal.SIGHUP: signal.SIG_DFL,
}
_OBJECTS_BETWEEN_COLLECTIONS = 50_000


def _load_solver() -> None:
    from diskstir.precompile import compile_kernels
    from diskstir.storage.provenance import code_attributes

    # As `diskstir run` does when it loads the library itself.
    os.environ.setdefault("HDF5_USE_FILE_LOCKING", "FALSE")
    import_module("diskstir.cli.run")
    import_module("diskstir.simulation")
    code_attributes()
    compile_kernels()


def _load_analysis() -> None:
    """Only other people's modules, so that each command still imports just its own code."""
    for name in ("xarray", "netCDF4", "yaml", "scipy.optimize"):
        import_module(name)
    with default_matplotlib():
        from matplotlib.figure import Figure

    # Drawing loads the backends and builds the parser of formulae.
    figure = Figure(figsize=(1, 1))
    figure.text(0, 0, "$x$")
    for kind in ("png", "pdf"):
        figure.savefig(io.BytesIO(), format=kind)


_LOADERS = {"solver": _load_solver, "analysis": _load_analysis}


class _Worker:
    """A fork of the server, which closes the server's `sockets` in its own process."""

    def __init__(self, sockets: list[socket.socket]) -> None:
        self.channel, theirs = socket.socketpair()
        self.process = multiprocessing.get_context("fork").Process(
            target=_work, args=(theirs, [self.channel, *sockets])
        )
        # Held back until the fork has its usual handlers, or it would ignore them as we do.
        signal.pthread_sigmask(signal.SIG_BLOCK, _USUAL_HANDLERS)
        try:
            self.process.start()
        finally:
            signal.pthread_sigmask(signal.SIG_UNBLOCK, _USUAL_HANDLERS)
            theirs.close()
        self.is_signalled = False

    def send_signal(self, number: int) -> None:
        self.is_signalled = True
        if self.process.pid and self.process.is_alive():
            os.kill(self.process.pid, number)

    def end(self) -> int | None:
        """Wait for the process, and return its exit status."""
        self.channel.close()
        self.process.join()
        return self.process.exitcode


class _Server:
    def __init__(self, listener: socket.socket) -> None:
        self._listener = listener
        self._busy: dict[socket.socket, _Worker] = {}
        self._idle: list[_Worker] = []

    def serve(self) -> None:
        """Return when standard input has closed and the last command has ended."""
        waiting = [sys.stdin.fileno(), self._listener.fileno()]
        while waiting or self._busy:
            channels = [worker.channel for worker in self._busy.values()]
            ready = wait([*waiting, *self._busy, *channels])
            for client, worker in list(self._busy.items()):
                if worker.channel in ready:
                    self._finish(client)
                elif client in ready and (number := _next_byte(client)):
                    worker.send_signal(number[0])
                elif client in ready:  # It was killed.
                    worker.send_signal(signal.SIGKILL)
                    self._finish(client)
            if sys.stdin.fileno() in ready:
                self._listener.close()
                waiting = []
            elif self._listener.fileno() in ready:
                self._start(self._listener.accept()[0])
        for worker in self._idle:
            worker.end()

    def _start(self, client: socket.socket) -> None:
        channels = [worker.channel for worker in self._busy.values()]
        sockets = [self._listener, client, *self._busy, *channels]
        worker, streams = None, list[int]()
        try:
            worker = self._idle.pop() if self._idle else _Worker(sockets)
            request, streams = _receive(client)
            socket.send_fds(worker.channel, [len(request).to_bytes(4, "big")], streams)
            worker.channel.sendall(request)
        except (OSError, EOFError):
            client.close()  # If it is still there, it runs the command itself.
            if worker:
                worker.end()
        else:
            self._busy[client] = worker
            with suppress(OSError):
                client.send(b"\0")
        for descriptor in streams:
            os.close(descriptor)

    def _finish(self, client: socket.socket) -> None:
        worker = self._busy.pop(client)
        goes_on = _next_byte(worker.channel)
        if goes_on and not worker.is_signalled:
            self._idle.append(worker)
        elif goes_on:
            worker.end()
        status = 0 if goes_on else worker.end()
        with client, suppress(OSError):
            client.send(str(status).encode())


def _work(channel: socket.socket, inherited: list[socket.socket]) -> None:
    """A worker's life. It ends with its command's status, or sends a byte and waits for more."""
    for number, handler in _USUAL_HANDLERS.items():
        signal.signal(number, handler)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, _USUAL_HANDLERS)
    for other in inherited:
        other.close()
    own = dict(os.environb)  # with what the libraries have put there as they were loaded
    while True:
        try:
            request, streams = _receive(channel)
        except EOFError:
            return
        sys.argv, folder, environment = marshal.loads(request)
        _write_to(streams)
        os.chdir(folder)
        os.environb.clear()
        os.environb.update(own | environment)
        if (status := main()) or sys.argv[1:2] != ["run"]:
            sys.exit(status)
        _write_to([os.open(os.devnull, os.O_WRONLY) for _ in streams])
        channel.send(b"\0")


def _write_to(streams: list[int]) -> None:
    """Make two descriptors this process's standard output and error."""
    for stream, descriptor in zip((sys.stdout, sys.stderr), streams, strict=True):
        with suppress(OSError):  # A log on a full disk is no reason to lose the run.
            stream.flush()
        os.dup2(descriptor, stream.fileno())
        os.close(descriptor)
    # The old objects remember what kind of file they were opened on.
    sys.stdout = os.fdopen(1, "w", closefd=False)
    sys.stderr = os.fdopen(2, "w", buffering=1, errors="backslashreplace", closefd=False)


def _receive(source: socket.socket) -> tuple[bytes, list[int]]:
    """A request, and the descriptors of its standard output and error."""
    header, streams, _, _ = socket.recv_fds(source, 4, 2)
    size = int.from_bytes(header, "big")
    if not size or len(request := source.recv(size, socket.MSG_WAITALL)) < size:
        for descriptor in streams:
            os.close(descriptor)
        raise EOFError
    return request, streams


def _next_byte(source: socket.socket) -> bytes:
    """Empty if the other end has gone."""
    with suppress(OSError):
        return source.recv(1)
    return b""


def _serve(libraries: str, descriptor: str) -> None:
    listener = socket.socket(fileno=int(descriptor))
    folder = Path(listener.getsockname()).parent
    if sys.stdin.fileno() not in wait([sys.stdin.fileno(), listener]):
        gc.disable()
        with suppress(Exception):  # The command meets the same fault, and has a log for it.
            _LOADERS[libraries]()
        # A fork that searched these objects for garbage would have to copy them all.
        gc.freeze()
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
        gc.enable()
        # A scheduler signals all of a job's processes, and this one reports how the others end.
        for number in _USUAL_HANDLERS:
            signal.signal(number, signal.SIG_IGN)
        _Server(listener).serve()
    shutil.rmtree(folder, ignore_errors=True)


if __name__ == "__main__":
    _serve(*sys.argv[1:])
    os._exit(0)  # Unloading the libraries would only keep Snakemake waiting.
