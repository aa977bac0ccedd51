"""The `sitesupply` command and Python API, which need no QGIS."""
