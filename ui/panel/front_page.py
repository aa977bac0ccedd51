"""A front of cost against carbon, where a click shows that design or plan on the map."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from qgis.PyQt.QtWidgets import QWidget

from sitesupply.logistics.report.palette import CATEGORIES
from sitesupply.ui.panel import widgets
from sitesupply.ui.panel.chart import Chart, Point
from sitesupply.ui.panel.desk import Desk
from sitesupply.ui.panel.fields import TextField
from sitesupply.ui.panel.form import Fold, Form
from sitesupply.ui.panel.front_map import FrontMap
from sitesupply.ui.panel.fronts import Front
from sitesupply.ui.panel.records import Record, records
from sitesupply.ui.panel.runner import Outcome
from sitesupply.ui.panel.source_field import SourceField
from sitesupply.ui.panel.warning_list import WarningList
from sitesupply.ui.panel.weights_form import WeightsForm
from sitesupply.ui.translation import tr

_MANY_POINTS = 150


class FrontPage(QWidget):
    def __init__(self, desk: Desk, front: Front, get_example: Callable[[], Path | None]) -> None:
        super().__init__()
        self._desk, self._front, self._get_example = desk, front, get_example
        self._values: dict[str, Any] = {}
        """Those of the front on show, which a click must use whatever the form says by then."""
        self._rows: dict[int, Record] = {}
        self._mapped: int | None = None
        self._waiting: int | None = None
        self.map = FrontMap(desk.host.canvas, front)
        self.form = Form(front.algorithm)
        tables = {n: (text, SourceField(desk, kind)) for n, (text, kind) in front.inputs.items()}
        options = front.options(desk.host.canvas)
        self.inputs = Fold(tr("Inputs"), self.form.section({**tables, **options}))
        self.inputs.toggle.setChecked(True)
        self.weights = WeightsForm(desk, front.criteria)
        self.weighing = Fold(tr("Weigh what matters (best-worst)"), self.weights)
        self.example = widgets.button(tr("Use the example"), self._use_example, "mActionAddMap.svg")
        self.find = widgets.main_button(tr("Find the trade-offs"), self._find)
        self.dialog = widgets.button(tr("All options…"), self._open_dialog)
        self.chart, self.warnings = Chart(), WarningList(desk.host.canvas)
        self.name, self.figures, self.makeup = (
            widgets.label(bold=True),
            widgets.label(),
            widgets.label(),
        )
        self.details = widgets.button(tr("Work out this plan's details"), self._map_marked)
        self._result = widgets.column(
            widgets.heading(tr("Click a point to see it on the map")),
            self.chart,
            widgets.card(CATEGORIES[0], self.name, self.figures),
            self.makeup,
            self.details,
            self.warnings,
        )
        self._result.hide()
        typed = self.form.section({"WEIGHTS": (tr("Weights"), TextField(tr("Equal")))})
        parts = widgets.scrolling(self.example, self.inputs, self.weighing, typed, self._result)
        foot = widgets.column(widgets.row(self.dialog, self.find), margin=6)
        widgets.column(parts, foot, into=self)
        self.chart.picked.connect(self._pick)
        self.weights.weighed.connect(self._use_weights)
        desk.runner.started.connect(self._set_idle)
        desk.runner.finished.connect(self._set_idle)
        desk.runner.idle.connect(self._map_waiting)

    def fill_from_example(self, folder: Path) -> None:
        tables = folder / self._front.example_folder
        paths = {name: tables / f"{name.lower()}.csv" for name in self._front.inputs}
        paths["ROADS"] = folder / "roads.geojson"
        self.form.fill({name: str(path) for name, path in paths.items() if path.is_file()})

    def _use_example(self) -> None:
        if folder := self._get_example():
            self.fill_from_example(folder)

    def _set_idle(self) -> None:
        for each in (self.find, self.details):
            each.setEnabled(not self._desk.runner.busy)

    def _open_dialog(self) -> None:
        self._desk.host.full_dialog(f"sitesupply:{self._front.algorithm}", self.form.values())

    def _use_weights(self, weights: str) -> None:
        self.form.fields["WEIGHTS"].set_value(weights)
        if self._rows:
            self._find()

    def _find(self) -> None:
        with self._desk.reporting():
            self.form.require(*self._front.required)
            self._run(self.form.values(), None)

    def _run(self, values: dict[str, Any], number: int | None) -> None:
        """For one point, or with None for the recommended one."""
        parameters = values | self._front.outputs | {self._front.number.upper(): number}
        self._desk.runner.run(self._front.algorithm, parameters, partial(self._end, values, number))

    def _end(self, values: dict[str, Any], number: int | None, outcome: Outcome) -> None:
        if outcome.results is None:
            self._waiting = None
        else:
            rows = {row[self._front.number]: row for row in records(outcome.results["FRONT"])}
            if number is None:
                self._waiting = None  # it was a point of the earlier front
                self.inputs.toggle.setChecked(False)
            self._values, self._rows = values, rows
            self._mapped = number or next(n for n, row in rows.items() if row["recommended"])
            if not self.map.show(
                outcome.results, self._mapped, values.get("ROADS"), number is None
            ):
                self._desk.status.say(tr("The tables give no positions, so there is no map."))
            self._plot()
            self.warnings.show_warnings([{"warning": text} for text in outcome.warnings])
            self.details.hide()
            self._result.show()
        if marked := self._waiting or self._mapped:
            self._mark(marked)

    def _plot(self) -> None:
        radius_px = 1.8 if len(self._rows) > _MANY_POINTS else 4

        def point(number: int, row: Record) -> Point:
            place = row["cost"], row[self._front.carbon]
            if row["recommended"]:
                return Point(*place, CATEGORIES[1], number, radius_px=5, name=tr("Recommended"))
            return Point(*place, CATEGORIES[0], number, radius_px=radius_px)

        points = sorted((point(*each) for each in self._rows.items()), key=lambda p: not p.name)
        self.chart.plot([[each] for each in points], tr("Cost"), self._front.carbon_title)

    def _mark(self, number: int) -> None:
        row = self._rows[number]
        self.chart.mark(next(line[0] for line in self.chart.lines if line[0].key == number))
        title = self._front.group_title.format(number=number)
        self.name.setText(tr("{title} of {count}").format(title=title, count=len(self._rows)))
        self.figures.setText(self._front.describe(row))
        self.makeup.setText((row.get("alternatives") or "").replace("; ", "\n"))
        self.makeup.setVisible(bool(self.makeup.text()))

    def _pick(self, number: int) -> None:
        self._mark(number)
        if self.map.switch_to(number):
            self._mapped = number
            self.details.show()
        else:
            self._waiting = number
            self._map_waiting()

    def _map_marked(self) -> None:
        self._run(self._values, self._mapped)

    def _map_waiting(self) -> None:
        """Of several clicks during a run, the last one counts."""
        if self._waiting is not None and not self._desk.runner.busy:
            number, self._waiting = self._waiting, None
            self._run(self._values, number)
