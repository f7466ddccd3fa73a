"""An ordered list of sentence revisions: a version, or what a file held."""

from __future__ import annotations

import time
from collections.abc import Iterable, Iterator, Mapping
from enum import StrEnum
from typing import NamedTuple

from treewright.store.database import Database
from treewright.treebank.progress import sentence_status
from treewright.treebank.scheme import Scheme
from treewright.treebank.sentence import Sentence, Status

SOURCE = 1  # the numbers of the two states that every project starts with
ON_DISK = 2


class StateKind(StrEnum):
    """What a state holds: the files as imported or saved, someone's work, the gold or a version."""

    IMPORTED = "imported"  # the sentences of the source, which annotators start from
    SAVED = "saved"  # those of the files on the disk
    WORKING = "working"
    GOLD = "gold"
    VERSION = "version"


class Place(NamedTuple):
    """Names a sentence of a project: the number of its document, and its key there."""

    document: int
    key: str


class Entry(NamedTuple):
    """A sentence's row in a state."""

    position: float
    revision: int
    status: Status


Revisions = dict[str, int]
"""The sentences of one document in their order: each one's revision, by its key."""


class HashedEntry(NamedTuple):
    """A sentence's row with the digest of its content, which is the same in every project."""

    document: int
    key: str
    position: float
    revision: int
    digest: bytes


class State:
    """All sentences of a project in one annotator's work, the gold, a version or the files."""

    def __init__(self, database: Database, number: int) -> None:
        self.database = database
        self.id = number
        query = "SELECT kind, annotator, name, created FROM states WHERE id = ?"
        kind, annotator, name, created = database.rows(query, number)[0]
        self.kind = StateKind(kind)
        self.annotator: str | None = annotator  # their id
        self.name: str = name
        self.created: float = created
        self._schemes: dict[int, tuple[Scheme, ...]] = {}

    def __len__(self) -> int:
        return int(self.database.one("SELECT count(*) FROM entries WHERE state = ?", self.id))

    def listing(self) -> list[tuple[int, str, str]]:
        """Document, key and status of every sentence, in order."""
        return self.database.rows(
            "SELECT document, key, status FROM entries WHERE state = ? ORDER BY document, position",
            self.id,
        )

    def entries(self, document: int, limit: int = -1) -> dict[str, Entry]:
        """The document's rows by key, in order; with a `limit`, only the first ones."""
        query = (
            "SELECT key, position, revision, status FROM entries "
            "WHERE state = ? AND document = ? ORDER BY position LIMIT ?"
        )
        rows = self.database.rows(query, self.id, document, limit)
        return {
            key: Entry(position, revision, Status(status))
            for key, position, revision, status in rows
        }

    def revisions(self, document: int) -> Revisions:
        query = (
            "SELECT key, revision FROM entries WHERE state = ? AND document = ? ORDER BY position"
        )
        return dict(self.database.rows(query, self.id, document))

    def digests(self, document: int) -> dict[str, str]:
        """Like `revisions`, with digests that are the same in every project."""
        query = (
            "SELECT key, lower(hex(substr(hash, 1, 8))) FROM entries CROSS JOIN contents "
            "ON id = revision WHERE state = ? AND document = ? ORDER BY position"
        )
        return dict(self.database.rows(query, self.id, document))

    def entry(self, place: Place) -> Entry | None:
        query = (
            "SELECT position, revision, status FROM entries "
            "WHERE state = ? AND document = ? AND key = ?"
        )
        rows = self.database.rows(query, self.id, *place)
        if not rows:
            return None
        position, revision, status = rows[0]
        return Entry(position, revision, Status(status))

    def following(self, place: Place) -> Place | None:
        """The next sentence of the same document."""
        query = (
            "SELECT key FROM entries WHERE state = ? AND document = ? AND position > ? "
            "ORDER BY position LIMIT 1"
        )
        entry = self.entry(place)
        if entry is None:
            return None
        key = self.database.one(query, self.id, place.document, entry.position)
        return None if key is None else Place(place.document, key)

    def key_before(self, place: Place) -> str:
        """The key of the sentence before this one; empty for a document's first."""
        query = (
            "SELECT key FROM entries WHERE state = ? AND document = ? AND position < ? "
            "ORDER BY position DESC LIMIT 1"
        )
        entry = self.entry(place)
        return str(
            (entry and self.database.one(query, self.id, place.document, entry.position)) or ""
        )

    def hashed_entries(self) -> Iterator[HashedEntry]:
        """All rows in order, fetched a page at a time."""
        query = (
            "SELECT document, key, position, revision, hash FROM entries e CROSS JOIN contents c "
            "ON c.id = revision WHERE state = ? AND (document, position) > (?, ?) "
            "ORDER BY document, position LIMIT 2000"
        )
        last = (-1, 0.0)
        while page := self.database.rows(query, self.id, *last):
            last = page[-1][0], page[-1][2]
            yield from map(HashedEntry._make, page)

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
        """Make a new state with the same sentences and schemes, and return its number."""
        with self.database.transaction():
            copy = State(self.database, new_state(self.database, kind, annotator, name))
            for document in self.documents():
                copy.copy_document(document, self)
        return copy.id

    # These bypass the log, and are for states that nobody undoes or that are only being set up.

    def copy_document(self, document: int, source: State) -> None:
        """Take a document's sentences and schemes from another state."""
        for table, columns in (
            ("entries", "key, position, revision, status"),
            ("schemes", "content"),
        ):
            where = "WHERE state = ? AND document = ?"
            self.database.run(f"DELETE FROM {table} {where}", self.id, document)
            insert = f"INSERT INTO {table} SELECT ?, document, {columns} FROM {table} {where}"
            self.database.run(insert, self.id, source.id, document)

    def fill_document(
        self, document: int, sentences: Iterable[Sentence], schemes: tuple[Scheme, ...]
    ) -> None:
        """Put these sentences and schemes in place of what the document has."""
        self.put_schemes_revision(document, self.database.put_schemes(schemes))
        entries = {
            each.key: Entry(n, self.database.put_sentence(each), sentence_status(each, schemes))
            for n, each in enumerate(sentences)
        }
        delete = "DELETE FROM entries WHERE state = ? AND document = ?"
        self.database.run(delete, self.id, document)
        self.put_entries(document, entries)

    def put_entries(self, document: int, entries: Mapping[str, Entry]) -> None:
        rows = [(self.id, document, key, *entry) for key, entry in entries.items()]
        self.database.run_many("INSERT OR REPLACE INTO entries VALUES (?, ?, ?, ?, ?, ?)", rows)

    def put_schemes_revision(self, document: int, revision: int) -> None:
        insert = "INSERT OR REPLACE INTO schemes VALUES (?, ?, ?)"
        self.database.run(insert, self.id, document, revision)


def new_state(
    database: Database,
    kind: StateKind,
    annotator: str | None = None,
    name: str = "",
    created: float = 0,
) -> int:
    insert = "INSERT INTO states (kind, annotator, name, created) VALUES (?, ?, ?, ?)"
    return database.run(insert, kind, annotator, name, created or time.time())


def state_numbers(database: Database, kind: StateKind, annotator: str | None = None) -> list[int]:
    """The states of this kind, oldest first; with an `annotator`, only theirs."""
    query = "SELECT id FROM states WHERE kind = ?1 AND (?2 IS NULL OR annotator = ?2) ORDER BY id"
    return [number for (number,) in database.rows(query, kind, annotator)]


def put_sentences(database: Database, sentences: Iterable[Sentence]) -> Revisions:
    return {sentence.key: database.put_sentence(sentence) for sentence in sentences}
