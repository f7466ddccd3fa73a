"""The instant proposer of phrase trees, by way of the dependency parser."""

from __future__ import annotations

from collections.abc import Container
from functools import cached_property
from typing import ClassVar

import numpy as np
from msgspec import field
from msgspec.structs import replace

from treewright.compiled import Array
from treewright.inference.trees import marginals
from treewright.proposals.dependencies.parser import LONGEST, Example, Parser
from treewright.proposals.dependencies.proposer import labelling_codes
from treewright.proposals.learners.labeller import Labeller
from treewright.proposals.phrases.building import Builder
from treewright.proposals.phrases.labels import PhraseLabeller
from treewright.proposals.phrases.reduction import Reduced, reduced
from treewright.proposals.protocol import Alternatives, Lesson, Proposer
from treewright.proposals.words import TagReader, position_names
from treewright.treebank.heads import HeadPreferences, learn_head_preferences
from treewright.treebank.reshaping import without_crossings
from treewright.treebank.scheme import Kind
from treewright.treebank.sentence import PARENT, Layer, Origin, Sentence, origin_of
from treewright.treebank.view import TreeView

_HIGHEST_LEVEL = 5


def _untrained() -> Labeller:
    return Labeller.for_examples(0)


class PhraseProposer(Proposer):
    """What people have built stays whole: proposals add phrases above it and beside it."""

    layer: ClassVar = Layer.SYNTAX
    kind: ClassVar = Kind.PHRASE
    title: ClassVar = "Instant phrase parser"

    positions: list[str] = []
    preferences: HeadPreferences = {}
    parser: Parser = field(default_factory=Parser)
    attachments: Labeller = field(default_factory=_untrained)
    unaries: Labeller = field(default_factory=_untrained)
    labeller: PhraseLabeller = field(default_factory=PhraseLabeller)

    @cached_property
    def _reader(self) -> TagReader:
        return TagReader(self.positions)

    def learn(self, lesson: Lesson) -> None:
        self.positions = position_names(lesson.views[0].scheme)
        self.preferences = learn_head_preferences(lesson.views)
        words = sum(len(view.terminals) for view in lesson.views)
        self.attachments, self.unaries = (Labeller.for_examples(2 * words) for _ in range(2))
        self.labeller = PhraseLabeller.for_examples(words)
        self.parser.learn(self._learn_labels(lesson, 4 if words < 50_000 else 2), lesson.seed)

    def update(self, view: TreeView) -> None:
        for example in self._learn_labels(Lesson([view]), 5):
            self.parser.update(example)

    def _learn_labels(self, lesson: Lesson, passes: int) -> list[Example]:
        examples, trees, codes, attachments, unaries = [], [], [], [], []
        for view in lesson.views:
            tree = reduced(view, self.preferences) if not view.cycles else None
            if tree is None or tree.heads.min() < 0:
                continue
            readings = [self._reader.word_facts(view)]
            if view in lesson.guessed_tags:
                readings.append(self._reader.word_facts(view, lesson.guessed_tags[view]))
            examples.append(Example(readings, tree.heads))
            trees.append((view, readings[0], tree.numbers))
            codes += [labelling_codes(facts, tree.heads) for facts in readings]
            pairs = zip(tree.categories[1:], tree.levels[1:], strict=True)
            attachments += [f"{c}\t{min(level, _HIGHEST_LEVEL)}" for c, level in pairs] * len(
                readings
            )
            unaries += tree.unaries[1:] * len(readings)
        self.attachments.train(codes, attachments, passes, lesson.seed)
        self.unaries.train(codes, unaries, passes if any(unaries) else 1, lesson.seed)
        self.labeller.train(trees, passes + 1, lesson.seed)
        return examples

    def propose(self, view: TreeView, alternatives: Alternatives | None) -> Sentence:
        if len(view.terminals) > LONGEST or view.cycles or not self.attachments.labels:
            return view.sentence
        facts, given = self._reader.word_facts(view), reduced(view, self.preferences)
        numbers = given.numbers
        if given.heads.min() < 0:
            tree, scores = self.parser.parse(facts, _allowed(given), False)
            codes = labelling_codes(facts, tree)
            builder = Builder(view, given, alternatives)
            builder.add_unaries(self.unaries.labels, self.unaries.probabilities(codes))
            beliefs = marginals(scores, False)
            builder.add_phrases(
                tree, beliefs, self.attachments.labels, self.attachments.probabilities(codes)
            )
            sentence, numbers = builder.sentence(), builder.numbers
            if view.scheme.continuous:
                sentence = _continuous(TreeView(sentence, view.scheme), settled=view.nodes)
            view = TreeView(sentence, view.scheme)
        return self.labeller.propose(view, facts, numbers, alternatives)


def _continuous(view: TreeView, settled: Container[str]) -> Sentence:
    """For a format without crossing branches: only proposed edges give way."""
    moved = without_crossings(view.sentence, view.scheme)[0].tree(view.tree.name).nodes
    nodes = (
        replace(old, parent=new.parent)
        if origin_of(old, PARENT) is Origin.PROPOSED and new.parent not in settled
        else old
        for old, new in zip(view.tree.nodes, moved, strict=True)
    )
    return view.sentence.with_tree(view.tree.with_nodes(nodes))


def _allowed(given: Reduced) -> Array:
    """Only the top of a fragment takes new dependents, and none that is under the root."""
    heads = given.heads
    allowed = np.tile(heads < 0, (len(heads), 1))
    allowed[:, 0] = True
    fixed = (heads >= 0).nonzero()[0]
    allowed[fixed] = False
    allowed[fixed, heads[fixed]] = True
    return allowed
