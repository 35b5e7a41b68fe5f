"""A run's progress on stderr: a bar on a terminal, plain timed lines in a log."""

import math
import os
import sys
import time
from contextlib import suppress
from typing import Self

from diskstir.progress import Progress, TimeLeft
from diskstir.wording import duration

_LINES_PER_RUN = 10
_LONGEST_SILENCE_SECONDS = 60.0


class Reporter:
    """Says nothing, as all ranks but the first should."""

    def say(self, message: str) -> None:
        """A message that matters even without progress."""

    def progress(self, progress: Progress) -> None:
        """A step has been made."""

    def done(self, message: str) -> None:
        """The run has ended well."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        pass


def open_reporter(quiet: bool) -> Reporter:
    if quiet:
        return _Messages()
    is_terminal = sys.stderr is not None and sys.stderr.isatty()
    return _Bar() if is_terminal and os.environ.get("TERM") != "dumb" else _Log()


class _Messages(Reporter):
    def say(self, message: str) -> None:
        with suppress(OSError):  # a log on a full disk is no reason to lose the run
            print(message, file=sys.stderr, flush=True)


class _Log(_Messages):
    def __init__(self) -> None:
        self._started = self._spoke = time.monotonic()
        self._stage = -1
        self._time_left = TimeLeft()

    def say(self, message: str) -> None:
        self._spoke = time.monotonic()
        super().say(f"[{time.strftime('%H:%M:%S')} {self._spoke - self._started:6.1f} s] {message}")

    def progress(self, progress: Progress) -> None:
        stage = int(progress.fraction * _LINES_PER_RUN)
        position = _position(progress, self._time_left)
        if stage > self._stage or time.monotonic() - self._spoke > _LONGEST_SILENCE_SECONDS:
            self._stage = stage
            self.say(f"{int(100 * progress.fraction):3d}%  {position}")

    def done(self, message: str) -> None:
        self.say(message)


class _Bar(Reporter):
    def __init__(self) -> None:
        from rich import progress as rich_progress
        from rich.console import Console

        self._bar = rich_progress.Progress(
            rich_progress.BarColumn(bar_width=24),
            rich_progress.TaskProgressColumn(),
            rich_progress.TimeElapsedColumn(),
            rich_progress.TextColumn("{task.description}", markup=False),
            console=Console(stderr=True, markup=False, emoji=False, highlight=False),
        )
        self._task = self._bar.add_task("starting (a first run compiles)", total=1.0)
        self._time_left = TimeLeft()

    def say(self, message: str) -> None:
        with suppress(OSError):  # the terminal may have been closed
            self._bar.console.print(message, soft_wrap=True)

    def progress(self, progress: Progress) -> None:
        position = _position(progress, self._time_left)
        self._bar.update(self._task, completed=progress.fraction, description=position)

    def done(self, message: str) -> None:
        with suppress(OSError):
            self._bar.stop()
        self.say(message)

    def __enter__(self) -> Self:
        self._bar.start()
        return self

    def __exit__(self, *exception: object) -> None:
        if self._bar.live.is_started:
            self._bar.live.transient = True  # an unfinished bar would only push the error down
            with suppress(OSError):
                self._bar.stop()


def _position(progress: Progress, time_left: TimeLeft) -> str:
    words = f"t = {progress.time:.3g} of {progress.end_time:.3g} yr, step {progress.steps}"
    if seconds := time_left.seconds(progress.fraction, time.monotonic()):
        words += f", about {duration(math.ceil(seconds))} remaining"
    return words
