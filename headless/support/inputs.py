"""The values of one call's parameters, as `logistics` takes them."""

from __future__ import annotations

import datetime
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

import geopandas as gpd
import pandas as pd
import shapely

from sitesupply.headless.support.layer_reading import (
    Layer,
    Source,
    layer_of_frame,
    read_layer,
    read_roads,
)
from sitesupply.headless.support.logged import LoggedProgress
from sitesupply.headless.support.projection import transform
from sitesupply.logistics.errors import InputError, Problems
from sitesupply.logistics.ground import Ground
from sitesupply.logistics.parameters.options import read_road_options, read_table_options
from sitesupply.logistics.parameters.parameter import Parameter, Takes, plain_number, unknown_name
from sitesupply.logistics.progress import Progress, Recorder, checkpoint
from sitesupply.logistics.tables.files import load_tables, table_files
from sitesupply.logistics.tables.frames import raw_from_frame
from sitesupply.logistics.tables.raw import TABLE_ENDINGS, RawTable
from sitesupply.logistics.tables.reading import TableReader
from sitesupply.logistics.tables.schema import Table

File = str | Path
Data = pd.DataFrame | File
"""A frame, or the path of a file. A GeoDataFrame may be in any CRS."""

_WORKBOOKS_NOT_READ = (".xls", ".xlsb", ".numbers")


class Inputs:
    """A `logistics.parameters.values.Values`. Names are the plugin's, in any letter case."""

    def __init__(
        self, declared: Mapping[str, Parameter], progress: Progress | None, /, **given: Any
    ) -> None:
        self._declared = declared
        self._given: dict[str, Any] = {}
        self.log = Recorder(progress or LoggedProgress())
        """All that the run has said so far."""
        problems = Problems()
        for name, value in given.items():
            with problems.catching():
                if name.upper() not in declared:
                    raise InputError(unknown_name(name.lower(), map(str.lower, declared)))
                if self.given(name.upper()):
                    raise InputError(f"{name.upper()} is given twice. Remove one.")
                self._given[name.upper()] = declared[name.upper()].read(value)
        problems.raise_if_any()
        checkpoint(self.log, 0)

    def declares(self, name: str) -> bool:
        return name in self._declared

    def given(self, name: str) -> bool:
        return self._given.get(name) is not None

    def value(self, name: str) -> Any:
        return self._given[name] if self.given(name) else self._declared[name].default

    def number(self, name: str) -> float:
        return float(self.value(name))

    def optional_number(self, name: str) -> float | None:
        return self.number(name) if self.given(name) else None

    def integer(self, name: str) -> int:
        return self.value(name)

    def choice(self, name: str) -> int:
        return self.value(name)

    def flag(self, name: str) -> bool:
        return self.value(name)

    def text(self, name: str) -> str | None:
        return self.value(name)

    def date(self, name: str) -> datetime.date | None:
        return self.value(name)

    def is_frame(self, name: str) -> bool:
        return isinstance(self.value(name), pd.DataFrame | gpd.GeoSeries)

    def source(self, name: str) -> Source:
        if not self.given(name):
            raise InputError(f"{name} is not given. Name a file.")
        return Source.named(self.value(name), name)

    def table(self, name: str) -> pd.DataFrame:
        """A validated frame. The first call reads all tables, to report their faults together."""
        if name not in self._tables:
            raise InputError(f"{name} is not given. Name a table.")
        return self._tables[name]

    def optional_table(self, name: str) -> pd.DataFrame | None:
        return self._tables.get(name)

    def layer(self, name: str, table: Table, picked: dict[str, str] | None = None) -> pd.DataFrame:
        return self.reader.read(self.raw_tables(name, table), table, picked)

    def raw_tables(self, name: str, table: Table) -> list[RawTable]:
        if self.is_frame(name):
            layer = layer_of_frame(self.value(name), name)
        elif _is_table_file((source := self.source(name)).path):
            return load_tables(source.path, table, self.reader.options, self.log, source.layer)
        else:
            layer = read_layer(source, table.shape, self.log)
        return [raw_from_frame(layer.frame, layer.file, layer.crs)]

    def files(self) -> list[Path]:
        """Every file that the run reads. Those that are missing are reported together."""
        problems, paths = Problems(), []
        for name, parameter in self._declared.items():
            if parameter.takes in (Takes.FILE, Takes.FILES) and self._names_files(name):
                value = self.value(name)
                for each in value if parameter.takes is Takes.FILES else [value]:
                    with problems.catching():
                        path = Source.named(each, name).path
                        is_table = parameter.table and _is_table_file(path)
                        paths += table_files(path) if is_table else [path]
        problems.raise_if_any()
        return paths

    @cached_property
    def roads(self) -> Layer:
        if self.is_frame("ROADS"):
            roads = layer_of_frame(self.value("ROADS"), "ROADS")
        else:
            roads = read_roads(self.source("ROADS"), read_road_options(self).fields, self.log)
        checkpoint(self.log)
        if "geometry" not in roads.frame:
            raise InputError(f"{roads.file}: it has no geometry. Give a line layer of roads.")
        return roads

    @cached_property
    def ground(self) -> Ground:
        """The run's plane: the roads' own CRS, where that is in true metres."""
        crs = self.roads.crs if self.given("ROADS") else None
        ground = Ground(transform, [crs] if crs else [], self.log)
        if crs:
            first = self.roads.frame["geometry"][:20].to_numpy(dtype=object, na_value=None)
            x, y = shapely.get_coordinates(first).T
            positions = zip(*ground.lonlat_of(x, y, crs), strict=True)
            on_earth = ((lon, lat) for lon, lat in positions if abs(lon) <= 180 and abs(lat) <= 90)
            ground.landmark = next(on_earth, None)
        return ground

    @cached_property
    def reader(self) -> TableReader:
        return TableReader(self.ground, read_table_options(self), self.log)

    def _names_files(self, name: str) -> bool:
        is_figure = name == "LAND_COST" and plain_number(self.value(name)) is not None
        return self.given(name) and not self.is_frame(name) and not is_figure

    @cached_property
    def _tables(self) -> dict[str, pd.DataFrame]:
        problems, frames = Problems(), {}
        self.reader  # noqa: B018 - a fault in the roads is raised once, not for each table
        for name, declared in self._declared.items():
            if declared.table and self.given(name):
                picks = {c: self.text(declared.picker_name(c)) for c in declared.table.names}
                picked = {column: header for column, header in picks.items() if header}
                with problems.catching():
                    frames[name] = self.layer(name, declared.table, picked)
        problems.raise_if_any()
        return frames


def _is_table_file(path: Path) -> bool:
    ending = path.suffix.lower()
    return ending != ".gdb" if path.is_dir() else ending in (*TABLE_ENDINGS, *_WORKBOOKS_NOT_READ)
