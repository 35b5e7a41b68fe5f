"""Turn a request to stop into a flag, so that a run can first save its state."""

import signal
import threading
from types import FrameType
from typing import Any, Self

from diskstir.errors import DiskstirError

CHECKPOINT_SECONDS = 60.0
"""The most work that a kill without warning should cost."""
_SIGNALS = [
    getattr(signal, name) for name in ("SIGTERM", "SIGINT", "SIGHUP") if hasattr(signal, name)
]


class Stopped(DiskstirError):
    """A run that a signal ended, with the exit code that a shell would give it."""

    def __init__(self, signal_number: int, outcome: str) -> None:
        super().__init__(f"stopped by {signal.Signals(signal_number).name}; {outcome}")
        self.exit_code = 128 + signal_number


class StopSignals:
    """Holds back SIGTERM, SIGINT and SIGHUP from `catch()` to the end of the `with` block."""

    def __init__(self) -> None:
        self.received = 0
        self._previous: dict[int, Any] = {}

    def catch(self) -> None:
        if self._previous or threading.current_thread() is not threading.main_thread():
            return
        for number in _SIGNALS:
            if signal.getsignal(number) not in (signal.SIG_IGN, None):
                self._previous[number] = signal.signal(number, self._note)

    def _note(self, number: int, frame: FrameType | None) -> None:
        # Schedulers repeat SIGTERM; a second Ctrl-C is a person who will not wait.
        if number == self.received == signal.SIGINT:
            raise KeyboardInterrupt
        self.received = number

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        for number, handler in self._previous.items():
            signal.signal(number, handler)
