"""Using the panel as a planner does."""

import time

from qgis.core import QgsProject
from qgis.PyQt.QtCore import QCoreApplication, Qt, QTimer
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication, QLineEdit

LEFT = Qt.MouseButton.LeftButton


def click(button):
    assert button.isVisible() and button.isEnabled()
    QTest.mouseClick(button, LEFT)


def click_point(chart, point):
    QTest.mouseClick(chart, LEFT, pos=chart.position(point).toPoint())


def open_tab(panel, index):
    bar = panel.tabs.tabBar()
    QTest.mouseClick(bar, LEFT, pos=bar.tabRect(index).center())


def choose(box, text):
    """Open a combo box and walk to the entry that begins with the text."""
    box.showPopup()
    box.hidePopup()
    wanted = box.findText(text, Qt.MatchFlag.MatchStartsWith)
    assert wanted >= 0, text
    while box.currentIndex() != wanted:
        QTest.keyClick(box, Qt.Key.Key_Down if box.currentIndex() < wanted else Qt.Key.Key_Up)


def type_into(editor, text):
    editor.selectAll()
    QTest.keyClicks(editor, text)


def answer_file_dialog(path):
    """Type a path into the file dialog that the next click opens."""

    def answer():
        dialog = QApplication.activeModalWidget()
        name = dialog.findChild(QLineEdit, "fileNameEdit")
        name.setText(str(path))
        QTest.keyClick(name, Qt.Key.Key_Enter)
        dialog.close()  # if it refused the path, the test is to fail and not to wait

    QTimer.singleShot(0, answer)


def wait(panel):
    deadline = time.monotonic() + 240
    while panel.runner.busy:
        assert time.monotonic() < deadline
        time.sleep(0.01)
        QCoreApplication.processEvents()
    for _ in range(3):
        QCoreApplication.processEvents()


def groups():
    return QgsProject.instance().layerTreeRoot().findGroups()


def layer_named(name):
    (layer,) = QgsProject.instance().mapLayersByName(name)
    return layer
