"""A softmax over candidates that each bring their own features."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from msgspec import Struct

from treewright.arrays import Array
from treewright.compiled import compiled, integers
from treewright.inference.softmax import normalise
from treewright.proposals.learners.templates import slot
from treewright.proposals.learners.weights import (
    NEGLIGIBLE,
    Weights,
    is_dropped,
    is_known,
    make_known,
    mask_of,
    shuffled,
    step,
)

_DROPOUT = 0.25


class RankingExamples(NamedTuple):
    """Training examples for a ranker: candidates in groups, of which one each is right.

    `sizes` are the groups' sizes, and `base_scores` the candidates' scores before any feature
    counts.
    """

    codes: Array
    base_scores: Array
    sizes: Array
    winners: Array  # counted within the group


class Ranker(Struct):
    """A log-linear model that scores candidates by their hashed features."""

    weights: Weights
    rate: float

    @classmethod
    def for_examples(cls, count: int, rate: float, initial_squares: float) -> Ranker:
        return cls(Weights.with_room_for(count * 100, initial_squares), rate)

    def train(self, examples: list[RankingExamples], passes: int, seed: int = 0) -> None:
        if not examples:
            return
        codes, base_scores, sizes, winners = map(np.concatenate, zip(*examples, strict=True))
        starts = integers(np.concatenate([[0], np.cumsum(sizes)]))
        order = shuffled(len(sizes), passes, seed)
        weights = self.weights
        _train(
            *weights.arrays,
            codes,
            base_scores,
            starts,
            integers(winners),
            order,
            self.rate,
        )

    def scores(self, codes: Array) -> Array:
        return _scores(self.weights.values, self.weights.known, codes)


@compiled
def narrowed(codes: Array) -> Array:
    """Codes in half the memory, which is what a ranker takes."""
    narrow: Array = (codes ^ (codes >> 32)).astype(np.int32)
    return narrow


@compiled
def _scores(values: Array, known: Array, codes: Array) -> Array:
    scores = np.empty(len(codes), np.float64)
    mask = mask_of(values)
    for row in range(len(codes)):
        total = 0.0
        for feature in range(codes.shape[1]):
            index = slot(np.int64(codes[row, feature]), mask)
            present = is_known(known, index)
            total += present * values[np.uint64(present * index)]
        scores[row] = total * (1 - _DROPOUT)
    return scores


@compiled
def _train(
    values: Array, squares: Array, known: Array, codes: Array, base_scores: Array,
    starts: Array, winners: Array, order: Array, rate: float,
) -> None:  # fmt: skip
    mask = mask_of(values)
    features = np.empty(codes.shape[1], np.int64)
    for turn in range(len(order)):
        first = starts[order[turn]]
        end = starts[order[turn] + 1]
        kept = 0
        for feature in range(len(features)):
            if not is_dropped(turn * 1009 + feature, _DROPOUT):
                features[kept] = feature
                kept += 1
        scores = np.empty(end - first, np.float64)
        for row in range(first, end):
            total = base_scores[row]
            for feature in features[:kept]:
                total += values[slot(np.int64(codes[row, feature]), mask)]
            scores[row - first] = total
        normalise(scores)
        scores[winners[order[turn]]] -= 1
        for row in range(first, end):
            if abs(scores[row - first]) > NEGLIGIBLE:
                for feature in features[:kept]:
                    index = slot(np.int64(codes[row, feature]), mask)
                    make_known(known, index)
                    step(values, squares, index, -scores[row - first], rate)
