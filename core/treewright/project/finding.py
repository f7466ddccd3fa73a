"""Finding a project by what its files hold, after they were moved, renamed or copied."""

from __future__ import annotations

import os
import posixpath
from collections import Counter
from contextlib import ExitStack, closing, suppress
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from treewright.errors import FileError
from treewright.formats.document import ReadOptions
from treewright.formats.reading import files_below, read_document
from treewright.formats.source import read_bytes
from treewright.project import documents
from treewright.project.consent import give_consent
from treewright.project.database import (
    KnownProject,
    Lock,
    Summary,
    known_projects,
    lock_project,
    write_note,
)
from treewright.project.project import Project
from treewright.store.database import Database
from treewright.store.places import is_in_data_folder
from treewright.store.summary import first_texts

_SAMPLE = 200  # sentences
_MOST_FILES = 5  # of a folder, that are compared by their sentences


class Found(NamedTuple):
    """A project whose files a path holds. `source` is where its treebank would now be."""

    project: Summary
    source: Path

    @property
    def has_moved(self) -> bool:
        """Whether the old place is gone, so that this is no mere copy."""
        if self.project.is_folder:
            return not any((self.project.folder / n).exists() for n in self.project.documents)
        return not self.project.source.exists()


def find_by_content(path: str | os.PathLike[str]) -> Found | None:
    """The project that has this file's or folder's text under another path.

    One whose files are gone is preferred, then one with the same name, then the last edited.
    """
    real = Path(os.path.realpath(path))
    known = [each for each in known_projects() if each.documents]
    if not known or not real.exists():
        return None
    files = [Path(file) for file in files_below(str(real))] if real.is_dir() else [real]
    digests = {file: _digest(file) for file in files}
    found = []
    for project in known:
        source = _by_bytes(project, real, digests)
        if source is None and Found(project, real).has_moved:
            source = _by_sentences(project, real, files)
        if source:
            found.append(Found(project, source))
    found.sort(key=lambda each: (not each.has_moved, each.source.name != each.project.source.name))
    return found[0] if found else None


def _digest(file: Path) -> str:
    with suppress(FileError):
        return Database.digest(read_bytes(str(file))).hex()
    return "unreadable"


def _by_bytes(project: Summary, path: Path, digests: dict[Path, str]) -> Path | None:
    names = {digest: name for name, digest in project.documents.items()}
    sources = Counter(
        _source_for(project, names[digest], file, path)
        for file, digest in digests.items()
        if digest in names
    )
    sources.pop(None, None)
    return sources.most_common(1)[0][0] if sources else None


def _by_sentences(project: Summary, path: Path, files: list[Path]) -> Path | None:
    """For files that were edited too. They must have kept their name or their folder."""
    pairs = (
        (name, file)
        for file in files
        for name in project.documents
        if file.name == posixpath.basename(name) or file.parent == (project.folder / name).parent
    )
    for name, file in islice(pairs, _MOST_FILES):
        with suppress(FileError):
            old = first_texts(project.store, name, _SAMPLE)
            new = (sentence.text for sentence in read_document(str(file), ReadOptions()).sentences)
            letters = {"".join(text.split()) for text in new}
            if 2 * sum("".join(text.split()) in letters for text in old) >= len(old) > 0:
                return _source_for(project, name, file, path)
    return None


def _source_for(project: Summary, name: str, file: Path, opened: Path) -> Path | None:
    """Where the project's treebank is, if its document of this name is now that file."""
    if not project.is_folder:
        source = file if name == project.source.name else file.with_name(project.source.name)
        return source if source.exists() else None
    depth = len(Path(name).parts)
    folder = file.parents[depth - 1] if depth <= len(file.parents) else None
    if opened.is_dir():
        return opened if folder == opened or folder is None else folder
    # One file of many, taken out by itself, does not move the whole project.
    there = sum((folder / each).exists() for each in project.documents) if folder else 0
    return folder if 2 * there > len(project.documents) or len(project.documents) == 1 else None


def relink(store: Path, source: Path, held: Lock | None = None) -> None:
    """Let a project have its treebank at another place. Its lock must be free, or `held`."""
    with ExitStack() as stack:
        if not (held and held.store == store):
            stack.enter_context(closing(lock_project(source, store)))
        point_at(stack.enter_context(Project(store)), source)


def point_at(project: Project, source: Path) -> None:
    """Note that the project's file or folder is now at this place."""
    with project.transaction():
        old = project.source
        project.settings.source = source_as_stored(project.path, source)
        numbers = project.document_numbers()
        if not project.settings.is_folder and old.name != source.name and old.name in numbers:
            documents.note_renamed(project, numbers[old.name], source.name)
    give_consent(project, str(project.source))


def source_as_stored(store: Path, source: Path) -> str:
    """A project file finds its treebank from its own folder, so that both can move together."""
    if is_in_data_folder(store):
        return str(source)
    try:
        return os.path.relpath(source, os.path.realpath(store.parent))
    except ValueError:  # on another drive
        return str(source)


def locate(project: Summary, path: str | os.PathLike[str]) -> None:
    """Give a project whose files are gone the place that its user has chosen."""
    real = Path(os.path.realpath(path))
    if real.is_dir() and not project.is_folder:
        real /= project.source.name
    files = [Path(file) for file in files_below(str(real))] if real.is_dir() else [real]
    source = _by_bytes(project, real, {file: _digest(file) for file in files})
    source = source or _by_sentences(project._replace(source=real), real, files)
    if source is None:
        raise FileError(str(path), f"does not have the text of {project.source.name}")
    relink(project.store, source)
    for other in known_projects():
        if other.source == source and other.store != project.store and not other.last_edit:
            write_note(KnownProject(str(other.store), str(source), other.id, is_superseded=True))
