"""Numbers as people type them: 1.234,50 €, $1,234.50, 1 200, 12 t, 5%."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from sitesupply.logistics.tables.names import visible

_CODES = "EUR|USD|GBP|CHF|CAD|AUD|NZD|PLN|SEK|NOK|DKK|CZK|HUF|JPY|CNY|INR|BRL|MXN|ZAR|AED|HKD|SGD"
_CURRENCY = re.compile(
    rf"(?<![a-z])(?:{_CODES}|euros?|zł|kr\.?|kč|fr\.)(?![a-z])|(?:US|R|A|C)?\$|[€£¥₹₽₺₩]", re.I
)
_SAME_CURRENCY = {"€": "EUR", "EURO": "EUR", "EUROS": "EUR", "£": "GBP", "ZŁ": "PLN", "FR.": "CHF"}
_SAME_CURRENCY |= {"US$": "USD", "C$": "CAD", "A$": "AUD", "R$": "BRL", "₹": "INR", "KČ": "CZK"}
_SAME_CURRENCY |= {"KR.": "KR"}
_SHARED_SIGNS = {
    "$": ("USD", "CAD", "AUD", "NZD", "MXN", "HKD", "SGD"),
    "KR": ("SEK", "NOK", "DKK"),
    "¥": ("JPY", "CNY"),
}
_NUMBER = re.compile(r"([+-]?) *([.,]?\d(?:[\d.,' ]*\d)?)([.,]-{0,2})?(e[+-]?\d+)? *(.*)", re.I)
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,' ])(?:(?:\d{3}\1)*|(?:\d{2}\1)+)\d{3}")
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_PLAIN_DECIMAL = re.compile(r"-?[0-9]{1,15}\.(?:[0-9]{1,2}|[0-9]{4,20})")
_LOOKALIKES = str.maketrans("−–’", "--'")
_OTHER_MARK = {".": ",", ",": "."}


@dataclass(frozen=True)
class TypedNumber:
    with_point: float
    """The value if the writer's decimal mark is a point."""
    with_comma: float
    mark: str | None = None
    """The decimal mark that this spelling proves."""
    currency: str = ""
    suffix: str = ""
    """Whatever follows: a unit, or "%"."""

    @property
    def ambiguous(self) -> bool:
        return self.with_point != self.with_comma

    def value(self, decimal_mark: str | None) -> float:
        return self.with_comma if decimal_mark == "," else self.with_point


def split_currency(text: str) -> tuple[str, str]:
    """The currency that a text names, or "", and the text without it."""
    match = _CURRENCY.search(text)
    if not match:
        return "", text
    sign = match.group().upper()
    return _SAME_CURRENCY.get(sign, sign), (text[: match.start()] + text[match.end() :]).strip()


def may_be_same_currency(first: str, second: str) -> bool:
    """A bare $ may be any dollar."""
    return first in (second, *_SHARED_SIGNS.get(second, ())) or second in _SHARED_SIGNS.get(
        first, ()
    )


@lru_cache(maxsize=4096)
def parse_number(text: str) -> TypedNumber | None:
    """None if the text is no number."""
    if _PLAIN_DECIMAL.fullmatch(text):
        return TypedNumber(float(text), float(text), ".")
    text = visible(text).strip().lstrip("'")
    if text.isdecimal() and len(text) < 16:
        return TypedNumber(float(text), float(text))
    if len(text) > 100 or re.search(r"\d[^\s\w]*[²³½¼¾]", text):
        return None
    text = unicodedata.normalize("NFKC", text).translate(_LOOKALIKES)
    currency, text = split_currency(text)
    if text.startswith("(") and text.endswith(")"):  # an accountant's minus
        text = "-" + text[1:-1].strip()
    match = _NUMBER.fullmatch(text)
    if not match:
        return None
    sign, digits, last_mark, exponent, suffix = match.groups("")
    if last_mark.endswith("-"):  # 1.200,- has no cents
        digits += last_mark[0] + "0"
    if suffix and not (suffix[0].isalpha() or suffix[0] in "%/°"):
        return None
    if _EITHER_WAY.fullmatch(digits) and not exponent:
        small = float(sign + digits.replace(",", "."))
        large = float(sign + re.sub("[.,]", "", digits))
        readings = (small, large) if "." in digits else (large, small)
        return TypedNumber(*readings, currency=currency, suffix=suffix)
    plain = _plain_digits(digits)
    if plain is None or not math.isfinite(value := float(sign + plain[0] + exponent)):
        return None
    return TypedNumber(value, value, plain[1], currency, suffix)


def _plain_digits(digits: str) -> tuple[str, str | None] | None:
    """The digits as Python writes them, and the decimal mark that they prove."""
    if digits.isdecimal():
        return digits, None
    mark = max(".,", key=digits.rfind)
    if digits.count(mark) != 1:
        grouped = _GROUPED.fullmatch(digits)
        return (re.sub(r"\D", "", digits), _OTHER_MARK.get(grouped.group(1))) if grouped else None
    whole, decimals = digits.split(mark)
    if decimals.isdecimal() and (not whole or whole.isdecimal() or _GROUPED.fullmatch(whole)):
        return re.sub(r"\D", "", whole) + "." + decimals, mark
    return None


def decimal_marks_shown(cells: Iterable[object]) -> set[str]:
    numbers = (parse_number(cell) for cell in cells if isinstance(cell, str))
    return {number.mark for number in numbers if number and number.mark}
