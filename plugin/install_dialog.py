"""Says which Python packages are missing, and installs them on a click."""

from __future__ import annotations

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QFontDatabase
from qgis.PyQt.QtWidgets import (
    QApplication,
    QDialog,
    QDialogButtonBox,
    QLabel,
    QPlainTextEdit,
    QProgressBar,
    QVBoxLayout,
    QWidget,
)

from sitesupply.logistics.requirements import restart_advice, unmet
from sitesupply.plugin.install_task import InstallTask, current_wishes
from sitesupply.plugin.packages.store import activate
from sitesupply.ui.translation import tr


def missing_text() -> str:
    """One sentence on what is missing, or "" if nothing is."""
    if missing := current_wishes().missing:
        names = ", ".join(each.package for each in missing)
        return tr("SiteSupply needs Python packages that are not installed yet: {}.").format(names)
    return restart_advice(unmet())


def show_install_dialog(parent: QWidget | None = None) -> None:
    dialog = InstallDialog(parent)
    dialog.exec()
    dialog.deleteLater()


class InstallDialog(QDialog):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Install packages for SiteSupply"))
        self.setMinimumWidth(560)
        self._task: InstallTask | None = None
        self.offer, self.status = _label(_offer()), _label("")
        self.status.setStyleSheet("font-weight: bold")
        self.bar = QProgressBar()
        self.command, self.details = _text_box(), _text_box()
        buttons = QDialogButtonBox()
        roles = QDialogButtonBox.ButtonRole
        self.install_button = buttons.addButton(tr("Install"), roles.AcceptRole)
        self.copy_button = buttons.addButton(tr("Copy the command"), roles.ActionRole)
        self.details_button = buttons.addButton(tr("Details"), roles.ActionRole)
        self.close_button = buttons.addButton(tr("Close"), roles.RejectRole)
        self.details_button.setCheckable(True)
        self.details_button.toggled.connect(self.details.setVisible)
        self.details_button.toggled.connect(self._fit_height)
        self.copy_button.clicked.connect(self._copy_command)
        buttons.accepted.connect(self._start)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        for widget in (self.offer, self.bar, self.status, self.command, self.details):
            layout.addWidget(widget)
        layout.addStretch()
        layout.addWidget(buttons)
        self._show_running(False)

    def reject(self) -> None:
        """Cancel, Escape and the window's cross first stop an install that is running."""
        if self._task is None:
            super().reject()
        else:
            self._task.cancel()

    def _start(self) -> None:
        self._task = InstallTask()
        self._task.step_started.connect(self.status.setText)
        self._task.progressChanged.connect(self._show_progress)
        self._task.taskCompleted.connect(self._finish)
        self._task.taskTerminated.connect(self._finish)
        self._show_running(True)
        self.status.setText(tr("Starting"))
        self._fit_height()
        QgsApplication.taskManager().addTask(self._task)

    def _finish(self) -> None:
        task, self._task = self._task, None
        if task is None:
            return
        if task.installed:
            activate(task.store)
            self.offer.setText(_offer())
        self._show_running(False)
        if task.error is not None:
            self._show_failure(task)
        else:
            self.status.setText("" if task.installed else tr("Cancelled. Nothing was installed."))
        self._fit_height()

    def _show_failure(self, task: InstallTask) -> None:
        text = f"{task.error} {tr('Nothing was installed.')}"
        if task.by_hand:
            advice = tr("To install by hand, run this in {}, then restart QGIS:")
            text += "\n\n" + advice.format(task.by_hand.where)
            self.command.setPlainText(task.by_hand.command)
            self.command.show()
            self.copy_button.show()
        if task.error and task.error.details:
            self.details.setPlainText(task.error.details)
            self.details_button.show()
        self.status.setText(text)

    def _show_running(self, running: bool) -> None:
        self.bar.setValue(0)
        self.bar.setVisible(running)
        self.install_button.setVisible(not running and bool(current_wishes().missing))
        self.close_button.setText(tr("Cancel") if running else tr("Close"))
        self.details_button.setChecked(False)
        for widget in (self.command, self.copy_button, self.details, self.details_button):
            widget.hide()

    def _fit_height(self) -> None:
        """A window does not grow by itself for wrapped text."""
        self.layout().activate()
        self.resize(self.width(), self.layout().totalHeightForWidth(self.width()))

    def _show_progress(self, percent: float) -> None:
        self.bar.setValue(round(percent))

    def _copy_command(self) -> None:
        QApplication.clipboard().setText(self.command.toPlainText())


def _offer() -> str:
    wishes = current_wishes()
    if not wishes.missing:
        return restart_advice(unmet()) or tr("All packages are installed. SiteSupply is ready.")
    paragraphs = [
        tr("SiteSupply needs these free Python packages:"),
        "\n".join(f"  •  {each.package}: {tr(each.purpose)}" for each in wishes.missing),
        tr(
            "Install downloads them into your QGIS profile. It needs no administrator rights, "
            "and changes no file of QGIS."
        ),
    ]
    if names := ", ".join(x.package for x in wishes.superseded() if x.module != "numpy"):
        note = tr(
            "This QGIS has an older version of: {}. While SiteSupply is enabled, other plugins "
            "in this profile get the newer one too. If one of them needs the old version, give "
            "SiteSupply a profile of its own (Settings > User Profiles)."
        )
        paragraphs.append(note.format(names))
    return "\n\n".join(paragraphs)


def _label(text: str) -> QLabel:
    label = QLabel(text)
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setWordWrap(True)
    return label


def _text_box() -> QPlainTextEdit:
    box = QPlainTextEdit()
    box.setReadOnly(True)
    box.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
    box.setMaximumHeight(7 * box.fontMetrics().lineSpacing())
    return box
