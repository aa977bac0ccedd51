"""The style of each layer of plan.gpkg."""

from qgis.core import QgsVectorLayer

from sitesupply.logistics.tables.catalog.plan_layers import PLAN_LAYERS
from sitesupply.ui.styles import centers, demand, roads, sourcing, traffic
from sitesupply.ui.styles.symbols import Style
from sitesupply.ui.translation import tr

PLAN_STYLES: dict[str, Style] = {
    "demand": demand.style_demand,
    "footprints": demand.style_footprints,
    "orders": sourcing.style_orders,
    "deliveries": sourcing.style_deliveries,
    "options": sourcing.style_choices,
    "sites": sourcing.style_sites,
    "suppliers": sourcing.style_suppliers,
    "best_center": centers.style_best_center,
    "comparison": centers.style_compared_sites,
    "near_best": centers.style_near_best,
    "road_loads": traffic.style_road_loads,
    "trips_by_site": traffic.style_site_trips,
    "roads": roads.style_base_roads,
}


def style_plan_layer(layer: QgsVectorLayer, name: str) -> None:
    """The aliases and the style that `planproject` stores with the layer of this name."""
    for column in PLAN_LAYERS[name].stored_columns if name in PLAN_LAYERS else ():
        layer.setFieldAlias(layer.fields().lookupField(column.name), tr(column.label))
    if name in PLAN_STYLES:
        PLAN_STYLES[name](layer)
