"""Matching a request: its nodes are bound one after another, by joins over a shard's rows."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import pairwise

import numpy as np

from treewright.arrays import Array
from treewright.queries.conditions import Conditions
from treewright.queries.request import (
    Clause,
    Edge,
    FeatureClause,
    Query,
    Relation,
    ValueTest,
    nodes_of,
)
from treewright.queries.shard import Shard

_BLOCK = 50_000  # tuples at a time, which bounds the memory and the wait for a cancel
_ORIGIN = "#origin"
_SENTENCE = "#sentence"
Bound = dict[str, Array]


class Matcher:
    """Finds one query's matches, shard by shard.

    `tick` is called often, and may raise to cancel.
    """

    def __init__(self, request: Query, tick: Callable[[], object] = lambda: None) -> None:
        self.request = request
        self._tick = tick
        self._verdicts: dict[ValueTest, dict[str, bool]] = {}

    def matches(self, shard: Shard, among: Array | None = None, /, **about: str) -> Iterator[Array]:
        """Blocks with a row for each match: its nodes, or with none its sentence's root.

        `among` chooses sentences, and `about` has what holds for all, such as the annotator.
        """
        request = self.request
        conditions = Conditions(shard, self._verdicts, self._tick)
        is_wanted = np.ones(len(shard.roots) - 1, bool) if among is None else among.copy()
        for test in request.of_sentence:
            is_wanted &= conditions.of_sentences(test, about)
        pattern = _Plan(conditions, request.pattern, [], self._tick)
        filters = [
            (_Plan(conditions, c, request.nodes, self._tick), must) for c, must in request.filters
        ]
        for bound in pattern.extended({_SENTENCE: np.flatnonzero(is_wanted)}):
            for plan, must in filters:
                is_found = np.zeros(len(bound[_SENTENCE]), bool)
                for block in plan.extended(bound | {_ORIGIN: np.arange(len(is_found))}):
                    is_found[block[_ORIGIN]] = True
                bound = _kept(bound, is_found == must)
            if len(bound[_SENTENCE]):
                columns = [bound[node] for node in request.nodes] or [shard.roots[bound[_SENTENCE]]]
                yield np.stack(columns, axis=1)[np.lexsort([*columns[::-1], bound[_SENTENCE]])]


def _kept(bound: Bound, chosen: Array) -> Bound:
    return {name: rows[chosen] for name, rows in bound.items()}


class _Plan:
    """The order in which a pattern's nodes are bound, and the rows that each may take."""

    def __init__(
        self,
        conditions: Conditions,
        clauses: list[Clause],
        given: list[str],
        tick: Callable[[], object],
    ) -> None:
        self._conditions = conditions
        self._given = given
        self._tick = tick
        shard = conditions.shard
        self._clauses = clauses
        # Only the governor of an edge may be the technical root.
        governors = {*given, *(c.governor for c in clauses if isinstance(c, Edge))}
        self._allowed = {
            node: ~shard.is_root | (node in governors) for c in clauses for node in nodes_of(c)
        }
        for clause in clauses:
            if isinstance(clause, FeatureClause | Edge) and len(nodes_of(clause)) == 1:
                self._allowed[nodes_of(clause)[0]] &= conditions.of_node(clause)
            elif isinstance(clause, Edge):
                for node, rows in zip(clause[:2], conditions.edges(clause), strict=True):
                    self._allowed[node] &= np.bincount(rows, minlength=len(shard.parent)) > 0
        self._order: list[str] = []
        sizes = {node: rows.sum() for node, rows in self._allowed.items() if node not in given}
        while sizes:
            known = [*given, *self._order]
            # First a node that joins with a bound one, and among those the one with fewest rows.
            costs = {n: (not self._join_keys(n, known), size) for n, size in sizes.items()}
            self._order.append(min(costs, key=costs.__getitem__))
            del sizes[self._order[-1]]

    def _join_keys(self, node: str, known: list[str]) -> tuple[str, Array, Array] | None:
        """A bound node that narrows this one down, with its rows' keys and those of this one's."""
        shard = self._conditions.shard
        for clause in self._clauses:
            if isinstance(clause, Edge) and not clause.is_link:
                ends = clause[:2]
                keys = (np.arange(len(shard.parent)), shard.parent)
            elif isinstance(clause, Relation) and clause.sign == "<":
                ends = (clause.nodes[0], clause.nodes[1])
                keys = shard.bounds[::-1]
            else:
                continue
            for side in (0, 1):
                if ends[side] in known and ends[1 - side] == node:
                    return ends[side], keys[side], keys[1 - side]
        return None

    def extended(self, bound: Bound) -> Iterator[Bound]:
        """Blocks of all the ways to extend these bindings to the whole pattern."""
        for node in self._allowed.keys() & self._given:
            bound = _kept(bound, self._allowed[node][bound[node]])
        return self._from(self._checked(bound, ""), 0)

    def _from(self, bound: Bound, step: int) -> Iterator[Bound]:
        self._tick()
        if not len(bound[_SENTENCE]):
            return
        if step == len(self._order):
            yield bound
            return
        shard = self._conditions.shard
        node = self._order[step]
        rows = np.flatnonzero(self._allowed[node])
        join = self._join_keys(node, list(bound))
        wanted, keys = (
            (join[1][bound[join[0]]], join[2]) if join else (bound[_SENTENCE], shard.sentence)
        )
        rows = rows[np.argsort(keys[rows], kind="stable")]
        first = np.searchsorted(keys[rows], wanted)
        sizes = np.searchsorted(keys[rows], wanted, "right") - first
        cuts = np.flatnonzero(np.diff(np.cumsum(sizes) // _BLOCK)) + 1
        for low, high in pairwise([0, *cuts.tolist(), len(sizes)]):
            counts = sizes[low:high]
            old = np.repeat(np.arange(low, high), counts)
            new = rows[
                first[old] + np.arange(len(old)) - np.repeat(np.cumsum(counts) - counts, counts)
            ]
            is_fit = shard.sentence[new] == bound[_SENTENCE][old]
            for other in (n for n in bound if n[0] != "#" and "$" not in n + node):
                is_fit &= bound[other][old] != new
            block = _kept(bound, old[is_fit]) | {node: new[is_fit]}
            yield from self._from(self._checked(block, node), step + 1)

    def _checked(self, bound: Bound, newest: str) -> Bound:
        """The bindings that pass the clauses which binding the `newest` node has completed."""
        for clause in self._clauses:
            nodes = nodes_of(clause)
            is_due = len(nodes) > 1 and (not newest or newest in nodes) and bound.keys() >= {*nodes}
            if is_due and not isinstance(clause, FeatureClause):
                bound = _kept(bound, self._conditions.hold(clause, [bound[n] for n in nodes]))
        return bound
