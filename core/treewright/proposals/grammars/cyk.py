"""Probabilistic CYK: the chart, the sentence's probability, and its trees from the best on."""

from __future__ import annotations

import heapq
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import count, islice
from math import log
from typing import Any

import numpy as np

from treewright.arrays import Array
from treewright.compiled import compiled
from treewright.errors import TreewrightError
from treewright.proposals.grammars.binary import BinaryGrammar
from treewright.proposals.grammars.grammar import Derivation, Parse

LONGEST = 120
_SCALE = 30.0  # for each word, which keeps sums of probabilities within a float's range
_MOST_STEPS = 200_000
ChartItem = tuple[int, int, int]
"""A symbol, and where it starts and ends."""


class Chart:
    """The filled CYK chart of one sentence.

    `leaves` has the symbols that match each word. No phrase may span what is `barred`.
    """

    def __init__(
        self,
        grammar: BinaryGrammar,
        leaves: Sequence[Sequence[str]],
        barred: Sequence[tuple[int, int]] = (),
    ) -> None:
        if len(leaves) > LONGEST:
            raise TreewrightError(f"CYK takes sentences of up to {LONGEST} words.")
        self.grammar = grammar
        self.size = len(leaves)
        self._matches = np.zeros((self.size, len(grammar.symbols)), np.bool_)
        for word, symbols in enumerate(leaves):
            self._matches[word, [grammar.numbers[s] for s in symbols if s in grammar.numbers]] = 1
        self._barred = np.zeros((self.size + 1, self.size + 1), np.bool_)
        for span in barred:
            self._barred[span] = True
        self._cells, self._symbols, self._best, self._sums = _filled(
            self._matches, self._barred, grammar.is_phrase, *grammar.binaries, *grammar.unaries
        )
        self._ways = cache(self._sorted_ways)

    def cell(self, start: int, end: int) -> dict[str, float]:
        """The best log probability of each category or tag over this span."""
        rows = slice(*self._cells[start, end])
        pairs = zip(self._symbols[rows].tolist(), self._best[rows].tolist(), strict=True)
        return {self.grammar.symbols[s]: best for s, best in pairs if self.grammar.is_phrase[s]}

    @property
    def log_probability(self) -> float | None:
        """The sentence's log probability, or `None` if it has no parse."""
        row = _find(self._cells, self._symbols, 0, 0, self.size)
        return None if row < 0 else log(self._sums[row] or 5e-324) - self.size * log(_SCALE)

    def parses(self, most: int) -> list[Parse]:
        return list(islice(self._derivations((0, 0, self.size)), most))

    def fragments(self) -> Derivation:
        """For a sentence without a parse: the fewest pieces that cover it, and the likeliest."""
        best: list[tuple[float, list[Any]]] = [(0.0, [])]
        for end in range(1, self.size + 1):
            best.append((best[-1][0] - 1000, [*best[-1][1], None]))
            for start in range(end - 1):
                for symbol, score in self.cell(start, end).items():
                    if (total := best[start][0] + score - 1000) > best[end][0]:
                        item = (self.grammar.numbers[symbol], start, end)
                        best[end] = (total, [*best[start][1], item])
        pieces = (
            parse for item in best[-1][1] if item for parse in islice(self._derivations(item), 1)
        )
        return Derivation("@", tuple(piece.derivation for piece in pieces))

    def _sorted_ways(self, item: ChartItem) -> list[tuple[float, list[ChartItem] | None]]:
        """Each way to derive an item: its score, and its parts or `None` for a word."""
        (symbol, start, end) = item
        grammar = self.grammar
        rows = slice(grammar.starts[symbol], grammar.starts[symbol + 1])
        if self._barred[start, end] and grammar.is_phrase[symbol]:
            rows = slice(0)
        scores = _scores(
            self._cells, self._symbols, self._best, grammar.empty, grammar.rules[rows],
            grammar.logs[rows], start, end,
        )  # fmt: skip
        ways: list[tuple[float, list[ChartItem] | None]] = []
        if end == start + 1 and self._matches[start, symbol]:
            ways.append((0.0, None))
        for rule, split in np.argwhere(scores > -np.inf).tolist():
            _, first, second = grammar.rules[rows][rule].tolist()
            parts = [(first, start, start + split), (second, start + split, end)]
            ways.append((float(scores[rule, split]), [part for part in parts if part[0] >= 0]))
        return sorted(ways, key=lambda way: -way[0])

    def _derivations(self, top: ChartItem) -> Iterator[Parse]:
        """An item's parses, best first.

        A partial tree is rated by what its choices lose against the best ones. No item is derived
        from itself, so there are finitely many. Lists are linked, for sharing.
        """
        if not self._ways(top):
            return
        order = count(0, -1)  # among equals the newest, which is the nearest to completion
        agenda: list[Any] = [(0.0, 0, 0.0, 0, ((top, ()), None), None)]
        for _ in range(_MOST_STEPS):
            if not agenda:
                return
            loss, _, base, rank, pending, chosen = heapq.heappop(agenda)
            if pending is None:
                yield Parse(self._assembled(chosen), self._ways(top)[0][0] - loss)
                continue
            (item, above), rest = pending
            ways = self._ways(item)
            if rank + 1 < len(ways):
                later = base + ways[0][0] - ways[rank + 1][0]
                heapq.heappush(agenda, (later, next(order), base, rank + 1, pending, chosen))
            parts = ways[rank][1]
            above = (*above, item)
            if not any(part in above for part in parts or ()):
                for part in reversed(parts or ()):
                    rest = ((part, above if part[1:] == item[1:] else ()), rest)
                heapq.heappush(agenda, (loss, next(order), loss, 0, rest, ((item, parts), chosen)))

    def _assembled(self, chosen: Any) -> Derivation:
        stack: list[Derivation] = []
        while chosen:
            ((symbol, start, _), parts), chosen = chosen
            children = tuple(stack.pop() for _ in parts or ())
            word = start if parts is None else -1
            stack.append(Derivation(self.grammar.symbols[symbol], children, word))
        return stack[0]


