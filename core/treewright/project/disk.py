"""How the files on the disk stand to what the project last saw there."""

from __future__ import annotations

import os
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from treewright.formats import stand_off
from treewright.formats.document import ReadOptions
from treewright.formats.reading import files_below, treebank_files
from treewright.formats.registry import by_suffix, format_class
from treewright.formats.source import read_bytes
from treewright.project.project import Project


@dataclass
class DiskChanges:
    """The documents that were `changed` or are `missing`, and the paths of `new` files."""

    changed: list[int] = field(default_factory=list)
    missing: list[int] = field(default_factory=list)
    new: list[str] = field(default_factory=list)

    def __bool__(self) -> bool:
        return bool(self.changed or self.missing or self.new)


def look_at_disk(project: Project) -> DiskChanges:
    return DiskChanges(changed_on_disk(project), missing_documents(project), new_files(project))


def file_stamps(project: Project) -> list[object]:
    """The files' times and sizes, which are quick to get and differ once a file was touched."""
    paths = set(_known_files(project))
    if project.settings.is_folder:
        paths.update(files_below(str(project.folder)))
    stamps: list[object] = []
    for path in sorted(paths):
        with suppress(OSError):
            found = os.stat(path)
            stamps.append((path, found.st_mtime_ns, found.st_size))
    return stamps


def changed_on_disk(project: Project) -> list[int]:
    """Documents with a file that is there, but no longer as Treewright last saw it."""
    changed = []
    no_senses = project.database.digest(stand_off.table([])).hex()
    for document, name in project.documents().items():
        main = project.folder / name
        if not main.is_file():
            continue
        known = {main.name: "", main.name + stand_off.SUFFIX: no_senses}
        known |= project.document_table.file_digests(document)
        own = project.settings.being_written[document]
        for file, seen in known.items():
            path = main.parent / file
            if os.path.isfile(path):
                now = project.database.digest(read_bytes(str(path))).hex()
                if now != seen and now not in own:
                    changed.append(document)
                    break
    return changed


def missing_documents(project: Project) -> list[int]:
    """Documents whose file was on this disk and is gone. None, if the whole folder is."""
    if not project.folder.is_dir():
        return []
    return [
        document
        for document, name in project.documents().items()
        if not (project.folder / name).exists() and project.document_table.file_digests(document)
    ]


def new_files(project: Project) -> list[str]:
    """The treebank files and texts in the project's folder that are no documents yet."""
    if not project.settings.is_folder:
        return []
    found = treebank_files(_unknown_files(project), reading_options(project), [])
    return [
        file
        for file, name in found.items()
        if format_class(name).holds_annotation or by_suffix(file) == name
    ]


def _unknown_files(project: Project) -> list[str]:
    known = set(_known_files(project))
    files = [
        file for file in files_below(str(project.folder)) if os.path.normpath(file) not in known
    ]
    ignored = project.settings.ignored_files
    if ignored is None:  # format version 1 did not note what the import left out
        return [file for file in files if os.path.getmtime(file) > project.imported.created]
    return [file for file in files if project.name_of(file) not in ignored]


def _known_files(project: Project) -> Iterable[str]:
    """The paths of all documents' files, also of removed ones that were left on the disk."""
    table = project.document_table
    present = project.documents()
    for document, name in (present | table.names(removed=True)).items():
        main = project.folder / name
        files = [*table.file_digests(document), *([main.name] if document in present else [])]
        yield from (os.path.normpath(main.parent / file) for file in files)


def ignore_files(project: Project, paths: Iterable[str], *, is_ignored: bool = True) -> None:
    """Let these files of the folder be no documents; or, after all, become some."""
    names = {project.name_of(path) for path in paths if is_inside(project, path)}
    ignored = project.settings.ignored_files
    if ignored is None and project.settings.is_folder:
        unknown = set(_unknown_files(project))
        ignored = [project.name_of(f) for f in files_below(str(project.folder)) if f not in unknown]
    old = set(ignored or ())
    project.settings.ignored_files = sorted(old | names if is_ignored else old - names)


def is_inside(project: Project, path: str | Path) -> bool:
    return Path(os.path.abspath(path)).is_relative_to(project.folder)


def reading_options(project: Project) -> ReadOptions:
    """How to read a new file: with the project's schema folders, whatever its format."""
    documents = project.documents()
    return ReadOptions(schema_path=project.options(min(documents)).schema_path if documents else ())
