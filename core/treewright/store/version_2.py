"""From format version 1 to 2: lasting ids, editions of the source, and work that is set aside."""

from __future__ import annotations

import hashlib
import json
import posixpath
import sqlite3
import uuid
import zlib
from typing import Any

from treewright.store.values import first_edition_id, opening_of, short_digest

_STATEMENTS = """
ALTER TABLE documents ADD COLUMN record TEXT NOT NULL DEFAULT '';
ALTER TABLE documents ADD COLUMN is_removed INTEGER NOT NULL DEFAULT 0;
ALTER TABLE entries DROP COLUMN anchor;
CREATE TABLE editions (id TEXT PRIMARY KEY, parents TEXT NOT NULL, content INTEGER NOT NULL);
CREATE TABLE set_aside (state INTEGER NOT NULL, document INTEGER NOT NULL, id TEXT NOT NULL,
    is_settled INTEGER NOT NULL, content INTEGER NOT NULL, PRIMARY KEY (state, document, id));
CREATE TABLE clocks AS SELECT state, document, key, clock, time, x.revision AS revision, position
    FROM exchanged x LEFT JOIN entries USING (state, document, key);
CREATE INDEX clocks_by_document ON clocks (state, document);
DROP TABLE exchanged;
CREATE TABLE exchanged (state INTEGER NOT NULL, document INTEGER NOT NULL, work TEXT NOT NULL,
    PRIMARY KEY (state, document));
UPDATE log SET kind = 'source' WHERE title = 'Merge the changed file' AND kind = 'edit';
INSERT INTO settings SELECT 'renumbered ' || state, max(id) FROM log
    WHERE kind IN ('source', 'exchange') GROUP BY state;
DELETE FROM settings WHERE name IN ('made', 'taken');
"""
_IMPORTED = 1
_WITHOUT_ANNOTATION = ("text",)  # as format version 1 stored the names


def add_lasting_ids(connection: sqlite3.Connection) -> None:
    for statement in _STATEMENTS.split(";")[:-1]:
        connection.execute(statement)
    settings = dict(connection.execute("SELECT name, value FROM settings"))
    if not settings:  # a new file
        return
    _drop_anchors_from_log(connection)
    new = {"project id": uuid.uuid4().hex}
    editions = {}
    documents = connection.execute("SELECT id, name, options FROM documents").fetchall()
    for document, name, options in documents:
        edition = _first_edition(connection, document, name, json.loads(options), settings)
        editions[document] = new[f"edition on disk of {document}"] = edition
        record = {"id": uuid.uuid4().hex, "number": document, "name": name, "edition": edition}
        update = "UPDATE documents SET record = ? WHERE id = ?"
        connection.execute(update, (json.dumps(record), document))
    connection.execute("DELETE FROM files WHERE state = ?", [_IMPORTED])
    for (version,) in connection.execute("SELECT id FROM states WHERE kind = 'version'"):
        new[f"id of version {version}"] = uuid.uuid4().hex
        new[f"editions of version {version}"] = json.dumps(editions)
    glosses = {
        lemma: {sense: [{short_digest(text.encode()): text}, []] for sense, text in senses.items()}
        for lemma, senses in json.loads(settings.get("glosses") or "{}").items()
    }
    new["own glosses"] = json.dumps(glosses)
    connection.execute("DELETE FROM settings WHERE name = 'glosses'")
    connection.executemany("INSERT OR REPLACE INTO settings VALUES (?, ?)", new.items())


def _drop_anchors_from_log(connection: sqlite3.Connection) -> None:
    for step, text in connection.execute("SELECT id, changes FROM log").fetchall():
        changes, schemes = json.loads(text)
        for change in changes:
            for entry in filter(None, change[2:]):
                del entry[1]
        text = json.dumps([changes, schemes], separators=(",", ":"))
        connection.execute("UPDATE log SET changes = ? WHERE id = ?", (text, step))


def _first_edition(
    connection: sqlite3.Connection,
    document: int,
    name: str,
    options: dict[str, Any],
    settings: dict[str, str],
) -> str:
    """Store the document's files as they were last imported, and return the edition's id."""

    def rows(columns: str, table: str, rest: str = "") -> list[Any]:
        query = f"SELECT {columns} FROM {table} WHERE state = ? AND document = ? {rest}"
        return connection.execute(query, (_IMPORTED, document)).fetchall()

    def content(number: int) -> Any:
        (data,) = connection.execute("SELECT data FROM contents WHERE id = ?", [number]).fetchone()
        return json.loads(zlib.decompress(data))

    named = rows("name, hash", "files JOIN contents ON id = content")
    files = {file: digest.hex() for file, digest in named}
    revisions = dict(rows("key, revision", "entries", "ORDER BY position"))
    keys = list(revisions)
    is_preannotation = settings.get("import_as") == "pre-annotation"
    (merged,) = connection.execute("SELECT max(time) FROM log WHERE kind = 'source'").fetchone()
    edition = {
        "id": first_edition_id(files.values(), keys, is_preannotation=is_preannotation),
        "parents": [],
        "name": posixpath.basename(name),
        "options": options,
        "files": files,
        "file_keys": keys,
        "keys": keys,
        "schemes": content(rows("content", "schemes")[0][0]),
        "opening": opening_of(content(revision)[2] for revision in revisions.values()),
        "time": merged or 0,
        "is_preannotation": is_preannotation,
    }
    if options.get("format") in _WITHOUT_ANNOTATION:  # another release may cut it otherwise
        edition["sentences"] = {key: content(revision) for key, revision in revisions.items()}
    data = json.dumps(edition).encode()
    digest = hashlib.sha256(data).digest()[:20]
    insert = "INSERT OR IGNORE INTO contents VALUES (NULL, ?, ?)"
    connection.execute(insert, (digest, zlib.compress(data, 1)))
    insert = "INSERT OR IGNORE INTO editions SELECT ?, '', id FROM contents WHERE hash = ?"
    connection.execute(insert, (edition["id"], digest))
    return str(edition["id"])
