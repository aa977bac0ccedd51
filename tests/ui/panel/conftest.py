import sys

import pytest
from qgis.core import QgsProject
from qgis.gui import QgsLayerTreeMapCanvasBridge, QgsMapCanvas
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QCoreApplication, QObject, QUrl, pyqtSlot
from qgis.PyQt.QtGui import QDesktopServices

from sitesupply.ui.panel.desk import Host
from sitesupply.ui.panel.dock import Panel


class Desktop(QObject):
    """Notes what the panel asks the desktop and the plugin to open."""

    def __init__(self):
        super().__init__()
        self.opened, self.missing = [], ""

    @pyqtSlot(QUrl)
    def open_url(self, url):
        self.opened.append(url.toLocalFile())

    def install(self):
        self.opened.append("installer")


@pytest.fixture(autouse=True)
def errors_in_slots(monkeypatch):
    """They fail the test. Left alone, PyQt would abort the whole run."""
    errors = []
    monkeypatch.setattr(sys, "excepthook", lambda kind, error, trace: errors.append(error))
    yield
    if errors:
        raise errors[0]


@pytest.fixture
def desktop():
    made = Desktop()
    QDesktopServices.setUrlHandler("file", made, "open_url")
    yield made
    QDesktopServices.unsetUrlHandler("file")


@pytest.fixture
def canvas():
    QgsProject.instance().clear()
    made = QgsMapCanvas()
    made.setRenderFlag(False)
    made.resize(600, 400)
    made.show()
    QgsLayerTreeMapCanvasBridge(QgsProject.instance().layerTreeRoot(), made, made)
    yield made
    QCoreApplication.processEvents()
    sip.delete(made)
    QgsProject.instance().clear()


@pytest.fixture
def panel(canvas, desktop):
    def full_dialog(*call):
        desktop.opened.append(call)

    made = Panel(
        Host(canvas, lambda: desktop.missing, desktop.install, full_dialog, desktop.opened.append)
    )
    made.resize(350, 800)
    made.show()
    yield made
    made.runner.close()
    sip.delete(made)
