import gc

import pytest
from hypothesis import HealthCheck, settings
from qgis.core import QgsProject

from sitesupply import classFactory

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.function_scoped_fixture],
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def plugin(request, qgis_app, qgis_processing):
    """The plugin, loaded as qgis_process loads it."""
    loaded = classFactory(None)
    loaded.initProcessing()
    yield loaded
    # A layer that is freed after QGIS has exited crashes the process.
    for test in request.session.items:
        (test.funcargs or {}).clear()
    gc.collect()
    loaded.unload()


@pytest.fixture(autouse=True)
def empty_project(plugin):
    """Tests run in any order, so none may leave layers to the next."""
    yield
    project = QgsProject.instance()
    if project.count() or project.layerTreeRoot().children():
        project.clear()
