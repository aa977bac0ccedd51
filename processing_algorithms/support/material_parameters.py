"""The options of a selection of materials."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sitesupply.logistics.materials import options
from sitesupply.logistics.materials.options import MaterialOptions, Method, Scenario
from sitesupply.logistics.tables.catalog.materials import SUPPLIER_CRITERIA
from sitesupply.processing_algorithms.support.parameters import SEED, Choice, Date, Number
from sitesupply.processing_algorithms.support.weight_parameters import (
    read_weights,
    weight_parameters,
)

if TYPE_CHECKING:
    from sitesupply.logistics.progress import Progress
    from sitesupply.processing_algorithms.support.inputs import Inputs

MATERIAL_PARAMETERS = (
    Choice(
        "SCENARIO",
        "Rating of suppliers",
        "How the suppliers' scores weigh on cost and carbon. The five published weightings follow "
        "their paper, where a larger weight counts less. With own weights it counts more.",
        options.SCENARIO_LABELS,
        int(Scenario.UNRATED),
    ),
    *weight_parameters(
        "For own weights, such as cost=4, quality=3, environment=2, distance=1. A weight of 0 "
        "ignores its score. Empty means equal.",
        "SUPPLIER_WEIGHTS",
        "Own weights of the scores",
        "Or: a table of weights of the scores",
    ),
    Number(
        "MIN_LEED_POINTS",
        "Fewest LEED points",
        "10% and 20% of material cost earn 1 and 2 points for recycled content, and as many for "
        "regional suppliers (LEED 2009).",
        0,
        maximum=options.MOST_LEED_POINTS,
        whole=True,
    ),
    Number(
        "RADIUS_KM",
        "Regional radius (km)",
        "In a straight line from the site. LEED 2009 has 500 miles.",
        options.LEED_RADIUS_KM,
        decimals=3,
    ),
    *weight_parameters(
        "How much cost and carbon count for the recommended design, such as cost=60, carbon=40. "
        "Empty means equal."
    ),
    Number(
        "DESIGN",
        "Design to map and order",
        "Its number in an earlier run with the same inputs. Empty or 0 is the recommended one.",
        whole=True,
    ),
    Date("START", "Start of the work", "For the demand of components that have no dates."),
    Date("FINISH", "Finish of the work", "For the demand of components that have no dates."),
    Choice(
        "METHOD",
        "Method",
        "Harmony search is the paper's method. It is slower, and misses designs.",
        ("Exact", "Harmony search"),
        advanced=True,
    ),
    Number(
        "MAX_DESIGNS",
        "Most designs",
        "A larger front is thinned, and the log says what that can lose. Empty means 5,000 for a "
        "small building, and down to 200 for hundreds of components.",
        minimum=options.FEWEST_DESIGNS,
        maximum=30_000,
        whole=True,
        advanced=True,
    ),
    SEED,
)


def read_material_options(inputs: Inputs, compare: bool, progress: Progress) -> MaterialOptions:
    return MaterialOptions(
        scenario=Scenario(inputs.choice("SCENARIO")),
        supplier_weights=read_weights(inputs, SUPPLIER_CRITERIA, progress, "SUPPLIER_WEIGHTS"),
        method=Method(inputs.choice("METHOD")),
        min_leed_points=inputs.integer("MIN_LEED_POINTS"),
        radius_km=inputs.number("RADIUS_KM"),
        weights=read_weights(inputs, options.OBJECTIVES, progress),
        design=inputs.integer("DESIGN") or None,
        max_designs=inputs.integer("MAX_DESIGNS") or None,
        compare=compare,
        start=inputs.date("START"),
        finish=inputs.date("FINISH"),
        seed=inputs.integer("SEED"),
    )
