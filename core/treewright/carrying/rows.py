"""Merging three versions of a row of tokens, with the sentence ends between them."""

from __future__ import annotations

from collections.abc import Collection
from itertools import pairwise
from typing import TypeVar

from treewright.carrying.sentences import common_subsequence
from treewright.carrying.values import CUT

Value = TypeVar("Value")
Row = list[str]


def three_way(base: Value, preferred: Value, other: Value) -> Value:
    """The value that changed, and the preferred one where both did."""
    return other if preferred == base else preferred


class MergedRow:
    """The tokens and sentence ends, with each run taken from the side that changed it."""

    def __init__(self, base: Row, preferred: Row, other: Row) -> None:
        self._base = base
        self.has_conflict = False
        sides = base, preferred, other
        one, two = (dict(common_subsequence(base, side)) for side in sides[1:])
        shared = [(place, one[place], two[place]) for place in one if place in two]
        row = []
        for starts, ends in pairwise([(-1, -1, -1), *shared, tuple(map(len, sides))]):
            runs = [side[a + 1 : b] for side, a, b in zip(sides, starts, ends, strict=True)]
            row += self._merged_run(*runs) + base[ends[0] : ends[0] + 1]
        self.row = _each_once(row)
        self._settle_cuts(preferred, other)

    def _merged_run(self, base: Row, preferred: Row, other: Row) -> Row:
        if not base != preferred != other != base:
            return three_way(base, preferred, other)
        for recut, reworded in ((preferred, other), (other, preferred)):
            if _tokens(recut) == _tokens(base) != _tokens(reworded):
                is_split = recut.count(CUT) > base.count(CUT) and CUT not in reworded
                return [*reworded, CUT] if is_split else reworded
        self.has_conflict = True
        return preferred

    def _settle_cuts(self, preferred: Row, other: Row) -> None:
        """Where each side has moved sentence ends in its own way, those of one side hold."""
        base, one, two, merged = map(_neighbours, (self._base, preferred, other, self.row))
        pairs = base.keys() & one.keys() & two.keys() & merged.keys()
        changes = [{pair for pair in pairs if side[pair] != base[pair]} for side in (one, two)]
        if changes[0] <= changes[1] or changes[1] <= changes[0]:
            return
        self.has_conflict = True
        tokens = _tokens(self.row)
        self.row = tokens[:1]
        for pair in pairwise(tokens):
            is_cut = one[pair] if pair in pairs else merged[pair]
            self.row += [CUT, pair[1]] if is_cut else [pair[1]]

    def cut_before(self, tokens: Collection[str]) -> None:
        """Let a sentence begin with the first of these tokens."""
        first = next((place for place, token in enumerate(self.row) if token in tokens), 0)
        if first and self.row[first - 1] != CUT:
            self.row.insert(first, CUT)

    def undoes_join_of(self, side: Row) -> bool:
        """Whether two tokens whose sentences this side joined are in different sentences again."""
        base = _neighbours(self._base)
        joined = (
            pair for pair, is_cut in _neighbours(side).items() if base.get(pair) and not is_cut
        )
        places = {token: place for place, token in enumerate(self.row)}
        return any(
            CUT in self.row[places[a] : places[b]] for a, b in joined if a in places and b in places
        )


def _tokens(row: Row) -> Row:
    return [token for token in row if token != CUT]


def _each_once(row: Row) -> Row:
    firsts = {token: place for place, token in reversed(list(enumerate(row)))}
    return [token for place, token in enumerate(row) if token == CUT or firsts[token] == place]


def _neighbours(row: Row) -> dict[tuple[str, str], bool]:
    """For each two tokens that follow each other, whether a sentence ends between them."""
    places = [place for place, token in enumerate(row) if token != CUT]
    return {(row[a], row[b]): b > a + 1 for a, b in pairwise(places)}
