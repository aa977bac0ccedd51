"""SiteSupply's branch of the Processing toolbox."""

from __future__ import annotations

import importlib
import pkgutil

from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from sitesupply import processing_algorithms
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
    def id(self) -> str:
        return "sitesupply"

    def name(self) -> str:
        return "SiteSupply"

    def icon(self) -> QIcon:
        return QIcon(PLUGIN_ICON)

    def svgIconPath(self) -> str:
        return PLUGIN_ICON

    def loadAlgorithms(self) -> None:
        for algorithm in algorithm_classes():
            self.addAlgorithm(algorithm())
