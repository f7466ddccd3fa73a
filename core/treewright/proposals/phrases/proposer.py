"""The instant proposer of phrase trees, by way of the dependency parser."""

from __future__ import annotations

from functools import cached_property, lru_cache
from typing import ClassVar

import numpy as np
from msgspec import field

from treewright.arrays import Array
from treewright.compiled import integers
from treewright.inference.trees import best_tree, marginals
from treewright.proposals.dependencies.contexts import LABELLING, arc_contexts
from treewright.proposals.dependencies.encoder_scores import EncoderScores
from treewright.proposals.dependencies.parser import LONGEST, Parser, TrainingTree
from treewright.proposals.dependencies.proposer import inverse_temperature, labelling_codes
from treewright.proposals.learners.labeller import Labeller
from treewright.proposals.phrases.building import PhraseBuilder
from treewright.proposals.phrases.consensus import CandidateArcs, agreed_brackets
from treewright.proposals.phrases.labels import PhraseLabeller
from treewright.proposals.phrases.reduction import HeadOrderedTree, reduced
from treewright.proposals.protocol import Alternatives, Proposer, TrainingData
from treewright.proposals.words import TagReader, position_names
from treewright.treebank.heads import HeadPreferences, learn_head_preferences
from treewright.treebank.rejections import rejected_words
from treewright.treebank.scheme import Kind
from treewright.treebank.sentence import Layer, Sentence
from treewright.treebank.view import TreeView

_HIGHEST_LEVEL = 5
# Drawing trees at random blurs the probabilities, and these make up for that.
_ARC_SHARPENING = 1.5
_LEVEL_SHARPENING = 1.3


def _untrained() -> Labeller:
    return Labeller.for_examples(0)


def attachment_labels(tree: HeadOrderedTree) -> list[str]:
    pairs = zip(tree.categories[1:], tree.levels[1:], strict=True)
    return [f"{category}\t{min(level, _HIGHEST_LEVEL)}" for category, level in pairs]


