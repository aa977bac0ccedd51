"""Matching names as people type them."""

from __future__ import annotations

import unicodedata

INVISIBLE = "\u200b\u200c\u200d\u200e\u200f\u202a\u202c\u2060\ufeff\u00ad"
_DELETED = dict.fromkeys(map(ord, INVISIBLE))


def visible(text: str) -> str:
    """Without the characters of no width that come with text pasted from mails and web pages."""
    return text if text.isascii() else text.translate(_DELETED)


def name_key(name: object) -> str:
    """What is left of a name without case and spacing: "Brick 230 mm" equals "BRICK 230mm"."""
    text = visible(unicodedata.normalize("NFKC", str(name)))
    return "".join(text.casefold().split())


def header_key(header: object) -> str:
    """As `name_key`, also without accents and punctuation: "Fee-per km" equals "fee_per_km"."""
    text = unicodedata.normalize("NFKD", name_key(header))
    return "".join(character for character in text if character.isalnum())
