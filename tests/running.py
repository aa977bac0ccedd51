"""Running algorithms by id in real QGIS, and reading what they gave."""

import csv
import importlib
from dataclasses import dataclass
from pathlib import Path

import processing
import shapely
from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsGeometry,
    QgsProcessingFeedback,
    QgsVectorLayer,
)

from sitesupply.processing_algorithms.support.layer_reading import python_value

UTM = "EPSG:32632"
"""With eastings near 500,000 its metres are true, so results come in the same coordinates."""


class Log(QgsProcessingFeedback):
    def __init__(self):
        super().__init__()
        self.messages, self.warnings, self.errors = [], [], []

    def pushInfo(self, text):  # noqa: N802
        self.messages.append(text)

    def pushWarning(self, text):  # noqa: N802
        self.warnings.append(text)

    def reportError(self, text, fatalError=False):  # noqa: N802, N803
        self.errors.append(text)


@dataclass
class Run:
    results: dict
    log: Log

    def __getitem__(self, name):
        return self.results[name]

    def layer(self, name):
        return as_layer(self.results[name])

    def rows(self, name):
        return rows(self.results[name])

    @property
    def warnings(self):
        return "\n".join(self.log.warnings)

    @property
    def messages(self):
        return "\n".join(self.log.messages)


def run(algorithm, log=None, **parameters):
    """Run `sitesupply:algorithm`. Outputs that are not named are temporary."""
    log = log or Log()
    declared = QgsApplication.processingRegistry().algorithmById(f"sitesupply:{algorithm}")
    temporary = {
        output.name(): "TEMPORARY_OUTPUT"
        for output in declared.destinationParameterDefinitions()
        if output.createByDefault()
    }
    results = processing.run(declared.id(), temporary | as_text(parameters), feedback=log)
    return Run(results, log)


def run_only(algorithm, log=None, **parameters):
    """As `run`, but the outputs that are not named are skipped."""
    declared = QgsApplication.processingRegistry().algorithmById(f"sitesupply:{algorithm}")
    skipped = {output.name(): None for output in declared.destinationParameterDefinitions()}
    return run(algorithm, log, **(skipped | parameters))


def file_outputs(algorithm, folder):
    """Every usual output, as a file in `folder`, which is made."""
    folder.mkdir()
    declared = QgsApplication.processingRegistry().algorithmById(f"sitesupply:{algorithm}")
    outputs = {}
    for output in declared.destinationParameterDefinitions():
        if output.createByDefault():
            ending = {"sink": ".gpkg", "folderDestination": ""}.get(
                output.type(), f".{output.defaultFileExtension()}"
            )
            outputs[output.name()] = str(folder / f"{output.name().lower()}{ending}")
    return outputs


def sample_inputs(algorithm, folder):
    """Its small call in tests/calls, which may write tables into `folder`."""
    call = importlib.import_module(f"sitesupply.tests.calls.{algorithm}")
    return as_text(call.parameters(folder))


def as_text(parameters):
    return {name: str(v) if isinstance(v, Path) else v for name, v in parameters.items()}


def as_layer(source):
    if isinstance(source, QgsVectorLayer):
        return source
    layer = QgsVectorLayer(str(source), Path(str(source)).stem, "ogr")
    assert layer.isValid(), source
    return layer


def rows(source):
    """A layer's features as dicts, with a Shapely "geometry" or None."""
    layer = as_layer(source)
    names = layer.fields().names()
    return [
        dict(zip(names, map(python_value, feature.attributes()), strict=True))
        | {
            "geometry": shapely.from_wkb(bytes(feature.geometry().asWkb()))
            if feature.hasGeometry()
            else None
        }
        for feature in layer.getFeatures()
    ]


def make_layer(records, kind="None", crs=UTM):
    """A memory layer from dicts. A "geometry" is Shapely's or WKT; `kind` is such as "Point"."""
    names = list(dict.fromkeys(name for record in records for name in record if name != "geometry"))
    fields = "&".join(f"field={name}:{_field_type(records, name)}" for name in names)
    layer = QgsVectorLayer(f"{kind}?{fields}", "input", "memory")
    layer.setCrs(QgsCoordinateReferenceSystem(crs or ""))
    features = []
    for record in records:
        feature = QgsFeature(layer.fields())
        feature.setAttributes([record.get(name) for name in names])
        if (geometry := record.get("geometry")) is not None:
            feature.setGeometry(QgsGeometry.fromWkt(getattr(geometry, "wkt", geometry)))
        features.append(feature)
    assert layer.dataProvider().addFeatures(features)[0]
    layer.updateExtents()
    return layer


def _field_type(records, name):
    values = [record[name] for record in records if record.get(name) is not None]
    if values and all(isinstance(v, int | float) and not isinstance(v, bool) for v in values):
        return "double"
    return "string(0)"


def write_csv(path, records):
    names = list(dict.fromkeys(name for record in records for name in record))
    with path.open("w", newline="", encoding="utf-8") as stream:
        writer = csv.DictWriter(stream, names)
        writer.writeheader()
        writer.writerows(records)
    return path
