"""The style of each layer of plan.gpkg."""

from sitesupply.ui.styles import centers, demand, roads, sourcing, traffic
from sitesupply.ui.styles.symbols import Style

PLAN_STYLES: dict[str, Style] = {
    "demand": demand.demand_style,
    "footprints": demand.footprints_style,
    "orders": sourcing.style_orders,
    "deliveries": sourcing.style_deliveries,
    "options": sourcing.style_choices,
    "sites": sourcing.style_sites,
    "suppliers": sourcing.style_suppliers,
    "best_center": centers.best_center,
    "comparison": centers.compared_sites,
    "near_best": centers.near_best,
    "road_loads": traffic.road_loads,
    "trips_by_site": traffic.site_trips,
    "roads": roads.style_base_roads,
}
