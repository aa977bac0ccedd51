"""Phrases that several of the take-off's messages share."""


def count_of(number: int, noun: str = "element") -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
