"""SiteSupply: construction logistics for QGIS Processing."""


def classFactory(iface: object) -> object:  # noqa: N802 - QGIS calls it by this name
    from sitesupply.plugin.life_cycle import SiteSupplyPlugin

    return SiteSupplyPlugin(iface)
