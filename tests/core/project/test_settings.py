"""The typed settings keep the stored keys and texts, and migrations bring a store forward."""

import json
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from treewright.errors import FileError
from treewright.project.project import Project
from treewright.store import migrations, settings

RELEASED = Path(__file__).parents[2] / "promises" / "format-1" / "team.treewright"


@pytest.fixture
def store(tmp_path):
    return shutil.copy(RELEASED, tmp_path)


def rows(store, query):
    with closing(sqlite3.connect(store)) as connection:
        return connection.execute(query).fetchall()


def test_every_released_setting_is_declared_and_is_written_back_as_it_was(store):
    released = dict(rows(store, "SELECT * FROM settings"))
    Project(store).close()
    stored = dict(rows(store, "SELECT * FROM settings"))
    # The glosses have a new form, and a note of which exchange files were made is only a cache.
    assert {key for key in released if released[key] != stored.get(key)} == {"glosses", "made"}
    declared = [each for each in vars(settings.Settings).values() if hasattr(each, "_codec")]
    for key, text in stored.items():
        [setting] = (
            each
            for each in declared
            if each._key == key or ("{}" in each._key and key.startswith(each._key[:-2]))
        )
        written = setting._codec.write(setting._codec.read(text))
        assert written == text or json.loads(written) == json.loads(text), key  # as 0 and 0.0
    assert len(stored) > 12


def test_a_misspelt_setting_is_an_error(store):
    with Project(store) as project, pytest.raises(AttributeError):
        project.settings.remtoe = "somewhere"


def test_a_migration_runs_once_and_wholly_or_not_at_all(store):
    def add_table(connection):
        connection.execute("CREATE TABLE later (a)")

    def fail(connection):
        connection.execute("DROP TABLE absent")

    def state():
        tables = rows(store, "SELECT name FROM sqlite_master WHERE name = 'later'")
        return rows(store, "PRAGMA user_version")[0][0], len(tables)

    present = list(migrations.MIGRATIONS)
    before = state()
    try:
        migrations.MIGRATIONS += [add_table, fail]
        with pytest.raises(FileError):
            Project(store)
        assert state() == before
        migrations.MIGRATIONS.pop()
        for _ in range(2):
            Project(store).close()
        assert state() == (len(present) + 1, 1)
    finally:
        migrations.MIGRATIONS[:] = present
