"""Materials and their suppliers, by cost and carbon."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from sitesupply.logistics.progress import Part, Progress
from sitesupply.logistics.tables.catalog import designs
from sitesupply.logistics.tables.catalog.demand import DEMAND
from sitesupply.processing_algorithms.support.algorithm import Algorithm, Topic
from sitesupply.processing_algorithms.support.dialog_order import arranged
from sitesupply.processing_algorithms.support.material_case import CASE_PARAMETERS, read_case
from sitesupply.processing_algorithms.support.material_parameters import (
    MATERIAL_PARAMETERS,
    read_material_options,
)
from sitesupply.processing_algorithms.support.parameters import FileOutput, TableOutput, ValueOutput
from sitesupply.processing_algorithms.support.road_parameters import DISTANCE_PARAMETERS
from sitesupply.ui.styles import materials as styles

if TYPE_CHECKING:
    from sitesupply.logistics.materials.selection import MaterialSelection
    from sitesupply.processing_algorithms.support.inputs import Inputs
    from sitesupply.processing_algorithms.support.outputs import Outputs

_CHOSEN = "Of the chosen design."


class SelectMaterials(Algorithm):
    title = "Select materials by cost and carbon"
    topic = Topic.PROCUREMENT
    summary = (
        "Finds every design that no other beats in both life-cycle cost and carbon. A design takes "
        "one alternative for each component, and one supplier for each of its materials.\n\n"
        "The cheapest, the lowest-carbon and a recommended design are marked, with their LEED "
        "points and what each tonne of CO2e saved costs. One design is mapped and turned into "
        "demand, from which suppliers and deliveries can be planned."
    )
    keywords = "carbon, CO2, LEED, life cycle, Pareto, alternatives, harmony search, sustainability"
    packages = ("scipy", "matplotlib")
    declarations = arranged(
        "COMPONENTS ALTERNATIVES IFC SUPPLIERS ROADS SITE MIN_LEED_POINTS RADIUS_KM WEIGHTS "
        "WEIGHTS_TABLE DESIGN",
        *CASE_PARAMETERS,
        *DISTANCE_PARAMETERS,
        *MATERIAL_PARAMETERS,
        TableOutput(
            "FRONT",
            "Designs",
            "Those that no other beats in both cost and carbon.",
            designs.FRONT,
            styles.style_front,
        ),
        TableOutput(
            "CHOICES",
            "Choices of each design",
            "What each design takes, from whom.",
            designs.CHOICES,
        ),
        TableOutput("DEMAND", "Demand of the design", _CHOSEN, DEMAND, styles.style_demand),
        TableOutput("REGION", "Regional radius", "For LEED.", designs.REGION, styles.style_region),
        TableOutput(
            "ROUTES", "Routes of the design", _CHOSEN, designs.DESIGN_ROUTES, styles.style_routes
        ),
        TableOutput(
            "PLACES", "Suppliers and sites", _CHOSEN, designs.DESIGN_PLACES, styles.style_places
        ),
        FileOutput("CHART", "Chart of cost against carbon", "With the cost per tonne saved."),
        TableOutput(
            "COMPARISON",
            "Comparison of the five weightings",
            "Their fronts are found only if this or its chart is asked for.",
            designs.COMPARISON,
            styles.style_front,
            on_request=True,
        ),
        FileOutput(
            "COMPARISON_CHART",
            "Chart of the five weightings",
            "In real cost and carbon.",
            on_request=True,
        ),
        ValueOutput("CHOSEN_DESIGN", "Chosen design", "The one that is mapped.", int),
        ValueOutput("TOTAL_COST", "Cost", _CHOSEN),
        ValueOutput("CARBON_KG", "Carbon (kg CO2e)", _CHOSEN),
        ValueOutput("COST_ERROR", "Most cost lost by thinning", "0 if the front is exact."),
        ValueOutput("CARBON_ERROR", "Most carbon lost by thinning", "0 if the front is exact."),
        ValueOutput("HYPERVOLUME_SHARE", "Share of the exact hypervolume", "For harmony search."),
    )

    def checkParameterValues(self, parameters: dict[str, Any], context: Any) -> tuple[bool, str]:
        """SITE is a point to QGIS, but may be a layer too. It is checked when it is read."""
        return super().checkParameterValues({**parameters, "SITE": None}, context)

    def compute(self, inputs: Inputs, outputs: Outputs, progress: Progress) -> None:
        from sitesupply.logistics.materials.selection import select_materials

        case = read_case(inputs, Part(progress, 0, 0.3))
        compare = outputs.wants("COMPARISON") or outputs.wants("COMPARISON_CHART")
        options = read_material_options(inputs, compare, progress)
        result = select_materials(case, options, Part(progress, 0.3, 0.85))
        _write_tables(result, outputs)
        _write_charts(result, outputs)
        _write_values(result, outputs)


def _write_tables(result: MaterialSelection, outputs: Outputs) -> None:
    outputs.table("FRONT", result.front)
    outputs.table("CHOICES", result.choices)
    outputs.table("DEMAND", result.demand)
    outputs.table("REGION", result.map.region)
    outputs.table("ROUTES", result.map.routes)
    outputs.table("PLACES", result.map.places)
    if result.comparison is not None:
        outputs.table("COMPARISON", result.comparison)


def _write_charts(result: MaterialSelection, outputs: Outputs) -> None:
    from sitesupply.logistics.materials.charts import comparison_chart, front_chart

    outputs.chart("CHART", lambda: front_chart(result.front, result.scenario))
    if (comparison := result.comparison) is not None:
        outputs.chart("COMPARISON_CHART", lambda: comparison_chart(comparison))


def _write_values(result: MaterialSelection, outputs: Outputs) -> None:
    chosen = result.front.iloc[result.design - 1]
    cost_error, carbon_error = (None, None) if result.error is None else result.error
    outputs.value("CHOSEN_DESIGN", result.design)
    outputs.value("TOTAL_COST", chosen["cost"])
    outputs.value("CARBON_KG", chosen["carbon"])
    outputs.value("COST_ERROR", cost_error)
    outputs.value("CARBON_ERROR", carbon_error)
    outputs.value("HYPERVOLUME_SHARE", result.hypervolume_share)
