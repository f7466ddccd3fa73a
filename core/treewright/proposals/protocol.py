"""What every model of a layer provides, and what it is given."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, ClassVar, NamedTuple, Protocol

from msgspec import Struct

from treewright.errors import TreewrightError
from treewright.treebank.scheme import Kind
from treewright.treebank.senses import Inventory
from treewright.treebank.sentence import Layer, Sentence
from treewright.treebank.view import TreeView

if TYPE_CHECKING:
    from treewright.arrays import Array

Tags = tuple[str, str, str]
"""A word's tag, fine tag and morphology."""


class Choice(NamedTuple):
    value: str
    probability: float


Alternatives = dict[tuple[str, str], list[Choice]]
"""Ranked values by node and attribute. `PARENT` ranks heads; `EXISTENCE` rates a phrase."""


class Proposal(NamedTuple):
    """A sentence with its blanks filled by values of the origin `PROPOSED`."""

    sentence: Sentence
    alternatives: Alternatives


@dataclass
class TrainingData:
    """Sentences to learn from.

    A tagger leaves in `guessed_tags` what it makes of sentences that it has not seen, so
    that the parser learns to live with its mistakes.
    """

    views: list[TreeView]
    seed: int = 0
    guessed_tags: dict[TreeView, list[Tags]] = field(default_factory=dict)


class Encoder(Protocol):
    """A pretrained network that gives each word a vector."""

    fingerprint: str

    def of(self, sentences: Sequence[Sequence[str]]) -> list[Array]: ...


@dataclass
class Resources:
    """What a proposer may draw on. None of it is saved with the model."""

    find_inventory: Callable[[], Inventory] = Inventory
    cascade: str = ""  # the project's own automata, as text
    encoder: Encoder | None = None
    trouble: str = ""  # why the encoder was given up

    @cached_property
    def inventory(self) -> Inventory:
        return self.find_inventory()

    @property
    def fingerprint(self) -> str:
        return self.encoder.fingerprint if self.encoder else ""

    def encoded(self, sentences: Sequence[Sequence[str]], fingerprint: str = "") -> list[Array]:
        """The words' vectors; none if no encoder works, or another than the one asked for."""
        if self.encoder is None:
            return []
        try:
            if fingerprint not in ("", self.encoder.fingerprint):
                raise TreewrightError("The model was trained on another version of the encoder.")
            return self.encoder.of(sentences)
        except TreewrightError as error:
            self.encoder = None
            self.trouble = str(error)
            return []


class Proposer(Struct, dict=True):
    """A model of one layer. Its fields are its whole state: JSON values and numpy arrays."""

    layer: ClassVar[Layer]
    kind: ClassVar[Kind | None] = None  # the only kind of tree that it serves
    title: ClassVar[str]
    needs_examples: ClassVar[bool] = True

    @cached_property
    def resources(self) -> Resources:
        return Resources()

    @property
    def uses_encoder(self) -> bool:
        return False

    def learn(self, lesson: TrainingData) -> None:
        """Train from scratch on these sentences, which have this layer finished."""
        raise NotImplementedError

    def update(self, view: TreeView) -> None:
        """Learn from one more sentence, quickly."""
        raise NotImplementedError

    def propose(self, view: TreeView, alternatives: Alternatives | None) -> Sentence:
        """Fill this layer's blanks, and add to `alternatives` if they are wanted."""
        raise NotImplementedError

    def explanation(self) -> list[str]:
        """What was learned, in lines that people can read, if the method has any."""
        return []
