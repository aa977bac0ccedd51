"""A site's models and all that completes them, for every algorithm that reads IFC."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from qgis.core import QgsProcessingParameterMultipleLayers, QgsProcessingParameterPoint

from sitesupply.logistics.parameters.demand_source import demand_options, demand_tables
from sitesupply.logistics.progress import Progress
from sitesupply.logistics.tables.catalog import bim
from sitesupply.logistics.tables.catalog.schedule import LINKS
from sitesupply.processing_algorithms.support.parameters import (
    Custom,
    Date,
    FileInput,
    FileOrLayerInput,
    TableInput,
    Text,
)
from sitesupply.processing_algorithms.support.schedule_parameters import read_schedule_input
from sitesupply.ui import compat

if TYPE_CHECKING:
    from sitesupply.logistics.bim.site_demand import DemandOptions, DemandTables
    from sitesupply.processing_algorithms.support.inputs import Inputs

IFC = FileInput(
    "IFC",
    "IFC model",
    "An .ifc or .ifczip file of IFC2X3, IFC4 or IFC4X3, in any units.",
    "IFC models (*.ifc *.ifczip *.IFC *.ifcZIP)",
)
LOCATION = Custom(
    "LOCATION",
    "Site location",
    "Where the building stands. It overrides any position in the model.",
    lambda name, label: QgsProcessingParameterPoint(name, label, optional=True),
)
DEMAND_PARAMETERS = (
    Custom(
        "MORE_MODELS",
        "More models of the same site",
        "Other disciplines' models. An element that is in several, by its GUID, counts once.",
        lambda name, label: QgsProcessingParameterMultipleLayers(
            name, label, compat.ANY_FILE, optional=True
        ),
    ),
    Text("SITE_NAME", "Site name", "Empty means the name in the model, or else that of its file."),
    LOCATION,
    FileOrLayerInput(
        "SCHEDULE",
        "Schedule",
        "An MS Project XML, Primavera, CSV or XLSX file, or a layer of activities. It replaces "
        "the model's tasks.",
        optional=True,
    ),
    TableInput(
        "LINKS",
        "Links from activities to elements",
        "Which activity builds what. It wins over the model's own links.",
        LINKS,
        optional=True,
    ),
    TableInput(
        "RULES",
        "Rules for what to buy",
        "Turns the model's materials into what is bought, with waste and storage limits. "
        "Built-in rules cover what yours do not.",
        bim.RULES,
        optional=True,
    ),
    TableInput(
        "EXTRA_DEMAND",
        "Extra demand",
        "What no model holds, such as scaffolding.",
        bim.EXTRA_DEMAND,
        optional=True,
    ),
    Date(
        "START", "Start of undated work", "The first day of work on elements without an activity."
    ),
    Date(
        "FINISH", "Finish of undated work", "The last day of work on elements without an activity."
    ),
)
"""All that goes with IFC. WORKING_DAYS, HOLIDAYS and PROJECT are read too, where declared."""


def read_model_paths(inputs: Inputs) -> list[Path]:
    more = inputs.read("MORE_MODELS", "parameterAsFileList") if inputs.given("MORE_MODELS") else []
    return [Path(path) for path in (inputs.path("IFC"), *more) if path]


def read_location(inputs: Inputs) -> tuple[float, float] | None:
    """LOCATION as a longitude and a latitude."""
    from sitesupply.logistics.ground import LONLAT
    from sitesupply.processing_algorithms.support.projection import qgis_crs

    if not inputs.given("LOCATION"):
        return None
    point = inputs.read("LOCATION", "parameterAsPoint", qgis_crs(LONLAT))
    return point.x(), point.y()


def read_demand_options(inputs: Inputs, footprints: bool = False) -> DemandOptions:
    return demand_options(inputs, read_location(inputs), footprints)


def read_demand_tables(inputs: Inputs, progress: Progress) -> DemandTables:
    return demand_tables(inputs, read_schedule_input(inputs, "SCHEDULE", progress))
