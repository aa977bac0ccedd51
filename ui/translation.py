"""Texts in QGIS's language, from the gettext files in `i18n/`.

They are read as text, since a plugin's zip may hold no compiled files.
"""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from string import Formatter

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import QLocale

FOLDER = Path(__file__).parents[1] / "i18n"


def tr(text: str) -> str:
    """`text` in the user's language, or as it is if it has no translation."""
    return translations(language()).get(text) or text


def local_number(value: float, spec: str = ",") -> str:
    """As `format`, with the marks of the texts around it: in German, 1,820 is less than two."""
    locale = QLocale(language() if translations(language()) else "en")
    marks = {",": locale.groupSeparator(), ".": locale.decimalPoint()}
    return "".join(marks.get(each, each) for each in format(value, spec))


class _LocalFormatter(Formatter):
    def format_field(self, value: object, format_spec: str) -> str:
        if isinstance(value, int | float):
            return local_number(value, format_spec)
        return format(value, format_spec)


def filled(text: str, values: Mapping[str, object]) -> str:
    """As `str.format_map`, with each number as `local_number` writes it."""
    return _LocalFormatter().vformat(text, (), values)


def translation_note() -> str:
    """What a reader of translated texts should know. Empty in English."""
    if not translations(language()):
        return ""
    return tr("These texts are model-translated. Messages, charts and the report are in English.")


@cache
def language() -> str:
    """Such as "de". As QGIS itself, the plugin takes up a new setting at the next start."""
    application = QgsApplication.instance()
    # `qgis --lang de` changes the first, but not the setting behind the second.
    chosen = application.translation() if isinstance(application, QgsApplication) else ""
    return (chosen or QgsApplication.locale()).replace("-", "_").partition("_")[0].lower()


@cache
def translations(code: str) -> dict[str, str]:
    path = FOLDER / f"{code}.po"
    return dict(_entries(path.read_text(encoding="utf-8"))) if path.is_file() else {}


def _entries(content: str) -> Iterator[tuple[str, str]]:
    """Each English text and its translation, but for those marked as needing work."""
    for block in content.split("\n\n"):
        parts: dict[str, str] = {}
        keyword = ""
        for line in map(str.strip, block.splitlines()):
            if line.startswith("#,") and "fuzzy" in line:
                break
            if line.startswith("msg"):
                keyword, _, line = line.partition(" ")
            if line.startswith('"'):
                parts[keyword] = parts.get(keyword, "") + json.loads(line, strict=False)
        if parts.get("msgid") and parts.get("msgstr"):
            yield parts["msgid"], parts["msgstr"]
