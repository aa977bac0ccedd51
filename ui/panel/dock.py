"""The dock, which holds the pages."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsLayerTreeNode, QgsProject
from qgis.gui import QgsDockWidget
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import QStackedWidget, QTabWidget, QWidget

from sitesupply.logistics.report.palette import ALERT
from sitesupply.ui.panel import fronts, widgets
from sitesupply.ui.panel.desk import Desk, Host
from sitesupply.ui.panel.front_page import FrontPage
from sitesupply.ui.panel.plan_page import PlanPage
from sitesupply.ui.panel.results_page import ResultsPage
from sitesupply.ui.panel.runner import Runner
from sitesupply.ui.panel.status import Status
from sitesupply.ui.plan.refreshing import is_plan, top_plan_folder
from sitesupply.ui.translation import tr

_LEAST_WIDTH_PX = 350


class Panel(QgsDockWidget):
    def __init__(self, host: Host, parent: QWidget | None = None) -> None:
        super().__init__("SiteSupply", parent)
        self.setObjectName("SiteSupplyPanel")
        self.setMinimumWidth(_LEAST_WIDTH_PX)
        self.runner = Runner(self)
        self.status = Status(self.runner)
        self._desk = desk = Desk(host, self.runner, self.status)
        self._example: Path | None = None
        self.missing = widgets.label()
        self.install = widgets.main_button(tr("Install…"), host.install)
        self.banner = widgets.card(ALERT, self.missing, self.install)
        self.plan, self.results = PlanPage(desk), ResultsPage(desk)
        self.front_choice = widgets.Choices()
        self.fronts: list[FrontPage] = []
        self.tabs = QTabWidget()
        self.tabs.addTab(self.plan, tr("Plan"))
        self.tabs.addTab(self.results, tr("Results"))
        self.tabs.addTab(self._front_pages(), tr("Cost and carbon"))
        self.setWidget(widgets.column(self.banner, self.tabs, self.status, margin=3))
        self.widget().layout().setStretchFactor(self.tabs, 1)
        self.plan.example_opened.connect(self._keep_example)
        self.plan.planned.connect(self._show_new_plan)
        # A plan also comes with plan.qgz, or from the toolbox. Its group is whole only later.
        self._follow = QTimer(self)
        self._follow.setSingleShot(True)
        self._follow.timeout.connect(self._follow_project)
        QgsProject.instance().layerTreeRoot().addedChildren.connect(self._note_added)
        QgsProject.instance().readProject.connect(self._follow_project)
        self.check_packages()
        self._follow.start()

    def check_packages(self) -> None:
        self.missing.setText(self._desk.host.missing_text())
        self.banner.setVisible(bool(self.missing.text()))

    def _front_pages(self) -> QWidget:
        stack = QStackedWidget()
        for front in (fronts.materials(), fronts.transfers()):
            self.fronts.append(FrontPage(self._desk, front, self._example_folder))
            self.front_choice.addItem(front.title)
            stack.addWidget(self.fronts[-1])
        self.front_choice.currentIndexChanged.connect(stack.setCurrentIndex)
        return widgets.column(widgets.column(self.front_choice, margin=6), stack)

    def _example_folder(self) -> Path | None:
        is_there = self._example is not None and self._example.is_dir()
        return self._example if is_there else self.plan.open_example()

    def _keep_example(self, folder: Path) -> None:
        self._example = folder

    def _show_new_plan(self, folder: Path) -> None:
        self.results.open_plan(folder)
        self._follow.stop()
        self.tabs.setCurrentWidget(self.results)

    def _note_added(self, parent: QgsLayerTreeNode, first: int, last: int) -> None:
        if any(map(is_plan, parent.children()[first : last + 1])):
            self._follow.start()

    def _follow_project(self) -> None:
        if folder := top_plan_folder(QgsProject.instance()):
            with self._desk.reporting():
                self.results.show_figures(folder)
