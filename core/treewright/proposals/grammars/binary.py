"""A grammar as arrays of rules with at most two symbols on the right."""

from __future__ import annotations

from math import log

import numpy as np

from treewright.arrays import Array
from treewright.compiled import integers
from treewright.proposals.grammars.grammar import Grammar, is_hidden

_ROUNDS = 200


class BinaryGrammar:
    """A grammar binarised for CYK.

    `rules` has rows of left, first and second symbol, with -1 for none, sorted by the left.

    A rule whose one symbol can be empty counts among the `unaries` too.
    """

    def __init__(self, grammar: Grammar) -> None:
        self.symbols = list(grammar.symbols)
        self.numbers = {symbol: number for number, symbol in enumerate(self.symbols)}
        self._rows: list[tuple[int, int, int, float]] = []
        for rule in grammar.rules:
            self._add(self.numbers[rule.left], rule.right, rule.probability)
        self._rows.sort(key=lambda row: row[0])
        self.rules = integers([row[:3] for row in self._rows])
        self.logs = np.array([log(row[3]) for row in self._rows])
        self.starts = self._starts(self.rules[:, 0])
        self.is_phrase = np.array([not is_hidden(symbol) for symbol in self.symbols])
        chances = np.exp(self.logs)
        (lefts, firsts, seconds) = self.rules.T
        self.empty, mass = self._emptiness(chances)
        order = np.flatnonzero(seconds >= 0)
        order = order[np.argsort(firsts[order], kind="stable")]
        self.binaries = (
            self._starts(firsts[order]), integers(seconds[order]), integers(lefts[order]),
            self.logs[order], chances[order],
        )  # fmt: skip
        kept = np.concatenate([firsts, seconds])
        other = np.concatenate([seconds, firsts])
        order = np.flatnonzero((kept >= 0) & (mass[other] > 0))
        self.unaries = (
            integers(kept[order]), integers(np.tile(lefts, 2)[order]),
            (np.tile(self.logs, 2) + self.empty[other])[order],
            (np.tile(chances, 2) * mass[other])[order],
        )  # fmt: skip

    def _add(self, left: int, right: tuple[str, ...], probability: float) -> None:
        while len(right) > 2:
            rest = "@ " + " ".join(right[1:])
            is_known = rest in self.numbers
            if not is_known:
                self.numbers[rest] = len(self.symbols)
                self.symbols.append(rest)
            self._rows.append((left, self.numbers[right[0]], self.numbers[rest], probability))
            if is_known:
                return
            left = self.numbers[rest]
            right = right[1:]
            probability = 1.0
        first, second = [*map(self.numbers.__getitem__, right), -1, -1][:2]
        self._rows.append((left, first, second, probability))

    def _starts(self, symbols: Array) -> Array:
        return integers(np.searchsorted(symbols, np.arange(len(self.symbols) + 1)))

    def _emptiness(self, chances: Array) -> tuple[Array, Array]:
        """Each symbol's best empty tree, as a logarithm, and the sum of all. The last is none's."""
        lefts, firsts, seconds = self.rules.T
        best = np.full(len(self.symbols) + 1, -np.inf)
        mass = np.zeros(len(self.symbols) + 1)
        best[-1] = 0
        mass[-1] = 1
        if not (firsts < 0).any():  # no rule is empty
            return best, mass
        for _ in range(_ROUNDS):
            np.maximum.at(best, lefts, self.logs + best[firsts] + best[seconds])
            sums = np.bincount(lefts, chances * mass[firsts] * mass[seconds], len(self.symbols))
            mass[:-1] = np.minimum(sums, 1)
        return best, mass
