"""The one position of a site or a source that stands on several rows."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from sitesupply.logistics.progress import Progress

_SAME_PLACE_M = 100.0


def first_position(points: Iterable[Any], name: str, progress: Progress) -> Any:
    known = [point for point in points if point is not None]
    if not known:
        return None
    apart_m = max(known[0].distance(point) for point in known)
    if apart_m > _SAME_PLACE_M:
        progress.warning(
            f"The rows of {name} have positions up to {apart_m:,.0f} m from the first, which is "
            "the one used. If they are different places, give them different names."
        )
    return known[0]
