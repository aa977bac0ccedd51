"""What a consolidation center costs, and where it may stand."""

from __future__ import annotations

from sitesupply.headless.support.inputs import Inputs
from sitesupply.logistics.consolidation.options import CenterOptions, LandCost, SearchArea
from sitesupply.logistics.parameters.options import center_options, search_area
from sitesupply.logistics.parameters.parameter import plain_number


def read_center_options(inputs: Inputs) -> CenterOptions:
    return center_options(inputs, plain_number(inputs.value("LAND_COST")))


def read_search_area(inputs: Inputs) -> SearchArea:
    return search_area(inputs, lambda: _land_cost(inputs), inputs.log)


def _land_cost(inputs: Inputs) -> LandCost | None:
    if not inputs.given("LAND_COST") or plain_number(inputs.value("LAND_COST")) is not None:
        return None
    # rasterio brings a GDAL of its own, so it loads only where a raster is read or written.
    from sitesupply.headless.support.raster_reading import RasterSampler

    return RasterSampler(inputs.source("LAND_COST").path, inputs.ground, inputs.log)
