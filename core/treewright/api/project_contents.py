"""One state of a project behind a `Treebank` handle. Each edit is a stored step."""

from __future__ import annotations

import logging
from collections.abc import Callable
from dataclasses import replace

from treewright.api.contents import Contents, Edits, SentenceSlot
from treewright.api.outputs import reported_losses
from treewright.errors import RefusedEdit, TreewrightError
from treewright.formats.document import Problem
from treewright.formats.reading import Corpus
from treewright.project import backups, exporting, saving
from treewright.project.database import Lock, lock_project
from treewright.project.editions import ids_in_use
from treewright.project.project import Project
from treewright.project.state import Place, State
from treewright.project.team.plan import close_returns
from treewright.project.versions import suggested_name
from treewright.results import SaveResult
from treewright.treebank.boundaries import SENTENCE_IS_GONE
from treewright.treebank.scheme import Scheme
from treewright.treebank.sentence import Sentence, Status

_log = logging.getLogger(__name__)


class Connection:
    """A script's hold on a project. Reading needs no lock; the first change takes it."""

    def __init__(self, project: Project, path: str) -> None:
        self._project = project
        self._is_closed = False
        self.path = path
        self._lock: Lock | None = None
        self._contents: dict[int, ProjectContents] = {}

    @property
    def project(self) -> Project:
        self.need_open()
        return self._project

    def need_open(self) -> None:
        if self._is_closed:
            raise TreewrightError("The project is closed. Use its treebanks inside `with`.")

    def for_writing(self) -> Project:
        """The project, locked against the editor and other scripts, and backed up."""
        project = self.project
        if self._lock is None:
            self._lock = lock_project(self.path, project.path)
            backups.back_up(project)
            self.reload()  # another may have written until now
        return project

    def contents(self, state: State, name: str) -> ProjectContents:
        if state.id not in self._contents:
            self._contents[state.id] = ProjectContents(self, state, name)
        return self._contents[state.id]

    def reload(self) -> None:
        """Let all handles see what has changed in the store."""
        for contents in self._contents.values():
            contents.reload()

    def save(self, encoding: str = "", *, allow_outside: bool = False) -> SaveResult:
        """Write the files, or save a version where they are shared."""
        project = self.for_writing()
        target = saving.save_target(project)
        if target is saving.SaveTarget.VERSION:
            name = project.save_version(suggested_name(project)).name
            _log.warning("Saved the version “%s”. %s", name, saving.NOT_SAVED_BECAUSE[target])
            return {"losses": {}, "version": name}
        losses = saving.save(project, encoding=encoding, allow_outside=allow_outside)
        return {"losses": reported_losses(str(project.source), losses), "version": None}

    def close(self) -> None:
        self._is_closed = True
        self._project.close()
        if self._lock:
            self._lock.close()


class ProjectContents(Contents):
    """An annotator's work, the gold or a version. Only the current annotator's can be edited."""

    def __init__(self, connection: Connection, state: State, name: str) -> None:
        self._connection = connection
        self._state = state
        self._name = name
        self._by_place: dict[Place, SentenceSlot] = {}
        self._schemes: dict[int, tuple[Scheme, ...]] = {}
        self.path = str(connection.project.source)
        self.reload()

    def reload(self) -> None:
        """Read the list of sentences again. Those that are still there keep their slots."""
        self.reshapings += 1
        old = self._by_place
        self._by_place = {}
        for document, key, _ in self._state.listing():
            slot = old.pop(Place(document, key), None) or SentenceSlot(document, key)
            slot.put(None)
            self._by_place[Place(document, key)] = slot
        for slot in old.values():
            slot.put(None)
            slot.is_gone = True
        self._schemes = {each: self._state.schemes(each) for each in self._state.documents()}
        self.slots = list(self._by_place.values())

    @property
    def _open_state(self) -> State:
        self._connection.need_open()
        return self._state

    def schemes(self, document: int) -> tuple[Scheme, ...]:
        return self._schemes[document]

    def document_name(self, document: int) -> str:
        return self._connection.project.documents()[document]

    def sentence(self, slot: SentenceSlot) -> Sentence:
        if slot.sentence is None:
            try:
                slot.sentence = self._open_state.sentence(Place(slot.document, slot.key))
            except KeyError:
                raise RefusedEdit(SENTENCE_IS_GONE) from None
        return slot.sentence

    def status(self, slot: SentenceSlot) -> Status:
        entry = self._open_state.entry(Place(slot.document, slot.key))
        if entry is None:
            raise RefusedEdit(SENTENCE_IS_GONE)
        return entry.status

    def edit(self, title: str, change: Callable[[], Edits], *, moves_nodes: bool = True) -> None:
        self._need_own_work()
        working = self._connection.for_writing().working()
        edits = change()
        step = working.commit(title, {Place(s.document, s.key): new for s, new in edits.items()})
        if moves_nodes:
            self.reshapings += 1
        if all(len(sentences) == 1 for sentences in edits.values()):
            for document, key, *_ in step.changes:
                self._by_place[Place(document, key)].put(None)
            return
        self.reload()
        for slot, sentences in edits.items():
            slot.add_halves([self._by_place[Place(slot.document, s.key)] for s in sentences[1:]])

    def _need_own_work(self) -> None:
        project = self._connection.project
        if self._state.id != project.working().id:
            raise RefusedEdit(
                f"“{self._name}” can only be read here: {project.annotator.name} is annotating, "
                "and edits only their own work."
            )

    def ids_in_use(self, document: int) -> set[str]:
        return ids_in_use(self._connection.project, self._state, document)

    def note_accepted(self, slot: SentenceSlot) -> None:
        close_returns(self._connection.project, Place(slot.document, slot.key))

    def problems(self) -> list[Problem]:
        return self._connection.project.problems()

    def corpus(self) -> Corpus:
        corpus = saving.corpus_of(self._connection.project, self._state)
        return replace(corpus, address=f"{self.path}@{self._name}")

    def save(self, encoding: str) -> SaveResult:
        self._need_own_work()
        return self._connection.save(encoding)

    def export(self, path: str, to: str, encoding: str) -> SaveResult:
        project = self._connection.project
        losses = exporting.export(
            project, self._state, path, to=to, encoding=encoding, overwrite=True
        )
        return {"losses": reported_losses(path, losses), "version": None}
