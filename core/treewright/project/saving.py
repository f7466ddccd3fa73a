"""Writing a project's work back to its files, or out to others."""

from __future__ import annotations

import os
from contextlib import suppress
from dataclasses import replace as replace_fields
from enum import Enum, auto
from pathlib import Path

from treewright.errors import ChangedOnDisk, FileError, ForeignProject, TreewrightError
from treewright.formats import stand_off
from treewright.formats.atomic import finish_interrupted_save
from treewright.formats.document import EditedDocument, Losses
from treewright.formats.reading import Corpus
from treewright.formats.registry import format_class
from treewright.formats.senseval.keys import whole_key
from treewright.formats.source import Source, read_bytes
from treewright.formats.sparse import sparse_part
from treewright.formats.writing import name_in, rewritten, save_in_place, write_corpus
from treewright.progress import Progress, no_progress
from treewright.project.consent import has_consent
from treewright.project.project import Project
from treewright.store.state import State
from treewright.treebank.sentence import Status


class SaveTarget(Enum):
    """Where Save puts the work."""

    FILES = auto()
    VERSION = auto()  # the files are shared, so that nobody may write them
    NOWHERE = auto()  # raw text has no room for annotation


NOT_SAVED_BECAUSE = {
    SaveTarget.VERSION: "With several annotators the shared file is never written; use Export.",
    SaveTarget.NOWHERE: "Raw text has no room for annotation. Your work is in the project.",
}


def save_target(project: Project) -> SaveTarget:
    if len(project.annotators()) > 1 or project.has_gold:
        return SaveTarget.VERSION
    if not any(project.format_of(document).holds_annotation for document in project.documents()):
        return SaveTarget.NOWHERE
    return SaveTarget.FILES


def unsaved_documents(project: Project) -> list[int]:
    changed = {place.document for place in project.working().differing(project.saved)}
    return sorted(changed | {d for d in project.documents() if project.settings.being_written[d]})


def finish_saves(project: Project) -> None:
    """Bring together again the layers of a save that a crash cut short."""
    for document, name in project.documents().items():
        if project.settings.being_written[document]:
            finish_interrupted_save(project.folder / name)


def file_stamps(project: Project) -> list[object]:
    """The files' times and sizes, which are quick to get and differ once a file was touched."""
    stamps: list[object] = []
    folder = project.folder
    for document, main in project.documents().items():
        for name in project.document_table.file_digests(document, project.saved):
            with suppress(OSError):
                found = ((folder / main).parent / name).stat()
                stamps.append((found.st_mtime_ns, found.st_size))
    return stamps


def changed_on_disk(project: Project) -> list[int]:
    """Documents with a file that is there, but no longer as Treewright last saw it."""
    changed = []
    for document, name in project.documents().items():
        folder = (project.folder / name).parent
        digests = project.document_table.file_digests(document, project.saved)
        beside = os.path.basename(name) + stand_off.SUFFIX
        known = ({beside: project.database.digest(stand_off.table([]))} | digests).items()
        found = ((folder / file, digest) for file, digest in known if os.path.isfile(folder / file))
        hashes = ((project.database.digest(read_bytes(str(path))), seen) for path, seen in found)
        own = project.settings.being_written[document]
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
    if (target := save_target(project)) is not SaveTarget.FILES:
        raise TreewrightError(NOT_SAVED_BECAUSE[target])
    if not has_consent(project, str(project.source)):
        cause = "this project comes from elsewhere, so writing here needs your consent"
        raise ForeignProject(str(project.source), cause)
    finish_saves(project)
    names = project.documents()
    unsaved = unsaved_documents(project)
    unsaved += [
        d for d, name in names.items() if d not in unsaved and not (project.folder / name).exists()
    ]
    if stale := set(unsaved) & set(changed_on_disk(project)):
        path = project.folder / names[min(stale)]
        raise ChangedOnDisk(str(path), "was changed by another program")
    losses = Losses()
    working = project.working()
    for done, document in enumerate(unsaved):
        progress(done, len(unsaved))
        original, sentences = _part_to_save(project, working, document)
        if not format_class(original.format).holds_annotation:
            losses.add("raw text cannot hold annotation; export as CoNLL-U to get it out")
            continue
        chosen = encoding or project.settings.saved_encoding[document]
        written = rewritten(original, sentences, encoding=chosen)
        on_disk = replace_fields(
            original, files=project.document_table.files(document, project.saved)
        )
        hashes = {project.database.digest(data).hex() for data in written.files.values()}
        hashes.update(project.settings.being_written[document])
        # Noted first, so that after a crash these files are not taken for another program's.
        project.settings.being_written[document] = list(hashes)
        for name in on_disk.files.keys() - written.files.keys():
            if name.endswith(".key"):  # an earlier save made it, and its senses are undone
                written.files[name] = whole_key(sentences).encode()
        save_in_place(
            on_disk, written.files, folder=str(project.folder), allow_outside=allow_outside
        )
        with project.transaction():
            project.document_table.set_files(document, project.saved, written.files)
            project.saved.copy_document(document, working)
            project.settings.saved_encoding[document] = chosen
            project.settings.being_written[document] = []
        losses.update(written.losses)
    return losses


def export(
    project: Project,
    state: State,
    path: str,
    *,
    to: str = "",
    encoding: str = "",
    finished_only: bool = False,
) -> Losses:
    """Write a version or someone's work to one file, or to a folder."""
    corpus = corpus_of(project, state, finished_only=finished_only)
    if save_target(project) is SaveTarget.VERSION:
        _need_other_place(corpus, path)
    return write_corpus(corpus, path, to=to, encoding=encoding)


def _need_other_place(corpus: Corpus, path: str) -> None:
    target = Path(os.path.realpath(path))
    for document in corpus.documents:
        source = Path(os.path.realpath(document.path))
        if target == source or target / name_in(corpus, document) == source:
            cause = "is the annotators' shared source, which is never written; choose another place"
            raise FileError(document.path, cause)


def corpus_of(project: Project, state: State, *, finished_only: bool = False) -> Corpus:
    """The project's documents, with a state's sentences as their edited ones."""
    documents, edited = [], []
    for number in state.documents():
        document, sentences = part_of(project, state, number)
        if finished_only:
            entries = state.entries(number)
            sentences = [each for each in sentences if entries[each.key].status is Status.DONE]
        documents.append(document)
        edited.append(sentences)
    return Corpus(str(project.source), documents, edited=edited)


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
    files = project.document_table.files(document, project.imported)
    source = Source(project.path_of(document), project.options(document), files)
    sparse = sparse_part(source, state.schemes(document), list(old), list(new), changed)
    return sparse or part_of(project, state, document)
