"""Earley's parser, with the chart as a textbook shows it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice
from math import log
from typing import NamedTuple

from treewright.proposals.grammars.grammar import Derivation, Grammar, Parse, Parsing, Rule

_HEADINGS = ("Span", "Item", "By")


class EarleyItem(NamedTuple):
    """A dotted rule, and the place where it starts."""

    rule: Rule
    dot: int
    start: int

    def __str__(self) -> str:
        right = self.rule.right
        return " ".join([self.rule.left, "→", *right[: self.dot], "•", *right[self.dot :]])


class _Chart:
    """Earley's chart, filled for at most so many `steps`."""

    def __init__(self, grammar: Grammar, leaves: Sequence[Sequence[str]], steps: int) -> None:
        self._grammar = grammar
        self._leaves = leaves
        self.steps = steps
        self.cells: list[dict[EarleyItem, str]] = [{} for _ in range(len(leaves) + 1)]
        self._waiting: dict[tuple[str, int], list[EarleyItem]] = defaultdict(list)
        self._complete: dict[tuple[str, int, int], list[Rule]] = defaultdict(list)
        self.cells[0][EarleyItem(Rule("γ ", (grammar.start,)), 0, 0)] = "start"
        for end in range(len(self.cells)):
            agenda = list(self.cells[end])
            for item in agenda:
                self.steps -= 1
                if self.steps < 0:
                    return
                for new, action in self._following(item, end):
                    if new not in self.cells[end]:
                        self.cells[end][new] = action
                        agenda.append(new)

    def _following(self, item: EarleyItem, end: int) -> Iterator[tuple[EarleyItem, str]]:
        rule, dot, start = item
        if dot == len(rule.right):
            self._complete[rule.left, start, end].append(rule)
            for waiting in self._waiting[rule.left, start]:
                yield waiting._replace(dot=waiting.dot + 1), "complete"
            return
        symbol = rule.right[dot]
        advanced = EarleyItem(rule, dot + 1, start)
        if end < len(self._leaves) and symbol in self._leaves[end]:
            self.cells[end + 1].setdefault(advanced, "scan")
        if not self._waiting[symbol, end]:
            for expansion in self._grammar.expansions.get(symbol, ()):
                yield EarleyItem(expansion, 0, end), "predict"
        self._waiting[symbol, end].append(item)
        if (symbol, end, end) in self._complete:  # it was found empty before this item came
            yield advanced, "complete"

    def parses(
        self, symbol: str, start: int, end: int, above: tuple[object, ...]
    ) -> Iterator[Parse]:
        if end == start + 1 and symbol in self._leaves[start]:
            yield Parse(Derivation(symbol, (), start), 0.0)
        key = (symbol, start, end)
        if key in above:
            return
        for rule in self._complete.get(key, ()):
            item = EarleyItem(rule, len(rule.right), start)
            for children, score in self._children(item, end, (*above, key)):
                yield Parse(Derivation(symbol, children), score + log(rule.probability))

    def _children(
        self, item: EarleyItem, end: int, above: tuple[object, ...]
    ) -> Iterator[tuple[tuple[Derivation, ...], float]]:
        self.steps -= 1
        if item.dot == 0:
            yield (), 0.0
            return
        earlier = item._replace(dot=item.dot - 1)
        for split in range(item.start, end + 1):
            if earlier in self.cells[split] and self.steps >= 0:
                for last, score in self.parses(item.rule.right[earlier.dot], split, end, above):
                    for others, rest in self._children(earlier, split, above):
                        yield (*others, last), score + rest


def earley(grammar: Grammar, leaves: Sequence[Sequence[str]], most: int, steps: int) -> Parsing:
    chart = _Chart(grammar, leaves, steps)
    parses = list(islice(chart.parses(grammar.start, 0, len(leaves), ()), most))
    trace = [
        (f"{item.start}–{end}", " ".join(str(item).split()), action)
        for end, cell in enumerate(chart.cells)
        for item, action in cell.items()
    ]
    return Parsing(parses, _HEADINGS, trace, stopped=chart.steps < 0)
