"""How a schedule looks in the attribute table."""

from __future__ import annotations

from qgis.core import QgsVectorLayer

from sitesupply.logistics.report.palette import ALERT
from sitesupply.ui.styles.symbols import highlight_rows


def style_critical_rows(layer: QgsVectorLayer) -> None:
    highlight_rows(layer, '"float_days" = 0', ALERT)
