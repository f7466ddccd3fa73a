"""The SQLite file of a project: its tables, transactions and content-addressed values."""

from __future__ import annotations

import hashlib
import os
import sqlite3
import zlib
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from datetime import UTC, datetime
from enum import Enum, auto
from pathlib import Path
from typing import Any

import msgspec

from treewright.errors import DamagedProject, FileError
from treewright.formats.limits import MAX_BYTES
from treewright.store.migrations import APPLICATION_ID, MIGRATIONS, migrate
from treewright.store.places import SUFFIX, backup_path, is_in_data_folder, is_on_network
from treewright.treebank.scheme import Scheme
from treewright.treebank.sentence import Sentence

BEFORE_UPGRADING = "before upgrading"
_RECENT = 64
_FAILURES = (sqlite3.Error, OSError, UnicodeDecodeError)
_READ_ONLY = "cannot be written, since it or its folder is read-only"
_CAUSES = {
    "SQLITE_FULL": "the disk is full; make room and try again",
    "SQLITE_IOERR": "the disk failed to read or write, and may be full",
    "SQLITE_READONLY": _READ_ONLY,
    "SQLITE_CANTOPEN": _READ_ONLY,
    "SQLITE_BUSY": "another program is writing to the project; try again when it is done",
}

_opened: set[Path] = set()
_encode = msgspec.json.Encoder(order="deterministic").encode
_decode_sentence = msgspec.json.Decoder(Sentence).decode
_decode_schemes = msgspec.json.Decoder(tuple[Scheme, ...]).decode


def is_project_file(path: Path) -> bool:
    """Whether the file is a project, whatever its name.

    One that is open here is not read: closing any handle on it would drop SQLite's locks.
    """
    if path.suffix == SUFFIX or path in _opened:
        return True
    try:
        with path.open("rb") as stream:
            return stream.read(16) == b"SQLite format 3\0"
    except OSError:
        return False


class Access(Enum):
    """What a connection does to a store of an older format version."""

    WRITE = auto()  # migrates it, after a backup
    READ = auto()  # migrates a passing copy
    PEEK = auto()  # nothing; for queries that hold in every version


