"""The statistical aligner: a hidden Markov model in each direction, trained to agree."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import chain
from string import punctuation

import numpy as np

from treewright.arrays import Array
from treewright.compiled import compiled, integers

LONGEST = 400  # words; a longer sentence gets no links
_LONGEST_LEARNED = 120
_MOST_CELLS = 25_000_000
_SIMPLE_PASSES = 4
_MARKOV_PASSES = 4
_NULL = 0.15
_JUMPS = 8
_ALIKE = 2.0
Forms = Sequence[str]


class WordAligner:
    """A word alignment model, trained by EM on the given sentence pairs.

    The less text there is, the more of a word's ending is cut off.
    """

    def __init__(
        self,
        pairs: Sequence[tuple[Forms, Forms]],
        progress: Callable[[int, int], None] = lambda *_: None,
    ) -> None:
        pairs = [pair for pair in pairs if all(0 < len(side) <= _LONGEST_LEARNED for side in pair)]
        pairs = pairs[:: sum(len(a) * len(b) for a, b in pairs) // _MOST_CELLS + 1]
        if len(pairs) < 1000:
            self._letters = 4
        elif len(pairs) < 10_000:
            self._letters = 5
        else:
            self._letters = 8
        self._numbers: dict[str, int] = {}
        sides = [
            self._number_stems(list(chain.from_iterable(p[n] for p in pairs)), True) for n in (0, 1)
        ]
        starts = [integers(np.cumsum([0, *(len(pair[n]) for pair in pairs)])) for n in (0, 1)]
        corpus = sides[0], sides[1], starts[0], starts[1]
        self._size = size = len(self._numbers) + 1
        self._keys, cells = np.unique(_cell_keys(*corpus, size), return_inverse=True)
        ends = np.stack(np.divmod(self._keys, size))
        # Names and numbers are spelled alike.
        bonus = _ALIKE * (ends[0] == ends[1])
        self._translation_table = np.ones((2, len(bonus))) + bonus
        self._alone = np.ones((2, size))
        self._jumps = np.tile(0.6 ** abs(np.arange(-_JUMPS, _JUMPS + 1) - 1), (2, 1))
        for turn in range(passes := _SIMPLE_PASSES + _MARKOV_PASSES):
            progress(turn, passes)
            counts, alone, jumps = _expected(
                integers(cells),
                *corpus,
                self._translation_table,
                self._alone,
                self._jumps,
                turn >= _SIMPLE_PASSES,
            )
            counts += bonus + 1e-7
            totals = [np.bincount(end, counts, size)[end] + 0.3 for end in ends]
            self._translation_table = counts / np.array(totals)
            self._alone = alone / alone.sum(axis=1)[:, None]
            if turn >= _SIMPLE_PASSES:
                self._jumps = jumps

    def _number_stems(self, words: Forms, is_learning: bool = False) -> Array:
        """The numbers of the words' stems. An unknown one is 0, or is added if `is_learning`."""
        numbers = self._numbers
        stems = {
            word: (word.strip(punctuation) or word).lower()[: self._letters]
            for word in dict.fromkeys(words)
        }
        if is_learning:
            for stem in stems.values():
                numbers.setdefault(stem, len(numbers) + 1)
        own = {word: numbers.get(stem, 0) for word, stem in stems.items()}
        return integers(list(map(own.__getitem__, words)))

    def link_probabilities(self, source: Forms, target: Forms) -> Array:
        """The probability of each link, by source word and target word."""
        if not (len(self._keys) and 0 < len(source) <= LONGEST and 0 < len(target) <= LONGEST):
            return np.zeros((len(source), len(target)))
        one = self._number_stems(source)
        other = self._number_stems(target)
        keys = one[:, None] * self._size + other
        places = np.minimum(np.searchsorted(self._keys, keys), len(self._keys) - 1)
        is_new = (one == 0)[:, None] & (other == 0)
        unseen = np.where(
            np.array(source, object)[:, None] == np.array(target, object), 0.5, 1e-7 + 1e-3 * is_new
        )
        there, back = np.where(
            self._keys[places] == keys, self._translation_table[:, places], unseen
        )
        spare = np.zeros(self._jumps.shape[1])
        forward = _posteriors(there, self._alone[0, other], self._jumps[0], True, spare)
        backward = _posteriors(
            np.ascontiguousarray(back.T), self._alone[1, one], self._jumps[1], True, spare
        )
        return np.asarray((forward + backward.T) / 2)


