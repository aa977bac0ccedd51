"""How long work reports to whoever started it, and learns that it should stop."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Protocol

from sitesupply.logistics.errors import CancelledError


class Progress(Protocol):
    def fraction(self, done: float) -> None:
        """Show how much is done, from 0 to 1."""

    def message(self, text: str) -> None:
        """Log a fact or an assumption."""

    def warning(self, text: str) -> None:
        """Log something that the planner should check before trusting the result."""

    def cancelled(self) -> bool:
        """Whether the work should stop."""


class Silent:
    """Reports to nobody and never cancels."""

    def fraction(self, done: float) -> None:
        pass

    def message(self, text: str) -> None:
        pass

    def warning(self, text: str) -> None:
        pass

    def cancelled(self) -> bool:
        return False


SILENT: Progress = Silent()


@dataclass
class Part:
    """One step of a longer job: its 0 to 1 fills `start` to `end` of the whole."""

    whole: Progress
    start: float = 0.0
    end: float = 1.0

    def fraction(self, done: float) -> None:
        self.whole.fraction(self.start + min(max(done, 0.0), 1.0) * (self.end - self.start))

    def message(self, text: str) -> None:
        self.whole.message(text)

    def warning(self, text: str) -> None:
        self.whole.warning(text)

    def cancelled(self) -> bool:
        return self.whole.cancelled()


@dataclass
class Recorder(Part):
    """Passes everything on, and keeps the texts, as the report needs them."""

    whole: Progress = SILENT
    messages: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def message(self, text: str) -> None:
        self.messages.append(text)
        super().message(text)

    def warning(self, text: str) -> None:
        self.warnings.append(text)
        super().warning(text)

    def part(self, start: float, end: float) -> Recorder:
        """One step of the job, which also knows all that was said before it."""
        return Recorder(self, start, end, list(self.messages), list(self.warnings))


def checkpoint(progress: Progress, done: float | None = None) -> None:
    """Stop here if the work was cancelled, else report how much is done."""
    if progress.cancelled():
        raise CancelledError
    if done is not None:
        progress.fraction(done)


def listing(names: Iterable[object], most: int = 8) -> str:
    """Names for a message: "A, B, C and 4 more"."""
    unique = [str(name) for name in dict.fromkeys(names)]
    rest = f" and {len(unique) - most} more" if len(unique) > most else ""
    return ", ".join(unique[:most]) + rest
