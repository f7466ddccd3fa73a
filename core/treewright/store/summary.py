"""A glance at a store of any format version, which leaves it as it is."""

from __future__ import annotations

import os
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

from treewright.errors import FileError
from treewright.store.database import Access, Database
from treewright.store.settings import Settings


class Summary(NamedTuple):
    """Where a project's files are. `documents` has each one's digest on the disk, by name."""

    store: Path
    source: Path
    is_folder: bool = False
    documents: dict[str, str] = {}
    ignored: tuple[str, ...] = ()
    id: str = ""
    last_edit: float = 0
    has_team: bool = False

    @property
    def folder(self) -> Path:
        return self.source if self.is_folder else self.source.parent


def summary_of(store: Path) -> Summary | None:
    """`None` for a store that cannot be read, or whose import was cut short."""
    query = (
        "SELECT d.name, f.name, hash FROM documents d LEFT JOIN files f ON document = d.id "
        "AND state = 2 LEFT JOIN contents c ON c.id = content"
    )
    try:
        with closing(Database(store, Access.PEEK)) as database:
            settings = Settings(database)
            documents: dict[str, str] = {}
            for name, file, digest in database.rows(query):
                documents.setdefault(name, "")
                if file == os.path.basename(name):
                    documents[name] = digest.hex()
            summary = Summary(
                store,
                Path(os.path.abspath(store.parent / settings.source)),
                settings.is_folder,
                documents,
                tuple(settings.ignored_files or ()),
                settings.id,
                database.one("SELECT time FROM log ORDER BY id DESC LIMIT 1") or 0,
                bool(settings.introduced),
            )
    except (FileError, ValueError, TypeError, AttributeError):
        return None
    return summary if documents else None


def progress_of(store: Path) -> tuple[int, int]:
    """How many sentences the current annotator has finished, and how many there are."""
    query = (
        "SELECT total(status = 'done'), total(status != 'excluded') FROM entries WHERE state = "
        "(SELECT min(id) FROM states WHERE kind = 'working' AND annotator = ?)"
    )
    with closing(Database(store, Access.PEEK)) as database:
        done, total = database.rows(query, Settings(database).annotator)[0]
    return int(done), int(total)


def first_texts(store: Path, name: str, most: int) -> list[str]:
    """The texts of a document's first sentences, as the source had them."""
    query = (
        "SELECT revision FROM entries JOIN documents ON id = document WHERE state = 1 AND name = ? "
        "ORDER BY position LIMIT ?"
    )
    with closing(Database(store, Access.PEEK)) as database:
        return [database.sentence(number).text for (number,) in database.rows(query, name, most)]
