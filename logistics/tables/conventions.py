"""Working out how a table writes its numbers and dates, from the cells that leave no doubt."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, TypeVar

from sitesupply.logistics.progress import Progress, paced
from sitesupply.logistics.tables.cells import CellReader
from sitesupply.logistics.tables.dates import day_order_noted, day_orders_shown
from sitesupply.logistics.tables.headers import Header
from sitesupply.logistics.tables.numbers import decimal_marks_shown
from sitesupply.logistics.tables.raw import RawTable, ReadOptions
from sitesupply.logistics.tables.schema import Kind, Table

_Convention = TypeVar("_Convention")


def cell_readers(
    table: Table,
    header: Header,
    cells: Mapping[str, Sequence[Any]],
    options: ReadOptions,
    raw: RawTable,
    progress: Progress,
) -> dict[str, CellReader]:
    """A reader for each column that is present."""
    columns = [column for column in table.stored_columns if column.name in header.columns]
    texts = {
        column.name: {cell for cell in paced(cells[column.name], progress) if isinstance(cell, str)}
        for column in columns
        if column.kind in (Kind.NUMBER, Kind.INTEGER, Kind.DATE)
    }
    dates = [column.name for column in columns if column.kind is Kind.DATE]
    marks = {n: decimal_marks_shown(paced(x, progress)) for n, x in texts.items() if n not in dates}
    # Coordinates are pasted from maps, so their points say nothing of how prices are typed.
    table_marks = set().union(*(m for name, m in marks.items() if name not in ("lon", "lat")))
    orders = set().union(*(day_orders_shown(paced(texts[name], progress)) for name in dates))
    noted = (day_order_noted(header.columns[name].note) for name in dates)
    orders |= {order for order in noted if order is not None}
    day_first = _settle(orders, options.day_first)

    readers = {}
    for column in columns:
        shown = marks.get(column.name) or table_marks
        mark = _settle(shown, options.decimal_mark or raw.decimal_mark)
        has_comma = any("," in cell for cell in texts.get(column.name, ()))
        if column.name in ("lon", "lat"):
            mark = "," if has_comma else "."  # never in the thousands
        elif mark is None and not shown and raw.delimiter == "," and not has_comma:
            mark = "."  # those who write decimal commas do not separate cells with commas
        readers[column.name] = CellReader(
            column,
            header.columns[column.name].note,
            mark,
            day_first,
            dots_mean_day_first=day_first is not False and False not in orders,
        )
    return readers


def _settle(shown: set[_Convention], option: _Convention | None) -> _Convention | None:
    """The table's own evidence comes first, as one option serves all the files of a run."""
    return next(iter(shown)) if len(shown) == 1 else option
