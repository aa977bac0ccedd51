"""A plan as its folder holds it: totals, files, warnings and orders."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import Any

from qgis.core import QgsProject
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QWidget

from sitesupply.logistics.project import folder as names
from sitesupply.logistics.report.palette import ALERT, CATEGORIES, MUTED
from sitesupply.ui.panel import mapping, widgets
from sitesupply.ui.panel.desk import Desk
from sitesupply.ui.panel.order_view import OrderView
from sitesupply.ui.panel.records import plan_records
from sitesupply.ui.panel.warning_list import WarningList
from sitesupply.ui.plan.layers import plan_extent, plan_summary, set_plan_times
from sitesupply.ui.plan.layout_texts import total_cost_text
from sitesupply.ui.plan.refreshing import show_plan
from sitesupply.ui.translation import filled, local_number, tr


class ResultsPage(QWidget):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk = desk
        self.folder: Path | None = None
        self.title = widgets.label(bold=True)
        self.total = widgets.label(bold=True, scale=1.7)
        self.counts, self.gap, self.center = widgets.label(), widgets.label(), widgets.label()
        self.trips, self.peak, self.carbon = (widgets.label(bold=True, scale=1.2) for _ in range(3))
        self._incomplete = widgets.card(ALERT, self.gap)
        self._peak_caption = widgets.label(scale=0.9)
        self.files = {
            name: widgets.button(text, partial(self._open, name), icon)
            for name, text, icon in (
                (names.REPORT, tr("Report"), "mActionAddHtml.svg"),
                (names.WORKBOOK, tr("Workbook"), "mActionOpenTable.svg"),
                (names.QGIS_PROJECT, tr("Printable map"), "mActionNewLayout.svg"),
                ("", tr("Folder"), "mIconFolder.svg"),
            )
        }
        self._warning_title = widgets.heading("")
        self.warnings, self.orders = WarningList(desk.host.canvas), OrderView(desk.host.canvas)
        self._plan = self._plan_parts()
        self._plan.hide()
        self._hint = widgets.label(tr("A plan's totals, warnings and orders appear here."))
        self.earlier = widgets.button(tr("Open an earlier plan…"), self._ask, "mActionFileOpen.svg")
        widgets.column(widgets.scrolling(self._hint, self._plan, self.earlier), into=self)

    def _plan_parts(self) -> QWidget:
        buttons = list(self.files.values())
        tiles = (
            widgets.card(MUTED, self.trips, widgets.label(tr("Trips, in and out"), scale=0.9)),
            widgets.card(MUTED, self.peak, self._peak_caption),
            widgets.card(MUTED, self.carbon, widgets.label(tr("CO2e of transport"), scale=0.9)),
        )
        for tile in tiles:
            tile.layout().addStretch()
        return widgets.column(
            self.title,
            widgets.card(CATEGORIES[0], self.total, self.counts),
            self._incomplete,
            widgets.row(*tiles),
            self.center,
            widgets.row(*buttons[:2]),
            widgets.row(*buttons[2:]),
            self._warning_title,
            self.warnings,
            widgets.heading(tr("Why this supplier?")),
            self.orders,
        )

    def open_plan(self, folder: Path) -> None:
        """In the panel and on the map."""
        project, is_first = QgsProject.instance(), not mapping.has_layers()
        with self._desk.reporting():
            layers = show_plan(project, folder)
            mapping.bring_forward(layers["sites"])
            mapping.frame(
                self._desk.host.canvas, plan_extent(layers), layers["sites"].crs(), is_first
            )
            set_plan_times(project, plan_summary(folder))
            self.show_figures(folder)

    def show_figures(self, folder: Path) -> None:
        """In the panel alone."""
        self._show_totals(plan_summary(folder))
        self.folder = folder
        mapping.step_by_week(self._desk.host.canvas)
        self.title.setToolTip(widgets.tooltip(str(folder)))
        warnings = plan_records(folder, "warnings")
        counted = tr("Warnings: {count}").format(count=len(warnings))
        self._warning_title.setText(counted if warnings else tr("No warnings"))
        self.warnings.show_warnings(warnings)
        self.orders.show_plan(folder)
        self._hint.hide()
        self._plan.show()

    def _show_totals(self, summary: dict[str, Any]) -> None:
        self.title.setText(summary["title"])
        self.total.setText(total_cost_text(summary))
        counts = tr("Total cost without a center. Orders: {orders:,}. Suppliers: {suppliers:,}.")
        self.counts.setText(filled(counts, summary))
        gap = tr("The total is incomplete. Demand rows that nobody supplies: {unsupplied:,}.")
        self.gap.setText(filled(gap, summary))
        self._incomplete.setVisible(not summary["complete"])
        self.trips.setText(local_number(summary["trips"]))
        self.peak.setText(local_number(summary["peak_day_trips"] or 0))
        day = summary["peak_day"].toString(Qt.DateFormat.ISODate) if summary["peak_day"] else "–"
        self._peak_caption.setText(tr("Peak trips, {day}").format(day=day))
        carbon_kg = summary["carbon_kg"] or 0
        tonnes = local_number(carbon_kg / 1000, ",.1f")
        self.carbon.setText(f"{tonnes} t" if carbon_kg >= 1000 else f"{carbon_kg:.0f} kg")
        self.center.setText(summary["center_verdict"] or "")

    def _ask(self) -> None:
        if folder := self._desk.ask_folder(tr("Choose the folder of a plan")):
            self._desk.status.say("")
            self.open_plan(folder)

    def _open(self, name: str) -> None:
        path = (self.folder or Path()) / name
        if name == names.QGIS_PROJECT and path.is_file():
            self._desk.host.open_project(path)
        elif not widgets.open_outside(path):
            text = tr("{path} is gone, or no program on this computer opens it.")
            self._desk.status.fail(text.format(path=path))
