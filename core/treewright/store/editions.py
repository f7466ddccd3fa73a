"""The states that the documents' sources have been in, and which came of which."""

from __future__ import annotations

import msgspec

from treewright.store.database import Database
from treewright.store.values import Edition


class EditionTable:
    def __init__(self, database: Database) -> None:
        self._database = database

    def __contains__(self, edition: str) -> bool:
        return bool(self._database.one("SELECT 1 FROM editions WHERE id = ?", edition))

    def __getitem__(self, edition: str) -> Edition:
        content = self._database.one("SELECT content FROM editions WHERE id = ?", edition)
        return msgspec.json.decode(self._database.get(content), type=Edition)

    def add(self, edition: Edition, files: dict[str, bytes]) -> None:
        for data in files.values():
            self._database.put(data)
        if edition.id not in self:
            content = self._database.put(msgspec.json.encode(edition))
            insert = "INSERT INTO editions VALUES (?, ?, ?)"
            self._database.run(insert, edition.id, " ".join(edition.parents), content)

    def has_files(self, edition: Edition) -> bool:
        """Whether its files are here. A file of annotations leaves those of past editions out."""
        return all(map(self._database.number_of, edition.files.values()))

    def is_readable(self, edition: str) -> bool:
        return edition in self and self.has_files(self[edition])

    def files(self, edition: Edition) -> dict[str, bytes]:
        database = self._database
        return {name: database.get(database.number_of(d)) for name, d in edition.files.items()}

    def parents(self, edition: str) -> list[str]:
        return str(
            self._database.one("SELECT parents FROM editions WHERE id = ?", edition) or ""
        ).split()

    def roots(self, edition: str) -> set[str]:
        """The imports that this edition came of: several, where copies began by themselves."""
        return {each for each in self.history(edition) if not self.parents(each)}

    def history(self, edition: str) -> set[str]:
        """This edition and all that it came of."""
        found = {edition}
        waiting = [edition]
        while waiting:
            new = set(self.parents(waiting.pop())) - found
            found |= new
            waiting += new
        return found
