"""All projects that this machine knows, for a person to choose from."""

from __future__ import annotations

import os
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from treewright.errors import FileError
from treewright.project.database import known_projects, notes
from treewright.store.places import is_in_data_folder
from treewright.store.summary import Summary, progress_of


class ListedProject(NamedTuple):
    """A project with what to open for it, and its current annotator's progress."""

    summary: Summary
    path: str
    is_gone: bool
    done: int
    total: int


def listed_projects(recent: Sequence[str] = ()) -> list[ListedProject]:
    """Those that the `recent` paths lead to come first, then the last edited."""
    ranks = {os.path.realpath(path): rank for rank, path in enumerate(recent)}
    found = []
    for summary in known_projects():
        path = summary.source if is_in_data_folder(summary.store) else summary.store
        progress = 0, 0
        with suppress(FileError):  # opening it then offers a backup
            progress = progress_of(summary.store)
        is_gone = not summary.source.exists()
        if summary.last_edit or summary.has_team or not is_gone:
            found.append(ListedProject(summary, str(path), is_gone, *progress))
    for note in notes():
        store = Path(note.store)
        if not (note.is_superseded or is_in_data_folder(store) or os.path.exists(store)):
            found.append(ListedProject(Summary(store, Path(note.source)), note.store, True, 0, 0))
    return sorted(found, key=lambda each: ranks.get(each.path, len(ranks)))
