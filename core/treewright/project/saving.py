"""Writing a project's work back to its files."""

from __future__ import annotations

from dataclasses import replace as replace_fields
from enum import Enum, auto

from msgspec.structs import replace

from treewright.errors import ChangedOnDisk, FileError, TreewrightError
from treewright.formats.atomic import finish_interrupted_save, journal_of_folder
from treewright.formats.document import Document, EditedDocument, Losses
from treewright.formats.reading import Corpus
from treewright.formats.senseval.keys import whole_key
from treewright.formats.source import Source
from treewright.formats.sparse import sparse_part
from treewright.formats.writing import rewritten, save_together
from treewright.progress import Progress, no_progress
from treewright.project import editions
from treewright.project.consent import need_consent
from treewright.project.disk import changed_on_disk, missing_documents
from treewright.project.documents import note_on_disk
from treewright.project.project import Project
from treewright.store.state import State
from treewright.treebank.sentence import Sentence, Status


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
    """The documents whose files lack something, or that have no file on this disk yet."""
    changed = {place.document for place in project.working().differing(project.saved)}
    return [
        document
        for document in project.documents()
        if document in changed
        or project.settings.being_written[document]
        or project.settings.edition_on_disk[document] != project.edition_of(document)
        or not project.document_table.file_digests(document)
    ]


def finish_saves(project: Project) -> None:
    """Bring together again the layers of a save that a crash cut short."""
    for document, name in project.documents().items():
        if project.settings.being_written[document]:
            finish_interrupted_save(project.folder / name)
            finish_interrupted_save(journal_of_folder(project.folder))


def save(
    project: Project,
    *,
    encoding: str = "",
    allow_outside: bool = False,
    progress: Progress = no_progress,
) -> Losses:
    """Write the current annotator's work to the source files: to all of them, or to none.

    The text is always made from the files as imported, so undoing an edit restores their bytes.
    """
    if (target := save_target(project)) is not SaveTarget.FILES:
        raise TreewrightError(NOT_SAVED_BECAUSE[target])
    need_consent(project)
    finish_saves(project)
    unsaved = _documents_to_save(project)
    losses = Losses()
    working = project.working()
    settings = project.settings
    parts: dict[int, tuple[Document, dict[str, bytes]]] = {}
    for done, document in enumerate(unsaved):
        progress(done, len(unsaved))
        if not project.format_of(document).holds_annotation:
            losses.add("raw text cannot hold annotation; export as CoNLL-U to get it out")
            continue
        original, sentences = _part_to_save(project, working, document)
        chosen = encoding or settings.saved_encoding[document]
        written = rewritten(original, sentences, encoding=chosen, checks=True)
        on_disk = replace_fields(original, files=project.document_table.files(document))
        for name in on_disk.files.keys() - written.files.keys():
            if name.endswith(".key"):  # an earlier save made it, and its senses are undone
                written.files[name] = whole_key(sentences).encode()
        parts[document] = on_disk, written.files
        losses.update(written.losses)
    if not parts:
        return losses
    # Noted first, so that after a crash these files are not taken for another program's.
    with project.transaction():
        for document, (_, files) in parts.items():
            digests = editions.digests_of(project, files).values()
            settings.being_written[document] = sorted({*digests, *settings.being_written[document]})
    save_together(list(parts.values()), str(project.folder), allow_outside=allow_outside)
    with project.transaction():
        for document, (_, files) in parts.items():
            chosen = encoding or settings.saved_encoding[document]
            note_on_disk(project, document, project.edition_of(document), files)
            settings.saved_encoding[document] = chosen
            project.saved.copy_document(document, working)
    return losses


def _documents_to_save(project: Project) -> list[int]:
    """Refuse to write over another program's change, or to put back a file that was moved."""
    if not project.folder.is_dir():
        raise FileError(str(project.folder), "is gone; open the treebank where it is now")
    unsaved = unsaved_documents(project)
    missing = missing_documents(project)
    if len(project.documents()) == 1 and not project.settings.is_folder:
        unsaved, missing = unsaved or missing, []
    for documents, cause in (
        (missing, "was renamed or removed by another program"),
        (changed_on_disk(project), "was changed by another program"),
    ):
        if stale := set(unsaved) & set(documents):
            raise ChangedOnDisk(project.path_of(min(stale)), cause)
    return unsaved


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
    """A document as its source has it, with a state's sentences."""
    edition = editions.present_edition(project, document, state)
    original = editions.read_edition(project, edition, project.path_of(document))
    sentences = list(state.sentences(document))
    if edition.departs:
        sentences = _named_as_in(original, sentences)
    return replace_fields(original, schemes=state.schemes(document)), sentences


def _named_as_in(file: Document, sentences: list[Sentence]) -> list[Sentence]:
    """A sentence that somebody split off and saved has the id that the file has given it since."""
    in_file = {sentence.key: sentence for sentence in file.sentences}
    named = []
    for sentence in sentences:
        old = in_file.get(sentence.key, sentence)
        if old.id != sentence.id or not sentence.comments:
            sentence = replace(sentence, id=old.id, comments=old.comments)
        named.append(sentence)
    return named


def _part_to_save(project: Project, state: State, document: int) -> EditedDocument:
    edition = editions.present_edition(project, document)
    if edition.departs:
        return part_of(project, state, document)
    old = project.imported.revisions(document)
    new = state.revisions(document)
    changed = {
        key: project.database.sentence(revision)
        for key, revision in new.items()
        if old.get(key) != revision
    }
    path = project.path_of(document)
    source = Source(path, edition.options, editions.files_of(project, edition, path))
    sparse = sparse_part(source, state.schemes(document), edition.file_keys, list(new), changed)
    return sparse or part_of(project, state, document)
