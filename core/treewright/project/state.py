"""An ordered list of sentence revisions: a version, or what a file held."""

from __future__ import annotations

import time
from collections.abc import Iterator
from enum import StrEnum
from typing import NamedTuple

from treewright.project.database import Database
from treewright.treebank.scheme import Scheme
from treewright.treebank.sentence import Sentence, Status


class StateKind(StrEnum):
    IMPORTED = "imported"  # the sentences of the source files that saving starts from
    SAVED = "saved"  # those of the files on the disk
    WORKING = "working"
    GOLD = "gold"
    VERSION = "version"


class Place(NamedTuple):
    document: int
    key: str


class Entry(NamedTuple):
    """`anchor` counts the document's non-blank characters before the sentence."""

    position: float
    anchor: int
    revision: int
    status: Status


class State:
    def __init__(self, database: Database, number: int) -> None:
        self.database = database
        self.id = number
        kind, self.annotator, self.name, self.created = database.rows(
            "SELECT kind, annotator, name, created FROM states WHERE id = ?", number
        )[0]
        self.kind = StateKind(kind)
        self._schemes: dict[int, tuple[Scheme, ...]] = {}

    def __len__(self) -> int:
        return int(self.database.one("SELECT count(*) FROM entries WHERE state = ?", self.id))

    def listing(self) -> list[tuple[int, str, str]]:
        """Document, key and status of every sentence, in order."""
        return self.database.rows(
            "SELECT document, key, status FROM entries WHERE state = ? ORDER BY document, position",
            self.id,
        )

    def entries(self, document: int) -> dict[str, Entry]:
        rows = self.database.rows(
            "SELECT key, position, anchor, revision, status FROM entries "
            "WHERE state = ? AND document = ? ORDER BY position", self.id, document,
        )  # fmt: skip
        return {key: Entry(*rest, Status(status)) for key, *rest, status in rows}  # type: ignore[call-arg]

    def entry(self, place: Place) -> Entry | None:
        rows = self.database.rows(
            "SELECT position, anchor, revision, status FROM entries "
            "WHERE state = ? AND document = ? AND key = ?", self.id, *place,
        )  # fmt: skip
        return Entry(*rows[0][:3], Status(rows[0][3])) if rows else None  # type: ignore[call-arg]

    def sentence(self, place: Place) -> Sentence:
        entry = self.entry(place)
        if entry is None:
            raise KeyError(place)
        return self.database.sentence(entry.revision)

    def sentences(self, document: int) -> Iterator[Sentence]:
        return (self.database.sentence(entry.revision) for entry in self.entries(document).values())

    def documents(self) -> list[int]:
        rows = self.database.rows(
            "SELECT document FROM schemes WHERE state = ? ORDER BY 1", self.id
        )
        return [number for (number,) in rows]

    def schemes_revision(self, document: int) -> int:
        query = "SELECT content FROM schemes WHERE state = ? AND document = ?"
        return int(self.database.one(query, self.id, document))

    def schemes(self, document: int) -> tuple[Scheme, ...]:
        revision = self.schemes_revision(document)
        if revision not in self._schemes:
            self._schemes[revision] = self.database.schemes(revision)
        return self._schemes[revision]

    def differing(self, other: State) -> list[Place]:
        """The sentences that the two do not have in the same revision."""
        query = (
            "SELECT a.document, a.key FROM entries a LEFT JOIN entries b "
            "ON b.state = ? AND b.document = a.document AND b.key = a.key "
            "WHERE a.state = ? AND {} ORDER BY a.document, a.position"
        )
        changed = self.database.rows(
            query.format("a.revision IS NOT b.revision"), other.id, self.id
        )
        gone = self.database.rows(query.format("b.revision IS NULL"), self.id, other.id)
        return [Place(*row) for row in changed + gone]

    def copy(self, kind: StateKind, annotator: str | None = None, name: str = "") -> int:
        with self.database.transaction():
            number = new_state(self.database, kind, annotator, name)
            for document in self.documents():
                copy_document(self.database, document, self.id, number)
        return number


def new_state(
    database: Database, kind: StateKind, annotator: str | None = None, name: str = ""
) -> int:
    insert = "INSERT INTO states (kind, annotator, name, created) VALUES (?, ?, ?, ?)"
    return database.run(insert, kind, annotator, name, time.time())


def copy_document(database: Database, document: int, source: int, target: int) -> None:
    for table, columns in (
        ("entries", "key, position, anchor, revision, status"),
        ("schemes", "content"),
    ):
        database.run(f"DELETE FROM {table} WHERE state = ? AND document = ?", target, document)
        database.run(
            f"INSERT INTO {table} SELECT ?, document, {columns} FROM {table} WHERE state = ? "
            "AND document = ?",
            target, source, document,
        )  # fmt: skip


def text_length(sentence: Sentence) -> int:
    return len("".join(sentence.text.split()))
