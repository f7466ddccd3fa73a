"""The tables of a project, as the steps that lead from an empty file to today's format.

A new format version is one more entry of `MIGRATIONS`, with fixtures of its own under
`tests/promises`. An entry that has been released never changes.
"""

from __future__ import annotations

import sqlite3
from collections.abc import Callable

from treewright.store.version_2 import add_lasting_ids

APPLICATION_ID = int.from_bytes(b"Trwr")

_TABLES = """
CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL);
CREATE TABLE annotators (id TEXT PRIMARY KEY, name TEXT NOT NULL UNIQUE);
CREATE TABLE contents (id INTEGER PRIMARY KEY, hash BLOB NOT NULL UNIQUE, data BLOB NOT NULL);
CREATE TABLE documents (id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE, options TEXT NOT NULL,
    problems TEXT NOT NULL);
CREATE TABLE files (document INTEGER NOT NULL, state INTEGER NOT NULL, name TEXT NOT NULL,
    content INTEGER NOT NULL, PRIMARY KEY (document, state, name));
CREATE TABLE states (id INTEGER PRIMARY KEY, kind TEXT NOT NULL, annotator TEXT, name TEXT NOT NULL,
    created REAL NOT NULL, undo_top INTEGER, redo_top INTEGER);
CREATE TABLE schemes (state INTEGER NOT NULL, document INTEGER NOT NULL, content INTEGER NOT NULL,
    PRIMARY KEY (state, document));
CREATE TABLE entries (state INTEGER NOT NULL, document INTEGER NOT NULL, key TEXT NOT NULL,
    position REAL NOT NULL, anchor INTEGER NOT NULL, revision INTEGER NOT NULL,
    status TEXT NOT NULL, PRIMARY KEY (state, document, key)) WITHOUT ROWID;
CREATE INDEX entries_in_order ON entries (state, document, position, key, status);
CREATE TABLE links (target TEXT NOT NULL, revision INTEGER NOT NULL, key TEXT NOT NULL,
    PRIMARY KEY (target, revision)) WITHOUT ROWID;
CREATE TABLE log (id INTEGER PRIMARY KEY, state INTEGER NOT NULL, time REAL NOT NULL,
    kind TEXT NOT NULL, title TEXT NOT NULL, changes TEXT NOT NULL, below INTEGER);
CREATE TABLE gold_inputs (document INTEGER NOT NULL, key TEXT NOT NULL, inputs TEXT NOT NULL,
    PRIMARY KEY (document, key));
CREATE TABLE exchanged (state INTEGER NOT NULL, document INTEGER NOT NULL, key TEXT NOT NULL,
    clock TEXT NOT NULL, time REAL NOT NULL, revision INTEGER, PRIMARY KEY (state, document, key));
CREATE TABLE labels (attribute TEXT NOT NULL, context TEXT NOT NULL, value TEXT NOT NULL,
    count INTEGER NOT NULL, PRIMARY KEY (attribute, context, value)) WITHOUT ROWID;
"""


def _create_tables(connection: sqlite3.Connection) -> None:
    for statement in _TABLES.split(";")[:-1]:
        connection.execute(statement)
    connection.execute(f"PRAGMA application_id = {APPLICATION_ID}")


MIGRATIONS: list[Callable[[sqlite3.Connection], None]] = [_create_tables, add_lasting_ids]
"""Entry N turns format version N into version N + 1."""

FORMAT_VERSION = len(MIGRATIONS)


def migrate(connection: sqlite3.Connection) -> None:
    """Bring a file to the newest format. The caller holds a transaction around this."""
    (version,) = connection.execute("PRAGMA user_version").fetchone()
    for migration in MIGRATIONS[version:]:
        migration(connection)
    connection.execute(f"PRAGMA user_version = {len(MIGRATIONS)}")
