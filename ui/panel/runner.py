"""Running one algorithm at a time, in a background task."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from qgis.core import (
    QgsApplication,
    QgsMapLayer,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProject,
)
from qgis.PyQt.QtCore import QCoreApplication, QEventLoop, QObject, pyqtSignal


@dataclass(frozen=True)
class Outcome:
    results: dict[str, Any] | None
    """None after an error or Cancel. A temporary output is its layer."""
    warnings: list[str]
    error: str
    """Empty after success or Cancel."""


def algorithm(name: str) -> Any:
    return QgsApplication.processingRegistry().algorithmById(f"sitesupply:{name}")


class _Log(QgsProcessingFeedback):
    """Its methods are called in the task's thread."""

    said = pyqtSignal(str)

    def __init__(self) -> None:
        super().__init__(False)
        self.warnings: list[str] = []
        self.errors: list[str] = []

    def pushInfo(self, text: str) -> None:
        self.said.emit(text)

    def pushWarning(self, text: str) -> None:
        self.warnings.append(text)
        self.said.emit(text)

    def reportError(self, text: str, fatalError: bool = False) -> None:  # noqa: N803
        self.errors.append(text)


@dataclass(frozen=True)
class _Job:
    """Holds what the task points to but does not own."""

    task: QgsProcessingAlgRunnerTask
    parameters: dict[str, Any]
    context: QgsProcessingContext
    log: _Log
    then: Callable[[Outcome], None]


class Runner(QObject):
    started = pyqtSignal(str)
    progressed = pyqtSignal(float)
    said = pyqtSignal(str)
    finished = pyqtSignal(object)
    idle = pyqtSignal()
    """After `finished`, and after the run's own `then`, unless that began another run."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._job: _Job | None = None
        self._closing = False

    @property
    def busy(self) -> bool:
        return self._job is not None

    def run(self, name: str, parameters: dict[str, Any], then: Callable[[Outcome], None]) -> None:
        """`then` is called in the window's thread, however the run ends. Not while `busy`."""
        context, log = QgsProcessingContext(), _Log()
        context.setProject(QgsProject.instance())
        log.progressChanged.connect(self.progressed)
        log.said.connect(self.said)
        task = QgsProcessingAlgRunnerTask(algorithm(name), parameters, context, log)
        task.executed.connect(self._end)
        self._job = _Job(task, parameters, context, log, then)
        self.started.emit(algorithm(name).displayName())
        QgsApplication.taskManager().addTask(task)

    def cancel(self) -> None:
        if self._job is not None:
            self._job.task.cancel()

    def close(self) -> None:
        """Cancel and wait: a task that outlived the plugin's code would crash QGIS."""
        self._closing = True
        self.cancel()
        while self.busy:
            time.sleep(0.01)  # lets go of Python's lock, which the task needs in order to stop
            QCoreApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)

    def _end(self, succeeded: bool, results: dict[str, Any]) -> None:
        job, self._job = self._job, None
        if job is None:
            return
        if succeeded and not self._closing:
            taken = {name: _layer_or_value(job.context, value) for name, value in results.items()}
            outcome = Outcome(taken, job.log.warnings, "")
        else:
            errors = [] if job.log.isCanceled() else job.log.errors
            outcome = Outcome(None, job.log.warnings, "\n".join(errors))
        self.finished.emit(outcome)
        job.then(outcome)
        if not self.busy and not self._closing:
            self.idle.emit()


def _layer_or_value(context: QgsProcessingContext, value: object) -> QgsMapLayer | object:
    layer = context.takeResultLayer(value) if isinstance(value, str) else None
    return value if layer is None else layer
