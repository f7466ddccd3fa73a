"""Writing a project's work back to its files, or out to others."""

from __future__ import annotations

import os
from contextlib import suppress
from dataclasses import replace as replace_fields

from treewright.errors import FileError, ForeignProject
from treewright.formats import stand_off
from treewright.formats.atomic import finish_interrupted_save
from treewright.formats.document import Losses
from treewright.formats.senseval.keys import whole_key
from treewright.formats.source import Source, read_bytes
from treewright.formats.sparse import sparse_part
from treewright.formats.writing import EditedDocument, rewritten, save_in_place, write_to
from treewright.project.consent import has_consent
from treewright.project.project import Progress, Project, no_progress
from treewright.project.state import State, copy_document


class ChangedOnDisk(FileError):
    """Another program changed the file; it must be merged before it is written."""


def _being_written(project: Project, document: int) -> list[str]:
    """Hashes noted before a save, so that after a crash its files are not taken for another's."""
    return project.database.setting(f"writing {document}").split()


def unsaved_documents(project: Project) -> list[int]:
    changed = {place.document for place in project.working().differing(project.saved)}
    return sorted(changed | {d for d in project.documents() if _being_written(project, d)})


def finish_saves(project: Project) -> None:
    """Bring together again the layers of a save that a crash cut short."""
    for document, name in project.documents().items():
        if _being_written(project, document):
            finish_interrupted_save(project.folder / name)


def file_stamps(project: Project) -> list[object]:
    """Quick to get, and different once a file was touched."""
    query = "SELECT d.name, f.name FROM files f JOIN documents d ON d.id = document WHERE state = ?"
    stamps: list[object] = []
    folder = project.folder
    for main, name in project.database.rows(query, project.saved.id):
        with suppress(OSError):
            found = ((folder / main).parent / name).stat()
            stamps.append((found.st_mtime_ns, found.st_size))
    return stamps


def changed_on_disk(project: Project) -> list[int]:
    """Documents with a file that is there, but no longer as Treewright last saw it."""
    changed = []
    for document, name in project.documents().items():
        folder = (project.folder / name).parent
        rows = project.database.rows(
            "SELECT name, hash FROM files JOIN contents ON contents.id = content "
            "WHERE document = ? AND state = ?",
            document, project.saved.id,
        )  # fmt: skip
        beside = os.path.basename(name) + stand_off.SUFFIX
        known = ({beside: project.database.digest(stand_off.table([]))} | dict(rows)).items()
        found = ((folder / file, digest) for file, digest in known if os.path.isfile(folder / file))
        hashes = ((project.database.digest(read_bytes(str(path))), seen) for path, seen in found)
        own = _being_written(project, document)
        if any(now != seen and now.hex() not in own for now, seen in hashes):
            changed.append(document)
    return changed


def save(
    project: Project,
    *,
    encoding: str = "",
    allow_outside: bool = False,
    progress: Progress = no_progress,
) -> Losses:
    """Write the current annotator's work to the source files.

    The text is always made from the files as imported, so undoing an edit restores their bytes.
    """
    if not has_consent(project, str(project.source)):
        cause = "this project comes from elsewhere, so writing here needs your consent"
        raise ForeignProject(str(project.source), cause)
    finish_saves(project)
    names = project.documents()
    unsaved = unsaved_documents(project)
    unsaved += [
        d for d, name in names.items() if d not in unsaved and not (project.folder / name).exists()
    ]
    for document in set(unsaved) & set(changed_on_disk(project)):
        raise ChangedOnDisk(str(project.folder / names[document]), "was changed by another program")
    losses = Losses()
    working = project.working()
    for done, document in enumerate(unsaved):
        progress(done, len(unsaved))
        original, sentences = _part_to_save(project, working, document)
        if original.format == "text":
            losses.add("raw text cannot hold annotation; export as CoNLL-U to get it out")
            continue
        chosen = encoding or project.database.setting(f"encoding of {document}")
        written = rewritten(original, sentences, encoding=chosen)
        on_disk = replace_fields(original, files=project.files(document, project.saved))
        hashes = {project.database.digest(data).hex() for data in written.files.values()}
        hashes.update(_being_written(project, document))
        with project.database.transaction():
            project.database.set_setting(f"writing {document}", " ".join(hashes))
        for stale in on_disk.files.keys() - written.files.keys():
            if stale.endswith(".key"):  # an earlier save made it, and its senses are undone
                written.files[stale] = whole_key(sentences).encode()
        save_in_place(
            on_disk, written.files, folder=str(project.folder), allow_outside=allow_outside
        )
        with project.database.transaction():
            project.set_files(document, project.saved, written.files)
            copy_document(project.database, document, working.id, project.saved.id)
            project.database.set_setting(f"encoding of {document}", chosen)
            project.database.set_setting(f"writing {document}", "")
        losses.update(written.losses)
    return losses


def export(
    project: Project, state: State, path: str, *, to: str = "", encoding: str = ""
) -> Losses:
    """Write a version or someone's work to one file, or to a folder that exists."""
    parts = [part_of(project, state, document) for document in state.documents()]
    if not os.path.isdir(path):
        return write_to(parts, path, to=to, encoding=encoding)
    losses = Losses()
    for part in parts:
        target = os.path.join(path, os.path.relpath(part[0].path, project.folder))
        losses.update(write_to([part], target, encoding=encoding))
    return losses


def part_of(project: Project, state: State, document: int) -> EditedDocument:
    """A document as imported, with a state's sentences."""
    original = replace_fields(project.read(document), schemes=state.schemes(document))
    return original, list(state.sentences(document))


def _part_to_save(project: Project, state: State, document: int) -> EditedDocument:
    old = project.imported.entries(document)
    new = state.entries(document)
    changed = {
        key: project.database.sentence(entry.revision)
        for key, entry in new.items()
        if key not in old or old[key].revision != entry.revision
    }
    files = project.files(document, project.imported)
    source = Source(project.path_of(document), project.options(document), files)
    sparse = sparse_part(source, state.schemes(document), list(old), list(new), changed)
    return sparse or part_of(project, state, document)
