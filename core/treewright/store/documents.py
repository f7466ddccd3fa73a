"""The documents of a project, and the bytes of their files on the disk."""

from __future__ import annotations

import msgspec

from treewright.formats.document import Problem, ReadOptions
from treewright.store.database import Database
from treewright.store.state import ON_DISK
from treewright.store.values import DocumentRecord


class DocumentTable:
    """Documents are known by their number here, and by their record's id in the team."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def names(self, *, removed: bool = False) -> dict[int, str]:
        query = "SELECT id, name FROM documents WHERE is_removed = ? ORDER BY id"
        return dict(self._database.rows(query, removed))

    def name(self, document: int) -> str:
        return str(self._database.one("SELECT name FROM documents WHERE id = ?", document))

    def records(self) -> dict[int, DocumentRecord]:
        """The records of all documents, the removed ones too."""
        rows = self._database.rows("SELECT id, record FROM documents ORDER BY id")
        return {number: msgspec.json.decode(text, type=DocumentRecord) for number, text in rows}

    def record(self, document: int) -> DocumentRecord:
        text = self._database.one("SELECT record FROM documents WHERE id = ?", document)
        return msgspec.json.decode(text, type=DocumentRecord)

    def add(self, name: str, record: DocumentRecord) -> int:
        """Add a document under its record's number, or the next that is free."""
        number = record.number
        while self._database.one("SELECT 1 FROM documents WHERE id = ?", number):
            number += 1
        self._database.run("INSERT INTO documents VALUES (?, ?, '{}', '[]', '', 0)", number, name)
        self.set_record(number, record)
        return number

    def set_record(self, document: int, record: DocumentRecord) -> None:
        """Store the record. A removed document's rows wait under their states' negative numbers."""
        update = "UPDATE documents SET record = ? WHERE id = ?"
        self._database.run(update, msgspec.json.encode(record).decode(), document)
        query = "SELECT is_removed FROM documents WHERE id = ?"
        if self._database.one(query, document) == record.is_removed:
            return
        update = "UPDATE documents SET is_removed = ? WHERE id = ?"
        self._database.run(update, record.is_removed, document)
        for table in ("entries", "schemes"):
            self._database.run(f"UPDATE {table} SET state = -state WHERE document = ?", document)

    def rename(self, document: int, name: str) -> None:
        self._database.run("UPDATE documents SET name = ? WHERE id = ?", name, document)

    def options(self, document: int) -> ReadOptions:
        stored = self._database.one("SELECT options FROM documents WHERE id = ?", document)
        return msgspec.json.decode(stored, type=ReadOptions)

    def problems(self) -> list[Problem]:
        rows = self._database.rows(
            "SELECT problems FROM documents WHERE NOT is_removed ORDER BY id"
        )
        return [p for (text,) in rows for p in msgspec.json.decode(text, type=list[Problem])]

    def record_reading(self, document: int, options: ReadOptions, problems: list[Problem]) -> None:
        """Store how the document was read, and what was wrong with it."""
        self._database.run(
            "UPDATE documents SET options = ?, problems = ? WHERE id = ?",
            msgspec.json.encode(options).decode(),
            msgspec.json.encode(problems).decode(),
            document,
        )

    def files(self, document: int) -> dict[str, bytes]:
        """The document's files as they were last seen on the disk; none if they are not there."""
        query = "SELECT name, content FROM files WHERE document = ?"
        rows = self._database.rows(query, document)
        return {name: self._database.get(content) for name, content in rows}

    def file_digests(self, document: int) -> dict[str, str]:
        query = "SELECT name, hash FROM files JOIN contents ON id = content WHERE document = ?"
        return {name: digest.hex() for name, digest in self._database.rows(query, document)}

    def set_files(self, document: int, files: dict[str, bytes]) -> None:
        database = self._database
        database.run("DELETE FROM files WHERE document = ?", document)
        rows = [(document, ON_DISK, name, database.put(data)) for name, data in files.items()]
        database.run_many("INSERT INTO files VALUES (?, ?, ?, ?)", rows)