class PhraseProposer(Proposer):
    """Proposes phrase trees, by parsing them as head-ordered dependencies.

    What people have built stays whole: proposals add phrases above it and beside it.
    """

    layer: ClassVar = Layer.SYNTAX
    kind: ClassVar = Kind.PHRASE
    title: ClassVar = "Instant phrase parser"

    positions: list[str] = []
    words: int = 0
    preferences: HeadPreferences = {}
    parser: Parser = field(default_factory=Parser)
    attachments: Labeller = field(default_factory=_untrained)
    labeller: PhraseLabeller = field(default_factory=PhraseLabeller)

    @cached_property
    def reader(self) -> TagReader:
        return TagReader(self.positions)

    def learn(self, lesson: TrainingData) -> None:
        self.positions = position_names(lesson.views[0].scheme)
        self.preferences = learn_head_preferences(lesson.views)
        words = sum(len(view.terminals) for view in lesson.views)
        self.words = words
        self.attachments = Labeller.for_examples(2 * words)
        self.labeller = PhraseLabeller.for_examples(words)
        self.parser.learn(self._learn_labels(lesson, 4 if words < 50_000 else 2), lesson.seed)

    def update(self, view: TreeView) -> None:
        self.words += len(view.terminals)
        for example in self._learn_labels(TrainingData([view]), 5):
            self.parser.update(example)

    def _learn_labels(self, lesson: TrainingData, passes: int) -> list[TrainingTree]:
        """Train the labellers, and return the trees for the parser to learn from."""
        examples = []
        trees = []
        codes = []
        attachments = []
        for view in lesson.views:
            tree = reduced(view, self.preferences) if not view.cycles else None
            if tree is None or tree.heads.min() < 0:
                continue
            readings = [self.reader.word_facts(view)]
            if view in lesson.guessed_tags:
                readings.append(self.reader.word_facts(view, lesson.guessed_tags[view]))
            examples.append(TrainingTree(readings, tree.heads))
            trees.append((view, readings[0], tree.numbers))
            codes += [labelling_codes(facts, tree.heads) for facts in readings]
            attachments += attachment_labels(tree) * len(readings)
        self.attachments.train(codes, attachments, passes, lesson.seed)
        self.labeller.train(trees, passes + 1, lesson.seed)
        return examples

    def encoder_scores(self, view: TreeView) -> EncoderScores | None:
        """The encoder's scores to combine with ours. The instant tier has none."""
        return None

    def propose(self, view: TreeView, alternatives: Alternatives | None) -> Sentence:
        if len(view.terminals) > LONGEST or view.cycles or not self.attachments.labels:
            return view.sentence
        facts = self.reader.word_facts(view)
        given = reduced(view, self.preferences)
        numbers = dict(given.numbers)
        votes = {}
        if given.heads.min() < 0:
            builder = PhraseBuilder(view, alternatives)
            rejected = rejected_words(view)
            barred = {sum(2 << place for place in places) for places in rejected}
            categories = _split_labels(tuple(self.attachments.labels))[0]
            tops = dict(given.tops)
            loose = np.flatnonzero(given.heads < 0).tolist()
            arcs = self._arcs(facts, given, self.encoder_scores(view))
            for bracket in agreed_brackets(arcs, given.heads < 0, barred, view.scheme.continuous):
                words = [word for word in loose if bracket.words >> word & 1]
                phrase = builder.add_phrase(
                    list(dict.fromkeys(tops[word] for word in words)),
                    categories[bracket.votes.argmax()],
                    bracket.probability,
                )
                tops.update(dict.fromkeys(words, phrase))
                numbers[phrase] = bracket.head
                votes[phrase] = dict(zip(categories, bracket.votes.tolist(), strict=True))
            spans = {sum(view.spans[view.terminals[p].id] for p in places) for places in rejected}
            self.labeller.add_unaries(builder, facts, numbers, spans)
            view = TreeView(builder.finished(), view.scheme)
        sentence = self.labeller.with_categories((view, facts, numbers), votes, alternatives)
        return self.labeller.with_edges(
            (TreeView(sentence, view.scheme), facts, numbers), alternatives
        )

    def _arcs(
        self, facts: Array, given: HeadOrderedTree, encoder_scores: EncoderScores | None
    ) -> CandidateArcs:
        tree, scores = self.parser.parse(facts, _allowed(given), False)
        scores *= inverse_temperature(self.words)
        if encoder_scores:
            scores = encoder_scores.combine_arcs(scores, _allowed(given), False, self.words)
            tree = best_tree(scores, False)
        scores *= _ARC_SHARPENING
        is_worth = marginals(scores, False) > 0.01
        is_worth[np.arange(1, len(tree)), tree[1:]] = True
        dependents, heads = map(integers, is_worth.nonzero())
        codes = LABELLING.codes(facts, arc_contexts(facts, tree, dependents, heads))
        categories, levels, kinds = _split_labels(tuple(self.attachments.labels))
        chances = np.zeros((len(heads), _HIGHEST_LEVEL + 1, len(categories)))
        rows = self.attachments.probabilities(codes)
        if encoder_scores:
            rows = encoder_scores.combine_labels(rows, dependents, heads)
        chances[:, levels, kinds] = rows**_LEVEL_SHARPENING + 1e-9
        # A new phrase stands above those that its head word has already.
        heights = np.minimum(integers(given.heights)[heads], _HIGHEST_LEVEL - 1)
        chances[np.arange(_HIGHEST_LEVEL + 1) <= heights[:, None]] = 0
        chances /= chances.sum(axis=(1, 2), keepdims=True) + 1e-30
        return CandidateArcs(dependents, heads, scores[dependents, heads], chances)


@lru_cache(maxsize=4)
def _split_labels(labels: tuple[str, ...]) -> tuple[list[str], Array, Array]:
    """The categories, and each label's level and category."""
    pairs = [label.rsplit("\t", 1) for label in labels]
    categories = list(dict.fromkeys(category for category, _ in pairs))
    levels = integers([int(level) for _, level in pairs])
    return categories, levels, integers([categories.index(category) for category, _ in pairs])


def _allowed(given: HeadOrderedTree) -> Array:
    """The arcs that the settled phrases leave possible, by `[dependent, head]`.

    Only the top of a fragment takes new dependents, and none that is under the root.
    """
    heads = given.heads
    allowed = np.tile(heads < 0, (len(heads), 1))
    allowed[:, 0] = True
    fixed = (heads >= 0).nonzero()[0]
    allowed[fixed] = False
    allowed[fixed, heads[fixed]] = True
    return allowed
