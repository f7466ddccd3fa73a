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
from treewright.store.database import BEFORE_UPGRADING, Access, Database
from treewright.store.places import STAMP, SUFFIX, backup_path
from treewright.store.settings import Settings

_LATEST = 3
_KEPT = {"%Y-%m-%d": 4, "%G %V": 4}  # and the last of so many days and weeks that have one
_BEFORE_RESTORING = "before restoring"
_FOR_GOOD = (_BEFORE_RESTORING, BEFORE_UPGRADING)
_LOGS = ("-wal", "-shm")


class Backup(NamedTuple):
    made: datetime
    path: Path


def backups_of(store: Path) -> list[Backup]:
    """The backups of a store, the newest first."""
    found = []
    for path in kept_for(store, "backups").glob(f"*{SUFFIX}"):
        with suppress(ValueError):
            made = datetime.strptime(path.stem.partition(" ")[0], STAMP).replace(tzinfo=UTC)
            found.append(Backup(made.astimezone(), path))
    return sorted(found, reverse=True)


def last_step(backup: Backup) -> str:
    with suppress(FileError), closing(Database(backup.path, Access.PEEK)) as database:
        row = database.rows("SELECT kind, title FROM log ORDER BY id DESC LIMIT 1")
        kind, title = row[0] if row else ("", "")
        return f"{kind.capitalize()}: {title}" if kind in ("undo", "redo") else str(title)
    return "(unreadable)"


def back_up(database: Database, now: datetime | None = None) -> None:
    """Make a backup if the newest lacks some work. A damaged store displaces no backup."""
    if database.is_read_only or not _copy(database, now or datetime.now(UTC)):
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
    steps, versions, *others = (
        database.rows(f"SELECT {part}")
        for part in (
            "id, time FROM log ORDER BY id DESC LIMIT 1",
            "id FROM states WHERE kind = 'version'",
            "record FROM documents",
            "* FROM settings WHERE name NOT LIKE 'place of %'",
        )
    )
    digest = hashlib.sha256(ascii((steps, versions, others)).encode()).hexdigest()[:8]
    newest = backups_of(database.path)[:1]
    if not (steps or versions) or any(backup.path.stem.endswith(digest) for backup in newest):
        return False
    database.verify()
    database.copy_to(backup_path(database.path, now, digest))
    return True


def restore(store: Path, backup: Backup | None) -> None:
    """Put a backup in the store's place; without one, the treebank will be imported afresh.

    What the store held is kept too: as a backup, or set aside if it is damaged.
    """
    if backup is None:
        _set_aside(store)
        return
    later: list[str] = []
    with closing(Database(backup.path, Access.READ)) as old:
        old.verify()
        try:
            with closing(Database(store)) as present:
                present.verify()
                later = Settings(present).batches
                present.copy_to(backup_path(store, datetime.now(UTC), _BEFORE_RESTORING))
                old.copy_over(present)
        except DamagedProject:
            _set_aside(store)
            old.copy_to(store)
    with closing(Database(store)) as restored, restored.transaction():
        settings = Settings(restored)
        # To the team and to the models it is another copy, whose steps count from here.
        settings.id = uuid.uuid4().hex
        settings.taken_back = sorted({*settings.taken_back, *later} - {*settings.batches})


def hand_down(old: Path, new: Path) -> None:
    """Let a store that has moved have the backups that were made at its old place."""
    folder = kept_for(new, "backups")
    for backup in backups_of(old):
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            backup.path.rename(folder / backup.path.name)


def _set_aside(store: Path) -> None:
    folder = kept_for(store, "backups") / f"damaged {datetime.now(UTC):{STAMP}}"
    parts = [path for end in (*_LOGS, "") if (path := Path(f"{store}{end}")).exists()]
    try:
        folder.mkdir(parents=True)
        for part in parts:
            shutil.copyfile(part, folder / part.name)
        for part in parts:
            part.unlink()
    except OSError as error:
        raise FileError(str(store), f"cannot be set aside: {error.strerror}") from None
