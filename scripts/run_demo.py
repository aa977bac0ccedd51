"""Runs `planproject` on the example in QGIS, and exports the plan's print layout as a picture."""

from __future__ import annotations

import sys
from pathlib import Path

from qgis.core import QgsApplication, QgsLayoutExporter, QgsProcessingFeedback, QgsProject

from sitesupply import classFactory
from sitesupply.logistics.project.folder import GEOPACKAGE, QGIS_PROJECT, REPORT, WORKBOOK
from sitesupply.logistics.project.settings_file import EXAMPLE_FOLDER, read_settings


class Console(QgsProcessingFeedback):
    def pushInfo(self, text: str) -> None:  # noqa: N802
        print(text, flush=True)

    def pushWarning(self, text: str) -> None:  # noqa: N802
        print("Warning:", text, flush=True)


def export_map(folder: Path) -> Path:
    project = QgsProject.instance()
    project.read(str(folder / QGIS_PROJECT))
    picture = folder / "map.png"
    exporter = QgsLayoutExporter(project.layoutManager().printLayouts()[0])
    if not exporter.renderPageToImage(0, dpi=110).save(str(picture)):
        sys.exit(f"{picture} could not be written.")
    project.clear()
    return picture


def main(folder: Path) -> None:
    import processing

    plugin = classFactory(None)
    plugin.initProcessing()
    parameters = read_settings(EXAMPLE_FOLDER) | {"OUTPUT": str(folder)}
    processing.run("sitesupply:planproject", parameters, feedback=Console())
    print(f"\nResults:      {folder}")
    print(f"Map:          {export_map(folder)}")
    for label, name in (
        ("Report:", REPORT),
        ("QGIS project:", QGIS_PROJECT),
        ("Layers:", GEOPACKAGE),
        ("Schedule:", WORKBOOK),
    ):
        print(f"{label:14}{folder / name}")
    plugin.unload()


if __name__ == "__main__":
    application = QgsApplication([], False)
    application.initQgis()
    main(Path(sys.argv[1]))
    application.exitQgis()
