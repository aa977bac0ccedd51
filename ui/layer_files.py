"""Letting go of a layer's file."""

from qgis.core import QgsMapLayer


def release(layer: QgsMapLayer) -> None:
    """Call this before dropping a layer whose file is to be moved.

    QGIS keeps the connections that read its features open until the window is idle. Until then a
    GeoPackage's latest changes lie in its journal, and Windows would refuse the move.
    """
    if layer.dataProvider() is not None:
        layer.dataProvider().reloadData()
