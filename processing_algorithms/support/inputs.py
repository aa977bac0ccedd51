"""The values of one run's parameters, as `logistics` takes them."""

from __future__ import annotations

import math
from datetime import date
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd
from qgis.core import QgsProcessingContext, QgsProcessingFeatureSource

from sitesupply.logistics.errors import InputError, Problems
from sitesupply.logistics.ground import Ground
from sitesupply.logistics.parameters.options import read_table_options
from sitesupply.logistics.progress import Recorder
from sitesupply.logistics.tables.files import table_files
from sitesupply.logistics.tables.raw import RawTable, ReadOptions
from sitesupply.logistics.tables.reading import TableReader
from sitesupply.logistics.tables.schema import Table
from sitesupply.processing_algorithms.support.layer_reading import (
    landmark_of,
    raw_from_source,
    raws_from_file,
)
from sitesupply.processing_algorithms.support.main_thread import ProjectCopies
from sitesupply.processing_algorithms.support.parameters import (
    Custom,
    Declaration,
    FileInput,
    LayerInput,
    TableInput,
)
from sitesupply.processing_algorithms.support.projection import QgisTransform, crs_text
from sitesupply.processing_algorithms.support.sources import (
    foreign_path,
    open_layer,
    package_layer,
    table_file,
    value_path,
    whole_file,
)
from sitesupply.processing_algorithms.support.typed_shapes import with_shapes_as_layers
from sitesupply.ui import compat


