"""Which Windows code page a text that is not Unicode is most likely in."""

from __future__ import annotations

import re

_BYTES_JUDGED = 100_000

# The pairs of bytes that hold a script's everyday characters and punctuation. Chinese comes last,
# as its range takes in that of Korean.
_EVERYDAY_PAIRS = {
    "cp932": re.compile(rb"[\x81-\x83\x87-\x98]."),
    "cp949": re.compile(rb"[\xa1-\xa3\xa7\xb0-\xc8][\xa1-\xfe]"),
    "gbk": re.compile(rb"[\xa1-\xa3\xb0-\xd7][\xa1-\xfe]"),
}
_FIRST_SYLLABLE, _SYLLABLE_ENDINGS = ord("가"), 28
_USUAL_ENDINGS = (0, 1, 4, 8, 16, 17, 19, 21)  # none, k, n, l, m, p, s and ng


def likely_code_page(data: bytes) -> str:
    """Cyrillic words consist of high bytes alone; Western ones have one here and there."""
    head = data[:_BYTES_JUDGED]
    runs = [len(run) for run in re.findall(rb"[\xc0-\xff]+", head)]
    is_cyrillic = sum(run for run in runs if run > 2) > sum(runs) / 2
    if is_cyrillic and _is_spelled_as_words(head.decode("cp1251", errors="replace")):
        return "cp1251"
    east_asian = (page for page in _EVERYDAY_PAIRS if _is_everyday_text(data, page))
    return next(east_asian, "cp1251" if is_cyrillic else "cp1252")


def _is_spelled_as_words(text: str) -> bool:
    """Another script that is read as Cyrillic has capitals and signs in the middle of words."""
    runs = re.findall(r"[^\x00-\x7f]{2,}", text)
    return _mostly(
        [run.isalpha() and (run.islower() or run.isupper() or run.istitle()) for run in runs]
    )


def _is_everyday_text(data: bytes, code_page: str) -> bool:
    try:
        text = data.decode(code_page)[:_BYTES_JUDGED]
    except UnicodeDecodeError:
        return False
    runs = re.findall(r"[^\x00-\x7f]+", text)
    characters = "".join(runs)
    # A Western accent or apostrophe and the letter after it also make a character, but a lone one.
    in_words = sum(len(run) for run in runs if len(run) > 1) > len(characters) / 2
    return in_words and _mostly([_is_everyday(each, code_page) for each in characters])


def _is_everyday(character: str, code_page: str) -> bool:
    is_odd_syllable = (
        "가" <= character <= "힣"
        and (ord(character) - _FIRST_SYLLABLE) % _SYLLABLE_ENDINGS not in _USUAL_ENDINGS
    )
    pair = character.encode(code_page, errors="replace")
    return bool(_EVERYDAY_PAIRS[code_page].fullmatch(pair)) and not is_odd_syllable


def _mostly(answers: list[bool]) -> bool:
    return sum(answers) > 0.85 * len(answers)
