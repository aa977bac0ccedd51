"""Writes models/*.model3, taking each input's label, default and help from its algorithm.

Run it on the oldest supported QGIS, whose files every later one reads, and with QT_HASH_SEED=0,
which keeps the order of the XML's attributes.
"""

from __future__ import annotations

from dataclasses import dataclass, field

from qgis.core import (
    QgsApplication,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelGroupBox,
    QgsProcessingModelOutput,
    QgsProcessingModelParameter,
)
from qgis.core import QgsProcessingModelChildParameterSource as Source
from qgis.PyQt.QtCore import QPointF, QSizeF
from qgis.PyQt.QtGui import QColor

from sitesupply.plugin.provider import SiteSupplyProvider
from sitesupply.plugin.shipped_models import MODELS_FOLDER
from sitesupply.ui import compat

GROUP = "6 Models"
ROW, MARGIN = 42, 45
INPUTS_X, STEPS_X, RESULTS_X = 190, 620, 980
BOX = QSizeF(280, 30)


@dataclass(frozen=True)
class Step:
    id: str
    algorithm: str
    inputs: str
    """Parameters that the model asks for. One that an earlier step has asked for is shared."""
    advanced: str
    results: str
    reads: dict[str, tuple[str, str]] = field(default_factory=dict)
    """Parameters that take an earlier step's output."""


@dataclass(frozen=True)
class Recipe:
    file: str
    title: str
    summary: str
    steps: tuple[Step, ...]


READING = "DECIMAL_MARK DATE_ORDER"
TRUCK = "VEHICLE_WEIGHT VEHICLE_HEIGHT MAX_SNAP"
DEMAND = Step(
    "demand",
    "ifcdemand",
    "IFC SITE_NAME RULES",
    f"LOCATION SCHEDULE LINKS EXTRA_DEMAND START FINISH {READING}",
    "DEMAND",
)
RECIPES = (
    Recipe(
        "ifctosurface",
        "IFC to suppliers and cost surface",
        "Takes off an IFC model, selects the suppliers and deliveries, and maps where a "
        "consolidation center would pay.\n\n"
        "For several sites, run it as a batch, merge the orders, and make one cost surface from "
        "them. To change its steps, right-click it in the toolbox and edit a copy.",
        (
            DEMAND,
            Step(
                "suppliers",
                "selectsuppliers",
                "SUPPLIERS ROADS HOLDING_COST",
                f"{TRUCK} {READING}",
                "ORDERS DELIVERIES SUPPLIER_POINTS",
                {"DEMAND": ("demand", "DEMAND")},
            ),
            Step(
                "surface",
                "costsurface",
                "ROADS CELL_SIZE SETUP_COST HANDLING_COST EXCLUDE",
                TRUCK,
                "SURFACE COMPARISON BEST",
                {"ORDERS": ("suppliers", "ORDERS")},
            ),
        ),
    ),
    Recipe(
        "ifctochannels",
        "IFC to supply channels",
        "Takes off an IFC model, and plans how much of each material comes from which source, "
        "into which storage, in each period.\n\n"
        "To change its steps, right-click it in the toolbox and edit a copy.",
        (
            DEMAND,
            Step(
                "channels",
                "planchannels",
                "CHANNELS OFFERS STORAGES ROADS PERIOD INTEREST BUFFER",
                f"{TRUCK} MAX_GAP {READING}",
                "PLAN STOCK COSTS FLOWS PLACES CHART",
                {"NEEDS": ("demand", "DEMAND")},
            ),
        ),
    ),
)


def build(recipe: Recipe) -> QgsProcessingModelAlgorithm:
    """Each step is a band of the designer: its inputs left, its results right."""
    model = QgsProcessingModelAlgorithm(recipe.title, GROUP)
    top, order = 20.0, []
    for number, step in enumerate(recipe.steps, 1):
        child = QgsProcessingModelChildAlgorithm(f"sitesupply:{step.algorithm}")
        asked = _add_inputs(model, child, step, top)
        height = max(len(asked), len(step.results.split())) * ROW + MARGIN
        _add_step(model, child, step, top + (height + MARGIN) / 2 - ROW / 2)
        band = QgsProcessingModelGroupBox(f"{number}. {child.description()}")
        band.setSize(QSizeF(RESULTS_X + INPUTS_X - 40, height))
        band.setPosition(QPointF((RESULTS_X + INPUTS_X) / 2, top + height / 2))
        band.setColor(QColor("#f2f5f7"))
        model.addGroupBox(band)
        top, order = top + height + 15, order + asked
    model.setParameterOrder(order)
    model.updateDestinationParameters()
    model.setHelpContent(
        {each.name(): each.help() for each in model.parameterDefinitions()}
        | {"ALG_DESC": recipe.summary, "SHORT_DESCRIPTION": recipe.summary.partition("\n")[0]}
    )
    return model


def _add_inputs(
    model: QgsProcessingModelAlgorithm,
    child: QgsProcessingModelChildAlgorithm,
    step: Step,
    top: float,
) -> list[str]:
    """Returns those that are new to the model."""
    asked: list[str] = []
    for name in f"{step.inputs} {step.advanced}".split():
        child.addParameterSources(name, [Source.fromModelParameter(name)])
        definition = child.algorithm().parameterDefinition(name).clone()
        if (shared := model.parameterDefinition(name)) is not None:
            if not definition.checkValueIsAcceptable(None) and shared.checkValueIsAcceptable(None):
                shared.setFlags(definition.flags())  # what one step needs is not optional
                shared.setHelp(definition.help())
        else:
            if name in step.advanced.split():
                definition.setFlags(definition.flags() | compat.ADVANCED)
            box = QgsProcessingModelParameter(name)
            box.setSize(BOX)
            box.setPosition(QPointF(INPUTS_X, top + MARGIN + 10 + len(asked) * ROW))
            model.addModelParameter(definition, box)
            asked.append(name)
    return asked


def _add_step(
    model: QgsProcessingModelAlgorithm,
    child: QgsProcessingModelChildAlgorithm,
    step: Step,
    middle: float,
) -> None:
    child.setChildId(step.id)
    child.setDescription(child.algorithm().displayName())
    child.setSize(BOX)
    child.setPosition(QPointF(STEPS_X, middle))
    for name, source in step.reads.items():
        child.addParameterSources(name, [Source.fromChildOutput(*source)])
    # The designer calls a step invalid unless it states every mandatory option, default or not.
    for option in child.algorithm().parameterDefinitions():
        is_open = option.name() not in child.parameterSources() and not option.isDestination()
        if is_open and not compat.is_null(option.defaultValue()):
            child.addParameterSources(
                option.name(), [Source.fromStaticValue(option.defaultValue())]
            )
    names, results = step.results.split(), {}
    for row, name in enumerate(names):
        label = child.algorithm().parameterDefinition(name).description()
        result = results[label] = QgsProcessingModelOutput(label, label)
        result.setChildId(step.id)
        result.setChildOutputName(name)
        result.setSize(BOX)
        result.setPosition(QPointF(RESULTS_X, middle + (row - (len(names) - 1) / 2) * ROW))
    child.setModelOutputs(results)
    model.addChildAlgorithm(child)


def main() -> None:
    application = QgsApplication([], False)
    application.initQgis()
    provider = SiteSupplyProvider()
    application.processingRegistry().addProvider(provider)
    for recipe in RECIPES:
        if not build(recipe).toFile(str(MODELS_FOLDER / f"{recipe.file}.model3")):
            raise SystemExit(f"{recipe.file}.model3 could not be written")
    application.exitQgis()


if __name__ == "__main__":
    main()
