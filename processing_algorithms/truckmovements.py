"""The algorithm that counts a plan's trucks."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sitesupply.logistics.progress import Part, Progress
from sitesupply.logistics.tables.catalog import sourcing, traffic
from sitesupply.processing_algorithms.support.algorithm import Algorithm, Topic
from sitesupply.processing_algorithms.support.dialog_order import arranged
from sitesupply.processing_algorithms.support.parameters import (
    FileOutput,
    TableInput,
    TableOutput,
    ValueOutput,
)
from sitesupply.processing_algorithms.support.road_parameters import (
    OPTIONAL_ROAD_PARAMETERS,
    optional_distances,
)
from sitesupply.processing_algorithms.support.traffic_parameters import (
    CARBON_KG,
    TRAFFIC_PARAMETERS,
)
from sitesupply.ui.styles import traffic as styles

if TYPE_CHECKING:
    from sitesupply.processing_algorithms.support.inputs import Inputs
    from sitesupply.processing_algorithms.support.outputs import Outputs


class TruckMovements(Algorithm):
    title = "Truck movements and carbon"
    topic = Topic.ROADS
    summary = (
        "Counts the trucks of a plan on each road and in each day, week or month, finds the peak "
        "day, and adds up their carbon.\n\n"
        "A trip is one delivery, in and out. A movement is one way, so each trip makes two. Trucks "
        "go back empty: by the best way if you give the roads, else the way that they came."
    )
    keywords = "traffic, construction logistics plan, CLP, emissions, CO2, flow map, HGV, trips"
    packages = ("scipy", "matplotlib")
    declarations = arranged(
        "ORDERS DELIVERIES PERIOD VEHICLES ROADS VEHICLE_WEIGHT VEHICLE_HEIGHT",
        TableInput("ORDERS", "Orders", "From 'Select suppliers and deliveries'.", sourcing.ORDERS),
        TableInput("DELIVERIES", "Deliveries", "Of the same run.", sourcing.DELIVERIES),
        *TRAFFIC_PARAMETERS,
        *OPTIONAL_ROAD_PARAMETERS,
        TableOutput(
            "ROAD_LOADS",
            "Trucks per road",
            "A flow map of all movements.",
            traffic.ROAD_LOADS,
            styles.style_road_loads,
        ),
        TableOutput(
            "BY_PERIOD", "Trips by period", "For each site and vehicle class.", traffic.BY_PERIOD
        ),
        TableOutput(
            "BY_SITE",
            "Trips by site",
            "With each peak day.",
            traffic.BY_SITE,
            styles.style_site_trips,
        ),
        FileOutput("CHART", "Traffic chart", "Trips in each period."),
        TableOutput(
            "VEHICLE_TABLE",
            "Vehicle table to edit",
            "The factors in use. Change them and give the file as Vehicles.",
            traffic.VEHICLES,
            on_request=True,
        ),
        CARBON_KG,
        ValueOutput("TRIPS", "Trips", "One for each delivery, in and out."),
        ValueOutput("MOVEMENTS", "Movements", "One-way journeys, loaded and empty."),
        ValueOutput("PEAK_DAY", "Peak day", "Of all sites together, as year-month-day.", str),
        ValueOutput("PEAK_DAY_TRIPS", "Trips on the peak day", "Of all sites together."),
    )

    def compute(self, inputs: Inputs, outputs: Outputs, progress: Progress) -> None:
        from sitesupply.logistics.periods import Period
        from sitesupply.logistics.traffic.chart import traffic_chart
        from sitesupply.logistics.traffic.movements import truck_movements

        roads = optional_distances(inputs, Part(progress, 0, 0.3))
        result = truck_movements(
            inputs.table("ORDERS"),
            inputs.table("DELIVERIES"),
            Period(inputs.choice("PERIOD")),
            inputs.optional_table("VEHICLES"),
            roads,
            Part(progress, 0.3, 0.8),
        )
        outputs.table("ROAD_LOADS", result.road_loads)
        outputs.table("BY_PERIOD", result.by_period)
        outputs.table("BY_SITE", result.by_site)
        outputs.table("VEHICLE_TABLE", result.vehicles)
        outputs.chart("CHART", lambda: traffic_chart(result))
        outputs.value("CARBON_KG", result.carbon_kg)
        outputs.value("TRIPS", result.trips)
        outputs.value("MOVEMENTS", result.movements)
        outputs.value("PEAK_DAY", result.peak_day.isoformat() if result.peak_day else None)
        outputs.value("PEAK_DAY_TRIPS", result.peak_day_trips)
