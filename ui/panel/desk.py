"""What the panel's pages share."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from qgis.core import QgsSettings
from qgis.gui import QgsMapCanvas
from qgis.PyQt.QtWidgets import QFileDialog

from sitesupply.logistics.errors import SiteSupplyError
from sitesupply.ui.panel.runner import Runner
from sitesupply.ui.panel.status import Status

_LAST_FOLDER = "sitesupply/last_folder"


@dataclass(frozen=True)
class Host:
    """What the plugin does for the panel, which may not import it."""

    canvas: QgsMapCanvas
    missing_text: Callable[[], str]
    """Which packages are missing, or ""."""
    install: Callable[[], object]
    full_dialog: Callable[[str, dict[str, Any]], object]
    """Opens an algorithm's own dialog, by its id, with these values filled in."""
    open_project: Callable[[Path], object]


@dataclass(frozen=True)
class Desk:
    host: Host
    runner: Runner
    status: Status

    @contextmanager
    def reporting(self) -> Iterator[None]:
        """Show an error of the block in the dock."""
        try:
            yield
        except SiteSupplyError as error:
            self.status.fail(str(error))

    def ask_file(self, title: str, kinds: str) -> Path | None:
        return _kept(QFileDialog.getOpenFileName(self.status, title, _last_folder(), kinds)[0])

    def ask_new_file(self, title: str, name: str, kinds: str) -> Path | None:
        dialog = QFileDialog(self.status, title, _last_folder(), kinds)
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(Path(name).suffix.lstrip("."))  # before it asks about overwriting
        dialog.selectFile(name)
        return _kept(dialog.selectedFiles()[0] if dialog.exec() else "")

    def ask_folder(self, title: str) -> Path | None:
        return _kept(QFileDialog.getExistingDirectory(self.status, title, _last_folder()))


def _last_folder() -> str:
    return QgsSettings().value(_LAST_FOLDER, str(Path.home()))


def _kept(answer: str) -> Path | None:
    """The next dialog opens where this one ended."""
    if not answer:
        return None
    path = Path(answer)
    QgsSettings().setValue(_LAST_FOLDER, str(path if path.is_dir() else path.parent))
    return path
