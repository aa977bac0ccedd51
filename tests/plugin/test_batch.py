"""Several sites in QGIS's own batch dialog, and one surface from their merged orders."""

import gc

import numpy as np
import processing
import pytest
from osgeo import gdal
from processing.gui import BatchAlgorithmDialog, BatchPanel, wrappers
from processing.tools import dataobjects
from qgis.core import QgsApplication, QgsProxyProgressTask
from qgis.PyQt import sip
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QTextEdit

from sitesupply.tests.folders import EXAMPLE
from sitesupply.tests.running import as_text, rows, run, write_csv

SITES = {
    "Market Hall": EXAMPLE / "models" / "market_hall.ifc",
    "North School": EXAMPLE / "models" / "north_school.ifc",
    "Mill Lofts": EXAMPLE / "models" / "mill_lofts.ifc",
}
CENTER = {"ROADS": EXAMPLE / "roads.geojson", "CELL_SIZE": 400, "SETUP_COST": 500}
SHARED = CENTER | {"SUPPLIERS": EXAMPLE / "quotes.csv", "RULES": EXAMPLE / "rules.csv"}


@pytest.fixture
def run_batch(monkeypatch, qgis_iface):
    """Fills the dialog's table, clicks Run, and returns the log."""
    for module in (BatchAlgorithmDialog, BatchPanel, wrappers, dataobjects):
        monkeypatch.setattr(module, "iface", qgis_iface)
    monkeypatch.setattr(qgis_iface, "browserModel", lambda: None, raising=False)

    def run_rows(name, calls):
        algorithm = QgsApplication.processingRegistry().createAlgorithmById(f"sitesupply:{name}")
        dialog = BatchAlgorithmDialog.BatchAlgorithmDialog(algorithm)
        panel = dialog.mainWidget()
        panel.checkLoadLayersOnCompletion.setChecked(False)
        while panel.batchRowCount() < len(calls):
            panel.addRow()
        context = dataobjects.createContext()
        for row, call in enumerate(calls):
            for parameter, value in as_text(call).items():
                column = panel.parameter_to_column[parameter]
                if algorithm.parameterDefinition(parameter).isDestination():
                    panel.tblParameters.cellWidget(row + 1, column).setValue(value)
                else:
                    panel.wrappers[row][column].setParameterValue(value, context)
        dialog.runButton().click()
        while not dialog.runButton().isEnabled():  # later versions run the rows in the background
            QTest.qWait(50)
        log = dialog.findChild(QTextEdit, "txtLog").toPlainText()
        sip.delete(dialog)
        end_the_batch_task()
        return log

    return run_rows


def end_the_batch_task():
    """QGIS 3.22 keeps the traceback of a failed row, and with it this task, which blocks exit."""
    gc.collect()
    QTest.qWait(200)
    for task in QgsApplication.taskManager().activeTasks():
        if task.inherits("QgsProxyProgressTask"):
            sip.cast(task, QgsProxyProgressTask).finalize(True)
    while QgsApplication.taskManager().countActiveTasks():
        QTest.qWait(50)


def cells(path):
    raster = gdal.Open(str(path))
    return raster.GetGeoTransform(), raster.ReadAsArray()


def test_three_sites_survive_a_bad_one_and_merge_into_the_joint_surface(tmp_path, run_batch):
    whole = SITES["Market Hall"].read_bytes()
    (tmp_path / "cut.ifc").write_bytes(whole[: len(whole) // 2])
    first, *others = SITES.values()
    models = [first, tmp_path / "cut.ifc", *others]
    orders = [tmp_path / f"orders_{model.stem}.gpkg" for model in models]

    log = run_batch(
        "ifctosurface",
        [SHARED | {"IFC": m, "suppliers:Orders": o} for m, o in zip(models, orders, strict=True)],
    )

    assert [path.exists() for path in orders] == [True, False, True, True], log
    assert "cut.ifc" in log.partition("1 executions failed")[0]
    assert "1 executions failed" in log
    layers = [str(path) for path in orders if path.exists()]
    merged = processing.run(
        "native:mergevectorlayers", {"LAYERS": layers, "OUTPUT": str(tmp_path / "merged.gpkg")}
    )["OUTPUT"]
    surface = run("costsurface", ORDERS=merged, **CENTER)

    sites = write_csv(tmp_path / "sites.csv", [{"site": s, "ifc": m} for s, m in SITES.items()])
    run("planproject", SITES=sites, OUTPUT=tmp_path / "joint", **SHARED)
    assert {row["site"] for row in rows(merged)} == set(SITES)
    assert surface["SAVING"] > 0
    grid, costs = cells(surface["SURFACE"])
    joint_grid, joint_costs = cells(tmp_path / "joint" / "cost_surface.tif")
    assert grid == pytest.approx(joint_grid, abs=1e-6)
    np.testing.assert_allclose(costs, joint_costs, rtol=1e-6)
