"""Finding or making the project for a file, so that nobody has to set one up."""

from __future__ import annotations

import os
from collections import defaultdict
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

import msgspec

from treewright.errors import DamagedProject, FileError
from treewright.formats.document import Document, ReadOptions
from treewright.formats.reading import read_corpus
from treewright.project.backups import backups_of
from treewright.project.consent import give_consent, has_consent
from treewright.project.folders import store_for
from treewright.project.project import ImportAs, Progress, Project, no_progress
from treewright.project.saving import finish_saves
from treewright.treebank.annotated import as_used, used_roles


def open_project(
    path: str | os.PathLike[str],
    options: ReadOptions | None = None,
    mode: ImportAs = ImportAs.FINISHED,
    progress: Progress = no_progress,
) -> Project:
    """Open a project file, or the project of a treebank, which is imported the first time."""
    store = store_for(path)
    is_own = store == Path(os.path.realpath(path))
    if store.exists():
        if not store.stat().st_size and (is_own or backups_of(store)):
            raise DamagedProject(str(store), "the project is damaged: it is empty")
        with ExitStack() as closing:
            project = closing.enter_context(Project(store))
            if project.documents():
                _look_over(project)
                finish_saves(project)
                closing.pop_all()
                return project
            if is_own:
                raise project.database.damage("it has no documents")
        # Else an import was cut short.
    elif is_own:
        raise FileError(str(path), "cannot be read: No such file or directory")
    treebank = read_corpus(os.path.realpath(path), options or ReadOptions())
    if not treebank.sentences:
        raise FileError(str(path), "holds no sentences", 1)
    project = Project(store)
    try:
        with project.database.transaction():
            project.database.set_setting("source", treebank.path)
            project.database.set_setting("is_folder", "yes" if os.path.isdir(path) else "")
            project.database.set_setting("skipped", msgspec.json.encode(treebank.skipped).decode())
            total = len(treebank.sentences)
            passed = 0

            def report(done: int, _: int) -> None:
                progress(passed + done, total)

            for document in _with_layers(treebank.documents):
                project.add(document, mode, report)
                passed += len(document.sentences)
    except BaseException:
        project.close()
        raise
    return project


def _with_layers(documents: Sequence[Document]) -> list[Document]:
    """A new project annotates the layers that any of its documents has."""
    used: dict[str, set[str]] = defaultdict(set)
    for document in documents:
        for scheme in document.schemes:
            used[scheme.tree] |= used_roles(scheme, document.sentences)
    return [
        replace(d, schemes=tuple(as_used(scheme, used[scheme.tree]) for scheme in d.schemes))
        for d in documents
    ]


def _look_over(project: Project) -> None:
    """SQLite does not notice a changed value; without these, nothing could be shown."""
    try:
        working = project.working()
        project.problems(), project.last_place(), working.titles()
        for document in project.documents():
            project.options(document), working.schemes_revision(document)
    except (LookupError, StopIteration, TypeError, ValueError, msgspec.MsgspecError) as error:
        raise project.database.damage(f"its settings are unreadable ({error!r})") from None


def save_project_as(project: Project, path: Path) -> None:
    """Copy the whole store to a file of the user's choice, which finds its source relatively."""
    if path.exists() and path.samefile(project.path):
        return
    if path.exists():
        raise FileError(str(path), "exists already; a project is never written over")
    project.database.copy_to(path)
    with Project(path) as copy:
        try:
            source = os.path.relpath(project.source, os.path.realpath(path.parent))
        except ValueError:  # on another drive
            source = str(project.source)
        copy.database.set_setting("source", source)
        for target in (str(project.source), project.database.setting("remote")):
            if has_consent(project, target):
                give_consent(copy, target)
