"""A softmax over labels that are made of parts, such as a tag of its categories."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from msgspec import Struct

from treewright.compiled import Array, compiled, integers
from treewright.inference.softmax import normalise
from treewright.proposals.learners.templates import slot
from treewright.proposals.learners.weights import (
    NEGLIGIBLE,
    SPARE,
    Weights,
    is_dropped,
    mask_of,
    shuffled,
    step,
)

_RATE = 0.08
_CAUTION = 0.3
_DROPPED = 0.3


class Classifier(Struct, dict=True):
    """Labels are numbered as they are added. A label scores the sum of its parts."""

    weights: Weights
    labels: list[list[str]] = []

    @classmethod
    def for_examples(cls, count: int, labels: Sequence[list[str]] = ()) -> Classifier:
        return cls(Weights.with_room_for(count * 100, _CAUTION), list(labels))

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
        return np.array(flat, np.uint32), integers(starts), min(len(numbers), SPARE)

    def train(self, codes: Array, labels: Array, passes: int, seed: int = 0) -> None:
        order, weights = shuffled(len(labels), passes, seed), self.weights
        _train(
            weights.values,
            weights.squares,
            codes,
            integers(labels),
            order,
            *self._parts,
            _RATE,
            _DROPPED,
        )

    def probabilities(
        self, codes: Array, allowed: Array | None = None, sharpness: float = 1.0
    ) -> Array:
        """A row for each example. Where a row allows no label, it allows all."""
        if allowed is None:
            allowed = np.ones((0, 0), np.bool_)
        return _probabilities(
            self.weights.values, codes, allowed, *self._parts, sharpness * (1 - _DROPPED)
        )

    def best(self, codes: Array) -> Array:
        pieces = np.array_split(codes, len(codes) // 2000 + 1)
        return np.concatenate([self.probabilities(piece).argmax(axis=1) for piece in pieces])


@compiled
def _score(
    values: Array, slots: Array, parts: Array, starts: Array, sums: Array, scores: Array
) -> None:
    for part in range(len(sums)):
        sums[part] = 0
    for first in slots:
        row = values[first : first + len(sums)]
        for part in range(len(sums)):
            sums[part] += row[part]
    for label in range(len(scores)):
        total = np.float32(0)
        for part in parts[starts[label] : starts[label + 1]]:
            total += sums[part]
        scores[label] = total


@compiled
def _probabilities(
    values: Array,
    codes: Array,
    allowed: Array,
    parts: Array,
    starts: Array,
    count: int,
    scale: float,
) -> Array:
    result = np.empty((len(codes), len(starts) - 1), np.float64)
    slots, sums = np.empty(codes.shape[1], np.int64), np.empty(count, np.float32)
    for example in range(len(codes)):
        for feature in range(len(slots)):
            slots[feature] = slot(codes[example, feature], mask_of(values))
        scores = result[example]
        _score(values, slots, parts, starts, sums, scores)
        for label in range(len(scores)):
            scores[label] *= scale
            if len(allowed) and not allowed[example, label]:
                scores[label] -= 1e4
        normalise(scores)
    return result


@compiled
def _train(
    values: Array, squares: Array, codes: Array, labels: Array, order: Array,
    parts: Array, starts: Array, count: int, rate: float, dropped: float,
) -> None:  # fmt: skip
    scores = np.empty(len(starts) - 1, np.float64)
    slots, sums = np.empty(codes.shape[1], np.int64), np.empty(count, np.float32)
    for turn in range(len(order)):
        example, kept = order[turn], 0
        for feature in range(len(slots)):
            if not is_dropped(turn * 1009 + feature, dropped):
                slots[kept] = slot(codes[example, feature], mask_of(values))
                kept += 1
        _score(values, slots[:kept], parts, starts, sums, scores)
        normalise(scores)
        scores[labels[example]] -= 1
        for part in range(count):
            sums[part] = 0
        for label in range(len(scores)):
            if abs(scores[label]) > NEGLIGIBLE / 20:
                for part in parts[starts[label] : starts[label + 1]]:
                    sums[part] -= scores[label]
        for part in range(count):
            if abs(sums[part]) > 5 * NEGLIGIBLE:
                for first in slots[:kept]:
                    step(values, squares, first + part, np.float64(sums[part]), rate)
