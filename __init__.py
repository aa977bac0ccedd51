"""SiteSupply: construction logistics for QGIS Processing."""


def classFactory(iface: object) -> object:  # noqa: N802 - QGIS calls it by this name
    from qgis.core import QgsApplication

    from sitesupply.plugin.life_cycle import SiteSupplyPlugin
    from sitesupply.plugin.packages.store import activate, store_in

    activate(store_in(QgsApplication.qgisSettingsDirPath()))
    return SiteSupplyPlugin(iface)
