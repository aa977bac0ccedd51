"""The files of a plan's folder. Scripts rely on these names."""

GEOPACKAGE = "plan.gpkg"
SURFACE = "cost_surface.tif"
REPORT = "report.html"
WORKBOOK = "schedule.xlsx"
QGIS_PROJECT = "plan.qgz"
