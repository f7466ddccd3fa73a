"""Documents that come, are renamed, and go. Each reaches every annotator and the gold."""

from __future__ import annotations

import dataclasses
import os
import posixpath
import time
import uuid
from collections.abc import Sequence
from itertools import count
from pathlib import Path

from msgspec.structs import replace

from treewright.errors import FileError, TreewrightError
from treewright.formats.document import Document
from treewright.formats.source import stem_of
from treewright.progress import Progress, no_progress, reporting
from treewright.project.consent import give_consent, has_consent, need_consent
from treewright.project.editions import new_edition, renamed_files, start_of
from treewright.project.project import Project, bare
from treewright.store.labels import count_labels
from treewright.store.values import DocumentRecord, Edition, ImportAs
from treewright.treebank.annotated import with_layers_of
from treewright.treebank.edits import clean
from treewright.treebank.scheme import Scheme

_LABEL_SAMPLE = 3000


def import_document(
    project: Project, document: Document, number: int = 0, progress: Progress = no_progress
) -> int:
    """Make a file of the treebank's folder a document, and return its number.

    Without a `number` it goes by the time, so that all copies have the documents in one order.
    """
    name = project.name_of(document.path)
    is_preannotation = project.settings.import_as is ImportAs.PREANNOTATION
    with project.transaction():
        edition = new_edition(project, document, is_preannotation=is_preannotation)
        edition = replace(edition, schemes=document.schemes)
        number = number or max(time.time_ns() // 1000, max(project.documents(), default=0) + 1)
        record = DocumentRecord(uuid.uuid4().hex, number, name, edition.id)
        _make_room_for(project, name)
        number = begin_document(project, record, name, edition, document, progress)
        note_on_disk(project, number, edition.id, document.files)
        project.saved.copy_document(number, project.imported)
    return number


def begin_document(
    project: Project,
    record: DocumentRecord,
    name: str,
    edition: Edition,
    read: Document,
    progress: Progress = no_progress,
) -> int:
    """Give a new document to all states but the versions. `read` is what its files hold."""
    number = project.document_table.add(name, replace(record, edition=edition.id, is_removed=False))
    project.document_table.record_reading(number, read.options, read.problems)
    start = start_of(project, edition, read)
    project.imported.fill_document(number, reporting(start, progress), edition.schemes)
    _give_to_all(project, number)
    count_labels(project.database, edition.schemes, start[:: len(start) // _LABEL_SAMPLE + 1])
    return number


def _give_to_all(project: Project, document: int) -> None:
    schemes = project.imported.schemes(document)
    for state in project.editable_states():
        if document in state.documents():
            continue
        if project.starts_bare(state):
            state.fill_document(
                document, bare(project.imported.sentences(document), schemes), schemes
            )
        else:
            state.copy_document(document, project.imported)


def note_on_disk(project: Project, document: int, edition: str, files: dict[str, bytes]) -> None:
    """Remember that the disk has these files, which are those of an edition."""
    project.document_table.set_files(document, files)
    project.settings.edition_on_disk[document] = edition
    project.settings.saved_encoding[document] = ""
    project.settings.being_written[document] = []


def with_project_schemes(project: Project, document: Document) -> Document:
    """A new document with the project's layers, and its labels too if it is of the same kind."""
    working = project.working()
    return with_schemes_of(document, [s for n in working.documents() for s in working.schemes(n)])


def with_schemes_of(document: Document, others: Sequence[Scheme]) -> Document:
    schemes = []
    for scheme in document.schemes:
        known = [each for each in others if each.tree == scheme.tree]
        alike = [each for each in known if _holds_all_of(each, scheme)]
        schemes.append(alike[0] if alike else with_layers_of(scheme, known))
    return dataclasses.replace(document, schemes=tuple(schemes))


def _holds_all_of(ours: Scheme, new: Scheme) -> bool:
    has_roles = new.roles.items() <= ours.roles.items()
    return has_roles and all(ours.attribute(each.name) for each in new.attributes)


def free_name(project: Project, wanted: str, *, on_disk_too: bool = True) -> str:
    """This name or a numbered one: no document has it, nor does a file of the folder."""
    taken = {*project.documents().values(), *project.removed_documents().values()}
    folded = {name.casefold() for name in taken}  # many disks do not tell the cases apart
    folder, file = posixpath.split(wanted)
    stem = stem_of(Path(file))
    for number in count(1):
        name = (
            wanted if number == 1 else posixpath.join(folder, f"{stem}-{number}{file[len(stem) :]}")
        )
        if name.casefold() not in folded and not (
            on_disk_too and os.path.lexists(project.folder / name)
        ):
            break
    return name


def _make_room_for(project: Project, name: str) -> None:
    """Let a removed document give its name up."""
    for number, old in project.removed_documents().items():
        if old == name:
            project.document_table.set_files(number, {})
            note_name(project, number, free_name(project, name))


def document_named(project: Project, name: str, *, removed: bool = False) -> int:
    names = project.document_table.names(removed=removed)
    for number, own in names.items():
        if name in (own, str(project.folder / own)):
            return number
    kind = "removed document" if removed else "document"
    raise TreewrightError(
        f"There is no {kind} “{name}”; there are: {', '.join(names.values()) or 'none'}."
    )


def rename_document(project: Project, document: int, wanted: str) -> str:
    """Rename a document and its file, for the whole team, and return the name that it got."""
    old = project.document_table.name(document)
    file = posixpath.basename(clean(wanted))
    if not file or file.startswith(".") or set(file) & set('\\:*?"<>|'):
        raise TreewrightError(f"“{wanted}” cannot be the name of a file on every system.")
    suffix = posixpath.basename(old)[len(stem_of(Path(old))) :]
    name = posixpath.join(posixpath.dirname(old), file.removesuffix(suffix) + suffix)
    if name == old:
        return name
    if name.casefold() != old.casefold() and free_name(project, name) != name:
        raise TreewrightError(f"The name “{name}” is taken.")
    need_consent(project)
    with project.transaction():
        note_renamed(project, document, name)
        rename_files(project, document, old, name)
    return name


def rename_files(project: Project, document: int, old: str, new: str) -> None:
    """Rename on the disk the files of a document that is now called `new`."""
    digests = project.document_table.file_digests(document)
    before = renamed_files(
        {n: n for n in digests}, posixpath.basename(new), posixpath.basename(old)
    )
    for old_file, new_file in before.items():
        source = (project.folder / old).parent / old_file
        if old_file != new_file and source.exists():
            try:
                source.rename((project.folder / new).parent / new_file)
            except OSError as error:
                raise FileError(str(source), f"cannot be renamed: {error.strerror}") from None


def note_renamed(project: Project, document: int, name: str) -> None:
    """Like `note_name`, as a fact that travels to the team."""
    _make_room_for(project, name)
    note_name(project, document, name)
    record = project.document_table.record(document)
    named = replace(record, name=name, named_at=_after(record.named_at))
    project.document_table.set_record(document, named)


def note_name(project: Project, document: int, name: str) -> None:
    """Give a document another name in this copy, with all that goes by the name."""
    table = project.document_table
    settings = project.settings
    old = table.name(document)
    files = renamed_files(table.files(document), posixpath.basename(old), posixpath.basename(name))
    table.set_files(document, files)
    table.rename(document, name)
    assigned = {
        name if each == old else each: keys for each, keys in settings.plan.assigned.items()
    }
    settings.plan = replace(settings.plan, assigned=assigned)
    settings.remarks = [
        replace(r, document=name) if r.document == old else r for r in settings.remarks
    ]
    if not settings.is_folder and old == project.source.name and "/" not in name:
        had_consent = has_consent(project, str(project.source))
        settings.source = os.path.join(os.path.dirname(settings.source), name)
        if had_consent:
            give_consent(project, str(project.source))


def remove_document(project: Project, document: int) -> None:
    """Take a document out of everybody's view. Its work is kept, and its file is left alone."""
    if list(project.documents()) == [document]:
        raise TreewrightError("A project keeps at least one document.")
    record = project.document_table.record(document)
    with project.transaction():
        set_removed(project, document, True, _after(record.removed_at))


def restore_document(project: Project, document: int) -> None:
    """Bring a removed document back, with all its work."""
    record = project.document_table.record(document)
    with project.transaction():
        set_removed(project, document, False, _after(record.removed_at))


def set_removed(project: Project, document: int, is_removed: bool, when: float) -> None:
    record = project.document_table.record(document)
    project.document_table.set_record(
        document, replace(record, is_removed=is_removed, removed_at=when)
    )
    if not is_removed:
        _give_to_all(project, document)  # who has joined meanwhile


def _after(earlier: float) -> float:
    """The time now, which is after an earlier change whatever the clocks say."""
    return max(time.time(), earlier + 0.001)
