"""The cost of supply with a consolidation center, for every place where one could stand."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from sitesupply.logistics.progress import Part, Progress
from sitesupply.logistics.tables.catalog.centers import BEST_CENTER, COMPARISON, NEAR_BEST
from sitesupply.processing_algorithms.support.algorithm import Algorithm, Topic
from sitesupply.processing_algorithms.support.center_parameters import (
    CENTER_PARAMETERS,
    NEAR_BEST_PERCENT,
    ORDERS_INPUT,
    read_center_options,
    read_search_area,
)
from sitesupply.processing_algorithms.support.dialog_order import arranged
from sitesupply.processing_algorithms.support.parameters import (
    RasterOutput,
    TableOutput,
    ValueOutput,
)
from sitesupply.processing_algorithms.support.road_parameters import ROAD_PARAMETERS, read_network
from sitesupply.ui.styles import centers as styles

if TYPE_CHECKING:
    from sitesupply.processing_algorithms.support.inputs import Inputs
    from sitesupply.processing_algorithms.support.outputs import Outputs


class CostSurface(Algorithm):
    title = "Cost surface for a consolidation center"
    topic = Topic.ROADS
    summary = (
        "Maps what delivery and stock would cost with a consolidation center in each cell, marks "
        "the best cell, and compares each site's cost with the center and without.\n\n"
        "A center pays where cramped sites need many small deliveries from distant suppliers: "
        "full trucks go to the center, and the small loads travel only the last stretch. The "
        "suppliers stay those of the orders, so the materials' own cost is in no figure."
    )
    keywords = "consolidation centre, hub, depot, warehouse, raster, location, CCC"
    packages = ("scipy",)
    declarations = arranged(
        "ORDERS ROADS SETUP_COST HANDLING_COST FLAT_LAND_COST AREA EXCLUDE CELL_SIZE METHOD "
        "VEHICLE_WEIGHT VEHICLE_HEIGHT",
        ORDERS_INPUT,
        *ROAD_PARAMETERS,
        *CENTER_PARAMETERS,
        NEAR_BEST_PERCENT,
        RasterOutput(
            "SURFACE",
            "Cost surface",
            "A GeoTIFF of the total cost with a center in each cell. Cells that are excluded or "
            "too far from a road have no data.",
            styles.style_cost_surface,
        ),
        TableOutput(
            "NEAR_BEST", "Near-best zone", NEAR_BEST.help, NEAR_BEST, styles.style_near_best
        ),
        TableOutput(
            "COMPARISON",
            "Comparison by site",
            COMPARISON.help,
            COMPARISON,
            styles.style_compared_sites,
        ),
        TableOutput("BEST", "Best center", BEST_CENTER.help, BEST_CENTER, styles.style_best_center),
        ValueOutput("BEST_COST", "Lowest cost", "Of any cell, whether or not a center pays."),
        ValueOutput("DIRECT_COST", "Cost without a center", "With every order going direct."),
        ValueOutput("SAVING", "Saving", "With a center in the best cell. 0 if none pays."),
        ValueOutput("VERDICT", "Verdict", "The outcome in words.", str),
    )

    def compute(self, inputs: Inputs, outputs: Outputs, progress: Progress) -> None:
        from sitesupply.logistics.consolidation.surface import cost_surface

        options = read_center_options(inputs)
        network = read_network(inputs, Part(progress, 0, 0.35))
        orders, search = inputs.table("ORDERS"), read_search_area(inputs, progress)
        surface = cost_surface(orders, network, options, search, Part(progress, 0.35, 0.95))

        style = partial(styles.style_cost_surface, direct_cost=surface.direct_cost)
        grid = surface.grid
        outputs.raster("SURFACE", surface.costs, grid.north_west, grid.cell_size_m, style)
        outputs.table("NEAR_BEST", surface.near_best)
        outputs.table("COMPARISON", surface.comparison)
        outputs.table("BEST", surface.best)
        outputs.value("BEST_COST", surface.best_cost)
        outputs.value("DIRECT_COST", surface.direct_cost)
        outputs.value("SAVING", surface.saving)
        outputs.value("VERDICT", surface.verdict)
