"""How a schedule looks in the attribute table."""

from __future__ import annotations

from qgis.core import QgsConditionalStyle, QgsVectorLayer
from qgis.PyQt.QtGui import QColor

from sitesupply.logistics.report.palette import ALERT
from sitesupply.ui.translation import tr


def mark_critical_rows(layer: QgsVectorLayer) -> None:
    style = QgsConditionalStyle('"float_days" = 0')
    style.setName(tr("Critical"))
    style.setTextColor(QColor(ALERT))
    layer.conditionalStyles().setRowStyles([style])
