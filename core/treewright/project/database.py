"""Finding the database of a project, and locking it."""

from __future__ import annotations

import os
from pathlib import Path

from treewright.folders import kept_for
from treewright.store.database import SUFFIX, is_project_file
from treewright.store.locking import Lock
from treewright.store.migrations import FORMAT_VERSION

BUNDLE = ".treework"
"""The suffix of a file of exported annotations."""

__all__ = [
    "BUNDLE",
    "FORMAT_VERSION",
    "SUFFIX",
    "Lock",
    "is_project_file",
    "lock_project",
    "store_for",
]


def store_for(path: str | os.PathLike[str]) -> Path:
    """The database for what the user opens: a project file itself, or one in the data folder."""
    real = Path(os.path.realpath(path))
    if real.suffix == SUFFIX or is_project_file(real):
        return real
    return kept_for(real, "projects", SUFFIX)


def lock_project(path: str | os.PathLike[str]) -> Lock:
    """Become the only one who changes the project of this path, until the lock is released."""
    return Lock(store_for(path), os.fspath(path))
