import sqlite3
from contextlib import closing

from sitesupply.logistics.staging import Staging


def test_a_database_that_is_still_open_arrives_with_its_journal(tmp_path):
    with Staging() as staging, closing(sqlite3.connect(staging.path(tmp_path / "a.gpkg"))) as held:
        held.executescript("pragma journal_mode=wal; create table t(x); insert into t values (7);")
        staging.commit()
    assert [path.name for path in tmp_path.iterdir()] == ["a.gpkg"]
    with closing(sqlite3.connect(tmp_path / "a.gpkg")) as arrived:
        assert arrived.execute("select x from t").fetchall() == [(7,)]
