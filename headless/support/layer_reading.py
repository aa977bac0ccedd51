"""From a layer in a file, or a caller's frame, to a plain frame and its CRS."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd
import pyogrio
import shapely
from pyogrio.errors import DataLayerError, DataSourceError

from sitesupply.headless.support.projection import crs_text
from sitesupply.logistics import limits
from sitesupply.logistics.errors import InputError
from sitesupply.logistics.ground import LONLAT
from sitesupply.logistics.progress import Progress
from sitesupply.logistics.roads.tags import fields_to_read
from sitesupply.logistics.tables.schema import Shape
from sitesupply.logistics.wording import listing

_OSM_ENDINGS = (".pbf", ".osm")


@dataclass(frozen=True)
class Source:
    """A file, and perhaps one layer or sheet of it."""

    path: Path
    layer: str | None = None

    @classmethod
    def named(cls, value: Any, parameter: str) -> Source:
        """From a path, or from a text such as "town.gpkg|layername=roads"."""
        if not isinstance(value, str | os.PathLike):
            raise InputError(f"{parameter} is a {type(value).__name__}. Give the path of a file.")
        name, bar, rest = os.fspath(value).partition("|")
        if bar and (not rest.startswith("layername=") or "|" in rest):
            raise InputError(f"{parameter} is '{value}'. Only layername=NAME may follow the |.")
        # Unlike Path.exists, this takes a name that is too long for a file.
        if not os.path.exists(name):  # noqa: PTH110
            raise InputError(f"{parameter}: there is no file {name}. Check the path.")
        return cls(Path(name).absolute(), rest.removeprefix("layername=") or None)


@dataclass(frozen=True)
class Layer:
    file: str
    """What messages call it."""
    frame: pd.DataFrame
    crs: str | None


def layer_of_frame(given: pd.DataFrame | gpd.GeoSeries, name: str) -> Layer:
    """A copy whose geometry is the column `geometry`, and whose named index is a column too."""
    if isinstance(given, gpd.GeoSeries):
        given = gpd.GeoDataFrame(geometry=given)
    frame, crs = pd.DataFrame(given), None
    if isinstance(given, gpd.GeoDataFrame) and given.active_geometry_name in given.columns:
        crs = crs_text(given.crs)
        frame = frame.drop(columns=[given.active_geometry_name, "geometry"], errors="ignore")
        frame["geometry"] = given.geometry.to_numpy()
    elif "geometry" in frame and not shapely.is_valid_input(_objects(frame["geometry"])).all():
        raise InputError(f"{name}, column 'geometry': it holds no shapes. Give a GeoDataFrame.")
    levels = [level for level in frame.index.names if level and level not in frame.columns]
    frame = frame.reset_index(level=levels) if levels else frame
    return Layer(name, frame.reset_index(drop=True).rename(columns=str), crs)


def read_layer(source: Source, shape: Shape, progress: Progress) -> Layer:
    with _reading(source.path, progress):
        layer = _layer_name(source, shape)
        result = _read(source.path, layer=layer, max_features=limits.TABLE_ROWS + 1, force_2d=True)
    limits.check_table_size(result.file, len(result.frame), result.frame.size)
    return result


def read_roads(source: Source, picked: Mapping[str, str], progress: Progress) -> Layer:
    """The lines with their heights, and only the fields that can matter."""
    with _reading(source.path, progress):
        if source.path.suffix.lower() in _OSM_ENDINGS:
            return _read_highways(source.path, picked)
        layer = _layer_name(source, Shape.LINE)
        columns = fields_to_read(pyogrio.read_info(source.path, layer=layer)["fields"], picked)
        return _read(source.path, layer=layer, columns=columns, max_features=limits.ROAD_LINES + 1)


def _read_highways(path: Path, picked: Mapping[str, str]) -> Layer:
    # GDAL's own index of nodes fails on the unsorted files that Overpass and JOSM write.
    lines = _read(path, layer="lines", where="highway IS NOT NULL", USE_CUSTOM_INDEXING="NO").frame
    return Layer(path.name, lines[[*fields_to_read(lines.columns, picked), "geometry"]], LONLAT)


def _read(path: Path, **options: Any) -> Layer:
    # As text, a time keeps its zone. In UTC, midnight in Europe would fall on the day before.
    about, _, shapes, cells = pyogrio.raw.read(path, datetime_as_string=True, **options)
    frame = pd.DataFrame(dict(zip(about["fields"], cells, strict=True)))
    if shapes is not None:
        with np.errstate(invalid="ignore"):
            frame["geometry"] = shapely.from_wkb(shapes, on_invalid="ignore")
    return Layer(path.name, frame, crs_text(about["crs"]))


def _layer_name(source: Source, shape: Shape) -> str:
    """The layer that was named, or the only one that can be meant."""
    kinds = {name: str(kind).lower() for name, kind in pyogrio.list_layers(source.path)}
    kinds.pop("layer_styles", None)
    fitting = [name for name, kind in kinds.items() if shape.value in kind or "unknown" in kind]
    if source.layer in kinds:
        return str(source.layer)
    if source.layer is None and (len(kinds) == 1 or len(fitting) == 1):
        return (fitting or list(kinds))[0]
    fault = f"there is no layer '{source.layer}'" if source.layer else "no layer is named"
    raise InputError(
        f"{source.path.name}: {fault}. It has {listing(kinds, 30) or 'none'}. "
        f'Name one like this: "{source.path.name}|layername={next(iter(fitting or kinds), "")}".'
    )


@contextmanager
def _reading(path: Path, progress: Progress) -> Iterator[None]:
    """GDAL's failures become input errors, and its warnings go to the log."""
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("ignore")
            warnings.simplefilter("always", RuntimeWarning)
            yield
    except (DataSourceError, DataLayerError, ValueError, OSError) as error:
        reason = str(error).partition(";")[0].replace(f"'{path}' ", "").rstrip(".")
        raise InputError(
            f"{path.name}: the file is damaged, incomplete or no map layer ({reason:.200}). "
            "Export or download it again."
        ) from None
    for text in list(dict.fromkeys(str(each.message) for each in caught))[:5]:
        progress.warning(f"{path.name}: {text}")


def _objects(column: pd.Series) -> np.ndarray:
    return column.to_numpy(dtype=object, na_value=None)
