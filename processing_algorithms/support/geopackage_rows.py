"""A GeoPackage layer's rows straight from SQLite, several times as fast as through QGIS.

GDAL's Arrow stream is as fast, but can crash on GeoPackages before GDAL 3.11.
"""

from __future__ import annotations

import sqlite3
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path
from typing import Any

from sitesupply.logistics.progress import Progress, checkpoint

# A geometry is WKB after a header, whose size follows from bits 1 to 3 of its fourth byte.
_HEADER_BYTES = (8, 40, 56, 56, 72)
_PLAIN_TYPES = ("TEXT", "INT", "MEDIUMINT", "SMALLINT", "REAL", "DOUBLE", "FLOAT")
_ROWS_PER_CHECK = 5000


def stored_rows(
    path: Path, layer: str, fields: Sequence[str], count: int, progress: Progress
) -> tuple[list[Any], list[bytes | None]] | None:
    """The cells, row after row, and the geometries as WKB.

    None unless they are sure to be what QGIS shows: `count` rows of plain texts and numbers.
    """
    cells: list[Any] = []
    shapes: list[bytes | None] = []
    try:
        with closing(sqlite3.connect(f"{path.resolve().as_uri()}?mode=ro", uri=True)) as package:
            types = dict(package.execute("SELECT name, type FROM pragma_table_info(?)", [layer]))
            if not all(types[name].upper().startswith(_PLAIN_TYPES) for name in fields):
                return None
            rows = package.execute(_query(package, layer, fields))
            while batch := rows.fetchmany(_ROWS_PER_CHECK):
                checkpoint(progress, len(shapes) / max(count, 1))
                shapes += [(x := row[0]) and x[_HEADER_BYTES[x[3] >> 1 & 7] :] for row in batch]
                cells += [cell for row in batch for cell in row[1:]]
    except (sqlite3.Error, LookupError, TypeError, ValueError):
        return None
    return (cells, shapes) if len(shapes) == count else None


def _query(package: sqlite3.Connection, layer: str, fields: Sequence[str]) -> str:
    ((geometry,),) = package.execute(
        "SELECT column_name FROM gpkg_geometry_columns WHERE lower(table_name) = lower(?)", [layer]
    )
    # Names cannot be parameters of a query, so they are quoted.
    table, *columns = ('"' + name.replace('"', '""') + '"' for name in (layer, geometry, *fields))
    return f"SELECT {', '.join(columns)} FROM {table}"  # nosec B608
