"""What the panel needs to know of the two algorithms that give a front."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from qgis.gui import QgsMapCanvas

from sitesupply.ui.panel import source_field as kinds
from sitesupply.ui.panel.fields import NumberField, PlaceField
from sitesupply.ui.panel.form import Rows
from sitesupply.ui.panel.records import Record
from sitesupply.ui.panel.source_field import SourceKind
from sitesupply.ui.translation import filled, tr


@dataclass(frozen=True)
class Front:
    algorithm: str
    title: str
    inputs: dict[str, tuple[str, SourceKind]]
    options: Callable[[QgsMapCanvas], Rows]
    required: tuple[str, ...]
    example_folder: str
    """Within the example. Its tables are named after their parameters."""
    criteria: dict[str, str]
    number: str
    """The column that numbers the front. In capitals, it is the parameter that picks one."""
    carbon: str
    carbon_title: str
    layers: dict[str, str]
    """The outputs to add to the project, from the top down, with their titles."""
    outputs: dict[str, str]
    """Those to ask for or to skip, against the algorithm's habit."""
    group_title: str
    describe: Callable[[Record], str]
    of_all: str | None = None
    """An output that maps every point of the front, so that a click needs no run."""


def materials() -> Front:
    return Front(
        algorithm="selectmaterials",
        title=tr("Materials for a building"),
        inputs={
            "COMPONENTS": (tr("Components"), kinds.TABLE),
            "ALTERNATIVES": (tr("Alternatives"), kinds.TABLE),
            "SUPPLIERS": (tr("Suppliers"), kinds.TABLES),
            "ROADS": (tr("Roads"), kinds.LINES),
        },
        options=_site_row,
        required=("COMPONENTS", "ALTERNATIVES", "SUPPLIERS"),
        example_folder="materials",
        criteria={"cost": tr("Cost"), "carbon": tr("Carbon")},
        number="design",
        carbon="carbon",
        carbon_title=tr("Carbon (kg CO2e)"),
        layers={
            "PLACES": tr("Suppliers and sites"),
            "ROUTES": tr("Routes"),
            "DEMAND": tr("Demand of the design"),
            "FRONT": tr("All designs"),
        },
        outputs={"CHART": "", "CHOICES": "", "REGION": ""},
        group_title=tr("Materials: design {number}"),
        describe=_describe_design,
    )


def transfers() -> Front:
    return Front(
        algorithm="plantransfers",
        title=tr("Supply and transfers across sites"),
        inputs={
            "NEEDS": (tr("Needs"), kinds.TABLES),
            "SITES": (tr("Sites"), kinds.TABLE),
            "CENTER": (tr("Supply center"), kinds.TABLE),
            "ROADS": (tr("Roads"), kinds.LINES),
            "LINKS": (tr("Or: links"), kinds.TABLE),
            "MATERIALS": (tr("Materials"), kinds.TABLE),
            "SUBSTITUTES": (tr("Substitutes"), kinds.TABLE),
            "STOCK": (tr("Stock"), kinds.TABLE),
        },
        options=_vehicle_rows,
        required=("NEEDS", "SITES"),
        example_folder="transfers",
        criteria={"cost": tr("Cost"), "emissions": tr("Carbon"), "time": tr("Time")},
        number="plan",
        carbon="emissions",
        carbon_title=tr("Emissions"),
        layers={
            "PLACES": tr("Center and sites"),
            "UNMET": tr("Unmet needs"),
            "ALL_FLOWS": tr("Flows"),
            "DETAILS": tr("Plan details"),
            "FRONT": tr("All plans"),
        },
        outputs={"ALL_FLOWS": "TEMPORARY_OUTPUT"}
        | dict.fromkeys(("FLOWS", "CHART", "ROBUSTNESS", "ROBUSTNESS_CHART"), ""),
        group_title=tr("Transfers: plan {number}"),
        describe=_describe_plan,
        of_all="ALL_FLOWS",
    )


def _site_row(canvas: QgsMapCanvas) -> Rows:
    return {"SITE": (tr("Location"), PlaceField(canvas, tr("As in the table")))}


def _vehicle_rows(canvas: QgsMapCanvas) -> Rows:
    labels = {
        "VEHICLE_PAYLOAD": tr("Truck load (t)"),
        "VEHICLE_COST_PER_KM": tr("Cost per km"),
        "VEHICLE_EMISSIONS_PER_KM": tr("kg CO2e per km"),
    }
    return {name: (text, NumberField(tr("Default"), 3)) for name, text in labels.items()}


def _describe_design(design: Record) -> str:
    lines = [tr("Cost {cost:,.0f}, carbon {carbon:,.0f} kg CO2e. LEED points: {leed_points}.")]
    if design["cost_per_tonne_saved"] is not None:
        lines.append(
            tr(
                "It saves {carbon_saved:,.0f} kg against the cheapest design, at "
                "{cost_per_tonne_saved:,.0f} a tonne."
            )
        )
    return filled(" ".join(lines), design)


def _describe_plan(plan: Record) -> str:
    lines = [tr("Cost {cost:,.0f}, emissions {emissions:,.0f}, transport time {time:,.0f}.")]
    if plan["shortage"]:
        lines.append(tr("It leaves needs short by {shortage:,.1f}."))
    return filled(" ".join(lines), plan)
