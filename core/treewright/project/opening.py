"""Finding or making the project for a file, so that nobody has to set one up."""

from __future__ import annotations

import logging
import os
from contextlib import ExitStack
from pathlib import Path

import msgspec

from treewright.errors import DamagedProject, FileError
from treewright.formats.document import ReadOptions, with_used_layers
from treewright.formats.reading import read_corpus
from treewright.progress import Progress, no_progress
from treewright.project.consent import give_consent, has_consent
from treewright.project.database import store_for
from treewright.project.project import Project
from treewright.project.saving import finish_saves
from treewright.project.state import ImportAs
from treewright.store.backups import backups_of

_log = logging.getLogger(__name__)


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
    _log.info("Importing %s into %s", path, store)
    project = Project(store)
    try:
        with project.transaction():
            project.settings.source = treebank.path
            project.settings.is_folder = os.path.isdir(path)
            project.settings.skipped_files = treebank.skipped
            total = len(treebank.sentences)
            passed = 0

            def report(done: int, _: int) -> None:
                progress(passed + done, total)

            for document in with_used_layers(treebank.documents):
                project.add(document, mode, report)
                passed += len(document.sentences)
    except BaseException:
        project.close()
        raise
    return project


def _look_over(project: Project) -> None:
    """Read what nothing could be shown without, since SQLite does not notice a changed value."""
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
        copy.settings.source = source
        for target in (str(project.source), project.settings.remote):
            if has_consent(project, target):
                give_consent(copy, target)