@compiled
def _cell_keys(source: Array, target: Array, starts: Array, others: Array, size: int) -> Array:
    keys = np.empty((np.diff(starts) * np.diff(others)).sum(), np.int64)
    cell = 0
    for pair in range(len(starts) - 1):
        for one in source[starts[pair] : starts[pair + 1]]:
            for other in target[others[pair] : others[pair + 1]]:
                keys[cell] = one * size + other
                cell += 1
    return keys


@compiled
def _expected(
    cells: Array, source: Array, target: Array, starts: Array, others: Array,
    translation_table: Array, alone: Array, jumps: Array, is_markov: bool,
) -> tuple[Array, Array, Array]:  # fmt: skip
    """The counts of links that both directions believe in, of lone words, and of jumps."""
    counts = np.zeros(translation_table.shape[1])
    lone = np.full(alone.shape, 1e-3)
    jumped = np.ones(jumps.shape)
    first = 0
    for pair in range(len(starts) - 1):
        one = source[starts[pair] : starts[pair + 1]]
        other = target[others[pair] : others[pair + 1]]
        there = np.empty((len(one), len(other)))
        back = np.empty((len(other), len(one)))
        for i in range(len(one)):
            for j in range(len(other)):
                cell = cells[first + i * len(other) + j]
                there[i, j], back[j, i] = translation_table[0, cell], translation_table[1, cell]
        there = _posteriors(there, alone[0][other], jumps[0], is_markov, jumped[0])
        back = _posteriors(back, alone[1][one], jumps[1], is_markov, jumped[1])
        for i in range(len(one)):
            lone[1, one[i]] += max(1 - back[:, i].sum(), 0)
            for j in range(len(other)):
                counts[cells[first + i * len(other) + j]] += there[i, j] * back[j, i]
        for j in range(len(other)):
            lone[0, other[j]] += max(1 - there[:, j].sum(), 0)
        first += len(one) * len(other)
    return counts, lone, jumped


@compiled
def _posteriors(
    emitted: Array, alone: Array, jumps: Array, is_markov: bool, jumped: Array
) -> Array:
    """The probability that each word (column) comes from each word of the other side (row).

    With `is_markov`, the expected jumps are added to `jumped`. A word that comes from none keeps
    the model's place.
    """
    size, length = emitted.shape
    result = np.empty((size, length))
    if not is_markov:
        for j in range(length):
            for i in range(size):
                result[i, j] = emitted[i, j] / (1 + 4 * abs((i + 0.5) / size - (j + 0.5) / length))
            result[:, j] /= result[:, j].sum() + _NULL * size * alone[j] / 2
        return result
    moves = np.empty((size + 1, size))  # row 0 is before the first word
    for old in range(size + 1):
        for new in range(size):
            far = max(abs(new + 1 - old) - _JUMPS, 0)
            moves[old, new] = jumps[min(max(new + 1 - old, -_JUMPS), _JUMPS) + _JUMPS] / (
                3 + far if far else 1
            )
        moves[old] *= (1 - _NULL) / moves[old].sum()
    ahead = np.zeros((length + 1, size + 1))
    scales = np.empty(length)
    ahead[0, 0] = 1
    for j in range(length):
        result[:, j] = 0
        for old in range(size + 1):
            for new in range(size):
                result[new, j] += ahead[j, old] * moves[old, new]
            ahead[j + 1, old] = ahead[j, old] * _NULL * alone[j]
        for new in range(size):
            result[new, j] *= emitted[new, j]
            ahead[j + 1, new + 1] += result[new, j]
        scales[j] = ahead[j + 1].sum()
        ahead[j + 1] /= scales[j]
    behind = np.ones(size + 1)
    onward = np.empty(size)
    for j in range(length - 1, -1, -1):
        for new in range(size):
            result[new, j] *= behind[new + 1] / scales[j]
            onward[new] = emitted[new, j] * behind[new + 1] / scales[j]
        for old in range(size + 1):
            behind[old] *= _NULL * alone[j] / scales[j]
            for new in range(size):
                share = moves[old, new] * onward[new]
                behind[old] += share
                if abs(new + 1 - old) <= _JUMPS:
                    jumped[new + 1 - old + _JUMPS] += ahead[j, old] * share
    return result
