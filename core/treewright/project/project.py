"""A project: documents, the people who annotate them, and saved versions."""

from __future__ import annotations

import getpass
import os
import time
import uuid
from contextlib import AbstractContextManager
from dataclasses import replace as replace_fields
from pathlib import Path

from msgspec.structs import replace

from treewright.errors import FileError, TreewrightError
from treewright.formats.base import Format
from treewright.formats.document import Document, Problem, ReadOptions, rekeyed
from treewright.formats.reading import read_document
from treewright.formats.registry import format_class
from treewright.progress import Progress, no_progress
from treewright.store.annotators import Annotator, AnnotatorTable
from treewright.store.database import Database
from treewright.store.documents import DocumentTable
from treewright.store.labels import count_labels, used_labels
from treewright.store.settings import Settings
from treewright.store.state import (
    Entry,
    Place,
    State,
    StateKind,
    new_state,
    state_numbers,
    text_length,
)
from treewright.store.values import ImportAs
from treewright.store.working import WorkingState
from treewright.treebank.annotated import same_layers
from treewright.treebank.clearing import cleared
from treewright.treebank.edits import clean
from treewright.treebank.origins import as_preannotation
from treewright.treebank.progress import sentence_status
from treewright.treebank.sentence import Layer, Sentence

GOLD = "gold"
"""The name of the gold standard, among those of annotators and versions."""

_IMPORTED = 1  # the numbers of the two states that every project starts with
_SAVED = 2
_LABEL_SAMPLE = 3000


