"""Files that appear whole or not at all.

Everything is written to a hidden folder beside its destination, and moved into place only when all
of a run's results are complete.
"""

from __future__ import annotations

import shutil
import sqlite3
import tempfile
from collections.abc import Iterable
from contextlib import closing
from pathlib import Path
from types import TracebackType

from sitesupply.logistics.errors import OutputError

# What describes an earlier file of the same name, and would be taken to describe the new one.
_STALE_SUFFIXES = (".aux.xml", ".ovr")
_STALE_SHAPEFILE_PARTS = (".qix", ".sbn", ".sbx", ".prj", ".cpg", ".shx", ".shp")


class Staging:
    """Use as a context manager, and call `commit` last. Leaving without it changes nothing."""

    def __init__(self, protected: Iterable[Path] = ()) -> None:
        """`protected` are the run's input files, which are never replaced."""
        self._protected = {path.resolve() for path in protected}
        self._folders: dict[Path, Path] = {}
        self._claimed: set[Path] = set()
        self._extended: set[Path] = set()

    def __enter__(self) -> Staging:
        return self

    def __exit__(
        self, kind: type | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        for folder in self._folders.values():
            shutil.rmtree(folder, ignore_errors=True)
        if isinstance(error, OSError | sqlite3.Error):
            reason = getattr(error, "strerror", None) or error
            name = getattr(error, "filename", None)
            where = f" ({Path(name).name})" if name else ""
            raise OutputError(
                f"A file could not be read or written{where}: {reason}. Check that the disk has "
                "room and that the file is not open elsewhere. Earlier results are unchanged."
            ) from error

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
        moves = [
            (_settled(staged), target / staged.name)
            for target, folder in self._folders.items()
            for staged in sorted(folder.iterdir())
            if not staged.name.endswith(("-wal", "-shm"))
        ]
        for _, destination in moves:
            if destination not in self._extended:
                self._refuse_input(destination)
            if destination.is_dir():
                raise OutputError(f"{destination} is a folder. Choose another name for the output.")
        in_use = [move for move in moves if _is_open_database(move[1])]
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
        except (OSError, sqlite3.Error):
            for source, target in reversed(undo):
                source.replace(target)
            for source, target in overwritten:
                _copy_database(source, target)
            raise

    def _beside(self, destination: Path) -> Path:
        parent = destination.parent
        if parent not in self._folders:
            parent.mkdir(parents=True, exist_ok=True)
            self._folders[parent] = Path(tempfile.mkdtemp(prefix=".sitesupply-", dir=parent))
        return self._folders[parent] / destination.name

    def _refuse_input(self, destination: Path) -> None:
        if destination in self._protected:
            raise OutputError(
                f"{destination} is an input of this run, and would be overwritten. "
                "Choose another name or folder for the output."
            )


def _move(source: Path, target: Path) -> tuple[Path, Path]:
    """Returns the move that undoes this one."""
    source.replace(target)
    return target, source


def _with_stale_sidecars(path: Path) -> list[Path]:
    stale = [path.with_name(path.name + suffix) for suffix in _STALE_SUFFIXES]
    if path.suffix.lower() == ".dbf":
        stale += [path.with_suffix(part) for part in _STALE_SHAPEFILE_PARTS]
    if path.suffix.lower() in (".tif", ".tiff"):
        stale.append(path.with_suffix(".qml"))  # its legend holds the earlier raster's values
    return [path, *stale]


def _settled(staged: Path) -> Path:
    """The file, or if it is a database that is still open, a copy with all of its journal."""
    if not _is_open_database(staged):
        return staged
    copy = Path(tempfile.mkdtemp(dir=staged.parent)) / staged.name
    _copy_database(staged, copy)
    return copy


def _is_open_database(path: Path) -> bool:
    return path.exists() and path.with_name(f"{path.name}-wal").exists()


def _copy_database(source: Path, target: Path) -> None:
    def give_up_if_locked(status: int, remaining: int, total: int) -> None:
        if status in (5, 6):  # SQLITE_BUSY, SQLITE_LOCKED: Python would retry for ever
            raise sqlite3.OperationalError(f"{target.name} is being edited")

    with closing(sqlite3.connect(source)) as reader, closing(sqlite3.connect(target)) as writer:
        reader.backup(writer, progress=give_up_if_locked)
