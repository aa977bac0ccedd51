"""Links between activities, and how they are written: `A10FS+2; A20SS`."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import Enum

from sitesupply.logistics.errors import InputError
from sitesupply.logistics.tables.names import name_key

HOURS_PER_DAY = 8.0
LONGEST_DAYS = 20_000

# English, then as MS Project writes them in German, Spanish and French.
_KINDS = {
    "fs": "FS", "ss": "SS", "ff": "FF", "sf": "SF",
    "ea": "FS", "aa": "SS", "ee": "FF", "ae": "SF",
    "fc": "FS", "cc": "SS", "cf": "SF",
    "fd": "FS", "dd": "SS", "df": "SF",
}  # fmt: skip
_SPAN = re.compile(r"([+-]?)(\d{1,9}(?:[.,]\d+)?)([^\W\d]*|%)[.?*]*")


class Counted(Enum):
    """What the amount of a `Span` counts. The value is how it is written."""

    WORKING_DAYS = ""
    CALENDAR_DAYS = "ed"
    WORKING_WEEKS = "w"
    PERCENT = "%"
    """Of the predecessor's duration."""


_UNITS = {
    spelling: (size, counted)
    for size, counted, spellings in (
        (1.0, Counted.WORKING_DAYS, " d dy dys day days wd workingdays t tag tage"),
        (1.0, Counted.WORKING_DAYS, "j jour jours día días dia dias dag dagen"),
        (1 / HOURS_PER_DAY, Counted.WORKING_DAYS, "h hr hrs hour hours std"),
        (1.0, Counted.WORKING_WEEKS, "w wk wks week weeks woche wochen sem sems"),
        (4.0, Counted.WORKING_WEEKS, "mo mon mons month months"),
        (1.0, Counted.CALENDAR_DAYS, "ed eday edays cd calendardays"),
        (1 / 24, Counted.CALENDAR_DAYS, "eh ehr ehrs"),
        (7.0, Counted.CALENDAR_DAYS, "ew ewk ewks"),
        (1.0, Counted.PERCENT, "%"),
    )
    for spelling in spellings.split(" ")
}  # fmt: skip


@dataclass(frozen=True)
class Span:
    """A lag or a duration."""

    amount: float = 0.0
    counted: Counted = Counted.WORKING_DAYS

    def whole_days(self, days_a_week: int, predecessor_days: float = 0) -> int:
        """Rounded up, as the plan is kept in whole days."""
        size = {Counted.WORKING_WEEKS: days_a_week, Counted.PERCENT: predecessor_days / 100}
        return math.ceil(round(self.amount * size.get(self.counted, 1), 6))


@dataclass(frozen=True)
class Link:
    predecessor: str
    kind: str = "FS"
    """The predecessor's end, then the successor's: S for start and F for finish."""
    lag: Span = Span()


class ActivityIds:
    """The ids of a schedule, found whatever their case or spacing."""

    def __init__(self, ids: Iterable[str], names: Iterable[str | None] = ()) -> None:
        """An activity is also found by its name, if no other has that name or id."""
        ids, keys = list(ids), [name_key(name or "") for name in names]
        counts = Counter(keys)
        self._by_key = {k: each for k, each in zip(keys, ids, strict=False) if k and counts[k] == 1}
        self._by_key |= {name_key(each): each for each in ids}

    def find(self, text: object) -> str | None:
        return self._by_key.get(name_key(text))


def parse_span(text: str) -> Span | None:
    """Such as "+2", "5 days", "3ed" or "2 wks". None if it is no span."""
    match = _SPAN.fullmatch(name_key(text).replace("−", "-"))
    if not match or match.group(3) not in _UNITS:
        return None
    size, counted = _UNITS[match.group(3)]
    amount = float(match.group(1) + match.group(2).replace(",", ".")) * size
    return Span(amount, counted) if abs(amount) <= LONGEST_DAYS else None


def parse_predecessors(text: str | None, ids: ActivityIds) -> list[Link]:
    """An id may itself end in FS or hold a minus, so the known ids settle each reading."""
    links: list[Link] = []
    for part in filter(str.strip, re.split(r"[;\n]", text or "")):
        listed = [_link(each, ids) for each in part.split(",") if each.strip()]
        if None not in listed and not ids.find(part):
            links += filter(None, listed)
        elif whole := _link(part, ids):
            links.append(whole)
        elif name_key(part) not in ("-", "–", "none", "n/a"):
            raise InputError(
                f"'{part.strip()}' names no activity of this schedule, or is not written like "
                "A10FS+2; A20SS. Correct or delete it."
            )
    return links


def predecessors_text(links: Iterable[Link], ids: ActivityIds) -> str | None:
    parts = []
    for link in links:
        text = link.predecessor + link.kind
        amount = round(link.lag.amount, 3)
        if amount or ids.find(text):
            text += f"{amount:+.10g}{link.lag.counted.value}"
        parts.append(text)
    return "; ".join(parts) or None


def _link(text: str, ids: ActivityIds) -> Link | None:
    for name, kind, lag in _readings(name_key(text)):
        if found := ids.find(name):
            return Link(found, kind, lag)
    return None


def _readings(key: str) -> Iterator[tuple[str, str, Span]]:
    """Each way to cut a text into id, kind and lag, the longest id first."""
    for cut in range(len(key), max(len(key) - 30, 0), -1):
        head, tail = key[:cut], key[cut:]
        lag = parse_span(tail) if tail else Span()
        if lag is None:
            continue
        signed = not tail or tail[0] in "+-−"
        if signed:
            yield head, "FS", lag
        # Primavera writes "A10: FS 2". Without the colon, FS20 could be the end of a mistyped id.
        if head[-2:] in _KINDS and (signed or head[-3:-2] == ":"):
            yield head[:-2].removesuffix(":"), _KINDS[head[-2:]], lag
