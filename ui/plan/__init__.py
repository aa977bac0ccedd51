"""A plan folder in QGIS: its layers, its project file and its print layout."""
