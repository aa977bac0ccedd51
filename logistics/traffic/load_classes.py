"""The classes of a flow map: wider and darker with more movements, between round limits."""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import pairwise

# ColorBrewer's yellow-orange-brown, with each class's width in mm.
_LOOKS = (("#fec44f", 0.5), ("#fe9929", 0.9), ("#ec7014", 1.4), ("#b33f02", 2.1), ("#662506", 3.0))


@dataclass(frozen=True)
class LoadClass:
    fewest: int
    most: int
    colour: str
    width_mm: float


def load_classes(most_movements: float) -> list[LoadClass]:
    if not most_movements >= 1:
        return []
    rounded = {_one_digit(most_movements * share) for share in (0.04, 0.12, 0.3, 0.6)}
    limits = [*sorted(x for x in {0, *rounded} if x < most_movements), round(most_movements)]
    looks = _LOOKS[len(_LOOKS) - len(limits) + 1 :]
    return [
        LoadClass(below + 1, most, *look)
        for (below, most), look in zip(pairwise(limits), looks, strict=True)
    ]


def _one_digit(value: float) -> int:
    return round(round(value, -max(math.floor(math.log10(value)), 0)))
