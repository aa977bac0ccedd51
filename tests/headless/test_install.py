"""The wheel and a git URL, each in a plain venv, and the plans that they make."""

import json
import re
import resource
import signal
import subprocess
import time
import zipfile

import numpy as np
import openpyxl
import pytest
import tomllib
from osgeo import gdal, osr
from qgis.core import QgsProject, QgsVectorLayer

from sitesupply.logistics.project.settings_file import read_settings
from sitesupply.logistics.requirements import REQUIREMENTS
from sitesupply.tests.calls import planproject as small_job
from sitesupply.tests.folders import ROOT, real_file
from sitesupply.tests.headless.comparing import assert_same_plan
from sitesupply.tests.headless.installing import PLAIN_ENVIRONMENT, call
from sitesupply.tests.running import run, write_csv
from sitesupply.ui.plan.layers import add_plan

FILES = ["cost_surface.tif", "plan.gpkg", "report.html", "schedule.xlsx"]
VERSION = re.search(r"(?m)^version=(.+)", (ROOT / "metadata.txt").read_text("utf-8"))[1]


def flags(parameters):
    pairs = ((f"--{name.lower().replace('_', '-')}", str(x)) for name, x in parameters.items())
    return [word for pair in pairs for word in pair]


def contents(folder):
    return {path.name: path.is_file() and path.read_bytes() for path in folder.iterdir()}


def cells(folder):
    return [list(sheet.values) for sheet in openpyxl.load_workbook(folder / "schedule.xlsx")]


def looks(folder):
    """What the map shows of each layer: its legend, its labels, its time and its aliases."""
    project, found = QgsProject(), {}
    for name, layer in add_plan(project, folder).items():
        if isinstance(layer, QgsVectorLayer):
            items = layer.renderer().legendSymbolItems() if layer.renderer() else []
            legend = [(x.label(), x.symbol() and x.symbol().color().name()) for x in items]
            timed = layer.temporalProperties().isActive()
            found[name] = legend, layer.labelsEnabled(), timed, layer.attributeAliases()
        else:
            found[name] = [
                (x, colour.name()) for x, colour in layer.renderer().legendSymbologyItems()
            ]
    project.clear()
    return found


def test_the_dependencies_are_the_plugins_and_what_stands_in_for_qgis():
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    plugins = {each.specifier for each in REQUIREMENTS}
    others = {each.partition(">=")[0] for each in set(declared["dependencies"]) - plugins}
    assert plugins <= set(declared["dependencies"])
    assert others == {"geopandas", "pyogrio", "pyproj", "rasterio"}


def test_the_wheel_holds_the_core_with_its_data_and_no_qgis_code(installed):
    with zipfile.ZipFile(installed.wheel) as wheel:
        names = set(wheel.namelist())
    assert {name.split("/")[1] for name in names if name.startswith("sitesupply/")} == {
        *("__init__.py", "metadata.txt", "logistics", "headless", "examples")
    }
    for folder in ("logistics", "headless", "examples/riverton"):
        files = (path for path in (installed.checkout / folder).rglob("*") if path.is_file())
        assert {f"sitesupply/{path.relative_to(installed.checkout)}" for path in files} <= names
    assert installed.wheel.name == f"sitesupply-{VERSION}-py3-none-any.whl"
    assert installed.run("--version").stdout == f"sitesupply {VERSION}\n"
    missing = call(installed.python, "-c", "import qgis", cwd=installed.folder, code=1)
    assert "No module named 'qgis'" in missing.stderr


def test_the_wheel_plans_the_example_as_the_plugin_does(installed, tmp_path):
    folder, plugins = tmp_path / "Baustelle Süd", tmp_path / "by the plugin"
    installed.run("example", folder)
    done = installed.run("plan", folder, "--cell-size", 300, "--json", "--strict")
    expected = run("planproject", **read_settings(folder), CELL_SIZE=300, OUTPUT=plugins)

    ours, summary = folder / "plan", json.loads(done.stdout)
    assert sorted(contents(ours)) == FILES
    assert summary["total_cost"] == pytest.approx(expected["TOTAL_COST"], rel=1e-9)
    assert summary["center_saving"] == pytest.approx(expected["SAVING"], rel=1e-7)
    assert "100% done" in done.stderr
    assert f"{expected['TOTAL_COST']:,.2f}" in (ours / "report.html").read_text("utf-8")
    assert_same_plan(ours, plugins)
    for our, their in zip(cells(ours), cells(plugins), strict=True):
        assert [row[:3] for row in our] == [row[:3] for row in their]
    assert looks(ours) == looks(plugins)


