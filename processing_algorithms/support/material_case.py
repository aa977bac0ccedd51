"""The building, its alternatives, the suppliers and the site, for a selection of materials."""

from __future__ import annotations

from typing import TYPE_CHECKING

from qgis.core import QgsProcessingParameterPoint

from sitesupply.logistics.errors import InputError
from sitesupply.logistics.progress import Part, Progress
from sitesupply.logistics.tables.catalog import materials
from sitesupply.processing_algorithms.support.parameters import (
    Custom,
    FileInput,
    TableInput,
    Text,
)
from sitesupply.processing_algorithms.support.road_parameters import optional_distances

if TYPE_CHECKING:
    import pandas as pd

    from sitesupply.logistics.materials.selection import Case
    from sitesupply.processing_algorithms.support.inputs import Inputs

CASE_PARAMETERS = (
    TableInput(
        "COMPONENTS",
        "Components",
        "The parts of the building and their quantities, or a model's take-off or demand.",
        materials.COMPONENTS,
        optional=True,
    ),
    TableInput(
        "ALTERNATIVES",
        "Alternatives",
        "What each component could be built of. With a model, it defines the assemblies that the "
        "model names.",
        materials.ALTERNATIVES,
        optional=True,
    ),
    TableInput(
        "SUPPLIERS",
        "Suppliers",
        "Who sells each material, at what price and carbon.",
        materials.RATED_SUPPLIERS,
    ),
    FileInput(
        "IFC",
        "Or: an IFC model with alternatives",
        "Its elements or their types offer alternatives in the properties 'Material 1', "
        "'Material 2' and so on, such as 'Brick + Plasterboard'. 'Analysis' picks the elements to "
        "decide on, and 'LEED' those that count for points.",
        "IFC (*.ifc *.ifczip)",
        optional=True,
    ),
    Custom(
        "SITE",
        "Site location",
        "Needed for roads and the map, unless the components or the model have one. A script may "
        "give a layer of named sites instead.",
        lambda name, label: QgsProcessingParameterPoint(name, label, optional=True),
    ),
    Text("SITE_NAME", "Site name", "If the components name several, only this is planned."),
)


def read_case(inputs: Inputs, progress: Progress) -> Case:
    from sitesupply.logistics.materials.selection import Case
    from sitesupply.logistics.materials.sites import site_in_distances

    distances = optional_distances(inputs, Part(progress, 0, 0.4))
    suppliers, sites = inputs.table("SUPPLIERS"), _read_sites(inputs)
    if path := inputs.path("IFC"):
        from sitesupply.logistics.materials.model_case import read_model

        if inputs.given("COMPONENTS"):
            raise InputError("Both IFC and COMPONENTS are given. Empty one of them.")
        own = inputs.optional_table("ALTERNATIVES")
        ground = inputs.ground if sites is None else None
        components, alternatives = read_model(path, own, suppliers, ground, Part(progress, 0.4, 1))
    elif inputs.given("COMPONENTS") and inputs.given("ALTERNATIVES"):
        components, alternatives = inputs.table("COMPONENTS"), inputs.table("ALTERNATIVES")
    else:
        raise InputError("Give both COMPONENTS and ALTERNATIVES, or an IFC model in their place.")
    table = inputs.optional_table("DISTANCES")
    site_name = inputs.text("SITE_NAME") or site_in_distances(components, table)
    return Case(components, alternatives, suppliers, distances, sites, site_name)


def _read_sites(inputs: Inputs) -> pd.DataFrame | None:
    import pandas as pd
    import shapely

    from sitesupply.logistics.ground import LONLAT
    from sitesupply.processing_algorithms.support.projection import crs_text

    if not inputs.given("SITE"):
        return None
    point = inputs.read("SITE", "parameterAsPoint")
    if point.isEmpty():
        return inputs.layer("SITE", materials.SITES)
    crs = crs_text(inputs.read("SITE", "parameterAsPointCrs")) or LONLAT
    if crs == LONLAT and not (abs(point.x()) <= 180 and abs(point.y()) <= 90):
        raise InputError(
            f"SITE: ({point.x():.10g}, {point.y():.10g}) is not a longitude and a latitude. Pick "
            "it on the map, or write it with its CRS, like -8.61,41.15 [EPSG:4326]."
        )
    frame = pd.DataFrame({"site": [None], "geometry": [shapely.Point(point.x(), point.y())]})
    return inputs.reader.frame(frame, materials.SITES.but(name="SITE"), crs)
