"""What a user meets around a run: the pickers, the order of inputs and layers, and the log."""

import pytest
from processing.gui.Postprocessing import handleAlgorithmResults
from qgis.core import (
    QgsApplication,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingOutputLayerDefinition,
    QgsProject,
    QgsVectorLayer,
)

from sitesupply.plugin.provider import algorithm_classes
from sitesupply.processing_algorithms.support.preselection import NO_LAYER
from sitesupply.tests.folders import EXAMPLE
from sitesupply.tests.running import make_layer
from sitesupply.ui import compat

CALL = {
    "DEMAND": str(EXAMPLE / "delays" / "demand.csv"),
    "SUPPLIERS": str(EXAMPLE / "quotes.csv"),
    "ROADS": str(EXAMPLE / "roads.geojson"),
}


@pytest.fixture
def context():
    context = QgsProcessingContext()
    context.setProject(QgsProject.instance())
    return context


def create(name):
    return QgsApplication.processingRegistry().createAlgorithmById(f"sitesupply:{name}")


def load(*files):
    for file in files:
        QgsProject.instance().addMapLayer(QgsVectorLayer(str(EXAMPLE / file), file))


def preselected(name):
    algorithm = create(name)
    assert algorithm.createCustomParametersWidget(None) is None
    values = {p.name(): p.guiDefaultValueOverride() for p in algorithm.parameterDefinitions()}
    layers = {key: layer.name() for key, layer in QgsProject.instance().mapLayers().items()}
    return {name: layers.get(value, value) for name, value in values.items() if value}


def run_and_load(context, name, call, outputs):
    shown = {
        output: QgsProcessingOutputLayerDefinition("TEMPORARY_OUTPUT", context.project())
        for output in outputs.split()
    }
    algorithm, feedback = create(name), QgsProcessingFeedback()
    assert algorithm.run(call | shown, context, feedback)[1], feedback.textLog()
    assert handleAlgorithmResults(algorithm, context, feedback)


def test_each_picker_starts_on_the_layer_with_its_columns(context):
    load("channels/offers.csv", "channels/storages.csv", "delays/demand.csv", "quotes.csv")
    load("roads.geojson")
    assert preselected("planchannels") == {
        "NEEDS": "delays/demand.csv",
        "CHANNELS": NO_LAYER,
        "OFFERS": "channels/offers.csv",
        "STORAGES": "channels/storages.csv",
    }
    assert preselected("planproject") == {"SUPPLIERS": "quotes.csv", "ROADS": "roads.geojson"}


def test_routes_are_not_taken_for_roads(context):
    call = {"ORIGINS": CALL["SUPPLIERS"], "DESTINATIONS": CALL["DEMAND"], "ROADS": CALL["ROADS"]}
    run_and_load(context, "roaddistances", call, "OUTPUT")
    assert preselected("costsurface")["ROADS"] == NO_LAYER


def test_a_plans_base_map_is_not_taken_for_roads(context):
    line = {"road_class": "primary", "rank": 1, "open": 1, "geometry": "LineString(0 0, 9 0)"}
    context.project().addMapLayer(make_layer([line], "LineString"))
    assert preselected("costsurface")["ROADS"] == NO_LAYER


def test_an_empty_picker_is_named_by_its_label(context):
    verdict = create("selectsuppliers").checkParameterValues(CALL | {"DEMAND": NO_LAYER}, context)
    assert verdict == (False, "Choose a layer or a file for 'Demand'.")


def test_layers_land_with_points_on_top_and_a_raster_under_earlier_routes(context):
    run_and_load(context, "selectsuppliers", CALL, "ORDERS OPTIONS SITE_POINTS SUPPLIER_POINTS")
    (orders,) = context.project().mapLayersByName("Orders")
    second = QgsProcessingContext()
    second.setProject(context.project())
    call = {"ORDERS": orders.id(), "ROADS": CALL["ROADS"], "CELL_SIZE": 1000}
    run_and_load(second, "costsurface", call, "SURFACE")
    names = [node.name() for node in context.project().layerTreeRoot().children()]
    assert names == ["Sites", "Suppliers", "Orders", "Cost surface", "Quotes compared"]


def test_an_error_says_where_the_dialog_has_the_parameter(context):
    feedback = QgsProcessingFeedback()
    call = CALL | {"HOLIDAYS": "Easter"}
    assert not create("selectsuppliers").run(call, context, feedback)[1]
    assert "HOLIDAYS is 'Holidays' under the dialog's advanced parameters." in feedback.textLog()


@pytest.mark.parametrize("kind", algorithm_classes())
def test_a_dialog_is_short_and_hides_nothing_that_must_be_chosen(kind):
    algorithm = create(kind().name())
    inputs = [each for each in algorithm.parameterDefinitions() if not each.isDestination()]
    advanced = [each for each in inputs if each.flags() & compat.ADVANCED]
    assert len(inputs) - len(advanced) <= 17
    assert all(each.checkValueIsAcceptable(each.defaultValue()) for each in advanced)
