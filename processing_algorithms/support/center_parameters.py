"""What a consolidation center costs and where it may stand, for every algorithm that places one."""

from __future__ import annotations

from typing import TYPE_CHECKING

from qgis.core import QgsProcessingParameterRasterLayer

from sitesupply.logistics.consolidation.options import (
    USUAL_CENTER,
    CenterOptions,
    LandCost,
    SearchArea,
)
from sitesupply.logistics.errors import InputError
from sitesupply.logistics.parameters.options import center_options, search_area
from sitesupply.logistics.progress import Progress
from sitesupply.logistics.tables.catalog.sourcing import ORDERS
from sitesupply.logistics.tables.schema import Shape
from sitesupply.processing_algorithms.support.parameters import (
    Choice,
    Custom,
    LayerInput,
    Number,
    TableInput,
)

if TYPE_CHECKING:
    from sitesupply.processing_algorithms.support.inputs import Inputs

ORDERS_INPUT = TableInput(
    "ORDERS",
    "Orders",
    "From 'Select suppliers and deliveries'. To plan for several sites, merge their orders into "
    "one layer.",
    ORDERS,
)

CENTER_PARAMETERS = (
    Number(
        "CELL_SIZE",
        "Cell size (m)",
        "A center is tried in the middle of each cell. Half the size is four times the work.",
        USUAL_CENTER.cell_size_m,
        minimum=1,
    ),
    Choice(
        "METHOD",
        "Which orders use the center",
        "'Those that gain by it' sends each order the cheaper way, in whole trips. 'All of them' "
        "is the published formula of Deng et al., in fractional trips and without handling. In "
        "both, direct_only materials go direct.",
        ("Those that gain by it", "All of them"),
    ),
    Number(
        "SETUP_COST",
        "Setup cost of a center",
        "What a center costs to open and run over the whole plan, without its land.",
        USUAL_CENTER.setup_cost,
    ),
    Number(
        "HANDLING_COST",
        "Handling cost at a center (per t)",
        "For unloading and reloading one tonne at the center.",
        USUAL_CENTER.handling_cost_per_t,
    ),
    Number(
        "CENTER_CAPACITY",
        "Most stock at a center per order",
        "In that order's unit. It limits each delivery to the center. Empty means no limit.",
    ),
    Custom(
        "LAND_COST",
        "Land cost raster (per m²)",
        "What a square metre costs over the whole plan, in any CRS. Where it has no value, "
        "the land cost as one figure applies, and without that no center is placed there.",
        lambda name, label: QgsProcessingParameterRasterLayer(name, label, optional=True),
    ),
    Number(
        "FLAT_LAND_COST",
        "Land cost (per m²)",
        "Over the whole plan, for the area of a center. With a land cost raster, it applies where "
        "that has no value.",
    ),
    Number(
        "CENTER_AREA_M2",
        "Area of a center (m²)",
        "The land that is paid for.",
        USUAL_CENTER.center_area_m2,
    ),
    LayerInput(
        "AREA",
        "Area to search for a center",
        "A center stands only within these polygons. Trucks may still leave them.",
        (Shape.POLYGON,),
        optional=True,
    ),
    LayerInput(
        "EXCLUDE",
        "Areas where no center may stand",
        "No center stands within these polygons, such as water, parks or housing.",
        (Shape.POLYGON,),
        optional=True,
    ),
)

NEAR_BEST_PERCENT = Number(
    "NEAR_BEST_PERCENT",
    "Zone around the best cell (% dearer)",
    "The best cell is rarely for rent. The zone holds the cells that cost at most this much more "
    "and in which a center still pays.",
    USUAL_CENTER.near_best_percent,
)


def read_center_options(inputs: Inputs) -> CenterOptions:
    return center_options(inputs, _typed_land_cost(inputs))


def read_search_area(inputs: Inputs, progress: Progress) -> SearchArea:
    return search_area(inputs, lambda: _land_cost(inputs, progress), progress)


def _typed_land_cost(inputs: Inputs) -> float | None:
    """QGIS lets a script pass a number for an optional raster, and would then ignore it."""
    if not inputs.given("LAND_COST") or "LAND_COST" in inputs.project.rasters:
        return None
    text = inputs.text("LAND_COST")
    try:
        return float(text or "")
    except ValueError:
        raise InputError(
            f"LAND_COST: QGIS cannot open '{text}' as a raster. Choose a raster layer, or give "
            "one figure as FLAT_LAND_COST."
        ) from None


def _land_cost(inputs: Inputs, progress: Progress) -> LandCost | None:
    from sitesupply.processing_algorithms.support.raster_reading import RasterSampler

    if not inputs.given("LAND_COST") or _typed_land_cost(inputs) is not None:
        return None
    provider, crs = inputs.project.rasters["LAND_COST"]
    return RasterSampler(provider, crs, inputs.file_name("LAND_COST"), inputs.ground, progress)
