"""What all taggers share.

A label is tag, fine tag and morphology together, so only attested combinations are proposed.
"""

from __future__ import annotations

from collections import Counter
from functools import cached_property
from typing import ClassVar

import numpy as np
from msgspec import field

from treewright.arrays import Array
from treewright.compiled import integers
from treewright.proposals.filling import ProposalBuilder, settled
from treewright.proposals.protocol import Alternatives, Proposer, Tags, TrainingData
from treewright.proposals.tags.lemmas import Lemmatiser
from treewright.proposals.words import TagReader, position_names, tags_of
from treewright.treebank.scheme import TAG_ROLES, Role
from treewright.treebank.sentence import Layer, Sentence
from treewright.treebank.view import TreeView


class BaseTagger(Proposer):
    """The base of taggers. It numbers the labels, keeps to settled values and adds lemmas."""

    layer: ClassVar = Layer.TAGS

    positions: list[str] = []
    labels: list[Tags] = []
    lemmatiser: Lemmatiser = field(default_factory=Lemmatiser)

    def learn_labels(self, lesson: TrainingData, labels: list[Array]) -> None:
        """Train from scratch on the sentences' labels.

        `labels` has each sentence's numbers in `self.labels`, which lists the commonest first.
        """
        raise NotImplementedError

    def update_labels(self, view: TreeView, labels: Array) -> None:
        raise NotImplementedError

    def choose(
        self, view: TreeView, allowed: Array | None, alternatives: Alternatives | None
    ) -> tuple[Array, Array | None]:
        """Each word's label among those `allowed[word]`, and for `alternatives` all chances."""
        raise NotImplementedError

    @cached_property
    def reader(self) -> TagReader:
        return TagReader(self.positions)

    @cached_property
    def _columns(self) -> list[tuple[list[str], Array, Array]]:
        """For each role: its values, each label's value, and a matrix that adds labels up."""
        columns = []
        for column in zip(*self.labels, strict=True):
            values, numbers = np.unique(np.array(column, object), return_inverse=True)
            columns.append((values.tolist(), numbers, np.eye(len(values))[numbers]))
        return columns

    def tags(self, labels: Array) -> list[Tags]:
        return [self.labels[number] for number in labels.tolist()]

    def learn(self, lesson: TrainingData) -> None:
        self.positions = position_names(lesson.views[0].scheme)
        tags = [tags_of(view) for view in lesson.views]
        self.labels = [
            label
            for label, _ in Counter(label for sentence in tags for label in sentence).most_common()
        ]
        numbers = {label: number for number, label in enumerate(self.labels)}
        self.learn_labels(
            lesson, [integers([numbers[label] for label in sentence]) for sentence in tags]
        )
        self.lemmatiser.learn(lesson.views, self.reader, lesson.seed)

    def update(self, view: TreeView) -> None:
        tags = tags_of(view)
        if new := [label for label in dict.fromkeys(tags) if label not in self.labels]:
            self.labels += new
            self.__dict__.pop("_columns", None)
        self.update_labels(view, integers([self.labels.index(label) for label in tags]))
        self.lemmatiser.update(view, self.reader)

    def propose(self, view: TreeView, alternatives: Alternatives | None) -> Sentence:
        nodes = view.terminals
        filling = ProposalBuilder(view, alternatives)
        known = [
            settled(view, nodes, role, "" in column[0])
            for role, column in zip(TAG_ROLES, self._columns, strict=True)
        ]
        best, probabilities = self.choose(view, self._allowed(known), alternatives)
        tags = self.tags(best)
        for column, (role, values) in enumerate(zip(TAG_ROLES, known, strict=True)):
            name = view.scheme.roles.get(role)
            blanks = [index for index, value in enumerate(values) if value is None]
            if name and blanks:
                open_nodes = [nodes[index] for index in blanks]
                filling.fill(name, open_nodes, [tags[index][column] for index in blanks])
                if role is Role.TAG and len(self._columns[column][0]) > 1:
                    filling.leave_blank(name, [nodes[i] for i in blanks if not tags[i][column]])
                if probabilities is not None:
                    options, _, adder = self._columns[column]
                    filling.offer_all(open_nodes, name, options, probabilities[blanks] @ adder)
        self.lemmatiser.propose(filling, tags, self.reader)
        return filling.sentence()

    def _allowed(self, known: list[list[str | None]]) -> Array | None:
        """The labels that agree with what is settled, as far as any does."""
        if all(values.count(None) == len(values) for values in known):
            return None
        allowed = np.ones((len(known[0]), len(self.labels)), np.bool_)
        for (options, numbers, _), values in zip(self._columns, known, strict=True):
            places: dict[str | None, int] = {
                option: number for number, option in enumerate(options)
            }
            agreeing = allowed & (
                numbers == np.array([places.get(value, -1) for value in values])[:, None]
            )
            allowed = np.where(agreeing.any(axis=1, keepdims=True), agreeing, allowed)
        return allowed
