"""Adds today's public names to tests/public_names.json. It never takes one away."""

from __future__ import annotations

import ast
import json
from pathlib import Path

from qgis.core import QgsApplication

from sitesupply import headless
from sitesupply.logistics.parameters.catalog import PROJECT_PARAMETERS
from sitesupply.logistics.tables.catalog.plan_layers import PLAN_LAYERS
from sitesupply.plugin.provider import algorithm_classes
from sitesupply.processing_algorithms.support.parameters import Choice, Declaration

ROOT = Path(__file__).resolve().parents[1]
RECORD = ROOT / "tests" / "public_names.json"


def public_names() -> dict[str, list[str]]:
    """By where they stand, such as "selectsuppliers.ORDERS"."""
    names = {
        f"{algorithm().name()}.{each.name}": _of_declaration(each)
        for algorithm in algorithm_classes()
        for each in algorithm.declarations
    }
    names |= {
        f"plan.gpkg.{name}": [column.name for column in table.stored_columns]
        for name, table in PLAN_LAYERS.items()
    }
    names |= {f"command.{name}": list(each.choices) for name, each in PROJECT_PARAMETERS.items()}
    return names | {"api": list(headless.__all__)} | _of_api()


def _of_declaration(declared: Declaration) -> list[str]:
    """Its enum's numbers, or its table's columns."""
    if isinstance(declared, Choice):
        return [f"{number}={text}" for number, text in enumerate(declared.options)]
    table = getattr(declared, "table", None)
    return [column.name for column in table.stored_columns] if table else []


def _of_api() -> dict[str, list[str]]:
    """The results' fields and the functions' arguments. Importing them would load pyproj."""
    names = {}
    for path in sorted((ROOT / "headless" / "api").glob("*.py")):
        for node in ast.parse(path.read_text("utf-8")).body:
            if isinstance(node, ast.ClassDef):
                fields = [each.target for each in node.body if isinstance(each, ast.AnnAssign)]
                names[f"api.{node.name}"] = [x for x in map(ast.unparse, fields) if x[0] != "_"]
            elif isinstance(node, ast.FunctionDef) and node.name in headless.__all__:
                names[f"api.{node.name}"] = [f"{n}={x.arg}" for n, x in enumerate(node.args.args)]
    return names


def recorded_names() -> dict[str, list[str]]:
    return json.loads(RECORD.read_text("utf-8"))


if __name__ == "__main__":
    application = QgsApplication([], False)
    application.initQgis()
    record = recorded_names()
    for place, found in public_names().items():
        record[place] = list(dict.fromkeys([*record.get(place, []), *found]))
    lines = [f'"{key}": {json.dumps(record[key], ensure_ascii=False)}' for key in sorted(record)]
    RECORD.write_text("{\n" + ",\n".join(lines) + "\n}\n", "utf-8")
    application.exitQgis()
