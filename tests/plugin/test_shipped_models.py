"""The shipped models: in the toolbox, in the designer, and against their steps run one by one."""

import pytest
from processing.gui.Postprocessing import handleAlgorithmResults
from processing.modeler import ModelerDialog
from qgis.core import (
    QgsApplication,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingModelAlgorithm,
    QgsProcessingOutputLayerDefinition,
    QgsProject,
)
from qgis.PyQt.QtCore import QEventLoop, QRectF, QSize, QTimer

from sitesupply.plugin.model_copying import EditCopyAction
from sitesupply.plugin.shipped_models import MODELS_FOLDER
from sitesupply.tests.folders import EXAMPLE
from sitesupply.tests.running import Log, as_text, run

MODELS = ("ifctosurface", "ifctochannels")
IFC, ROADS = EXAMPLE / "models" / "market_hall.ifc", EXAMPLE / "roads.geojson"
SURFACE_CALL = {"IFC": IFC, "SUPPLIERS": EXAMPLE / "quotes.csv", "ROADS": ROADS, "CELL_SIZE": 400}


def registered(name):
    return QgsApplication.processingRegistry().algorithmById(f"sitesupply:{name}")


def plain_model(name):
    model = QgsProcessingModelAlgorithm()
    assert model.fromFile(str(MODELS_FOLDER / f"{name}.model3"))
    return model


@pytest.mark.parametrize("name", MODELS)
def test_a_model_is_in_the_toolbox_with_help_also_after_a_refresh(name):
    registered(name).provider().refreshAlgorithms()
    model = registered(name)
    assert model.displayName().startswith("IFC to ")
    assert model.group() == "6 Models"
    assert "Takes off an IFC model" in model.shortHelpString()
    assert len(model.destinationParameterDefinitions()) == 7
    assert [p.name() for p in model.parameterDefinitions() if not p.help()] == []


@pytest.mark.parametrize("name", MODELS)
def test_a_model_is_valid_and_has_the_defaults_of_its_algorithms(name):
    """If this fails, run scripts/write_models.py."""
    model = plain_model(name)
    assert model.validate() == (True, [])
    for step in model.childAlgorithms().values():
        for parameter, (source,) in step.parameterSources().items():
            default = step.algorithm().parameterDefinition(parameter).defaultValue()
            if source.parameterName():
                assert model.parameterDefinition(source.parameterName()).defaultValue() == default
            elif not source.outputChildId():
                assert source.staticValue() == default, parameter


def test_the_surface_model_asks_for_roads_before_it_starts():
    without_roads = as_text(SURFACE_CALL) | {"ROADS": None}
    context = QgsProcessingContext()
    accepted, reason = registered("ifctosurface").checkParameterValues(without_roads, context)
    assert not accepted
    assert "ROADS" in reason


@pytest.mark.parametrize("name", MODELS)
def test_no_box_of_the_designer_covers_another(name):
    model = plain_model(name)
    steps = list(model.childAlgorithms().values())
    results = [result for step in steps for result in step.modelOutputs().values()]
    boxes = []
    for component in (*model.parameterComponents().values(), *steps, *results):
        box = QRectF(component.position(), component.size())
        box.moveCenter(component.position())
        assert box.left() > 0 and box.top() > 0
        assert not any(box.intersects(other) for other in boxes)
        boxes.append(box)


def test_the_context_menu_opens_a_copy_that_has_no_file(monkeypatch, qgis_iface):
    monkeypatch.setattr(ModelerDialog, "iface", qgis_iface)
    monkeypatch.setattr(qgis_iface, "iconSize", lambda *docked: QSize(16, 16))
    action = EditCopyAction()
    action.setData(registered("ifcdemand"), None)
    assert not action.isEnabled()
    action.setData(registered("ifctosurface"), None)
    assert action.isEnabled()
    action.execute()
    designer = ModelerDialog.ModelerDialog.dlgs[-1]
    assert designer.model().name() == "IFC to suppliers and cost surface (copy)"
    assert designer.model().sourceFilePath() == ""
    assert set(designer.model().childAlgorithms()) == {"demand", "suppliers", "surface"}
    designer.close()


def test_the_surface_model_equals_its_steps():
    rules, truck = {"RULES": EXAMPLE / "rules.csv"}, {"ROADS": ROADS, "VEHICLE_WEIGHT": 32}
    center = {"CELL_SIZE": 400, "SETUP_COST": 500, "HANDLING_COST": 1.5}
    demand = run("ifcdemand", IFC=IFC, **rules)["DEMAND"]
    orders = run("selectsuppliers", DEMAND=demand, SUPPLIERS=EXAMPLE / "quotes.csv", **truck)
    surface = run("costsurface", ORDERS=orders["ORDERS"], **truck, **center)

    model = run("ifctosurface", **SURFACE_CALL | rules | truck | center)

    assert len(orders.rows("ORDERS")) > 5
    assert model.rows("suppliers:Orders") == orders.rows("ORDERS")
    assert model.rows("surface:Comparison by site") == surface.rows("COMPARISON")
    assert model.rows("surface:Best center") == surface.rows("BEST")


def test_the_channels_model_equals_its_steps():
    names = ("channels", "offers", "storages")
    tables = {name.upper(): EXAMPLE / "channels" / f"{name}.csv" for name in names}
    options = {"ROADS": ROADS, "INTEREST": 0.15, "BUFFER": 10, "MAX_GAP": 5}
    steps = run("planchannels", NEEDS=run("ifcdemand", IFC=IFC)["DEMAND"], **tables, **options)

    model = run("ifctochannels", IFC=IFC, **tables, **options)

    assert steps["TOTAL_COST"] > 0
    assert model.rows("channels:Costs of the channels") == steps.rows("COSTS")
    assert model.rows("channels:Supply by channel") == steps.rows("PLAN")


def test_a_background_run_loads_only_what_was_asked_for_and_styles_it():
    project, model = QgsProject(), registered("ifctosurface")
    skipped = {each.name(): None for each in model.destinationParameterDefinitions()}
    asked = {
        name: QgsProcessingOutputLayerDefinition("TEMPORARY_OUTPUT", project)
        for name in ("suppliers:Suppliers", "surface:Cost surface")
    }
    parameters = as_text(SURFACE_CALL) | skipped | asked
    context, log, loop = QgsProcessingContext(), Log(), QEventLoop()
    context.setProject(project)
    task = QgsProcessingAlgRunnerTask(model, parameters, context, log)
    task.executed.connect(loop.quit)
    QgsApplication.taskManager().addTask(task)
    QTimer.singleShot(120_000, loop.quit)
    loop.exec()
    handleAlgorithmResults(model, context, log, parameters=parameters)

    assert log.errors == []
    layers = {layer.name(): layer for layer in project.mapLayers().values()}
    assert set(layers) == {"Suppliers", "Cost surface"}
    assert layers["Suppliers"].labelsEnabled()
    assert layers["Cost surface"].renderer().type() == "singlebandpseudocolor"
