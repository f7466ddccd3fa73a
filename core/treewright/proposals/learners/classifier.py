"""A softmax over labels that are made of parts, such as a tag of its categories."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from msgspec import Struct

from treewright.arrays import Array
from treewright.compiled import compiled, integers
from treewright.errors import TreewrightError
from treewright.inference.softmax import normalise
from treewright.proposals.learners.templates import slot
from treewright.proposals.learners.weights import (
    NEGLIGIBLE,
    SPARE,
    Weights,
    is_dropped,
    is_known,
    make_known,
    mask_of,
    shuffled,
    step,
)

_LEARNING_RATE = 0.08
_INITIAL_SQUARES = 0.3
_DROPOUT = 0.3
_ROOM = 800  # weights for each example
_AT_ONCE = 256
_BLOCK = 8


class Classifier(Struct, dict=True):
    """A log-linear classifier over hashed features.

    Labels are numbered as they are added. A label scores the sum of its parts.
    """

    weights: Weights
    labels: list[list[str]] = []

    @classmethod
    def for_examples(cls, count: int, labels: Sequence[list[str]] = ()) -> Classifier:
        return cls(Weights.with_room_for(count * _ROOM, _INITIAL_SQUARES), list(labels))

    def add(self, parts: list[str]) -> None:
        self.labels.append(parts)
        self.__dict__.pop("_parts", None)

    @cached_property
    def _parts(self) -> tuple[Array, Array, int]:
        numbers: dict[str, int] = {}
        flat = [
            numbers.setdefault(part, len(numbers)) % SPARE
            for parts in self.labels
            for part in parts
        ]
        starts = np.cumsum([0, *map(len, self.labels)])
        return np.array(flat, np.uint32), starts.astype(np.uint32), min(len(numbers), SPARE)

    def train(self, codes: Array, labels: Array, passes: int, seed: int = 0) -> None:
        order = shuffled(len(labels), passes, seed)
        weights = self.weights
        self._check_labels(np.max(labels, initial=-1) < len(self.labels))
        _train(
            *weights.arrays,
            codes,
            integers(labels),
            order,
            *self._parts,
            _LEARNING_RATE,
            _DROPOUT,
        )

    def probabilities(
        self, codes: Array, allowed: Array | None = None, inverse_temperature: float = 1.0
    ) -> Array:
        """The labels' probabilities, a row for each example.

        Where a row of `allowed` allows no label, it allows all.
        """
        return _probabilities(
            self._scores(codes, allowed), len(codes), inverse_temperature * (1 - _DROPOUT)
        )

    def best(self, codes: Array, allowed: Array | None = None) -> Array:
        """The likeliest labels, at a fraction of the cost of their probabilities."""
        self._check_labels(bool(self.labels))
        if len(codes) > _AT_ONCE and allowed is None:
            pieces = np.array_split(codes, len(codes) // _AT_ONCE + 1)
            return np.concatenate([self.best(piece) for piece in pieces])
        return _best(self._scores(codes, allowed))[: len(codes)]

    def _scores(self, codes: Array, allowed: Array | None) -> Array:
        """The examples' scores, a row for each label."""
        scores = _scores(self.weights.values, self.weights.known, codes, *self._parts)
        if allowed is not None:
            self._check_labels(allowed.shape == (len(codes), len(self.labels)))
            _forbid(scores, allowed)
        return scores

    @staticmethod
    def _check_labels(labels_fit: bool) -> None:
        """Refuse a model whose labels do not fit.

        The kernels do not check bounds, and a model file may come from anybody.
        """
        if not labels_fit:
            raise TreewrightError("The model is damaged: its lists of labels do not fit together.")


@compiled
def _add_rows(values: Array, slots: Array, count: int, sums: Array) -> None:
    """Set `sums` to the sum of the rows of weights that start at the first `count` slots.

    Unsigned indices spare the test for negative ones, so that the loops become vector code.
    """
    for part in range(len(sums)):
        sums[part] = 0
    for first in range(0, count - 3, 4):
        a = slots[first]
        b = slots[first + 1]
        c = slots[first + 2]
        d = slots[first + 3]
        for part in range(np.uint64(len(sums))):
            sums[part] += values[a + part] + values[b + part] + values[c + part] + values[d + part]
    for rest in range(count - count % 4, count):
        a = slots[rest]
        for part in range(np.uint64(len(sums))):
            sums[part] += values[a + part]


