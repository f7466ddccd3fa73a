"""N-gram models with the classical kinds of smoothing.

An n-gram is a row of numbers below the vocabulary's size. Each model gives the probability of a
row's last item after the others, and these add up to one for every history.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial
from itertools import chain
from typing import TYPE_CHECKING, Protocol

import numpy as np

from treewright.errors import TreewrightError

if TYPE_CHECKING:  # importing it loads numba
    from treewright.arrays import Array

_RELIABLE = 5  # Katz trusts counts above this
_HELD_OUT = 10  # every so many-th sentence


class NgramCorpus:
    """Sentences as n-grams. Item 0 pads them, and 1 is any seen fewer than `least` times."""

    def __init__(self, texts: Sequence[Sequence[str]], order: int, least: int = 2) -> None:
        counts = Counter(chain.from_iterable(texts))
        known = (item for item, count in counts.items() if count >= least)
        self.numbers = {item: number for number, item in enumerate(known, 1 + (least > 1))}
        self.size = len(self.numbers) + 1 + (least > 1)
        if self.size**order >= 2**63:
            raise TreewrightError(f"{self.size:,} different items are too many for {order}-grams")
        padding = [0] * (order - 1)
        rows = ([self.numbers.get(item, 1) for item in text] + (padding or [0]) for text in texts)
        items = np.array([*padding, *chain.from_iterable(rows)], np.int64)
        lengths = np.array([len(text) + max(order - 1, 1) for text in texts])
        self.grams = np.lib.stride_tricks.sliding_window_view(items, order)
        self.sentence = np.repeat(np.arange(len(texts)), lengths)
        self.place = np.arange(len(self.grams)) - np.repeat(np.cumsum(lengths) - lengths, lengths)


class NgramModel(Protocol):
    """A smoothed n-gram model."""

    def probabilities(self, grams: Array) -> Array: ...


def _keys(grams: Array, size: int) -> Array:
    return np.asarray(grams @ size ** np.arange(grams.shape[1] - 1, -1, -1, dtype=np.int64))


class _Table:
    """The sum of the amounts for each key."""

    def __init__(self, keys: Array, amounts: Array | None = None) -> None:
        self.keys, which = np.unique(keys, return_inverse=True)
        self.sums = np.bincount(which, amounts, len(self.keys))

    def of(self, keys: Array, default: float = 0) -> Array:
        if not len(self.keys):
            return np.full(len(keys), default)
        places = np.minimum(np.searchsorted(self.keys, keys), len(self.keys) - 1)
        return np.where(self.keys[places] == keys, self.sums[places], default)


class JointModel:
    """A model of n-grams' joint probability: a mass for each seen one, and one for any other."""

    def __init__(self, seen: Array, masses: Array, unseen: float, order: int, size: int) -> None:
        self._masses = _Table(seen, masses)
        self._unseen = unseen
        self._size = size
        self._surplus = _Table(seen // size, masses - unseen)
        self._total = masses.sum() + unseen * (size**order - len(seen))

    def joint(self, grams: Array) -> Array:
        return np.asarray(self._masses.of(_keys(grams, self._size), self._unseen) / self._total)

    def probabilities(self, grams: Array) -> Array:
        keys = _keys(grams, self._size)
        whole = self._surplus.of(keys // self._size) + self._unseen * self._size
        return np.asarray(self._masses.of(keys, self._unseen) / whole)


def lidstone(grams: Array, size: int, added: float | None = None) -> JointModel:
    """Add-λ smoothing. By default λ is the count that an unseen n-gram gets in held-out data."""
    if added is None:
        types, tokens = _classes(*_halves(grams, size), size ** grams.shape[1])
        added = float(max(tokens[0], 1) / max(types[0], 1))
    counts = _Table(_keys(grams, size))
    return JointModel(counts.keys, counts.sums + added, added, grams.shape[1], size)


def _halves(grams: Array, size: int) -> tuple[_Table, _Table]:
    keys = _keys(grams, size)
    return _Table(keys[: len(keys) // 2]), _Table(keys[len(keys) // 2 :])


def _classes(one: _Table, other: _Table, possible: int) -> tuple[Array, Array]:
    """For each count in one half: how many types have it, and their tokens in the other half."""
    length = max(one.sums.max(initial=0), other.sums.max(initial=0)) + 1
    types = np.bincount(one.sums, minlength=length).astype(float)
    types[0] = possible - len(one.keys)
    return types, np.bincount(one.of(other.keys).astype(int), other.sums, length)


def held_out_mass(types: Array, tokens: Array, half: float) -> Array:
    """The probability of one type of each class. One that never recurs gets half a token."""
    return np.asarray(np.maximum(tokens, 0.5) / (np.maximum(types, 1) * half))


def held_out(grams: Array, size: int) -> JointModel:
    """Held-out estimation: the second half rates the n-grams of each count in the first."""
    one, other = _halves(grams, size)
    masses = held_out_mass(*_classes(one, other, size ** grams.shape[1]), len(grams) / 2)
    return JointModel(one.keys, masses[one.sums], masses[0], grams.shape[1], size)


def deleted(grams: Array, size: int) -> JointModel:
    """Deleted estimation.

    Each half is held out in turn; an n-gram has the mean of its two classes.
    """
    (one, other) = _halves(grams, size)
    possible = size ** grams.shape[1]
    types, tokens = np.add(_classes(one, other, possible), _classes(other, one, possible))
    masses = held_out_mass(types, tokens, len(grams) / 2)
    seen = np.union1d(one.keys, other.keys)
    own = (masses[one.of(seen).astype(int)] + masses[other.of(seen).astype(int)]) / 2
    return JointModel(seen, own, masses[0], grams.shape[1], size)


def adjusted_counts(types: Array) -> Array:
    """Good-Turing's r* from the number of types of each count r. Where that has none, r stays."""
    counts = np.arange(len(types))
    following = np.append(types[1:], 0)
    adjusted = (counts + 1) * following / np.maximum(types, 1)
    return np.where(adjusted > 0, adjusted, np.maximum(counts, 0.5 / max(types[0], 1)))


def good_turing(grams: Array, size: int) -> JointModel:
    counts = _Table(_keys(grams, size))
    types = np.bincount(counts.sums, minlength=2).astype(float)
    types[0] = size ** grams.shape[1] - len(counts.keys)
    masses = adjusted_counts(types)
    masses[_RELIABLE + 1 :] = np.arange(_RELIABLE + 1, len(masses))
    return JointModel(counts.keys, masses[counts.sums], masses[0], grams.shape[1], size)


class Katz:
    """Katz's back-off model, with Good-Turing discounts."""

    def __init__(self, grams: Array, size: int) -> None:
        self._size = size
        counts = _Table(_keys(grams, size))
        shorter = grams[:, 1:]
        self._lower = Katz(shorter, size) if shorter.shape[1] > 1 else None
        self._base: NgramModel = self._lower or lidstone(grams[:, -1:], size, 1)
        adjusted = adjusted_counts(np.bincount(counts.sums, minlength=2))[counts.sums]
        is_usable = (counts.sums <= _RELIABLE) & (adjusted < counts.sums)
        # A little is taken from every count, so that each history has something to give.
        kept = np.where(is_usable, adjusted, counts.sums - 0.25)
        histories = counts.keys // size
        seen = kept / _Table(histories, counts.sums).of(histories)
        rows = counts.keys[:, None] // size ** np.arange(grams.shape[1] - 1, -1, -1) % size
        left = 1 - _Table(histories, seen).sums
        room = 1 - _Table(histories, self._below(rows)).sums
        is_full = _Table(histories).sums == size
        seen /= _Table(np.unique(histories), np.where(is_full, 1 - left, 1)).of(histories)
        self._seen = _Table(counts.keys, seen)
        self._alphas = _Table(np.unique(histories), left / np.where(is_full, 1, room))

    def _below(self, grams: Array) -> Array:
        return self._base.probabilities(grams[:, 1:] if self._lower else grams[:, -1:])

    def probabilities(self, grams: Array) -> Array:
        keys = _keys(grams, self._size)
        seen = self._seen.of(keys)
        alphas = self._alphas.of(keys // self._size, 1)
        return np.where(seen > 0, seen, alphas * self._below(grams))


class Interpolation:
    """The uniform distribution and all orders' frequencies, weighted by held-out data."""

    def __init__(self, grams: Array, size: int) -> None:
        self._size = size
        cut = len(grams) * (_HELD_OUT - 1) // _HELD_OUT
        self._count(grams[:cut])
        parts = self._parts(grams[cut:])
        self._weights = np.full(parts.shape[1], 1 / parts.shape[1])
        for _ in range(20):
            shares = parts * self._weights
            sums = (shares / shares.sum(axis=1, keepdims=True)).sum(axis=0) + 1e-3
            self._weights = sums / sums.sum()
        self._count(grams)

    def _count(self, grams: Array) -> None:
        keys = (_keys(grams[:, -n:], self._size) for n in range(1, grams.shape[1] + 1))
        self._tables = [(_Table(each), _Table(each // self._size)) for each in keys]

    def _parts(self, grams: Array) -> Array:
        """Each n-gram's probability under each order, a column for each.

        After an unseen history, an order repeats the one below.
        """
        parts = [np.full(len(grams), 1 / self._size)]
        for order, (counts, histories) in enumerate(self._tables, 1):
            keys = _keys(grams[:, -order:], self._size)
            totals = histories.of(keys // self._size)
            parts.append(np.where(totals > 0, counts.of(keys) / np.maximum(totals, 1), parts[-1]))
        return np.stack(parts, axis=1)

    def probabilities(self, grams: Array) -> Array:
        return np.asarray(self._parts(grams) @ self._weights)


METHODS: dict[str, Callable[[Array, int], NgramModel]] = {
    "laplace": partial(lidstone, added=1),
    "lidstone": lidstone,
    "held-out": held_out,
    "deleted-estimation": deleted,
    "good-turing": good_turing,
    "katz": Katz,
    "interpolation": Interpolation,
}


def perplexities(corpus: NgramCorpus) -> dict[str, float]:
    """The perplexity of each method on every tenth sentence, after learning from the others."""
    is_test = corpus.sentence % _HELD_OUT == _HELD_OUT - 1
    if not is_test.any():
        raise TreewrightError(f"comparing n-gram models needs at least {_HELD_OUT} sentences")
    # A sentence ends once; what pads it further is certain.
    is_scored = corpus.grams[:, -2:].any(axis=1) | (corpus.grams.shape[1] == 1)
    train = corpus.grams[~is_test]
    test = corpus.grams[is_test & is_scored]
    return {
        name: float(np.exp(-np.log(method(train, corpus.size).probabilities(test)).mean()))
        for name, method in METHODS.items()
    }