class Inputs:
    """An optional input that was left empty reads as None."""

    def __init__(
        self,
        algorithm: Any,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        progress: Recorder,
        project: ProjectCopies,
    ) -> None:
        self._algorithm = algorithm
        self._declared: dict[str, Declaration] = algorithm.all_declarations()
        self._parameters = {
            name: str(value) if isinstance(value, Path) else value
            for name, value in with_shapes_as_layers(parameters, self._declared.values()).items()
        }
        self.context = context
        self.project = project
        self.log = progress
        """All that the run has said so far."""

    def declares(self, name: str) -> bool:
        return name in self._declared

    def given(self, name: str) -> bool:
        value = self._parameters.get(name)
        return not (compat.is_null(value) or (isinstance(value, str | list) and len(value) == 0))

    def read(self, name: str, method: str, *arguments: Any) -> Any:
        """Any of QGIS's own readers: `read("LOCATION", "parameterAsPoint", crs)`."""
        return getattr(self._algorithm, method)(self._parameters, name, self.context, *arguments)

    def number(self, name: str) -> float:
        value = self.read(name, "parameterAsDouble")
        if not math.isfinite(value):
            raise InputError(f"{name} is {value}. Give an ordinary number.")
        return value

    def optional_number(self, name: str) -> float | None:
        return self.number(name) if self.given(name) else None

    def integer(self, name: str) -> int:
        return self.read(name, "parameterAsInt")

    def choice(self, name: str) -> int:
        return self.read(name, "parameterAsEnum")

    def flag(self, name: str) -> bool:
        return self.read(name, "parameterAsBoolean")

    def text(self, name: str) -> str | None:
        return self.read(name, "parameterAsString").strip() or None

    def date(self, name: str) -> date | None:
        day = self.read(name, "parameterAsDateTime").date()
        return day.toPyDate() if day.isValid() else None

    def path(self, name: str) -> Path | None:
        text = self.read(name, "parameterAsFile") if self.given(name) else ""
        return Path(text) if text else None

    def file_behind(self, name: str) -> Path | None:
        """The file that a FileOrLayerInput is, or None if its features are to be read."""
        value = self._parameters.get(name)
        file = table_file(value, self.context)
        return file.path if file and not file.sheet else foreign_path(value)

    def source(self, name: str) -> QgsProcessingFeatureSource:
        source = self.read(name, "parameterAsSource")
        if source is None:
            raise InputError(
                f"{name}: QGIS cannot open '{self._parameters.get(name, '')}'. "
                "Choose a layer, or check the file's path."
            )
        return source

    def whole_file(self, name: str) -> Path | None:
        """The file behind a layer parameter, if reading it gives the same as reading the layer."""
        return whole_file(self._parameters.get(name), self.context)

    def package_layer(self, name: str) -> str:
        """What a layer parameter is called in its GeoPackage."""
        return package_layer(self._parameters[name], self.context)

    def source_path(self, name: str) -> Path | None:
        """The file or folder that a layer or table comes from, if any."""
        return value_path(self._parameters.get(name), self.context)

    def file_name(self, name: str) -> str:
        """What messages call a layer or file: its file's name, else its name in QGIS."""
        value = self._parameters.get(name)
        if path := value_path(value, self.context):
            return path.name
        layer = open_layer(value, self.context)
        return f"Layer '{layer.name()}'" if layer is not None and layer.name() else name

    def table(self, name: str) -> pd.DataFrame:
        """A validated frame. The first call reads all tables, to report their faults together."""
        if name not in self._tables:
            raise InputError(f"{name} is empty. Choose a layer or a file.")
        return self._tables[name]

    def optional_table(self, name: str) -> pd.DataFrame | None:
        return self._tables.get(name)

    def layer(self, name: str, table: Table, picked: dict[str, str] | None = None) -> pd.DataFrame:
        """Any layer parameter, read as `table`. `picked` maps its columns to the layer's fields."""
        return self.reader.read(self.raw_tables(name, table), table, picked)

    def raw_tables(self, name: str, table: Table) -> list[RawTable]:
        """A table parameter's cells, for the few that must look before they read."""
        if file := table_file(self._parameters.get(name), self.context, table.shape):
            return raws_from_file(file, table, self.read_options, self.log)
        source = self.source(name)
        layer = open_layer(self._parameters.get(name), self.context)
        return [raw_from_source(source, self.file_name(name), self.log, layer)]

    def files(self) -> list[Path]:
        """Every file that the run reads, so that no output replaces one."""
        paths = []
        for name, declaration in self._declared.items():
            if isinstance(declaration, TableInput | LayerInput | FileInput | Custom):
                value = self._parameters.get(name)
                for each in value if isinstance(value, list) else [value]:
                    if path := value_path(each, self.context):
                        is_table = isinstance(declaration, TableInput) and path.suffix != ".gdb"
                        paths += table_files(path) if is_table else [path]
        return paths

    def layers_read(self, package: Path) -> set[str]:
        """The layers of a GeoPackage that the run reads, in lower case."""
        return {
            self.package_layer(name).lower()
            for name, declaration in self._declared.items()
            if isinstance(declaration, TableInput | LayerInput)
            and (path := self.source_path(name))
            and package.exists()
            and package.samefile(path)
        }

    @cached_property
    def ground(self) -> Ground:
        """The run's plane: the roads' own CRS, where that is in true metres."""
        roads = self.read("ROADS", "parameterAsSource") if self._has_roads() else None
        preferred = crs_text(roads.sourceCrs()) if roads is not None else None
        transform = QgisTransform(self.context.transformContext())
        ground = Ground(transform, [preferred] if preferred else [], self.log)
        ground.landmark = landmark_of(roads, ground) if roads is not None else None
        return ground

    @cached_property
    def read_options(self) -> ReadOptions:
        return read_table_options(self)

    @cached_property
    def reader(self) -> TableReader:
        return TableReader(self.ground, self.read_options, self.log)

    def _has_roads(self) -> bool:
        return self.declares("ROADS") and self.given("ROADS")

    @cached_property
    def _tables(self) -> dict[str, pd.DataFrame]:
        problems = Problems()
        frames = {}
        for name, declared in self._declared.items():
            if isinstance(declared, TableInput) and self.given(name):
                picks = {c: self.text(declared.picker_name(c)) for c in declared.table.names}
                picked = {column: header for column, header in picks.items() if header}
                with problems.catching():
                    frames[name] = self.layer(name, declared.table, picked)
        problems.raise_if_any()
        return frames
