"""Where one run's results go. No destination is touched before all of them are complete."""

from __future__ import annotations

import re
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from qgis.core import (
    QgsDataSourceUri,
    QgsProcessing,
    QgsProcessingContext,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingUtils,
    QgsVectorLayer,
)

from sitesupply.logistics.errors import OutputError
from sitesupply.logistics.ground import Ground
from sitesupply.logistics.progress import Progress
from sitesupply.logistics.staging import Staging
from sitesupply.logistics.tables.schema import Table
from sitesupply.processing_algorithms.support.layer_writing import (
    memory_layer,
    table_style,
    write_layer,
)
from sitesupply.processing_algorithms.support.parameters import FileOutput, FolderOutput, Output
from sitesupply.processing_algorithms.support.raster_writing import write_raster
from sitesupply.ui import compat
from sitesupply.ui.styles.symbols import Style

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Outputs:
    """Each method does nothing if the user skipped that output."""

    def __init__(
        self,
        algorithm: Any,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        ground: Ground,
        staging: Staging,
        progress: Progress,
    ) -> None:
        self._algorithm = algorithm
        self._declared = algorithm.all_declarations()
        self._parameters = {
            name: QgsProcessing.TEMPORARY_OUTPUT
            for name, declared in self._declared.items()
            if isinstance(declared, Output) and not declared.on_request
        } | {name: str(v) if isinstance(v, Path) else v for name, v in parameters.items()}
        self._context = context
        self._ground = ground
        self._progress = progress
        self._deferred: list[Callable[[], None]] = []
        self.staging = staging
        self.results: dict[str, Any] = {}
        self.styles: dict[str, Style] = {}
        """By layer source: how to draw it if QGIS loads it."""

    def check(self, layers_read: Callable[[Path], set[str]]) -> None:
        """Refuse unusable destinations before the long work.

        `layers_read` names the layers of a GeoPackage that are inputs, in lower case.
        """
        for name, declared in self._declared.items():
            if not (isinstance(declared, Output) and self.wants(name) and self._goes_to_file(name)):
                continue
            destination = self._destination(name)
            if destination.startswith("ogr:"):
                path, layer = _package_and_layer(destination)
                if layer.lower() in layers_read(path):
                    raise OutputError(
                        f"The layer '{layer}' of {path} is an input of this run, and would be "
                        "overwritten. Choose another name for the output."
                    )
            elif isinstance(declared, FolderOutput):
                self.staging.check(Path(destination) / name)
            else:
                self.staging.check(Path(destination))
            if isinstance(declared, FileOutput):
                _check_ending(Path(destination), declared)

    def wants(self, name: str) -> bool:
        return bool(self._destination(name))

    def value(self, name: str, value: float | str | bool | None) -> None:
        plain = value.item() if isinstance(value, np.generic) else value
        self.results[name] = None if plain != plain else plain

    def table(
        self, name: str, frame: pd.DataFrame, table: Table | None = None, style: Style | None = None
    ) -> None:
        """`table` and `style` replace the declared ones, where they depend on the result."""
        if not self.wants(name):
            return
        table = table or self._declared[name].table
        dress = table_style(table, style or self._declared[name].style)
        layer = memory_layer(frame, table, self._ground, self._progress)
        if not self._goes_to_file(name):
            self._deferred.append(lambda: self._fill_sink(name, layer, dress))
            return
        source = self._algorithm.parameterAsOutputLayer(self._parameters, name, self._context)
        if source.startswith("ogr:"):
            path, layer_name = _package_and_layer(source)
            write_layer(layer, self.staging.database(path), dress, self._progress, layer_name)
            actual = f"{path}|layername={layer_name}"
        else:
            actual = source if Path(source).suffix else f"{source}.gpkg"
            write_layer(layer, self.staging.path(Path(actual)), dress, self._progress)
        self._rename_pending(source, actual)
        self.results[name] = actual
        self.styles[actual] = dress

    def raster(
        self,
        name: str,
        values: np.ndarray,
        north_west: tuple[float, float],
        cell_size_m: float,
        style: Style | None = None,
    ) -> None:
        if not self.wants(name):
            return
        style = style or self._declared[name].style
        source = self._algorithm.parameterAsOutputLayer(self._parameters, name, self._context)
        staged = self.staging.path(Path(source))
        write_raster(values, north_west, cell_size_m, self._ground, staged, style)
        self.results[name] = source
        if style is not None:
            self.styles[source] = style

    def file(self, name: str, write: Callable[[Path], object]) -> None:
        """Have `write` make a workbook or another file at the path that it is given."""
        if self.wants(name):
            path = self._file_path(name)
            if not path.suffix:
                path = path.with_suffix(_endings(self._declared[name])[0])
                self.results[name] = str(path)
            write(self.staging.path(path))

    def chart(self, name: str, draw: Callable[[], Figure]) -> None:
        """`draw` is called only if the chart is wanted."""
        if self.wants(name):
            from sitesupply.logistics.report.chart_style import save_chart  # brings Matplotlib

            self.file(name, lambda path: save_chart(draw(), path))

    def folder(self, name: str) -> Path:
        """The folder as the user named it. Write into it through `staging.path`."""
        if not self.wants(name):
            self._parameters[name] = QgsProcessing.TEMPORARY_OUTPUT
        return self._file_path(name)

    def commit(self) -> None:
        for write in self._deferred:
            write()
        self.staging.commit()

    def _file_path(self, name: str) -> Path:
        path = self._algorithm.parameterAsFileOutput(self._parameters, name, self._context)
        self.results[name] = path
        return Path(path)

    def _destination(self, name: str) -> str:
        value: Any = self._parameters.get(name)
        if isinstance(value, QgsProcessingOutputLayerDefinition):
            value = value.sink
        if hasattr(value, "valueAsString"):
            return value.valueAsString(self._context.expressionContext())[0]
        return "" if compat.is_null(value) else str(value)

    def _goes_to_file(self, name: str) -> bool:
        """Memory layers, database servers and appending are left to QGIS."""
        value, destination = self._parameters[name], self._destination(name)
        if isinstance(value, QgsProcessingOutputLayerDefinition) and value.useRemapping():
            return False
        if destination.startswith("ogr:"):
            return ".gpkg" in destination.lower()
        provider, colon, _ = destination.partition(":")
        is_uri = bool(colon) and provider.isalpha() and len(provider) > 1
        return not is_uri and destination != QgsProcessing.TEMPORARY_OUTPUT

    def _fill_sink(self, name: str, layer: QgsVectorLayer, dress: Style) -> None:
        sink, source = self._algorithm.parameterAsSink(
            self._parameters, name, self._context, layer.fields(), layer.wkbType(), layer.crs()
        )
        if sink is None or not (sink.addFeatures(layer.getFeatures()) and sink.flushBuffer()):
            raise OutputError(f"{name} could not be written to {source}. Choose another place.")
        del sink
        self.results[name] = source
        self.styles[source] = dress
        # Scripts get the layer itself, and run no post-processor.
        if self._context.temporaryLayerStore().mapLayer(source) is not None:
            dress(QgsProcessingUtils.mapLayerFromString(source, self._context))

    def _rename_pending(self, source: str, actual: str) -> None:
        if source != actual and self._context.willLoadLayerOnCompletion(source):
            pending = self._context.layersToLoadOnCompletion()
            pending[actual] = pending.pop(source)
            self._context.setLayersToLoadOnCompletion(pending)


def _package_and_layer(destination: str) -> tuple[Path, str]:
    uri = QgsDataSourceUri(destination.removeprefix("ogr:"))
    path = Path(uri.database())
    return path, uri.table() or path.stem


def _endings(declared: FileOutput) -> list[str]:
    return re.findall(r"\*(\.\w+)", declared.file_filter)


def _check_ending(path: Path, declared: FileOutput) -> None:
    if path.suffix and path.suffix.lower() not in (endings := _endings(declared)):
        raise OutputError(
            f"{path.name}: {declared.name} cannot be this kind of file. "
            f"End its name in {' or '.join(endings)}."
        )
