"""What the plugin adds to QGIS's window: a menu, a toolbar button and the dock."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

from qgis.core import QgsProject, QgsSettings
from qgis.PyQt import sip
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtWidgets import QMenu

from sitesupply.plugin.install_dialog import missing_text, show_install_dialog
from sitesupply.ui.icons import PLUGIN_ICON
from sitesupply.ui.translation import tr

if TYPE_CHECKING:
    from sitesupply.ui.panel.dock import Panel

_PANEL_OPEN = "sitesupply/panel_open"


class WindowParts:
    def __init__(self, iface: Any) -> None:
        self._iface = iface
        self.panel: Panel | None = None
        """Built when it is first shown."""
        self.menu = QMenu("SiteSupply", iface.mainWindow())
        self.menu.setIcon(QIcon(PLUGIN_ICON))
        self.toggle = self.menu.addAction(QIcon(PLUGIN_ICON), tr("SiteSupply panel"))
        self.toggle.setCheckable(True)
        self.toggle.triggered.connect(self._set_open)
        self.menu.addAction(tr("Open the example…"), self._open_example)
        self.menu.addSeparator()
        self.menu.addAction(tr("Install missing packages"), self._install)
        iface.pluginMenu().addMenu(self.menu)
        iface.addToolBarIcon(self.toggle)
        # Open at first, so that a new user sees where to begin.
        if QgsSettings().value(_PANEL_OPEN, True, type=bool):
            self._shown_panel()

    def remove(self) -> None:
        self._iface.removeToolBarIcon(self.toggle)
        self._iface.pluginMenu().removeAction(self.menu.menuAction())
        if self.panel is not None:
            self.panel.runner.close()
            self._iface.removeDockWidget(self.panel)
            sip.delete(self.panel)  # now, while its code is still loaded
            self.panel = None
        sip.delete(self.menu)

    def _shown_panel(self) -> Panel:
        if self.panel is None:
            from sitesupply.ui.panel.desk import Host
            from sitesupply.ui.panel.dock import Panel

            canvas, window = self._iface.mapCanvas(), self._iface.mainWindow()
            host = Host(canvas, missing_text, self._install, self._open_dialog, self._open_project)
            self.panel = Panel(host, window)
            self._iface.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, self.panel)
            window.restoreDockWidget(self.panel)
            self.panel.openedStateChanged.connect(self._note_open)
        self.panel.setUserVisible(True)
        self._note_open(True)
        return self.panel

    def _set_open(self, is_open: bool) -> None:
        if is_open:
            self._shown_panel()
        elif self.panel is not None:
            self.panel.close()

    def _note_open(self, is_open: bool) -> None:
        self.toggle.setChecked(is_open)
        QgsSettings().setValue(_PANEL_OPEN, is_open)

    def _open_example(self) -> None:
        panel = self._shown_panel()
        panel.tabs.setCurrentWidget(panel.plan)
        panel.plan.open_example()

    def _install(self) -> None:
        show_install_dialog(self._iface.mainWindow())
        if self.panel is not None:
            self.panel.check_packages()

    def _open_dialog(self, algorithm_id: str, values: dict[str, Any]) -> None:
        import processing

        processing.execAlgorithmDialog(algorithm_id, values)

    def _open_project(self, path: Path) -> None:
        """With its print layout. QGIS first asks whether to save the project that is open."""
        if self._iface.newProject(True) and self._iface.addProject(str(path)):
            for layout in QgsProject.instance().layoutManager().printLayouts()[:1]:
                self._iface.openLayoutDesigner(layout)
