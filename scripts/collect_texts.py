"""Brings the files in i18n/ up to date with the English texts of the code.

Translations are kept, new texts get an empty one, and texts that are gone are dropped.
"""

from __future__ import annotations

import ast
import json
from collections.abc import Iterator
from pathlib import Path

from sitesupply.logistics.requirements import REQUIREMENTS
from sitesupply.logistics.sourcing.option_table import REASONS
from sitesupply.logistics.tables.catalog.plan_layers import PLAN_LAYERS
from sitesupply.logistics.tables.catalog.sourcing import NO_QUOTE, NOT_NEEDED
from sitesupply.plugin.provider import algorithm_classes
from sitesupply.processing_algorithms.support.parameters import (
    PICKER_HELP,
    Choice,
    TableOutput,
)
from sitesupply.scripts.write_models import GROUP, RECIPES
from sitesupply.ui.plan.layers import MAP_LAYERS, TABLES
from sitesupply.ui.translation import FOLDER, translations

ROOT = Path(__file__).resolve().parents[1]
HEADER = """\
# SiteSupply's texts in the language "{code}". They are model-translated.
# scripts/collect_texts.py keeps the list up to date; see docs/translations.md.
msgid ""
msgstr ""
"Project-Id-Version: SiteSupply\\n"
"Language: {code}\\n"
"MIME-Version: 1.0\\n"
"Content-Type: text/plain; charset=UTF-8\\n"
"Content-Transfer-Encoding: 8bit\\n"
"""

Found = Iterator[tuple[str | None, str]]
"""Texts, each with the place where it shows."""


def english_texts() -> dict[str, str]:
    """Each text that can reach `tr`, and the first place where it shows."""
    texts: dict[str, str] = {}
    for text, place in (*_declared(), *_column_labels(), *_literals(), *_listed()):
        if text:
            texts.setdefault(text, place)
    return texts


def _declared() -> Found:
    for algorithm in algorithm_classes():
        name = algorithm().name()
        for text in (algorithm.title, algorithm.topic.value, algorithm.summary):
            yield text, name
        yield algorithm.keywords, f"{name}: words to search by"
        for each in algorithm.all_declarations().values():
            options = each.options if isinstance(each, Choice) else ()
            if each.help != PICKER_HELP:  # a picker's label is made of its table's
                for text in (each.label, each.help, *options):
                    yield text, f"{name}: {each.name}"
    yield PICKER_HELP, "pickers of columns"


def _column_labels() -> Found:
    """Only tables that are written get aliases."""
    tables = [
        each.table
        for algorithm in algorithm_classes()
        for each in algorithm.declarations
        if isinstance(each, TableOutput)
    ]
    for table in (*tables, *PLAN_LAYERS.values()):
        for column in table.stored_columns:
            yield column.label, f"{table.name}: column {column.name}"


def _literals() -> Found:
    for folder in ("plugin", "processing_algorithms", "ui"):
        for path in sorted((ROOT / folder).rglob("*.py")):
            for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
                match node:
                    case ast.Call(func=ast.Name(id="tr"), args=[ast.Constant(value=str(text))]):
                        yield text, path.relative_to(ROOT).as_posix()


def _listed() -> Found:
    """Texts that reach `tr` in a variable."""
    for recipe in RECIPES:
        for text in (recipe.title, GROUP, recipe.summary, recipe.summary.partition("\n")[0]):
            yield text, recipe.file
    yield from ((layer[1], "a plan's layers") for layer in (*MAP_LAYERS, *TABLES))
    yield from ((each.purpose, "what a package is needed for") for each in REQUIREMENTS)
    yield from ((reason, "why nothing is ordered") for reason in (*REASONS, NO_QUOTE, NOT_NEEDED))


def po_text(code: str, texts: dict[str, str], translated: dict[str, str]) -> str:
    entries = [
        f"#. {place}\nmsgid {_quoted(text)}\nmsgstr {_quoted(translated.get(text, ''))}\n"
        for text, place in texts.items()
    ]
    return "\n".join([HEADER.format(code=code), *entries])


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


if __name__ == "__main__":
    english = english_texts()
    for file in sorted(FOLDER.glob("*.po")):
        known = translations(file.stem)
        file.write_text(po_text(file.stem, english, known), encoding="utf-8")
        missing, dropped = len(english.keys() - known.keys()), len(known.keys() - english.keys())
        print(f"{file.name}: {len(english)} texts, {missing} to translate, {dropped} dropped")
