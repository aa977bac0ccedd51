"""No output replaces an input, and a run that is refused or stopped late changes nothing."""

import gc
import shutil

import processing
import pytest
from qgis.core import (
    QgsApplication,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProject,
)
from qgis.PyQt.QtCore import QCoreApplication, QEvent, QEventLoop, QTimer

from sitesupply.tests.faults.cramped_runs import CASES
from sitesupply.tests.faults.files import contents, open_files
from sitesupply.tests.folders import EXAMPLE
from sitesupply.tests.running import Log, as_layer, rows, run_only, sample_inputs, write_csv


@pytest.fixture
def town(tmp_path):
    return sample_inputs("costsurface", tmp_path)


def saved_as(source, path):
    processing.run("native:savefeatures", {"INPUT": source, "OUTPUT": str(path)})
    return path


def assert_refused(folder, words, algorithm, log=None, **parameters):
    before = contents(folder)
    with pytest.raises(QgsProcessingException, match=words):
        run_only(algorithm, log, **parameters)
    assert contents(folder) == before


def still_open(folder):
    """Once QGIS has been idle, which is when it closes its connections."""
    gc.collect()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    return open_files(folder)


class CancelOnceWritten(Log):
    """Cancels at the first check after a file has been started."""

    def __init__(self, folder):
        super().__init__()
        self._folder = folder

    def isCanceled(self):  # noqa: N802
        return any(self._folder.glob("**/.sitesupply-*/*"))


@pytest.mark.parametrize("kind", CASES)
def test_cancel_while_writing_leaves_the_earlier_result_and_no_open_file(tmp_path, kind):
    algorithm, output, name = CASES[kind]
    out = tmp_path / "out"
    earlier = out / name / "plan.gpkg" if kind == "plan" else out / name
    earlier.parent.mkdir(parents=True)
    earlier.write_text("an earlier result")
    call = sample_inputs(algorithm, tmp_path) | {output: out / name}
    assert_refused(out, "Cancelled", algorithm, CancelOnceWritten(out), **call)
    assert open_files(out) == []


def test_an_error_in_the_last_output_leaves_all_earlier_ones_and_no_new_folder(town, tmp_path):
    first = {"SURFACE": tmp_path / "a.tif", "NEAR_BEST": tmp_path / "a.shp"}
    run_only("costsurface", **town, **first)
    more = {"COMPARISON": tmp_path / "new" / "er" / "b.csv", "BEST": tmp_path / "c.gpkg"}
    more["BEST"].mkdir()
    changed = town | {"SETUP_COST": 10}
    assert_refused(tmp_path, "is a folder", "costsurface", **changed, **first, **more)


def test_inputs_are_closed_once_qgis_is_idle(town, tmp_path):
    roads = saved_as(town["ROADS"], tmp_path / "roads.gpkg")
    run_only("costsurface", **town | {"ROADS": roads}, SURFACE=tmp_path / "land.tif")
    run_only("costsurface", **town, LAND_COST=tmp_path / "land.tif")
    assert still_open(tmp_path) == []


@pytest.mark.parametrize("name", ["roads.shp", "roads.dbf", "link.shp"])
def test_no_part_of_an_input_is_replaced_under_any_name(town, tmp_path, name):
    roads = saved_as(town["ROADS"], tmp_path / "roads.shp")
    (tmp_path / "link.shp").hardlink_to(roads)  # as Roads.shp is, where case does not count
    call = town | {"ROADS": roads, "BEST": tmp_path / name}
    log = Log()
    assert_refused(tmp_path, "is an input of this run", "costsurface", log, **call)
    assert log.progress() == 0


def test_an_input_keeps_its_style(town, tmp_path):
    as_layer(town["ROADS"]).saveNamedStyle(str(style := tmp_path / "roads.qml"))
    before = style.read_bytes()
    run_only("costsurface", **town, BEST=tmp_path / "roads.csv")
    assert style.read_bytes() == before


@pytest.mark.parametrize("layer", ["", "|layername=roads"])
def test_a_geopackage_gains_a_layer_but_its_input_layer_stays(town, tmp_path, layer):
    package = saved_as(town["ROADS"], tmp_path / "roads.gpkg")
    into = f"ogr:dbname='{package}' table=\"{{}}\" (geom)".format
    call = town | {"ROADS": f"{package}{layer}"}
    with pytest.raises(QgsProcessingException, match=r"layer 'Roads' of .* is an input"):
        run_only("costsurface", **call, BEST=into("Roads"))
    assert len(run_only("costsurface", **call, BEST=into("best")).rows("BEST")) == 1
    assert len(rows(f"{package}|layername=roads")) == len(rows(town["ROADS"]))


def test_a_plan_does_not_replace_the_schedule_that_its_sites_name(tmp_path):
    run_only(
        "importschedule",
        FILE=EXAMPLE / "delays" / "activities.csv",
        ACTIVITIES=tmp_path / "schedule.xlsx",
    )
    shutil.copy(EXAMPLE / "models" / "mill_lofts.ifc", tmp_path)
    site = {"site": "Lofts", "ifc": "mill_lofts.ifc", "schedule": "schedule.xlsx"}
    call = sample_inputs("planproject", tmp_path) | {
        "DEMAND": None,
        "SITES": write_csv(tmp_path / "sites.csv", [site]),
        "START": "2027-03-01",
        "FINISH": "2027-03-05",
        "OUTPUT": tmp_path,
    }
    assert_refused(tmp_path, r"schedule\.xlsx is an input", "planproject", **call)


def test_a_chart_gets_an_ending_that_it_can_have(tmp_path):
    call = sample_inputs("truckmovements", tmp_path)
    words = r"End its name in \.png or \.svg or \.pdf"
    assert_refused(tmp_path, words, "truckmovements", **call, CHART=tmp_path / "chart.docx")
    written = run_only("truckmovements", **call, CHART=tmp_path / "chart")["CHART"]
    assert written == str(tmp_path / "chart.png")
    assert (tmp_path / "chart.png").read_bytes().startswith(b"\x89PNG")


def test_a_layer_may_be_removed_from_the_project_while_it_is_read(town, qgis_new_project):
    project, log = QgsProject.instance(), Log()
    roads = project.addMapLayer(as_layer(town["ROADS"])).id()
    checks = []

    def remove_at_first_line():
        checks.append(None)
        if len(checks) == 2:  # the first is the run's own, before it reads anything
            project.removeMapLayer(roads)
        return False

    log.isCanceled = remove_at_first_line
    removed = run_only("costsurface", log, **town | {"ROADS": roads})
    assert project.mapLayers() == {}
    assert removed["BEST_COST"] == run_only("costsurface", **town)["BEST_COST"]


def test_a_failed_run_in_the_background_keeps_no_input_open(town, tmp_path):
    call = town | {"ORDERS": str(write_csv(tmp_path / "bad.csv", [{"site": "Yard"}]))}
    algorithm = QgsApplication.processingRegistry().algorithmById("sitesupply:costsurface")
    context, log, loop = QgsProcessingContext(), Log(), QEventLoop()
    task = QgsProcessingAlgRunnerTask(algorithm, call, context, log)
    task.destroyed.connect(loop.quit)
    QgsApplication.taskManager().addTask(task)
    QTimer.singleShot(300_000, loop.quit)
    loop.exec()
    assert "bad.csv" in log.errors[0]
    del context  # later versions of QGIS hand it the run's layers, as after a success
    assert still_open(tmp_path) == []
