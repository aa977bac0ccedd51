"""SiteSupply's branch of the Processing toolbox."""

from __future__ import annotations

import importlib
import pkgutil
from typing import Any

from qgis import utils
from qgis.core import QgsApplication, QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from sitesupply import processing_algorithms
from sitesupply.plugin.shipped_models import shipped_models
from sitesupply.processing_algorithms.support.algorithm import Algorithm
from sitesupply.ui.icons import PLUGIN_ICON


def algorithm_classes() -> list[type[Algorithm]]:
    """The algorithm of each file in `processing_algorithms`, so that a new one needs no listing."""
    modules = [
        importlib.import_module(f"{processing_algorithms.__name__}.{found.name}")
        for found in pkgutil.iter_modules(processing_algorithms.__path__)
        if not found.ispkg
    ]
    return [
        member
        for module in modules
        for member in vars(module).values()
        if isinstance(member, type)
        and issubclass(member, Algorithm)
        and member.__module__ == module.__name__
    ]


class SiteSupplyProvider(QgsProcessingProvider):
    def __init__(self) -> None:
        super().__init__()
        self._menu_actions: list[Any] = []

    def id(self) -> str:
        return "sitesupply"

    def name(self) -> str:
        return "SiteSupply"

    def icon(self) -> QIcon:
        return QIcon(PLUGIN_ICON)

    def svgIconPath(self) -> str:
        return PLUGIN_ICON

    def load(self) -> bool:
        QgsApplication.processingRegistry().providerAdded.connect(self._load_once_registered)
        if utils.iface is not None:
            from processing.gui.ProviderActions import ProviderContextMenuActions

            from sitesupply.plugin.model_copying import EditCopyAction

            self._menu_actions = [EditCopyAction()]
            ProviderContextMenuActions.registerProviderContextMenuActions(self._menu_actions)
        return super().load()

    def unload(self) -> None:
        if self._menu_actions:
            from processing.gui.ProviderActions import ProviderContextMenuActions

            ProviderContextMenuActions.deregisterProviderContextMenuActions(self._menu_actions)
            self._menu_actions = []

    def loadAlgorithms(self) -> None:
        for algorithm in algorithm_classes():
            self.addAlgorithm(algorithm())
        if QgsApplication.processingRegistry().providerById(self.id()) is self:
            for model in shipped_models():
                self.addAlgorithm(model)

    def _load_once_registered(self, provider_id: str) -> None:
        """A model looks its steps up in the registry, which a provider joins only after loading."""
        if provider_id == self.id():
            QgsApplication.processingRegistry().providerAdded.disconnect(self._load_once_registered)
            self.refreshAlgorithms()
