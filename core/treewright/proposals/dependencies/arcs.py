"""The first pass of parsing: a score for every arc, from its two ends and what lies between."""

from __future__ import annotations

import numpy as np

from treewright.arrays import Array
from treewright.compiled import compiled, integers
from treewright.inference.trees import marginals
from treewright.proposals.learners.templates import Templates, slot
from treewright.proposals.learners.weights import (
    NEGLIGIBLE,
    Weights,
    is_dropped,
    is_known,
    make_known,
    mask_of,
    step,
)
from treewright.proposals.words import AGREEING, WORD_FACTS

# Each line is a term about the head, one about the dependent, and one about the stretch.
_LINES = """
    w.tag / w.tag /              | w.fine / w.fine /          | w.cased / w.cased /
    w.word / w.tag /             | w.tag / w.word /           | w.lemma / w.lemma /
    w.lemma / w.cased /          | w.cased / w.lemma /        | w.fine / w.word /
    w.full / w.tag /             | w.tag / w.full /           | w.end2 / w.end2 /
    w.end3 w.tag / w.tag /       | w.tag / w.end3 w.tag /     | w.shape w.tag / w.shape w.tag /
    w.word / /  | w.fine / /     | / w.word /  | / w.fine /   | / /
    w.tag w+1.tag / w-1.tag w.tag /   | w-1.tag w.tag / w-1.tag w.tag /
    w.tag w+1.tag / w.tag w+1.tag /   | w-1.tag w.tag / w.tag w+1.tag /
    w.tag w+1.tag / w.tag /      | w-1.tag w.tag / w.tag /
    w.tag / w-1.tag w.tag /      | w.tag / w.tag w+1.tag /
    w-1.word w.tag / w.tag /     | w.tag / w-1.word w.tag /
    w.tag w+1.word / w.tag /     | w.tag / w.tag w+1.word /
    w.fine w+1.fine / w.fine /   | w-1.fine w.fine / w.fine /
    w.tag / w-2.tag w-1.tag w.tag /   | w-2.tag w-1.tag w.tag / w.tag /
    w.tag / w.tag / punctuation  | w.tag / w.tag / like_head  | w.tag / w.tag / like_dependent
    w.fine / w.word / like_head  | w.cased / w.cased / all    | w.tag / w.tag / agreement
    w.tag / w.fine / agreement   | / / agreement              | / w.tag / all
"""
_STRETCHES = ("", "punctuation", "like_head", "like_dependent", "all", "agreement")
_PARTS = [
    [part.strip() for part in template.split("/")]
    for line in _LINES.strip().split("\n")
    for template in line.split("|")
]
# The two ends must not hash alike, hence the second name for the word.
_HEADS = Templates([head for head, _, _ in _PARTS], ["w"], WORD_FACTS)
_DEPENDENTS = Templates(
    [
        dependent.replace("w.", "d.").replace("w+", "d+").replace("w-", "d-")
        for _, dependent, _ in _PARTS
    ],
    ["d"],
    WORD_FACTS,
)
_KINDS = integers([_STRETCHES.index(stretch) for _, _, stretch in _PARTS])
_PLAIN = int(np.flatnonzero(_KINDS)[0])  # the templates without a stretch come first
_TAG, _PUNCTUATION, _CASE = map(WORD_FACTS.index, ("tag", "punctuation", AGREEING[0]))
_AGREEING = len(AGREEING)
_BETWEEN = 16  # at most so many different tags between the ends count
_LEARNING_RATE = 0.06
_INITIAL_SQUARES = 0.3
_DROPOUT = 0.2
_MARGIN = 1.0
_NEW_FEATURE_ERROR = 0.1  # a smaller error does not bring in a new feature


def new_arc_weights(words: int) -> Weights:
    return Weights.with_room_for(words * 100, _INITIAL_SQUARES)


def arc_scores(weights: Weights, facts: Array) -> Array:
    ends = _HEADS.of_words(facts), _DEPENDENTS.of_words(facts)
    return _scores(weights.values, weights.known, facts, *ends, _KINDS, -1) * (1 - _DROPOUT)


def train_arcs(weights: Weights, facts: Array, heads: Array, single_root: bool, turn: int) -> None:
    """Take one gradient step towards the true tree, against all others."""
    ends = _HEADS.of_words(facts), _DEPENDENTS.of_words(facts)
    scores = _scores(weights.values, weights.known, facts, *ends, _KINDS, turn)
    true_arcs = np.arange(1, len(heads)), heads[1:]
    scores[true_arcs] -= _MARGIN
    gradients = -marginals(scores, single_root)
    gradients[true_arcs] += 1
    _update(
        *weights.arrays, facts, *ends, _KINDS, turn, gradients, _LEARNING_RATE, _NEW_FEATURE_ERROR
    )


@compiled
def distance_band(head: int, dependent: int) -> int:
    """An arc's length in one of nine bands, negative if the head is on the left; 0 for the root."""
    if head == 0:
        return 0
    gap = abs(head - dependent)
    if gap < 6:
        band = gap
    elif gap < 8:
        band = 6
    elif gap < 12:
        band = 7
    elif gap < 20:
        band = 8
    else:
        band = 9
    return band if head > dependent else -band