class Database:
    """A connection to a project's file, for one thread at a time."""

    def __init__(self, path: Path, access: Access = Access.WRITE) -> None:
        self.path = path
        self._recent: dict[int, Sentence] = {}
        self._checkpoints = False
        is_writable = not path.exists() or all(os.access(p, os.W_OK) for p in (path, path.parent))
        if not is_writable and access is Access.WRITE:
            access = Access.READ
        self.is_read_only = access is not Access.WRITE
        try:
            if not self.is_read_only:
                path.parent.mkdir(parents=True, exist_ok=True)
            self._connection = _connect(self._address(is_writable))
        except _FAILURES as error:
            raise self._error(error) from error
        try:
            self._prepare(access)
        except FileError:
            self.close()
            raise
        _opened.add(path)

    def _address(self, is_writable: bool) -> str:
        address = self.path.absolute().as_uri()
        if is_writable:
            return address + ("?mode=rw" if self.is_read_only else "")
        # Where SQLite cannot make its log, it must be told that there is none.
        return address + ("?mode=ro" if os.path.exists(f"{self.path}-wal") else "?immutable=1")

    def _prepare(self, access: Access) -> None:
        version = self.one("PRAGMA user_version")
        application = self.one("PRAGMA application_id")
        is_new = not self.one("SELECT count(*) FROM sqlite_master")
        if not is_new and application != APPLICATION_ID:
            raise FileError(str(self.path), "this database is not a Treewright project")
        if version > len(MIGRATIONS):
            raise FileError(
                str(self.path), "this project needs a newer Treewright; it was left as it is"
            )
        self.run("PRAGMA trusted_schema = OFF")  # it may come from anybody
        if access is Access.WRITE:
            self._prepare_for_writing()
        if version < len(MIGRATIONS) and access is not Access.PEEK:
            if access is Access.READ:
                self._go_on_with_a_copy()
            elif not is_new:
                self.copy_to(backup_path(self.path, datetime.now(UTC), BEFORE_UPGRADING))
            self._migrate()
        if self.is_read_only:
            self.run("PRAGMA query_only = ON")

    def _prepare_for_writing(self) -> None:
        # A write-ahead log needs shared memory, which a network does not give.
        if not is_on_network(self.path):
            self.run("PRAGMA journal_mode = WAL")
        else:
            with suppress(FileError):  # another connection has it open
                self.run("PRAGMA journal_mode = DELETE")
        self.run("PRAGMA synchronous = FULL")
        self.run("PRAGMA fullfsync = ON")  # macOS's plain flush stops at the drive
        self.run("PRAGMA checkpoint_fullfsync = ON")
        # People copy a project file by itself, so it must not need its log.
        self._checkpoints = not is_in_data_folder(self.path)

    def _go_on_with_a_copy(self) -> None:
        with closing(self._connection) as original:
            self._connection = _connect("")
            self.run("PRAGMA trusted_schema = OFF")
            try:
                original.backup(self._connection)
            except _FAILURES as error:
                raise self._error(error) from error

    def _migrate(self) -> None:
        try:
            with self.transaction():
                migrate(self._connection)
        except _FAILURES as error:
            raise self._error(error) from error
        except (ValueError, LookupError, TypeError, zlib.error) as error:
            raise self.damage(f"it cannot be brought to the new format ({error!r})") from error

    def checkpoint(self) -> None:
        """Bring a project file up to date with its log, as far as those who read it allow."""
        if self._checkpoints and not self._connection.in_transaction:
            with suppress(sqlite3.Error):  # the log has it all, and the next one tries again
                self._connection.execute("PRAGMA wal_checkpoint(PASSIVE)").fetchall()

    def close(self) -> None:
        self.checkpoint()
        self._checkpoints = False
        self._connection.close()

    def _error(self, error: Exception, path: Path | None = None) -> FileError:
        file = str(path or self.path)
        name = "_".join(getattr(error, "sqlite_errorname", "").split("_")[:2])
        if name in ("SQLITE_CORRUPT", "SQLITE_NOTADB") or " decode " in str(error):
            return self.damage(str(error))
        if isinstance(error, OSError):
            return FileError(file, f"cannot be written: {error.strerror}; nothing was changed")
        if name in _CAUSES:
            return FileError(file, f"{_CAUSES[name]}. Nothing was changed; earlier work is safe.")
        return FileError(file, f"the project cannot be used: {error}")

    def damage(self, cause: str) -> DamagedProject:
        return DamagedProject(str(self.path), f"the project is damaged: {cause}")

    @contextmanager
    def transaction(self) -> Iterator[None]:
        if self._connection.in_transaction:
            yield
            return
        self.run("BEGIN IMMEDIATE")
        try:
            yield
            self.run("COMMIT")
        except BaseException:
            self._connection.rollback()
            self._recent.clear()  # their numbers may be given out again
            raise

    @contextmanager
    def snapshot(self) -> Iterator[None]:
        """Read the store as it is now, while others go on writing unseen."""
        self.run("BEGIN")
        try:
            yield
        finally:
            self._connection.rollback()

    def run(self, statement: str, *values: object) -> int:
        """Run a statement, and return the id of the row that it inserted, if any."""
        try:
            row = self._connection.execute(statement, values).lastrowid or 0
        except _FAILURES as error:
            raise self._error(error) from error
        self.checkpoint()
        return row

    def run_many(self, statement: str, rows: Sequence[Sequence[object]]) -> None:
        try:
            self._connection.executemany(statement, rows)
        except _FAILURES as error:
            raise self._error(error) from error

    def rows(self, statement: str, *values: object) -> list[Any]:
        try:
            return self._connection.execute(statement, values).fetchall()
        except _FAILURES as error:
            raise self._error(error) from error

    def one(self, statement: str, *values: object) -> Any:
        rows = self.rows(statement, *values)
        return rows[0][0] if rows else None

    def copy_to(self, path: Path) -> None:
        """Copy the store to a new file, which appears whole or not at all."""
        unfinished = path.parent / ".treewright-copy"
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            unfinished.unlink(missing_ok=True)
            self._connection.execute("PRAGMA query_only = OFF")
            self._connection.execute("VACUUM INTO ?", [str(unfinished)])
            self._connection.execute(f"PRAGMA query_only = {self.is_read_only}")
            os.replace(unfinished, path)
        except _FAILURES as error:
            with suppress(OSError):
                unfinished.unlink()
            raise self._error(error, path) from error

    def copy_over(self, other: Database) -> None:
        """Replace all that another store holds, in one transaction."""
        try:
            self._connection.backup(other._connection)
        except sqlite3.Error as error:
            raise other._error(error) from error

    def verify(self) -> None:
        if (found := self.one("PRAGMA integrity_check(1)")) != "ok":
            raise self.damage(" ".join(str(found).split()))
        for first in range(0, (self.one("SELECT max(id) FROM contents") or 0) + 1, 500):
            query = "SELECT id, data FROM contents WHERE id BETWEEN ? AND ?"
            for row in self.rows(query, first, first + 499):
                self._unpacked(*row)

    @staticmethod
    def digest(data: bytes) -> bytes:
        return hashlib.sha256(data).digest()[:20]

    def put(self, data: bytes) -> int:
        """Store bytes once, however often they come, and return their number."""
        digest = self.digest(data)
        if known := self.one("SELECT id FROM contents WHERE hash = ?", digest):
            return int(known)
        return self.run("INSERT INTO contents VALUES (NULL, ?, ?)", digest, zlib.compress(data, 1))

    def get(self, content: int) -> bytes:
        return self._unpacked(content, self.one("SELECT data FROM contents WHERE id = ?", content))

    def number_of(self, digest: str) -> int:
        """The number of the content with this digest in hexadecimal digits; 0 if there is none."""
        return int(self.one("SELECT id FROM contents WHERE hash = ?", bytes.fromhex(digest)) or 0)

    def _unpacked(self, content: int, data: bytes) -> bytes:
        with suppress(zlib.error, TypeError):
            unpacker = zlib.decompressobj()
            unpacked = unpacker.decompress(data, MAX_BYTES)
            if unpacker.eof:
                return unpacked
        raise self.damage(f"entry {content} is unreadable")

    def put_sentence(self, sentence: Sentence) -> int:
        revision = self.put(_encode(sentence))
        for target in {link.sentence for link in sentence.links if link.sentence}:
            self.run("INSERT OR IGNORE INTO links VALUES (?, ?, ?)", target, revision, sentence.key)
        self._remember(revision, sentence)
        return revision

    def sentence(self, revision: int) -> Sentence:
        return self._recent.get(revision) or self._remember(
            revision, _decode_sentence(self.get(revision))
        )

    def _remember(self, revision: int, sentence: Sentence) -> Sentence:
        if len(self._recent) > _RECENT:
            del self._recent[next(iter(self._recent))]
        self._recent[revision] = sentence
        return sentence

    def put_schemes(self, schemes: tuple[Scheme, ...]) -> int:
        return self.put(msgspec.json.encode(schemes))  # the order of values matters here

    def schemes(self, content: int) -> tuple[Scheme, ...]:
        return _decode_schemes(self.get(content))


def _connect(address: str) -> sqlite3.Connection:
    return sqlite3.connect(address, 30, isolation_level=None, check_same_thread=False, uri=True)
