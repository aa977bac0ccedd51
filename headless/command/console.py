"""Progress in a terminal or a log file, and stopping at Ctrl-C."""

from __future__ import annotations

import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_BAR_WIDTH = 30
_LOGGED_STEP_PERCENT = 20


class Console:
    """A `Progress` on stderr: a bar in a terminal, and elsewhere a line now and then."""

    def __init__(self, quiet: bool = False) -> None:
        self._quiet = quiet
        self._in_terminal = sys.stderr.isatty()
        self._percent = 0
        self._bar = ""
        self._stopping = False

    def fraction(self, done: float) -> None:
        percent = int(100 * done + 1e-9)
        if self._quiet or percent <= self._percent:
            return
        if self._in_terminal:
            filled = _BAR_WIDTH * percent // 100
            self._bar = f"[{'#' * filled:{_BAR_WIDTH}}] {percent}%"
            print(f"\r{self._bar}", end="", file=sys.stderr, flush=True)
        elif percent // _LOGGED_STEP_PERCENT > self._percent // _LOGGED_STEP_PERCENT:
            self._line(f"{percent}% done")
        self._percent = percent

    def message(self, text: str) -> None:
        if not self._quiet:
            self._line(text)

    def warning(self, text: str) -> None:
        self._line(f"Warning: {text}")

    def cancelled(self) -> bool:
        return self._stopping

    @contextmanager
    def running(self) -> Iterator[None]:
        """Ctrl-C only asks the work to stop, so that it cannot strike between two file moves."""
        in_main_thread = threading.current_thread() is threading.main_thread()
        signals = (signal.SIGINT, signal.SIGTERM) if in_main_thread else ()
        earlier = {each: signal.signal(each, self._stop) for each in signals}
        try:
            yield
        finally:
            for each, handler in earlier.items():
                signal.signal(each, handler or signal.SIG_DFL)
            self.clear_bar()

    def clear_bar(self) -> None:
        if self._bar:
            print("\r" + " " * len(self._bar) + "\r", end="", file=sys.stderr, flush=True)
        self._bar = ""

    def _stop(self, *_: object) -> None:
        self._stopping = True

    def _line(self, text: str) -> None:
        bar = self._bar
        self.clear_bar()
        self._bar = bar
        print(f"{text}\n{bar}", end="", file=sys.stderr, flush=True)
