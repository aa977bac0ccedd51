"""What `truckmovements` and `planproject` both ask about trucks."""

from sitesupply.logistics.tables.catalog import traffic
from sitesupply.processing_algorithms.support.parameters import TableInput, ValueOutput
from sitesupply.processing_algorithms.support.period_parameters import PERIOD

TRAFFIC_PARAMETERS = (
    PERIOD,
    TableInput(
        "VEHICLES",
        "Vehicles",
        "Your own carbon factors. Empty means the UK Government's 2025 factors for diesel trucks.",
        traffic.VEHICLES,
        optional=True,
    ),
)
CARBON_KG = ValueOutput(
    "CARBON_KG", "Transport carbon (kg CO2e)", "Of all deliveries, with their empty returns."
)
