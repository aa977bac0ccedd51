"""Writes docs/reference from the declarations. A test fails while those pages are out of date."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from qgis.core import QgsApplication

from sitesupply.logistics.tables.schema import PER_ROW_UNIT, ROW_UNIT, Column, Shape, Table
from sitesupply.plugin.provider import algorithm_classes
from sitesupply.processing_algorithms.support import parameters as declared
from sitesupply.processing_algorithms.support.algorithm import Algorithm, Topic

FOLDER = Path(__file__).resolve().parents[1] / "docs" / "reference"
_NOTICE = "<!-- Written by scripts/write_reference.py. Change the declarations, not this page. -->"
_RESULTS = (declared.Output, declared.ValueOutput, declared.PathOutput)
_KINDS = {
    "source": "layer",
    "multilayer": "files",
    "boolean": "yes or no",
    "string": "text",
    "datetime": "date",
    "rasterDestination": "GeoTIFF",
    "fileDestination": "file",
    "folderDestination": "folder",
}


def pages() -> dict[str, str]:
    """Each page's text, by its file's name."""
    topics = list(Topic)
    algorithms = sorted(algorithm_classes(), key=lambda each: topics.index(each.topic))
    names = _table_names(algorithms)
    found = {f"{each().name()}.md": _algorithm_page(each, names) for each in algorithms}
    found |= {"README.md": _index(algorithms), "tables.md": _tables_page(names)}
    return {name: f"{_NOTICE}\n\n{text}\n" for name, text in found.items()}


def _grid(heads: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    def line(cells: Sequence[str]) -> str:
        escaped = (cell.replace("|", r"\|").replace("*", r"\*") for cell in cells)
        return f"| {' | '.join(escaped)} |"

    return "\n".join([line(heads), "|---" * len(heads) + "|", *map(line, rows)])


def _index(algorithms: Sequence[type[Algorithm]]) -> str:
    parts = [
        "# Algorithms",
        "Each id is `sitesupply:` and its name. [Tables](tables.md) lists the columns of all "
        "inputs and outputs. Besides the parameters on its page, an algorithm has a field picker "
        "for each column of each input table, named like `SUPPLIERS_PRICE_FIELD`. An output that "
        "a call does not name is temporary.",
    ]
    for topic in Topic:
        rows = [
            (f"[`{each().name()}`]({each().name()}.md)", each.summary.partition("\n\n")[0])
            for each in algorithms
            if each.topic is topic
        ]
        parts += [f"## {topic.value[2:]}", _grid(("Algorithm", "What it does"), rows)]
    return "\n\n".join(parts)


def _algorithm_page(algorithm: type[Algorithm], names: dict[Table, str]) -> str:
    everything = algorithm.all_declarations().values()
    results = [each for each in everything if isinstance(each, _RESULTS)]
    listed = (*algorithm.declarations, *declared.READ_OPTIONS)
    inputs = [each for each in everything if each in listed and each not in results]
    parts = [f"# {algorithm.title}", f"`sitesupply:{algorithm().name()}`", algorithm.summary]
    for title, advanced in (("Parameters", False), ("Advanced parameters", True)):
        rows = [
            (f"`{each.name}`", each.label, _kind(each, names), _default(each), each.help)
            for each in inputs
            if each.advanced == advanced
        ]
        if rows:
            parts += [f"## {title}", _grid(("Name", "Label", "Type", "Default", "Meaning"), rows)]
    rows = [
        (f"`{each.name}`", each.label, _kind(each, names), each.help + _on_request(each))
        for each in results
    ]
    return "\n\n".join([*parts, "## Outputs", _grid(("Name", "Label", "Type", "Meaning"), rows)])


def _kind(each: Any, names: dict[Table, str]) -> str:
    if isinstance(each, declared.TableInput | declared.TableOutput):
        name = names[each.table]
        return f"[{name}](tables.md#{name.replace(' ', '-')})"
    if isinstance(each, declared.FileOrLayerInput):
        return "file or layer"
    if isinstance(each, declared.Choice):
        return "; ".join(f"{number} {option}" for number, option in enumerate(each.options))
    if isinstance(each, declared.ValueOutput):
        return {str: "text", bool: "yes or no"}.get(each.kind, "number")
    if isinstance(each, declared.PathOutput):
        return "file"
    kind = each.definition("").type()
    return _KINDS.get(kind, kind)


def _default(each: Any) -> str:
    if getattr(each, "default", None) not in (None, ()):
        return _value(each.default)
    return "" if each.definition("").checkValueIsAcceptable(None) else "required"


def _value(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f"{value:g}" if isinstance(value, int | float) else str(value)


def _on_request(each: Any) -> str:
    return " Made only if asked for." if getattr(each, "on_request", False) else ""


def _table_names(algorithms: Sequence[type[Algorithm]]) -> dict[Table, str]:
    """A heading for each table. One whose name is taken also bears that of its algorithm."""
    names: dict[Table, str] = {}
    for algorithm in algorithms:
        for each in algorithm.declarations:
            if (table := getattr(each, "table", None)) and table not in names:
                taken = table.name in names.values()
                names[table] = f"{table.name} of {algorithm().name()}" if taken else table.name
    return names


def _tables_page(names: dict[Table, str]) -> str:
    parts = [
        "# Tables",
        "A column is found by its name, its label or one of its other names, whatever the case or "
        "spacing. [Tables as people type them](../tables-as-typed.md) says what a cell may hold.",
    ]
    for table, name in sorted(names.items(), key=lambda item: item[1]):
        shape = "" if table.shape is Shape.NONE else f" Geometry: {table.shape.value}."
        stamp = f" Format version {table.format_version}." if table.format_version else ""
        rows = [
            (f"`{c.name}`", c.label, _holds(c), c.help, ", ".join(c.aliases))
            for c in table.stored_columns
        ]
        heads = ("Column", "Label", "Holds", "Meaning", "Other names")
        parts += [f"## {name}", table.help + shape + stamp, _grid(heads, rows)]
    return "\n\n".join(parts)


def _holds(column: Column) -> str:
    unit = {ROW_UNIT: "in the row's unit", PER_ROW_UNIT: "per unit", "": ""}.get(
        column.unit, f"per {column.unit[1:]}" if column.unit[:1] == "/" else f"in {column.unit}"
    )
    facts = (
        " or ".join(column.choices) or f"{column.kind.value} {unit}".strip(),
        "required" if column.required else "",
        "above 0" if column.positive else "",
        "" if column.minimum is None else f"at least {column.minimum:g}",
        "" if column.maximum is None else f"at most {column.maximum:g}",
        "" if column.default is None else f"default {_value(column.default)}",
    )
    return ", ".join(filter(None, facts))


if __name__ == "__main__":
    application = QgsApplication([], False)
    application.initQgis()
    FOLDER.mkdir(exist_ok=True)
    for earlier in FOLDER.glob("*.md"):
        earlier.unlink()
    for file_name, page in pages().items():
        (FOLDER / file_name).write_text(page, encoding="utf-8")
    application.exitQgis()
