"""Converting a number whose header or cell names a unit other than its column's."""

from __future__ import annotations

import re
from functools import lru_cache

from sitesupply.logistics.tables.names import name_key
from sitesupply.logistics.tables.numbers import split_currency
from sitesupply.logistics.tables.schema import ROW_UNIT
from sitesupply.logistics.tables.units import conversion_factor, known_unit, without_carbon

_SCALED = re.compile(
    r"\b(?:k|m|x? ?1[., ']?000|'?000s?|thousands?|millions?|cents?|ct|pence)\b", re.I
)
_WORKING_DAYS = (
    "d",
    "day",
    "days",
    "wd",
    "workdays",
    "workingday",
    "workingdays",
    "tag",
    "tage",
    "días",
)
_LOADS = ("delivery", "trip", "truck", "load", "vehicle", "lorry")


def unit_parts(stated: str) -> list[str]:
    """ "EUR per t and day" gives ["", "t", "day"]: the top, without money, then each divisor."""
    _, text = split_currency(without_carbon(stated))
    return [part.strip() for part in re.split(r"/|\b(?:per|pro|je|por|and)\b|·", text, flags=re.I)]


def names_a_unit(note: str) -> bool:
    """Whether a header's note, such as "t" or "EUR/km" but not "net", affects its numbers."""
    top, *divisors = unit_parts(note)
    return bool(
        divisors
        or top == "%"
        or name_key(top) in _WORKING_DAYS
        or known_unit(top)
        or _SCALED.search(top)
    )


@lru_cache(maxsize=1024)
def factor_to_column(stated: str, column_unit: str, row_unit: str | None) -> float | None:
    """What turns a number in `stated` into one in `column_unit`; None if nothing does."""
    stated_top, *stated_divisors = unit_parts(stated)
    top, *divisors = column_unit.split("/")
    factor = 1.0
    if not top and divisors and not stated_divisors and stated_top:
        stated_top, stated_divisors = "", [stated_top]  # "Price (t)" can only be a price per t
    if stated_top:
        found = _factor(stated_top, top, row_unit)
        if found is None:
            return None
        factor = found
    for divisor in stated_divisors:
        if not divisors and not top and not known_unit(divisor) and divisor.isalpha():
            continue  # "per order", "per trip": a cost of the thing that the column is about
        if not divisors and top and divisor.casefold() in _LOADS:
            continue  # a capacity in "t per truck"
        matches = [(d, f) for d in divisors if (f := _factor(divisor, d, row_unit)) is not None]
        if not matches:
            return None
        divisors.remove(matches[0][0])
        factor /= matches[0][1]
    return factor


def _factor(stated: str, wanted: str, row_unit: str | None) -> float | None:
    if wanted == "working days":  # how many make a week depends on the calendar
        return 1.0 if name_key(stated) in _WORKING_DAYS else None
    if wanted != ROW_UNIT:
        if (stated, wanted) == ("%", "share"):
            return 0.01
        return conversion_factor(stated, wanted) if wanted else None
    if stated.casefold() in ("unit", "units"):
        return 1.0
    return conversion_factor(stated, row_unit) if row_unit else None
