"""A bounded store on disk for what can be computed again."""

from __future__ import annotations

import sqlite3
import time
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

_TABLE = """
PRAGMA journal_mode = WAL;
PRAGMA synchronous = NORMAL;
CREATE TABLE IF NOT EXISTS kept (key BLOB PRIMARY KEY, used INTEGER, size INTEGER, data BLOB);
CREATE INDEX IF NOT EXISTS by_use ON kept (used, size);
"""
_DAY = 86_400


class Cache:
    """Bytes by key, dropping the least recently used. `trouble` takes the place of errors."""

    def __init__(self, path: Path, most_bytes: int) -> None:
        self.trouble = ""
        self._path = path
        self._most = most_bytes
        self._connection: sqlite3.Connection | None = None
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            self._connection = sqlite3.connect(path, 10, check_same_thread=False)
            self._connection.executescript(_TABLE)
        except (sqlite3.Error, OSError) as error:
            self._fail(error)

    def get(self, key: bytes) -> bytes | None:
        if not (connection := self._connection):
            return None
        try:
            query = "SELECT data, used FROM kept WHERE key = ?"
            data, used = connection.execute(query, [key]).fetchone() or (None, time.time())
            if used < time.time() - _DAY:
                with connection:
                    connection.execute("UPDATE kept SET used = ? WHERE key = ?", (time.time(), key))
        except sqlite3.Error as error:
            self._fail(error)
            return None
        return data and bytes(data)

    def put(self, entries: Mapping[bytes, bytes]) -> None:
        if not (connection := self._connection):
            return
        rows = [(key, time.time(), len(data), data) for key, data in entries.items()]
        try:
            with connection:
                connection.executemany("INSERT OR REPLACE INTO kept VALUES (?, ?, ?, ?)", rows)
                (size,) = connection.execute("SELECT total(size) FROM kept").fetchone()
                if size > self._most:
                    connection.execute(
                        "DELETE FROM kept WHERE rowid IN (SELECT rowid FROM (SELECT rowid, "
                        "sum(size) OVER (ORDER BY used DESC, rowid DESC) AS newer FROM kept) "
                        "WHERE newer > ?)",
                        [0.9 * self._most],
                    )
        except sqlite3.Error as error:
            self._fail(error)

    def close(self) -> None:
        if self._connection:
            self._connection.close()
        self._connection = None

    def _fail(self, error: Exception) -> None:
        self.trouble = f"{self._path}: {error}"
        self.close()
        if type(error) is sqlite3.DatabaseError:  # damaged, so the next run starts a new one
            with suppress(OSError):
                self._path.unlink()
