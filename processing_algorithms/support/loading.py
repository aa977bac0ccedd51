"""Styling the layers that QGIS loads when an algorithm has finished."""

from __future__ import annotations

from functools import partial
from typing import Any

from qgis.core import QgsProcessingContext, QgsProcessingLayerPostProcessorInterface

from sitesupply.processing_algorithms.support.layer_order import Stack
from sitesupply.ui.styles.symbols import Style

# QGIS does not keep the Python half of a post-processor alive; without this, styles come at random.
_waiting: list[_Styler] = []


class _Styler(QgsProcessingLayerPostProcessorInterface):
    def __init__(self, style: Style) -> None:
        super().__init__()
        self._style = style

    def postProcessLayer(self, layer: Any, context: Any, feedback: Any) -> None:
        self._style(layer)
        layer.triggerRepaint()
        if self in _waiting:
            _waiting.remove(self)


def style_when_loaded(context: QgsProcessingContext, source: str, style: Style) -> None:
    """Asking for a layer's details would make QGIS load it, as it would a model's inner steps."""
    if context.willLoadLayerOnCompletion(source):
        _waiting.append(_Styler(style))
        context.layerToLoadOnCompletionDetails(source).setPostProcessor(_waiting[-1])


def show_when_loaded(context: QgsProcessingContext, styles: dict[str, Style]) -> None:
    """Style and stack the layers of one run, given by source in the order of their writing."""
    stack, project = Stack(), context.project()

    def show(style: Style, written_as: int, layer: Any) -> None:
        style(layer)
        if project is not None:
            stack.add(layer, written_as, project)

    for written_as, (source, style) in enumerate(styles.items()):
        style_when_loaded(context, source, partial(show, style, written_as))


def load_with(context: QgsProcessingContext, source: str, output: str, then: Style) -> None:
    """Have QGIS load a layer that is no output of its own, and hand it to `then`."""
    details = QgsProcessingContext.LayerDetails(output, context.project(), output)
    context.addLayerToLoadOnCompletion(source, details)
    style_when_loaded(context, source, then)
