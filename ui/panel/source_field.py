"""The field for a file, a folder or one of the project's layers."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from qgis.core import QgsApplication, QgsIconUtils, QgsProject, QgsVectorLayer, QgsWkbTypes
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtWidgets import QMenu, QToolButton

from sitesupply.ui.panel import widgets
from sitesupply.ui.panel.desk import Desk
from sitesupply.ui.panel.fields import Field
from sitesupply.ui.translation import tr


def _drawn_as(*kinds: str) -> Callable[[QgsVectorLayer], bool]:
    return lambda layer: any(kind in QgsWkbTypes.displayString(layer.wkbType()) for kind in kinds)


@dataclass(frozen=True)
class SourceKind:
    endings: str = ""
    """Empty if it is no file."""
    takes_layer: Callable[[QgsVectorLayer], bool] = lambda layer: False
    takes_folder: bool = False


_TABLE_FILES = "*.csv *.tsv *.txt *.xlsx *.xlsm *.ods *.gpkg *.geojson *.shp"
_MAP_FILES = "*.gpkg *.geojson *.shp *.pbf *.osm *.fgb"
MODEL = SourceKind("*.ifc *.ifczip")
SCHEDULE = SourceKind(f"*.xml *.xer {_TABLE_FILES}", _drawn_as("NoGeometry"))
TABLE = SourceKind(_TABLE_FILES, _drawn_as("NoGeometry", "Point"))
TABLES = SourceKind(_TABLE_FILES, TABLE.takes_layer, takes_folder=True)
LINES = SourceKind(_MAP_FILES, _drawn_as("Line", "Curve"))
AREAS = SourceKind(_MAP_FILES, _drawn_as("Polygon", "Surface"))
FOLDER = SourceKind(takes_folder=True)


class _Sources(widgets.Choices):
    opening = pyqtSignal()

    def showPopup(self) -> None:
        self.opening.emit()
        super().showPopup()


class SourceField(Field):
    """Its value is a path or a layer's id. It shows the name, and the whole path as a tooltip."""

    def __init__(self, desk: Desk, kind: SourceKind, empty: str = "") -> None:
        self.browse = widgets.icon_button("mActionFileOpen.svg", tr("Browse"))
        super().__init__(_Sources(), self.browse)
        self._desk, self._kind = desk, kind
        self.editor.addItem(empty, None)
        self.editor.opening.connect(self._list_layers)
        self.editor.currentIndexChanged.connect(self._announce)
        if kind.endings and kind.takes_folder:
            menu = QMenu(self)
            menu.addAction(tr("A file…"), self._choose_file)
            menu.addAction(tr("A folder of files…"), self._choose_folder)
            self.browse.setMenu(menu)
            self.browse.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        else:
            self.browse.clicked.connect(self._choose_file if kind.endings else self._choose_folder)

    def value(self) -> str | None:
        return self.editor.currentData()

    def set_value(self, text: str | None) -> bool:
        if text and self.editor.findData(text) < 0:
            path = Path(text)
            is_folder = path.is_dir() or not self._kind.endings
            icon = QgsApplication.getThemeIcon("mIconFolder.svg" if is_folder else "mIconFile.svg")
            self.editor.addItem(icon, path.name or text, text)
            self._explain_last(text)
        self.editor.setCurrentIndex(self.editor.findData(text) if text else 0)
        return True

    def _list_layers(self) -> None:
        """A chosen layer stays listed after its removal, so that it is missed and not ignored."""
        for index in range(self.editor.count() - 1, 0, -1):
            is_layer = not Path(self.editor.itemData(index)).is_absolute()
            if is_layer and index != self.editor.currentIndex():
                self.editor.removeItem(index)
        for node in QgsProject.instance().layerTreeRoot().findLayers():
            layer = node.layer()
            fits = isinstance(layer, QgsVectorLayer) and self._kind.takes_layer(layer)
            if fits and self.editor.findData(layer.id()) < 0:
                self.editor.addItem(QgsIconUtils.iconForLayer(layer), layer.name(), layer.id())
                self._explain_last(layer.publicSource())

    def _explain_last(self, source: str) -> None:
        last = self.editor.count() - 1
        self.editor.setItemData(last, widgets.tooltip(source), Qt.ItemDataRole.ToolTipRole)

    def _announce(self) -> None:
        self.editor.setToolTip(self.editor.currentData(Qt.ItemDataRole.ToolTipRole) or "")
        self.changed.emit()

    def _choose_file(self) -> None:
        kinds = f"{tr('Usual files')} ({self._kind.endings});;{tr('All files')} (*)"
        if path := self._desk.ask_file(self.accessibleName(), kinds):
            self.set_value(str(path))

    def _choose_folder(self) -> None:
        if path := self._desk.ask_folder(self.accessibleName()):
            self.set_value(str(path))
