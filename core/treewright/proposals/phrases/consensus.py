"""Each phrase's probability, from many trees drawn at random, and the phrases that they agree on.

A phrase rests on several arcs and levels at once, so no single score rates it.
"""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from treewright.arrays import Array
from treewright.compiled import compiled
from treewright.inference.softmax import normalise
from treewright.inference.trees import FORBIDDEN, best_tree
from treewright.treebank.reshaping import has_gap

_DRAWS, _WORK = 120, 2_000_000  # very long sentences get fewer draws
_THRESHOLD = 0.32  # less likely phrases cost more corrections than they save
_REJECTED_WEIGHT = 0.1  # what a tree with a rejected phrase still counts


class CandidateArcs(NamedTuple):
    """The arcs worth drawing. `chances[arc, level, category]` describes the phrase it is in."""

    dependents: Array
    heads: Array
    scores: Array
    chances: Array


class Bracket(NamedTuple):
    """A phrase that the drawn trees agree on.

    `words` is a bit set over the words' numbers, and `votes` rates the categories.
    """

    words: int
    head: int
    probability: float
    votes: Array


def agreed_brackets(
    arcs: CandidateArcs, is_open: Array, rejected: Collection[int], continuous: bool
) -> list[Bracket]:
    """Phrases that fit one tree, smallest first. Only open words' arcs make new phrases."""
    draws = max(10, min(_DRAWS, _WORK // len(is_open) ** 2))
    sets, origins, votes = _drawn(*arcs, is_open, continuous, draws)
    keys = sets.view(f"V{sets.shape[1]}").ravel()
    _, firsts, kinds = np.unique(keys, return_index=True, return_inverse=True)
    weights = np.ones(draws)
    for words in rejected:
        is_it = keys == np.void(words.to_bytes(sets.shape[1], "little"))
        weights[origins[is_it, 0]] *= _REJECTED_WEIGHT
    shares = weights[origins[:, 0]] / weights.sum()
    chances = np.bincount(kinds, shares)
    chosen: list[Bracket] = []
    for kind in np.argsort(-chances, kind="stable")[: np.count_nonzero(chances > _THRESHOLD)]:
        words = int.from_bytes(keys[firsts[kind]].tobytes(), "little")
        rows = kinds == kind
        if words in rejected or (continuous and has_gap(words)):
            continue
        if all(words & other.words in (0, words, other.words) for other in chosen):
            head = int(np.bincount(origins[rows, 1]).argmax())
            chance = min(chances[kind], 1)
            chosen.append(Bracket(words, head, float(chance), shares[rows] @ votes[rows] / chance))
    return sorted(chosen, key=lambda bracket: bracket.words.bit_count())


@compiled
def _drawn(
    dependents: Array, heads: Array, scores: Array, chances: Array,
    is_open: Array, continuous: bool, draws: int,
) -> tuple[Array, Array, Array]:  # fmt: skip
    """For every phrase of every draw: its words as bits, its draw and head, and its votes."""
    np.random.seed(0)
    size = len(is_open)
    count = 0
    sets = np.zeros((draws * size, size // 8 + 1), np.uint8)
    origins = np.zeros((len(sets), 2), np.int64)
    votes = np.zeros((len(sets), chances.shape[2]))
    noisy = np.full((size, size), FORBIDDEN)
    arc_of = np.zeros((size, size), np.int64)
    of_levels = chances.sum(axis=2)
    logs = np.log(chances + 1e-6)
    for draw in range(draws):
        for arc in range(len(heads)):
            noisy[dependents[arc], heads[arc]] = scores[arc] + np.random.gumbel(0.0, 1.0)
            arc_of[dependents[arc], heads[arc]] = arc
        tree = best_tree(noisy, False)
        levels = _drawn_levels(tree, arc_of, of_levels, is_open, continuous)
        below = np.zeros((size, sets.shape[1]), np.uint8)
        for head in _bottom_up(tree):
            below[head, head // 8] |= 1 << head % 8
            for level in range(chances.shape[1]):
                is_phrase = False
                for word in range(1, size):
                    if tree[word] != head or levels[word] != level:
                        continue
                    is_phrase = level > 0
                    for byte in range(below.shape[1]):
                        below[head, byte] |= below[word, byte]
                    if is_phrase:
                        for category in range(votes.shape[1]):
                            votes[count, category] += logs[arc_of[word, head], level, category]
                if is_phrase:
                    normalise(votes[count])
                    for byte in range(below.shape[1]):
                        sets[count, byte] = below[head, byte]
                    origins[count, 0], origins[count, 1] = draw, head
                    count += 1
    return sets[:count], origins[:count], votes[:count]


@compiled
def _drawn_levels(
    tree: Array, arc_of: Array, of_levels: Array, is_open: Array, continuous: bool
) -> Array:
    """Draw the level at which each word joins its head's phrases.

    It is 0 for the words of settled phrases. Without gaps, levels only rise away from the head.
    """
    levels = np.zeros(len(tree), np.int64)
    for word in range(1, len(tree)):
        left = np.random.random()  # drawn for all words, so that settling one leaves the others
        while is_open[word] and left >= 0 and levels[word] + 1 < of_levels.shape[1]:
            levels[word] += 1
            left -= of_levels[arc_of[word, tree[word]], levels[word]]
    if not continuous:
        return levels
    for step in (1, -1):
        highest = np.zeros(len(tree), np.int64)
        for place in range(1, len(tree)):
            word = place if step > 0 else len(tree) - place
            if is_open[word] and (word - tree[word]) * step > 0:
                levels[word] = highest[tree[word]] = max(levels[word], highest[tree[word]])
    return levels


@compiled
def _bottom_up(tree: Array) -> Array:
    order = np.zeros(len(tree), np.int64)
    count = 1
    for place in range(len(tree)):
        for word in range(1, len(tree)):
            if tree[word] == order[place]:
                order[count] = word
                count += 1
    return order[:0:-1]
