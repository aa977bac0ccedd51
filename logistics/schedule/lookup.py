"""Finding the activity that a row of another table means."""

from __future__ import annotations

import difflib
from typing import Any

import pandas as pd

from sitesupply.logistics.tables.names import name_key


class ActivityLookup:
    """Gives rows of `activities`, as `itertuples` does."""

    def __init__(self, activities: pd.DataFrame) -> None:
        self._by_id: dict[str, Any] = {}
        self._by_name: dict[str, list[Any]] = {}
        for activity in activities.itertuples():
            self._by_id[name_key(activity.activity_id)] = activity
            self._by_name.setdefault(name_key(activity.activity or ""), []).append(activity)

    def with_id(self, activity_id: str | None) -> Any:
        return self._by_id.get(name_key(activity_id)) if activity_id else None

    def ids_like(self, text: str) -> list[str]:
        """For a message: the id under a project's name, or else those spelled nearly so."""
        key = name_key(text)
        keys = [each for each in self._by_id if each.endswith(f"/{key}")]
        keys = keys or difflib.get_close_matches(key, self._by_id, cutoff=0.8)
        return [self._by_id[each].activity_id for each in keys]

    def candidates(
        self, activity_id: str | None, name: str | None, start: Any = None, finish: Any = None
    ) -> list[Any]:
        """The activity with the id, else those with the name, narrowed down by the dates."""
        if found := self.with_id(activity_id):
            return [found]
        text = name or activity_id
        named = self._by_name.get(name_key(text), []) if text else []
        if len(named) < 2 or pd.isna(start):
            return named
        same_start = [each for each in named if each.start == start]
        same_days = [each for each in same_start if each.finish == finish]
        around = [each for each in named if each.start <= start <= each.finish]
        return same_days or same_start or around or named
