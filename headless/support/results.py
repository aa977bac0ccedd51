"""From the frames of `logistics` to what a caller gets."""

from __future__ import annotations

from dataclasses import dataclass, fields
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd

from sitesupply.headless.support.inputs import Inputs
from sitesupply.logistics.ground import LONLAT, Ground
from sitesupply.logistics.progress import checkpoint
from sitesupply.logistics.tables.frames import plain_values, stored_frame
from sitesupply.logistics.tables.schema import Kind, Shape, Table


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Result:
    messages: tuple[str, ...] = ()
    """The facts and assumptions that the run logged."""
    warnings: tuple[str, ...] = ()
    """What to check before trusting the result."""

    def __repr__(self) -> str:
        values = {each.name: getattr(self, each.name) for each in fields(self)}
        parts = (f"{name}={_brief(value)}" for name, value in values.items() if name[0] != "_")
        return f"{type(self).__name__}({', '.join(parts)})"


def said(inputs: Inputs) -> dict[str, Any]:
    """Ends a run, and gives the fields of `Result`."""
    checkpoint(inputs.log, 1)
    return {"messages": tuple(inputs.log.messages), "warnings": tuple(inputs.log.warnings)}


def output_frame(frame: pd.DataFrame, table: Table, ground: Ground) -> pd.DataFrame:
    """The columns that the plugin writes. A table with a shape becomes a GeoDataFrame."""
    stored = stored_frame(frame, table, ground)
    columns = {each.name: _typed(stored[each.name], each.kind) for each in table.stored_columns}
    if table.shape is Shape.NONE:
        return pd.DataFrame(columns)
    geometry = gpd.GeoSeries(stored["geometry"].to_numpy(), crs=ground.crs or LONLAT)
    return gpd.GeoDataFrame(columns, geometry=geometry.force_2d())


def _typed(series: pd.Series, kind: Kind) -> pd.Series:
    values = pd.Series(plain_values(series), dtype=object)
    if kind is Kind.TEXT:
        return pd.Series([None if text is None else str(text) for text in values], dtype=object)
    if kind is Kind.DATE:
        return pd.to_datetime(values).astype("datetime64[ns]").dt.normalize()
    # An infinite limit is no limit, which the tables write as an empty cell.
    numbers = values.astype(float).replace([np.inf, -np.inf], np.nan)
    if kind is Kind.NUMBER:
        return numbers
    return numbers.round().astype("Int64" if kind is Kind.INTEGER else "boolean")


def _brief(value: Any) -> str:
    if isinstance(value, pd.DataFrame | np.ndarray):
        return f"<{len(value):,} rows>"
    is_long = isinstance(value, tuple | dict) and len(repr(value)) > 60
    return f"<{len(value)} items>" if is_long else repr(value)
