"""The install, with the real pip and synthetic wheels."""

import importlib
import select
import shlex
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import numpy as np
import pytest

from sitesupply.logistics.errors import CancelledError, MissingPackageError
from sitesupply.logistics.progress import Silent
from sitesupply.logistics.requirements import Requirement, require, unmet
from sitesupply.plugin.packages import pip_program
from sitesupply.plugin.packages.by_hand import instructions
from sitesupply.plugin.packages.installing import OldNumPyError, install
from sitesupply.plugin.packages.interpreter import find_python
from sitesupply.plugin.packages.pip_program import InstallError, NoPipError, find_pip
from sitesupply.plugin.packages.store import activate
from sitesupply.plugin.packages.wishes import Wishes, limits_for
from sitesupply.tests.plugin.wheels import already_installed, write_wheel


@pytest.fixture
def store(tmp_path):
    return tmp_path / "my profile" / "packages"


def versions_in(store):
    return sorted(path.stem for path in store.rglob("*.dist-info"))


def test_it_adds_what_is_missing_and_supersedes_only_what_is_too_old(
    wheels, store, tmp_path, monkeypatch
):
    # pip's Python has `sand`, but where QGIS does not look.
    monkeypatch.setenv("PYTHONUSERBASE", str(tmp_path))
    unseen = sysconfig.get_path("purelib", "posix_user", {"userbase": str(tmp_path)})
    already_installed(Path(unseen), "sand", "1.0")
    already_installed(tmp_path / "qgis", "mortar", "1.8")
    sys.path.insert(0, str(tmp_path / "qgis"))
    write_wheel(wheels, "numpy", "99.0")
    write_wheel(wheels, "brick", "3.0", ["numpy>=99"])
    write_wheel(wheels, "brick", "2.5", ["numpy", "sand"], "import sand")
    write_wheel(wheels, "sand", "1.0")
    write_wheel(wheels, "mortar", "2.0")
    write_wheel(wheels, "mortar", "2.1")

    install(Wishes(unmet(), ["mortar<2.1"]), store)

    assert versions_in(store) == ["brick-2.5", "mortar-2.0", "sand-1.0"]
    assert versions_in(tmp_path / "qgis") == ["mortar-1.8"]
    before = list(sys.path)
    activate(store)
    assert unmet() == []
    assert importlib.import_module("mortar").__version__ == "2.0"
    assert importlib.import_module("brick").__version__ == "2.5"
    assert sys.path[1:-1] == before
    assert versions_in(Path(sys.path[0])) == ["mortar-2.0"]


def test_a_newer_qgis_gets_its_own_packages_back(wheels, store, tmp_path):
    already_installed(store / "1" / "superseding" / "mortar", "mortar", "2.0")
    already_installed(store / "1" / "added", "brick", "2.0")
    for name in ("brick", "mortar"):
        already_installed(tmp_path / "qgis", name, "2.7")
    sys.path.append(str(tmp_path / "qgis"))
    activate(store)
    assert {importlib.import_module(name).__version__ for name in ("brick", "mortar")} == {"2.7"}


def test_an_old_version_that_is_already_imported_asks_for_a_restart(wheels, store, tmp_path):
    already_installed(tmp_path / "qgis", "mortar", "1.8")
    sys.path.append(str(tmp_path / "qgis"))
    importlib.import_module("mortar")
    with pytest.raises(MissingPackageError, match="Install missing packages"):
        require(["mortar"])
    already_installed(store / "1" / "superseding" / "mortar", "mortar", "2.0")
    activate(store)
    with pytest.raises(MissingPackageError, match=r"Restart QGIS.*mortar"):
        require(["mortar"])


def test_one_package_that_does_not_load_leaves_nothing(wheels, store):
    write_wheel(wheels, "brick", "2.0")
    write_wheel(wheels, "mortar", "2.0", code="raise ImportError('a library is absent')")
    with pytest.raises(InstallError, match="do not work") as caught:
        install(Wishes(unmet()), store)
    assert "a library is absent" in caught.value.details
    assert list(store.iterdir()) == []


def test_cancel_ends_a_pip_that_waits_for_the_server(server, store):
    class CancelOnceConnected(Silent):
        def cancelled(self):
            return bool(select.select([server], [], [], 0)[0])

    server.listen()
    with pytest.raises(CancelledError):
        install(Wishes(unmet()), store, CancelOnceConnected())
    assert list(store.iterdir()) == []


def test_a_numpy_that_is_too_old_is_never_replaced(store):
    with pytest.raises(OldNumPyError, match="newer QGIS"):
        install(Wishes([Requirement("numpy", "numpy", "99", "")]), store)
    assert not store.exists()


def test_a_profile_that_cannot_be_written_is_named(wheels, store):
    store.parent.write_text("not a folder")
    with pytest.raises(InstallError, match=r"my profile.*could not be written"):
        install(Wishes(unmet()), store)


@pytest.mark.parametrize("name", ["qgis", "python3"])
def test_python_is_found_where_the_executable_is_another_program(name, tmp_path, monkeypatch):
    impostor = tmp_path / name
    impostor.write_text('#!/bin/sh\ntouch "$0.ran"\necho cpython-27 linux-x86_64\n')
    impostor.chmod(0o755)
    monkeypatch.setattr(sys, "executable", str(impostor))
    said = subprocess.check_output([find_python(), "-c", "import sys; print(sys.version)"])
    assert said.decode().strip() == sys.version
    assert not (tmp_path / "qgis.ran").exists()


def test_without_pip_its_wheel_is_used_and_without_that_it_is_said(tmp_path, monkeypatch):
    venv.create(tmp_path / "bare")
    python = tmp_path / "bare" / "bin" / "python"
    with monkeypatch.context() as patch:
        patch.setattr(sys, "path", [path for path in sys.path if "-packages" not in path])
        assert ".whl" in str(find_pip(python, tmp_path, "", Silent()).command[-1])
        patch.setattr(pip_program, "_pip_wheels", list)
        with pytest.raises(NoPipError):
            find_pip(python, tmp_path, "", Silent())


@pytest.mark.parametrize(
    ("platform", "where", "program"),
    [
        ("win32", "OSGeo4W Shell", "python"),
        ("darwin", "Terminal", "/My Apps/python3"),
        ("linux", "a terminal", "/My Apps/python3"),
    ],
)
def test_the_command_to_run_by_hand_holds_numpy_fast(wheels, platform, where, program):
    advice = instructions(Wishes(unmet()), Path("/My Apps/python3"), platform=platform)
    words = shlex.split(advice.command)
    assert advice.where.startswith(where)
    assert words[:5] == [program, "-m", "pip", "install", "--user"]
    assert words[-3:] == ["brick>=2.0", "mortar>=2.0", f"numpy=={np.__version__}"]


def test_shapely_is_held_back_only_beside_an_old_geos_on_linux():
    assert limits_for("linux", "3.11.1-CAPI-1.17.1") == ("shapely<2.1",)
    assert limits_for("linux", "3.9.0-CAPI-1.16.2") == ("shapely<2.1",)
    assert limits_for("linux", "3.12.0-CAPI-1.18.0") == ()
    assert limits_for("win32", "3.11.1-CAPI-1.17.1") == ()
