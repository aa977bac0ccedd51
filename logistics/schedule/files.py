"""Reading a schedule from a file of any supported kind."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import pandas as pd

from sitesupply.logistics import limits
from sitesupply.logistics.errors import InputError
from sitesupply.logistics.progress import SILENT, Part, Progress, checkpoint
from sitesupply.logistics.schedule.ifc_tasks import read_ifc_schedule
from sitesupply.logistics.schedule.link_rows import tasks_of_links
from sitesupply.logistics.schedule.primavera_xer import read_xer
from sitesupply.logistics.schedule.spreadsheets import tasks_of_table
from sitesupply.logistics.schedule.task_dates import complete_dates
from sitesupply.logistics.schedule.tasks import Task, activities_frame, choose_project, describe
from sitesupply.logistics.schedule.working_days import FIVE_DAY_WEEK, WorkCalendar
from sitesupply.logistics.tables.catalog.schedule import LINKS, SCHEDULE
from sitesupply.logistics.tables.files import load_tables
from sitesupply.logistics.tables.headers import find_header
from sitesupply.logistics.tables.raw import DETECT, RawTable, ReadOptions
from sitesupply.logistics.tables.reading import TableReader
from sitesupply.logistics.tables.text_files import decode_text

_NATIVE_FORMATS = {
    ".mpp": "In Microsoft Project, save it as XML.",
    ".pp": "In Powerproject, export it as Microsoft Project XML or as XER.",
    ".sp": "In Synchro, export it as Microsoft Project XML or as P6 XML.",
    ".nwd": "In Navisworks TimeLiner, export the schedule as CSV.",
    ".nwf": "In Navisworks TimeLiner, export the schedule as CSV.",
}


def read_schedule(
    path: Path | str,
    project: str | None = None,
    options: ReadOptions = DETECT,
    progress: Progress = SILENT,
    calendar: WorkCalendar = FIVE_DAY_WEEK,
) -> pd.DataFrame:
    """The activities of MS Project XML, Primavera XER or XML, IFC, CSV, XLSX or ODS.

    `project` picks one of several in the file. `calendar` turns durations into dates where the
    file has no calendar of its own.
    """
    path = Path(path)
    if path.suffix.lower() in (".ifc", ".ifczip"):
        return _model_activities(path, calendar, progress)
    limits.check_file(path, limits.SCHEDULE_FILE_BYTES)
    if remedy := _NATIVE_FORMATS.get(path.suffix.lower()):
        raise InputError(f"{path.name}: this format cannot be read. {remedy}")
    try:
        tasks, titles = _stated_tasks(path, options, Part(progress, 0, 0.8))
    except OSError as error:
        raise InputError(
            f"{path.name}: the file cannot be read ({error.strerror}). Check that you may open it."
        ) from None
    return _activities(tasks, titles, path.name, project, calendar, progress)


def read_schedule_tables(
    raws: Sequence[RawTable],
    project: str | None = None,
    options: ReadOptions = DETECT,
    progress: Progress = SILENT,
    calendar: WorkCalendar = FIVE_DAY_WEEK,
) -> pd.DataFrame:
    """As `read_schedule`, for cells that are loaded already, such as a layer's."""
    tasks = _table_tasks(raws, options, progress)
    return _activities(tasks, {}, raws[0].file, project, calendar, progress)


def _activities(
    tasks: list[Task],
    titles: dict[str, str],
    file: str,
    project: str | None,
    calendar: WorkCalendar,
    progress: Progress,
) -> pd.DataFrame:
    if not tasks:
        raise InputError(f"{file}: the file holds no activities. Export the schedule again.")
    checkpoint(progress, 0.8)
    tasks = choose_project(tasks, project, titles, file, progress)
    complete_dates(tasks, calendar, file, progress)
    activities = activities_frame(tasks, file, progress)
    describe(activities, file, progress)
    return activities


def _stated_tasks(
    path: Path, options: ReadOptions, progress: Progress
) -> tuple[list[Task], dict[str, str]]:
    """The tasks, and the titles of their projects. The content tells the format, not the ending."""
    with path.open("rb") as stream:
        head = stream.read(200).replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    if head.startswith(b"ERMHDR") or path.suffix.lower() == ".xer":
        text = decode_text(path.read_bytes(), path.name, options.encoding, progress)
        with _naming(path):
            export = read_xer(text, path.name, progress)
        return list(export.tasks.values()), export.titles
    if head.startswith(b"<"):
        return _xml_tasks(path, progress)
    return _table_tasks(load_tables(path, SCHEDULE, options, progress), options, progress), {}


def _xml_tasks(path: Path, progress: Progress) -> tuple[list[Task], dict[str, str]]:
    # These need defusedxml, which a user of other formats can do without.
    from sitesupply.logistics.schedule import ms_project, primavera_xml
    from sitesupply.logistics.schedule.xml_files import load_xml

    root = load_xml(path, ms_project.TAGS | primavera_xml.TAGS, progress)
    with _naming(path):
        if root.tag == "APIBusinessObjects":
            export = primavera_xml.read_primavera_xml(root, progress)
            return list(export.tasks.values()), export.titles
        if root.tag == "Project":
            return ms_project.read_ms_project(root, path.name, progress), {}
        raise InputError("it is neither Microsoft Project XML nor Primavera P6 XML")


def _table_tasks(raws: Sequence[RawTable], options: ReadOptions, progress: Progress) -> list[Task]:
    reader = TableReader(options=options, progress=progress)
    if {"guid", "start", "finish"} <= set(find_header(raws[0], LINKS).columns):
        tasks = tasks_of_links(reader.read(raws, LINKS))
        if len(tasks) < len(raws[0].rows) / 2:
            progress.message(
                f"{raws[0].file} has a row for each element, and each activity was read once. "
                "To date a model's elements with it, give it as LINKS."
            )
            return tasks
    duration = find_header(raws[0], SCHEDULE).columns.get("duration")
    return tasks_of_table(reader.read(raws, SCHEDULE), duration.note if duration else "", progress)


def _model_activities(path: Path, calendar: WorkCalendar, progress: Progress) -> pd.DataFrame:
    from sitesupply.logistics.bim.opening import open_model  # only IFC needs IfcOpenShell

    model = open_model(path, Part(progress, 0, 0.8))
    activities = read_ifc_schedule(model.file, path.name, progress, calendar).activities
    if activities.empty:
        raise InputError(f"{path.name}: the model holds no tasks. Choose a schedule file.")
    return activities


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    """The readers say what is wrong; the file's name and the remedy are the same for all."""
    try:
        yield
    except InputError as error:
        if str(error).startswith(path.name):
            raise
        raise InputError(f"{path.name}: {error}. Export the schedule again.") from None
