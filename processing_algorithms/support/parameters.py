"""What an algorithm declares: its inputs, options and outputs, each with help.

QGIS imports this when it starts, so nothing here is heavy. Texts are given in English, and
translated here.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

from qgis.core import (
    QgsProcessingOutputBoolean,
    QgsProcessingOutputNumber,
    QgsProcessingOutputString,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterDateTime,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterFile,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterFolderDestination,
    QgsProcessingParameterNumber,
    QgsProcessingParameterRasterDestination,
    QgsProcessingParameterString,
)

from sitesupply.logistics.tables.schema import Shape, Table
from sitesupply.ui import compat
from sitesupply.ui.styles.symbols import Style
from sitesupply.ui.translation import tr

LAYER_TYPES = {
    Shape.NONE: compat.ANY_TABLE,
    Shape.POINT: compat.POINT_LAYER,
    Shape.LINE: compat.LINE_LAYER,
    Shape.POLYGON: compat.POLYGON_LAYER,
}
PICKER_HELP = "Pick the column only if its header is not recognised."


@dataclass(frozen=True)
class Declaration:
    name: str
    label: str
    help: str
    _: KW_ONLY
    advanced: bool = False

    def add_to(self, algorithm: Any) -> None:
        definition = self.definition(tr(self.label))
        definition.setHelp(tr(self.help))
        if self.advanced:
            definition.setFlags(definition.flags() | compat.ADVANCED)
        algorithm.addParameter(definition)

    def definition(self, label: str) -> Any:
        raise NotImplementedError


@dataclass(frozen=True)
class Custom(Declaration):
    """Any other kind of QGIS parameter: `make(name, label)` returns its definition."""

    make: Callable[[str, str], Any]

    def definition(self, label: str) -> Any:
        return self.make(self.name, label)


@dataclass(frozen=True)
class Number(Declaration):
    """Without a default it may be left empty."""

    default: float | None = None
    _: KW_ONLY
    minimum: float | None = 0
    maximum: float | None = None
    whole: bool = False
    decimals: int = 2
    """How many the dialog shows and takes. Scripts are not held to it."""

    def definition(self, label: str) -> Any:
        kind = compat.INTEGER if self.whole else compat.DOUBLE
        number = QgsProcessingParameterNumber(
            self.name, label, kind, self.default, optional=self.default is None
        )
        number.setMetadata({"widget_wrapper": {"decimals": self.decimals}})
        if self.minimum is not None:
            number.setMinimum(self.minimum)
        if self.maximum is not None:
            number.setMaximum(self.maximum)
        return number


@dataclass(frozen=True)
class Choice(Declaration):
    """Saved models hold the position of an option, so new ones go at the end."""

    options: Sequence[str]
    default: int = 0

    def definition(self, label: str) -> Any:
        options = [tr(option) for option in self.options]
        return QgsProcessingParameterEnum(self.name, label, options, False, self.default)


@dataclass(frozen=True)
class Flag(Declaration):
    default: bool = False

    def definition(self, label: str) -> Any:
        return QgsProcessingParameterBoolean(self.name, label, self.default)


@dataclass(frozen=True)
class Text(Declaration):
    default: str | None = None

    def definition(self, label: str) -> Any:
        return QgsProcessingParameterString(self.name, label, self.default, optional=True)


@dataclass(frozen=True)
class Date(Declaration):
    def definition(self, label: str) -> Any:
        return QgsProcessingParameterDateTime(self.name, label, compat.DATE_ONLY, optional=True)


@dataclass(frozen=True)
class FileInput(Declaration):
    file_filter: str
    _: KW_ONLY
    optional: bool = False

    def definition(self, label: str) -> Any:
        return QgsProcessingParameterFile(
            self.name, label, fileFilter=f"{self.file_filter};;*.* (*.*)", optional=self.optional
        )


@dataclass(frozen=True)
class LayerInput(Declaration):
    """A layer whose columns are the user's own affair, such as roads or an area."""

    shapes: tuple[Shape, ...]
    _: KW_ONLY
    optional: bool = False

    def definition(self, label: str) -> Any:
        types = [LAYER_TYPES[shape] for shape in self.shapes]
        return QgsProcessingParameterFeatureSource(self.name, label, types, optional=self.optional)


