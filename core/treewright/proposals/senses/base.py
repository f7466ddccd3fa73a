"""What all sense labellers share: which words they learn from, and which they label."""

from __future__ import annotations

from collections.abc import Iterator
from typing import ClassVar, NamedTuple

from treewright.arrays import Array
from treewright.proposals.filling import ProposalBuilder, settled
from treewright.proposals.protocol import Alternatives, Proposer, TrainingData
from treewright.treebank.scheme import Role
from treewright.treebank.senses import INSTANCE, senses_in
from treewright.treebank.sentence import Layer, Sentence
from treewright.treebank.view import TreeView


class Rating(NamedTuple):
    """The probabilities of one word's senses. Without `is_proposed`, they are only ranked."""

    place: int
    senses: list[str]
    probabilities: Array
    is_proposed: bool = True


def labelled_places(view: TreeView) -> dict[int, list[str]]:
    values = view.column(view.terminals, view.scheme.roles[Role.SENSE])
    return {n: senses for n, value in enumerate(values) if value and (senses := senses_in(value))}


class SenseProposer(Proposer):
    """The base of sense labellers, which implement `add` and `rate`."""

    layer: ClassVar = Layer.SENSES

    def add(self, view: TreeView, places: list[int], senses: list[list[str]]) -> None:
        """Learn that the words at these places have these senses."""
        raise NotImplementedError

    def rate(self, view: TreeView, places: list[int]) -> Iterator[Rating]:
        """Rate the senses of the words at these places, skipping those that it cannot."""
        raise NotImplementedError

    def learn(self, lesson: TrainingData) -> None:
        for view in lesson.views:
            self.update(view)

    def update(self, view: TreeView) -> None:
        found = labelled_places(view)
        self.add(view, list(found), list(found.values()))

    def propose(self, view: TreeView, alternatives: Alternatives | None) -> Sentence:
        if not (name := view.scheme.roles.get(Role.SENSE)):
            return view.sentence
        filling = ProposalBuilder(view, alternatives)
        words = view.terminals
        known = settled(view, words, Role.SENSE, False)
        marks = view.column(words, INSTANCE)
        wanted = marks if any(marks) else view.forms
        places = [n for n, value in enumerate(known) if value is None and wanted[n]]
        for place, senses, probabilities, is_proposed in self.rate(view, places):
            if is_proposed or marks[place]:
                filling.fill(name, [words[place]], [senses[probabilities.argmax()]])
            filling.offer(words[place], name, senses, probabilities)
        return filling.sentence()
