"""Unlabelled parsing in two passes: arcs alone, then each doubtful arc within the first tree."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from msgspec import Struct, field

from treewright.arrays import Array
from treewright.compiled import compiled
from treewright.inference.trees import FORBIDDEN, best_tree, marginals
from treewright.proposals.dependencies.arcs import arc_scores, new_arc_weights, train_arcs
from treewright.proposals.dependencies.contexts import REVISING, arc_contexts
from treewright.proposals.learners.ranker import Ranker, RankingExamples, narrowed
from treewright.proposals.learners.weights import Weights, shuffled

LONGEST = 1000
"""No tree is proposed for more words; the time grows with the cube."""
_LONGEST_LEARNED = 200
_FOLDS = 2
_CANDIDATES = 5
_CANDIDATE_FLOOR = 0.004
_FIRST_PASS_WEIGHT = 0.6  # beside what the second learns about it
_LEARNING_RATE = 0.05
_INITIAL_SQUARES = 0.5


class TrainingTree(NamedTuple):
    """A tree over words with their true tags, and maybe with a tagger's."""

    readings: list[Array]
    heads: Array


class Parser(Struct):
    """A graph-based parser: arc-factored `arcs`, and a `reviser` that reranks the likely heads."""

    single_root: bool = False
    arcs: Weights = field(default_factory=lambda: new_arc_weights(0))
    reviser: Ranker = field(
        default_factory=lambda: Ranker.for_examples(0, _LEARNING_RATE, _INITIAL_SQUARES)
    )

    def learn(self, examples: list[TrainingTree], seed: int) -> None:
        examples = [e for e in examples if len(e.heads) <= _LONGEST_LEARNED]
        if not examples:
            return
        words = sum(len(example.heads) for example in examples)
        self.single_root = np.mean([_roots(e.heads) == 1 for e in examples]).item() >= 0.98
        passes = 6 if words < 50_000 else 4
        rankings = []
        if len(examples) >= 2 * _FOLDS:
            for fold in range(_FOLDS):
                others = [e for number, e in enumerate(examples) if number % _FOLDS != fold]
                fold_model = self._train_arcs(new_arc_weights(words), others, passes // 2, seed)
                rankings += [
                    self._ranking_examples(fold_model, facts, example.heads)
                    for example in examples[fold::_FOLDS]
                    for facts in example.readings
                ]
        self.arcs = self._train_arcs(new_arc_weights(words), examples, passes, seed)
        self.reviser = Ranker.for_examples(words, _LEARNING_RATE, _INITIAL_SQUARES)
        self.reviser.train(rankings, 3, seed)

    def update(self, example: TrainingTree) -> None:
        if len(example.heads) <= _LONGEST_LEARNED:
            self.single_root = self.single_root and _roots(example.heads) == 1
            self.reviser.train(
                [self._ranking_examples(self.arcs, example.readings[0], example.heads)], 2
            )
            self._train_arcs(self.arcs, [example], 4, 0)

    def parse(self, facts: Array, allowed: Array | None, single_root: bool) -> tuple[Array, Array]:
        """The best tree among the `allowed[dependent, head]` arcs, and the scores behind it."""
        scores = arc_scores(self.arcs, facts)
        if allowed is not None:
            scores[~allowed] = FORBIDDEN
        probabilities = marginals(scores, single_root)
        tree = best_tree(scores, single_root)
        first = _FIRST_PASS_WEIGHT * np.log(probabilities + 1e-9)
        dependents, heads, ranks = _candidates(probabilities)
        for _ in range(2):
            codes = _codes(facts, tree, dependents, heads, ranks, probabilities)
            scores = _revised(first, dependents, heads, self.reviser.scores(codes))
            if allowed is not None:
                scores[~allowed] = FORBIDDEN
            tree, before = best_tree(scores, single_root), tree
            if tree.tobytes() == before.tobytes():
                break
        return tree, scores

    def _train_arcs(
        self, weights: Weights, examples: list[TrainingTree], passes: int, seed: int
    ) -> Weights:
        """Train these arc weights in place, and return them."""
        for turn, number in enumerate(shuffled(len(examples), passes, seed).tolist()):
            readings, heads = examples[number]
            facts = readings[(turn // len(examples) + number) % len(readings)]
            train_arcs(weights, facts, heads, self.single_root and _roots(heads) == 1, turn)
        return weights

    def _ranking_examples(self, weights: Weights, facts: Array, truth: Array) -> RankingExamples:
        """The reviser's examples: the words with several likely heads, the true one among them."""
        scores = arc_scores(weights, facts)
        probabilities = marginals(scores, self.single_root)
        dependents, heads, ranks = _candidates(probabilities)
        sizes = np.bincount(dependents, minlength=len(truth))
        right = heads == truth[dependents]
        useful = (sizes > 1) & (np.bincount(dependents[right], minlength=len(truth)) > 0)
        kept = useful[dependents]
        dependents = dependents[kept]
        heads = heads[kept]
        ranks = ranks[kept]
        codes = _codes(
            facts, best_tree(scores, self.single_root), dependents, heads, ranks, probabilities
        )
        return RankingExamples(
            codes,
            _FIRST_PASS_WEIGHT * np.log(probabilities[dependents, heads]),
            sizes[useful],
            ranks[right[kept]],
        )


def _roots(heads: Array) -> int:
    return int(len(heads) - 1 - np.count_nonzero(heads))


@compiled
def _candidates(probabilities: Array) -> tuple[Array, Array, Array]:
    """Each word's likeliest heads: dependents, heads and ranks."""
    found = np.empty((3, len(probabilities) * _CANDIDATES), np.int64)
    count = 0
    left = probabilities.copy()
    for dependent in range(len(left)):
        for rank in range(_CANDIDATES):
            head = 0
            for other in range(len(left)):
                if left[dependent, other] > left[dependent, head]:
                    head = other
            if not left[dependent, head] > _CANDIDATE_FLOOR:
                break
            found[0, count], found[1, count], found[2, count] = dependent, head, rank
            left[dependent, head] = 0
            count += 1
    return found[0, :count], found[1, :count], found[2, :count]


@compiled
def _add_first_pass(contexts: Array, ranks: Array, probabilities: Array) -> None:
    """Fill each context's last two columns with the first pass's rank and probability band."""
    for row in range(len(contexts)):
        contexts[row, -2] = min(ranks[row], 3)
        contexts[row, -1] = -1.5 * np.log(probabilities[contexts[row, 0], contexts[row, 1]])


@compiled
def _revised(first: Array, dependents: Array, heads: Array, revisions: Array) -> Array:
    """Add the reviser's scores to the candidate arcs, and penalise all other arcs."""
    scores = first - 10
    for row in range(len(heads)):
        scores[dependents[row], heads[row]] += 10 + revisions[row]
    return scores


def _codes(
    facts: Array, tree: Array, dependents: Array, heads: Array, ranks: Array, probabilities: Array
) -> Array:
    contexts = arc_contexts(facts, tree, dependents, heads)
    _add_first_pass(contexts, ranks, probabilities)
    return narrowed(REVISING.codes(facts, contexts))
