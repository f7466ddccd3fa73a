"""Rolling copies of a project's store, and going back to one."""

from __future__ import annotations

import hashlib
import shutil
import uuid
from contextlib import closing, suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

from treewright.errors import DamagedProject, FileError
from treewright.folders import kept_for
from treewright.store.database import SUFFIX, Database
from treewright.store.settings import Settings

_STAMP = "%Y%m%d-%H%M%S-%f"
_LATEST = 3
_KEPT = {"%Y-%m-%d": 4, "%G %V": 4}  # and the last of so many days and weeks that have one
_FOR_GOOD = "before restoring"
_LOGS = ("-wal", "-shm")


class Backup(NamedTuple):
    made: datetime
    path: Path


def backups_of(store: Path) -> list[Backup]:
    """The backups of a store, the newest first."""
    found = []
    for path in kept_for(store, "backups").glob(f"*{SUFFIX}"):
        with suppress(ValueError):
            made = datetime.strptime(path.stem.partition(" ")[0], _STAMP).replace(tzinfo=UTC)
            found.append(Backup(made.astimezone(), path))
    return sorted(found, reverse=True)


def last_step(backup: Backup) -> str:
    with suppress(FileError), closing(Database(backup.path)) as database:
        row = database.rows("SELECT kind, title FROM log ORDER BY id DESC LIMIT 1")
        kind, title = row[0] if row else ("", "")
        return f"{kind.capitalize()}: {title}" if kind in ("undo", "redo") else str(title)
    return "(unreadable)"


def back_up(database: Database, now: datetime | None = None) -> None:
    """Make a backup if the newest lacks some work. A damaged store displaces no backup."""
    if not _copy(database, now or datetime.now(UTC)):
        return
    rolling = [b for b in backups_of(database.path) if not b.path.stem.endswith(_FOR_GOOD)]
    kept = set(rolling[:_LATEST])
    for period, count in _KEPT.items():
        lasts = {backup.made.strftime(period): backup for backup in reversed(rolling)}
        kept.update(sorted(lasts.values())[-count:])
    for backup in set(rolling) - kept:
        with suppress(OSError):
            backup.path.unlink()


def _copy(database: Database, now: datetime) -> bool:
    steps, versions, settings = (
        database.rows(f"SELECT {part}")
        for part in (
            "id, time FROM log ORDER BY id DESC LIMIT 1",
            "id FROM states WHERE kind = 'version'",
            "* FROM settings WHERE name NOT LIKE 'place of %'",
        )
    )
    digest = hashlib.sha256(ascii((steps, versions, settings)).encode()).hexdigest()[:8]
    newest = backups_of(database.path)[:1]
    if not (steps or versions) or any(backup.path.stem.endswith(digest) for backup in newest):
        return False
    database.verify()
    database.copy_to(_name(database.path, now, digest))
    return True


def _name(store: Path, now: datetime, note: str) -> Path:
    return kept_for(store, "backups") / f"{now.astimezone(UTC):{_STAMP}} {note}{SUFFIX}"


def restore(store: Path, backup: Backup | None) -> None:
    """Put a backup in the store's place; without one, the treebank will be imported afresh.

    What the store held is kept too: as a backup, or set aside if it is damaged.
    """
    if backup is None:
        _set_aside(store)
        return
    with closing(Database(backup.path)) as old:
        old.verify()
        # To the team and to the models it is another copy, whose steps count from here.
        Settings(old).id = uuid.uuid4().hex
        try:
            with closing(Database(store)) as present:
                present.verify()
                present.copy_to(_name(store, datetime.now(UTC), _FOR_GOOD))
                old.copy_over(present)
        except DamagedProject:
            _set_aside(store)
            old.copy_to(store)


def _set_aside(store: Path) -> None:
    folder = kept_for(store, "backups") / f"damaged {datetime.now(UTC):{_STAMP}}"
    parts = [path for end in (*_LOGS, "") if (path := Path(f"{store}{end}")).exists()]
    try:
        folder.mkdir(parents=True)
        for part in parts:
            shutil.copyfile(part, folder / part.name)
        for part in parts:
            part.unlink()
    except OSError as error:
        raise FileError(str(store), f"cannot be set aside: {error.strerror}") from None
