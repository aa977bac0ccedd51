"""The install dialog, driven by clicks."""

import time

import pytest
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication

from sitesupply.plugin import install_task
from sitesupply.plugin.install_dialog import InstallDialog, missing_text
from sitesupply.tests.plugin.wheels import write_wheel


@pytest.fixture
def dialog(wheels, tmp_path, monkeypatch):
    monkeypatch.setattr(install_task, "store_in", lambda profile: tmp_path / "store")
    shown = InstallDialog()
    shown.show()
    yield shown
    shown.close()


def click(button):
    assert button.isVisible()
    QTest.mouseClick(button, Qt.MouseButton.LeftButton)


def wait_for_the_end(dialog):
    deadline = time.monotonic() + 120
    while dialog.bar.isVisible():
        assert time.monotonic() < deadline
        QTest.qWait(20)


def test_a_click_installs_what_is_missing_without_a_restart(dialog, wheels):
    write_wheel(wheels, "brick", "2.0")
    write_wheel(wheels, "mortar", "2.0")
    assert "brick, mortar" in missing_text()
    assert "brick: walls" in dialog.offer.text()
    click(dialog.install_button)
    assert dialog.close_button.text() == "Cancel"
    wait_for_the_end(dialog)
    assert missing_text() == ""
    assert "SiteSupply is ready" in dialog.offer.text()
    assert not dialog.install_button.isVisible()


def test_offline_it_shows_the_command_and_can_try_again(dialog, server, tmp_path):
    click(dialog.install_button)
    wait_for_the_end(dialog)
    assert "cannot be reached" in dialog.status.text()
    click(dialog.copy_button)
    assert "-m pip install --user" in QApplication.clipboard().text()
    assert '"brick>=2.0" "mortar>=2.0"' in QApplication.clipboard().text()
    assert dialog.install_button.isVisible()
    assert list((tmp_path / "store").iterdir()) == []


def test_cancel_stops_the_install_and_keeps_the_dialog_open(dialog, server):
    server.listen()
    click(dialog.install_button)
    click(dialog.close_button)
    wait_for_the_end(dialog)
    assert dialog.isVisible()
    assert dialog.status.text() == "Cancelled. Nothing was installed."