@compiled
def _scores(
    values: Array, known: Array, codes: Array, parts: Array, starts: Array, count: int
) -> Array:
    """Score every label for every example.

    Examples are columns, in whole blocks, so that one addition serves many of them.
    """
    width = -(-len(codes) // _BLOCK) * _BLOCK
    mask = mask_of(values)
    slots = np.empty(codes.shape[1], np.uint64)
    sums = np.empty(-(-count // 32) * 32, np.float32)
    by_part = np.zeros((count, width), np.float32)
    for example in range(len(codes)):
        kept = 0
        for feature in range(len(slots)):
            slots[kept] = slot(codes[example, feature], mask)
            kept += is_known(known, slots[kept])
        _add_rows(values, slots, kept, sums)
        for part in range(count):
            by_part[part, example] = sums[part]
    scores = np.zeros((len(starts) - 1, width), np.float32)
    for label in range(len(scores)):
        for index in range(starts[label], starts[label + 1]):
            part = parts[index]
            for example in range(width):
                scores[label, example] += by_part[part, example]
    return scores


@compiled
def _forbid(scores: Array, allowed: Array) -> None:
    for example in range(len(allowed)):
        for label in range(len(scores)):
            scores[label, example] -= 0 if allowed[example, label] else 1e4


@compiled
def _best(scores: Array) -> Array:
    best = scores[0].copy()
    labels = np.zeros(scores.shape[1], np.int64)
    for label in range(1, len(scores)):
        for example in range(len(best)):
            is_better = scores[label, example] > best[example]
            labels[example] = label if is_better else labels[example]
            best[example] = scores[label, example] if is_better else best[example]
    return labels


@compiled
def _probabilities(scores: Array, count: int, scale: float) -> Array:
    result = np.empty((count, len(scores)), np.float64)
    for example in range(count):
        for label in range(len(scores)):
            result[example, label] = scores[label, example] * scale
        normalise(result[example])
    return result


@compiled
def _train(
    values: Array, squares: Array, known: Array, codes: Array, labels: Array, order: Array,
    parts: Array, starts: Array, count: int, rate: float, dropout: float,
) -> None:  # fmt: skip
    scores = np.empty(len(starts) - 1, np.float64)
    mask = mask_of(values)
    slots = np.empty(codes.shape[1], np.uint64)
    sums = np.empty(-(-count // 32) * 32, np.float32)
    seen = slots.copy()
    for turn in range(len(order)):
        example = order[turn]
        kept = 0
        for feature in range(len(slots)):
            if not is_dropped(turn * 1009 + feature, dropout):
                slots[kept] = slot(codes[example, feature], mask)
                kept += 1
        met = 0
        for feature in range(kept):
            seen[met] = slots[feature]
            met += is_known(known, slots[feature])
        _add_rows(values, seen, met, sums)
        for label in range(len(scores)):
            total = np.float32(0)
            for index in range(starts[label], starts[label + 1]):
                total += sums[parts[index]]
            scores[label] = total
        normalise(scores)
        scores[labels[example]] -= 1
        for part in range(count):
            sums[part] = 0
        for label in range(len(scores)):
            if abs(scores[label]) > NEGLIGIBLE / 20:
                for index in range(starts[label], starts[label + 1]):
                    sums[parts[index]] -= scores[label]
        if -scores[labels[example]] > 5 * NEGLIGIBLE:
            for feature in range(kept):
                make_known(known, slots[feature])
                seen[feature] = slots[feature]
            met = kept
        for part in range(count):
            if abs(sums[part]) > 5 * NEGLIGIBLE:
                for feature in range(met):
                    place = np.int64(seen[feature]) + part
                    step(values, squares, place, np.float64(sums[part]), rate)