@compiled
def agreement(facts: Array, head: int, dependent: int) -> int:
    """How two words agree: a ternary digit for each category, for unknown, equal or different."""
    pattern = 0
    for column in range(_CASE, _CASE + _AGREEING):
        mine = facts[dependent, column]
        theirs = facts[head, column]
        if mine == 0 or theirs == 0:
            digit = 0
        elif mine == theirs:
            digit = 1
        else:
            digit = 2
        pattern = 3 * pattern + digit
    return pattern


@compiled
def _slots(
    facts: Array, of_heads: Array, of_dependents: Array, kinds: Array, turn: int,
    d: int, mask: int, wanted: Array, slots: Array, counts: Array,
) -> None:  # fmt: skip
    """Where the weights are for each `wanted` head of `d`. Training turns drop templates.

    A slot holds a feature's weight for this direction; those for each distance follow it.
    """
    size = len(facts)
    width = len(kinds)
    tags = np.empty(size, np.int64)
    often = np.empty(size, np.int64)
    stretch = np.zeros(6, np.int64)
    kept = np.empty(width, np.bool_)
    for template in range(width):
        kept[template] = turn < 0 or not is_dropped((turn * 1009 + d) * 1009 + template, _DROPOUT)
    for direction in (-1, 1):
        different = marks = 0
        for h in range(d + direction, size if direction > 0 else -1, direction):
            like_head = like_dependent = 0
            met = different
            for index in range(different):
                if tags[index] == facts[h, _TAG]:
                    like_head = often[index]
                    met = index
                if tags[index] == facts[d, _TAG]:
                    like_dependent = often[index]
            if wanted[h]:
                stretch[1], stretch[2] = min(marks, 3), min(like_head, 3)
                stretch[3] = min(like_dependent, 3)
                stretch[4] = min(marks, 2) + 3 * min(like_head, 2) + 9 * min(like_dependent, 1)
                stretch[5] = agreement(facts, h, d)
                side = (direction if h else 0) * 0x1F3D5B79A1C3
                for template in range(_PLAIN):
                    code = of_heads[h, template] + of_dependents[d, template] + side
                    slots[h, template] = slot(code, mask) if kept[template] else mask
                for template in range(_PLAIN, width):
                    code = of_heads[h, template] + of_dependents[d, template] + side
                    code += stretch[np.uint64(kinds[template])] * 0x51ED270B9
                    slots[h, template] = slot(code, mask) if kept[template] else mask
                counts[h] = width + min(different, _BETWEEN)
                for index in range(min(different, _BETWEEN)):
                    code = of_heads[h, 0] + of_dependents[d, 0] + side + tags[index] * 0x2F0B4C47D
                    slots[h, width + index] = slot(code, mask)
            if met == different:
                tags[met], often[met] = facts[h, _TAG], 0
                different += 1
            often[met] += 1
            marks += facts[h, _PUNCTUATION]


@compiled
def _scores(
    values: Array, known: Array, facts: Array, of_heads: Array, of_dependents: Array,
    kinds: Array, turn: int,
) -> Array:  # fmt: skip
    size = len(facts)
    width = len(kinds)
    mask = mask_of(values)
    scores = np.zeros((size, size), np.float64)
    wanted = np.ones(size, np.bool_)
    slots = np.empty((size, width + _BETWEEN), np.uint32)
    counts = np.zeros(size, np.int64)
    found = np.empty((size * width, 2), np.uint32)
    ends = np.zeros(size + 1, np.uint32)
    weights = np.empty(size * width, np.float32)
    for d in range(1, size):
        _slots(facts, of_heads, of_dependents, kinds, turn, d, mask, wanted, slots, counts)
        count = np.uint64(0)
        for h in range(size):
            band = np.uint32(1 + abs(distance_band(h, d)))
            for index in range(width if h != d else 0):
                found[count, 0], found[count, 1] = slots[h, index], slots[h, index] + band
                count += np.uint64(is_known(known, slots[h, index]))
            ends[h + 1] = count
        # One long loop lets the processor fetch many weights at a time.
        for index in range(count):
            weights[index] = values[found[index, 0]] + values[found[index, 1]]
        for h in range(size):
            total = np.float32(0)
            for index in range(ends[h], ends[h + 1]):
                total += weights[index]
            for index in range(np.uint64(width), np.uint64(counts[h] if h != d else 0)):
                total += values[slots[h, index]]
            scores[d, h] = total
    return scores


@compiled
def _update(
    values: Array, squares: Array, known: Array, facts: Array, of_heads: Array,
    of_dependents: Array, kinds: Array, turn: int, gradients: Array, rate: float,
    new_feature_error: float,
) -> None:  # fmt: skip
    size = len(facts)
    width = len(kinds)
    mask = mask_of(values)
    wanted = np.empty(size, np.bool_)
    slots = np.empty((size, width + _BETWEEN), np.uint32)
    counts = np.zeros(size, np.int64)
    for d in range(1, size):
        for h in range(size):
            wanted[h] = h != d and abs(gradients[d, h]) > 2 * NEGLIGIBLE
        _slots(facts, of_heads, of_dependents, kinds, turn, d, mask, wanted, slots, counts)
        for h in range(size):
            band = 1 + abs(distance_band(h, d))
            for index in range(counts[h] if wanted[h] else 0):
                first = np.int64(slots[h, index])
                # `mask` stands for a dropped feature, and is never known.
                if first != mask and (
                    abs(gradients[d, h]) > new_feature_error or is_known(known, first)
                ):
                    make_known(known, first)
                    step(values, squares, first, gradients[d, h], rate)
                    if index < width:
                        step(values, squares, first + band, gradients[d, h], rate)
