"""The menu of blank input tables."""

from __future__ import annotations

from functools import partial

from qgis.PyQt.QtWidgets import QMenu, QWidget

from sitesupply.logistics.requirements import require
from sitesupply.logistics.tables.catalog import (
    bim,
    centers,
    channels,
    demand,
    materials,
    project,
    quotes,
    roads,
    schedule,
    traffic,
    transfers,
    weights,
)
from sitesupply.logistics.tables.schema import Table
from sitesupply.ui.panel import widgets
from sitesupply.ui.panel.desk import Desk
from sitesupply.ui.translation import tr


def template_tables() -> dict[str, dict[str, Table]]:
    """The tables that people type, by topic and title."""
    return {
        tr("Whole project"): {
            tr("Quotes"): quotes.SUPPLIERS,
            tr("Sites and their models"): project.SITES,
            tr("Demand"): demand.DEMAND,
            tr("Rules for what to buy"): bim.RULES,
            tr("Extra demand"): bim.EXTRA_DEMAND,
            tr("Suppliers to ask"): quotes.BIDDERS,
        },
        tr("Schedule"): {
            tr("Activities"): schedule.SCHEDULE,
            tr("Links from activities to elements"): schedule.LINKS,
            tr("Delays"): schedule.DELAYS,
        },
        tr("Roads and centers"): {
            tr("Places"): roads.PLACES,
            tr("Distances"): roads.DISTANCES,
            tr("Vehicles"): traffic.VEHICLES,
            tr("Candidates for a center"): centers.CANDIDATES,
        },
        tr("Materials by cost and carbon"): {
            tr("Components"): materials.COMPONENTS,
            tr("Alternatives"): materials.ALTERNATIVES,
            tr("Suppliers"): materials.RATED_SUPPLIERS,
            tr("Best-worst comparisons"): weights.COMPARISONS,
            tr("Weights"): weights.WEIGHTS,
        },
        tr("Supply channels"): {
            tr("Needs"): channels.NEEDS,
            tr("Channels"): channels.CHANNELS,
            tr("Offers"): channels.OFFERS,
            tr("Storages"): channels.STORAGES,
        },
        tr("Transfers between sites"): {
            tr("Needs"): transfers.NEEDS,
            tr("Sites"): transfers.SITES,
            tr("Supply center"): transfers.CENTER,
            tr("Materials"): transfers.MATERIALS,
            tr("Substitutes"): transfers.SUBSTITUTES,
            tr("Stock"): transfers.STOCK,
            tr("Links"): transfers.LINKS,
        },
    }


def template_menu(desk: Desk, parent: QWidget) -> QMenu:
    menu = QMenu(parent)
    for topic, tables in template_tables().items():
        submenu = menu.addMenu(topic)
        for title, table in tables.items():
            submenu.addAction(f"{title}…", partial(_save_template, desk, title, table))
    return menu


def _save_template(desk: Desk, title: str, table: Table) -> None:
    with desk.reporting():
        require(["openpyxl"])
        from sitesupply.logistics.report.template import write_template

        if path := desk.ask_new_file(title, f"{title}.xlsx", f"{tr('Excel workbook')} (*.xlsx)"):
            write_template(table, path)
            text = tr("Saved {file}. Fill in its first sheet; the second explains the columns.")
            desk.status.say(text.format(file=path.name))
            widgets.open_outside(path)
