"""The zip: its contents, and its use from an empty profile by the system's own Python."""

import configparser
import json
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path, PurePosixPath

import pytest

from sitesupply.logistics.requirements import REQUIREMENTS
from sitesupply.plugin.packages.store import ADDED, SUPERSEDING, store_in
from sitesupply.tests.folders import ROOT
from sitesupply.tests.running import rows

SYSTEM_PYTHON = Path(sys.base_prefix) / "bin" / "python3"
LITTER = ("ui/.DS_Store", "ui/.cache/a.py", "ui/__pycache__/a.pyc", "examples/riverton/plan.gpkg")
LOADING = """
import json, sys
from qgis.core import QgsApplication, QgsProcessingContext, QgsProcessingFeedback
application = QgsApplication([], False)
application.initQgis()
sys.path.insert(0, sys.argv[1])
before = set(sys.modules)
import sitesupply
plugin = sitesupply.classFactory(None)
plugin.initProcessing()
from sitesupply.plugin.install_dialog import missing_text
missing = missing_text()
imported = sorted({name.partition(".")[0] for name in set(sys.modules) - before})
registry, log = application.processingRegistry(), QgsProcessingFeedback()
ids = [each.id() for each in registry.providerById("sitesupply").algorithms()]
registry.algorithmById("sitesupply:ifcdemand").run({"IFC": "a.ifc"}, QgsProcessingContext(), log)
print(json.dumps({"missing": missing, "imported": imported, "ids": ids, "log": log.textLog()}))
plugin.unload()
application.exitQgis()
"""


@pytest.fixture(scope="module")
def checkout(tmp_path_factory):
    """A copy without .git or .venv, with what work leaves lying around."""
    copy = tmp_path_factory.mktemp("copy") / "any name"
    shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".*", "__pycache__", "dist"))
    for name in LITTER:
        (copy / name).parent.mkdir(exist_ok=True)
        (copy / name).write_text("litter")
    return copy


@pytest.fixture(scope="module")
def archive(checkout):
    subprocess.run([SYSTEM_PYTHON, "-I", checkout / "scripts" / "package"], check=True)
    with zipfile.ZipFile(checkout / "dist" / "sitesupply.zip") as opened:
        yield opened


@pytest.fixture
def profile(archive, tmp_path):
    folder = tmp_path / "profiles" / "default"
    archive.extractall(folder / "python" / "plugins")
    return folder


def as_a_user(profile, *command):
    """Nothing of the checkout or its .venv is in this environment."""
    home = str(profile.parents[1])
    environment = {
        "PATH": os.defpath,
        "HOME": home,
        "LANG": "C.UTF-8",
        "QT_QPA_PLATFORM": "offscreen",
        "QGIS_CUSTOM_CONFIG_PATH": home,
    }
    done = subprocess.run(command, env=environment, cwd=home, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_the_zip_meets_the_rules_of_the_plugin_repository(archive):
    paths = [PurePosixPath(name) for name in archive.namelist()]
    assert Path(archive.filename).stat().st_size < 25_000_000
    assert {path.parts[0] for path in paths} == {"sitesupply"}
    assert [p for p in paths if any(x.startswith((".", "__pycache__")) for x in p.parts)] == []
    assert not {path.suffix for path in paths} & {".pyc", ".so", ".dll", ".exe", ".gpkg"}
    folders = {path.parts[1] for path in paths} | {path.parent.name for path in paths}
    assert not folders & {"tests", "benchmarks", "scripts", "headless", "generate"}
    metadata = configparser.ConfigParser()
    metadata.read_string(archive.read("sitesupply/metadata.txt").decode())
    general = dict(metadata["general"])
    assert all(general[key] for key in ("name", "description", "about", "version", "author"))
    assert (general["qgisminimumversion"], general["qgismaximumversion"]) == ("3.22", "4.99")
    for name in ("LICENSE", "__init__.py", general["icon"], "logistics/bim/default_rules.csv"):
        assert archive.read(f"sitesupply/{name}")


def test_the_zip_holds_every_file_that_the_plugin_reads(archive, checkout):
    folders = ("logistics", "ui", "models", "i18n", "examples/riverton")
    files = [path for folder in folders for path in (checkout / folder).rglob("*")]
    names = {path.relative_to(checkout).as_posix() for path in files if path.is_file()}
    assert names - {name.removeprefix("sitesupply/") for name in archive.namelist()} == set(LITTER)


def test_a_binary_is_refused(checkout, tmp_path):
    (checkout / "ui" / "fast.so").touch()
    command = [SYSTEM_PYTHON, checkout / "scripts" / "package", tmp_path / "new.zip"]
    done = subprocess.run(command, capture_output=True, text=True)
    (checkout / "ui" / "fast.so").unlink()
    assert done.returncode == 1
    assert "fast.so" in done.stderr
    assert list(tmp_path.iterdir()) == []


def test_it_loads_without_its_packages_imports_none_and_says_what_is_missing(profile):
    plugins = profile / "python" / "plugins"
    said = json.loads(as_a_user(profile, SYSTEM_PYTHON, "-c", LOADING, plugins))
    assert {"sitesupply:planproject", "sitesupply:ifctosurface"} <= set(said["ids"])
    assert not set(said["imported"]) & {"pip", "pyproj", *(each.module for each in REQUIREMENTS)}
    assert "ifcopenshell" in said["missing"]
    assert "ifcopenshell" in said["log"]
    assert "Install missing packages" in said["log"]


def test_qgis_process_plans_a_project_with_the_packages_in_the_profile(profile, tmp_path):
    # The packages of .venv, laid out as an install leaves them, which spares the download.
    install = store_in(profile) / "1"
    (install / SUPERSEDING / "shapely").mkdir(parents=True)
    (install / ADDED).mkdir()
    for entry in next(Path(sys.prefix).glob("lib/*/site-packages")).iterdir():
        is_shapely = entry.name.lower().startswith("shapely")
        place = install / SUPERSEDING / "shapely" if is_shapely else install / ADDED
        (place / entry.name).symlink_to(entry)
    example = profile / "python" / "plugins" / "sitesupply" / "examples" / "riverton"
    program = shutil.which("qgis_process.bin") or shutil.which("qgis_process")

    as_a_user(profile, program, "plugins", "enable", "sitesupply")
    as_a_user(
        profile,
        *(program, "run", "sitesupply:planproject", "--"),
        f"IFC={example / 'models' / 'market_hall.ifc'}",
        f"SUPPLIERS={example / 'quotes.csv'}",
        f"ROADS={example / 'roads.geojson'}",
        "CELL_SIZE=400",
        f"OUTPUT={tmp_path / 'plan'}",
    )

    written = {path.name for path in (tmp_path / "plan").iterdir()}
    assert {"plan.gpkg", "cost_surface.tif", "report.html", "plan.qgz"} <= written
    orders = rows(f"{tmp_path / 'plan' / 'plan.gpkg'}|layername=orders")
    assert {order["site"] for order in orders} == {"Market Hall"}
    assert all(order["total_cost"] > 0 for order in orders)
    assert orders[0]["supplier"] in (tmp_path / "plan" / "report.html").read_text()
