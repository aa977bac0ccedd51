"""Finds enum members that are named without their enum, as in `Qt.UTC` for `Qt.TimeSpec.UTC`.

Qt 5 takes both, and Qt 6, and so QGIS 4, only the second. Each name is looked up in the installed
bindings. The arguments are files and folders.
"""

from __future__ import annotations

import ast
import enum
import importlib
import sys
from collections.abc import Iterator
from pathlib import Path


def imported_from_qgis(tree: ast.Module) -> dict[str, object]:
    """What the file's names stand for, including its own subclasses of QGIS's and Qt's."""
    known: dict[str, object] = {}
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom) and (node.module or "").partition(".")[0] == "qgis":
            for alias in node.names:
                known[alias.asname or alias.name] = _member(node.module or "", alias.name)
    for node in ast.walk(tree):
        if isinstance(node, ast.ClassDef) and node.bases:
            known[node.name] = _resolved(node.bases[0], known)
    return known


def unscoped_enums(source: str) -> Iterator[tuple[int, str]]:
    """The line of each, and how to spell it."""
    tree = ast.parse(source)
    known = imported_from_qgis(tree)
    for statement in tree.body:
        is_class = isinstance(statement, ast.ClassDef)
        names = known | {"self": known.get(statement.name)} if is_class else known
        for node in ast.walk(statement):
            if isinstance(node, ast.Attribute):
                owner = _resolved(node.value, names)
                kind = type(getattr(owner, node.attr, None))
                if isinstance(owner, type) and _is_enum(kind) and owner is not kind:
                    yield node.lineno, f"{kind.__qualname__}.{node.attr}"


def _member(module: str, name: str) -> object:
    try:
        return importlib.import_module(f"{module}.{name}")
    except ImportError:
        return getattr(importlib.import_module(module), name, None)


def _resolved(node: ast.expr, names: dict[str, object]) -> object:
    if isinstance(node, ast.Attribute):
        return getattr(_resolved(node.value, names), node.attr, None)
    return names.get(node.id) if isinstance(node, ast.Name) else None


def _is_enum(kind: type) -> bool:
    return issubclass(kind, enum.Enum) or type(kind).__name__ == "enumtype"


def main(paths: list[Path]) -> int:
    files = [file for path in paths for file in (path.rglob("*.py") if path.is_dir() else [path])]
    faults = [
        f"{file}:{line}: QGIS 4 needs the enum's name: {spelling}"
        for file in sorted(files)
        for line, spelling in unscoped_enums(file.read_text(encoding="utf-8"))
    ]
    print("\n".join(faults) or "All enums are scoped.")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main([Path(argument) for argument in sys.argv[1:]]))
