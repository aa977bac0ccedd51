"""Between pandas frames and declared tables."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import shapely

from sitesupply.logistics.ground import Ground
from sitesupply.logistics.tables.raw import RawTable
from sitesupply.logistics.tables.schema import Column, Kind, Shape, Table


def typed_column(column: Column, values: Iterable[Any]) -> pd.Series:
    """Values, with None for the empty ones, in the type that `Column` promises."""
    if column.kind in (Kind.NUMBER, Kind.INTEGER):
        numbers = np.array(list(values), dtype=float)
        always_there = column.required or column.default is not None
        is_whole = column.kind is Kind.INTEGER and always_there and not np.isnan(numbers).any()
        return pd.Series(numbers.astype("int64") if is_whole else numbers)
    series = pd.Series(list(values), dtype=object)
    if column.kind is Kind.TEXT:
        # Always objects: pandas 3 would turn None into NaN, which is true in a condition.
        return series
    if column.kind is Kind.DATE:
        return pd.to_datetime(series).astype("datetime64[ns]")
    return series.astype(bool)


def typed_frame(table: Table, records: Sequence[Mapping[str, Any]]) -> pd.DataFrame:
    """The table's columns, with a row for each record. What a record lacks is empty."""
    return pd.DataFrame(
        {c.name: typed_column(c, (each.get(c.name) for each in records)) for c in table.columns}
    )


def empty_frame(table: Table) -> pd.DataFrame:
    frame = typed_frame(table, ())
    if table.shape is not Shape.NONE:
        frame["geometry"] = pd.Series([], dtype=object)
    return frame


def plain_values(series: pd.Series) -> list[Any]:
    """Python's own values, with None for every kind of missing one."""
    missing = series.isna().tolist()
    return [
        None if gone else value.item() if isinstance(value, np.generic) else value
        for value, gone in zip(series.tolist(), missing, strict=True)
    ]


def raw_from_frame(frame: pd.DataFrame, file: str, crs: str | None = None) -> RawTable:
    positions = [i for i, name in enumerate(frame.columns) if name != "geometry"]
    columns = [plain_values(frame.iloc[:, position]) for position in positions]
    body = list(zip(*columns, strict=True)) if columns else [()] * len(frame)
    header = [str(frame.columns[position]) for position in positions]
    geometry = [None, *plain_values(frame["geometry"])] if "geometry" in frame else None
    return RawTable(file, [header, *body], first_row=0, geometry=geometry, crs=crs)


def stored_frame(frame: pd.DataFrame, table: Table, ground: Ground) -> pd.DataFrame:
    """What is written of a result: `table.stored_columns` in their order, then any geometry."""
    stored = pd.DataFrame(frame)[list(table.names)].reset_index(drop=True)
    geometry = np.full(len(frame), None, dtype=object)
    if table.shape is not Shape.NONE and "geometry" in frame:
        geometry[:] = plain_values(frame["geometry"])
    if table.shape is Shape.POINT:
        lonlat = ground.unproject(geometry)
        stored["lon"] = shapely.get_x(lonlat).round(8)
        stored["lat"] = shapely.get_y(lonlat).round(8)
    if table.format_version is not None:
        stored["format_version"] = table.format_version
    if table.shape is not Shape.NONE:
        stored["geometry"] = geometry
    return stored
