"""Which database is the project of a path, and locking it."""

from __future__ import annotations

import json
import os
from contextlib import suppress
from itertools import chain, count
from pathlib import Path

import msgspec

from treewright.errors import FileError
from treewright.folders import data_folder, kept_for
from treewright.formats.atomic import write_files
from treewright.store.database import is_project_file
from treewright.store.locking import Lock
from treewright.store.migrations import FORMAT_VERSION
from treewright.store.places import SUFFIX, is_in_data_folder
from treewright.store.summary import Summary, summary_of

BUNDLE = ".treework"
"""The suffix of a file of exported annotations."""

__all__ = [
    "BUNDLE",
    "FORMAT_VERSION",
    "SUFFIX",
    "Lock",
    "Summary",
    "forget_note",
    "is_project_file",
    "known_projects",
    "lock_project",
    "store_for",
]


class KnownProject(msgspec.Struct):
    """A note of a project that was opened here, which outlasts its store's damage or move."""

    store: str
    source: str
    id: str
    is_superseded: bool = False  # its work goes on in another project


def _files_in(folder: Path, suffix: str) -> list[Path]:
    with suppress(OSError):
        return sorted(folder.glob(f"*{suffix}"))
    return []


def notes() -> list[KnownProject]:
    found = []
    for path in _files_in(data_folder() / "known", ".json"):
        with suppress(OSError, msgspec.MsgspecError):
            found.append(msgspec.json.decode(path.read_bytes(), type=KnownProject))
    return found


def write_note(note: KnownProject) -> None:
    path = kept_for(Path(note.store), "known", ".json")
    data = json.dumps(msgspec.to_builtins(note)).encode()
    with suppress(FileError, OSError):  # a project can be used without
        if not path.exists() or path.read_bytes() != data:
            write_files({path: data}, path)


def forget_note(store: Path) -> None:
    with suppress(OSError):
        kept_for(store, "known", ".json").unlink()


def known_projects(near: Path | None = None) -> list[Summary]:
    """The projects of the data folder and the project files opened so far, the last edited first.

    Project files in or beside `near` count too.
    """
    noted = {Path(note.store): note for note in notes()}
    stores = [*_files_in(data_folder() / "projects", SUFFIX), *noted]
    for folder in (near, near.parent) if near else ():
        stores += [Path(os.path.realpath(path)) for path in _files_in(folder, SUFFIX)]
    found = []
    for store in dict.fromkeys(stores):
        note = noted.get(store)
        if (note and note.is_superseded) or not os.path.isfile(store):
            continue
        if summary := summary_of(store):
            found.append(summary)
        elif note:  # so that opening it offers a backup
            found.append(Summary(store, Path(note.source)))
    return sorted(found, key=lambda summary: -summary.last_edit)


def existing_store(path: str | os.PathLike[str]) -> Path | None:
    """The project that a file or folder belongs to, as far as paths tell."""
    real = Path(os.path.realpath(path))
    if is_project_file(real):
        return real
    known = known_projects(real)
    own = [each for each in known if _same(each.source, real)]
    own = own or [each for each in known if _has(each, real)]
    if own:
        was_opened = {note.store for note in notes()}
        home = next((each for each in own if is_in_data_folder(each.store)), None)
        # A project file from elsewhere never displaces the user's own work.
        files = [
            each
            for each in own
            if not is_in_data_folder(each.store)
            and (
                not home
                or not home.last_edit
                or (home.id == each.id and home.last_edit <= each.last_edit)
            )
        ]
        files.sort(key=lambda each: str(each.store) not in was_opened)
        return (files[0] if files else home or own[0]).store
    first = kept_for(real, "projects", SUFFIX)
    is_unreadable = first.exists() and summary_of(first) is None
    return first if is_unreadable and not _is_noted(first) else None


def _same(one: Path, other: Path) -> bool:
    return os.path.normcase(os.path.realpath(one)) == os.path.normcase(other)


def _has(project: Summary, path: Path) -> bool:
    """Whether a file is one of the project's documents, or a new one in its folder."""
    folder = Path(os.path.realpath(project.folder))
    if not path.is_relative_to(folder) or path.is_dir():
        return False
    name = path.relative_to(folder).as_posix()
    return name in project.documents or (project.is_folder and name not in project.ignored)


def _is_noted(store: Path) -> bool:
    return kept_for(store, "known", ".json").exists()


def unused_store(path: str | os.PathLike[str]) -> Path:
    """A place in the data folder for a new project of this treebank."""
    first = kept_for(Path(path), "projects", SUFFIX)
    places = chain([first], (first.with_stem(f"{first.stem}-{number}") for number in count(2)))
    return next(place for place in places if not place.exists())


def store_for(path: str | os.PathLike[str]) -> Path:
    """The database for what the user opens, whether or not it exists yet."""
    return existing_store(path) or unused_store(path)


def lock_project(path: str | os.PathLike[str], store: Path | None = None) -> Lock:
    """Become the only one who changes the project of this path, until the lock is released."""
    return Lock(store or store_for(path), os.fspath(path))
