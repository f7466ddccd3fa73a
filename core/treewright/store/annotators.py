"""The annotators of a project."""

from __future__ import annotations

from typing import NamedTuple

from treewright.store.database import Database


class Annotator(NamedTuple):
    id: str
    name: str


class AnnotatorTable:
    def __init__(self, database: Database) -> None:
        self._database = database

    def all(self) -> list[Annotator]:
        rows = self._database.rows("SELECT id, name FROM annotators ORDER BY rowid")
        return [Annotator(*row) for row in rows]

    def add(self, annotator: Annotator) -> None:
        self._database.run("INSERT INTO annotators VALUES (?, ?)", *annotator)

    def rename(self, annotator_id: str, name: str) -> None:
        """Give an annotator a new name, unless another has it."""
        update = "UPDATE OR IGNORE annotators SET name = ? WHERE id = ?"
        self._database.run(update, name, annotator_id)

    def change_id(self, old: str, new: str) -> None:
        for table, column in (("annotators", "id"), ("states", "annotator"), ("settings", "value")):
            self._database.run(f"UPDATE {table} SET {column} = ? WHERE {column} = ?", new, old)
