"""The sentences behind a `Treebank` handle, and how edits to them are kept."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence

from treewright.formats.document import Problem
from treewright.formats.reading import Corpus
from treewright.results import SaveResult
from treewright.treebank.boundaries import NEW_KEY
from treewright.treebank.scheme import Scheme
from treewright.treebank.sentence import Sentence, Status
from treewright.treebank.view import TreeView


class SentenceSlot:
    """Where one sentence stands. Handles keep the slot, and so they see every later edit."""

    __slots__ = (
        "document",
        "is_gone",
        "key",
        "origin",
        "removed_ids",
        "second_halves",
        "sentence",
        "views",
    )

    def __init__(self, document: int, key: str, sentence: Sentence | None = None) -> None:
        self.document = document
        self.key = key
        self.sentence = sentence  # `None` until it is fetched
        self.views: dict[str, TreeView] = {}
        self.second_halves: tuple[SentenceSlot, ...] = ()  # the sentences that were split off
        self.origin = object()  # shared with the sentences that are split off
        self.is_gone = False
        self.removed_ids: tuple[str, ...] = ()  # a handle may still name one, so none is reused

    def add_halves(self, halves: Sequence[SentenceSlot]) -> None:
        self.second_halves += tuple(halves)
        for half in halves:
            half.origin = self.origin

    def put(self, sentence: Sentence | None) -> None:
        self.sentence = sentence
        self.views = {}


Edits = Mapping[SentenceSlot, Sequence[Sentence]]
"""For each slot one sentence, or two for a split, or none to remove it."""


class Contents(ABC):
    """The sentences of files in memory, or of one state of a project."""

    path: str
    slots: list[SentenceSlot]
    """A new list whenever sentences come or go."""
    reshapings = 0
    """Counts the changes that may have removed nodes."""

    @abstractmethod
    def schemes(self, document: int) -> tuple[Scheme, ...]: ...

    @abstractmethod
    def document_name(self, document: int) -> str: ...

    @abstractmethod
    def sentence(self, slot: SentenceSlot) -> Sentence:
        """The slot's sentence. Raises `TreewrightError` if it is gone."""

    @abstractmethod
    def status(self, slot: SentenceSlot) -> Status: ...

    @abstractmethod
    def edit(self, title: str, change: Callable[[], Edits], *, moves_nodes: bool = True) -> None:
        """Make one step. Unless it `moves_nodes`, no link from elsewhere is affected."""

    def ids_in_use(self, document: int) -> set[str]:
        """The ids that a new sentence of this document must not take."""
        split = (slot for slot in self.slots if slot.key.startswith(NEW_KEY))
        return {slot.key for slot in self.slots} | {self.sentence(slot).id for slot in split}

    def note_accepted(self, slot: SentenceSlot) -> None:  # noqa: B027
        """Do what accepting a sentence means beyond the sentence itself."""

    @abstractmethod
    def problems(self) -> list[Problem]: ...

    @abstractmethod
    def corpus(self) -> Corpus:
        """The documents with their present sentences."""

    @abstractmethod
    def save(self, encoding: str) -> SaveResult:
        """Write the treebank's own files."""

    @abstractmethod
    def export(self, path: str, to: str, encoding: str) -> SaveResult: ...

    def following(self, slot: SentenceSlot) -> SentenceSlot | None:
        """The next sentence of the same document."""
        self.sentence(slot)
        after = self.slots.index(slot) + 1
        if after < len(self.slots) and self.slots[after].document == slot.document:
            return self.slots[after]
        return None
