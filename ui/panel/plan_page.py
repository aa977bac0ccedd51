"""The guided run: what is needed, quotes, roads, Plan."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import QgsApplication, QgsProject
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QPushButton, QWidget

from sitesupply.logistics.project.example import copy_example
from sitesupply.logistics.project.settings_file import EXAMPLE_FOLDER, SETTINGS_FILE, read_settings
from sitesupply.ui.panel import input_map, widgets
from sitesupply.ui.panel import source_field as kinds
from sitesupply.ui.panel.desk import Desk
from sitesupply.ui.panel.fields import DateField, NumberField, PlaceField, TextField
from sitesupply.ui.panel.form import Fold, Form, Rows
from sitesupply.ui.panel.runner import Outcome
from sitesupply.ui.panel.source_field import SourceField
from sitesupply.ui.panel.templates import template_menu
from sitesupply.ui.plan.refreshing import close_surface, reopen_surface
from sitesupply.ui.translation import tr

_FOR_MODELS = ("START", "FINISH", "SCHEDULE", "LINKS", "RULES", "EXTRA_DEMAND")
_USED_WITH = {
    "IFC": ("IFC", "LOCATION", *_FOR_MODELS),
    "SITES": ("SITES", *_FOR_MODELS),
    "DEMAND": ("DEMAND",),
}


class PlanPage(QWidget):
    example_opened = pyqtSignal(Path)
    planned = pyqtSignal(Path)

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk = desk
        self.form = form = Form("planproject")
        self.example = widgets.button(
            tr("Open the example"), self.open_example, "mActionAddMap.svg"
        )
        self.templates = QPushButton(
            QgsApplication.getThemeIcon("mActionOpenTable.svg"), tr("Templates")
        )
        self.templates.setMenu(template_menu(desk, self))
        self.source = widgets.Choices()
        self.source.addItem(tr("One site, from its IFC model"), "IFC")
        self.source.addItem(tr("Several sites, from a table of models"), "SITES")
        self.source.addItem(tr("No model, from a table of demand"), "DEMAND")
        self.more = Fold(tr("More"), form.section(_more_rows(desk)))
        self.load = widgets.icon_button("mActionFileOpen.svg", tr("Fill in from a project.ini"))
        self.clear = widgets.icon_button("mActionFileNew.svg", tr("Empty the form"))
        self.dialog = widgets.button(tr("All options…"), self._open_dialog)
        self.plan = widgets.main_button(tr("Plan"), self._plan)
        steps = widgets.scrolling(
            widgets.row(self.example, self.templates),
            widgets.heading(tr("1  What is needed")),
            self.source,
            form.section(_need_rows(desk)),
            widgets.heading(tr("2  Quotes and roads")),
            form.section(_supply_rows(desk)),
            widgets.heading(tr("3  Consolidation center")),
            form.section(_center_rows()),
            widgets.heading(tr("4  Results")),
            form.section(_result_rows(desk)),
            self.more,
            form.others,
        )
        foot = widgets.row(self.clear, self.load, self.dialog, self.plan)
        widgets.column(steps, widgets.column(foot, margin=6), into=self)
        self.source.currentIndexChanged.connect(self._show_used_fields)
        self.load.clicked.connect(self._load_settings)
        self.clear.clicked.connect(lambda: self._fill({}))
        form.fields["LOCATION"].pick.pressed.connect(self._show_roads)
        desk.runner.started.connect(lambda: self.plan.setEnabled(False))
        desk.runner.finished.connect(lambda: self.plan.setEnabled(True))
        self._show_used_fields()

    def open_example(self) -> Path | None:
        """Returns the folder of the user's copy."""
        if (chosen := self._desk.ask_folder(tr("Choose a folder for the example"))) is None:
            return None
        folder = chosen if chosen.name == EXAMPLE_FOLDER.name else chosen / EXAMPLE_FOLDER.name
        with self._desk.reporting():
            copy_example(folder)
            self._fill_from(folder)
            input_map.show_example(self._desk.host.canvas, folder)
            text = tr("The synthetic example is in the folder {folder}.")
            self._desk.status.say(text.format(folder=folder.name))
            self.example_opened.emit(folder)
            return folder
        return None

    def _load_settings(self) -> None:
        kind = f"{tr('Project settings')} ({SETTINGS_FILE})"
        if path := self._desk.ask_file(tr("Fill in from a project.ini"), kind):
            with self._desk.reporting():
                self._fill_from(path.parent)

    def _fill_from(self, folder: Path) -> None:
        self._fill({"OUTPUT": str(folder / "plan")} | read_settings(folder))

    def _fill(self, values: dict[str, Any]) -> None:
        self.form.fill(values)
        source = next((name for name in _USED_WITH if name in values), "IFC")
        self.source.setCurrentIndex(self.source.findData(source))
        self._desk.status.say("")

    def _show_used_fields(self) -> None:
        for name in set().union(*_USED_WITH.values()):
            self.form.set_used(name, name in _USED_WITH[self.source.currentData()])
        self.more.refresh()

    def _show_roads(self) -> None:
        input_map.show_roads(self._desk.host.canvas, self.form.fields["ROADS"].value())

    def _open_dialog(self) -> None:
        self._desk.host.full_dialog("sitesupply:planproject", self.form.values())

    def _plan(self) -> None:
        with self._desk.reporting():
            self.form.require(self.source.currentData(), "SUPPLIERS", "ROADS", "OUTPUT")
            values = self.form.values() | {"LOAD_LAYERS": False}
            close_surface(QgsProject.instance(), Path(values["OUTPUT"]))
            self._desk.runner.run("planproject", values, self._end)

    def _end(self, outcome: Outcome) -> None:
        reopen_surface(QgsProject.instance())
        if outcome.results is not None:
            self.planned.emit(Path(outcome.results["OUTPUT"]))


