"""The instant proposer of heads and relations."""

from __future__ import annotations

from functools import cached_property
from math import log
from typing import ClassVar

import numpy as np
from msgspec import field

from treewright.arrays import Array
from treewright.compiled import integers
from treewright.inference.trees import best_tree, marginals
from treewright.proposals.dependencies.contexts import LABELLING, arc_contexts
from treewright.proposals.dependencies.encoder_scores import EncoderScores
from treewright.proposals.dependencies.parser import LONGEST, Parser, TrainingTree
from treewright.proposals.filling import ProposalBuilder, settled
from treewright.proposals.learners.labeller import Labeller
from treewright.proposals.protocol import Alternatives, Proposer, TrainingData
from treewright.proposals.words import TagReader, position_names
from treewright.treebank.scheme import Kind, Role
from treewright.treebank.sentence import ELEMENT, PARENT, ROOT, Layer, Sentence
from treewright.treebank.view import TreeView


def inverse_temperature(words: int) -> float:
    """The factor that calibrates arc scores, for a parser trained on so many words.

    A parser that has seen little is too sure of itself.
    """
    return min(0.06 + 0.064 * log(words + 100), 1)


def numbered_heads(view: TreeView) -> Array:
    """Each terminal's head, counting terminals from 1; -1 where it is undecided."""
    numbers: dict[str | None, int] = {n.id: i for i, n in enumerate(view.terminals, 1)}
    numbers[ROOT] = 0
    return integers([0, *(numbers.get(node.parent, -1) for node in view.terminals)])


def allowed_arcs(view: TreeView, heads: Array) -> Array | None:
    """The arcs that settled heads and the scheme leave possible; `None` if all are."""
    fixed = (heads[1:] >= 0).nonzero()[0] + 1
    nesting = view.scheme.nesting
    if not len(fixed) and not nesting:
        return None
    allowed = np.ones((len(heads), len(heads)), np.bool_)
    if nesting:
        elements = np.array([ROOT, *(node.attributes.get(ELEMENT, "") for node in view.terminals)])
        for element in set(elements.tolist()):
            allowed[:, elements == element] = np.isin(elements, nesting.get(element, ()))[:, None]
    allowed[fixed] = False
    allowed[fixed, heads[fixed]] = True
    return allowed


def labelling_codes(facts: Array, tree: Array) -> Array:
    return LABELLING.codes(
        facts, arc_contexts(facts, tree, np.arange(1, len(tree), dtype=np.int64), tree[1:])
    )


class DependencyProposer(Proposer):
    layer: ClassVar = Layer.SYNTAX
    kind: ClassVar = Kind.DEPENDENCY
    title: ClassVar = "Instant dependency parser"

    positions: list[str] = []
    words: int = 0
    parser: Parser = field(default_factory=Parser)
    relations: Labeller = field(default_factory=lambda: Labeller.for_examples(0))

    @cached_property
    def reader(self) -> TagReader:
        return TagReader(self.positions)

    def learn(self, lesson: TrainingData) -> None:
        self.positions = position_names(lesson.views[0].scheme)
        examples = []
        codes = []
        labels = []
        for view in lesson.views:
            heads = numbered_heads(view)
            if heads.min() < 0 or view.cycles:
                continue
            readings = [self.reader.word_facts(view)]
            if view in lesson.guessed_tags:
                readings.append(self.reader.word_facts(view, lesson.guessed_tags[view]))
            examples.append(TrainingTree(readings, heads))
            if any(relations := [view.relation(node) for node in view.terminals]):
                codes += [labelling_codes(facts, heads) for facts in readings]
                labels += relations * len(readings)
        self.words = sum(len(example.heads) - 1 for example in examples)
        self.parser.learn(examples, lesson.seed)
        self.relations = Labeller.for_examples(len(labels))
        self.relations.train(codes, labels, 4 if len(labels) < 100_000 else 2, lesson.seed)

    def update(self, view: TreeView) -> None:
        facts = self.reader.word_facts(view)
        heads = numbered_heads(view)
        if heads.min() >= 0 and not view.cycles:
            self.words += len(view.terminals)
            self.parser.update(TrainingTree([facts], heads))
            if any(relations := [view.relation(node) for node in view.terminals]):
                self.relations.train([labelling_codes(facts, heads)], relations, 5)

    def encoder_scores(self, view: TreeView) -> EncoderScores | None:
        """The encoder's scores to combine with ours. The instant tier has none."""
        return None

    def propose(self, view: TreeView, alternatives: Alternatives | None) -> Sentence:
        nodes = view.terminals
        filling = ProposalBuilder(view, alternatives)
        if len(nodes) > LONGEST:
            return view.sentence
        facts = self.reader.word_facts(view)
        tree = numbered_heads(view)
        encoder_scores = self.encoder_scores(view)
        if tree.min() < 0:
            allowed = allowed_arcs(view, tree)
            single_root = (self.parser.single_root or view.scheme.single_root) and (
                tree[1:] == 0
            ).sum() < 2
            tree, scores = self.parser.parse(facts, allowed, bool(single_root))
            scores *= inverse_temperature(self.words)
            if encoder_scores:
                scores = encoder_scores.combine_arcs(scores, allowed, bool(single_root), self.words)
                tree = best_tree(scores, bool(single_root))
            ids = [ROOT, *(node.id for node in nodes)]
            for number, (node, head) in enumerate(zip(nodes, tree[1:].tolist(), strict=True), 1):
                if node.parent is None and (allowed is None or allowed[number, head]):
                    filling.attach(node, ids[head])
            if alternatives is not None:
                loose = [number for number, node in enumerate(nodes, 1) if node.parent is None]
                probabilities = marginals(scores, bool(single_root))[loose]
                filling.offer_all(
                    [nodes[number - 1] for number in loose], PARENT, ids, probabilities
                )
        self._label(filling, facts, tree, encoder_scores)
        return filling.sentence()

    def _label(
        self,
        filling: ProposalBuilder,
        facts: Array,
        tree: Array,
        encoder_scores: EncoderScores | None,
    ) -> None:
        view = filling.view
        labels = self.relations.labels
        known = settled(view, view.terminals, Role.RELATION, "" in labels)
        blanks = [index for index, value in enumerate(known) if value is None]
        name = view.scheme.roles.get(Role.RELATION)
        if not (name and labels and blanks):
            return
        allowed = None
        if view.scheme.root_relation in labels and view.scheme.root_relation:
            is_root = np.arange(len(labels)) == labels.index(view.scheme.root_relation)
            allowed = (tree[1:] == 0)[:, None] == is_root
        codes = labelling_codes(facts, tree)
        nodes = [view.terminals[index] for index in blanks]
        if encoder_scores is None and filling.alternatives is None:
            best = self.relations.best(codes, allowed)
        else:
            rows = self.relations.probabilities(codes, allowed)
            if encoder_scores:
                rows = encoder_scores.combine_labels(
                    rows, np.arange(1, len(tree)), tree[1:], allowed
                )
            best = self.relations.likeliest(rows)
            filling.offer_all(nodes, name, labels, rows[blanks])
        filling.fill_relations(nodes, [best[index] for index in blanks])
