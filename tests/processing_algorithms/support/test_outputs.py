"""The base algorithm's promises, shown on one that copies its input."""

import processing
import pytest
from qgis.core import (
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingOutputLayerDefinition,
    QgsProject,
    QgsSingleSymbolRenderer,
    QgsVectorLayer,
)

from sitesupply.logistics.errors import InputError
from sitesupply.logistics.tables.catalog.demand import DEMAND
from sitesupply.processing_algorithms.support.algorithm import Algorithm, Topic
from sitesupply.processing_algorithms.support.parameters import Flag, TableInput, TableOutput
from sitesupply.tests.running import Log, as_layer, as_text, make_layer, rows, run, write_csv
from sitesupply.ui.styles.symbols import label, marker, play_over_time

ROW = {
    "site": "007", "activity": "Walls", "material": "Brick", "quantity": 1600, "unit": "pcs",
    "start": "2027-03-01", "finish": "2027-04-01", "lon": 9.0, "lat": 50.0,
}  # fmt: skip


def red_star(layer):
    layer.setRenderer(QgsSingleSymbolRenderer(marker("star", "#ff0000", 4)))
    label(layer, "site")
    play_over_time(layer, "start", "finish")


class Copy(Algorithm):
    title, topic, summary = "Copy", Topic.DEMAND, "Copies."
    declarations = (
        TableInput("DEMAND", "Demand", "", DEMAND),
        Flag("FAIL", "Fail", ""),
        TableOutput("FIRST", "First", "", DEMAND, red_star),
        TableOutput("SECOND", "Second", "", DEMAND, red_star),
    )

    def compute(self, inputs, outputs, progress):
        outputs.table("FIRST", inputs.table("DEMAND"))
        if inputs.flag("FAIL"):
            raise InputError("It failed.")
        outputs.table("SECOND", inputs.table("DEMAND"))


def copy(**parameters):
    return processing.run(Copy().create(), as_text(parameters), feedback=Log())


def is_styled(layer):
    alias = layer.attributeAlias(layer.fields().lookupField("site"))
    return layer.renderer().symbol().color().name() == "#ff0000" and alias == "Site"


@pytest.fixture
def demand(tmp_path):
    return write_csv(tmp_path / "demand.csv", [ROW])


def test_a_temporary_layer_is_placed_typed_and_styled(demand):
    layer = copy(DEMAND=demand, FIRST="memory:")["FIRST"]
    (row,) = rows(layer)
    assert (row["site"], row["quantity"], str(row["start"])) == ("007", 1600, "2027-03-01")
    assert layer.crs().authid() == "EPSG:32632"
    assert row["geometry"].x == pytest.approx(500_000)  # 9 E is the zone's central meridian
    assert (row["lon"], row["lat"], row["storage"]) == (9, 50, None)
    assert is_styled(layer)


@pytest.mark.parametrize("name", ["out.gpkg", "out.geojson"])
def test_a_file_carries_its_style(demand, tmp_path, name):
    layer = as_layer(copy(DEMAND=demand, FIRST=tmp_path / name)["FIRST"])
    assert is_styled(layer)
    layer.loadDefaultStyle()  # as the desktop does, since the constructor resets the time settings
    assert layer.temporalProperties().isActive()
    assert not list(tmp_path.glob(".sitesupply*"))


@pytest.mark.parametrize("name", ["out.gpkg", "out.csv", "out.xlsx", "out.ods", "out.shp"])
def test_what_is_written_reads_back(demand, tmp_path, name):
    written = copy(DEMAND=demand, FIRST=tmp_path / name)["FIRST"]
    again = rows(copy(DEMAND=written, FIRST="memory:")["FIRST"])[0]
    first = rows(copy(DEMAND=demand, FIRST="memory:")["FIRST"])[0]
    assert again.pop("geometry").distance(first.pop("geometry")) < 0.01
    assert again == first


def test_layers_are_added_to_a_geopackage_that_is_open(demand, tmp_path):
    package = tmp_path / "plan.gpkg"
    into = f"ogr:dbname='{package}' table=\"{{}}\" (geom)".format
    held_open = as_layer(copy(DEMAND=demand, FIRST=into("a"))["FIRST"])
    results = copy(DEMAND=held_open, FIRST=into("b"), SECOND=into("c"))
    assert results["SECOND"] == f"{package}|layername=c"
    assert [len(rows(f"{package}|layername={name}")) for name in "abc"] == [1, 1, 1]


def test_a_failed_run_leaves_the_earlier_result(demand, tmp_path):
    copy(DEMAND=demand, FIRST=tmp_path / "out.gpkg")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    other = make_layer([ROW | {"site": "Other"}])
    with pytest.raises(QgsProcessingException, match="It failed"):
        copy(DEMAND=other, FIRST=tmp_path / "out.gpkg", FAIL=True)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_an_output_never_replaces_an_input(demand):
    before = demand.read_bytes()
    with pytest.raises(QgsProcessingException, match="is an input of this run"):
        copy(DEMAND=demand, FIRST=demand)
    assert demand.read_bytes() == before


@pytest.mark.parametrize(
    "where", ["TEMPORARY_OUTPUT", "{}/a.gpkg", "ogr:dbname='{}/a.gpkg' table=\"t\" (geom)"]
)
def test_only_the_layer_asked_for_is_loaded_and_it_is_styled(
    demand, tmp_path, qgis_new_project, where
):
    from processing.gui.Postprocessing import handleAlgorithmResults

    context = QgsProcessingContext()
    context.setProject(QgsProject.instance())
    first = QgsProcessingOutputLayerDefinition(where.format(tmp_path), QgsProject.instance())
    parameters = {"DEMAND": str(demand), "FIRST": first}
    processing.run(Copy().create(), parameters, handleAlgorithmResults, Log(), context)
    (loaded,) = QgsProject.instance().mapLayers().values()
    assert is_styled(loaded)
    assert loaded.temporalProperties().isActive()


def test_a_loaded_csv_is_read_from_its_file_unless_it_is_filtered(tmp_path):
    path = write_csv(tmp_path / "demand.csv", [ROW, ROW | {"material": "Sand"}])
    layer = QgsVectorLayer(f"{path.as_uri()}?type=csv&geomType=none", "demand", "delimitedtext")
    assert [row["site"] for row in rows(copy(DEMAND=layer, FIRST="memory:")["FIRST"])] == [
        "007"
    ] * 2
    layer.setSubsetString("material = 'Sand'")
    assert [row["material"] for row in rows(copy(DEMAND=layer, FIRST="memory:")["FIRST"])] == [
        "Sand"
    ]


def test_a_plain_table_may_be_a_shapefile_and_cut_texts_are_said(tmp_path):
    long_name = {"activity_id": "A1", "activity": "Walls " * 50} | {
        name: ROW[name] for name in ("start", "finish")
    }
    schedule = write_csv(tmp_path / "schedule.csv", [long_name])
    result = run("importschedule", FILE=schedule, ACTIVITIES=tmp_path / "activities.shp")
    assert [row["activity_i"] for row in rows(tmp_path / "activities.shp")] == ["A1"]
    assert "the column 'activity' is cut short" in result.warnings
