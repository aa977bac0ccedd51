"""The errors that a planner can act on."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

_MOST_SHOWN = 30


class SiteSupplyError(Exception):
    """Its message is written for the planner, and is shown without a traceback."""


class InputError(SiteSupplyError):
    """A file, layer or parameter is unusable. The message says where, and what to do."""


class InfeasibleError(InputError):
    """The inputs are each valid, but no plan meets them all. The message says what falls short."""


class OutputError(SiteSupplyError):
    """A result could not be written. Earlier results are as they were."""


class MissingPackageError(SiteSupplyError):
    """A Python package that this work needs is not installed."""


class CancelledError(SiteSupplyError):
    """The planner pressed Cancel."""

    def __init__(self) -> None:
        super().__init__("Cancelled. Nothing was written.")


@dataclass(frozen=True)
class Problem:
    """One fault in an input. `text` says what is wrong and then the remedy."""

    file: str
    text: str
    row: int | None = None
    column: str | None = None

    def __str__(self) -> str:
        place = [self.file] if self.file else []
        if self.row is not None:
            place.append(f"row {self.row}")
        if self.column:
            place.append(f"column '{self.column}'")
        return f"{', '.join(place)}: {self.text}" if place else self.text


class ProblemsError(InputError):
    """Every fault that was found, so that one round of corrections is enough."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        lines = [str(problem) for problem in _some_of_each_column(self.problems)]
        if len(self.problems) > 1:
            lines = [f"{len(self.problems)} problems in the input:", *(f"- {x}" for x in lines)]
        if (hidden := len(self.problems) - _MOST_SHOWN) > 0:
            lines.append(f"... and {hidden} more in the same files.")
        super().__init__("\n".join(lines))


def _some_of_each_column(problems: tuple[Problem, ...]) -> list[Problem]:
    """A column that is wrong in every row must not crowd the other faults out of the message."""
    seen: dict[tuple[str, str | None], int] = {}
    ranks = []
    for problem in problems:
        key = (problem.file, problem.column)
        seen[key] = seen.get(key, 0) + 1
        ranks.append(seen[key])
    shown = sorted(range(len(problems)), key=ranks.__getitem__)[:_MOST_SHOWN]
    return [problems[index] for index in sorted(shown)]


class Problems:
    """Collects faults, to raise them together."""

    def __init__(self) -> None:
        self.found: list[Problem] = []

    def add(self, file: str, text: str, row: int | None = None, column: str | None = None) -> None:
        self.found.append(Problem(file, text, row, column))

    def at(self, record: Any, column: str | None, text: str) -> None:
        """Note a fault in a row of a validated frame (a Series, or a tuple from `itertuples`)."""
        row = getattr(record, "source_row", None)
        self.add(
            getattr(record, "source_file", ""), text, None if row is None else int(row), column
        )

    @contextmanager
    def catching(self) -> Iterator[None]:
        """Note the input errors of a block, and go on after it."""
        try:
            yield
        except ProblemsError as error:
            self.found.extend(error.problems)
        except InputError as error:
            self.add("", str(error))

    def raise_if_any(self) -> None:
        if self.found:
            raise ProblemsError(self.found)
