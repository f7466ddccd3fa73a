"""Giving the files on this disk what the team did to the documents, where that loses nothing."""

from __future__ import annotations

import logging
import os
import posixpath
from collections.abc import Mapping
from pathlib import Path

from treewright.errors import FileError
from treewright.formats.atomic import write_files
from treewright.formats.source import read_bytes
from treewright.project import documents, editions
from treewright.project.consent import has_consent
from treewright.project.disk import changed_on_disk, missing_documents
from treewright.project.git import is_in_work_tree
from treewright.project.project import Project
from treewright.project.team.records import is_harmless

_log = logging.getLogger(__name__)


def may_write(project: Project) -> bool:
    """Whether the folder is ours to keep up. In git's work tree, a pull brings the changes."""
    is_allowed = project.folder.is_dir() and has_consent(project, str(project.source))
    return is_allowed and not is_in_work_tree(project.folder)


def follow_names(project: Project, names: Mapping[int, str]) -> dict[str, str]:
    """Rename documents with their files, and return the new names by the old."""
    table = project.document_table
    before = {document: table.name(document) for document in names}
    waiting = {
        document: name
        for document, name in names.items()
        if name != before[document] and (may_write(project) or not table.file_digests(document))
    }
    for document in waiting:  # out of the way first, since two may swap their names
        if before[document] in waiting.values():
            folder, file = posixpath.split(before[document])
            _rename(
                project, document, posixpath.join(folder, f"{table.record(document).id[:8]}-{file}")
            )
    for document, name in waiting.items():
        for choice in (name, before[document]):
            if table.name(document) == choice or _rename(project, document, choice):
                break
    return {old: table.name(n) for n, old in before.items() if old != table.name(n)}


def _rename(project: Project, document: int, name: str) -> bool:
    old = project.document_table.name(document)
    if documents.free_name(project, name) != name:
        return False
    try:
        with project.transaction():
            documents.note_name(project, document, name)
            documents.rename_files(project, document, old, name)
    except FileError as error:
        _log.warning("%s", error)
        return False
    return True


def mirror(project: Project) -> None:
    """Write the files of new documents, and of changed ones that nobody has touched here."""
    behind = [
        document
        for document in project.documents()
        if project.settings.edition_on_disk[document] != project.edition_of(document)
    ]
    if not (behind and may_write(project)):
        return
    touched = {*changed_on_disk(project), *missing_documents(project)}
    for document in (each for each in behind if each not in touched and _can_follow(project, each)):
        try:
            write_document(project, document, project.folder)
        except FileError as error:
            _log.warning("%s", error)  # the project has it all the same


def _can_follow(project: Project, document: int) -> bool:
    on_disk = project.document_table.file_digests(document)
    if not on_disk:
        return True
    old = project.editions[project.settings.edition_on_disk[document]]
    has_saved_work = sorted(on_disk.values()) != sorted(old.files.values())
    present = editions.present_edition(project, document)
    since = project.editions.history(present.id) - project.editions.history(old.id)
    may_have_lost = any(len(project.editions.parents(each)) > 1 for each in since)
    return not (has_saved_work or old.departs or present.departs or may_have_lost)


def files_to_write(project: Project, document: int, boundary: Path) -> dict[Path, bytes]:
    """The present edition's files. A companion from beyond `boundary` goes beside the main one."""
    main = Path(project.path_of(document))
    files = editions.files_of(project, editions.present_edition(project, document), str(main))
    placed = {}
    for name, data in files.items():
        path = Path(os.path.normpath(main.parent / name))
        if os.path.isabs(name) or not path.is_relative_to(boundary):
            path = main.parent / posixpath.basename(name)
        if path.is_relative_to(boundary) and is_harmless(path.relative_to(boundary).as_posix()):
            placed[path] = data
    return placed


def write_document(project: Project, document: int, boundary: Path) -> None:
    """Write a document's present edition. Files that are not its own are never replaced."""
    path = project.path_of(document)
    own = {
        Path(os.path.normpath(Path(path).parent / name))
        for name in project.document_table.file_digests(document)
    }
    files = {}
    for file, data in files_to_write(project, document, boundary).items():
        if not file.exists() or (file in own and read_bytes(str(file)) != data):
            files[file] = data
        elif read_bytes(str(file)) != data:
            raise FileError(str(file), "exists already with other content; choose an empty folder")
    write_files(files, Path(path))
    edition = editions.present_edition(project, document)
    with project.transaction():
        documents.note_on_disk(
            project, document, edition.id, editions.files_of(project, edition, path)
        )
        if edition.departs:
            read = editions.read_edition(project, edition, path)
            project.saved.fill_document(document, read.sentences, edition.schemes)
        else:
            project.saved.copy_document(document, project.imported)
