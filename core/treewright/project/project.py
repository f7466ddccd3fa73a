"""A project: documents, the people who annotate them, and saved versions."""

from __future__ import annotations

import getpass
import os
import time
import uuid
from collections.abc import Iterable
from contextlib import AbstractContextManager
from pathlib import Path

from treewright.errors import FileError, TreewrightError
from treewright.formats.base import Format
from treewright.formats.document import Problem, ReadOptions
from treewright.formats.registry import format_class
from treewright.store.annotators import Annotator, AnnotatorTable
from treewright.store.database import Access, Database
from treewright.store.documents import DocumentTable
from treewright.store.editions import EditionTable
from treewright.store.labels import used_labels
from treewright.store.places import is_in_data_folder
from treewright.store.settings import Settings
from treewright.store.state import (
    ON_DISK,
    SOURCE,
    Place,
    State,
    StateKind,
    new_state,
    state_numbers,
)
from treewright.store.values import ImportAs
from treewright.store.working import WorkingState
from treewright.treebank.annotated import same_layers
from treewright.treebank.clearing import cleared
from treewright.treebank.edits import clean
from treewright.treebank.progress import sentence_status
from treewright.treebank.scheme import Scheme
from treewright.treebank.sentence import Layer, Sentence

GOLD = "gold"
"""The name of the gold standard, among those of annotators and versions."""


class Project:
    """An open project: its documents, annotators, gold and versions.

    Close it, or use it in a `with` block. Each thread needs its own.
    """

    def __init__(
        self, path: str | os.PathLike[str], *, only_reads: bool = False, may_be_new: bool = False
    ) -> None:
        self.path = Path(path)
        if not (may_be_new or self.path.exists()):
            cause = "was moved or renamed. It has all your work: open it where it is now"
            raise FileError(str(path), cause)
        self.database = Database(self.path, Access.READ if only_reads else Access.WRITE)
        self.is_in_data_folder = is_in_data_folder(self.path)
        self.settings = Settings(self.database)
        self.document_table = DocumentTable(self.database)
        self.editions = EditionTable(self.database)
        self.annotator_table = AnnotatorTable(self.database)
        self.notices: list[str] = []
        """What opening it found that its user should know, such as that it has moved."""
        if not state_numbers(self.database, StateKind.IMPORTED):
            with self.transaction():
                new_state(self.database, StateKind.IMPORTED)
                new_state(self.database, StateKind.SAVED)
                self.settings.id = uuid.uuid4().hex
                self.settings.project_id = uuid.uuid4().hex
                self.switch_to(_system_name())
        self.imported = self.state(SOURCE)
        self.saved = self.state(ON_DISK)

    def __enter__(self) -> Project:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self.database.close()

    @property
    def is_read_only(self) -> bool:
        return self.database.is_read_only

    def flush(self) -> None:
        """Make a project file whole by itself, if those who were reading it prevented that."""
        self.database.checkpoint()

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

    def removed_documents(self) -> dict[int, str]:
        return self.document_table.names(removed=True)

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
        if not Path(os.path.normpath(self.folder / name)).is_relative_to(self.folder):
            raise self.database.damage(f"“{name}” is no part of its treebank")
        return str(self.folder / name)

    def name_of(self, path: str | os.PathLike[str]) -> str:
        """What a file is called as a document: its path from the treebank's folder."""
        return Path(os.path.relpath(path, self.folder)).as_posix()

    def edition_of(self, document: int, state: State | None = None) -> str:
        """The id of the source's present edition, or of the one that a version was saved on."""
        present = self.document_table.record(document).edition
        if state is None or state.kind is not StateKind.VERSION:
            return present
        return self.settings.version_editions[state.id].get(document, present)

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
        name = _named(name, "An annotator")
        annotator = Annotator(lasting_id or self._new_id_for(name), name)
        self._need_free_name(annotator)
        with self.transaction():
            self.annotator_table.add(annotator)
            state = self._begin(StateKind.WORKING, annotator.id)
            if self.settings.import_as is ImportAs.MINE:
                self._blank(state)
        return annotator

    def _new_id_for(self, name: str) -> str:
        """Copies that add one name before they have synced mean one person, and give one id."""
        common = str(uuid.uuid5(uuid.NAMESPACE_OID, ascii((self.settings.project_id, name))))
        return str(uuid.uuid4()) if common in dict(self.annotators()) else common

    def take_team_id(self) -> None:
        """Give a new member, whom nobody knows yet, the id that the team's other copies would."""
        self.annotator_table.change_id(self.annotator.id, self._new_id_for(self.annotator.name))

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
        if not self.database.is_read_only:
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
        with self.transaction():
            version = self.state(original.copy(StateKind.VERSION, self.annotator.id, name))
            editions = {each: self.edition_of(each, original) for each in original.documents()}
            self.settings.version_editions[version.id] = editions
            self.settings.version_id[version.id] = uuid.uuid4().hex
        return version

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
            imported = self.state(SOURCE)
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
            schemes = state.schemes(document)
            state.fill_document(document, bare(state.sentences(document), schemes), schemes)

    def starts_bare(self, state: State) -> bool:
        """Whether this annotator has the source's words alone, since its trees are another's."""
        is_others = state.annotator not in (None, self.settings.imported_by)
        return self.settings.import_as is ImportAs.MINE and is_others


def bare(sentences: Iterable[Sentence], schemes: tuple[Scheme, ...]) -> list[Sentence]:
    return [cleared(sentence, schemes[0], Layer) for sentence in sentences]


def _named(name: str, what: str) -> str:
    if not clean(name):
        raise TreewrightError(f"{what} needs a name.")
    return clean(name)


def _system_name() -> str:
    try:
        return getpass.getuser()
    except (OSError, KeyError):
        return "annotator"
