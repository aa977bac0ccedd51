"""Summary activities and their parts."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from sitesupply.logistics.errors import InputError


class Outline:
    """A summary is an activity with at least one dated part. The other dated ones are leaves."""

    def __init__(self, parents: Mapping[str, str], dated: Iterable[str], file: str) -> None:
        self._parents = parents
        self._file = file
        dated = list(dated)
        for each in parents:
            self.above(each)
        self._summaries = {summary for each in dated for summary in self.above(each)}
        self._leaves: dict[str, list[str]] = {}
        for leaf in dated:
            if leaf not in self._summaries:
                for holder in (leaf, *self.above(leaf)):
                    self._leaves.setdefault(holder, []).append(leaf)

    def is_summary(self, activity_id: str) -> bool:
        return activity_id in self._summaries

    def leaves(self, activity_id: str) -> list[str]:
        """The dated work that it stands for: its parts, or itself."""
        return self._leaves.get(activity_id, [])

    def above(self, activity_id: str) -> list[str]:
        """Its summaries, nearest first."""
        chain = {activity_id: None}
        while parent := self._parents.get(next(reversed(chain))):
            if parent in chain:
                raise InputError(
                    f"{self._file}, column 'parent_id': an activity is part of itself, in a cycle: "
                    f"{' -> '.join((*chain, parent))}. Correct one of them."
                )
            chain[parent] = None
        return list(chain)[1:]
