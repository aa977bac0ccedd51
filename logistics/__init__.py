"""Every rule and number of SiteSupply. Nothing here imports QGIS, Qt or pyproj."""