@dataclass(frozen=True)
class FileOrLayerInput(LayerInput):
    """A table as a layer, or a file in a format that QGIS does not know, such as a schedule."""

    shapes: tuple[Shape, ...] = (Shape.NONE,)


@dataclass(frozen=True)
class FieldInput(Declaration):
    layer: str
    _: KW_ONLY
    optional: bool = True

    def definition(self, label: str) -> Any:
        return QgsProcessingParameterField(
            self.name, label, parentLayerParameterName=self.layer, optional=self.optional
        )


@dataclass(frozen=True)
class TableInput(Declaration):
    """A declared table: a layer, a CSV, XLSX or ODS file, or a folder of such files."""

    table: Table
    _: KW_ONLY
    optional: bool = False

    def definition(self, label: str) -> Any:
        return QgsProcessingParameterFeatureSource(
            self.name, label, [compat.ANY_TABLE], optional=self.optional
        )

    def picker_name(self, column: str) -> str:
        return f"{self.name}_{column.upper()}_FIELD"

    def pickers(self) -> Iterator[FieldInput]:
        for column in self.table.columns:
            yield FieldInput(
                self.picker_name(column.name),
                f"{tr(self.label)}: {column.name}",
                PICKER_HELP,
                self.name,
                advanced=True,
            )


@dataclass(frozen=True)
class Output(Declaration):
    """A call that does not name an output gets a temporary one, unless it is `on_request`."""

    _: KW_ONLY
    on_request: bool = False


@dataclass(frozen=True)
class TableOutput(Output):
    table: Table
    style: Style | None = None

    def definition(self, label: str) -> Any:
        kind = LAYER_TYPES[self.table.shape]
        return QgsProcessingParameterFeatureSink(
            self.name, label, kind, optional=True, createByDefault=not self.on_request
        )


@dataclass(frozen=True)
class RasterOutput(Output):
    style: Style | None = None

    def definition(self, label: str) -> Any:
        return QgsProcessingParameterRasterDestination(
            self.name, label, optional=True, createByDefault=not self.on_request
        )


@dataclass(frozen=True)
class FileOutput(Output):
    file_filter: str = "PNG (*.png);;SVG (*.svg);;PDF (*.pdf)"

    def definition(self, label: str) -> Any:
        return QgsProcessingParameterFileDestination(
            self.name, label, self.file_filter, optional=True, createByDefault=not self.on_request
        )


@dataclass(frozen=True)
class FolderOutput(Output):
    def definition(self, label: str) -> Any:
        return QgsProcessingParameterFolderDestination(self.name, label, optional=True)


@dataclass(frozen=True)
class ValueOutput(Declaration):
    """A number, text or flag that a model or script can go on with."""

    kind: type = float

    def add_to(self, algorithm: Any) -> None:
        others = {str: QgsProcessingOutputString, bool: QgsProcessingOutputBoolean}
        output = others.get(self.kind, QgsProcessingOutputNumber)
        algorithm.addOutput(output(self.name, tr(self.label)))


@dataclass(frozen=True)
class PathOutput(Declaration):
    """A file whose place the user does not choose. `kind` is QGIS's class for such an output."""

    kind: type

    def add_to(self, algorithm: Any) -> None:
        algorithm.addOutput(self.kind(self.name, tr(self.label)))


SEED = Number(
    "SEED", "Random seed", "The same seed gives the same result.", 1, whole=True, advanced=True
)

READ_OPTIONS = (
    Choice(
        "DECIMAL_MARK",
        "Decimal mark",
        "Settles a number such as 1,200 where nothing else in its table does.",
        ("Detect", "Point (1,200.50)", "Comma (1.200,50)"),
        advanced=True,
    ),
    Choice(
        "DATE_ORDER",
        "Order of day and month",
        "Settles a date such as 03/04/2026 where nothing else in its table does.",
        ("Detect", "Day first (24/03/2027)", "Month first (03/24/2027)"),
        advanced=True,
    ),
    Text(
        "ENCODING",
        "Code page of text files",
        "For files that are not Unicode, such as cp1250 or cp1251. Empty means detect.",
        advanced=True,
    ),
)
"""Every algorithm with a TableInput gets these. One that reads such files otherwise lists them."""
