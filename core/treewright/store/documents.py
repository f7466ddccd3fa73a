"""The documents of a project, and the bytes of their files."""

from __future__ import annotations

import msgspec

from treewright.formats.document import Problem, ReadOptions
from treewright.store.database import Database
from treewright.store.state import State


class DocumentTable:
    """Documents are known by their number. Files are kept as imported and as last saved."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def names(self) -> dict[int, str]:
        return dict(self._database.rows("SELECT id, name FROM documents ORDER BY id"))

    def name(self, document: int) -> str:
        return str(self._database.one("SELECT name FROM documents WHERE id = ?", document))

    def add(self, name: str) -> int:
        return self._database.run("INSERT INTO documents VALUES (NULL, ?, '{}', '[]')", name)

    def options(self, document: int) -> ReadOptions:
        stored = self._database.one("SELECT options FROM documents WHERE id = ?", document)
        return msgspec.json.decode(stored, type=ReadOptions)

    def problems(self) -> list[Problem]:
        rows = self._database.rows("SELECT problems FROM documents ORDER BY id")
        return [p for (text,) in rows for p in msgspec.json.decode(text, type=list[Problem])]

    def record_reading(self, document: int, options: ReadOptions, problems: list[Problem]) -> None:
        """Store how the document was read, and what was wrong with it."""
        self._database.run(
            "UPDATE documents SET options = ?, problems = ? WHERE id = ?",
            msgspec.json.encode(options).decode(),
            msgspec.json.encode(problems).decode(),
            document,
        )

    def files(self, document: int, state: State) -> dict[str, bytes]:
        query = "SELECT name, content FROM files WHERE document = ? AND state = ?"
        rows = self._database.rows(query, document, state.id)
        return {name: self._database.get(content) for name, content in rows}

    def file_digests(self, document: int, state: State) -> dict[str, bytes]:
        query = (
            "SELECT name, hash FROM files JOIN contents ON contents.id = content "
            "WHERE document = ? AND state = ?"
        )
        return dict(self._database.rows(query, document, state.id))

    def set_files(self, document: int, state: State, files: dict[str, bytes]) -> None:
        database = self._database
        database.run("DELETE FROM files WHERE document = ? AND state = ?", document, state.id)
        rows = [(document, state.id, name, database.put(data)) for name, data in files.items()]
        database.run_many("INSERT INTO files VALUES (?, ?, ?, ?)", rows)
