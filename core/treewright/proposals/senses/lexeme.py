"""One lemma's labelled uses, and the classifier that they make.

It is a linear support vector machine, fitted anew from all uses whenever they change. That takes
milliseconds, and leaves no trace of a label that was corrected.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import cached_property

import numpy as np
from msgspec import Struct

from treewright.arrays import Array
from treewright.compiled import compiled, integers
from treewright.proposals.senses.contexts import Use
from treewright.proposals.senses.glosses import expectations
from treewright.treebank.senses import Inventory

_MOST_USES = 4000
_REGULARISATION = 10.0
_INVERSE_TEMPERATURE = 5.0
_COUNTS = -0.1
_PSEUDO_COUNT = 4.0


class Batch:
    """The features of many uses, in one array."""

    def __init__(self, features: Sequence[bytes]) -> None:
        packed = np.frombuffer(b"".join(features), "<u4")
        self.codes, columns = np.unique(packed >> 8, return_inverse=True)
        self.columns = integers(columns)
        self.values = (packed & 255) / 100
        self.starts = integers(np.cumsum([0, *map(len, features)]) // 4)


class Lexeme(Struct, dict=True):
    """The labelled occurrences of one lemma, and the classifier fitted to them."""

    uses: dict[bytes, list[str]] = {}
    counts: dict[str, dict[str, int]] = {}  # word class → sense → how often

    def add(self, use: Use, senses: list[str]) -> None:
        self.__dict__.pop("_svm", None)
        counts = self.counts.setdefault(use.word_class, {})
        for sense in senses:
            counts[sense] = counts.get(sense, 0) + 1
        self.uses.pop(use.features, None)
        self.uses[use.features] = senses
        if len(self.uses) > _MOST_USES:
            del self.uses[next(iter(self.uses))]

    def seen(self, word_class: str) -> Counter[str]:
        """The senses that words of this class had."""
        fitting = (
            c for kind, c in self.counts.items() if not word_class or kind in ("", word_class)
        )
        return sum(map(Counter, fitting), Counter())

    @cached_property
    def _svm(self) -> tuple[dict[str, int], Array, Array]:
        """Each sense's number, the features, and their weights, with the bias last."""
        senses = dict.fromkeys(sense for own in self.uses.values() for sense in own)
        numbers = {sense: number for number, sense in enumerate(senses)}
        batch = Batch(list(self.uses))
        truth = np.zeros((len(self.uses), len(numbers)), np.bool_)
        for row, own in enumerate(self.uses.values()):
            truth[row, [numbers[sense] for sense in own]] = True
        passes = 12 if len(truth) < 1000 else 4
        weights = _fitted(
            batch.starts, batch.columns, batch.values, truth, len(batch.codes), passes
        )
        return numbers, batch.codes, weights

    def margins(self, batch: Batch, senses: list[str]) -> Array:
        """Score each sense for each use: about 1 where it has the sense, and 0 where another."""
        if not self.uses:
            return np.zeros((len(batch.starts) - 1, len(senses)))
        numbers, codes, weights = self._svm
        rows = np.minimum(np.searchsorted(codes, batch.codes), len(codes) - 1)
        rows[codes[rows] != batch.codes] = -1
        scores = _scores(batch.starts, integers(rows[batch.columns]), batch.values, weights)
        return scores[:, [numbers.get(sense, -1) for sense in senses]]


class Occurrences:
    """Uses of one lemma in one word class, ready to be rated again and again."""

    def __init__(self, lemma: str, uses: Sequence[Use], inventory: Inventory) -> None:
        self.word_class = uses[0].word_class
        listed = inventory.senses(lemma, self.word_class)
        self.listed = [sense.id for sense in listed]
        self.batch = Batch([use.features for use in uses])
        self._expected = np.array([expectations(listed, u.stems, inventory.is_flat) for u in uses])

    def rated(self, lexeme: Lexeme) -> tuple[list[str], Array]:
        """The senses, and each use's probabilities."""
        seen = lexeme.seen(self.word_class)
        senses = list(dict.fromkeys([*self.listed, *seen]))
        if len(senses) < 2:
            return senses, np.ones((len(self._expected), len(senses)))
        expected = np.full((len(self._expected), len(senses)), 1 / len(senses))
        expected[:, : len(self.listed)] = self._expected
        counts = np.array([seen[sense] for sense in senses])
        # The inventory's weight fades as labelled uses come in.
        trust = _PSEUDO_COUNT / (_PSEUDO_COUNT + counts.sum())
        scores = trust * np.log(expected) + _COUNTS * np.log(counts + 0.5)
        if seen:
            scores += _INVERSE_TEMPERATURE * lexeme.margins(self.batch, senses)
        odds = np.exp(scores - scores.max(axis=1, keepdims=True))
        return senses, odds / odds.sum(axis=1, keepdims=True)


@compiled
def _fitted(
    starts: Array, columns: Array, values: Array, truth: Array, width: int, passes: int
) -> Array:
    """Fit an SVM for each sense against the rest, and return the weights.

    It is dual coordinate descent on the squared hinge loss.
    """
    np.random.seed(0)
    count, senses = truth.shape
    weights = np.zeros((width + 1, senses))
    duals = np.zeros((count, senses))
    steps = np.zeros(senses)
    for _ in range(passes):
        for row in np.random.permutation(count):
            steps[:] = weights[width]
            length = 1 + _REGULARISATION
            for entry in range(starts[row], starts[row + 1]):
                length += values[entry] * values[entry]
                for sense in range(senses):
                    steps[sense] += values[entry] * weights[columns[entry], sense]
            for sense in range(senses):
                old = duals[row, sense]
                new = old + (truth[row, sense] - steps[sense] - _REGULARISATION * old) / length
                duals[row, sense] = max(new, 0) if truth[row, sense] else min(new, 0)
                steps[sense] = duals[row, sense] - old
                weights[width, sense] += steps[sense]
            for entry in range(starts[row], starts[row + 1]):
                for sense in range(senses):
                    weights[columns[entry], sense] += values[entry] * steps[sense]
    return weights


@compiled
def _scores(starts: Array, rows: Array, values: Array, weights: Array) -> Array:
    """Each use's score for each sense. The last column, for senses without uses, stays zero."""
    scores = np.zeros((len(starts) - 1, weights.shape[1] + 1))
    for use in range(len(scores)):
        scores[use, :-1] = weights[-1]
        for entry in range(starts[use], starts[use + 1]):
            if rows[entry] >= 0:
                for sense in range(weights.shape[1]):
                    scores[use, sense] += values[entry] * weights[rows[entry], sense]
    return scores