def test_a_git_url_installs_and_plans_over_an_earlier_plan(installed, tmp_path):
    job, output = small_job.parameters(tmp_path), tmp_path / "plan"
    expected = run("planproject", **job, OUTPUT=output)
    with job["DEMAND"].open("a") as demand:
        demand.write("Market Hall,Roof,Thatch,5,t,2027-03-01,2027-03-31,,2.990403,54.601246\n")

    python = installed.from_git().python
    words = ("plan", tmp_path, "--strict", "--quiet", *flags(job))
    done = call(python, "-m", "sitesupply.headless", *words, cwd=tmp_path, code=4)
    assert f"{expected['TOTAL_COST']:,.2f} (INCOMPLETE" in done.stdout
    assert "Thatch" in done.stderr
    assert "% done" not in done.stderr
    assert "plan.qgz belongs to an earlier plan" in done.stderr
    assert not (output / "cost_surface.qml").exists()


def test_an_osm_extract_and_a_land_cost_raster_give_the_plugins_plan(installed, tmp_path):
    land = gdal.GetDriverByName("GTiff").Create(
        str(tmp_path / "land.tif"), 600, 40, 1, gdal.GDT_Int16
    )
    land.SetGeoTransform((24.937, 0.00003, 0, 60.178, 0, -0.0004))
    land.SetProjection(osr.GetUserInputAsWKT("EPSG:4326"))
    land.GetRasterBand(1).SetNoDataValue(0)
    land.GetRasterBand(1).SetScale(0.001)
    land.WriteRaster(0, 0, 600, 40, (np.arange(24_000, dtype=np.int16) % 37).tobytes())
    del land
    need = {"site": "Hall", "activity": "Walls", "material": "Brick", "quantity": 90, "unit": "t"}
    need |= {"start": "2027-03-01", "finish": "2027-03-31", "storage": 2}
    quote = {"supplier": "Kiln", "material": "Brick", "price": 9, "fee_per_km": 5, "capacity": 20}
    job = {
        "DEMAND": write_csv(tmp_path / "need.csv", [need | {"lon": 24.939, "lat": 60.166}]),
        "SUPPLIERS": write_csv(tmp_path / "kiln.csv", [quote | {"lon": 24.95, "lat": 60.176}]),
        "ROADS": real_file("roads/helsinki.osm.pbf"),
        "LAND_COST": tmp_path / "land.tif",
        "VEHICLE_WEIGHT": 26,
        "COST": 1,
    }

    installed.run("plan", tmp_path, *flags(job))
    assert run("planproject", **job, OUTPUT=tmp_path / "by the plugin")["SAVING"] > 0
    assert_same_plan(tmp_path / "plan", tmp_path / "by the plugin")


@pytest.fixture
def earlier(tmp_path):
    (tmp_path / "plan").mkdir()
    for name in FILES:
        (tmp_path / "plan" / name).write_text("earlier")
    return contents(tmp_path / "plan")


def test_ctrl_c_while_writing_leaves_the_earlier_plan(installed, tmp_path, earlier):
    words = [installed.command, "plan", tmp_path, *flags(small_job.parameters(tmp_path))]
    with subprocess.Popen(words, env=PLAIN_ENVIRONMENT, stderr=subprocess.PIPE, text=True) as job:
        while job.poll() is None and not any((tmp_path / "plan").glob(".*/plan.gpkg")):
            time.sleep(0.01)
        job.send_signal(signal.SIGINT)
        log = job.stderr.read()
    assert job.returncode == 130
    assert log.endswith("Stopped. Earlier results are unchanged.\n")
    assert contents(tmp_path / "plan") == earlier


def test_a_full_disk_leaves_the_earlier_plan(installed, tmp_path, earlier):
    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (200_000, 200_000))

    words = ("plan", tmp_path, *flags(small_job.parameters(tmp_path)))
    # Python would leave cut-off bytecode behind.
    environment = PLAIN_ENVIRONMENT | {"PYTHONDONTWRITEBYTECODE": "1"}
    done = installed.run(*words, code=3, preexec_fn=limit_files, env=environment)
    assert f"could not be written to {tmp_path / 'plan'} (File too large)" in done.stderr
    assert "Traceback" not in done.stderr
    assert contents(tmp_path / "plan") == earlier