@compiled
def _find(cells: Array, symbols: Array, symbol: int, start: int, end: int) -> int:
    """The row of a symbol in a span's cell, or -1."""
    first = cells[start, end, 0]
    last = cells[start, end, 1]
    row = first + np.searchsorted(symbols[first:last], symbol)
    return int(row) if row < last and symbols[row] == symbol else -1


@compiled
def _scores(
    cells: Array, symbols: Array, best: Array, empty: Array, rules: Array, logs: Array,
    start: int, end: int,
) -> Array:  # fmt: skip
    """A span's best log probability by each rule, and each place where its second symbol starts."""
    scores = np.empty((len(rules), end - start + 1))
    for rule in range(len(rules)):
        for split in range(start, end + 1):
            score = logs[rule]
            one = rules[rule, 1]
            other = rules[rule, 2]
            for symbol, first, last in ((one, start, split), (other, split, end)):
                if first == last:
                    score += empty[symbol]
                elif score > -np.inf:
                    row = _find(cells, symbols, symbol, first, last)
                    score += best[row] if row >= 0 else -np.inf
            scores[rule, split - start] = score
    return scores


@compiled
def _filled(
    matches: Array, barred: Array, is_phrase: Array,
    starts: Array, seconds: Array, lefts: Array, logs: Array, chances: Array,
    below: Array, above: Array, unary_logs: Array, unary_chances: Array,
) -> tuple[Array, Array, Array, Array]:  # fmt: skip
    """Run CYK, and return the chart.

    Each cell is a run of rows: its symbols in order, their best logarithms, and their sums.
    """
    size, width = matches.shape
    cells = np.zeros((size + 1, size + 1, 2), np.int64)
    used = 0
    symbols = np.zeros(4 * width, np.int64)
    best = np.zeros(4 * width)
    sums = np.zeros(4 * width)
    rows = np.full(width, -1)
    for length in range(1, size + 1):
        for start in range(size - length + 1):
            end = start + length
            top = np.full(width, -np.inf)
            total = np.zeros(width)
            for split in range(start + 1, end):
                for row in range(cells[split, end, 0], cells[split, end, 1]):
                    rows[symbols[row]] = row
                for row in range(cells[start, split, 0], cells[start, split, 1]):
                    for rule in range(starts[symbols[row]], starts[symbols[row] + 1]):
                        other = rows[seconds[rule]]
                        left = lefts[rule]
                        if other >= 0:
                            top[left] = max(top[left], logs[rule] + best[row] + best[other])
                            total[left] += chances[rule] * sums[row] * sums[other]
                for row in range(cells[split, end, 0], cells[split, end, 1]):
                    rows[symbols[row]] = -1
            if length == 1 or barred[start, end]:
                for symbol in range(width):
                    if length == 1 and matches[start, symbol]:
                        top[symbol], total[symbol] = 0, _SCALE
                    elif is_phrase[symbol]:
                        top[symbol], total[symbol] = -np.inf, 0
            is_open = ~is_phrase if barred[start, end] else np.ones(width, np.bool_)
            _close(top, total, is_open, below, above, unary_logs, unary_chances)
            if used + width > len(symbols):
                symbols = np.concatenate((symbols, symbols))
                best = np.concatenate((best, best))
                sums = np.concatenate((sums, sums))
            cells[start, end, 0] = used
            for symbol in range(width):
                if top[symbol] > -np.inf:
                    symbols[used], best[used], sums[used] = symbol, top[symbol], total[symbol]
                    used += 1
            cells[start, end, 1] = used
    return cells, symbols, best, sums


@compiled
def _close(
    top: Array, total: Array, is_open: Array,
    below: Array, above: Array, logs: Array, chances: Array,
) -> None:  # fmt: skip
    """Apply unary rules until they add nothing that counts."""
    fresh = total.copy()
    for _ in range(300):
        added = np.zeros(len(total))
        goes_on = False
        for rule in range(len(below)):
            if is_open[above[rule]]:
                added[above[rule]] += chances[rule] * fresh[below[rule]]
                if logs[rule] + top[below[rule]] > top[above[rule]]:
                    top[above[rule]] = logs[rule] + top[below[rule]]
                    goes_on = True
        for symbol in range(len(total)):
            total[symbol] += added[symbol]
            goes_on |= added[symbol] > 1e-10 * total[symbol]
        if not goes_on:
            return
        fresh = added
