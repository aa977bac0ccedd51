"""The foot of the dock: what is running, how far it is, and what went wrong."""

from __future__ import annotations

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QFrame, QPlainTextEdit, QProgressBar, QToolButton, QWidget

from sitesupply.logistics.report.palette import ALERT
from sitesupply.ui.panel import widgets
from sitesupply.ui.panel.runner import Outcome, Runner
from sitesupply.ui.translation import tr

_MOST_ERROR_LINES = 9


class Status(QWidget):
    def __init__(self, runner: Runner) -> None:
        super().__init__()
        self.doing = widgets.label()
        self.doing.setWordWrap(False)
        self.bar = QProgressBar()
        self.cancel = widgets.button(tr("Cancel"), runner.cancel)
        progress = widgets.row(self.bar, self.cancel)
        progress.layout().setStretch(0, 3)
        self._running = widgets.column(self.doing, progress)
        self.error = _text_box()
        self.error.setStyleSheet("background: transparent;")
        self._failed = widgets.card(ALERT, self.error)
        self.note = widgets.label()
        self.log = _text_box()
        self.log.setFixedHeight(self._height_of(_MOST_ERROR_LINES))
        self.show_log = QToolButton()
        self.show_log.setText(tr("Log"))
        self.show_log.setCheckable(True)
        self.show_log.toggled.connect(self.log.setVisible)
        ended = widgets.row(self.note, self.show_log)
        widgets.column(self._running, self._failed, ended, self.log, into=self)
        for part in (self._running, self._failed, self.log, self.show_log):
            part.hide()
        runner.started.connect(self._start)
        runner.progressed.connect(self._advance)
        runner.said.connect(self._add_to_log)
        runner.finished.connect(self._end)

    def say(self, text: str) -> None:
        self._failed.hide()
        self.note.setText(text)

    def fail(self, text: str) -> None:
        self.note.clear()
        self.error.setPlainText(text)
        wrapped = self.fontMetrics().boundingRect(
            0, 0, self.width() - 50, 0, Qt.TextFlag.TextWordWrap, text
        )
        lines = wrapped.height() / self.fontMetrics().lineSpacing()
        self.error.setFixedHeight(self._height_of(min(lines, _MOST_ERROR_LINES)))
        self._failed.show()

    def _height_of(self, lines: float) -> int:
        return round((lines + 1) * self.fontMetrics().lineSpacing())

    def _start(self, title: str) -> None:
        self.say("")
        self.log.clear()
        self.doing.setText(f"{title}…")
        self.bar.setValue(0)
        self._running.show()
        self.show_log.show()

    def _advance(self, percent: float) -> None:
        self.bar.setValue(round(percent))

    def _add_to_log(self, text: str) -> None:
        self.log.appendPlainText(text)

    def _end(self, outcome: Outcome) -> None:
        self._running.hide()
        if outcome.error:
            self.fail(outcome.error)
        else:
            self.say(tr("Cancelled.") if outcome.results is None else tr("Done."))


def _text_box() -> QPlainTextEdit:
    box = QPlainTextEdit()
    box.setReadOnly(True)
    box.setFrameShape(QFrame.Shape.NoFrame)
    return box
