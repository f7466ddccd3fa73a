"""Phrases from a cascade of automata. It needs tags, but no tree to learn from."""

from __future__ import annotations

from functools import cached_property
from typing import ClassVar

from treewright.cascades.grammars import Chunker, fitting
from treewright.cascades.tokens import Constituent
from treewright.proposals.phrases.building import PhraseBuilder
from treewright.proposals.protocol import Alternatives, Proposer, TrainingData
from treewright.treebank.rejections import rejected_words
from treewright.treebank.scheme import Kind
from treewright.treebank.sentence import Layer, Sentence
from treewright.treebank.view import TreeView


class CascadeProposer(Proposer):
    layer: ClassVar = Layer.SYNTAX
    kind: ClassVar = Kind.PHRASE
    title: ClassVar = "Cascade of automata"
    needs_examples: ClassVar = False

    @cached_property
    def _chunker(self) -> Chunker:
        return Chunker(self.resources.cascade)

    def learn(self, lesson: TrainingData) -> None:
        """Do nothing: the automata are written, not learned."""

    def update(self, view: TreeView) -> None:
        """Do nothing, as in `learn`."""

    def propose(self, view: TreeView, alternatives: Alternatives | None) -> Sentence:
        """Propose the cascade's chunks as phrases.

        A chunk that would cut through a settled phrase, or was rejected, is left out.
        """
        if view.cycles or all(node.parent for node in view.tree.nodes):
            return view.sentence
        builder = PhraseBuilder(view, None)
        tree = self._chunker.chunked(view)
        barred = [{view.terminals[place].id for place in places} for places in rejected_words(view)]
        loose = {
            node.id: {word.id for word in view.subtree(node.id) if word.token}
            for node in view.children[None]
        }
        chunks = _as_tiger(tree) if fitting(view)[0] == "german" else list(tree.chunks())[:-1]
        for chunk in chunks:
            words = {word.id for word in chunk.words()} - {""}
            parts = [node for node, own in loose.items() if own & words]
            is_there = len(parts) == 1 and parts[0] not in words
            if (
                parts
                and not is_there
                and words not in barred
                and words == set().union(*map(loose.__getitem__, parts))
            ):
                loose[builder.add_phrase(parts, chunk.tag.partition(".")[0], 1)] = words
                for node in parts:
                    del loose[node]
        return builder.finished()


def _as_tiger(tree: Constituent) -> list[Constituent]:
    """The chunks that TIGER would annotate.

    German treebanks have no phrase over one word, and no noun phrase inside a prepositional one.
    """
    chunks = list(tree.chunks())[:-1]
    inside = {child for chunk in chunks if chunk.tag == "PP" for child in chunk.children or ()}
    return [c for c in chunks if c not in inside and len({word.id for word in c.words()}) > 1]
