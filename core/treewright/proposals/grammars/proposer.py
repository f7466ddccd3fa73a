"""The treebank's own PCFG as a proposer."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from math import exp
from typing import ClassVar

from msgspec import field

from treewright.proposals.filling import ProposalBuilder, settled
from treewright.proposals.grammars.binary import BinaryGrammar
from treewright.proposals.grammars.cyk import LONGEST, Chart
from treewright.proposals.grammars.extracting import (
    Production,
    Splitting,
    continuous_skeleton,
    counted,
    loose_tags,
    productions,
)
from treewright.proposals.grammars.grammar import Grammar, Parse, as_skeleton
from treewright.proposals.model import sample_evenly
from treewright.proposals.phrases.building import PhraseBuilder
from treewright.proposals.phrases.skeleton import Skeleton
from treewright.proposals.protocol import Alternatives, Proposer, TrainingData
from treewright.proposals.transformations.backing_off import BackOff
from treewright.proposals.transformations.transformer import Corrector
from treewright.treebank.rejections import rejected_words
from treewright.treebank.scheme import Kind, Role
from treewright.treebank.sentence import Layer, Sentence
from treewright.treebank.view import TreeView

_SPLITTING = Splitting(parents=True, sisters=1)
_VOTERS = 12  # so many of the best trees rate the phrases
_MOST_REPARSED = 1200
_LONGEST_REPARSED = 30


def _edge_context(tree: Skeleton, node: int) -> tuple[str, ...]:
    sisters = tree.children[tree.parents[node]]
    before = sisters[: sisters.index(node)]
    own = tree.labels[node]
    mother = tree.labels[tree.parents[node]]
    return own, mother, tree.labels[before[-1]] if before else "", str(node == sisters[-1])


class GrammarProposer(Proposer):
    """Proposes phrases with a PCFG read off the treebank, and learned corrections.

    A settled phrase is parsed as one word. Corrections apply only where nothing is settled.
    """

    layer: ClassVar = Layer.SYNTAX
    kind: ClassVar = Kind.PHRASE
    title: ClassVar = "Treebank PCFG"

    counts: list[tuple[Production, int]] = []
    skipped: list[str] = []
    edges: BackOff = field(default_factory=BackOff)
    edge_labels: list[str] = []
    corrector: Corrector = field(default_factory=Corrector)

    @cached_property
    def _grammars(self) -> tuple[Grammar, BinaryGrammar]:
        grammar = counted(Counter(dict(self.counts)), self.skipped)
        return grammar, BinaryGrammar(grammar)

    def learn(self, lesson: TrainingData) -> None:
        views = [view for view in lesson.views if not view.cycles]
        self.skipped = loose_tags(views)
        pairs = []
        trees = [(continuous_skeleton(view), Skeleton.of(view)) for view in views]
        # The corrections are learned from parses by a grammar that has not seen the sentence.
        for half in (0, 1):
            fold_model = GrammarProposer(skipped=self.skipped)
            fold_model._count(trees[1 - half :: 2])
            if not fold_model.counts:
                continue
            short = [gold for _, gold in trees[half::2] if gold.root <= _LONGEST_REPARSED]
            for gold in sample_evenly(short, _MOST_REPARSED // 2):
                parsed = fold_model._trees(gold.flat(), [], 1)[0][0]
                pairs.append((fold_model._label_edges(parsed), gold))
        self.corrector = Corrector.learned(pairs)
        self._count(trees)

    def update(self, view: TreeView) -> None:
        if not view.cycles:
            self._count([(continuous_skeleton(view), Skeleton.of(view))])

    def explanation(self) -> list[str]:
        return self.corrector.explanation()

    def _count(self, trees: Sequence[tuple[Skeleton, Skeleton]]) -> None:
        counts = Counter(dict(self.counts))
        for continuous, tree in trees:
            counts.update(productions(continuous, _SPLITTING, self.skipped))
            for node in tree.postorder[:-1]:
                if tree.edges[node] not in self.edge_labels:
                    self.edge_labels.append(tree.edges[node])
                self.edges.add(_edge_context(tree, node), self.edge_labels.index(tree.edges[node]))
        self.counts = list(counts.items())
        self.__dict__.pop("_grammars", None)

    def propose(self, view: TreeView, alternatives: Alternatives | None) -> Sentence:
        loose = [node for node in view.ordered_children(None) if not view.is_empty(node)]
        if view.cycles or not self.counts or not 0 < len(loose) <= LONGEST:
            return view.sentence
        whole = Skeleton.of(view)
        tops = [whole.ids.index(node.id) for node in loose]
        units = Skeleton(
            [whole.words[top] if top < whole.root else "" for top in tops],
            [*(whole.labels[top] for top in tops), ""], [], [], [*(n.id for n in loose), ""],
        ).flat()  # fmt: skip
        rejected = [sum(1 << word for word in words) for words in rejected_words(view)]
        barred = [
            inside
            for span in rejected
            if (inside := [n for n, top in enumerate(tops) if whole.spans[top] & span])
            and sum(whole.spans[tops[n]] for n in inside) == span
        ]
        trees = self._trees(units, barred, _VOTERS if alternatives is not None else 1)
        tree = self._label_edges(trees[0][0])
        if self.corrector.transformer and not (view.phrases or rejected):
            tree = self.corrector.transformer.transformed(tree, view.scheme.continuous)
            tree.labels[: tree.root] = units.labels[: tree.root]
        builder = PhraseBuilder(view, alternatives)
        ids = dict(enumerate(units.ids))
        for node in (node for node in tree.postorder if node > tree.root):
            share = sum(weight for voter, weight in trees if tree.spans[node] in voter.spans)
            children = [ids[child] for child in tree.children[node]]
            ids[node] = builder.add_phrase(children, tree.labels[node], share)
        filling = ProposalBuilder(TreeView(builder.finished(), view.scheme), alternatives)
        nodes = [filling.view.nodes[ids[node]] for node in tree.postorder[:-1]]
        known = settled(filling.view, nodes, Role.RELATION, False)
        edges = [
            tree.edges[node] if label is None else ""
            for node, label in zip(tree.postorder, known, strict=False)
        ]
        filling.fill(view.scheme.roles.get(Role.RELATION, ""), nodes, edges)
        return filling.sentence()

    def _trees(
        self, units: Skeleton, barred: list[list[int]], most: int
    ) -> list[tuple[Skeleton, float]]:
        """The best trees, each with its share of their probability."""
        grammar, binary = self._grammars
        places = grammar.parsed_words(units)
        spans = [[places.index(unit) for unit in some if unit in places] for some in barred]
        leaves = grammar.leaves(units)
        chart = Chart(binary, leaves, [(span[0], span[-1] + 1) for span in spans if span])
        parses = chart.parses(most) or [Parse(chart.fragments(), 0.0)]
        weights = [exp(score - parses[0].log_probability) for _, score in parses]
        return [
            (as_skeleton(derivation, units, places), weight / sum(weights))
            for (derivation, _), weight in zip(parses, weights, strict=True)
        ]

    def _label_edges(self, tree: Skeleton) -> Skeleton:
        """Give each node its likeliest edge label, in place, and return the tree."""
        for node in tree.postorder[:-1]:
            best = next(iter(self.edges.likeliest(_edge_context(tree, node))), None)
            tree.edges[node] = "" if best is None else self.edge_labels[best]
        return tree
