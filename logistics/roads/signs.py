"""Speeds, weights and heights as mappers write them: 55 mph, 80; 50, 3.5 t, 13'8"."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field

_MILE_KM = 1.609344
_POUND_T = 0.00045359237
_FOOT_M = 0.3048
_INCH_M = 0.0254

_NO_LIMIT = frozenset(
    ("", "none", "no", "default", "unsigned", "no_sign", "no_indications", "signals", "variable")
)
_AMOUNT = re.compile(r"(-?\d+(?:\.\d*)?|\.\d+)\s*([a-z/]*)\.?")
_FEET_AND_INCHES = re.compile(
    r"""(\d+)\s*(?:['′’]|ft|feet)[\s-]*(?:(\d+(?:\.\d+)?)\s*(?:["″”]|''|in|inches)?)?"""
)
_THOUSANDS = re.compile(r"(?<=\d),(?=\d{3}(?!\d))")
_ZONE = re.compile(r"[a-z]{2}(?:-\w+)?:(?:zone:?)?(\w+)")


@dataclass(frozen=True)
class Sign:
    units: Mapping[str, float]
    """What one of each unit is in ours."""
    us_unit: str
    highest: float
    """Anything above it is in some other unit, or a code for "unknown"."""
    words: Mapping[str, float] = field(default_factory=dict)

    def read(self, text: str, unit: str = "") -> float:
        """The lowest of the limits in a text: infinite if it sets none, NaN if it is unreadable.

        `unit` is that of a bare number.
        """
        limits = [self._one(part.strip(), unit) for part in re.split(r"[;|]", text[:200])]
        readable = [limit for limit in limits if not math.isnan(limit)]
        lowest = min(readable, default=math.inf)
        return math.nan if lowest == math.inf and len(readable) < len(limits) else lowest

    def _one(self, text: str, unit: str) -> float:
        if zone := _ZONE.fullmatch(text):
            if not zone.group(1).isdigit():
                return self.words.get(zone.group(1), math.inf)
            text = zone.group(1)
        if text in _NO_LIMIT or text in self.words:
            return self.words.get(text, math.inf)
        if "ft" in self.units and (match := _FEET_AND_INCHES.fullmatch(text)):
            limit = int(match.group(1)) * _FOOT_M + float(match.group(2) or 0) * _INCH_M
        elif match := _AMOUNT.fullmatch(self._with_decimal_point(text, unit)):
            limit = float(match.group(1)) * self.units.get(match.group(2) or unit, math.nan)
        else:
            return math.nan
        if limit <= 0:
            return math.inf  # layers that cannot hold NULL write 0 or -1
        return limit if limit <= self.highest else math.nan

    @staticmethod
    def _with_decimal_point(text: str, unit: str) -> str:
        in_thousands = re.search("kg|lb", text + unit)
        return (_THOUSANDS.sub("", text) if in_thousands else text).replace(",", ".")


SPEED = Sign(
    {**dict.fromkeys(("", "km/h", "kmh", "kph"), 1.0), "mph": _MILE_KM, "knots": 1.852},
    "mph",
    highest=200,
    words={"walk": 6, "living_street": 10, "urban": 50},
)
WEIGHT = Sign(
    {
        **dict.fromkeys(("", "t", "to", "ton", "tons", "tonne", "tonnes"), 1.0),
        **dict.fromkeys(("lb", "lbs"), _POUND_T),
        "kg": 0.001,
        "st": 2000 * _POUND_T,
        "lt": 2240 * _POUND_T,
    },
    "st",
    highest=500,
)
HEIGHT = Sign(
    {
        **dict.fromkeys(("", "m", "meter", "meters", "metre", "metres"), 1.0),
        **dict.fromkeys(("ft", "feet"), _FOOT_M),
        "cm": 0.01,
    },
    "ft",
    # No sign shows more, so 13.5 is feet that nobody declared, and must not pass in silence.
    highest=9,
)
