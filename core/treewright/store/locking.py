"""One editor or script at a time changes a project."""

from __future__ import annotations

import sqlite3
from contextlib import suppress
from pathlib import Path

from treewright.errors import FileError
from treewright.folders import kept_for


class Lock:
    """A lock on a project. It is SQLite's, which works on all systems and ends with its process."""

    def __init__(self, store: Path, shown_as: str) -> None:
        self.store = store
        self._connection: sqlite3.Connection | None = None
        path = kept_for(store, "locks")
        # Where no lock can be made, opening the store gives the better message.
        with suppress(OSError):
            path.parent.mkdir(parents=True, exist_ok=True)
        try:
            self._connection = sqlite3.connect(path, 0, check_same_thread=False)
            self._connection.execute("PRAGMA journal_mode = OFF")
            self._connection.execute("BEGIN EXCLUSIVE")
        except sqlite3.Error as error:
            self.close()
            if error.sqlite_errorcode == sqlite3.SQLITE_BUSY:
                cause = "is open in another window or script; go on there, or close it first"
                raise FileError(shown_as, cause) from None

    def close(self) -> None:
        if self._connection:
            self._connection.close()