def _need_rows(desk: Desk) -> Rows:
    return {
        "IFC": (tr("IFC model"), SourceField(desk, kinds.MODEL)),
        "SITES": (tr("Sites"), SourceField(desk, kinds.TABLE)),
        "DEMAND": (tr("Demand"), SourceField(desk, kinds.TABLES)),
        "LOCATION": (tr("Location"), PlaceField(desk.host.canvas, tr("As in the model"))),
        "START": (tr("Start"), DateField()),
        "FINISH": (tr("Finish"), DateField()),
    }


def _supply_rows(desk: Desk) -> Rows:
    return {
        "SUPPLIERS": (tr("Quotes"), SourceField(desk, kinds.TABLES)),
        "ROADS": (tr("Roads"), SourceField(desk, kinds.LINES)),
        "VEHICLE_WEIGHT": (tr("Truck weight (t)"), NumberField(tr("Ignore limits"))),
    }


def _center_rows() -> Rows:
    return {
        "SETUP_COST": (tr("Setup cost"), NumberField("")),
        "HANDLING_COST": (tr("Handling (per t)"), NumberField("")),
    }


def _result_rows(desk: Desk) -> Rows:
    return {
        "TITLE": (tr("Title"), TextField(tr("After the sites"))),
        "CURRENCY": (tr("Currency"), TextField()),
        "OUTPUT": (tr("Folder"), SourceField(desk, kinds.FOLDER)),
    }


def _more_rows(desk: Desk) -> Rows:
    return {
        "SCHEDULE": (tr("Schedule"), SourceField(desk, kinds.SCHEDULE)),
        "LINKS": (tr("Links to elements"), SourceField(desk, kinds.TABLE)),
        "RULES": (tr("Rules"), SourceField(desk, kinds.TABLE)),
        "EXTRA_DEMAND": (tr("Extra demand"), SourceField(desk, kinds.TABLE)),
        "AVOID": (tr("No trucks in"), SourceField(desk, kinds.AREAS)),
        "EXCLUDE": (tr("No center in"), SourceField(desk, kinds.AREAS)),
    }
