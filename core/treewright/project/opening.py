"""Finding or making the project for a file, so that nobody has to set one up."""

from __future__ import annotations

import logging
import os
from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple

import msgspec

from treewright.errors import DamagedProject, FileError
from treewright.formats.document import ReadOptions, with_used_layers
from treewright.formats.reading import Corpus, read_corpus
from treewright.progress import Progress, no_progress
from treewright.project.consent import give_consent, has_consent
from treewright.project.database import (
    KnownProject,
    Lock,
    existing_store,
    forget_note,
    notes,
    unused_store,
    write_note,
)
from treewright.project.documents import import_document
from treewright.project.finding import Found, find_by_content, point_at, relink, source_as_stored
from treewright.project.folder_projects import (
    absorb,
    can_grow,
    grow_to_folder,
    ignore_the_rest,
    projects_inside,
)
from treewright.project.project import Project
from treewright.project.saving import finish_saves
from treewright.project.state import ImportAs
from treewright.store.backups import backups_of, hand_down
from treewright.store.places import is_in_cloud_folder, is_on_network

_log = logging.getLogger(__name__)


class Opened(NamedTuple):
    """Which store a path leads to, and what its user should hear about that.

    `twin` is a project with work on the same text, whose own files are still in their place.
    """

    store: Path
    notices: tuple[str, ...] = ()
    twin: Found | None = None


def resolve(path: str | os.PathLike[str], held: Lock | None = None) -> Opened:
    """Find the project of a path. One whose files have moved here is told so.

    `held` is a lock that the caller has already.
    """
    real = Path(os.path.realpath(path))
    if store := existing_store(real):
        return Opened(store)
    found = find_by_content(real)
    notices: tuple[str, ...] = ()
    if found and found.has_moved:
        relink(found.project.store, found.source, held)
        notices = (f"This was at {found.project.source}. Its project has come along.",)
        if store := existing_store(real):
            return Opened(store, notices)
    growing = [each for each in projects_inside(real) if can_grow(each)] if real.is_dir() else []
    if growing:
        return Opened(growing[0].store, notices)
    is_twin = found and not found.has_moved and found.project.last_edit
    return Opened(unused_store(real), notices, found if is_twin else None)


def open_project(
    path: str | os.PathLike[str],
    options: ReadOptions | None = None,
    mode: ImportAs = ImportAs.FINISHED,
    progress: Progress = no_progress,
    resolved: Opened | None = None,
) -> Project:
    """Open a project file, or the project of a treebank, which is imported the first time."""
    real = Path(os.path.realpath(path))
    store, notices, _ = resolved or resolve(real)
    is_own = store == real
    if is_own and not store.exists():
        raise FileError(str(path), "cannot be read: No such file or directory")
    if store.exists() and not store.stat().st_size and (is_own or backups_of(store)):
        raise DamagedProject(str(store), "the project is damaged: it is empty")
    treebank = None if store.exists() else _read(real, options)
    with ExitStack() as closing:
        project = closing.enter_context(Project(store, may_be_new=True))
        project.notices += notices
        if project.documents():
            _look_over(project)
            finish_saves(project)
        elif is_own:
            raise project.database.damage("it has no documents")
        else:  # it is new, or its import was cut short
            _import(project, treebank or _read(real, options), mode, progress)
        if real.is_dir() and (treebank or project.source.is_relative_to(real)):
            _take_in_folder(project, real, options, is_new=bool(treebank))
        note_opened(project)
        closing.pop_all()
    return project


def _read(path: Path, options: ReadOptions | None) -> Corpus:
    treebank = read_corpus(str(path), options or ReadOptions())
    if not treebank.sentences:
        raise FileError(str(path), "holds no sentences", 1)
    return treebank


def _import(project: Project, treebank: Corpus, mode: ImportAs, progress: Progress) -> None:
    _log.info("Importing %s into %s", treebank.path, project.path)
    settings = project.settings
    total = len(treebank.sentences)
    passed = 0

    def report(done: int, _: int) -> None:
        progress(passed + done, total)

    with project.transaction():
        settings.source = treebank.path
        settings.is_folder = os.path.isdir(treebank.path)
        settings.skipped_files = treebank.skipped
        settings.import_as = mode
        settings.imported_by = project.annotator.id if mode is ImportAs.MINE else ""
        for number, document in enumerate(with_used_layers(treebank.documents), 1):
            import_document(project, document, number, report)
            passed += len(document.sentences)
        if settings.is_folder:
            ignore_the_rest(project, treebank)


def _take_in_folder(
    project: Project, folder: Path, options: ReadOptions | None, *, is_new: bool
) -> None:
    """Let a folder's project have the work that was done on its files one by one."""
    if project.source != folder:
        project.notices.append(f"The project of {project.source.name} now has the whole folder.")
        grow_to_folder(project, _read(folder, options))
    elif not is_new:
        return
    for other in projects_inside(folder):
        if other.store == project.path:
            continue
        if can_grow(other):
            absorb(project, other)
        else:
            project.notices.append(
                f"{other.source.name} has a project of its own, whose work is not in this one."
            )


def note_opened(project: Project) -> None:
    """Remember the project for the start page, and follow a project file that has moved."""
    for old in notes():
        has_moved = old.id == project.settings.id and not os.path.exists(old.store)
        if has_moved and not project.is_in_data_folder:
            hand_down(Path(old.store), project.path)
            forget_note(Path(old.store))
            has_left_treebank = not project.source.exists() and os.path.exists(old.source)
            if has_left_treebank and not project.is_read_only:
                point_at(project, Path(old.source))
    write_note(KnownProject(str(project.path), str(project.source), project.settings.id))
    if project.is_read_only:
        project.notices.append(
            "This project is read-only: it can be read and exported, but not edited."
        )
    elif is_on_network(project.path):
        project.notices.append(
            "This project is on a network drive. Open it on one machine at a time."
        )
    elif is_in_cloud_folder(project.path):
        project.notices.append(
            "This project is in a cloud folder. Close it before you open it on another machine, "
            "or one of the two copies will be lost; teams should sync."
        )


def _look_over(project: Project) -> None:
    """Read what nothing could be shown without, since SQLite does not notice a changed value."""
    try:
        working = project.working()
        project.problems(), project.last_place(), working.titles()
        for document in project.documents():
            project.options(document), working.schemes_revision(document)
            project.edition_of(document)
    except (LookupError, StopIteration, TypeError, ValueError, msgspec.MsgspecError) as error:
        raise project.database.damage(f"its settings are unreadable ({error!r})") from None


def save_project_as(project: Project, path: Path) -> None:
    """Copy the whole store to a file of the user's choice, in which the work then goes on."""
    if path.exists() and path.samefile(project.path):
        return
    if path.exists():
        raise FileError(str(path), "exists already; a project is never written over")
    path = Path(os.path.realpath(path))
    project.database.copy_to(path)
    with Project(path) as copy:
        copy.settings.source = source_as_stored(path, project.source)
        for target in (str(project.source), project.settings.remote):
            if has_consent(project, target):
                give_consent(copy, target)
        note_opened(copy)
    write_note(KnownProject(str(project.path), str(project.source), project.settings.id, True))
    if project.is_in_data_folder:
        hand_down(project.path, path)
