"""What QGIS calls when it loads and unloads the plugin."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from qgis.core import QgsApplication

from sitesupply.plugin.provider import SiteSupplyProvider

if TYPE_CHECKING:
    from sitesupply.plugin.window import WindowParts


class SiteSupplyPlugin:
    def __init__(self, iface: Any) -> None:
        self._iface = iface
        self._provider: SiteSupplyProvider | None = None
        self.window: WindowParts | None = None

    def initProcessing(self) -> None:
        """qgis_process calls this alone."""
        if self._provider is None:
            self._provider = SiteSupplyProvider()
            QgsApplication.processingRegistry().addProvider(self._provider)

    def initGui(self) -> None:
        from sitesupply.plugin.window import WindowParts

        self.initProcessing()
        self.window = WindowParts(self._iface)

    def unload(self) -> None:
        if self.window is not None:
            self.window.remove()
            self.window = None
        if self._provider is not None:
            QgsApplication.processingRegistry().removeProvider("sitesupply")
            self._provider = None
