"""Backing a project up, and going back to a backup."""

from __future__ import annotations

from contextlib import closing

from treewright.project.database import lock_project, store_for
from treewright.project.project import Project
from treewright.store import backups
from treewright.store.backups import Backup, last_step

__all__ = ["Backup", "back_up", "backups_of", "last_step", "restore"]


def back_up(project: Project) -> None:
    """Make a backup, if there is work that the newest one lacks."""
    backups.back_up(project.database)


def backups_of(path: str) -> list[Backup]:
    """The backups of this treebank's or project file's project, the newest first."""
    return backups.backups_of(store_for(path))


def restore(path: str, backup: Backup | None) -> None:
    """Go back to a backup, or without one to the treebank's files. The project must be closed."""
    with closing(lock_project(path)):
        backups.restore(store_for(path), backup)
