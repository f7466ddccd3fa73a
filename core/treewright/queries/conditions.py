"""Each clause of a query as a test of many tuples of rows at once."""

from __future__ import annotations

import operator
import re
from collections.abc import Callable
from functools import reduce

import numpy as np

from treewright.arrays import Array
from treewright.queries.request import (
    ANY,
    AttributeComparison,
    Distance,
    Edge,
    FeatureClause,
    Relation,
    ValueTest,
)
from treewright.queries.shard import Column, Shard
from treewright.treebank.scheme import Role

_SIGNS: dict[str, Callable[[Array, Array | int], Array]] = {
    "=": operator.eq,
    "<>": operator.ne,
    "<": operator.lt,
    ">": operator.gt,
    "<=": operator.le,
    ">=": operator.ge,
}
_SHAPES = ("projective", "cyclic", "tree", "forest")


class Conditions:
    """Evaluates a query's clauses on one shard.

    `verdicts` remembers the tests' answers from shard to shard; `tick` may raise to cancel.
    """

    def __init__(
        self, shard: Shard, verdicts: dict[ValueTest, dict[str, bool]], tick: Callable[[], object]
    ) -> None:
        self.shard = shard
        self._verdicts = verdicts
        self._tick = tick
        self._edges: dict[Edge, tuple[Array, Array]] = {}

    def passing(self, test: ValueTest, column: Column) -> Array:
        """For each row of a column, whether its value passes the test."""
        known = self._verdicts.setdefault(test, {})
        for number, value in enumerate(set(column.values).difference(known)):
            if number % 8 == 7 and test.patterns:
                self._tick()
            known[value] = test.fits(value)
        return column.where(known.__getitem__)

    def of_sentences(self, test: ValueTest, extra: dict[str, str]) -> Array:
        shard = self.shard
        name = test.name.removeprefix("meta.")
        count = len(shard.roots) - 1
        if shape := re.fullmatch(rf"is_(not_)?({'|'.join(_SHAPES)})", name):
            return np.asarray(self._has_shape(shape[2]) != bool(shape[1]))
        if name in extra or name not in shard.meta:
            return np.full(count, test.fits(extra.get(name, "")))
        return self.passing(test, shard.meta[name])

    def _has_shape(self, shape: str) -> Array:
        shard = self.shard

        def count(rows: Array) -> Array:
            return np.bincount(shard.sentence[rows], minlength=len(shard.roots) - 1)

        if shape == "projective":
            return np.asarray(count(shard.has_gap) == 0)
        is_cyclic = np.zeros(len(shard.parent), bool)
        for which, above in shard.climb(np.arange(len(is_cyclic))):
            is_cyclic[which[which == above]] = True
        if shape == "tree":
            is_loose = (shard.parent < 0) & ~shard.is_root & (shard.width != 0)
            return np.asarray(count(is_cyclic | is_loose) == 0)
        return np.asarray((count(is_cyclic) > 0) == (shape == "cyclic"))

    def of_node(self, clause: FeatureClause | Edge) -> Array:
        """For a clause that binds one node: the rows that it allows."""
        rows = np.zeros(len(self.shard.parent), bool)
        if isinstance(clause, Edge):
            governors, dependents = self.edges(clause)
            rows[dependents if clause.governor == ANY else governors] = True
            return rows
        for tests in clause.alternatives:
            passed = (self.passing(test, self.shard.column(test.name)) for test in tests)
            rows |= reduce(operator.and_, passed, ~self.shard.is_root)
        return rows

    def edges(self, edge: Edge) -> tuple[Array, Array]:
        """The governors and the dependents of the edges with a fitting label."""
        if edge not in self._edges:
            shard = self.shard
            if edge.is_link:
                labels = shard.link_labels.over(shard.link_kinds)
                (sources, targets) = shard.link_rows.T
                is_upward = shard.link_kinds.where(("secondary", "enhanced").__contains__)
                ends = np.where(is_upward, targets, sources), np.where(is_upward, sources, targets)
            else:
                labels = shard.column(Role.RELATION)
                ends = shard.parent, np.arange(len(shard.parent))
            fits = ends[0] >= 0
            for test in edge.tests:
                fits &= self.passing(test, _label_part(labels, test.name))
            self._edges[edge] = ends[0][fits], ends[1][fits]
        return self._edges[edge]

    def hold(
        self, clause: Edge | Relation | AttributeComparison | Distance, rows: list[Array]
    ) -> Array:
        """Whether a clause holds for each tuple of nodes.

        `rows` has a column for each of the clause's nodes.
        """
        shard = self.shard
        (start, end) = self.shard.bounds
        one, other = rows[:2]
        if isinstance(clause, Edge):
            governors, dependents = self.edges(clause)
            if clause.is_link:
                return np.isin(one * len(start) + other, governors * len(start) + dependents)
            fitting = np.full(len(start), -1)
            fitting[dependents] = governors
            return np.asarray(fitting[other] == one)
        if isinstance(clause, AttributeComparison):
            return self._compared(clause, one, other)
        if clause.sign == "->>":
            found = np.zeros(len(one), bool)
            for which, above in shard.climb(other):
                found[which[above == one[which]]] = True
            return found
        is_placed = reduce(operator.and_, (start[row] <= end[row] for row in rows))
        if isinstance(clause, Distance):
            delta = start[other] - start[one]
            held = _SIGNS[clause.sign](delta if clause.is_signed else abs(delta), clause.number)
        elif clause.sign in ("<", "<<"):
            held = _SIGNS["=" if clause.sign == "<" else "<="](end[one], start[other])
        else:
            # An edge from the root starts before the first word.
            places = [start[row] - shard.is_root[row] for row in rows]
            a = np.min(places[:-2], axis=0)
            b = np.max(places[:-2], axis=0)
            c = np.min(places[-2:], axis=0)
            d = np.max(places[-2:], axis=0)
            if clause.sign == "inside":
                held = (c < a) & (b < d) if len(rows) == 3 else (c <= a) & (b <= d)
            elif clause.sign == "><":
                held = ((a < c) & (c < b) & (b < d)) | ((c < a) & (a < d) & (d < b))
            else:
                held = (b <= c) | (d <= a)
        return np.asarray(held & is_placed)

    def _compared(self, clause: AttributeComparison, one: Array, other: Array) -> Array:
        if "__id__" in clause.names:
            return _SIGNS[clause.sign](one, other)
        left, right = map(self.shard.column, clause.names)
        ranks = {v: n for n, v in enumerate(sorted({*left.values, *right.values}, key=_numeric))}
        a, b = (
            np.array([ranks[value] for value in column.values])[column.codes[rows]]
            for column, rows in ((left, one), (right, other))
        )
        return np.asarray(_SIGNS[clause.sign](a, b) & (a != ranks[""]) & (b != ranks[""]))


def _numeric(value: str) -> tuple[float, str]:
    return float(value) if re.fullmatch(r"-?[0-9]+(\.[0-9]+)?", value) else 0, value


def _label_part(labels: Column, name: str) -> Column:
    """One part of each edge label: `nsubj:pass@x` has the parts `1`, `2` and `deep`."""

    def part(label: str) -> str:
        surface, _, deep = label.partition("@")
        parts = {str(number): part for number, part in enumerate(surface.split(":"), 1)}
        return (parts | {"deep": deep}).get(name, "")

    return labels if name == "label" else labels.mapped(part)