class Project:
    """An open project: its documents, annotators, gold and versions.

    Close it, or use it in a `with` block. Each thread needs its own.
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path)
        self.database = Database(self.path)
        self.settings = Settings(self.database)
        self.document_table = DocumentTable(self.database)
        self.annotator_table = AnnotatorTable(self.database)
        if not state_numbers(self.database, StateKind.IMPORTED):
            with self.transaction():
                new_state(self.database, StateKind.IMPORTED)
                new_state(self.database, StateKind.SAVED)
                self.settings.id = uuid.uuid4().hex
                self.switch_to(_system_name())
        self.imported = self.state(_IMPORTED)
        self.saved = self.state(_SAVED)

    def __enter__(self) -> Project:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self.database.close()

    def transaction(self) -> AbstractContextManager[None]:
        """A block whose changes are stored all together, or not at all."""
        return self.database.transaction()

    # Documents

    @property
    def source(self) -> Path:
        """The file or folder that the project was made from."""
        return Path(os.path.abspath(self.path.parent / self.settings.source))

    @property
    def folder(self) -> Path:
        """What the documents' names are relative to."""
        return self.source if self.settings.is_folder else self.source.parent

    def relative_path(self, path: str) -> str:
        """A path as settings keep it: from the treebank's folder, so that both can move."""
        try:
            return path and os.path.relpath(path, self.folder)
        except ValueError:  # on another drive
            return os.path.abspath(path)

    def absolute_path(self, stored: str) -> str:
        return stored and os.path.normpath(self.folder / stored)

    def documents(self) -> dict[int, str]:
        """The documents' names, by number."""
        return self.document_table.names()

    def document_numbers(self) -> dict[str, int]:
        return {name: number for number, name in self.documents().items()}

    def options(self, document: int) -> ReadOptions:
        return self.document_table.options(document)

    def format_of(self, document: int) -> type[Format]:
        return format_class(self.options(document).format)

    def problems(self) -> list[Problem]:
        """What reading the files had to guess, miss or skip."""
        return [*self.document_table.problems(), *self.settings.skipped_files]

    def path_of(self, document: int) -> str:
        name = self.document_table.name(document)
        is_inside = Path(os.path.normpath(self.folder / name)).is_relative_to(self.folder)
        if not is_inside or not (self.settings.is_folder or name == self.source.name):
            raise self.database.damage(f"“{name}” is no part of its treebank")
        return str(self.folder / name)

    def read(self, document: int, state: State | None = None) -> Document:
        """The document as imported or as last saved, with the project's keys on its sentences."""
        state = self.imported if state is None else state
        path = self.path_of(document)
        options = self.options(document)
        if state is self.saved and (encoding := self.settings.saved_encoding[document]):
            options = replace(options, encoding=encoding)
        read = read_document(path, options, self.document_table.files(document, state))
        keys = list(state.entries(document))
        if len(keys) != len(read.sentences):  # raw text may be cut anew; then the file's keys serve
            return read
        return replace_fields(read, sentences=rekeyed(read.sentences, keys))

    def add(
        self,
        document: Document,
        mode: ImportAs = ImportAs.FINISHED,
        progress: Progress = no_progress,
    ) -> int:
        """Import a document for every annotator, and return its number."""
        name = Path(os.path.relpath(document.path, self.folder)).as_posix()
        with self.transaction():
            number = self.document_table.add(name)
            sentences = document.sentences
            if mode is ImportAs.PREANNOTATION:
                sentences = [as_preannotation(s, document.schemes[0]) for s in sentences]
            self.set_source(number, document, sentences, progress)
            for state in (self.saved, *self.working_states()):
                state.copy_document(number, self.imported)
            self.settings.import_as = mode
            self.settings.imported_by = self.annotator.id if mode is ImportAs.MINE else ""
            step = len(sentences) // _LABEL_SAMPLE + 1
            count_labels(self.database, document.schemes, sentences[::step])
        return number

    def set_source(
        self,
        number: int,
        document: Document,
        sentences: list[Sentence],
        progress: Progress = no_progress,
    ) -> None:
        """Make these files, and `sentences` as what they hold, the base that saving starts from."""
        self.document_table.record_reading(number, document.options, document.problems)
        for state in (self.imported, self.saved):
            self.document_table.set_files(number, state, document.files)
        self.imported.put_schemes_revision(number, self.database.put_schemes(document.schemes))
        entries = {}
        anchor = 0
        for position, sentence in enumerate(sentences):
            status = sentence_status(sentence, document.schemes)
            revision = self.database.put_sentence(sentence)
            entries[sentence.key] = Entry(position, anchor, revision, status)
            anchor += text_length(sentence)
            if position % 500 == 0:
                progress(position, len(sentences))
        self.imported.clear_document(number)
        self.imported.put_entries(number, entries)

    def used_labels(self, attribute: str, context: str, *, anywhere: bool = True) -> list[str]:
        """The attribute's values: those seen in this context first, then by frequency."""
        return used_labels(self.database, attribute, context, anywhere=anywhere)

    # Annotators

    def annotators(self) -> list[Annotator]:
        return self.annotator_table.all()

    @property
    def annotator(self) -> Annotator:
        """Who is annotating."""
        current = self.settings.annotator
        return next(annotator for annotator in self.annotators() if annotator.id == current)

    def annotator_named(self, name: str) -> Annotator:
        """The annotator of this name, who is added if there is none."""
        name = _named(name, "An annotator")
        known = next((each for each in self.annotators() if each.name == name), None)
        return known or self.add_annotator(name)

    def switch_to(self, name: str) -> Annotator:
        """Work as this annotator. A new one starts from the files as they were imported."""
        with self.transaction():
            annotator = self.annotator_named(name)
            self.settings.annotator = annotator.id
        return annotator

    def work_as(self, name: str) -> None:
        """Like `switch_to`, but the first name that is given goes to the unclaimed annotator."""
        with self.transaction():
            if self.is_unclaimed:
                self.rename_annotator(name)
            self.switch_to(name)
            self.settings.adjudicator = ""

    def add_annotator(self, name: str, lasting_id: str = "") -> Annotator:
        annotator = Annotator(lasting_id or str(uuid.uuid4()), _named(name, "An annotator"))
        self._need_free_name(annotator)
        with self.transaction():
            self.annotator_table.add(annotator)
            state = self._begin(StateKind.WORKING, annotator.id)
            if self.settings.import_as is ImportAs.MINE:
                self._blank(state)
        return annotator

    def start_as(self, name: str) -> None:
        """Name the only annotator, who joins a team: one person's imported work is not theirs."""
        self.annotator_table.rename(self.annotator.id, _named(name, "An annotator"))
        if self.settings.imported_by:
            self.settings.imported_by = ""
            self._blank(self.working())

    def rename_annotator(self, name: str) -> None:
        renamed = Annotator(self.annotator.id, _named(name, "An annotator"))
        self._need_free_name(renamed)
        self.settings.renamed_at[renamed.id] = time.time()
        self.annotator_table.rename(*renamed)

    @property
    def is_unclaimed(self) -> bool:
        """Whether the only annotator is the one made at import, who has no name or work yet."""
        annotator = self.annotator
        return not (
            len(self.annotators()) > 1
            or annotator.name != _system_name()
            or self.settings.renamed_at[annotator.id]
            or self.settings.introduced
            or self.settings.plan.stamps
            or self.working().last_step()
            or self.versions()
        )

    def _need_free_name(self, annotator: Annotator) -> None:
        for other in self.annotators():
            if other.name == annotator.name and other.id != annotator.id:
                raise TreewrightError(f"There is an annotator called “{annotator.name}” already.")

    def last_place(self) -> Place | None:
        """Where the current annotator left off."""
        return self.settings.last_place[self.annotator.id]

    def remember_place(self, place: Place) -> None:
        self.settings.last_place[self.annotator.id] = place

    # States: annotators' work, the gold, and versions

    def state(self, number: int) -> State:
        """A state by its number, which is the same on every connection to the project."""
        return State(self.database, number)

    def working_state(self, number: int) -> WorkingState:
        """Like `state`, for an annotator's work or the gold."""
        return WorkingState(self.database, number)

    def working(self, annotator: Annotator | None = None) -> WorkingState:
        """The work of this annotator, or of the current one."""
        owner = annotator or self.annotator
        return self.working_state(state_numbers(self.database, StateKind.WORKING, owner.id)[0])

    def working_states(self) -> list[WorkingState]:
        return [self.working(annotator) for annotator in self.annotators()]

    def editable_states(self) -> list[WorkingState]:
        """Every annotator's work, and the gold if there is one."""
        states = self.working_states()
        if self.has_gold:
            states.append(self.gold())
        return states

    @property
    def has_gold(self) -> bool:
        return bool(state_numbers(self.database, StateKind.GOLD))

    def gold(self) -> WorkingState:
        """The gold standard, which is made when it is first asked for."""
        if numbers := state_numbers(self.database, StateKind.GOLD):
            return self.working_state(numbers[0])
        return self._begin(StateKind.GOLD, None)

    def versions(self) -> list[State]:
        return [self.state(number) for number in state_numbers(self.database, StateKind.VERSION)]

    def save_version(self, name: str, of: State | None = None) -> State:
        """Keep a copy of this state, or of the current annotator's work, under a new name."""
        name = _named(name, "A version")
        if any(version.name == name for version in self.versions()):
            raise TreewrightError(
                f"There is a version called “{name}” already, and versions never change."
            )
        original = self.working() if of is None else of
        return self.state(original.copy(StateKind.VERSION, self.annotator.id, name))

    def state_named(self, name: str) -> State:
        """A version, the gold, or else an annotator's present work."""
        states: dict[str, State] = {each.name: self.working(each) for each in self.annotators()}
        if self.has_gold:
            states[GOLD] = self.gold()
        states.update((version.name, version) for version in self.versions())
        if name not in states:
            cause = f"no version or annotator “{name}”; there are: {', '.join(states)}"
            raise FileError(str(self.source), cause)
        return states[name]

    def _begin(self, kind: StateKind, annotator: str | None) -> WorkingState:
        """Make a state of the sentences as imported, under the schemes as they are now."""
        with self.transaction():
            imported = self.state(_IMPORTED)
            current = self.working() if self.settings.annotator else imported
            state = self.working_state(imported.copy(kind, annotator))
            for document in current.documents():
                state.put_schemes_revision(document, current.schemes_revision(document))
                if not same_layers(state.schemes(document), imported.schemes(document)):
                    self._update_statuses(state, document)
        return state

    def _update_statuses(self, state: State, document: int) -> None:
        schemes = state.schemes(document)
        entries = state.entries(document)
        for key, entry in entries.items():
            status = sentence_status(self.database.sentence(entry.revision), schemes)
            entries[key] = entry._replace(status=status)
        state.put_entries(document, entries)

    def _blank(self, state: WorkingState) -> None:
        """Leave only the words in a state that has just been made."""
        for document in state.documents():
            scheme = state.schemes(document)[0]
            entries = state.entries(document)
            for key, entry in entries.items():
                bare = cleared(self.database.sentence(entry.revision), scheme, Layer)
                entries[key] = state.entry_for(document, bare, entry.position, entry.anchor)
            state.put_entries(document, entries)


def _named(name: str, what: str) -> str:
    if not clean(name):
        raise TreewrightError(f"{what} needs a name.")
    return clean(name)


def _system_name() -> str:
    try:
        return getpass.getuser()
    except (OSError, KeyError):
        return "annotator"
