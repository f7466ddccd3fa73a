"""Scoring an example: its tree is matched with the input's, around the word to translate."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from treewright.cascades.tokens import Constituent
from treewright.parallel.weights import TranslationWeights

_VALUES = {"full": 1.0, "stem": 0.8, "pos": -1.0, "missingS": -1.0, "missingP": -1.0}
_AMBIGUOUS = ("das", "der", "die", "den", "dem")  # articles or pronouns
_CLAUSE = "S"
Route = tuple[Constituent, ...]
"""The chunks above a token, from the top."""


class MatchTerm(NamedTuple):
    """One term of a match's score: a token, and the `kind` of match that it found.

    The token is the input's, or else the example's. `inside` leads down to it in the input.
    """

    token: Constituent
    kind: str
    inside: Route


class Match(NamedTuple):
    """How well two chunks match, and the terms that make up that value."""

    value: float
    terms: list[MatchTerm]
    pairs: dict[Constituent, Constituent]  # of the children: the input's, and the example's


def routes(tree: Constituent, above: Route = ()) -> dict[Constituent, Route]:
    found = {tree: above}
    for child in tree.children or ():
        found |= routes(child, (*above, tree))
    return found


def _kind(one: Constituent, other: Constituent) -> str:
    form = one.form.lower()
    if form == other.form.lower() and (one.tag == other.tag or form not in _AMBIGUOUS):
        return "full"
    if one.lemma == other.lemma:
        return "stem"
    if one.tag and one.tag == other.tag:
        return "pos"
    return ""


class TreeMatcher:
    """Matches one input sentence's chunks with those of examples, and remembers the results."""

    def __init__(self, tree: Constituent, weights: TranslationWeights) -> None:
        self.routes = routes(tree)
        self._weights = weights
        self._known: dict[tuple[Constituent, Constituent], Match] = {}

    def match(self, one: Constituent, other: Constituent) -> Match:
        """Pair the children of an input chunk with those of an example's chunk.

        It is greedy: the best cell is taken again and again, and its row and column struck out.
        """
        if (one, other) in self._known:
            return self._known[one, other]
        cells = []
        inside = (*self.routes[one], one)
        for a in one.children or ():
            for b in other.children or ():
                if a.children is None and b.children is None:
                    if kind := _kind(a, b):
                        cells.append((_VALUES[kind], a, b, [MatchTerm(a, kind, inside)]))
                elif a.tag == b.tag and a.children and b.children:
                    inner = self.match(a, b)
                    cells.append((inner.value, a, b, inner.terms))
        total = 0.0
        terms = []
        pairs = dict[Constituent, Constituent]()
        taken = set[Constituent]()
        for value, a, b, own in sorted(cells, key=lambda cell: -cell[0]):
            if a not in pairs and b not in taken:
                total = total + value
                pairs[a] = b
                terms += own
                taken.add(b)
        left = [MatchTerm(a, "missingP", inside) for a in one.children or () if a not in pairs]
        left += [MatchTerm(b, "missingS", inside) for b in other.children or () if b not in taken]
        self._known[one, other] = Match(total - len(left), terms + left, pairs)
        return self._known[one, other]

    def terms(self, words: Sequence[Constituent], theirs: Route) -> list[tuple[MatchTerm, float]]:
        """The scored terms for a link whose first word has the route `theirs` in its example."""
        ours = self.routes[words[0]]
        top = ours[-1], theirs[-1]
        for pair in zip(reversed(ours), reversed(theirs), strict=False):
            if pair[0].tag != pair[1].tag:
                break
            top = pair
        paths: dict[tuple[Constituent, Constituent], str] = {}

        def weight(word: Constituent, term: MatchTerm) -> float:
            if (key := (word, term.inside[-1])) not in paths:
                paths[key] = path(self.routes[word], term.inside)
            return self._weights.of(word, term.token, term.kind, paths[key])

        return [
            (term, _VALUES[term.kind] * sum([weight(word, term) for word in words]) / len(words))
            for term in self.match(*top).terms
        ]


def path(start: Route, end: Route) -> str:
    """The way from one chunk to another, as the table of weights spells it.

    `=` within a chunk, `-X` up out of one, `+X` down into one, and `S` across a clause.
    """
    shared = sum(a is b for a, b in zip(start, end, strict=False))
    steps = [f"-{chunk.tag}" for chunk in reversed(start[shared:])] + [
        f"+{c.tag}" for c in end[shared:]
    ]
    return _CLAUSE if any(step[1:] == _CLAUSE for step in steps) else "".join(steps) or "="
