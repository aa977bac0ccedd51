"""QGIS's feedback object as a `logistics` Progress."""

from __future__ import annotations

from qgis.core import QgsProcessingFeedback


class FeedbackProgress:
    def __init__(self, feedback: QgsProcessingFeedback | None) -> None:
        self._feedback = feedback or QgsProcessingFeedback()

    def fraction(self, done: float) -> None:
        self._feedback.setProgress(100 * done)

    def message(self, text: str) -> None:
        self._feedback.pushInfo(text)

    def warning(self, text: str) -> None:
        self._feedback.pushWarning(text)

    def cancelled(self) -> bool:
        return self._feedback.isCanceled()
