"""The plugin in a window. Each test has a process of its own, as it loads and unloads it."""

import os
import subprocess
import sys

from sitesupply.tests.folders import EXAMPLE

LOADED = """
import sys
from qgis.core import QgsApplication
from qgis.gui import QgsMapCanvas
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QDockWidget, QMainWindow

application = QgsApplication([], True, sys.argv[1])
application.initQgis()
of_qgis = set(sys.modules)  # has Shapely in later versions
from sitesupply import classFactory

class Window(QMainWindow):
    '''The few parts of QGIS's own window that the plugin uses, which only its program has.'''
    def __init__(self):
        super().__init__()
        self.plugins, self.tools = self.menuBar().addMenu("Plugins"), self.addToolBar("Plugins")
        self.setCentralWidget(QgsMapCanvas())
        self.addToolBarIcon, self.removeToolBarIcon = self.tools.addAction, self.tools.removeAction
        self.mapCanvas = self.centralWidget
    def mainWindow(self): return self
    def pluginMenu(self): return self.plugins

window = Window()
window.show()
plugin = classFactory(window)
plugin.initGui()
panel = plugin.window.panel
"""


def check(steps, tmp_path):
    script = f"{LOADED}{steps}\nprint('passed', flush=True)\nimport os; os._exit(0)"
    own_settings = dict.fromkeys(("XDG_CONFIG_HOME", "QGIS_CUSTOM_CONFIG_PATH"), str(tmp_path))
    done = subprocess.run(
        [sys.executable, "-c", script, str(tmp_path)],
        env=os.environ | own_settings | {"PYTHONPATH": os.pathsep.join(sys.path)},
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert "passed" in done.stdout, done.stderr


def test_the_dock_opens_light_and_follows_its_button(tmp_path):
    steps = """
heavy = {"pandas", "shapely", "matplotlib", "scipy", "openpyxl", "ifcopenshell", "highspy"}
loaded = heavy & sys.modules.keys() - of_qgis
assert panel.isVisible() and not loaded, loaded
(menu,) = window.plugins.actions()
assert "Install missing packages" in [action.text() for action in menu.menu().actions()]
button = window.tools.widgetForAction(plugin.window.toggle)
for shown in (False, True):
    QTest.mouseClick(button, Qt.MouseButton.LeftButton)
    assert panel.isVisible() == button.isChecked() == shown
panel.close()
assert not button.isChecked()
plugin.unload()
plugin.initGui()
assert plugin.window.panel is None
"""
    check(steps, tmp_path)


def test_unloading_during_a_run_leaves_nothing_behind(tmp_path):
    steps = f"""
from pathlib import Path
from sitesupply.logistics.project.settings_file import read_settings
panel.plan.source.setCurrentIndex(1)
panel.plan.form.fill(read_settings(Path({str(EXAMPLE)!r})) | {{"OUTPUT": sys.argv[1] + "/plan"}})
QTest.mouseClick(panel.plan.plan, Qt.MouseButton.LeftButton)
assert panel.runner.busy
QTest.qWait(200)
plugin.unload()
QTest.qWait(50)
assert application.taskManager().countActiveTasks() == 0
assert application.processingRegistry().providerById("sitesupply") is None
assert window.findChildren(QDockWidget) == window.plugins.actions() == window.tools.actions() == []
"""
    check(steps, tmp_path)
    assert not (tmp_path / "plan" / "plan.gpkg").exists()


def test_a_result_keeps_its_crs_when_the_thread_of_its_run_has_gone_idle(tmp_path):
    tables = {"DEMAND": "delays/demand.csv", "SUPPLIERS": "quotes.csv", "ROADS": "roads.geojson"}
    call = {name: str(EXAMPLE / file) for name, file in tables.items()}
    steps = f"""
from qgis.core import QgsProcessingAlgRunnerTask, QgsProcessingContext, QgsProcessingFeedback
from sitesupply.processing_algorithms.support.main_thread import task_pool
task_pool().setExpiryTimeout(1)
algorithm = application.processingRegistry().algorithmById("sitesupply:selectsuppliers")
context, feedback, outcome = QgsProcessingContext(), QgsProcessingFeedback(), []
task = QgsProcessingAlgRunnerTask(algorithm, {call!r}, context, feedback)
task.executed.connect(lambda _, made: outcome.append(made))
application.taskManager().addTask(task)
while not outcome:
    QTest.qWait(50)
QTest.qWait(300)
assert "UTM zone 31N" in context.getMapLayer(outcome[0]["ORDERS"]).crs().toWkt()
"""
    check(steps, tmp_path)
