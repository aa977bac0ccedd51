"""Runs algorithms over earlier results on a disk that fills up, and prints what came of it as JSON.

It is a program of its own, as a mount or a limit holds for a whole process. Its arguments are a
folder, "mount" or "limit", and how many amounts of free room to try for each kind of output.
"""

import json
import os
import re
import resource
import shutil
import sqlite3
import subprocess
import sys
import zipfile
from contextlib import closing, contextmanager
from pathlib import Path

PAGE = 4096
CASES = {
    "GeoPackage": ("costsurface", "COMPARISON", "sites.gpkg"),
    "shapefile": ("costsurface", "COMPARISON", "sites.shp"),
    "CSV": ("importschedule", "ACTIVITIES", "activities.csv"),
    "GeoTIFF": ("costsurface", "SURFACE", "surface.tif"),
    "chart": ("truckmovements", "CHART", "traffic.svg"),
    "workbook": ("requestquotes", "OUTPUT", "request.xlsx"),
    "plan": ("planproject", "OUTPUT", "plan"),
}


class SmallDisk:
    """A real file system of 16 MB. The process must have a mount namespace of its own."""

    def __init__(self, folder):
        self._folder = folder
        subprocess.run(["mount", "-t", "tmpfs", "-o", "size=16m", "tmpfs", folder], check=True)

    @contextmanager
    def leaving(self, free_bytes):
        ballast = self._folder / "ballast"
        ballast.write_bytes(bytes(shutil.disk_usage(self._folder).free - free_bytes))
        yield
        ballast.unlink()

    @contextmanager
    def read_only(self):
        subprocess.run(["mount", "-o", "remount,bind,ro", self._folder], check=True)
        yield
        subprocess.run(["mount", "-o", "remount,bind,rw", self._folder], check=True)


class SizeLimit:
    """Where nothing may be mounted, a write past a file's greatest size fails in the same way."""

    def __init__(self, folder):
        self._folder = folder

    @contextmanager
    def leaving(self, free_bytes):
        usual = resource.getrlimit(resource.RLIMIT_FSIZE)
        resource.setrlimit(resource.RLIMIT_FSIZE, (free_bytes, usual[1]))
        yield
        resource.setrlimit(resource.RLIMIT_FSIZE, usual)

    @contextmanager
    def read_only(self):
        folders = [path for path in self._folder.rglob("*") if path.is_dir()]
        for folder in folders:
            folder.chmod(0o555)
        yield
        for folder in folders:
            folder.chmod(0o755)


def outline(path):
    """What two whole results share, though their time stamps, ids and unused colours differ."""
    if path.suffix == ".gpkg":
        with closing(sqlite3.connect(f"{path.as_uri()}?immutable=1", uri=True)) as package:
            return sorted(_length(line.encode()) for line in package.iterdump())
    if path.suffix in (".xlsx", ".qgz"):
        with zipfile.ZipFile(path) as archive:
            return sorted(_length(archive.read(name)) for name in archive.namelist())
    return _length(path.read_bytes()) if path.suffix == ".qml" else path.stat().st_size


def _length(text):
    return len(re.sub(rb"attachment:///\w+|[0-9a-f.]+", b"", text))


def outlines(folder):
    return {path: outline(path) for path in folder.rglob("*") if path.is_file()}


def try_case(kind, disk, folder, steps):
    from qgis.core import QgsProcessingException

    from sitesupply.tests.faults.files import contents, open_files
    from sitesupply.tests.running import run_only, sample_inputs

    algorithm, output, name = CASES[kind]
    out = folder / "disk" / kind
    (folder / kind).mkdir()
    call = sample_inputs(algorithm, folder / kind) | {output: out / name}
    run_only(algorithm, **call)
    whole = outlines(out)
    needed = sum(-(-path.stat().st_size // PAGE) for path in whole)

    def outcome(hardship):
        before = contents(out)
        with hardship:
            try:
                run_only(algorithm, **call)
            except QgsProcessingException as error:
                return {
                    "error": str(error),
                    "sound": contents(out) == before and not open_files(out),
                }
        return {"error": None, "sound": outlines(out) == whole}

    if kind == "plan":  # each try takes seconds, and its kinds of file are tried on their own
        steps = max(steps // 3, 1)
    pages = sorted({(needed - 1) * (steps - step) // steps for step in range(steps)})
    found = {"full": {free: outcome(disk.leaving(free * PAGE)) for free in pages}}
    found["ample"] = outcome(disk.leaving(3 * needed * PAGE + 2**19))
    if isinstance(disk, SmallDisk) or os.geteuid() != 0:  # root may write in any folder
        found["read-only"] = outcome(disk.read_only())
    shutil.rmtree(out)
    return found


def main(folder, way, steps, *kinds):
    from sitesupply.benchmarks.measuring import start_qgis

    start_qgis()
    (folder / "disk").mkdir()
    disk = (SmallDisk if way == "mount" else SizeLimit)(folder / "disk")
    print(json.dumps({kind: try_case(kind, disk, folder, int(steps)) for kind in kinds or CASES}))


if __name__ == "__main__":
    main(Path(sys.argv[1]), *sys.argv[2:])
