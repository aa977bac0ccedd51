"""How long work reports to whoever started it, and learns that it should stop."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Protocol, TypeVar

from sitesupply.logistics.errors import CancelledError

_Item = TypeVar("_Item")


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


class Unmeasured(Part):
    """For one of many solves, whose own 0 to 1 would make the progress bar jump about."""

    def fraction(self, done: float) -> None:
        pass


def nth_part(progress: Progress, index: int, count: int) -> Part:
    """One of `count` equal steps, counted from 0."""
    return Part(progress, index / count, (index + 1) / count)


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


def paced(items: Iterable[_Item], progress: Progress, every: int = 2000) -> Iterator[_Item]:
    """The items, with a look now and then at whether the work was cancelled."""
    for count, item in enumerate(items):
        if count % every == 0:
            checkpoint(progress)
        yield item
