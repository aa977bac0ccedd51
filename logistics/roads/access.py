"""Who may use a road, by its access tags."""

from __future__ import annotations

from enum import IntEnum

import numpy as np

from sitesupply.logistics.progress import Progress
from sitesupply.logistics.roads.options import RoadOptions
from sitesupply.logistics.roads.tags import Tags


class Access(IntEnum):
    UNSTATED = 0
    CLOSED = 1
    LOCAL = 2
    """Only to load or unload there: no through traffic."""
    OPEN = 3


_WORDS = {
    Access.OPEN: "yes y true 1 public permissive designated official discouraged unsuitable",
    Access.LOCAL: "destination delivery customers local service",
    Access.CLOSED: "no n false 0 closed private permit residents residential restricted "
    "agricultural forestry emergency military psv bus taxi",
}
_MEANINGS = {word: access for access, words in _WORDS.items() for word in words.split()}


def truck_access(tags: Tags, options: RoadOptions) -> tuple[np.ndarray, np.ndarray]:
    """Each line's `Access`, and whether a tag for motor vehicles or trucks lets them in.

    The more specific tag wins: access=no with hgv=yes is open.
    """
    access = np.zeros(len(tags), dtype=int)
    permitted = np.zeros(len(tags), dtype=bool)
    for name in _access_tags(options):
        stated = tags[name].map(_meaning, int)
        if name == "motorcar":  # what keeps cars out keeps trucks out, but not the reverse
            stricter = (access == Access.UNSTATED) | (stated < access)
            stated = np.where(stricter & (stated != Access.OPEN), stated, Access.UNSTATED)
        elif name in ("motor_vehicle", "hgv", "goods"):
            permitted |= stated >= Access.LOCAL
        access = np.where(stated == Access.UNSTATED, access, stated)
    access[tags["service"].among(["emergency_access"]) & ~permitted] = Access.CLOSED
    return access, permitted & (access != Access.CLOSED)


def warn_of_unknown_access(
    tags: Tags, roads: np.ndarray, options: RoadOptions, progress: Progress
) -> None:
    for tag in (tags[name] for name in _access_tags(options)):
        unknown = roads & (tag.map(_meaning, int) == Access.UNSTATED) & ~tag.among(("", "unknown"))
        if unknown.any():
            progress.warning(
                f"{tags.describe(tag, unknown)} is no known kind of access, and is taken as "
                "empty. Write yes, no or destination."
            )


def _access_tags(options: RoadOptions) -> tuple[str, ...]:
    """From the most general to the most specific."""
    return "access", "vehicle", "motor_vehicle", "motorcar", "hgv" if options.is_heavy else "goods"


def _meaning(text: str) -> int:
    """Of a list such as agricultural;delivery, the entry that suits a truck best."""
    return max(_MEANINGS.get(word.strip(), Access.UNSTATED) for word in text.split(";"))
