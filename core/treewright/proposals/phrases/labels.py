"""What is decided once the branches stand: phrases with one child, categories and edge labels."""

from __future__ import annotations

from collections.abc import Collection, Mapping

import numpy as np
from msgspec import Struct, field

from treewright.arrays import Array
from treewright.proposals.filling import ProposalBuilder, settled
from treewright.proposals.learners.labeller import Labeller
from treewright.proposals.phrases.building import PhraseBuilder
from treewright.proposals.phrases.features import CATEGORIES, EDGES, PhraseFeatures
from treewright.proposals.protocol import Alternatives
from treewright.treebank.heads import node_label
from treewright.treebank.scheme import Role
from treewright.treebank.sentence import PARENT, Origin, Sentence, origin_of
from treewright.treebank.view import TreeView

HeadedTree = tuple[TreeView, Array, dict[str, int]]
"""A tree, the facts of its words, and each node's head word."""
_JOINT = "\t"  # between the categories of a chain, lowest first
_PARSER_WEIGHT = 0.5  # in choosing a category, beside the phrase's children


def _untrained() -> Labeller:
    return Labeller.for_examples(0)


def _chain(view: TreeView, phrases: list[str]) -> str:
    return "".join(node_label(view, view.nodes[phrase]) + _JOINT for phrase in phrases)


class PhraseLabeller(Struct):
    """The classifiers for unary chains, categories and edge labels."""

    unaries: Labeller = field(default_factory=_untrained)
    categories: Labeller = field(default_factory=_untrained)
    edges: Labeller = field(default_factory=_untrained)

    @classmethod
    def for_examples(cls, count: int) -> PhraseLabeller:
        return cls(*(Labeller.for_examples(count // share) for share in (4, 4, 1)))

    def train(self, trees: list[HeadedTree], passes: int, seed: int) -> None:
        codes: list[list[Array]] = [[], [], []]
        chains: list[str] = []
        categories: list[str] = []
        edges: list[str] = []
        for view, facts, numbers in trees:
            bare = PhraseFeatures(view, facts, numbers, branching=True)
            features = PhraseFeatures(view, facts, numbers)
            nodes = [view.nodes[node] for node in features.chains]
            phrases = [node for node in nodes if node.token is None]
            codes[0].append(bare.codes(EDGES, list(bare.chains)))
            chains += [_chain(view, above) for above in bare.chains.values()]
            codes[1].append(features.codes(CATEGORIES, [phrase.id for phrase in phrases]))
            categories += [view.value(phrase, Role.CATEGORY) for phrase in phrases]
            codes[2].append(features.codes(EDGES, list(features.chains)))
            edges += map(view.relation, nodes)
        self.unaries.train(codes[0], chains, passes, seed)
        self.categories.train(codes[1], categories, passes, seed)
        self.edges.train(codes[2], edges, passes, seed)

    def add_unaries(
        self, builder: PhraseBuilder, facts: Array, numbers: dict[str, int], barred: Collection[int]
    ) -> None:
        """Add phrases with one child above each node, except over the `barred` spans."""
        chains = self.unaries.labels
        view = builder.view()
        if not any(chains):
            return
        features = PhraseFeatures(view, facts, numbers, branching=True)
        rows = self.unaries.probabilities(features.codes(EDGES, list(features.chains)))
        for (node, above), row in zip(features.chains.items(), rows, strict=True):
            top = view.nodes[(above or [node])[-1]]
            start = _chain(view, above)
            if top.parent and origin_of(top, PARENT) is not Origin.PROPOSED:
                continue
            if start:
                row *= [chain.startswith(start) for chain in chains]
            if row.any() and view.spans[node] not in barred:
                below = top.id
                for category in chains[row.argmax()].removeprefix(start).split(_JOINT)[:-1]:
                    below = builder.add_phrase([below], category, row.max() / row.sum())
                    numbers[below] = numbers[node]

    def with_categories(
        self,
        headed: HeadedTree,
        votes: Mapping[str, dict[str, float]],
        ranking: Alternatives | None,
    ) -> Sentence:
        """The sentence with categories proposed.

        They go to phrases that have none, and to those that have only the parser's `votes`.
        """
        (view, facts, numbers) = headed
        labels = self.categories.labels
        phrases = [node for node in view.phrases if node.id in numbers]
        known = settled(view, phrases, Role.CATEGORY, "" in labels)
        pairs = zip(phrases, known, strict=True)
        blanks = [node for node, value in pairs if value is None or node.id in votes]
        name = view.scheme.roles.get(Role.CATEGORY)
        if not (name and blanks and labels):
            return view.sentence
        codes = PhraseFeatures(view, facts, numbers).codes(CATEGORIES, [node.id for node in blanks])
        rows = self.categories.probabilities(codes)
        for node, row in zip(blanks, rows, strict=True):
            if own := votes.get(node.id):
                row **= 1 - _PARSER_WEIGHT
                row *= (np.array([own.get(label, 0) for label in labels]) + 1e-4) ** _PARSER_WEIGHT
                row /= row.sum()
        filling = ProposalBuilder(view, ranking)
        filling.fill(name, blanks, self.categories.likeliest(rows))
        filling.offer_all(blanks, name, labels, rows)
        return filling.sentence()

    def with_edges(self, headed: HeadedTree, ranking: Alternatives | None) -> Sentence:
        (view, facts, numbers) = headed
        labels = self.edges.labels
        nodes = [node for node in view.top_down if node.id in numbers]
        known = settled(view, nodes, Role.RELATION, "" in labels)
        blanks = [node for node, value in zip(nodes, known, strict=True) if value is None]
        name = view.scheme.roles.get(Role.RELATION)
        if not (name and blanks and any(labels)):
            return view.sentence
        codes = PhraseFeatures(view, facts, numbers).codes(EDGES, [node.id for node in blanks])
        rows = self.edges.probabilities(codes)
        filling = ProposalBuilder(view, ranking)
        filling.fill(name, blanks, self.edges.likeliest(rows))
        filling.offer_all(blanks, name, labels, rows)
        return filling.sentence()
