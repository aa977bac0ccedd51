"""Files that appear whole or not at all.

Everything is written to a hidden folder beside its destination, and moved into place only when all
of a run's results are complete.
"""

from __future__ import annotations

import os
import secrets
import shutil
import sqlite3
import traceback
from collections.abc import Iterable
from contextlib import closing, suppress
from pathlib import Path
from types import TracebackType

from sitesupply.logistics.errors import OutputError, SiteSupplyError

# What describes an earlier file of the same name, and would be taken to describe the new one.
_STALE_SUFFIXES = (".aux.xml", ".ovr")
_SHAPEFILE_PARTS = (".dbf", ".qix", ".sbn", ".sbx", ".prj", ".cpg", ".shx", ".shp")
_SPARE_BYTES = 256 * 1024


class Staging:
    """Use as a context manager, and call `commit` last. Leaving without it changes nothing."""

    def __init__(self, protected: Iterable[Path] = ()) -> None:
        """`protected` are the run's input files, which are never replaced."""
        self._protected: set[Path] = set()
        self._made: list[Path] = []
        self._folders: dict[Path, Path] = {}
        self._claimed: set[Path] = set()
        self._extended: set[Path] = set()
        self.protect(protected)

    def __enter__(self) -> Staging:
        return self

    def __exit__(
        self, kind: type | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        if isinstance(error, OSError | SiteSupplyError):
            _drop_writers(error)
        try:
            if isinstance(error, OutputError | OSError | sqlite3.Error):
                self._check_room()  # says it more plainly than the writers do
        finally:
            self._clean_up()
        if isinstance(error, OSError | sqlite3.Error):
            reason = getattr(error, "strerror", None) or error
            name = getattr(error, "filename", None)
            where = f" ({Path(name).name})" if name else ""
            raise OutputError(
                f"A file could not be read or written{where}: {reason}. Check that the disk has "
                "room and that the file is not open elsewhere. Earlier results are unchanged."
            ) from error

    def protect(self, inputs: Iterable[Path]) -> None:
        """Add input files that became known only during the run."""
        for path in map(Path.resolve, inputs):
            self._protected.add(path)
            if path.suffix.lower() == ".shp":
                self._protected.update(map(path.with_suffix, _SHAPEFILE_PARTS))

    def check(self, destination: Path) -> None:
        """Refuse before the long work what `path` would refuse after it."""
        self._refuse_input(destination)
        folder = next(filter(os.path.exists, destination.resolve().parents), None)
        if folder is None or not (folder.is_dir() and os.access(folder, os.W_OK)):
            raise _unwritable(destination.parent, "it is read-only, or no folder")

    def path(self, destination: Path) -> Path:
        """Where to write `destination` for now. Files written beside that path move with it."""
        destination = destination.resolve()
        if destination in self._claimed or destination in self._extended:
            raise OutputError(f"Two outputs would be written to {destination}. Name them apart.")
        self._refuse_input(destination)
        self._claimed.add(destination)
        return self._beside(destination)

    def database(self, destination: Path) -> Path:
        """As `path`, for a GeoPackage that gains a layer: it starts as a copy of the one there."""
        destination = destination.resolve()
        if destination in self._claimed:
            raise OutputError(f"Two outputs would be written to {destination}. Name them apart.")
        staged = self._beside(destination)
        if destination not in self._extended and destination.exists():
            _copy_database(destination, staged)
        self._extended.add(destination)
        return staged

    def commit(self) -> None:
        """Move everything into place, or, if any move fails, put the earlier files back."""
        self._check_room()
        moves = [
            (_settled(staged), target / staged.name)
            for target, folder in self._folders.items()
            for staged in sorted(folder.iterdir())
            if not staged.name.endswith(("-wal", "-shm"))
            and not self._is_style_of_input(target / staged.name)
        ]
        for _, destination in moves:
            if destination not in self._extended:
                self._refuse_input(destination)
            if destination.is_dir():
                raise OutputError(f"{destination} is a folder. Choose another name for the output.")
        in_use = [move for move in moves if _is_open_database(move[1]) or _is_held(move[1])]
        plain = [move for move in moves if move not in in_use]
        undo: list[tuple[Path, Path]] = []
        overwritten: list[tuple[Path, Path]] = []
        try:
            for staged, destination in plain:
                for earlier in _with_stale_sidecars(destination):
                    if earlier.exists():
                        undo.append(_move(earlier, staged.with_name(f"{earlier.name}.earlier")))
            for staged, destination in plain:
                undo.append(_move(staged, destination))
            # Whoever has it open would go on reading a replaced file, and could corrupt the new
            # one through its journal. SQLite's own copy is one transaction, which they see.
            for staged, destination in in_use:
                earlier = staged.with_name(f"{staged.name}.earlier")
                _copy_database(destination, earlier)
                _copy_database(staged, destination)
                overwritten.append((earlier, destination))
        except BaseException:  # Ctrl+C too
            for source, target in reversed(undo):
                source.replace(target)
            for source, target in overwritten:
                _copy_database(source, target)
            raise

    def _check_room(self) -> None:
        """GDAL and QGIS cut shapefiles and styles short on a full disk, and report success.

        The disk is then still full, which a trial file shows.
        """
        for target, folder in self._folders.items():
            trial = folder / ".room"
            try:
                trial.write_bytes(secrets.token_bytes(_SPARE_BYTES))  # a disk may compress zeros
            except OSError as error:
                raise OutputError(
                    f"The results could not be written to {target} ({error.strerror}). Make room "
                    "on the disk, or choose another folder. Earlier results are unchanged."
                ) from error
            trial.unlink()

    def _clean_up(self) -> None:
        for folder in self._folders.values():
            shutil.rmtree(folder, ignore_errors=True)
        for folder in reversed(self._made):
            with suppress(OSError):  # it stays if anything has arrived in it
                folder.rmdir()

    def _beside(self, destination: Path) -> Path:
        parent = destination.parent
        if parent not in self._folders:
            try:
                self._made += [each for each in reversed(destination.parents) if not each.exists()]
                parent.mkdir(parents=True, exist_ok=True)
                self._folders[parent] = _hidden_folder(parent)
            except OSError as error:
                raise _unwritable(parent, error.strerror or str(error)) from error
        return self._folders[parent] / destination.name

    def _refuse_input(self, destination: Path) -> None:
        # Not by name: on most Windows and macOS disks, Quotes.csv is quotes.csv.
        if destination.exists() and any(
            path.exists() and path.samefile(destination) for path in self._protected
        ):
            raise OutputError(
                f"{destination} is an input of this run, and would be overwritten. "
                "Choose another name or folder for the output."
            )

    def _is_style_of_input(self, destination: Path) -> bool:
        """An output roads.csv must not take roads.qml away from the input roads.shp."""
        return (
            destination.suffix == ".qml"
            and destination.exists()
            and any(path.parent / f"{path.stem}.qml" == destination for path in self._protected)
        )


def _drop_writers(error: BaseException | None) -> None:
    """A traceback keeps a failed writer alive with its file open, which Windows cannot delete."""
    while error is not None:
        traceback.clear_frames(error.__traceback__)
        error = error.__context__


def _hidden_folder(parent: Path) -> Path:
    """Not by `mkdtemp`: on Windows, files keep its owner-only rights when they are moved out."""
    folder = parent / f".sitesupply-{secrets.token_hex(6)}"
    folder.mkdir()
    return folder


def _unwritable(folder: Path, reason: str) -> OutputError:
    return OutputError(
        f"Nothing can be written in {folder} ({reason}). Choose another folder for the output. "
        "Earlier results are unchanged."
    )


def _move(source: Path, target: Path) -> tuple[Path, Path]:
    """Returns the move that undoes this one."""
    source.replace(target)
    return target, source


def _with_stale_sidecars(path: Path) -> list[Path]:
    stale = [path.with_name(path.name + suffix) for suffix in _STALE_SUFFIXES]
    if path.suffix.lower() == ".dbf":
        stale += [path.with_suffix(part) for part in _SHAPEFILE_PARTS[1:]]
    if path.suffix.lower() == ".csv":
        stale.append(path.with_suffix(".csvt"))
    if path.suffix.lower() in (".tif", ".tiff"):
        stale.append(path.with_suffix(".qml"))  # its legend holds the earlier raster's values
    return [path, *stale]


def _settled(staged: Path) -> Path:
    """The file, or if it is a database that is still open, a copy with all of its journal."""
    if not _is_open_database(staged):
        return staged
    copy = _hidden_folder(staged.parent) / staged.name
    _copy_database(staged, copy)
    return copy


def _is_open_database(path: Path) -> bool:
    return path.exists() and path.with_name(f"{path.name}-wal").exists()


def _is_held(path: Path) -> bool:
    """Newer QGIS reads a GeoPackage without a journal. Windows then refuses any renaming of it."""
    if path.suffix.lower() != ".gpkg" or not path.exists():
        return False
    try:
        path.rename(path)
    except PermissionError:
        return True
    return False


def _copy_database(source: Path, target: Path) -> None:
    def give_up_if_locked(status: int, remaining: int, total: int) -> None:
        if status in (5, 6):  # SQLITE_BUSY, SQLITE_LOCKED: Python would retry for ever
            raise sqlite3.OperationalError(f"{target.name} is being edited")

    with closing(sqlite3.connect(source)) as reader, closing(sqlite3.connect(target)) as writer:
        reader.backup(writer, progress=give_up_if_locked)
