"""Have a fork server run a command of diskstir, and stand in for that process until it ends.

``python -I -S fork_client.py VARIABLE diskstir WORD...`` finds the server's socket in the
environment variable. Without a server it runs the command itself. A sweep starts this script for
each run, so it imports only built-in modules: ``socket`` and ``signal`` would double its time.
"""

import _signal
import _socket
import marshal
import posix
import sys

_STREAMS = b"".join(number.to_bytes(4, sys.byteorder) for number in (1, 2))


def main(variable: str, command: list[str]) -> int:
    """Return the exit status of `command`."""
    server = _socket.socket(_socket.AF_UNIX)
    if not _hand_over(server, variable, command):
        import os

        os.execvp(command[0], command)

    def pass_on(number: int, frame: object) -> None:
        try:  # noqa: SIM105
            server.send(bytes([number]))
        except OSError:
            pass  # The command has just ended.

    for number in (_signal.SIGINT, _signal.SIGTERM, _signal.SIGHUP):
        if _signal.getsignal(number) != _signal.SIG_IGN:
            _signal.signal(number, pass_on)
    try:
        status = int(server.recv(16))
    except (OSError, ValueError):
        print("error: the process that started this command was killed", file=sys.stderr)
        return 1
    if status < 0:
        print(f"error: ended by a signal: {_signal.strsignal(-status)}", file=sys.stderr)
    return status if status >= 0 else 128 - status


def _hand_over(server: _socket.socket, variable: str, command: list[str]) -> bool:
    """Whether the server has started the command."""
    request = marshal.dumps((command, posix.getcwd(), posix.environ))
    try:
        server.connect(posix.environ[variable.encode()])
        streams = (_socket.SOL_SOCKET, _socket.SCM_RIGHTS, _STREAMS)
        server.sendmsg([len(request).to_bytes(4, "big")], [streams])
        server.sendall(request)
        return bool(server.recv(1))
    except (KeyError, OSError):
        return False


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1], sys.argv[2:]))
    except KeyboardInterrupt:
        sys.exit(128 + _signal.SIGINT)
