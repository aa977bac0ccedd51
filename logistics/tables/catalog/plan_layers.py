"""The layers of plan.gpkg. Users keep that file, so a name here is never changed or dropped."""

from sitesupply.logistics.tables.catalog import (
    bim,
    centers,
    demand,
    project,
    roads,
    schedule,
    sourcing,
    traffic,
)

PLAN_LAYERS = {
    "summary": project.SUMMARY,
    "warnings": project.WARNINGS,
    "demand": demand.DEMAND,
    "takeoff": bim.TAKEOFF,
    "notes": bim.NOTES,
    "activities": schedule.ACTIVITIES.but(
        columns=(*schedule.ACTIVITIES.columns, bim.TAKEOFF["site"])
    ),
    "footprints": bim.FOOTPRINTS,
    "orders": sourcing.ORDERS,
    "deliveries": sourcing.DELIVERIES,
    "options": sourcing.OPTIONS,
    "sites": sourcing.SITE_POINTS,
    "suppliers": sourcing.SUPPLIER_POINTS,
    "best_center": centers.BEST_CENTER,
    "comparison": centers.COMPARISON,
    "near_best": centers.NEAR_BEST,
    "road_loads": traffic.ROAD_LOADS,
    "trips_by_period": traffic.BY_PERIOD,
    "trips_by_site": traffic.BY_SITE,
    "roads": roads.BASE_ROADS,
}
