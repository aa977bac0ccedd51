"""Writing a plan's folder."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from sitesupply.headless.support.layer_writing import check_written, write_layer
from sitesupply.headless.support.raster_writing import write_raster
from sitesupply.headless.support.results import output_frame
from sitesupply.logistics.ground import Ground
from sitesupply.logistics.progress import Part, Progress, checkpoint
from sitesupply.logistics.project import folder as names
from sitesupply.logistics.project.planning import ProjectPlan
from sitesupply.logistics.project.report.page import write_report
from sitesupply.logistics.project.report.workbook import write_schedule
from sitesupply.logistics.staging import Staging
from sitesupply.logistics.tables.schema import Table


@dataclass(frozen=True)
class PlanFiles:
    plan: ProjectPlan
    tables: dict[str, tuple[Table, pd.DataFrame]]
    ground: Ground
    input_files: list[Path]

    def write(self, folder: Path, progress: Progress) -> None:
        with Staging(self.input_files) as staging:
            self._write_layers(staging.path(folder / names.GEOPACKAGE), Part(progress, 0, 0.3))
            write_raster(*self.plan.raster, self.ground.crs, staging.path(folder / names.SURFACE))
            write_report(self.plan, staging.path(folder / names.REPORT), Part(progress, 0.35, 0.9))
            write_schedule(self.plan, staging.path(folder / names.WORKBOOK), Part(progress, 0.9))
            checkpoint(progress)
            staging.commit()
        progress.fraction(1)
        if (folder / names.QGIS_PROJECT).exists():
            progress.warning(
                f"{folder / names.QGIS_PROJECT} belongs to an earlier plan, and its legends and "
                "print layout do not show this one. Delete it, or plan again in QGIS."
            )

    def _write_layers(self, path: Path, progress: Progress) -> None:
        for done, (name, (table, frame)) in enumerate(self.tables.items()):
            checkpoint(progress, done / len(self.tables))
            write_layer(output_frame(frame, table, self.ground), table, path, name)
        check_written(path, {name: len(frame) for name, (_, frame) in self.tables.items()})
