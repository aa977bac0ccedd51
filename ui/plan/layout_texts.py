"""The title and the figures above the print layout's map."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsLayoutItemLegend, QgsProject

from sitesupply.ui.translation import local_number, tr

LABEL_IDS = ("title", "figures")


def total_cost_text(summary: dict[str, Any]) -> str:
    return f"{local_number(summary['total_cost'], ',.0f')} {summary['currency'] or ''}".strip()


def headline_figures(summary: dict[str, Any]) -> str:
    parts = (
        tr("Total cost: {cost}") if summary["complete"] else tr("Total cost: {cost} (incomplete)"),
        tr("Suppliers: {suppliers}"),
        tr("Trips: {trips}"),
        tr("Transport carbon: {carbon} kg CO2e"),
        summary["road_credit"],
    )
    return "   ·   ".join(filter(None, parts)).format(
        cost=total_cost_text(summary),
        suppliers=summary["suppliers"],
        trips=local_number(summary["trips"]),
        carbon=local_number(summary["carbon_kg"], ",.0f"),
    )


def literal(text: str) -> str:
    """A label would run what follows "[%" as an expression."""
    return text.replace("[%", "[ %")


def update_labels(project: QgsProject, layer_ids: set[str], summary: dict[str, Any]) -> None:
    """In the layouts that show these layers, so that no earlier total stands above the new map."""
    texts = (summary["title"], headline_figures(summary))
    for layout in project.layoutManager().printLayouts():
        legends = [item for item in layout.items() if isinstance(item, QgsLayoutItemLegend)]
        if any(layer_ids & set(legend.model().rootGroup().findLayerIds()) for legend in legends):
            for label_id, text in zip(LABEL_IDS, texts, strict=True):
                if (label := layout.itemById(label_id)) is not None:
                    label.setText(literal(text))
