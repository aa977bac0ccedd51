"""Plain virtual environments outside the checkout, made once for all test processes."""

import fcntl
import os

import pytest

from sitesupply.tests.headless.installing import Installed


@pytest.fixture(scope="session")
def installed(tmp_path_factory):
    """The built wheel in a venv of its own. Its rasterio and GDAL never meet QGIS's."""
    base = tmp_path_factory.getbasetemp()
    folder = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "installed"
    folder.mkdir(exist_ok=True)
    with (folder / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        return Installed.from_wheel(folder)
