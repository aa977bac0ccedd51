import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from sitesupply.logistics.errors import OutputError
from sitesupply.logistics.staging import Staging


def test_a_database_that_is_still_open_arrives_with_its_journal(tmp_path):
    with Staging() as staging, closing(sqlite3.connect(staging.path(tmp_path / "a.gpkg"))) as held:
        held.executescript("pragma journal_mode=wal; create table t(x); insert into t values (7);")
        staging.commit()
    assert [path.name for path in tmp_path.iterdir()] == ["a.gpkg"]
    with closing(sqlite3.connect(tmp_path / "a.gpkg")) as arrived:
        assert arrived.execute("select x from t").fetchall() == [(7,)]


@pytest.mark.parametrize(
    ("fault", "raised"), [(PermissionError, OutputError), (KeyboardInterrupt, KeyboardInterrupt)]
)
def test_a_move_that_fails_brings_back_all_earlier_files(tmp_path, monkeypatch, fault, raised):
    """As on Windows, when one of the results is open in Excel."""
    files, replace = [tmp_path / "a.html", tmp_path / "b.xlsx"], Path.replace

    def refuse_new_workbook(source, target):
        if source.name == "b.xlsx" and target == files[1]:
            raise fault
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", refuse_new_workbook)
    with pytest.raises(raised), Staging() as staging:
        for file in files:
            file.write_text("earlier")
            staging.path(file).write_text("new")
        staging.commit()
    assert {path: path.read_text() for path in tmp_path.iterdir()} == dict.fromkeys(
        files, "earlier"
    )


def test_a_geopackage_that_cannot_be_moved_is_rewritten_in_place(tmp_path, monkeypatch):
    """As on Windows, while QGIS shows its layers."""

    def refuse(source, target):
        raise PermissionError

    with closing(sqlite3.connect(tmp_path / "a.gpkg")) as shown, Staging() as staging:
        shown.executescript("create table t(x); insert into t values (1);")
        with closing(sqlite3.connect(staging.path(tmp_path / "a.gpkg"))) as new:
            new.executescript("create table t(x); insert into t values (2);")
        monkeypatch.setattr(Path, "rename", refuse)
        monkeypatch.setattr(Path, "replace", refuse)
        staging.commit()
        assert shown.execute("select x from t").fetchall() == [(2,)]
