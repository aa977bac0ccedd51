"""Phrases that many messages share."""

from __future__ import annotations

from collections.abc import Iterable


def listing(names: Iterable[object], most: int = 8) -> str:
    """Names for a message: "A, B, C and 4 more"."""
    unique = [str(name) for name in dict.fromkeys(names)]
    rest = f" and {len(unique) - most} more" if len(unique) > most else ""
    return ", ".join(unique[:most]) + rest


def count_of(number: int, noun: str = "element") -> str:
    """Such as "1 activity" or "1,200 activities"."""
    plural = f"{noun[:-1]}ies" if noun.endswith(("ty", "ry")) else f"{noun}s"
    return f"{number:,} {noun if number == 1 else plural}"
